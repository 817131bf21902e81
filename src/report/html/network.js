// What decisions come to when taken together: accepted rows join names into groups, and rejected ones keep two apart.
//
// The audit stops if a group holds two names that a row keeps apart. The page never lets it come to that.

/**
 * @typedef {{ends: string[], row: Row, isSubstitution: boolean}} Link
 * @typedef {{links: Map<string, Link[]>, groups: Map<string, string[]>, apart: Link[], between: Map<string, Link>,
 *   renamings: Map<string, Row>}} Network `between` has a link of `apart` by its two groups, and `renamings` each row of
 *   a substitution by its two names.
 */

/** @param {string[]} names @returns {string} */
function keyOf(names) {
  return [...names].sort().join(" ");
}

/** An axiom has an IRI's spaces escaped. @param {string} iri @returns {string} */
function asInAxiom(iri) {
  return iri.replaceAll(" ", "%20");
}

/** @param {Row} row @returns {boolean} */
function keepsApart(row) {
  return Boolean(standing(row)) && !accepts(row.decision);
}

/** @param {Row[]} rows @returns {Network} */
function networkOf(rows) {
  const ofNames = rows.filter((row) => irisIn(row).length === 2);
  const renamings = new Map(ofNames.filter((row) => row.id.startsWith("r")).map((row) => [keyOf(irisIn(row)), row]));
  /** @type {Network} */
  const network = { links: new Map(), groups: new Map(), apart: [], between: new Map(), renamings };
  for (const row of ofNames) {
    const ends = irisIn(row).map(asInAxiom);
    if (keepsApart(row) && !ends.some((name) => gone.has(name))) network.apart.push({ ends, row, isSubstitution: false });
    if (accepts(row.decision)) join(network, { ends, row, isSubstitution: false });
    if (row.decision !== "accept" || row.id.startsWith("r")) continue;
    for (const names of renamingsIn(row.axioms ?? "")) {
      if (renamings.get(keyOf(names))?.decision !== "reject") join(network, { ends: names, row, isSubstitution: true });
    }
  }
  network.apart.forEach((link) => network.between.set(groupsKey(network, link.ends), link));
  return network;
}

/** A retired name stands for its replacement. @param {Network} network @param {Link} stated @returns {void} */
function join(network, stated) {
  const ends = stated.ends.flatMap((name) => (gone.has(name) ? (gone.get(name) ?? []) : name));
  if (ends.length < 2) return;
  for (const name of ends) {
    if (!network.links.has(name)) network.links.set(name, []);
    network.links.get(name)?.push({ ...stated, ends });
  }
  const [small, large] = ends.map((name) => groupOf(network, name)).sort((one, other) => one.length - other.length);
  if (small[0] === large[0]) return;
  small.forEach((name) => large.push(name));
  [large[0], ...small].forEach((name) => network.groups.set(name, large));
}

/** Its first name stands for it. @param {Network} network @param {string} name @returns {string[]} */
function groupOf(network, name) {
  return network.groups.get(asInAxiom(name)) ?? [asInAxiom(name)];
}

/** @param {Network} network @param {string[]} names @returns {string} */
function groupsKey(network, names) {
  return keyOf(names.map((name) => groupOf(network, name)[0]));
}

/** @param {Network} network @param {string[]} names @returns {boolean} */
function areJoined(network, [one, other]) {
  return groupOf(network, one)[0] === groupOf(network, other)[0];
}

/** The fewest links that lead from one name to another of its group. @param {Network} network @param {string[]} names @returns {Link[]} */
function chainOf(network, names) {
  const [start, goal] = names.map(asInAxiom);
  const chains = new Map([[start, /** @type {Link[]} */ ([])]]);
  for (const [name, chain] of chains) {
    if (name === goal) return chain;
    for (const link of network.links.get(name) ?? []) {
      for (const end of link.ends) if (!chains.has(end)) chains.set(end, [...chain, link]);
    }
  }
  return [];
}

/** Each is a rejected row, followed by the accepted ones that join its names. @param {Network} network @returns {Link[][]} */
function contradictionsIn(network) {
  return network.apart.filter((link) => areJoined(network, link.ends)).map((link) => [link, ...chainOf(network, link.ends)]);
}

/** `“lye pump / soda pump” is accepted with lye := soda` @param {Link} link @returns {string} */
function linkText({ ends, row, isSubstitution }) {
  const verb = row.decision === "fix" ? "needs a fix" : `is ${accepts(row.decision) ? "accepted" : "rejected"}`;
  return `${titleOf(itemOf(row))} ${verb}${isSubstitution ? ` with ${ends.map(labelOf).join(" := ")}` : ""}`;
}

/** The rows that decide an item which has no decision of its own, and how. @param {Network} network @param {Item} item @returns {{decision: string, because: () => Link[]} | undefined} */
function implied(network, item) {
  const names = irisOf(item);
  if (names.length < 2 || names.some((name) => gone.has(name))) return undefined;
  if (areJoined(network, names)) return { decision: "accept", because: () => chainOf(network, names) };
  const apart = network.between.get(groupsKey(network, names));
  if (!apart) return undefined;
  const towardsItem = (/** @type {string} */ end) => chainOf(network, [end, names.find((name) => areJoined(network, [end, name])) ?? end]);
  return { decision: "reject", because: () => [apart, ...apart.ends.flatMap(towardsItem)] };
}
