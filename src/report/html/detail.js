// The panel for the chosen pair or substitution. Its buttons and its comment box are never drawn anew.

const MOST_LISTED = 200;

/** @type {Record<string, string>} */
const CLAIMS = {
  equivalent: "It follows from the ontology that the two are the same.",
  "same-description": "The two are described alike, which does not settle what each is.",
  renaming: "Their logic is the same if one name is replaced by another.",
  expansion: "Their logic is the same if a name is replaced by an expression.",
  lexical: "No logical claim is made.",
};

/** @param {Item | undefined} item @param {string} decision @returns {boolean} */
function isOffered(item, decision) {
  if (!item || isClosed(item)) return false;
  if (irisIn(cellsOf(item)).length === 0) return decision === "reject";
  return decision === "accept" || decision === "reject" || (isFinding(item) && (decision === "fix" || item.axioms !== ""));
}

/** @param {Item[]} items @returns {number} */
function countWeak(items) {
  return items.filter((item) => !item.likely).length;
}

/** @param {Entry | undefined} entry @param {Item | undefined} item @returns {void} */
function drawButtons(entry, item) {
  for (const decision of Object.keys(STATES)) {
    enable(byId(decision), isOffered(item, decision));
    byId(decision).ariaPressed = String(item !== undefined && ownDecision(item) === decision);
  }
  const comment = item ? commentOn(item) : "";
  if (control("comment").value !== comment.replace(/[\r\n]/g, "")) control("comment").value = comment;
  control("comment").readOnly = !item;
  const isFamily = entry !== undefined && entry.members.length > 1;
  const open = isFamily ? undecided(entry) : [];
  byId("family-actions").classList.toggle("idle", !isFamily);
  draw(byId("accept-all"), [`Accept all ${open.length}${countWeak(open) > 0 ? ` (${countWeak(open)} weak)` : ""}`]);
  draw(byId("reject-all"), [`Reject all ${open.length}`]);
  for (const id of ["accept-all", "reject-all"]) enable(byId(id), open.length > 0);
}

/** @param {Item} item @param {string} [text] @returns {HTMLElement} */
function linkTo(item, text = namesOf(item).join(isFinding(item) ? " / " : " ")) {
  return button("link", text, `show ${item.id}`, () => reveal(item));
}

/** @param {Item} item @returns {HTMLElement[]} */
function conflictNotes(item) {
  const { row, rivals } = heldOn(item.id);
  if (rivals.length === 0) return [];
  const choice = (/** @type {Row | undefined} */ own, /** @type {string} */ verb) => {
    const comment = valueIn(own, "comment") && ` (${valueIn(own, "comment")})`;
    return element("div", "", button("choice", `${verb}: ${stateIn(own)}`, `settle ${item.id} ${markOf(own)}`, () => settle(item, own)), comment);
  };
  const contradicted = state.heldBack.get(item.id)?.map(linkText).join(", and ");
  const cause = contradicted ? `A decision on this is held back, since ${contradicted}.` : "Reviewers disagree on this.";
  return [element("div", "warning", `Conflict. ${cause}`, choice(row, "Leave"), ...rivals.map((rival) => choice(rival, "Take")))];
}

/** What accepting an open item would do besides, or why it cannot be. @param {Item} item @returns {HTMLElement[]} */
function consequenceNotes(item) {
  const follows = ownDecision(item) ? undefined : followsFor(item);
  if (follows) {
    const reasons = follows.because().map((link) => element("li", "", linkTo(itemOf(link.row), linkText(link))));
    return [element("div", "", `It follows that this is ${STATES[follows.decision]}, since`, element("ul", "", ...reasons))];
  }
  if (ownDecision(item) || !isOffered(item, "accept")) return [];
  const { refusals, after } = tried(deciding([item], "accept"));
  if (refusals.length > 0) return [element("div", "warning", `It cannot be accepted as it is, since ${refusals[0]}.`)];
  const settled = settledBetween(state, after).filter((other) => other !== item);
  if (settled.length === 0) return [];
  const links = settled.slice(0, 3).flatMap((other) => [linkTo(other), ` (${STATES[decisionOn(other, after)]}) `]);
  return [element("div", "soft", "Accepting it also settles ", ...links, settled.length > 3 ? `and ${settled.length - 3} more` : "")];
}

/** The pairs that are open in one state and decided in the other. @param {State} before @param {State} after @returns {Finding[]} */
function settledBetween(before, after) {
  return report.findings.filter((finding) => decisionOn(finding, after) && !decisionOn(finding, before));
}

/** All that should be read before a button is pressed. @param {Item} item @returns {HTMLElement[]} */
function notes(item) {
  const warnings = [...item.evidence.filter(isWarning), ...(handedIn.get(item.id)?.edits ?? [])];
  if (isClosed(item)) warnings.push("One of the two is obsolete or gone, so there is nothing left to decide.");
  else if (cardsOf(item).filter((card) => card.imported).length === 2) warnings.push("Both belong to other ontologies, so a merge leaves them as they are.");
  return [...warnings.map((line) => element("div", "warning", line)), ...conflictNotes(item), ...consequenceNotes(item)];
}

/** @param {string} line @returns {boolean} */
function isWarning(line) {
  return line.startsWith("Warning");
}

