// A decision as its whole CSV row, which outlives the report that it was made in.
//
// Each state of a row has a mark, `origin:decision:keep`. Its `history` lists the marks that it replaces, and then its
// own. The audit has the same rules, in `review/decisions/history.rs`.

/** @typedef {Record<string, string>} Row Its empty cells may be missing. */
/** @typedef {"decision" | "keep" | "comment"} Field What a reviewer sets. */

/** @type {Field[]} */
const FIELDS = ["decision", "keep", "comment"];
/** How each decision reads once it is made. @type {Record<string, string>} */
const STATES = { accept: "accepted", "accept-pair": "pair accepted", reject: "rejected", fix: "needs a fix" };

/** @param {string} decision @returns {boolean} */
function accepts(decision) {
  return decision === "accept" || decision === "accept-pair";
}

/** The audit's `stable_id`. @param {string} letter @param {string} one @param {string} other @returns {string} */
function stableId(letter, one, other) {
  const word = (/** @type {bigint} */ number) => BigInt.asUintN(64, number);
  const mix = (/** @type {bigint} */ hash, /** @type {number} */ value) => {
    let mixed = word((word((hash << 23n) | (hash >> 41n)) ^ BigInt(value)) + 0x9e3779b97f4a7c15n);
    mixed = word((mixed ^ (mixed >> 30n)) * 0xbf58476d1ce4e5b9n);
    mixed = word((mixed ^ (mixed >> 27n)) * 0x94d049bb133111ebn);
    return mixed ^ (mixed >> 31n);
  };
  const texts = [one, other].sort().map((text) => new TextEncoder().encode(text));
  const hash = texts.reduce((before, bytes) => bytes.reduce(mix, mix(before, bytes.length)), 0n);
  return letter + hash.toString(16).padStart(16, "0");
}

/** The pairs of names in an `axioms` cell, without its replacements by an expression. @param {string} axioms @returns {string[][]} */
function renamingsIn(axioms) {
  return [...axioms.matchAll(/Equivalent\w+\(<([^>]*)> +<([^>]*)>\)/g)].map((found) => found.slice(1));
}

/** The terms that a row is about. @param {Row} row @returns {string[]} */
function irisIn(row) {
  if (row.id.startsWith("p")) return [row.class_a, row.class_b].filter(Boolean);
  return renamingsIn(row.axioms ?? "")[0] ?? [row.name].filter(Boolean);
}

/** The cells that tell what a reviewer of the item sees. `merge` compares them with the ontology. @param {Item} item @returns {Row} */
function cellsOf(item) {
  const common = { id: item.id, kind: item.kind, axioms: item.axioms };
  if (!isFinding(item)) {
    const [text_definition_a, text_definition_b] = [item.name, irisOf(item)[1]].map((iri) => cards.get(iri)?.text_definition ?? "");
    return { ...common, name: item.name, substitution: `${item.written} := ${item.text}`, text_definition_a, text_definition_b };
  }
  /** @type {Row} */
  const row = { ...common, substitution: item.substitution, entity: item.entity, fingerprint: fingerprintOf(irisOf(item)) };
  cardsOf(item).forEach((card, place) => {
    const [side, letter] = [item.sides[place], "ab"[place]];
    row[`class_${letter}`] = side.iri === item.id ? "" : side.iri;
    row[`label_${letter}`] = card.label;
    row[`text_definition_${letter}`] = card.text_definition ?? "";
    row[`definition_${letter}`] = side.definition;
  });
  return row;
}

/** A `fix` lapses when either side changes. @param {Row | undefined} row @returns {string} */
function standing(row) {
  const now = row?.decision === "fix" && row.fingerprint ? fingerprintOf(irisIn(row)) : "";
  return now && !row?.fingerprint.includes(now) ? "" : (row?.decision ?? "");
}

/** The IRI of the side to keep. Two sheets may have the sides in either order. @param {Row | undefined} row @returns {string} */
function survivorIn(row) {
  return row?.[`class_${row.keep}`] ?? "";
}

/** @param {Row | undefined} row @param {Field} field @returns {string} */
function valueIn(row, field) {
  return field === "keep" ? survivorIn(row) : (row?.[field] ?? "");
}

/** @param {Row | undefined} row @returns {boolean} */
function isBlank(row) {
  return FIELDS.every((field) => !valueIn(row, field));
}

/** The row with some fields of another. A decision brings along what its reviewer saw. @param {Row | undefined} row @param {Row} other @param {Field[]} fields @returns {Row} */
function withFields(row, other, fields) {
  const [decision, survivor, comment] = FIELDS.map((field) => valueIn(fields.includes(field) ? other : row, field));
  const cells = fields.includes("decision") || !row ? other : row;
  const keep = ["a", "b"].find((side) => survivor && cells[`class_${side}`] === survivor) ?? "";
  return { ...cells, decision, keep, comment };
}

/** @param {Row | undefined} row @returns {string[]} */
function marksOf(row) {
  return row?.history ? row.history.split(" ") : [];
}

/** @param {Row | undefined} row @returns {string} */
function markOf(row) {
  return marksOf(row).at(-1) ?? "";
}

/** @param {string} mark @returns {string} */
function originOf(mark) {
  return mark.split(":")[0];
}

/** The row as a state of this origin, which replaces these marks. @param {Row} row @param {string} origin @param {string[]} replaced @returns {Row} */
function marked(row, origin, replaced) {
  // The audit reads no survivor from a row that keeps the two apart.
  const keep = accepts(row.decision) || !row.decision ? (row.keep ?? "") : "";
  const own = `${origin}:${row.decision || "open"}:${keep}`;
  return { ...row, history: [...new Set(replaced.filter((mark) => mark !== own)), own].join(" ") };
}

/** @param {Row | undefined} row @param {Row | undefined} other @returns {boolean} */
function hasSeen(row, other) {
  return !other || marksOf(row).includes(markOf(other));
}

/** Whether the row is a later state than the other. @param {Row} row @param {Row} other @returns {boolean} */
function replaces(row, other) {
  return markOf(row) !== markOf(other) && hasSeen(row, other) && (!hasSeen(other, row) || marksOf(row).length > marksOf(other).length);
}

/** @param {Row | undefined} one @param {Row | undefined} other @returns {boolean} */
function disagree(one, other) {
  const differ = (/** @type {string[]} */ [own, theirs]) => Boolean(own && theirs) && own !== theirs;
  const [decisions, survivors] = [standing, survivorIn].map((read) => [read(one), read(other)]);
  return differ(decisions) || (differ(survivors) && decisions.every((decision) => !decision || accepts(decision)));
}

/** @param {string} one @param {string} other @returns {string} */
function joinedComments(one, other) {
  if (one.includes(other.trim())) return one;
  return other.includes(one.trim()) ? other : `${one}; ${other}`;
}

/** All that two rows say which do not disagree. @param {Row} row @param {Row} other @returns {Row} */
function united(row, other) {
  const lacking = FIELDS.filter((field) => (field === "decision" ? !standing(row) && other.decision : !valueIn(row, field)));
  return { ...withFields(row, other, lacking), comment: joinedComments(row.comment ?? "", other.comment ?? "") };
}

/** `accepted, keeping “pump”` @param {Row | undefined} row @returns {string} */
function stateIn(row) {
  const [decision, survivor] = [standing(row), survivorIn(row)];
  const keeping = survivor && (!decision || accepts(decision)) ? `, keeping ${cards.get(survivor)?.curie ?? localName(survivor)}` : "";
  return (STATES[decision] ?? "undecided") + keeping;
}
