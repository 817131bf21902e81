// Decisions, kept in the browser and downloaded as CSV.
//
// Each is stored as its whole CSV row, so that it outlives the report in which it was made.

/** @typedef {Record<string, string>} Row */

const COLUMNS = [
  "id", "kind", "class_a", "label_a", "class_b", "label_b", "name", "substitution", "axioms", "decision", "comment",
  "keep", "entity", "fingerprint",
];
/** How each decision reads once it is made. @type {Record<string, string>} */
const STATES = { accept: "accepted", "accept-pair": "pair accepted", reject: "rejected", fix: "needs a fix" };
const STORAGE_KEY = `owltwin-decisions-1:${report.title}`;

/** @type {Record<string, Row>} */
let rows = {};
let storageWorks = true;

/** @returns {void} */
function loadDecisions() {
  try {
    rows = storageWorks ? JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "{}") : rows;
  } catch {
    warnOfStorage();
  }
}

/** @returns {void} */
function saveDecisions() {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(rows));
  } catch {
    warnOfStorage();
  }
}

/** @returns {void} */
function warnOfStorage() {
  storageWorks = false;
  byId("notice").textContent = "This browser cannot keep decisions. Download them before you leave the page.";
  byId("notice").hidden = false;
}

/** @param {Item} item @returns {Row} */
function rowFor(item) {
  const common = { id: item.id, kind: item.kind, axioms: item.axioms, decision: "", comment: item.comment };
  if (!isFinding(item)) return { ...common, name: item.name, substitution: `${item.written} := ${item.text}` };
  const [[a, b], [label_a, label_b]] = [item.sides, namesOf(item)];
  const { substitution, entity, fingerprint } = item;
  return { ...common, class_a: a.iri, label_a, class_b: b.iri, label_b, substitution, entity, fingerprint };
}

/** @param {[Item, string][]} values @param {"decision" | "comment" | "keep"} column @returns {void} */
function record(values, column) {
  // Another tab may have the report open too.
  loadDecisions();
  for (const [item, value] of values) {
    const row = { ...rowFor(item), decision: ownDecision(item), comment: commentOn(item), keep: keptSide(item), [column]: value };
    if (row.decision || row.comment || row.keep || item.comment || (isFinding(item) && item.keep)) rows[item.id] = row;
    else delete rows[item.id];
  }
  saveDecisions();
}

/** A `fix` lapses when either side changes. @param {{id: string}} item @returns {string} */
function ownDecision(item) {
  const row = rows[item.id];
  if (row?.decision === "fix" && row.fingerprint !== findingsById.get(item.id)?.fingerprint) return "";
  return row?.decision ?? "";
}

/** @param {string} decision @returns {boolean} */
function accepts(decision) {
  return decision === "accept" || decision === "accept-pair";
}

/** The survivor: `a`, `b` or nothing. @param {Item} item @returns {string} */
function keptSide(item) {
  return rows[item.id]?.keep ?? (isFinding(item) ? item.keep : "");
}

/** @param {Item} item @returns {string} */
function commentOn(item) {
  return rows[item.id]?.comment ?? item.comment;
}

/** A pair's own decision, or else what those on its replacements come to. @param {Item} item @returns {string} */
function decisionOn(item) {
  if (ownDecision(item) || !isFinding(item) || item.replacements.length === 0) return ownDecision(item);
  const inherited = item.replacements.map((id) => ownDecision({ id }));
  if (inherited.includes("reject")) return "reject";
  return inherited.every((decision) => decision === "accept") ? "accept" : "";
}

/** A cell that a spreadsheet would run as a formula gets an apostrophe in front. @param {string} text @returns {string} */
function csvCell(text) {
  const guarded = /^([\t\r]|\s*[=+\-@])/.test(text) ? `'${text}` : text;
  return `"${guarded.replaceAll('"', '""')}"`;
}

/** @returns {void} */
function downloadDecisions() {
  const lines = Object.values(rows).map((row) => COLUMNS.map((column) => csvCell(row[column] ?? "")).join(","));
  const file = new Blob(["\uFEFF", [COLUMNS.join(","), ...lines, ""].join("\r\n")], { type: "text/csv" });
  const link = element("a", "");
  link.href = URL.createObjectURL(file);
  link.download = "decisions.csv";
  link.click();
}
