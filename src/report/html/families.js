// The entries of the list, their sections, and how decisions made in the page move a family up or down.

/**
 * @typedef {{id: string, text: string, all: Item[], urgent: boolean, section: string}} Group A family of pairs, or a
 *   substitution. It stands in its section if it is worth a look.
 * @typedef {Group & {members: Item[], place: number, level: number}} Entry One row. `members` are those of `all` that
 *   fit the filters.
 */

/** In their order. @type {Record<string, string>} */
const SECTIONS = {
  urgent: "New, or failing the gate",
  unifies: "Twins under your variables",
  ...Object.fromEntries(report.actions),
  likely: "Worth a look",
  weak: "Weak candidates: “worth a look” ends here",
  earlier: "Decided earlier",
};

/**
 * The report's order does not follow the scores strictly. Each place gets the score that would stand there if it did.
 * @param {Group[]} groups @returns {Entry[]}
 */
function entriesOf(groups) {
  const levels = groups.map((group) => group.all[0].score ?? 0).sort((a, b) => b - a);
  return groups.map((group, place) => ({ ...group, members: group.all, place, level: levels[place] }));
}

/** @param {Item} item @returns {Group} */
function alone(item) {
  return { id: item.id, text: "", all: [item], urgent: false, section: "likely" };
}

const familyEntries = entriesOf(report.families.map((family) => {
  const all = family.findings.flatMap((id) => findingsById.get(id) ?? []);
  return { ...family, all, urgent: family.urgent || all.some((finding) => finding.likely && isNew(finding)) };
}));
const renamingEntries = entriesOf(report.renamings.map(alone));

/**
 * Those of the report, and one for each further thing that has been decided. A substitution that `renamings.csv` lacks
 * is among them only once it is decided or shown.
 * @param {boolean} pairs @param {Item} [shown] @returns {Entry[]}
 */
function allEntries(pairs, shown) {
  for (const { row, rivals } of state.held.values()) {
    const said = isBlank(row) ? rivals[0] : row;
    if (said) itemOf(said);
  }
  const isWanted = (/** @type {Entry} */ { id }) => renamingsById.get(id)?.inSheet || state.held.has(id) || id === shown?.id;
  const further = entriesOf([...unlisted.values()].filter((item) => isFinding(item) === pairs).map(alone));
  return [...(pairs ? familyEntries : renamingEntries.filter(isWanted)), ...further];
}

/** @param {Entry} entry @returns {Item[]} */
function undecided(entry) {
  return entry.members.filter((member) => !decisionOn(member) && !isClosed(member));
}

/** The member to look at next. @param {Entry} entry @returns {Item} */
function leadOf(entry) {
  return entry.members.find((member) => !decisionOn(member)) ?? entry.members[0];
}

/**
 * Where an entry stands when the best come first. Once a pair of it is decided, a family is worth its share of accepted
 * pairs, with its next pair's score as one more vote.
 * @param {Entry} entry @returns {{section: string, worth: number}}
 */
function standOf(entry) {
  const [decisions, first] = [entry.all.map((item) => decisionOn(item)).filter(Boolean), entry.all[0]];
  const own = first.score === null ? "earlier" : entry.urgent ? "urgent" : first.likely ? entry.section : "weak";
  if (decisions.length === 0 || undecided(entry).length === 0) return { section: own, worth: entry.level };
  const [accepted, lead] = [decisions.filter(accepts).length, leadOf(entry)];
  const share = (accepted + (lead.score ?? 0)) / (decisions.length + 1);
  const worth = accepted === decisions.length ? Math.max(share, entry.level) : share;
  if (entry.urgent && (accepted > 0 || isNew(lead))) return { section: "urgent", worth };
  return { section: lead.likely || worth >= report.mattersFrom ? entry.section : "weak", worth };
}
