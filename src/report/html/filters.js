// The search, the filters and the orders of the list. Every count here is of what the list can show.

const FILTERS = ["search", "kind", "status", "decided"];

/** @type {Map<Item, string>} */
const searchTexts = new Map();

/** By filter, each choice with its text and what it keeps. @type {Record<string, [string, string, (item: Item) => boolean][]>} */
const CHOICES = {
  kind: [...new Map([...report.checks, ...Object.entries(KINDS)])].map(([value, text]) =>
    [value, text, (item) => item.kind === value || (isFinding(item) && item.checks.includes(value))]),
  status: [["new", "New", isNew], ["known", "Known", (item) => !isNew(item)]],
  decided: [
    ["open", "Undecided", (item) => !decisionOn(item)],
    ["accept", "Accepted", (item) => accepts(decisionOn(item))],
    ["reject", "Rejected", (item) => decisionOn(item) === "reject"],
    ["fix", "Needs a fix", (item) => decisionOn(item) === "fix"],
    ["conflict", "In conflict", (item) => heldOn(item.id).rivals.length > 0],
  ],
};

/** @param {Item} item @returns {string} */
function searchText(item) {
  const ofCard = (/** @type {Card} */ card) => [
    card.label, card.curie, placeOf(card), card.text_definition, ...card.synonyms, ...card.other_synonyms,
    ...card.cross_references, ...card.values, ...card.parents.map((parent) => parent.label),
  ];
  const parts = () => isFinding(item)
    ? [item.substitution, ...item.sides.flatMap((side) => [side.iri, side.definition])]
    : [item.name, item.written, item.text, ...item.examples];
  if (!searchTexts.has(item)) searchTexts.set(item, folded([item.id, ...parts(), ...cardsOf(item).flatMap(ofCard)].join("\n")));
  return `${searchTexts.get(item)}\n${folded(commentOn(item))}`;
}

/** For each filter, what it keeps as it is set now. @returns {Record<string, (item: Item) => boolean>} */
function tests() {
  const words = folded(control("search").value).split(/\s+/).filter(Boolean);
  const chosen = Object.entries(CHOICES).map(([id, choices]) => [id, choices.find(([value]) => value === control(id).value)?.[2] ?? (() => true)]);
  return { ...Object.fromEntries(chosen), search: (item) => words.every((word) => searchText(item).includes(word)) };
}

/** Each choice says how many it would show, with the other filters as they are. @param {Item[]} items @returns {void} */
function drawFilters(items) {
  const all = tests();
  for (const [id, choices] of Object.entries(CHOICES)) {
    const others = FILTERS.filter((other) => other !== id).map((other) => all[other]);
    const [rest, select] = [items.filter((item) => others.every((fits) => fits(item))), byId(id)];
    choices.forEach(([value, text, fits], place) => {
      const option = /** @type {HTMLOptionElement} */ (select.children[place + 1] ?? select.appendChild(new Option("", value)));
      const count = rest.filter(fits).length;
      Object.assign(option, { text: `${text} (${grouped(count)})`, hidden: id === "kind" && count === 0 && !option.selected });
    });
  }
}

/** @param {Item} item @returns {number} */
function pairsExplained(item) {
  return isFinding(item) ? Math.max(0, ...item.replacements.map((id) => renamingsById.get(id)?.pairs ?? 0)) : item.pairs;
}

/**
 * The entries that fit, in the chosen order, each with the section that it now stands in, if that order has any.
 * @param {Entry[]} all @param {Item | undefined} kept It stays even if it no longer fits.
 * @returns {Entry[]}
 */
function listed(all, kept) {
  const [filters, sort] = [Object.values(tests()), control("sort").value];
  const fitting = all.map((entry) => ({ ...entry, members: entry.all.filter((item) => item === kept || filters.every((fits) => fits(item))) }));
  const entries = fitting.filter((entry) => entry.members.length > 0).map((entry) => ({ ...entry, ...standOf(entry) }));
  const collator = new Intl.Collator(undefined, { numeric: true, ignorePunctuation: true });
  const [sections, kinds] = [Object.keys(SECTIONS), Object.keys(KINDS)];
  const size = (/** @type {Entry} */ entry) => Math.max(entry.members.length, pairsExplained(entry.members[0]));
  /** @type {Record<string, (a: typeof entries[0], b: typeof entries[0]) => number>} */
  const orders = {
    score: (a, b) => sections.indexOf(a.section) - sections.indexOf(b.section) || b.worth - a.worth,
    label: (a, b) => collator.compare(namesOf(a.members[0])[0], namesOf(b.members[0])[0]),
    kind: (a, b) => kinds.indexOf(a.members[0].kind) - kinds.indexOf(b.members[0].kind),
    pairs: (a, b) => size(b) - size(a),
  };
  entries.sort((a, b) => orders[sort](a, b) || a.place - b.place);
  return sort === "score" ? entries : entries.map((entry) => ({ ...entry, section: "" }));
}
