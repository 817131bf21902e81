// Decisions, kept in the browser and downloaded as CSV.
//
// Each is stored as its whole CSV row, so that it outlives the report in which it was made.

/** @typedef {Record<string, string>} Row */

const COLUMNS = ["id", "kind", "class_a", "label_a", "class_b", "label_b", "name", "substitution", "axioms", "decision", "comment"];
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
  const [a, b] = item.sides;
  return { ...common, class_a: a.iri, label_a: a.label, class_b: b.iri, label_b: b.label, substitution: item.substitution };
}

/** @param {Item} item @param {"decision" | "comment"} column @param {string} value @returns {void} */
function record(item, column, value) {
  // Another tab may have the report open too.
  loadDecisions();
  const row = { ...rowFor(item), decision: ownDecision(item), comment: commentOn(item), [column]: value };
  if (row.decision || row.comment) rows[item.id] = row;
  else delete rows[item.id];
  saveDecisions();
}

/** @param {{id: string}} item @returns {string} */
function ownDecision(item) {
  return rows[item.id]?.decision ?? "";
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
