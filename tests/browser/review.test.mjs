// Reading the report and deciding in it.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { audit, decisionsIn, find, folder, isFirefox, nextReport, obo, open, pairs, plant, press, shown, text } from "./harness.mjs";

test("decisions by mouse and keyboard survive a reload and feed the next audit", async () => {
  const page = await open([plant]);
  await page.getByRole("option", { name: "safety valve" }).first().click();
  await page.getByRole("button", { name: "Reject", exact: true }).click();
  await page.getByRole("tab", { name: "By substitution" }).click();
  await page.keyboard.press("/");
  await page.keyboard.type("caustic lye");
  for (const key of ["Enter", "r", "u", "a", "c"]) await page.keyboard.press(key);
  await page.keyboard.type('=one, "thing"');
  await page.reload();
  assert.match(await page.locator("#progress").innerText(), /^4 of \d+ pairs decided/);

  const next = pairs((await nextReport(page, plant)).findings);
  assert.ok(!next.some((pair) => pair.startsWith("safety valve / relief valve")));
  assert.ok(next.includes("lye pump / caustic soda pump: equivalent"));
});

test("a pair is accepted alone with its survivor, and another is marked for a fix", async () => {
  const page = await open([plant]);
  await find(page, "LyeStore CausticTank");
  await page.getByRole("button", { name: "Keep this one" }).first().click();
  await page.getByRole("button", { name: "Pair only" }).click();
  await find(page, "SafetyValve ReliefValve");
  await page.keyboard.press("f");
  const next = await nextReport(page, plant);
  assert.deepEqual([pairs(next.pending), pairs(next.needs_fix)], [["lye store / caustic soda tank"], ["safety valve / relief valve"]]);
  assert.match(next.pending[0].keep, /LyeStore$/);
  assert.ok(pairs(next.findings).includes("lye pump / caustic soda pump: renaming"));
});

test("a fix that the browser keeps lapses when a side changes", async () => {
  const page = await open([obo("fix.obo", ["pump", "pump"])]);
  await page.keyboard.press("f");
  await page.reload();
  assert.match(await page.locator("#progress").innerText(), /^1 of 1/);
  audit(obo("fix.obo", ["pump", "pump\nxref: W:1"]), "-o", "report.html");
  await page.reload();
  assert.match(await page.locator("#progress").innerText(), /^0 of 1/);
});

test("a family is one row, and is decided at once", async () => {
  const group = ["pump", "fan", "kiln", "drum"].map((name) => `${name}\nintersection_of: U:1\nintersection_of: part_of U:2`);
  const page = await open([obo("family.obo", [...group, "silo", "silo", "ladder", "ladder"])]);
  const family = page.getByRole("option").filter({ has: page.locator(".badge") });
  assert.deepEqual([await family.count(), await page.locator(".row").count()], [1, 3]);
  await family.click();
  await page.getByRole("button", { name: /^Accept all/ }).click();
  const next = await nextReport(page, "family.obo");
  assert.deepEqual(pairs(next.findings).sort(), ["ladder / ladder: lexical", "silo / silo: lexical"]);
  await page.keyboard.press("u");
  assert.match(await page.locator("#progress").innerText(), /^0 of/);
});

test("an accepted pair lifts its family, and a rejected one sinks it", async () => {
  const page = await open([plant]);
  const place = async () => (await page.locator(".row").allInnerTexts()).findIndex((text) => /stirrer|mixing tank\s+alike/.test(text));
  const before = await place();
  await page.locator(".row").nth(before).click();
  await press(page, "p");
  assert.ok((await place()) < before);
  assert.match(await shown(page), /^mixing tank/);
  await press(page, "u");
  assert.equal(await place(), before);
  await press(page, "r");
  assert.ok((await place()) > before);
});

test("both sides are shown and searched field by field", async () => {
  const more = 'def: "It moves fluids." []\nsynonym: "mover" EXACT []\nxref: W:12\nis_a: T:5';
  const page = await open([obo("fields.obo", ["silo", "silo", `pump\n${more}`, "pump", "machine"])]);
  for (const words of ["fluids", "mover", "W:12", "machine"]) {
    await find(page, words);
    assert.match(await page.locator("#count").innerText(), /^1 of/, words);
  }
  const text = await page.locator(".sides").innerText();
  for (const part of ["It moves fluids.", "mover", "W:12", "machine", "fields.obo:10", "0 children, 0 uses"]) assert.ok(text.includes(part), part);
  assert.equal(await page.getByRole("link", { name: "T:3" }).getAttribute("href"), "http://purl.obolibrary.org/obo/T_3");
});

