// The report's data, and small helpers for building the page. Text only ever goes into text nodes.

/**
 * @typedef {{label: string, curie: string, file: string, line: number | null, link: string | null,
 *   text_definition: string | null, synonyms: string[], other_synonyms: string[], cross_references: string[],
 *   parents: {iri: string, label: string}[], children: number, uses: number, imported: boolean,
 *   changed: boolean | null}} Card
 * @typedef {{iri: string, definition: string, defined: boolean}} Side
 * @typedef {{id: string, score: number, kind: string, axioms: string, comment: string}} Scored
 * @typedef {Scored & {basis: string, status: string, entity: string, checks: string[], grounds: string,
 *   sides: [Side, Side], evidence: string[], replacements: string[], substitution: string, fingerprint: string,
 *   keep: string}} Finding
 * @typedef {Scored & {name: string, written: string, text: string, pairs: number, findings: string[]}} Renaming
 * @typedef {Finding | Renaming} Item What can be decided.
 * @typedef {{id: string, text: string, findings: string[], urgent: boolean}} Family
 * @typedef {{title: string, summary: {findings: number, findings_by_kind: Record<string, number>}, sentences: string[],
 *   lists: {title: string, grave: boolean, lines: string[]}[], hasBaseline: boolean, findings: Finding[],
 *   families: Family[], renamings: Renaming[], entities: Record<string, Card>, checks: [string, string][]}} ReportData
 */

/** @type {Record<string, string>} */
const KINDS = {
  equivalent: "equivalent",
  "same-description": "same description",
  renaming: "alike but for a name",
  expansion: "alike once spelt out",
  lexical: "by wording",
};

const NARROW = matchMedia("(width < 820px)");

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

/** @param {string} text @returns {string} */
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** @param {Item} item @returns {item is Finding} */
function isFinding(item) {
  return "sides" in item;
}

/** @param {Finding} finding @returns {Card[]} */
function cardsOf(finding) {
  return finding.sides.map((side) => report.entities[side.iri]);
}

/** @param {Card} card @returns {string} */
function placeOf(card) {
  return card.line === null ? card.file : `${card.file}:${card.line}`;
}

/** @param {Item} item @returns {string[]} */
function namesOf(item) {
  return isFinding(item) ? cardsOf(item).map((card) => card.label) : [item.written, `:= ${item.text}`];
}
