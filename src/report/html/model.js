// The report's data, and small helpers for building the page. Text only ever goes into text nodes.

/**
 * @typedef {{iri: string, curie: string, label: string, definition: string, defined: boolean, text: string}} Side
 * @typedef {{id: string, score: number, kind: string, axioms: string, comment: string}} Scored
 * @typedef {Scored & {basis: string, status: string, sides: [Side, Side], evidence: string[],
 *   replacements: string[], substitution: string}} Finding
 * @typedef {Scored & {name: string, written: string, text: string, pairs: number, findings: string[]}} Renaming
 * @typedef {Finding | Renaming} Item
 * @typedef {{classes: number, defined_classes: number, described_classes: number, findings: number,
 *   new_findings: number, undecided_pairs: number, missing_imports: string[], fragments: Record<string, number>,
 *   findings_by_kind: Record<string, number>}} Summary
 * @typedef {{title: string, summary: Summary, coverage: string[], hasBaseline: boolean, findings: Finding[],
 *   renamings: Renaming[], resolved: {label_a: string, label_b: string}[]}} ReportData
 */

const KINDS = ["equivalent", "same-description", "renaming", "expansion", "lexical"];

/** @type {ReportData} */
const report = JSON.parse(byId("data").textContent ?? "");
const findingsById = new Map(report.findings.map((finding) => [finding.id, finding]));
const renamingsById = new Map(report.renamings.map((renaming) => [renaming.id, renaming]));

/** @param {string} id @returns {HTMLElement} */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id @returns {HTMLInputElement} */
function control(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {string} className @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {string} className @param {string} text @param {() => void} action @returns {HTMLButtonElement} */
function button(className, text, action) {
  const made = element("button", className, text);
  made.type = "button";
  made.addEventListener("click", action);
  return made;
}

/** @param {number} count @param {string} one @param {string} [many] @returns {string} */
function counted(count, one, many = one + "s") {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

/** @param {Item} item @returns {item is Finding} */
function isFinding(item) {
  return "sides" in item;
}

/** @param {Item} item @returns {[string, string]} */
function namesOf(item) {
  return isFinding(item) ? [item.sides[0].label, item.sides[1].label] : [item.written, `:= ${item.text}`];
}
