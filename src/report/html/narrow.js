// A narrow screen has room for only the list or the detail. Opening the detail is a step that Back takes back.

const NARROW = matchMedia("(width < 820px)");
const READING = "reading";

/** The browser goes back only after a while, and the detail may have been opened again by then. */
let isGoingBack = false;

/** @returns {boolean} */
function isReading() {
  return document.body.classList.contains(READING);
}

/** @returns {void} */
function openDetail() {
  if (!NARROW.matches || isReading()) return;
  if (!isGoingBack) history.pushState(READING, "");
  document.body.classList.add(READING);
  byId("detail").focus({ preventScroll: true });
}

/** @returns {void} */
function closeDetail() {
  if (isReading() && history.state === READING && !isGoingBack) {
    isGoingBack = true;
    history.back();
  }
  document.body.classList.remove(READING);
  byId("list").focus({ preventScroll: true });
}

/** @returns {void} */
function onHistoryStep() {
  const wasOwn = isGoingBack;
  isGoingBack = false;
  if (!isReading() || history.state === READING) return;
  if (wasOwn) history.pushState(READING, "");
  else closeDetail();
}
