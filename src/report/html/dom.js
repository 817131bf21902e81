// Small helpers for building the page. Text only ever goes into text nodes.

const DOUBLE_TAP_MS = 350;

/** @param {string} id @returns {HTMLElement} */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id @returns {HTMLInputElement} */
function control(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {string} className @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** The second click of a double click would act on whatever the first has put under the pointer. @param {HTMLElement} target @param {() => void} action @returns {void} */
function onSingleClick(target, action) {
  let lastTap = -Infinity;
  target.addEventListener("click", (event) => {
    // Not every touch screen counts its taps.
    const isSecond = event.detail > 1 || event.timeStamp - lastTap < DOUBLE_TAP_MS;
    if (event instanceof PointerEvent && event.pointerType === "touch") lastTap = event.timeStamp;
    if (!isSecond && target.ariaDisabled !== "true") action();
  });
}

/** `key` says what it does, and to what. @param {string} className @param {string} text @param {string} key @param {() => void} action @returns {HTMLButtonElement} */
function button(className, text, key, action) {
  const made = element("button", className, text);
  made.type = "button";
  made.dataset.key = key;
  onSingleClick(made, action);
  return made;
}

/** A button that is `disabled` loses the focus, and this one keeps it. @param {HTMLElement} target @param {boolean} isEnabled @returns {void} */
function enable(target, isEnabled) {
  target.ariaDisabled = String(!isEnabled);
}

/**
 * Gives a container these children. If it has them already nothing is touched, and else the focus stays with its key.
 * @param {HTMLElement} container @param {(Node | string)[]} children @returns {void}
 */
function draw(container, children) {
  const fresh = /** @type {HTMLElement} */ (container.cloneNode());
  fresh.append(...children);
  if (fresh.isEqualNode(container)) return;
  const focused = document.activeElement;
  const wasInside = focused instanceof HTMLElement && focused !== container && container.contains(focused);
  container.replaceChildren(...fresh.childNodes);
  if (!wasInside) return;
  const same = container.querySelector(`[data-key="${CSS.escape(focused.dataset.key ?? "")}"]`) ?? container.closest("[tabindex]");
  if (same instanceof HTMLElement) same.focus({ preventScroll: true });
}

/** Tells what the last act did, or why it did nothing. @param {string} text @param {boolean} [isWarning] @returns {void} */
function say(text, isWarning = false) {
  Object.assign(byId("said"), { textContent: text, className: isWarning ? "warning" : "" });
}

/** @param {number} count @returns {string} */
function grouped(count) {
  return count.toLocaleString("en");
}

/** @param {number} count @param {string} one @param {string} [many] @returns {string} */
function counted(count, one, many = one + "s") {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

/** @param {string} text @returns {string} */
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}
