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

/** A long path may break anywhere but before or in its line number. @param {Card} card @returns {HTMLElement} */
function placeLine(card) {
  const [, start, end] = placeOf(card).match(/^([^]*?)(.{0,6}(?::\d+)?)$/) ?? [];
  return element("div", "soft", start, element("span", "unbroken", end));
}

/** Only a survivor that `merge` will take is offered. @param {Finding} finding @param {number} side @returns {HTMLElement} */
function keepButton(finding, side) {
  const { iri } = finding.sides[side];
  const [isKept, obstacle] = [survivorIn(heldOn(finding.id).row) === iri, obstacleToKeeping(finding, iri)];
  if (obstacle && !isKept) return element("div", "soft", `Cannot be kept: ${obstacle}.`);
  const keep = button("keep", "Keep this one", `keep ${finding.id} ${side}`, () => chooseSurvivor(finding, isKept ? "" : iri));
  return Object.assign(keep, { ariaPressed: String(isKept), title: `It survives the merge (${side + 1})` });
}

/** @param {Item} item @param {number} side @returns {HTMLElement} */
function sideHeading(item, side) {
  const card = cardsOf(item)[side];
  const id = card.link === null
    ? element("span", "", card.curie)
    : Object.assign(element("a", "", card.curie), { href: card.link, target: "_blank", rel: "noreferrer" });
  id.title = irisOf(item)[side];
  const tags = [card.imported ? " · imported" : "", card.changed ? element("span", "new", " · changed") : ""];
  const keep = isFinding(item) && isOffered(item, "accept") ? keepButton(item, side) : "";
  return element("div", "cell head", element("h2", "", card.label), element("div", "", id, ...tags), placeLine(card), keep);
}

/** Whether a side's expression says more than its parents do. @param {Side} side @param {Card} card @returns {boolean} */
function hasLogic({ definition, defined }, card) {
  if (!definition) return false;
  return defined || conjuncts(definition).length > Math.max(1, card.parents.length) || (definition !== "Thing" && card.parents.length === 0);
}

/** Takes an item with two cards. @param {Item} item @returns {HTMLElement} */
function sideBySide(item) {
  const [both, isIndividual] = [cardsOf(item), isFinding(item) && item.entity === "individual"];
  const names = (/** @type {Card} */ card) => [card.label, ...card.synonyms, ...card.other_synonyms];
  const parents = (/** @type {Card} */ card) => card.parents.map((parent) => parent.label);
  const sides = isFinding(item) && item.entity === "class" ? item.sides : [];
  const relation = (/** @type {Side} */ side) => (item.score === null ? "" : element("div", "soft", side.defined ? "EquivalentTo" : "SubClassOf"));
  /** @type {Record<string, (own: number, other: number) => (Node | string)[]>} */
  const fields = {
    "Text definition": (own) => both[own].text_definition === null ? [] : [both[own].text_definition],
    "Exact synonyms": (own, other) => chips(both[own].synonyms, names(both[other])),
    "Other synonyms": (own, other) => chips(both[own].other_synonyms, names(both[other])),
    "Cross-references": (own, other) => chips(both[own].cross_references, both[other].cross_references),
    [isIndividual ? "Types or broader" : "Parents"]: (own, other) => chips(parents(both[own]), parents(both[other])),
    Logic: (own, other) => sides.some((side, place) => hasLogic(side, both[place])) && sides[own].definition
      ? [relation(sides[own]), definitionBeside(sides[own].definition, sides[other].definition)]
      : [],
    Values: (own, other) => chips(both[own].values, both[other].values),
    Use: (own) => both[own].fingerprint ? [`${counted(both[own].children, "child", "children")}, ${counted(both[own].uses, "use")}`] : [],
  };
  const table = element("div", "sides", sideHeading(item, 0), sideHeading(item, 1));
  for (const [heading, content] of Object.entries(fields)) {
    const cells = [content(0, 1), content(1, 0)];
    if (cells.every((cell) => cell.length === 0)) continue;
    table.append(element("div", "field", heading), ...cells.map((cell) => cell.length > 0 ? element("div", "cell", ...cell) : element("div", "cell soft", "none")));
  }
  return table;
}
