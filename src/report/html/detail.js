// The panel for the chosen pair or substitution.

const KEYWORDS = new Set(["and", "or", "not", "some", "only", "min", "max", "exactly", "value", "inverse", "Self"]);
const MOST_LISTED = 200;

/** @type {Record<string, string>} */
const CLAIMS = {
  equivalent: "The two definitions are equivalent as they stand.",
  "same-description": "The two are described alike, but necessary conditions do not settle what a class is.",
  renaming: "The two expressions become equivalent when a name is replaced by another.",
  expansion: "The two expressions become equivalent when a name is replaced by an expression.",
  lexical: "Their names or texts agree. No logical claim is made.",
};

/** The top-level conjuncts of a Manchester expression, as tokens. @param {string} definition @returns {string[][]} */
function conjuncts(definition) {
  /** @type {string[][]} */
  const lines = [[]];
  let depth = 0;
  for (const token of definition.match(/'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|[^\s(){},'"]+|[^]/g) ?? []) {
    depth += Number(token === "(") - Number(token === ")");
    if (token === "and" && depth === 0) lines.push([]);
    lines[lines.length - 1].push(token);
  }
  return lines;
}

/** @param {string[]} line @returns {string} */
function conjunctKey(line) {
  return (line[0] === "and" ? line.slice(1) : line).join("").trim().replace(/^\((.*)\)$/, "$1");
}

/** Marks what the other side's closest conjunct lacks. @param {string} own @param {string} other @returns {HTMLElement} */
function definitionBeside(own, other) {
  const [lines, others] = [conjuncts(own), conjuncts(other)];
  const [ownKeys, otherKeys] = [new Set(lines.map(conjunctKey)), new Set(others.map(conjunctKey))];
  const rivals = others.filter((line) => !ownKeys.has(conjunctKey(line))).slice(0, 50).map((line) => new Set(line));
  const box = element("div", "definition");
  for (const line of lines) {
    const words = line.filter((token, place) => /[^\s(){},]/.test(token) && !(place === 0 && token === "and"));
    const lacking = rivals.map((rival) => words.filter((word) => !rival.has(word))).sort((a, b) => a.length - b.length)[0];
    const marked = new Set(otherKeys.has(conjunctKey(line)) ? [] : lacking?.length ? lacking : words);
    const named = words.some((word) => marked.has(word) && !KEYWORDS.has(word));
    const parts = line.map((token) => {
      if (KEYWORDS.has(token) && (named || !marked.has(token))) return element("span", "keyword", token);
      return marked.has(token) ? element("mark", "", token) : token;
    });
    box.append(element("div", "", ...parts));
  }
  return box;
}

/** @param {Side} side @param {Side} other @returns {HTMLElement} */
function sidePanel(side, other) {
  const identity = element("div", "soft", `${side.curie} · ${side.defined ? "EquivalentTo" : "SubClassOf"}`);
  identity.title = side.iri;
  const definition = definitionBeside(side.definition, other.definition);
  return element("section", "side", element("h2", "", side.label), identity, definition, element("p", "", side.text));
}

/** @param {Item} item @returns {HTMLElement} */
function actions(item) {
  const choices = [["accept", "Accept"], ["reject", "Reject"]].map(([decision, text]) => {
    const choice = button(decision, text, () => decide(item, ownDecision(item) === decision ? "" : decision));
    choice.setAttribute("aria-pressed", String(ownDecision(item) === decision));
    return choice;
  });
  const comment = element("input", "");
  Object.assign(comment, { id: "comment", placeholder: "Comment", value: commentOn(item), ariaLabel: "Comment" });
  comment.addEventListener("input", () => {
    record(item, "comment", comment.value);
    drawProgress();
  });
  return element("div", "actions", ...choices, comment);
}

/** @param {Finding} finding @returns {(Node | string)[]} */
function findingPanel(finding) {
  const [a, b] = finding.sides;
  const heading = `${finding.kind}, score ${finding.score.toFixed(2)}. `;
  const parts = [
    element("p", "claim", element("span", `kind ${finding.kind}`, heading), CLAIMS[finding.kind]),
    element("div", "sides", sidePanel(a, b), sidePanel(b, a)),
  ];
  if (finding.replacements.length > 0) parts.push(element("h3", "", "Twins if (accepting the pair accepts this too)"));
  for (const renaming of finding.replacements.flatMap((id) => renamingsById.get(id) ?? [])) {
    const link = button("link", `explains ${counted(renaming.pairs, "pair")}`, () => reveal(renaming));
    parts.push(element("div", "replacement", element("strong", "", renaming.written), ` := ${renaming.text}`, link));
  }
  const evidence = finding.evidence.map((line) => element("li", line.startsWith("Warning") ? "warning" : "", line));
  return [...parts, element("h3", "", "Evidence"), element("ul", "", ...evidence)];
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

/** @param {Item | undefined} item @returns {void} */
function drawDetail(item) {
  const nothing = report.findings.length === 0 ? "No candidate duplicates were found." : "Nothing fits the search and the filters.";
  const content = item ? [actions(item), ...(isFinding(item) ? findingPanel(item) : renamingPanel(item))] : [element("p", "soft", nothing)];
  byId("detail").replaceChildren(...content);
}
