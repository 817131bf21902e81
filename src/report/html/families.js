// The entries of the list, their sections, and how decisions made in the page move a family up or down.

/**
 * One row: a family of pairs, or a substitution. `members` are those of `all` that fit the filters.
 * @typedef {{id: string, text: string, all: Item[], members: Item[], place: number, level: number, urgent: boolean}} Entry
 */

/** In their order. Those between the first and the last two are the actions of findings. @type {Record<string, string>} */
const SECTIONS = {
  urgent: "New, or failing the gate",
  merge: "Worth a look: two terms that may mean the same",
  mend: "Worth a look: a text, synonym or definition may be wrong",
  reuse: "Worth a look: another ontology may have your term",
  likely: "Worth a look",
  weak: "Weak candidates: “worth a look” ends here",
  earlier: "Decided earlier",
};

/**
 * The report's order does not follow the scores strictly. Each place gets the score that would stand there if it did.
 * @param {{id: string, text: string, all: Item[], urgent: boolean}[]} groups @returns {Entry[]}
 */
function entriesOf(groups) {
  const levels = groups.map((group) => group.all[0].score ?? 0).sort((a, b) => b - a);
  return groups.map((group, place) => ({ ...group, members: group.all, place, level: levels[place] }));
}

/** @param {Item} item @returns {{id: string, text: string, all: Item[], urgent: boolean}} */
function alone(item) {
  return { id: item.id, text: "", all: [item], urgent: false };
}

const familyEntries = entriesOf(report.families.map((family) => {
  const all = family.findings.flatMap((id) => findingsById.get(id) ?? []);
  return { ...family, all, urgent: family.urgent || all.some((finding) => finding.likely && isNew(finding)) };
}));
const renamingEntries = entriesOf(report.renamings.map(alone));

/** Those of the report, and one for each further thing that has been decided. @param {boolean} pairs @returns {Entry[]} */
function allEntries(pairs) {
  for (const { row, rivals } of state.held.values()) {
    const said = isBlank(row) ? rivals[0] : row;
    if (said) itemOf(said);
  }
  return [...(pairs ? familyEntries : renamingEntries), ...entriesOf([...unlisted.values()].filter((item) => isFinding(item) === pairs).map(alone))];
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
  const likely = isFinding(first) && first.action in SECTIONS ? first.action : "likely";
  const own = first.score === null ? "earlier" : entry.urgent ? "urgent" : first.likely ? likely : "weak";
  if (decisions.length === 0 || undecided(entry).length === 0) return { section: own, worth: entry.level };
  const [accepted, lead] = [decisions.filter(accepts).length, leadOf(entry)];
  const share = (accepted + (lead.score ?? 0)) / (decisions.length + 1);
  const worth = accepted === decisions.length ? Math.max(share, entry.level) : share;
  if (entry.urgent && (accepted > 0 || isNew(lead))) return { section: "urgent", worth };
  return { section: lead.likely || worth >= report.mattersFrom ? likely : "weak", worth };
}
