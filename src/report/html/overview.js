// The three bars at the top, and the notes under them.

/** @param {string} id @param {string} caption @param {[string, number, string][]} parts label, count and colour class @returns {void} */
function drawBar(id, caption, parts) {
  const present = parts.filter(([, count]) => count > 0);
  const segments = present.map(([label, count, colour]) => {
    const segment = element("span", colour);
    segment.style.flexGrow = String(count);
    segment.title = `${label}: ${count}`;
    return segment;
  });
  const keys = present.map(([label, count, colour]) => element("span", colour, `${count.toLocaleString("en")} ${label}`));
  byId(id).append(element("figcaption", "", caption), element("div", "bar", ...segments), element("div", "legend", ...keys));
}

/** @returns {void} */
function drawOverview() {
  const summary = report.summary;
  document.title = `owltwin: ${report.title}`;
  byId("title").textContent = report.title;
  drawBar("coverage", counted(summary.classes, "class", "classes"), [
    ["defined", summary.defined_classes, "shade-0"],
    ["described", summary.described_classes, "shade-1"],
    ["compared by name only", summary.classes - summary.defined_classes - summary.described_classes, "shade-4"],
  ]);
  const fragments = Object.entries({ el: "EL", fl0: "FL0", aln: "ALN", mixed: "mixed", opaque: "with opaque parts" });
  const compared = Object.values(summary.fragments).reduce((sum, count) => sum + count, 0);
  drawBar("fragments", `${counted(compared, "expression")} compared`, fragments.map(([key, label], shade) => [label, summary.fragments[key], `shade-${shade}`]));
  const news = report.hasBaseline ? `, ${summary.new_findings} new` : "";
  drawBar("kinds", counted(summary.findings, "finding") + news, KINDS.map((kind) => [kind, summary.findings_by_kind[kind], kind]));

  const missing = summary.missing_imports.length;
  const title = [`Coverage: ${counted(summary.undecided_pairs, "undecided pair")}`];
  if (missing > 0) title.push(`${counted(missing, "import")} not found`);
  if (report.hasBaseline) title.push(`${report.resolved.length} resolved`);
  byId("notes-title").textContent = title.join(", ");
  for (const line of [...report.coverage, ...report.resolved.map((pair) => `Resolved: ${pair.label_a} / ${pair.label_b}`)]) {
    byId("notes").append(element("li", "", line));
  }
}
