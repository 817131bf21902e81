// The entries of the list, and how decisions made in the page move a family up or down.

/**
 * One row: a family of pairs, or a substitution. `members` are those of `all` that fit the filters.
 * @typedef {{id: string, text: string, all: Item[], members: Item[], place: number, level: number, urgent: boolean}} Entry
 */

/** Any score lies below this, so that what is new or fails the gate stays on top. */
const URGENT = 2;

/**
 * The report's order does not follow the scores strictly. Each place gets the score that would stand there if it did.
 * @param {{id: string, text: string, all: Item[], urgent: boolean}[]} groups @returns {Entry[]}
 */
function entriesOf(groups) {
  const levels = groups.map((group) => group.all[0].score).sort((a, b) => b - a);
  return groups.map((group, place) => ({ ...group, members: group.all, place, level: levels[place] }));
}

const familyEntries = entriesOf(report.families.map((family) => ({ ...family, all: family.findings.flatMap((id) => findingsById.get(id) ?? []) })));
const renamingEntries = entriesOf(report.renamings.map((renaming) => ({ id: renaming.id, text: "", all: [renaming], urgent: false })));

/** @param {Entry} entry @returns {Item[]} */
function undecided(entry) {
  return entry.members.filter((member) => !decisionOn(member));
}

/** The member to look at next. @param {Entry} entry @returns {Item} */
function leadOf(entry) {
  return entry.members.find((member) => !decisionOn(member)) ?? entry.members[0];
}

/** Higher stands earlier. A family is worth its share of accepted pairs, with its next pair's score as one more vote. @param {Entry} entry @returns {number} */
function priority(entry) {
  const decisions = entry.all.map(decisionOn).filter(Boolean);
  if (decisions.length === 0 || undecided(entry).length === 0) return entry.level + (entry.urgent ? URGENT : 0);
  const [accepted, lead] = [decisions.filter(accepts).length, leadOf(entry)];
  const value = (accepted + lead.score) / (decisions.length + 1);
  const staysUrgent = entry.urgent && (accepted > 0 || (isFinding(lead) && lead.status === "new" && report.hasBaseline));
  return (accepted === decisions.length ? Math.max(value, entry.level) : value) + (staysUrgent ? URGENT : 0);
}
