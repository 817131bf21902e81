// Changing decisions. Every change is an act in the log, undoing too, and none may contradict what stands.

/** @typedef {{act: Act, refusals: string[]}} Outcome The act has only the changes that were made. */

/** The act of the comment that is being typed. Each letter replaces it. */
let typing = "";

/** @param {string} id @param {Field[]} fields @param {Held} after @returns {Change} */
function changeTo(id, fields, after) {
  return { id, homes: homesOf(after.row ?? after.rivals[0] ?? heldOn(id).rivals[0]), fields, before: heldOn(id), after };
}

/** A decision or a survivor settles the item's conflicts. @param {Act} act @param {Row} values @param {Field[]} fields @returns {Change} */
function setting(act, values, fields) {
  const { row, rivals } = heldOn(values.id);
  const settled = fields.includes("decision") ? rivals : [];
  const next = marked(withFields(row, values, fields), act.id, [...settled, row].flatMap(marksOf));
  return changeTo(values.id, fields, { row: next, rivals: settled === rivals ? [] : rivals });
}

/** Leaves out the decisions that would contradict others. @param {Act} planned @returns {Outcome & {after: State}} */
function tried(planned) {
  const [act, refusals] = [{ ...planned }, /** @type {string[]} */ ([])];
  for (;;) {
    const after = stateAfter([...state.acts, act]);
    const refused = act.changes.filter(({ id, fields }) => fields.includes("decision") && after.heldBack.has(id));
    if (refused.length === 0) return { act, refusals, after };
    refusals.push(...refused.map(({ id }) => (after.heldBack.get(id) ?? []).map(linkText).join(", and ")));
    act.changes = act.changes.filter((change) => !refused.includes(change));
  }
}

/** @param {Act} act @returns {void} */
function commit(act) {
  if (act.changes.length > 0) store(ACTS + act.id, act);
  loadDecisions();
}

/** @param {Item[]} items @param {string} decision @returns {Act} */
function deciding(items, decision) {
  const act = nextAct(state.acts);
  const change = (/** @type {Item} */ item) => {
    // What the report cannot show anew stays as the reviewer once saw it.
    const cells = (cardsOf(item).some((card) => !card.fingerprint) && heldOn(item.id).row) || cellsOf(item);
    const unneeded = Object.keys(cells).filter((column) => column.includes("definition") && !accepts(decision));
    return setting(act, { ...cells, ...Object.fromEntries(unneeded.map((column) => [column, ""])), decision }, ["decision"]);
  };
  return { ...act, changes: items.map(change) };
}

/** An empty decision opens the items again. @param {Item[]} items @param {string} decision @returns {Outcome} */
function recordDecision(items, decision) {
  const { act, refusals } = tried(deciding(items, decision));
  const [first] = act.changes.flatMap(({ after }) => (after.row ? itemOf(after.row) : []));
  const subject = act.changes.length > 1 ? `${counted(act.changes.length, "pair")} of a family` : first && titleOf(first);
  act.text = `${subject}: ${STATES[decision] ?? "open again"}`;
  commit(act);
  return { act, refusals };
}

/** @param {Finding} finding @param {string} iri Empty to leave the choice to `merge`. @returns {Act} */
function recordSurvivor(finding, iri) {
  const act = nextAct(state.acts);
  const keep = ["a", "b"][irisOf(finding).indexOf(iri)] ?? "";
  act.text = `${titleOf(finding)}: ${iri ? `keep ${labelOf(iri)} (${cards.get(iri)?.curie})` : "no survivor chosen"}`;
  act.changes = [setting(act, { ...cellsOf(finding), keep }, ["keep"])];
  commit(act);
  return act;
}

/** @param {Item} item @param {string} comment @returns {void} */
function recordComment(item, comment) {
  const last = state.acts.findLast((act) => act.changes.some((change) => change.id === item.id));
  const act = nextAct(state.acts);
  if (last?.id === typing) {
    forgetAct(last);
    loadDecisions();
  }
  typing = act.id;
  const changes = comment === commentOn(item) ? [] : [setting(act, { ...cellsOf(item), comment }, ["comment"])];
  commit({ ...act, text: `${titleOf(item)}: comment`, changes });
}

/** Settles an item's conflicts in favour of a rival, or of what stands. @param {Item} item @param {Row | undefined} chosen @returns {Outcome} */
function recordChoice(item, chosen) {
  const [planned, { row, rivals }] = [nextAct(state.acts), heldOn(item.id)];
  const comment = [row, ...rivals].map((own) => valueIn(own, "comment")).reduce(joinedComments);
  planned.text = `${titleOf(item)}: conflict settled as ${stateIn(chosen)}`;
  planned.changes = [setting(planned, { ...(chosen ?? cellsOf(item)), comment }, FIELDS)];
  const { act, refusals } = tried(planned);
  commit(act);
  return { act, refusals };
}

/** The act that undoing or redoing would reverse. Each tab has its own. @param {"undo" | "redo"} kind @returns {Act | undefined} */
function reversible(kind) {
  const own = state.acts.slice(-UNDOABLE).filter((act) => act.tab === TAB);
  const reversed = new Set(own.map((act) => act.of));
  const since = kind === "redo" ? own.findLastIndex((act) => act.kind === "do") + 1 : 0;
  return own.slice(since).findLast((act) => !reversed.has(act.id) && (act.kind === "undo") === (kind === "redo") && act.changes.some(hasEffect));
}

/** @param {Change} change @returns {boolean} */
function hasEffect({ fields, before, after }) {
  return fields.length > 0 || before.rivals.length !== after.rivals.length;
}

/** Whether another tab, or a file that the audit was given, has changed since what a change set. @param {Act} act @param {Change} change @returns {boolean} */
function isOvertaken(act, { id, fields, after }) {
  const later = state.acts.slice(state.acts.indexOf(act) + 1).filter((other) => other.tab !== TAB);
  const touches = (/** @type {Change} */ other) => other.id === id && other.fields.some((field) => fields.includes(field));
  return later.some((other) => other.changes.some(touches)) || fields.some((field) => valueIn(heldOn(id).row, field) !== valueIn(after.row, field));
}

/** Puts back what an act replaced, except where a later decision stands. @param {Act} reversed @param {"undo" | "redo"} kind @returns {Outcome & {overtaken: number}} */
function recordReversal(reversed, kind) {
  const planned = { ...nextAct(state.acts), kind, of: reversed.id, text: reversed.text };
  const back = (/** @type {Change} */ { id, fields, before, after }) => {
    const [now, old] = [heldOn(id).row, before.row ?? { ...after.row, decision: "", keep: "", comment: "" }];
    // What the act took over from a file is forgotten, and not overruled.
    const taken = marksOf(after.row).filter((mark) => originOf(mark) !== reversed.id && !marksOf(before.row).includes(mark));
    const replaced = [...marksOf(before.row), ...marksOf(now).filter((mark) => !taken.includes(mark))];
    const row = fields.length > 0 ? marked(withFields(now, old, fields), planned.id, replaced) : now;
    return changeTo(id, fields, { row, rivals: before.rivals });
  };
  const free = reversed.changes.filter((change) => hasEffect(change) && !isOvertaken(reversed, change));
  const { act, refusals } = tried({ ...planned, changes: free.map(back) });
  // Even an attempt that changes nothing is logged, so that the next one goes further back.
  const idle = { ...reversed.changes[0], fields: [], before: NOTHING, after: NOTHING };
  commit(act.changes.length > 0 ? act : { ...act, changes: [idle] });
  return { act, refusals, overtaken: reversed.changes.filter(hasEffect).length - free.length };
}
