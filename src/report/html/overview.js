// The top of the page and its foot: the counts, and the lists that fold away.

/** @param {Item[]} pairs @returns {string} */
function headline(pairs) {
  const reported = pairs.filter((pair) => pair.score !== null);
  if (pairs.length === 0) return "No possible duplicates were found.";
  const tally = (/** @type {Item[]} */ some, /** @type {string} */ text) => {
    const open = some.filter((pair) => !decisionOn(pair)).length;
    return some.length === 0 ? [] : `${text}${open < some.length ? ` (${grouped(open)} open)` : ""}`;
  };
  const [likely, weak, fresh] = [reported.filter((pair) => pair.likely), reported.filter((pair) => !pair.likely), reported.filter(isNew)];
  const earlier = pairs.filter((pair) => pair.score === null && decisionOn(pair)).length;
  return [
    likely.length > 0 ? tally(likely, `${counted(likely.length, "pair")} worth a look`) : "No pair worth a look",
    tally(weak, counted(weak.length, "weak candidate")),
    tally(fresh, `${grouped(fresh.length)} new`),
    earlier > 0 ? `${grouped(earlier)} decided earlier` : [],
  ].flat().join(" · ");
}

/** @returns {void} */
function drawCounts() {
  const pairs = allEntries(true).flatMap((entry) => entry.all);
  const [decided, conflicts] = [pairs.filter((pair) => decisionOn(pair)).length, countConflicts()];
  draw(byId("progress"), [`${grouped(decided)} of ${counted(pairs.length, "pair")} decided`]);
  draw(byId("headline"), [headline(pairs)]);
  enable(byId("download"), state.held.size > 0);
  enable(byId("forget"), state.acts.length > 0);
  for (const [kind, verb] of /** @type {const} */ ([["undo", "Undo"], ["redo", "Redo"]])) {
    const act = reversible(kind);
    enable(byId(kind), Boolean(act));
    byId(kind).title = act ? `${verb} ${act.text}` : `Nothing to ${kind}`;
  }
  Object.assign(byId("conflicts"), { hidden: conflicts === 0, textContent: `Show ${counted(conflicts, "conflict")}` });
}

/** @returns {void} */
function drawOverview() {
  document.title = `owltwin: ${report.title}`;
  byId("title").textContent = report.title;
  for (const { title, grave, lines } of report.lists) {
    const list = element("ul", "");
    for (const line of lines) list.append(element("li", "", line));
    const note = title !== "Coverage" ? ` (${grouped(lines.length)})` : report.isPartial ? " (not everything was checked)" : "";
    byId("lists").append(element("details", grave ? "grave" : "", element("summary", "", title + note), list));
  }
}
