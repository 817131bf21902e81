// The summary at the top: its sentences, a bar of the findings by kind, and the lists that fold away.

/** @returns {void} */
function drawKinds() {
  const present = Object.entries(KINDS).map(([kind, label]) => ({ kind, label, count: report.summary.findings_by_kind[kind] })).filter((part) => part.count > 0);
  const segments = present.map(({ kind, count }) => {
    const segment = element("span", kind);
    segment.style.flexGrow = String(count);
    return segment;
  });
  const keys = present.map(({ kind, label, count }) => element("span", kind, `${count.toLocaleString("en")} ${label}`));
  const caption = element("figcaption", "", `${counted(report.summary.findings, "pair")} in this report`);
  byId("kinds").append(caption, element("div", "bar", ...segments), element("div", "legend", ...keys));
}

/** @returns {void} */
function drawOverview() {
  document.title = `owltwin: ${report.title}`;
  byId("title").textContent = report.title;
  const [headline, ...sentences] = report.sentences;
  const rest = element("details", "", element("summary", "", "More"), ...sentences.map((sentence) => element("span", "", `${sentence} `)));
  const fold = () => Object.assign(rest, { open: !NARROW.matches, hidden: sentences.length === 0 });
  fold();
  NARROW.addEventListener("change", fold);
  byId("sentences").append(element("strong", "", headline), rest);
  drawKinds();
  for (const { title, grave, lines } of report.lists) {
    const list = element("ul", "");
    for (const line of lines) list.append(element("li", "", line));
    const heading = element("summary", "", title === "Coverage" ? title : `${title} (${lines.length.toLocaleString("en")})`);
    byId("lists").append(element("details", grave ? "grave" : "", heading, list));
  }
}
