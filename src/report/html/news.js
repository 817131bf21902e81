// Which pairs are new. Without a baseline, they are those that no earlier report in this browser has listed.

/** @typedef {{keys: string[], editions: Record<string, string>}} Shown By report, oldest first, the pairs that it was the first to list. */

const SHOWN = `${STORE}shown:`;
/** So many characters of an id tell it from the others. */
const ID_LENGTH = 10;

/** Undefined where nothing tells. @type {Set<string> | undefined} */
const news = report.hasBaseline
  ? new Set(report.findings.filter((finding) => finding.status === "new").map((finding) => finding.id))
  : firstShownHere();

/** A reload, or going back to an older report, gives the same answer as before. @returns {Set<string> | undefined} */
function firstShownHere() {
  const fresh = /** @type {Shown} */ ({ keys: [], editions: {} });
  const key = storedKeys(SHOWN).find((key) => stored(key, fresh).keys.some((own) => ownKeys.has(own))) ?? SHOWN + report.keys[0];
  const { keys, editions } = stored(key, fresh);
  const short = (/** @type {Finding} */ finding) => finding.id.slice(0, ID_LENGTH);
  const sum = report.findings.reduce((sum, finding) => sum + parseInt(short(finding).slice(1), 16), 0);
  const edition = `e${sum.toString(36)}`;
  if (!(edition in editions)) {
    const known = new Set(Object.values(editions).flatMap((ids) => ids.split(" ")));
    editions[edition] = ["", ...report.findings.map(short).filter((id) => !known.has(id)), ""].join(" ");
    store(key, { keys: [...new Set([...keys, ...report.keys])], editions });
  }
  if (Object.keys(editions)[0] === edition) return undefined;
  const first = new Set(editions[edition].split(" "));
  return new Set(report.findings.filter((finding) => first.has(short(finding))).map((finding) => finding.id));
}

/** @param {Item} item @returns {boolean} */
function isNew(item) {
  return (isFinding(item) ? [item.id] : item.findings).some((id) => news?.has(id));
}
