// The log of acts, in the browser's local storage.
//
// Each act has a key of its own, so two tabs never write over each other. Each change in it names the inputs that it is
// about, and a report sees those changes whose inputs it has.

/**
 * @typedef {{row: Row | undefined, rivals: Row[]}} Held What is known of one item. Its rivals conflict with its row.
 * @typedef {{id: string, homes: string[], fields: Field[], before: Held, after: Held}} Change
 * @typedef {{id: string, time: number, tab: string, kind: "do" | "undo" | "redo", of?: string, text: string,
 *   changes: Change[]}} Act `of` is the act that it reverses.
 */

const STORE = "owltwin-3:";
const ACTS = `${STORE}act:`;
/** Of older acts, only what a decision still rests on is kept. */
const UNDOABLE = 200;
/** Browsers give a page about five million characters. */
const CROWDED = 3_000_000;

/** What could not be stored, or null for a removal. It lasts as long as the page. @type {Map<string, string | null>} */
const unsaved = new Map();
/** @type {Map<string, {text: string, act: Act | undefined}>} */
const parsedActs = new Map();
const ownKeys = new Set(report.keys);
const TAB = tabId();

/** @returns {string} */
function randomWord() {
  return crypto.getRandomValues(new Uint32Array(1))[0].toString(36);
}

/** It survives a reload. @returns {string} */
function tabId() {
  try {
    sessionStorage[`${STORE}tab`] ??= randomWord();
    return sessionStorage[`${STORE}tab`];
  } catch {
    return randomWord();
  }
}

/** @param {string} start @returns {string[]} */
function storedKeys(start) {
  const keys = new Set(unsaved.keys());
  try {
    Object.keys(localStorage).forEach((key) => keys.add(key));
  } catch {
    byId("notice").hidden = false;
  }
  return [...keys].filter((key) => key.startsWith(start) && unsaved.get(key) !== null);
}

/** @param {string} key @returns {string} */
function storedText(key) {
  try {
    return (unsaved.has(key) ? unsaved.get(key) : localStorage.getItem(key)) ?? "";
  } catch {
    return "";
  }
}

/** @template T @param {string} key @param {T} otherwise @returns {T} */
function stored(key, otherwise) {
  try {
    return JSON.parse(storedText(key)) ?? otherwise;
  } catch {
    return otherwise;
  }
}

/** Null removes the key. @param {string} key @param {unknown} value @returns {void} */
function store(key, value) {
  const text = value === null ? null : JSON.stringify(value, (_, part) => (part === "" ? undefined : part));
  try {
    if (text === null) localStorage.removeItem(key);
    else localStorage.setItem(key, text);
    unsaved.delete(key);
  } catch {
    unsaved.set(key, text);
    byId("notice").hidden = false;
  }
}

/** @param {Change} change @returns {boolean} */
function isOwn(change) {
  return change.homes.every((key) => ownKeys.has(key));
}

/** @param {Row} row @returns {string[]} */
function homesOf(row) {
  const homes = new Set(cardsAt(irisIn(row)).flatMap((card) => card.home ?? []));
  return homes.size > 0 ? [...homes] : [report.keys[0]];
}

/** The acts on this ontology, oldest first, with their changes to it. @returns {Act[]} */
function readActs() {
  const acts = storedKeys(ACTS).flatMap((key) => {
    const text = storedText(key);
    if (parsedActs.get(key)?.text !== text) {
      const act = stored(key, /** @type {Act | undefined} */ (undefined));
      const changes = act?.changes?.filter(isOwn) ?? [];
      parsedActs.set(key, { text, act: act && changes.length > 0 ? { ...act, changes } : undefined });
    }
    return parsedActs.get(key)?.act ?? [];
  });
  return acts.sort((one, other) => one.time - other.time || (one.id < other.id ? -1 : 1));
}

/** An act that comes after all these, even if the clock was put back. @param {Act[]} acts @returns {Act} */
function nextAct(acts) {
  const time = Math.max(Date.now(), (acts.at(-1)?.time ?? 0) + 1);
  return { id: time.toString(36) + randomWord().slice(-4), time, tab: TAB, kind: "do", text: "", changes: [] };
}

/** Takes the changes to this ontology out of an act. @param {Act} act @returns {void} */
function forgetAct(act) {
  const others = stored(ACTS + act.id, act).changes.filter((change) => !isOwn(change));
  store(ACTS + act.id, others.length > 0 ? { ...act, changes: others } : null);
}

/** Forgets the old acts of which every field has been set again since, and where room is short, those that were handed in. @param {Act[]} acts @returns {void} */
function prune(acts) {
  const isCrowded = storedKeys("").reduce((sum, key) => sum + storedText(key).length, 0) > CROWDED;
  const setLater = new Set();
  [...acts].reverse().forEach((act, age) => {
    const keys = act.changes.flatMap((change) => change.fields.map((field) => `${change.id} ${field}`));
    const hasRivals = act.changes.some((change) => change.before.rivals.length + change.after.rivals.length > 0);
    const isHandedIn = isCrowded && act.changes.every(({ id, after }) => hasSeen(handedIn.get(id)?.row, after.row));
    if (age >= UNDOABLE && !hasRivals && (isHandedIn || keys.every((key) => setLater.has(key)))) forgetAct(act);
    keys.forEach((key) => setLater.add(key));
  });
}
