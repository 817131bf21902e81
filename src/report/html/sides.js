// The two sides of a pair, field by field.

const KEYWORDS = new Set(["and", "or", "not", "some", "only", "min", "max", "exactly", "value", "inverse", "Self"]);

/** The top-level conjuncts of a Manchester expression, as tokens. @param {string} definition @returns {string[][]} */
function conjuncts(definition) {
  /** @type {string[][]} */
  const lines = [[]];
  let depth = 0;
  for (const token of definition.match(/'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|[^\s(){},'"]+|[^]/g) ?? []) {
    depth += Number(token === "(") - Number(token === ")");
    if (token === "and" && depth === 0) lines.push([]);
    lines[lines.length - 1].push(token);
  }
  return lines;
}

/** @param {string[]} line @returns {string} */
function conjunctKey(line) {
  return (line[0] === "and" ? line.slice(1) : line).join("").trim().replace(/^\((.*)\)$/, "$1");
}

/** Marks what the other side's closest conjunct lacks. @param {string} own @param {string} other @returns {HTMLElement} */
function definitionBeside(own, other) {
  const [lines, others] = [conjuncts(own), conjuncts(other)];
  const [ownKeys, otherKeys] = [new Set(lines.map(conjunctKey)), new Set(others.map(conjunctKey))];
  const rivals = others.filter((line) => !ownKeys.has(conjunctKey(line))).slice(0, 50).map((line) => new Set(line));
  const box = element("div", "definition");
  for (const line of lines) {
    const words = line.filter((token, place) => /[^\s(){},]/.test(token) && !(place === 0 && token === "and"));
    const lacking = rivals.map((rival) => words.filter((word) => !rival.has(word))).sort((a, b) => a.length - b.length)[0];
    const marked = new Set(otherKeys.has(conjunctKey(line)) ? [] : lacking?.length ? lacking : words);
    const named = words.some((word) => marked.has(word) && !KEYWORDS.has(word));
    const parts = line.map((token) => {
      if (KEYWORDS.has(token) && (named || !marked.has(token))) return element("span", "keyword", token);
      return marked.has(token) ? element("mark", "", token) : token;
    });
    box.append(element("div", "", ...parts));
  }
  return box;
}

/** Those that the other side has too stand first. @param {string[]} own @param {string[]} others @returns {(Node | string)[]} */
function chips(own, others) {
  const theirs = new Set(others.map(folded));
  const isShared = (/** @type {string} */ text) => theirs.has(folded(text));
  const ordered = [...own.filter(isShared), ...own.filter((text) => !isShared(text))];
  return ordered.map((text) => element("span", isShared(text) ? "chip shared" : "chip", text));
}

/** @param {Finding} finding @param {number} side @returns {HTMLElement} */
function sideHeading(finding, side) {
  const [card, letter] = [cardsOf(finding)[side], "ab"[side]];
  const id = card.link === null
    ? element("span", "", card.curie)
    : Object.assign(element("a", "", card.curie), { href: card.link, target: "_blank", rel: "noreferrer" });
  id.title = finding.sides[side].iri;
  const tags = [card.imported ? " · imported" : "", card.changed ? element("span", "new", " · changed") : ""];
  const keep = button("keep", "Keep this one", () => chooseSurvivor(finding, letter));
  Object.assign(keep, { ariaPressed: String(keptSide(finding) === letter), title: `It survives the merge (${side + 1})` });
  return element("div", "cell head", element("h2", "", card.label), element("div", "", id, ...tags), element("div", "soft place", placeOf(card)), keep);
}

/** @param {Finding} finding @returns {HTMLElement} */
function sideBySide(finding) {
  const cards = cardsOf(finding);
  const names = (/** @type {Card} */ card) => [card.label, ...card.synonyms, ...card.other_synonyms];
  const parents = (/** @type {Card} */ card) => card.parents.map((parent) => parent.label);
  const hasLogic = finding.entity === "class" && finding.sides.some((side, place) => side.defined || conjuncts(side.definition).length > Math.max(1, cards[place].parents.length) || (side.definition !== "Thing" && cards[place].parents.length === 0));
  /** @type {Record<string, (own: number, other: number) => (Node | string)[]>} */
  const fields = {
    "Text definition": (own) => cards[own].text_definition === null ? [] : [cards[own].text_definition],
    "Exact synonyms": (own, other) => chips(cards[own].synonyms, names(cards[other])),
    "Other synonyms": (own, other) => chips(cards[own].other_synonyms, names(cards[other])),
    "Cross-references": (own, other) => chips(cards[own].cross_references, cards[other].cross_references),
    Parents: (own, other) => chips(parents(cards[own]), parents(cards[other])),
    Logic: (own, other) => hasLogic
      ? [element("div", "soft", finding.sides[own].defined ? "EquivalentTo" : "SubClassOf"), definitionBeside(finding.sides[own].definition, finding.sides[other].definition)]
      : [],
    Use: (own) => [`${counted(cards[own].children, "child", "children")}, ${counted(cards[own].uses, "use")}`],
  };
  const table = element("div", "sides", sideHeading(finding, 0), sideHeading(finding, 1));
  for (const [heading, content] of Object.entries(fields)) {
    const cells = [content(0, 1), content(1, 0)];
    if (cells.every((cell) => cell.length === 0)) continue;
    table.append(element("div", "field", heading), ...cells.map((cell) => cell.length > 0 ? element("div", "cell", ...cell) : element("div", "cell soft", "none")));
  }
  return table;
}
