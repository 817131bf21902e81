// Rows to CSV and back, in the forms that spreadsheets save.

/** New columns go at the end, since some readers go by position. */
const COLUMNS = [
  "id", "kind", "class_a", "label_a", "class_b", "label_b", "name", "substitution", "axioms", "decision", "comment",
  "keep", "entity", "fingerprint", "text_definition_a", "text_definition_b", "definition_a", "definition_b", "history",
];
/** A spreadsheet would run such a cell as a formula, so it gets an apostrophe in front. */
const FORMULA = /^([\t\r]|\s*[=+\-@])/;
/** Excel spills a longer cell into the next row. */
const LONGEST_CELL = 32000;

/** @param {Row[]} rows @returns {string} */
function sheetText(rows) {
  const cell = (/** @type {Row} */ row, /** @type {string} */ column) => {
    const whole = row[column] ?? "";
    const text = column.includes("definition") && whole.length > LONGEST_CELL ? `${whole.slice(0, LONGEST_CELL)}…` : whole;
    return `"${(FORMULA.test(text) ? `'${text}` : text).replaceAll('"', '""')}"`;
  };
  const lines = rows.map((row) => COLUMNS.map((column) => cell(row, column)).join(","));
  return `\uFEFF${[COLUMNS.join(","), ...lines, ""].join("\r\n")}`;
}

/** @param {Uint8Array} bytes @returns {string} */
function decoded(bytes) {
  const start = String.fromCharCode(...bytes.subarray(0, 2));
  if (start === "PK" || start === "\xD0\xCF") throw new Error("it is a workbook; save it as CSV, or give it to the audit with --decisions");
  const utf16 = { "\xFF\xFE": "utf-16le", "\xFE\xFF": "utf-16be" }[start];
  try {
    return new TextDecoder(utf16 ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** The cells of each row, trimmed and without their guards. @param {string} text @param {string} delimiter @returns {string[][]} */
function linesOf(text, delimiter) {
  const cells = new RegExp(`(?:"([^"]*(?:""[^"]*)*)"(?!"))?([^${delimiter}\\n]*)(${delimiter}|\\n|$)`, "g");
  /** @type {string[][]} */
  const lines = [[]];
  for (const [, quoted, bare, end] of text.replace(/\r\n?/g, "\n").matchAll(cells)) {
    const cell = ((quoted?.replaceAll('""', '"') ?? "") + bare).trim();
    if (bare.startsWith('"') && lines.some(isHeader)) throw new Error(`row ${lines.length}: a quoted cell is not closed; the file may be cut off`);
    lines[lines.length - 1].push(cell.startsWith("'") && FORMULA.test(cell.slice(1)) ? cell.slice(1) : cell);
    if (!end) break;
    if (end === "\n") lines.push([]);
  }
  return lines;
}

/** @param {string} cell @returns {string} */
function columnName(cell) {
  return cell.split("(")[0].trim().toLowerCase().replace(/[ -]/g, "_");
}

/** @param {string[]} line @returns {boolean} */
function isHeader(line) {
  const names = line.map(columnName);
  return names.includes("decision") && ["id", "class_a", "name"].some((name) => names.includes(name));
}

/** The rows in which a reviewer has written something. It throws if one is not understood. @param {Uint8Array} bytes @param {string} file @returns {Row[]} */
function readSheet(bytes, file) {
  const text = decoded(bytes);
  const firstHeader = (/** @type {string} */ delimiter) => text.split(/[\r\n]+/).find((line) => isHeader(line.replaceAll('"', "").split(delimiter)));
  const lines = linesOf(text, [",", ";", "\t"].find(firstHeader) ?? ",");
  const top = lines.findIndex(isHeader);
  if (top < 0) throw new Error("it has no header row with a decision column");
  let header = lines[top].map(columnName);
  return lines.flatMap((line, place) => {
    if (isHeader(line)) {
      header = line.map(columnName);
      return [];
    }
    /** @type {Row} */
    const cells = Object.fromEntries(line.map((cell, column) => [header[column], cell]).filter(([, cell]) => cell).reverse());
    try {
      return [rowFrom(cells, file, place < top)].filter((row) => row !== undefined);
    } catch (error) {
      throw new Error(`row ${place + 1}: ${/** @type {Error} */ (error).message}`);
    }
  });
}

/** Sorting may have put a row above the header, where the titles are. @param {Row} cells @param {string} file @param {boolean} mayBeTitle @returns {Row | undefined} */
function rowFrom(cells, file, mayBeTitle) {
  const decision = (cells.decision ?? "").toLowerCase().replace(/[ _]/g, "-").replace("needs-fix", "fix");
  const isKnownWord = Object.hasOwn(STATES, decision);
  const subject = subjectIn(cells);
  if (!subject && !isKnownWord && (mayBeTitle || !decision)) return undefined;
  if (decision && !isKnownWord) throw new Error(`unknown decision “${cells.decision}”`);
  const lacksTerms = irisIn({ ...cells, id: "p", ...subject }).length === 0;
  if (!subject || (lacksTerms && decision !== "reject" && decision)) throw new Error("it does not say which terms it is about");
  if (decision === "fix" && !subject.id.startsWith("p")) throw new Error("“fix” is for a pair");
  const marks = (cells.history ?? "").split(/\s+/).filter((mark) => mark.split(":").length === 3);
  const known = Object.fromEntries(COLUMNS.filter((column) => cells[column]).map((column) => [column, cells[column]]));
  const row = { ...known, ...subject, decision, keep: sideIn(cells) };
  if (isBlank(row) && marks.length === 0) return undefined;
  const sheet = file.toLowerCase().replace(/\.[^.]*$/, "").replace(/^\d+-/, "").replace(/[^\p{Alphabetic}\p{N}]/gu, "");
  return marked(row, originOf(marks.at(-1) ?? sheet), marks);
}

/** The id of what a row is about, and for a row of `renamings.csv` the cells that the page has in place of its own. @param {Row} cells @returns {Row | undefined} */
function subjectIn(cells) {
  const isIri = (/** @type {string | undefined} */ text) => /^[a-z][^\s:]*:\S/i.test(text ?? "");
  if (isIri(cells.class_a) && isIri(cells.class_b)) return { id: stableId("p", cells.class_a, cells.class_b) };
  const stated = cells.name && cells.value ? `Equivalent${cells.entity === "property" ? "ObjectProperties" : "Classes"}(<${cells.name}> ${cells.value})` : "";
  const [axioms, iri, value] = (cells.axioms ?? stated).match(/^Equivalent\w+\(<([^>]*)> +(.*)\)$/) ?? [];
  if (axioms && !cells.id?.startsWith("p")) {
    const substitution = cells.substitution ?? (cells.replacement ? `${cells.label ?? localName(iri)} := ${cells.replacement}` : "");
    const [text_definition_a, text_definition_b] = [["name", "a"], ["value", "b"]].map((sides) => sides.map((side) => cells[`text_definition_${side}`]).find(Boolean) ?? "");
    return { id: stableId("r", `<${iri}>`, value), name: iri, axioms, substitution, text_definition_a, text_definition_b };
  }
  return /^[pr][0-9a-f]{16}$/i.test(cells.id ?? "") ? { id: cells.id.toLowerCase() } : undefined;
}

/** The side that the `keep` cell names: as `a` or `b`, or by its IRI, CURIE, local name or label. @param {Row} cells @returns {string} */
function sideIn(cells) {
  const keep = cells.keep ?? "";
  if (/^[ab]?$/i.test(keep)) return keep.toLowerCase();
  const sides = ["a", "b"].filter((side) => {
    const iri = cells[`class_${side}`] ?? "";
    return [iri, localName(iri), localName(iri).replace("_", ":"), cells[`curie_${side}`], cells[`label_${side}`]].includes(keep);
  });
  if (sides.length === 1) return sides[0];
  // A sheet without fingerprints is older than this column, so one of that name is the reviewer's own.
  if (sides.length === 0 && !cells.fingerprint) return "";
  throw new Error(`keep: “${keep}” is not one of the two; write a or b`);
}
