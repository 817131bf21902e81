// Keys, clicks and the events of the browser, and the start of the page.

/** @type {Record<string, string | undefined>} */
const DECISION_KEYS = { a: "accept", p: "accept-pair", r: "reject", f: "fix" };
/** @type {Record<string, number | undefined>} */
const MOVES = { j: 1, ArrowDown: 1, k: -1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity };
/** @type {Record<string, number | undefined>} */
const STEPS = { l: 1, ArrowRight: 1, h: -1, ArrowLeft: -1 };

/** The key has no label to read first, as the button has. @returns {void} */
function acceptFamilyByKey() {
  const open = view.entries.slice(view.chosen, view.chosen + 1).flatMap(undecided);
  const weak = countWeak(open);
  if (weak === 0 || open.length === 1 || confirm(`Accept all ${open.length} pairs? ${weak} of them ${weak === 1 ? "is" : "are"} weak.`)) decideFamily("accept");
}

/** What a key that changes decisions does. @param {string} key @param {Item | undefined} accepted @returns {(() => void) | undefined} */
function actFor(key, accepted) {
  const [item, word] = [view.shown, DECISION_KEYS[key]];
  // A pair without a substitution is all there is to accept.
  const decision = word === "accept-pair" && !isOffered(item, word) ? "accept" : word;
  if (decision) return () => item && isOffered(item, decision) && decide([item], decision);
  return {
    A: acceptFamilyByKey,
    R: () => decideFamily("reject"),
    1: () => keepSide(0, accepted),
    2: () => keepSide(1, accepted),
    u: () => reverse("undo"),
    U: () => reverse("redo"),
  }[key];
}

/** What any other key does. With the focus in the detail, the browser scrolls that. @param {string} key @param {KeyboardEvent} event @returns {(() => void) | undefined} */
function moveFor(key, event) {
  const [move, step, detail, item] = [MOVES[key], STEPS[key], byId("detail"), view.shown];
  const members = view.entries.at(view.chosen)?.members ?? [];
  if (move && (key.length === 1 || !detail.contains(document.activeElement))) return () => choose(view.chosen + move);
  if (step && item) return () => show(members[members.indexOf(item) + step] ?? item);
  if (key === "Escape") return closeDetail;
  if (key === "c" || key === "/") {
    return () => {
      (key === "c" ? openDetail : closeDetail)();
      byId(key === "c" ? "comment" : "search").focus();
    };
  }
  if (event.target !== byId("list") && event.target !== document.body) return undefined;
  if (key === " " && !NARROW.matches) return () => detail.scrollBy(0, (event.shiftKey ? -0.6 : 0.6) * detail.clientHeight);
  if (key === "Enter") return NARROW.matches ? openDetail : () => detail.focus();
  return undefined;
}

/** @param {KeyboardEvent} event @returns {void} */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || event.key === "Shift") return;
  const accepted = justAccepted;
  if (!event.repeat) justAccepted = undefined;
  if (event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement) {
    if (event.key === "Escape" || event.key === "Enter") byId(NARROW.matches && isReading() ? "detail" : "list").focus({ preventScroll: true });
    return;
  }
  // Caps Lock must not turn a decision about one pair into one about its family.
  const key = event.key.length === 1 && !event.shiftKey ? event.key.toLowerCase() : event.key;
  const act = actFor(key, accepted);
  // A key that is held would go on to decide pairs that nobody has seen, and so would Enter on a button.
  if (event.repeat && (act || key === "Enter")) return event.preventDefault();
  const action = act ?? moveFor(key, event);
  if (!action) return;
  event.preventDefault();
  action();
}

/** A scroll replaces the rows, and a row that is replaced between press and release gets no click. @param {MouseEvent} event @returns {void} */
function onRow(event) {
  const row = event.target instanceof Element ? event.target.closest(".row") : null;
  if (!(row instanceof HTMLElement)) return;
  event.preventDefault();
  if (event.type !== (NARROW.matches ? "click" : "mousedown")) return;
  choose(Number(row.dataset.place));
  byId("list").focus({ preventScroll: true });
  openDetail();
}

/** @returns {void} */
function listenToControls() {
  const chooseView = (/** @type {boolean} */ pairs) => {
    view.pairs = pairs;
    show(undefined);
  };
  const buttons = {
    ...Object.fromEntries(Object.keys(STATES).map((decision) => [decision, () => toggleDecision(decision)])),
    "accept-all": () => decideFamily("accept"),
    "reject-all": () => decideFamily("reject"),
    "tab-pairs": () => chooseView(true),
    "tab-substitutions": () => chooseView(false),
    back: closeDetail,
    conflicts: showConflicts,
    forget: forgetAll,
    open: () => control("files").click(),
    download: downloadDecisions,
  };
  for (const [id, action] of Object.entries(buttons)) onSingleClick(byId(id), action);
  for (const kind of /** @type {const} */ (["undo", "redo"])) byId(kind).addEventListener("click", () => reverse(kind));
  for (const id of [...FILTERS, "sort"]) byId(id).addEventListener("input", () => show(undefined));
  byId("comment").addEventListener("input", () => {
    loadDecisions();
    if (view.shown) recordComment(view.shown, control("comment").value);
    redraw();
  });
  byId("comment").addEventListener("blur", () => (typing = ""));
  byId("files").addEventListener("change", async () => {
    await openFiles([...(control("files").files ?? [])]);
    control("files").value = "";
    redraw();
  });
  byId("list").addEventListener("scroll", drawRows);
  for (const type of /** @type {const} */ (["mousedown", "click"])) byId("rows").addEventListener(type, onRow);
}

/** @returns {void} */
function listenToBrowser() {
  let waiting = 0;
  addEventListener("storage", () => {
    clearTimeout(waiting);
    waiting = window.setTimeout(() => {
      loadDecisions();
      redraw();
    });
  });
  addEventListener("keydown", onKey);
  addEventListener("pointerdown", () => (justAccepted = undefined));
  addEventListener("resize", drawRows);
  addEventListener("popstate", onHistoryStep);
  addEventListener("beforeunload", (event) => {
    if ([...unsaved.keys()].some((key) => key.startsWith(ACTS))) event.preventDefault();
  });
}

prune(readActs());
loadDecisions();
adoptOldStores();
drawOverview();
byId("status").hidden = news === undefined;
listenToControls();
listenToBrowser();
show(undefined);
if (countConflicts() > 0) say(conflictNote().trim(), true);
