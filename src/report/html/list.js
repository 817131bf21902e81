// The list with its search, filters and keys. Only the rows in view exist, so its length does not matter.

const ROW_HEIGHT = 54;
const FILTERS = ["search", "kind", "status", "decided"];

/** @type {{pairs: boolean, entries: Entry[], chosen: number, shown: Item | undefined}} */
const view = { pairs: true, entries: [], chosen: 0, shown: undefined };
/** What each step of deciding replaced, for undoing it. @type {[Item, string][][]} */
const undoStack = [];
/** @type {Map<Item, string>} */
const searchTexts = new Map();

/** @param {Item} item @returns {string} */
function searchText(item) {
  const ofCard = (/** @type {Card} */ card) => [
    card.label, card.curie, card.file, card.text_definition, ...card.synonyms, ...card.other_synonyms,
    ...card.cross_references, ...card.parents.map((parent) => parent.label),
  ];
  const parts = () => isFinding(item)
    ? [item.id, item.substitution, ...item.sides.flatMap((side) => [side.iri, side.definition]), ...cardsOf(item).flatMap(ofCard)]
    : [item.id, item.name, item.written, item.text];
  if (!searchTexts.has(item)) searchTexts.set(item, folded(parts().join("\n")));
  return searchTexts.get(item) ?? "";
}

/** @param {Item} item @returns {number} */
function pairsExplained(item) {
  return isFinding(item) ? Math.max(0, ...item.replacements.map((id) => renamingsById.get(id)?.pairs ?? 0)) : item.pairs;
}

/** @returns {void} */
function filterEntries() {
  const [search, kind, status, decided] = FILTERS.map((id) => control(id).value);
  const words = folded(search).split(/\s+/).filter(Boolean);
  const fits = (/** @type {Item} */ item) =>
    (!kind || item.kind === kind || (isFinding(item) && item.checks.includes(kind)))
    && (!status || (isFinding(item) ? item.status === status : item.findings.some((id) => findingsById.get(id)?.status === status)))
    && (!decided || (accepts(decisionOn(item)) ? "accept" : decisionOn(item) || "open") === decided)
    && words.every((word) => searchText(item).includes(word));
  const all = view.pairs ? familyEntries : renamingEntries;
  view.entries = all.map((entry) => ({ ...entry, members: entry.all.filter(fits) })).filter((entry) => entry.members.length > 0);
  sortEntries();
  const [fitting, total] = [view.entries, all].map((entries) => entries.reduce((sum, entry) => sum + entry.members.length, 0));
  byId("count").textContent = `${fitting.toLocaleString("en")} of ${total.toLocaleString("en")}`;
  byId("rows").style.height = `${view.entries.length * ROW_HEIGHT}px`;
  byId("tab-pairs").setAttribute("aria-selected", String(view.pairs));
  byId("tab-substitutions").setAttribute("aria-selected", String(!view.pairs));
}

/** @returns {void} */
function sortEntries() {
  const collator = new Intl.Collator(undefined, { numeric: true, ignorePunctuation: true });
  const priorities = new Map(view.entries.map((entry) => [entry, priority(entry)]));
  const kindOf = (/** @type {Entry} */ entry) => Object.keys(KINDS).indexOf(entry.members[0].kind);
  const size = (/** @type {Entry} */ entry) => Math.max(entry.members.length, pairsExplained(entry.members[0]));
  /** @type {Record<string, (a: Entry, b: Entry) => number>} */
  const orders = {
    score: (a, b) => (priorities.get(b) ?? 0) - (priorities.get(a) ?? 0),
    label: (a, b) => collator.compare(namesOf(a.members[0])[0], namesOf(b.members[0])[0]),
    kind: (a, b) => kindOf(a) - kindOf(b),
    pairs: (a, b) => size(b) - size(a),
  };
  const order = orders[control("sort").value];
  view.entries.sort((a, b) => order(a, b) || a.place - b.place);
}

