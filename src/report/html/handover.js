// Decisions that come and go as files, and those that an earlier release of this page has stored.

const DOWNLOADED = `${STORE}downloaded`;
const ADOPTED = `${STORE}adopted`;
/** Formats 1 and 2: one object of rows by id, under the names of the input files. */
const OLD_STORE = "owltwin-decisions-1:";

/** @param {Row} row @returns {boolean} */
function isAboutThisOntology(row) {
  return irisIn(row).every((iri) => cards.has(iri) || report.namespaces.some((namespace) => iri.startsWith(namespace)));
}

/** What is held of an item once a row from elsewhere is added. @param {Act} act @param {Held} held @param {Row} theirs @returns {Held} */
function combined(act, held, theirs) {
  const { row, rivals } = held;
  if ((row && replaces(row, theirs)) || rivals.some((rival) => hasSeen(rival, theirs))) return held;
  if (row && !isBlank(row) && !replaces(theirs, row)) {
    if (disagree(row, theirs)) return { row, rivals: [...rivals.filter((rival) => !hasSeen(theirs, rival)), theirs] };
    const both = united(row, theirs);
    const isSame = hasSeen(row, theirs) && FIELDS.every((field) => valueIn(both, field) === valueIn(row, field));
    return isSame ? held : { row: marked(both, act.id, [...marksOf(theirs), ...marksOf(row)]), rivals };
  }
  return { row: marked(theirs, originOf(markOf(theirs)), [...marksOf(row), ...marksOf(theirs)]), rivals };
}

/** Adds rows as one act. None of them overrules a decision that its reviewer had not seen. @param {Act} act @param {Row[]} rows @returns {number} How many items that changes. */
function combine(act, rows) {
  /** @type {Map<string, Held>} */
  const results = new Map();
  for (const row of rows) results.set(row.id, combined(act, results.get(row.id) ?? heldOn(row.id), row));
  const changes = [...results].filter(([id, held]) => held !== heldOn(id))
    .map(([id, held]) => changeTo(id, held.row === heldOn(id).row ? [] : FIELDS, held));
  commit({ ...act, changes });
  return changes.length;
}

/** Reads all the files, or none if one is not understood. @param {File[]} files @returns {Promise<void>} */
async function openFiles(files) {
  /** @type {Row[]} */
  let rows = [];
  for (const file of files) {
    try {
      rows = rows.concat(readSheet(new Uint8Array(await file.arrayBuffer()), file.name));
    } catch (error) {
      return say(`Nothing was opened. ${file.name}: ${/** @type {Error} */ (error).message}.`, true);
    }
  }
  loadDecisions();
  const [own, text] = [rows.filter(isAboutThisOntology), `opening ${files.map((file) => file.name).join(", ")}`];
  const changed = combine({ ...nextAct(state.acts), text }, own);
  const foreign = own.length < rows.length ? ` ${counted(rows.length - own.length, "row is", "rows are")} about another ontology, and left out.` : "";
  say(`Read ${counted(own.length, "row")}, with news of ${grouped(changed)}.${foreign}${conflictNote()}`, Boolean(foreign || conflictNote()));
}

/** @returns {number} */
function countConflicts() {
  return [...state.held.values()].filter(({ rivals }) => rivals.length > 0).length;
}

/** @returns {string} */
function conflictNote() {
  return countConflicts() > 0 ? ` ${counted(countConflicts(), "conflict is", "conflicts are")} still to be settled.` : "";
}

/** The whole state. A blank row is needed only to withdraw a decision that a file may hold. @returns {Row[]} */
function rowsToDownload() {
  const [made, downloaded] = [new Set(state.acts.map((act) => act.id)), new Set(stored(DOWNLOADED, /** @type {string[]} */ ([])))];
  const mayBeInFile = (/** @type {string} */ mark) => downloaded.has(mark) || !made.has(originOf(mark));
  return [...state.held.values()].flatMap(({ row }) => (row && (!isBlank(row) || marksOf(row).slice(0, -1).some(mayBeInFile)) ? [row] : []));
}

/** @returns {void} */
function downloadDecisions() {
  const rows = rowsToDownload();
  store(DOWNLOADED, [...new Set([...stored(DOWNLOADED, []), ...rows.map(markOf)])]);
  typing = "";
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([sheetText(rows)], { type: "text/csv" }));
  link.download = "decisions.csv";
  link.click();
  const note = conflictNote() && `${conflictNote()} For those, the file has the decision that the list shows.`;
  say(`Downloaded ${counted(rows.filter(standing).length, "decision")}. Give the file to the next audit with --decisions.${note}`, Boolean(note));
}

/** Takes each row once. The old store is left as it is, since it may hold another ontology's rows too. @returns {void} */
function adoptOldStores() {
  const names = report.title.split(", ");
  const keys = storedKeys(OLD_STORE).filter((key) => key.slice(OLD_STORE.length).split(", ").some((name) => names.includes(name)));
  const adopted = stored(ADOPTED, /** @type {Record<string, string[]>} */ ({}));
  const done = new Set(report.keys.flatMap((key) => adopted[key] ?? []));
  const rows = keys.flatMap((key) => Object.values(stored(key, /** @type {Record<string, Row>} */ ({}))))
    .filter((row) => typeof row?.id === "string" && isAboutThisOntology(row))
    .map((row) => marked(row, stableId("o", row.id, [...FIELDS, "fingerprint"].map((column) => row[column]).join()).slice(0, 12), []))
    .filter((row) => !done.has(markOf(row)));
  if (rows.length === 0) return;
  combine({ ...nextAct(state.acts), tab: "none", text: "decisions of an earlier release" }, rows);
  if (unsaved.size === 0) store(ADOPTED, { ...adopted, [report.keys[0]]: [...done, ...rows.map(markOf)] });
}
