// The panel for the chosen pair or substitution.

const MOST_LISTED = 200;

/** @type {Record<string, string>} */
const CLAIMS = {
  equivalent: "It follows from the ontology that the two are the same.",
  "same-description": "The two are described alike, which does not settle what each is.",
  renaming: "Their logic is the same if one name is replaced by another.",
  expansion: "Their logic is the same if a name is replaced by an expression.",
  lexical: "No logical claim is made.",
};

/** The decision, its button, its key and its meaning. @param {Item} item @returns {string[][]} */
function choicesFor(item) {
  if (!isFinding(item)) return [["accept", "Accept", "a", "The replacement is true"], ["reject", "Reject", "r", "Hide every pair that needs it"]];
  const alone = ["accept-pair", "Pair only", "p", "Accept the pair without its substitution"];
  return [
    ["accept", "Accept", "a", "The two are the same"],
    ...(item.replacements.length > 0 ? [alone] : []),
    ["reject", "Reject", "r", "The two are distinct"],
    ["fix", "Needs a fix", "f", "Distinct, but one needs mending. Hidden until either changes"],
  ];
}

/** @param {Item} item @returns {HTMLElement} */
function actions(item) {
  const choices = choicesFor(item).map(([decision, text, key, meaning]) => {
    const choice = button(decision, text, () => decide([item], ownDecision(item) === decision ? "" : decision));
    return Object.assign(choice, { ariaPressed: String(ownDecision(item) === decision), title: `${meaning} (${key})` });
  });
  const comment = element("input", "");
  Object.assign(comment, { id: "comment", placeholder: "Comment", value: commentOn(item), ariaLabel: "Comment" });
  comment.addEventListener("input", () => {
    record([[item, comment.value]], "comment");
    drawProgress();
  });
  return element("div", "actions", button("back", "‹ List", () => showOnPhone("list")), ...choices, comment);
}

/** @param {Entry} entry @param {Item} shown @returns {HTMLElement} */
function familyPanel(entry, shown) {
  const open = undecided(entry);
  const all = [["accept", "Accept"], ["reject", "Reject"]].map(([decision, text]) =>
    Object.assign(button(decision, `${text} all ${open.length}`, () => decide(open, decision)), { disabled: open.length === 0 }));
  const first = Math.max(0, entry.members.indexOf(shown) - MOST_LISTED / 2);
  const listed = entry.members.slice(first, first + MOST_LISTED);
  const lines = listed.map((member) => {
    const link = button("link", namesOf(member).join(" / "), () => choose(view.chosen, member));
    const line = element("li", decisionOn(member), element("span", "score", member.score.toFixed(2)), link, stateOf(member));
    line.ariaCurrent = String(member === shown);
    return line;
  });
  if (listed.length < entry.members.length) lines.push(element("li", "soft", `and ${entry.members.length - listed.length} more`));
  const heading = element("div", "question", element("strong", "", `${counted(entry.members.length, "pair")}, one question: `), entry.text);
  return element("section", "family", element("div", "actions", heading, ...all), element("ul", "", ...lines));
}

/** @param {Finding} finding @returns {(Node | string)[]} */
function findingPanel(finding) {
  const sort = { property: "Properties: ", individual: "Individuals: " }[finding.entity] ?? "";
  const heading = `${sort}${finding.grounds}, score ${finding.score.toFixed(2)}. `;
  const parts = [element("p", "claim", element("span", `kind ${finding.kind}`, heading), CLAIMS[finding.kind])];
  for (const renaming of finding.replacements.flatMap((id) => renamingsById.get(id) ?? [])) {
    const link = button("link", `explains ${counted(renaming.pairs, "pair")}`, () => reveal(renaming));
    const lead = element("span", "soft", "Accepting it also accepts ");
    parts.push(element("div", "replacement", lead, element("strong", "", renaming.written), ` := ${renaming.text}`, link));
  }
  const evidence = finding.evidence.map((line) => element("li", line.startsWith("Warning") ? "warning" : "", line));
  return [...parts, sideBySide(finding), element("h3", "", "Evidence"), element("ul", "", ...evidence)];
}

/** @param {Renaming} renaming @returns {(Node | string)[]} */
function renamingPanel(renaming) {
  const findings = renaming.findings.slice(0, MOST_LISTED).flatMap((id) => findingsById.get(id) ?? []);
  const pairs = findings.map((finding) =>
    element("li", "", `${finding.score.toFixed(2)} `, button("link", namesOf(finding).join(" / "), () => reveal(finding))));
  const unlisted = renaming.pairs - findings.length;
  return [
    element("div", "replacement", element("h2", "", `${renaming.written} := ${renaming.text}`), element("div", "soft", renaming.name)),
    element("p", "soft", "Rejecting it hides every pair that needs it. Accepting it makes it an axiom in the next audit."),
    element("h3", "", `Explains ${counted(renaming.pairs, "pair")}`),
    element("ul", "", ...pairs, ...(unlisted > 0 ? [element("li", "soft", `and ${unlisted} more`)] : [])),
  ];
}

/** @param {Entry | undefined} entry @param {Item | undefined} item @returns {void} */
function drawDetail(entry, item) {
  if (!entry || !item) {
    const nothing = report.findings.length === 0 ? "No candidate duplicates were found." : "Nothing fits the search and the filters.";
    byId("detail").replaceChildren(element("p", "soft", nothing));
    return;
  }
  const family = entry.members.length > 1 ? [familyPanel(entry, item)] : [];
  byId("detail").replaceChildren(actions(item), ...family, ...(isFinding(item) ? findingPanel(item) : renamingPanel(item)));
  const current = byId("detail").querySelector("[aria-current=true]");
  if (current instanceof HTMLElement) current.parentElement?.scrollTo(0, current.offsetTop - 2 * current.offsetHeight);
}