/** What has been decided of the item, or that it is new. @param {Item} item @returns {HTMLElement} */
function stateOf(item) {
  const decision = decisionOn(item);
  if (decision) return element("span", "state", STATES[decision] + (ownDecision(item) ? "" : " by substitution"));
  if (!isFinding(item)) return element("span", "soft", counted(item.pairs, "pair"));
  return element("span", "new", report.hasBaseline && item.status === "new" ? "new" : "");
}

/** @param {Entry} entry @param {number} place @returns {HTMLElement} */
function listRow(entry, place) {
  const item = leadOf(entry);
  const [first, second] = namesOf(item);
  const [size, open] = [entry.members.length, undecided(entry).length];
  const badge = size > 1 ? element("span", "badge", open > 0 && open < size ? `${open} of ${size} open` : counted(size, "pair")) : "";
  const grounds = isFinding(item) ? item.grounds.split(",")[0] : item.kind;
  const row = element("div", `row ${decisionOn(item)}`,
    element("span", "score", item.score.toFixed(2)), element("span", "name", first), element("span", `kind ${item.kind}`, grounds),
    element("span", ""), element("span", "name", second), element("span", "", stateOf(item), badge));
  Object.assign(row, { id: `row-${entry.id}`, role: "option", ariaSelected: String(place === view.chosen) });
  Object.assign(row.style, { top: `${place * ROW_HEIGHT}px`, height: `${ROW_HEIGHT}px` });
  const show = () => {
    choose(place);
    byId("list").focus({ preventScroll: true });
    showOnPhone("detail");
  };
  // A scroll replaces the rows, and a row that is replaced between press and release gets no click.
  row.addEventListener("mousedown", (event) => {
    event.preventDefault();
    if (!NARROW.matches) show();
  });
  row.addEventListener("click", show);
  return row;
}

/** A narrow screen has room for only one of the two. @param {"list" | "detail"} part @returns {void} */
function showOnPhone(part) {
  document.body.classList.toggle("reading", part === "detail");
}

/** @returns {void} */
function drawRows() {
  const list = byId("list");
  const first = Math.max(0, Math.floor(list.scrollTop / ROW_HEIGHT) - 10);
  const inView = view.entries.slice(first, first + Math.ceil(list.clientHeight / ROW_HEIGHT) + 20);
  byId("rows").replaceChildren(...inView.map((entry, offset) => listRow(entry, first + offset)));
}

/** @returns {void} */
function drawProgress() {
  const decided = report.findings.filter(decisionOn).length;
  byId("progress").textContent = `${decided.toLocaleString("en")} of ${counted(report.findings.length, "pair")} decided`;
  for (const id of ["download", "forget"]) control(id).disabled = Object.keys(rows).length === 0;
}

/** @param {number} place @param {Item} [member] @returns {void} */
function choose(place, member) {
  const list = byId("list");
  view.chosen = Math.max(0, Math.min(place, view.entries.length - 1));
  const [top, entry, before] = [view.chosen * ROW_HEIGHT, view.entries.at(view.chosen), view.shown];
  view.shown = member ?? (entry && leadOf(entry));
  list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + ROW_HEIGHT - list.clientHeight));
  list.setAttribute("aria-activedescendant", `row-${entry?.id}`);
  drawRows();
  drawDetail(entry, view.shown);
  if (view.shown !== before) byId("detail").scrollTop = 0;
  drawProgress();
}

/** Shows an item, giving up the filters if they hide it. @param {Item} item @returns {void} */
function reveal(item) {
  const place = () => view.entries.findIndex((entry) => entry.members.includes(item));
  view.pairs = isFinding(item);
  filterEntries();
  if (place() < 0) {
    for (const id of FILTERS) control(id).value = "";
    filterEntries();
  }
  choose(place(), item);
}

/**
 * Records a decision and moves on: within the family after an accepted pair, and else to the next open entry.
 * The rows stay in the list until a filter changes.
 * @param {Item[]} items @param {string} decision @returns {void}
 */