test("on a phone a tapped row shows its detail, and nothing is wider than the screen", { skip: isFirefox && "Firefox emulates no phone" }, async () => {
  const page = await open([plant], { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true });
  assert.ok(await page.locator("#detail").isHidden());
  await page.getByRole("option", { name: "motor pump" }).first().tap();
  const heading = await page.getByRole("heading", { name: "motor pump" }).boundingBox();
  assert.ok(heading && heading.y > 0 && heading.y + heading.height < 667);
  for (const part of ["html", "#detail"]) assert.ok((await page.locator(part).evaluate((box) => box.scrollWidth)) <= 375, part);
  await page.getByRole("button", { name: "Accept", exact: true }).tap();
  await page.getByRole("button", { name: "List" }).tap();
  assert.ok(await page.locator("#detail").isHidden());
  assert.match(await page.locator("#progress").innerText(), /^1 of/);
});

test("only the differing parts are highlighted", async () => {
  const page = await open([plant]);
  await find(page, "LyeStore CausticTank");
  assert.deepEqual(await page.locator("mark").allInnerTexts(), ["lye", "'caustic soda'"]);
});

test("a row is chosen even if the list scrolls while the button is down", async () => {
  const page = await open([plant]);
  await page.getByRole("option", { name: "safety valve" }).first().hover();
  await page.mouse.down();
  await page.locator("#list").dispatchEvent("scroll");
  await page.mouse.up();
  assert.match((await page.locator("h2").allInnerTexts()).join(), /safety valve/);
});

test("a label is never markup", async () => {
  const label = "</script><img src=x onerror=alert(1)><!-- /*DATA*/";
  writeFileSync(join(folder, "odd.obo"), [1, 2].map((id) => `[Term]\nid: T:${id}\nname: ${label.replace("!", "\\!")}\n`).join(""));
  const page = await open(["odd.obo"]);
  assert.equal(await page.locator("h2").first().innerText(), label);
  assert.equal(await page.locator("img").count(), 0);
});

test("ten thousand findings put only a screenful of rows in the page", async () => {
  const term = (/** @type {number} */ id) => `[Term]\nid: T:${id}\nname: term ${id >> 1}\n`;
  writeFileSync(join(folder, "many.obo"), Array.from({ length: 20000 }, (_, id) => term(id)).join(""));
  const page = await open(["many.obo", "--limit", "10000"]);
  assert.equal(await page.locator("#count").innerText(), "10,000 of 10,000");
  await page.keyboard.press("End");
  assert.ok((await page.locator(".row").count()) < 60);
  await page.getByRole("searchbox").fill("term T:19999");
  assert.equal(await page.locator("h2").first().innerText(), "term 9999");
});

test("the first screen says what is asked, and marks where the weak candidates start", async () => {
  const page = await open([plant]);
  const screen = await text(page, "body");
  for (const word of ["duplicates", "merge", "Coverage"]) assert.ok(screen.includes(word), word);
  assert.doesNotMatch(screen, /--select|\bcaps?\b/);
  await page.getByText("Coverage").click();
  assert.match(await text(page, "#lists"), /defined and/);
  const likely = JSON.parse(audit(plant, "--format", "json")).summary.likely_findings;
  assert.match(await text(page, "#headline"), new RegExp(`^${likely} pairs worth a look`));
  await page.locator(".row").first().click();
  for (let row = 0; row < 200 && !(await page.locator(".section.weak + [aria-selected=true]").count()); row++) await press(page, "j");
  assert.ok(Number(await text(page, "[aria-selected=true] .score")) < 0.25);
});

test("every count agrees with the list, and follows each decision", async () => {
  const page = await open([plant, "--limit", "12"]);
  for (const filter of ["#kind", "#decided"]) {
    const options = await page.locator(`${filter} option`).evaluateAll((all) => all.slice(1).map((own) => [own.getAttribute("value"), own.textContent]));
    for (const [value, label] of options.filter(([, label]) => !label?.endsWith("(0)"))) {
      await page.locator(filter).selectOption(value);
      assert.equal((await text(page, "#count")).split(" ")[0], label?.match(/\((\d+)\)$/)?.[1], label ?? "");
    }
    await page.locator(filter).selectOption("");
  }
  await page.locator("#decided").selectOption("open");
  const all = Number((await text(page, "#count")).split(" ")[0]);
  await page.locator("#reject").click();
  assert.equal(await text(page, "#count"), `${all - 1} of ${all}`);
  assert.equal(await page.locator("option[value=reject]").textContent(), "Rejected (1)");
  assert.match(await text(page, "#headline"), /\(\d+ open\)/);
});

test("a warning stands beside the buttons, however long the pair's description", async () => {
  const synonyms = Array.from({ length: 150 }, (_, place) => `synonym: "mover ${place}" RELATED []`).join("\n");
  const page = await open([obo("warned.obo", [`pump\nis_a: T:3\n${synonyms}`, "pump\nis_a: T:4", "machine\ndisjoint_from: T:4", "shoe"])]);
  const [warning, accept] = await Promise.all(["#notes .warning", "#accept"].map((part) => page.locator(part).first().boundingBox()));
  assert.ok(warning && accept && warning.y - accept.y < 100);

  const top = () => page.locator("#detail").evaluate((detail) => detail.scrollTop);
  await press(page, "Space");
  const scrolled = await top();
  await press(page, "Enter", "End");
  await page.waitForFunction((before) => (document.getElementById("detail")?.scrollTop ?? 0) > before, scrolled);
  assert.ok(scrolled > 0);
});