/** @param {Entry} entry @param {Item} shown @returns {HTMLElement} */
function familyPanel(entry, shown) {
  const first = Math.max(0, entry.members.indexOf(shown) - MOST_LISTED / 2);
  const members = entry.members.slice(first, first + MOST_LISTED);
  /** @type {HTMLElement[]} */
  const lines = members.map((member) =>
    Object.assign(element("li", decisionOn(member), scoreOf(member), linkTo(member), stateOf(member)), { ariaCurrent: String(member === shown) }));
  if (members.length < entry.members.length) lines.push(element("li", "soft", `and ${entry.members.length - members.length} more`));
  const weak = countWeak(entry.members) > 0 ? ` (${countWeak(entry.members)} weak)` : "";
  const heading = element("div", "", element("strong", "", `${counted(entry.members.length, "pair")}${weak}, one question: `), entry.text);
  return element("section", "family", heading, element("ul", "", ...lines));
}

/** @param {Item} item @returns {HTMLElement[]} */
function evidencePanel(item) {
  const lines = item.evidence.filter((line) => !isWarning(line)).map((line) => element("li", "", line));
  return lines.length > 0 ? [element("h3", "", "Evidence"), element("ul", "", ...lines)] : [];
}

/** @param {Item} item @returns {HTMLElement[]} */
function originPanel(item) {
  const given = handedIn.get(item.id);
  if (given && standing(given.row)) return [element("p", "claim", `Handed in as ${stateIn(given.row)}, in ${given.place}. A new decision here replaces that.`)];
  return item.score === null ? [element("p", "claim", "This report does not list it. Only a decision or a comment tells of it.")] : [];
}

/** @param {Finding} finding @returns {HTMLElement[]} */
function findingPanel(finding) {
  const sort = { property: "Properties: ", individual: "Individuals: " }[finding.entity] ?? "";
  const heading = element("span", `kind ${finding.kind}`, `${sort}${finding.grounds}, score ${finding.score?.toFixed(2)}. `);
  const claim = finding.score === null ? [] : [element("p", "claim", heading, CLAIMS[finding.kind])];
  const replacement = (/** @type {(Node | string)[]} */ ...parts) => element("div", "replacement", element("span", "soft", "Accepting it also accepts "), ...parts);
  const renamings = finding.replacements.flatMap((id) => renamingsById.get(id) ?? []).map((renaming) =>
    replacement(element("strong", "", renaming.written), ` := ${renaming.text}`, linkTo(renaming, `explains ${counted(renaming.pairs, "pair")}`)));
  const isWhole = renamings.length > 0 && renamings.length === finding.replacements.length;
  return [...claim, ...(isWhole || !finding.substitution ? renamings : [replacement(finding.substitution)]), sideBySide(finding), ...evidencePanel(finding)];
}

/** @param {Renaming} renaming @returns {HTMLElement[]} */
function renamingPanel(renaming) {
  const findings = renaming.findings.slice(0, MOST_LISTED).flatMap((id) => findingsById.get(id) ?? []);
  const pairs = findings.map((finding) => element("li", "", scoreOf(finding), " ", linkTo(finding)));
  const titles = new Set(findings.map((finding) => namesOf(finding).join(" / ")));
  pairs.push(...renaming.examples.filter((example) => !titles.has(example)).map((example) => element("li", "", example)));
  if (renaming.pairs > pairs.length) pairs.push(element("li", "soft", `and ${renaming.pairs - pairs.length} more`));
  const [card] = cardsAt([renaming.name]);
  const replaced = card ? [element("p", "", `${card.curie} ${card.text_definition ?? ""}`), placeLine(card)] : [];
  return [
    element("div", "replacement", element("h2", "", `${renaming.written} := ${renaming.text}`), element("div", "soft", renaming.name)),
    element("p", "soft", "Rejecting it hides every pair that needs it. Accepting it makes it an axiom in the next audit, and a merge carries it out."),
    ...(cardsOf(renaming).length === 2 ? [sideBySide(renaming)] : replaced),
    ...evidencePanel(renaming),
    ...(pairs.length > 0 ? [element("h3", "", `Explains ${counted(renaming.pairs, "pair")}`), element("ul", "", ...pairs)] : []),
  ];
}

/** @param {Entry | undefined} entry @param {Item | undefined} item @returns {void} */
function drawDetail(entry, item) {
  drawButtons(entry, item);
  draw(byId("notes"), item ? notes(item) : []);
  if (!entry || !item) {
    const nothing = allEntries(view.pairs).length === 0 ? "There is nothing to decide here." : "Nothing fits the search and the filters.";
    return draw(byId("content"), [element("p", "soft", nothing)]);
  }
  const family = entry.members.length > 1 ? [familyPanel(entry, item)] : [];
  const before = byId("content").firstChild;
  draw(byId("content"), [...family, ...originPanel(item), ...(isFinding(item) ? findingPanel(item) : renamingPanel(item))]);
  const current = byId("content").querySelector("[aria-current=true]");
  if (current instanceof HTMLElement && byId("content").firstChild !== before) current.parentElement?.scrollTo(0, current.offsetTop - 2 * current.offsetHeight);
}
