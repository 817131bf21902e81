// The list, and which of its items is shown. Only the rows in view exist, so its length does not matter.

const ROW_HEIGHT = 54;
const HEADING_HEIGHT = 28;

/**
 * `tops` has the offset of each entry's row, and then the height of the whole.
 * @type {{pairs: boolean, entries: Entry[], tops: number[], chosen: number, shown: Item | undefined}}
 */
const view = { pairs: true, entries: [], tops: [0], chosen: 0, shown: undefined };

/** @param {number} place @returns {boolean} */
function startsSection(place) {
  return view.entries[place].section !== (view.entries[place - 1]?.section ?? "");
}

/** Lists anew what fits, and keeps to the item that is shown. @returns {void} */
function relist() {
  const all = allEntries(view.pairs, view.shown);
  view.entries = listed(all, view.shown);
  let top = 0;
  view.tops = view.entries.map((_, place) => (top += ROW_HEIGHT + (startsSection(place) ? HEADING_HEIGHT : 0)) - ROW_HEIGHT).concat(top);
  view.chosen = Math.max(0, view.entries.findIndex((entry) => entry.members.some((member) => member === view.shown)));
  view.shown ??= view.entries.length > 0 ? leadOf(view.entries[0]) : undefined;
  const [fitting, items] = [view.entries, all].map((entries) => entries.flatMap((entry) => entry.members));
  byId("count").textContent = `${grouped(fitting.length)} of ${grouped(items.length)}`;
  byId("rows").style.height = `${top}px`;
  byId("tab-pairs").ariaSelected = String(view.pairs);
  byId("tab-substitutions").ariaSelected = String(!view.pairs);
  drawFilters(items);
}

/** What has been decided of the item, or that it is new. @param {Item} item @returns {HTMLElement} */
function stateOf(item) {
  const decision = decisionOn(item);
  if (heldOn(item.id).rivals.length > 0) return element("span", "new", "in conflict");
  if (isClosed(item)) return element("span", "soft", accepts(decision) ? "done" : "a term is gone");
  if (decision) return element("span", "state", ownDecision(item) ? STATES[decision] : `${STATES[decision]}, follows`);
  if (!isFinding(item)) return element("span", "soft", counted(item.pairs, "pair"));
  return element("span", "new", isNew(item) ? "new" : "");
}

/** @param {Item} item @returns {HTMLElement} */
function scoreOf(item) {
  return element("span", "score", item.score?.toFixed(2) ?? "");
}

/** @param {Entry} entry @param {number} place @returns {HTMLElement} */
function listRow(entry, place) {
  const item = (place === view.chosen && view.shown) || leadOf(entry);
  const [first, second] = namesOf(item);
  const [size, open] = [entry.members.length, undecided(entry).length];
  const badge = size > 1 ? element("span", "badge", open > 0 && open < size ? `${open} of ${size} open` : counted(size, "pair")) : "";
  const grounds = isFinding(item) ? item.grounds.split(",")[0] : item.kind;
  const row = element("div", `row ${decisionOn(item)}`,
    scoreOf(item), element("span", "name", first), element("span", `kind ${item.kind}`, grounds),
    element("span", ""), element("span", "name", second), element("span", "", stateOf(item), badge));
  Object.assign(row, { id: `row-${entry.id}`, role: "option", ariaSelected: String(place === view.chosen) });
  Object.assign(row.style, { top: `${view.tops[place]}px`, height: `${ROW_HEIGHT}px` });
  row.dataset.place = String(place);
  return row;
}

/** @param {number} place @returns {HTMLElement} */
function sectionHeading(place) {
  const { section } = view.entries[place];
  const heading = element("div", `section ${section}`, SECTIONS[section]);
  Object.assign(heading.style, { top: `${view.tops[place] - HEADING_HEIGHT}px`, height: `${HEADING_HEIGHT}px` });
  return Object.assign(heading, { role: "presentation" });
}

/** @returns {void} */
function drawRows() {
  const list = byId("list");
  const first = Math.max(0, view.tops.findLastIndex((top) => top <= list.scrollTop) - 10);
  const inView = view.entries.slice(first, first + Math.ceil(list.clientHeight / ROW_HEIGHT) + 20);
  draw(byId("rows"), inView.flatMap((entry, offset) => {
    const place = first + offset;
    return [...(startsSection(place) ? [sectionHeading(place)] : []), listRow(entry, place)];
  }));
  list.setAttribute("aria-activedescendant", `row-${view.entries.at(view.chosen)?.id}`);
}

/** Draws the decisions as they stand. It moves neither the focus nor what is shown. @returns {void} */
function redraw() {
  relist();
  drawRows();
  drawDetail(view.entries.at(view.chosen), view.shown);
  drawCounts();
}

/** @param {Item | undefined} before What was shown. @returns {void} */
function scrollToShown(before) {
  const [list, top] = [byId("list"), view.tops[view.chosen]];
  list.scrollTop = Math.min(top - HEADING_HEIGHT, Math.max(list.scrollTop, top + ROW_HEIGHT - list.clientHeight));
  drawRows();
  if (view.shown !== before) byId("detail").scrollTop = 0;
}

/** @param {Item | undefined} item Undefined for the first that fits. @returns {void} */
function show(item) {
  const before = view.shown;
  view.shown = item;
  redraw();
  scrollToShown(before);
}

/** Moves within the list as it is. @param {number} place @returns {void} */
function choose(place) {
  view.chosen = Math.max(0, Math.min(place, view.entries.length - 1));
  const [before, entry] = [view.shown, view.entries.at(view.chosen)];
  view.shown = entry && leadOf(entry);
  drawDetail(entry, view.shown);
  scrollToShown(before);
}

/** Shows an item in whichever view has it. @param {Item} item @returns {void} */
function reveal(item) {
  view.pairs = isFinding(item);
  show(item);
}
