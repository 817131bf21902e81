// The list with its search, filters and keys. Only the rows in view exist, so its length does not matter.

const ROW_HEIGHT = 54;
const FILTERS = ["search", "kind", "status", "decided"];

/** @type {{pairs: boolean, items: Item[], chosen: number}} */
const view = { pairs: true, items: [], chosen: 0 };
/** What each decision replaced, for undoing it. @type {[Item, string][]} */
const undoStack = [];
/** @type {Map<Item, string>} */
const searchTexts = new Map();

/** @param {string} text @returns {string} */
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** @param {Item} item @returns {string} */
function searchText(item) {
  const parts = () => isFinding(item)
    ? [item.id, item.substitution, ...item.sides.flatMap((side) => [side.label, side.iri, side.curie, side.definition])]
    : [item.id, item.name, item.written, item.text];
  if (!searchTexts.has(item)) searchTexts.set(item, folded(parts().join("\n")));
  return searchTexts.get(item) ?? "";
}

/** @param {Item} item @returns {number} */
function pairsExplained(item) {
  return isFinding(item) ? Math.max(0, ...item.replacements.map((id) => renamingsById.get(id)?.pairs ?? 0)) : item.pairs;
}

/** @returns {void} */
function filterItems() {
  const [search, kind, status, decided] = FILTERS.map((id) => control(id).value);
  const words = folded(search).split(/\s+/).filter(Boolean);
  /** @type {Item[]} */
  const all = view.pairs ? report.findings : report.renamings;
  view.items = all.filter((item) =>
    (!kind || item.kind === kind)
    && (!status || (isFinding(item) ? item.status === status : item.findings.some((id) => findingsById.get(id)?.status === status)))
    && (!decided || (decisionOn(item) || "open") === decided)
    && words.every((word) => searchText(item).includes(word)));
  const collator = new Intl.Collator(undefined, { numeric: true, ignorePunctuation: true });
  /** @type {Record<string, (a: Item, b: Item) => number>} */
  const orders = {
    score: (a, b) => b.score - a.score,
    label: (a, b) => collator.compare(namesOf(a)[0], namesOf(b)[0]),
    kind: (a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind),
    pairs: (a, b) => pairsExplained(b) - pairsExplained(a),
  };
  view.items.sort(orders[control("sort").value]);
  byId("count").textContent = `${view.items.length.toLocaleString("en")} of ${all.length.toLocaleString("en")}`;
  byId("rows").style.height = `${view.items.length * ROW_HEIGHT}px`;
  byId("tab-pairs").setAttribute("aria-selected", String(view.pairs));
  byId("tab-substitutions").setAttribute("aria-selected", String(!view.pairs));
}

/** @param {Item} item @param {number} place @returns {HTMLElement} */
function listRow(item, place) {
  const [[first, second], decision] = [namesOf(item), decisionOn(item)];
  const isNew = report.hasBaseline && isFinding(item) && item.status === "new";
  const open = isFinding(item) ? (isNew ? "new" : "") : counted(item.pairs, "pair");
  const state = decision ? `${decision}ed${ownDecision(item) ? "" : " by substitution"}` : open;
  const row = element("div", `row ${decision}`,
    element("span", "score", item.score.toFixed(2)), element("span", "name", first), element("span", `kind ${item.kind}`, item.kind),
    element("span", ""), element("span", "name", second), element("span", isNew && !decision ? "new" : "state soft", state));
  Object.assign(row, { id: `row-${item.id}`, role: "option", ariaSelected: String(place === view.chosen) });
  Object.assign(row.style, { top: `${place * ROW_HEIGHT}px`, height: `${ROW_HEIGHT}px` });
  // A scroll replaces the rows, and a row that is replaced between press and release gets no click.
  row.addEventListener("mousedown", (event) => {
    event.preventDefault();
    choose(place);
    byId("list").focus();
  });
  row.addEventListener("click", () => choose(place));
  return row;
}

/** @returns {void} */
function drawRows() {
  const list = byId("list");
  const first = Math.max(0, Math.floor(list.scrollTop / ROW_HEIGHT) - 10);
  const inView = view.items.slice(first, first + Math.ceil(list.clientHeight / ROW_HEIGHT) + 20);
  byId("rows").replaceChildren(...inView.map((item, offset) => listRow(item, first + offset)));
}

/** @returns {void} */
function drawProgress() {
  const decided = report.findings.filter(decisionOn).length;
  byId("progress").textContent = `${decided.toLocaleString("en")} of ${counted(report.findings.length, "pair")} decided`;
  for (const id of ["download", "forget"]) control(id).disabled = Object.keys(rows).length === 0;
}

/** @param {number} place @returns {void} */
function choose(place) {
  const list = byId("list");
  view.chosen = Math.max(0, Math.min(place, view.items.length - 1));
  const top = view.chosen * ROW_HEIGHT;
  list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + ROW_HEIGHT - list.clientHeight));
  list.setAttribute("aria-activedescendant", `row-${view.items[view.chosen]?.id}`);
  drawRows();
  drawDetail(view.items[view.chosen]);
  drawProgress();
}

/** Shows an item, giving up the filters if they hide it. @param {Item} item @returns {void} */
function reveal(item) {
  view.pairs = isFinding(item);
  filterItems();
  if (!view.items.includes(item)) {
    for (const id of FILTERS) control(id).value = "";
    filterItems();
  }
  choose(view.items.indexOf(item));
}

/** Records a decision and moves on. The row stays in the list until a filter changes. @param {Item} item @param {string} decision @returns {void} */
function decide(item, decision) {
  undoStack.push([item, ownDecision(item)]);
  record(item, "decision", decision);
  choose(view.chosen + (decision ? 1 : 0));
  byId("list").focus();
}

/** @returns {void} */
function undo() {
  const last = undoStack.pop();
  const [item, decision] = last ?? [view.items[view.chosen], ""];
  if (!item) return;
  record(item, "decision", decision);
  reveal(item);
}

/** @param {KeyboardEvent} event @returns {void} */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement) {
    if (event.key === "Escape" || event.key === "Enter") byId("list").focus();
    return;
  }
  const item = view.items[view.chosen];
  /** @type {Record<string, number | undefined>} */
  const moves = { j: 1, ArrowDown: 1, k: -1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity };
  const move = moves[event.key];
  if (move) choose(view.chosen + move);
  else if (event.key === "/") byId("search").focus();
  else if (event.key === "u") undo();
  else if (item && event.key === "c") byId("comment").focus();
  else if (item && (event.key === "a" || event.key === "r")) decide(item, event.key === "a" ? "accept" : "reject");
  else return;
  event.preventDefault();
}

/** @returns {void} */
function start() {
  const refresh = () => {
    filterItems();
    choose(0);
  };
  loadDecisions();
  drawOverview();
  byId("kind").append(...KINDS.map((kind) => new Option(kind, kind)));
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
    choose(view.chosen);
  });
  refresh();
}

start();
