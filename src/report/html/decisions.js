// The decisions as they stand: those that the audit was given, with the log of acts played over them.
//
// Nothing else holds a decision. Whatever tab or report an act came from, it changes only the fields that it set, and
// where it disagrees with a decision that its reviewer had not seen, it becomes that one's rival.

/**
 * @typedef {{acts: Act[], held: Map<string, Held>, network: Network, heldBack: Map<string, Link[]>,
 *   answers: Map<Item, string>}} State `heldBack` has each row that was made a rival because it contradicts others, with
 *   those. `answers` remembers what `decisionOn` has said.
 */

/** @type {Held} */
const NOTHING = { row: undefined, rivals: [] };

/** @type {State} */
let state = stateAfter([]);

/** Reads what other tabs have done. @returns {void} */
function loadDecisions() {
  const acts = readActs();
  if (acts.length !== state.acts.length || acts.some((act, place) => act !== state.acts[place])) state = stateAfter(acts);
}

/** @param {Act[]} acts @returns {State} */
function stateAfter(acts) {
  /** @type {Map<string, Change[]>} */
  const changes = new Map([...handedIn.keys()].map((id) => [id, []]));
  /** The ids by the age of their decisions, oldest first. @type {Set<string>} */
  const decided = new Set();
  for (const change of acts.flatMap((act) => act.changes)) {
    changes.set(change.id, [...(changes.get(change.id) ?? []), change]);
    if (!change.fields.includes("decision")) continue;
    decided.delete(change.id);
    decided.add(change.id);
  }
  const held = new Map([...changes].map(([id, own]) => [id, replayed(handedIn.get(id)?.row, own)]));
  return { acts, held, answers: new Map(), ...holdBackContradictions(held, [...decided]) };
}

/** @param {Row | undefined} given What the audit was given. @param {Change[]} changes @returns {Held} */
function replayed(given, changes) {
  // Up to the last change that was handed in, the file has the last word: somebody may have edited it.
  const start = changes.findLastIndex(({ fields, after }) => fields.length > 0 && hasSeen(given, after.row)) + 1;
  /** @type {Held} */
  let { row, rivals } = { row: given, rivals: [] };
  /** @type {Row | undefined} */
  let unseeing;
  changes.forEach(({ fields, before, after }, place) => {
    if (before.rivals.length + after.rivals.length > 0) [rivals, unseeing] = [after.rivals, undefined];
    const own = after.row;
    if (place < start || !own || fields.length === 0) return;
    let next = withFields(row, own, fields);
    if (given && !hasSeen(own, given)) {
      if (fields.some((field) => field !== "comment")) unseeing = disagree(own, given) ? own : undefined;
      if (unseeing === own) next = withFields(row, own, fields.filter((field) => field === "comment"));
      next = united(next, given);
    }
    const seen = unseeing === own ? [] : marksOf(own);
    row = unseeing === own && next.comment === (row?.comment ?? "") ? row : marked(next, originOf(markOf(own)), [...marksOf(given), ...seen]);
  });
  const isOpen = (/** @type {Row} */ rival) => !hasSeen(row, rival) && stateIn(rival) !== stateIn(row);
  return { row, rivals: [...rivals, ...(unseeing ? [unseeing] : [])].filter(isOpen) };
}

/** Of rows that contradict each other, the one decided last becomes a rival. @param {Map<string, Held>} held @param {string[]} decided @returns {Pick<State, "network" | "heldBack">} */
function holdBackContradictions(held, decided) {
  const [ages, heldBack] = [new Map(decided.map((id, age) => [id, age])), new Map()];
  for (;;) {
    const network = networkOf([...held.values()].map(({ row }) => row).filter((row) => row !== undefined));
    const size = heldBack.size;
    for (const links of contradictionsIn(network)) {
      // Taking back the rejection of a substitution lets it join two names again.
      const ids = links.flatMap((link) => [link.row.id, (link.isSubstitution && network.renamings.get(keyOf(link.ends))?.id) || ""]);
      const [id] = ids.filter((id) => ages.has(id)).sort((one, other) => (ages.get(other) ?? 0) - (ages.get(one) ?? 0));
      const { row, rivals } = held.get(id) ?? NOTHING;
      if (!row || heldBack.has(id)) continue;
      const given = handedIn.get(id)?.row;
      const without = { ...(given ?? { ...row, decision: "", keep: "" }), comment: row.comment };
      held.set(id, { row: given ? without : marked(without, `${originOf(markOf(row))}h`, []), rivals: [...rivals.filter((rival) => stateIn(rival) !== stateIn(row)), row] });
      heldBack.set(id, links.filter((link) => link.row.id !== id || link.isSubstitution));
    }
    heldBack.forEach((_, id) => ages.delete(id));
    if (heldBack.size === size) return { network, heldBack };
  }
}

/** @param {string} id @returns {Held} */
function heldOn(id) {
  return state.held.get(id) ?? NOTHING;
}

/** @param {{id: string}} item @returns {string} */
function ownDecision(item) {
  return standing(heldOn(item.id).row);
}

/** @param {Item} item @returns {string} */
function commentOn(item) {
  return valueIn(heldOn(item.id).row, "comment");
}

/** What other decisions come to for an item. @param {Item} item @param {State} [under] @returns {{decision: string, because: () => Link[]} | undefined} */
function followsFor(item, under = state) {
  const rows = isFinding(item) ? item.replacements.map((id) => under.held.get(id)?.row) : [];
  const saying = (/** @type {string} */ decision) =>
    rows.flatMap((row) => (row?.decision === decision ? { ends: [], row, isSubstitution: false } : []));
  const [accepted, rejected] = [saying("accept"), saying("reject")];
  const bySubstitution = rejected.length > 0 ? { decision: "reject", because: () => rejected }
    : rows.length > 0 && accepted.length === rows.length ? { decision: "accept", because: () => accepted } : undefined;
  return implied(under.network, item) ?? bySubstitution;
}

/** Its own decision, or else the one that follows. @param {Item} item @param {State} [under] @returns {string} */
function decisionOn(item, under = state) {
  const answer = under.answers.get(item) ?? (standing(under.held.get(item.id)?.row) || (followsFor(item, under)?.decision ?? ""));
  under.answers.set(item, answer);
  return answer;
}

/** Whether a term of it is obsolete or missing, so that no decision can change anything. @param {Item} item @returns {boolean} */
function isClosed(item) {
  return irisOf(item).some((iri) => gone.get(asInAxiom(iri)) === null);
}

/** Why `merge` would not let this side survive. Empty if it would. @param {Finding} finding @param {string} iri @returns {string} */
function obstacleToKeeping(finding, iri) {
  const group = [...new Set(irisOf(finding).flatMap((side) => groupOf(state.network, side)))];
  const others = group.filter((name) => name !== asInAxiom(iri));
  const foreign = others.find((name) => cards.get(name)?.imported);
  if (foreign) return `“${labelOf(foreign)}” belongs to another ontology, and is never retired`;
  const choices = group.flatMap((name) => state.network.links.get(name) ?? [])
    .filter(({ row, isSubstitution }) => row.id !== finding.id && !isSubstitution && survivorIn(row));
  const isGivenUp = (/** @type {string} */ name) => choices.some(({ row }) => irisIn(row).includes(name) && survivorIn(row) !== name);
  const rival = choices.find(({ row }) => !irisOf(finding).includes(survivorIn(row)) && !isGivenUp(survivorIn(row)));
  return rival ? `${titleOf(itemOf(rival.row))} is ${stateIn(rival.row)}, and these become one with that` : "";
}