test("a second run marks as new what the page had not shown", async () => {
  const page = await open([obo("nights.obo", ["pump", "pump", "silo"])]);
  assert.ok(await page.locator("#status").isHidden());
  audit(obo("nights.obo", ["pump", "pump", "silo", "silo"]), "-o", "report.html");
  for (let reloads = 0; reloads < 2; reloads++) {
    await page.reload();
    await page.locator("#status").selectOption("new");
    assert.deepEqual([await text(page, "#count"), await shown(page)], ["1 of 2", "silo / silo"]);
  }
});

test("individuals show their values and uses", async () => {
  const named = (/** @type {string} */ name, /** @type {string} */ more) => `:${name} a owl:NamedIndividual, :Site; rdfs:label "north works"; ${more} .`;
  writeFileSync(join(folder, "sites.ttl"), [
    "@prefix : <https://example.org/s#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .",
    "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . :in a owl:ObjectProperty . :built a owl:DatatypeProperty .",
    named("one", ':built "1987"; :in :town'), named("two", ':built "1987"'), ':town a owl:NamedIndividual; rdfs:label "Old Town" .',
    ":boiler a owl:NamedIndividual; :in :one . :kiln a owl:NamedIndividual; :in :one .",
  ].join("\n"));
  const page = await open(["sites.ttl"]);
  for (const part of ["built: 1987", "in: Old Town", "2 uses"]) assert.ok((await text(page, ".sides")).includes(part), part);
});

test("the search finds comments and places, and a line number stays whole", async () => {
  const file = obo(`${"long-".repeat(9)}name.obo`, [...Array.from({ length: 300 }, (_, place) => `t${place}`), "silo", "silo", "pump", "pump"]);
  const page = await open([file, "--select", "same-label"]);
  await press(page, "c");
  await page.keyboard.type("ask Zoë");
  await find(page, "zoe");
  assert.equal(await text(page, "#count"), "1 of 2");
  await find(page, "name.obo:1210");
  assert.deepEqual([await text(page, "#count"), await shown(page)], ["1 of 2", "pump / pump"]);
  assert.equal(await page.locator(".unbroken").first().evaluate((end) => `${end.getClientRects().length} ${end.textContent}`), "1 me.obo:1210");
});

test("Back closes a pair on a narrow screen", async () => {
  const page = await open([plant], { viewport: { width: 640, height: 800 } });
  for (const close of [() => page.evaluate(() => history.back()), () => page.locator("#back").click(), () => page.evaluate(() => history.back())]) {
    await page.locator(".row").first().click();
    await page.locator("#detail").waitFor();
    await close();
    await page.waitForFunction(() => history.state === null);
    assert.ok(await page.locator("#detail").isHidden());
  }
  assert.deepEqual(await decisionsIn(page), {});
});

test("what is worth a look stands by its action", async () => {
  const defined = ["kiln", "ladder", "drum"].map((name) => `${name}\nintersection_of: T:1\nintersection_of: part_of T:2`);
  const stanzas = ["machine", "works", ...defined, "pump", "pump", "silo\n\n[Term]\nid: U:1\nname: silo"];
  const page = await open([obo("actions.obo", stanzas, "ontology: t\n\n"), "--min-score", "0.25"]);
  const lines = (await page.locator(".section, .row .name:nth-child(2)").allInnerTexts()).map((line) => line.split(":")[0]);
  assert.deepEqual(lines, ["To merge", "pump", "To mend", "kiln", "To reuse", "silo"]);
});

test("the view by substitution has the rows of renamings.csv, with all that they show", async () => {
  /** @type {{renamings: {in_sheet: boolean, name: string, value_iri: string, evidence: string[], examples: string[]}[], entities: Record<string, {curie: string}>}} */
  const { renamings, entities } = JSON.parse(audit(plant, "--format", "json"));
  const [rows, page] = [renamings.filter((renaming) => renaming.in_sheet), await open([plant])];
  await page.getByRole("tab", { name: "By substitution" }).click();
  assert.equal(await text(page, "#count"), `${rows.length} of ${rows.length}`);
  const [{ name, value_iri, evidence, examples }, detail] = [rows[0], await text(page, "#detail")];
  for (const part of [entities[name].curie, entities[value_iri].curie, ".omn:", ...evidence, ...examples]) assert.ok(detail.includes(part), part);

  await page.getByRole("tab", { name: "Pairs" }).click();
  await find(page, "LyePump AcidPump");
  await page.getByRole("button", { name: /^explains/ }).click();
  assert.equal(await text(page, "#count"), `1 of ${rows.length + 1}`);
});