function decide(items, decision) {
  const entry = view.entries[view.chosen];
  undoStack.push(items.map((item) => [item, ownDecision(item)]));
  record(items.map((item) => [item, decision]), "decision");
  const isOpen = (/** @type {Entry} */ other) => undecided(other).length > 0;
  const stays = !decision || (accepts(decision) && isOpen(entry));
  const next = stays ? entry : view.entries.slice(view.chosen + 1).find(isOpen) ?? entry;
  sortEntries();
  choose(view.entries.indexOf(next), decision ? undefined : view.shown);
  byId("list").focus({ preventScroll: true });
}

/** @param {Finding} finding @param {string} side @returns {void} */
function chooseSurvivor(finding, side) {
  record([[finding, keptSide(finding) === side ? "" : side]], "keep");
  choose(view.chosen, finding);
}

/** @returns {void} */
function undo() {
  /** @type {[Item, string][]} */
  const values = undoStack.pop() ?? (view.shown ? [[view.shown, ""]] : []);
  if (values.length === 0) return;
  record(values, "decision");
  reveal(values[0][0]);
}

/** Says whether the key means something for the item. @param {string} key @param {Entry} entry @param {Item} item @returns {boolean} */
function actOn(key, entry, item) {
  const choice = choicesFor(item).find((choice) => choice[2] === key);
  /** @type {Record<string, number | undefined>} */
  const steps = { l: 1, ArrowRight: 1, h: -1, ArrowLeft: -1 };
  const step = steps[key];
  if (choice) decide([item], choice[0]);
  else if (key === "p") decide([item], "accept");
  else if ((key === "A" || key === "R") && undecided(entry).length > 0) decide(undecided(entry), key === "A" ? "accept" : "reject");
  else if ((key === "1" || key === "2") && isFinding(item)) chooseSurvivor(item, key === "1" ? "a" : "b");
  else if (step) choose(view.chosen, entry.members[entry.members.indexOf(item) + step] ?? item);
  else if (key === "c") byId("comment").focus();
  else return false;
  return true;
}

/** @param {KeyboardEvent} event @returns {void} */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement) {
    if (event.key === "Escape" || event.key === "Enter") byId("list").focus();
    return;
  }
  // Caps Lock must not turn a decision about one pair into one about its family.
  const key = event.key.length === 1 && !event.shiftKey ? event.key.toLowerCase() : event.key;
  /** @type {Record<string, number | undefined>} */
  const moves = { j: 1, ArrowDown: 1, k: -1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity };
  const move = moves[key];
  if (move) choose(view.chosen + move);
  else if (key === "/") byId("search").focus();
  else if (key === "u") undo();
  else if (key === "Escape") showOnPhone("list");
  else if (key === "Enter" && event.target === byId("list") && view.shown) showOnPhone("detail");
  else if (!view.shown || !actOn(key, view.entries[view.chosen], view.shown)) return;
  event.preventDefault();
}

/** @returns {void} */
function start() {
  const refresh = () => {
    filterEntries();
    choose(0);
  };
  loadDecisions();
  drawOverview();
  const grounds = new Map([...report.checks, ...Object.entries(KINDS)]);
  byId("kind").append(...[...grounds].map(([value, text]) => new Option(text, value)));
  byId("status").hidden = !report.hasBaseline;
  for (const id of [...FILTERS, "sort"]) byId(id).addEventListener("input", refresh);
  for (const id of ["tab-pairs", "tab-substitutions"]) {
    byId(id).addEventListener("click", () => {
      view.pairs = id === "tab-pairs";
      refresh();
    });
  }
  byId("download").addEventListener("click", downloadDecisions);
  byId("forget").addEventListener("click", () => {
    if (!confirm("Forget all decisions and comments that this browser keeps for the report?")) return;
    rows = {};
    saveDecisions();
    refresh();
  });
  byId("list").addEventListener("scroll", drawRows);
  addEventListener("resize", drawRows);
  addEventListener("keydown", onKey);
  addEventListener("storage", () => {
    loadDecisions();
    choose(view.chosen, view.shown);
  });
  refresh();
}

start();
