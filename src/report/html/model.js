// The report's data: its terms, and the pairs and substitutions that can be decided.

/**
 * @typedef {{label: string, curie: string, file: string, line: number | null, link: string | null,
 *   text_definition: string | null, synonyms: string[], other_synonyms: string[], cross_references: string[],
 *   parents: {iri: string, label: string}[], children: number, uses: number, imported: boolean,
 *   changed: boolean | null, fingerprint: string, values: string[], home: string | null}} Card
 * @typedef {{iri: string, definition: string, defined: boolean}} Side
 * @typedef {{id: string, score: number | null, kind: string, axioms: string, evidence: string[], likely: boolean}} Scored
 *   It has no score if the report does not list it, and only a decision tells of it.
 * @typedef {Scored & {status: string, entity: string, checks: string[], grounds: string,
 *   sides: [Side, Side], replacements: string[], substitution: string}} Finding
 * @typedef {Scored & {name: string, written: string, text: string, pairs: number, findings: string[], examples: string[],
 *   inSheet: boolean}} Renaming
 * @typedef {Finding | Renaming} Item
 * @typedef {{id: string, text: string, findings: string[], urgent: boolean, section: string}} Family
 * @typedef {{row: Row, place: string, edits: string[]}} HandedIn A decision that the audit was given.
 * @typedef {{title: string, keys: string[], namespaces: string[], hasBaseline: boolean, mattersFrom: number,
 *   isPartial: boolean, lists: {title: string, grave: boolean, lines: string[]}[], findings: Finding[],
 *   families: Family[], renamings: Renaming[], entities: Record<string, Card>, checks: [string, string][],
 *   actions: [string, string][], handedIn: HandedIn[], gone: Record<string, string | null>}} ReportData
 *   `gone` has each name of a decision that is obsolete or missing, with the name that takes its place.
 */

/** @type {Record<string, string>} */
const KINDS = {
  equivalent: "equivalent",
  "same-description": "same description",
  renaming: "alike but for a name",
  expansion: "alike once spelt out",
  lexical: "by wording",
};

/** @type {ReportData} */
const report = JSON.parse(byId("data").textContent ?? "");
const cards = new Map(Object.entries(report.entities));
const gone = new Map(Object.entries(report.gone));
const handedIn = new Map(report.handedIn.map((given) => [given.row.id, given]));
const findingsById = new Map(report.findings.map((finding) => [finding.id, finding]));
const renamingsById = new Map(report.renamings.map((renaming) => [renaming.id, renaming]));
/** What the report does not list, made from its row. @type {Map<string, Item>} */
const unlisted = new Map();

/** @param {Item} item @returns {item is Finding} */
function isFinding(item) {
  return "sides" in item;
}

/** @param {string} iri @returns {string} */
function localName(iri) {
  return iri.match(/([^#/]+)[#/]*$/)?.[1] ?? iri;
}

/** @param {string} iri @returns {string} */
function labelOf(iri) {
  return cards.get(iri)?.label ?? localName(iri);
}

/** @param {Row} row @returns {Item} */
function itemOf(row) {
  const known = findingsById.get(row.id) ?? renamingsById.get(row.id) ?? unlisted.get(row.id);
  if (known) return known;
  const common = { id: row.id, score: null, kind: row.kind ?? "", axioms: row.axioms ?? "", evidence: [], likely: false };
  const substitution = row.substitution ?? "";
  const [written, text] = substitution.includes(" := ") ? substitution.split(" := ") : (renamingsIn(common.axioms)[0]?.map(labelOf) ?? [row.id, "?"]);
  const item = row.id.startsWith("p")
    ? { ...common, status: "known", entity: row.entity ?? "class", checks: [], grounds: "decided earlier", replacements: [], substitution, sides: unlistedSides(row) }
    : { ...common, name: row.name ?? "", written, text, pairs: 0, findings: [], examples: [], inSheet: false };
  unlisted.set(row.id, item);
  return item;
}

/** A term of which the report has no card gets one from the row. @param {Row} row @returns {[Side, Side]} */
function unlistedSides(row) {
  const side = (/** @type {string} */ letter) => {
    const iri = row[`class_${letter}`] || row.id;
    const card = cards.get(iri) ?? {
      label: row[`label_${letter}`] || localName(iri), curie: localName(iri), file: "", line: null, link: null,
      text_definition: row[`text_definition_${letter}`] || null, synonyms: [], other_synonyms: [], cross_references: [],
      parents: [], children: 0, uses: 0, imported: false, changed: null, fingerprint: "", values: [], home: null,
    };
    cards.set(iri, card);
    const isCurrent = (row.fingerprint ?? "").includes(card.fingerprint);
    return { iri, definition: (isCurrent && row[`definition_${letter}`]) || "", defined: false };
  };
  return [side("a"), side("b")];
}

/** @param {string[]} iris @returns {Card[]} */
function cardsAt(iris) {
  return iris.flatMap((iri) => cards.get(iri) ?? []);
}

/** The two terms that an item would make one. An expression is no term. @param {Item} item @returns {string[]} */
function irisOf(item) {
  return isFinding(item) ? item.sides.map((side) => side.iri) : (renamingsIn(item.axioms)[0] ?? []);
}

/** @param {Item} item @returns {Card[]} */
function cardsOf(item) {
  return cardsAt(irisOf(item));
}

/** The state of two terms, as the `fingerprint` cell has it. Empty if the report lacks one. @param {string[]} iris @returns {string} */
function fingerprintOf(iris) {
  const states = cardsAt(iris).map((card) => card.fingerprint).filter(Boolean);
  return states.length === 2 ? `f${states.sort().join("")}` : "";
}

/** @param {Card} card @returns {string} */
function placeOf(card) {
  return card.line === null ? card.file : `${card.file}:${card.line}`;
}

/** @param {Item} item @returns {string[]} */
function namesOf(item) {
  return isFinding(item) ? cardsOf(item).map((card) => card.label) : [item.written, `:= ${item.text}`];
}

/** @param {Item} item @returns {string} */
function titleOf(item) {
  return `“${namesOf(item).join(isFinding(item) ? " / " : " ")}”`;
}
