// What the buttons and keys do: each records an act, says what it did, and moves on.

/** The pair that was accepted last, as long as the reviewer has done nothing else since. @type {Item | undefined} */
let justAccepted;

/** @param {Outcome} outcome @param {string} done @returns {void} */
function tell({ act, refusals }, done) {
  if (act.changes.length === 0 && refusals.length > 0) return say(`Nothing was changed, since ${refusals[0]}. Change that first.`, true);
  const left = refusals.length > 0 ? ` ${grouped(refusals.length)} left as before, since ${refusals[0]}.` : "";
  say(done + left, refusals.length > 0);
}

/** Moves on within the family after an accepted pair, and else to the next open entry. @param {Item[]} items @param {string} decision @returns {void} */
function decide(items, decision) {
  loadDecisions();
  const [before, entry, later] = [state, view.entries[view.chosen], view.entries.slice(view.chosen + 1)];
  const outcome = recordDecision(items, decision);
  const settled = settledBetween(before, state).filter((finding) => !items.includes(finding));
  tell(outcome, `${outcome.act.text}.${settled.length > 0 ? ` That settles ${counted(settled.length, "further pair")}.` : ""}`);
  if (!decision || outcome.act.changes.length === 0) return redraw();
  const isOpen = (/** @type {Entry} */ other) => undecided(other).length > 0;
  const next = (accepts(decision) ? [entry, ...later] : [...later, entry]).find(isOpen);
  show(next ? undecided(next)[0] : view.shown);
  justAccepted = accepts(decision) && items.length === 1 ? items[0] : undefined;
}

/** A second press of a decision's button takes it back. @param {string} decision @returns {void} */
function toggleDecision(decision) {
  if (view.shown) decide([view.shown], ownDecision(view.shown) === decision ? "" : decision);
}

/** @param {string} decision @returns {void} */
function decideFamily(decision) {
  const entry = view.entries.at(view.chosen);
  if (entry && undecided(entry).length > 0) decide(undecided(entry), decision);
}

/** @param {Finding} finding @param {string} iri @returns {void} */
function chooseSurvivor(finding, iri) {
  loadDecisions();
  const obstacle = iri && obstacleToKeeping(finding, iri);
  say(obstacle ? `“${labelOf(iri)}” cannot be kept: ${obstacle}.` : `${recordSurvivor(finding, iri).text}.`, Boolean(obstacle));
  show(finding);
}

/** Right after an accept that named no survivor, the key is about that pair, which comes back into view. @param {number} side @param {Item | undefined} accepted @returns {void} */
function keepSide(side, accepted) {
  const item = accepted && isFinding(accepted) && !survivorIn(heldOn(accepted.id).row) ? accepted : view.shown;
  if (!item || !isFinding(item) || !isOffered(item, "accept")) return;
  const { iri } = item.sides[side];
  chooseSurvivor(item, survivorIn(heldOn(item.id).row) === iri ? "" : iri);
}

/** @param {Item} item @param {Row | undefined} chosen @returns {void} */
function settle(item, chosen) {
  loadDecisions();
  const outcome = recordChoice(item, chosen);
  tell(outcome, `${outcome.act.text}.${conflictNote()}`);
  redraw();
}

/** @param {"undo" | "redo"} kind @returns {void} */
function reverse(kind) {
  loadDecisions();
  const reversed = reversible(kind);
  if (!reversed) return say(`There is nothing to ${kind} in this tab.`);
  const { overtaken, ...outcome } = recordReversal(reversed, kind);
  const done = kind === "undo" ? "Undone" : "Redone";
  if (overtaken > 0 && outcome.act.changes.length === 0) {
    say(`Not ${done.toLowerCase()}: ${reversed.text}. It has been changed elsewhere since, and that stays.`, true);
  } else {
    tell(outcome, `${done}: ${reversed.text}.${overtaken > 0 ? ` ${grouped(overtaken)} changed elsewhere since, and that stays.` : ""}`);
  }
  const { before, after } = reversed.changes[0];
  reveal(itemOf([after.row, before.row, ...after.rivals, ...before.rivals].filter((row) => row !== undefined)[0]));
}

/** @returns {void} */
function showConflicts() {
  view.pairs = [...state.held].some(([id, { rivals }]) => id.startsWith("p") && rivals.length > 0);
  for (const id of FILTERS) control(id).value = id === "decided" ? "conflict" : "";
  show(undefined);
}

/** @returns {void} */
function forgetAll() {
  if (!confirm("Forget all decisions and comments that this browser keeps for this ontology? That cannot be undone.")) return;
  readActs().forEach(forgetAct);
  loadDecisions();
  unlisted.clear();
  say(handedIn.size > 0 ? "Forgotten. What the audit was given remains." : "Forgotten.");
  show(undefined);
}
