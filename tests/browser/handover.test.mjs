// Decisions that pass between reviewers, audits and releases.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { OBO, audit, decisionsIn, download, find, folder, obo, open, owltwin, plant, press, root, rowsOf, tab, text, twins, write } from "./harness.mjs";

/** @typedef {import("./harness.mjs").Page} Page */

/** @param {Page} page @param {Record<string, string>} keys By the words that find a pair. */
async function decide(page, keys) {
  for (const [words, own] of Object.entries(keys)) {
    await find(page, words);
    await press(page, ...own);
  }
}

/** @param {Page} page @param {...string} files */
async function openFiles(page, ...files) {
  await page.locator("#said").evaluate((said) => said.replaceChildren());
  await page.locator("#files").setInputFiles(files.map((file) => join(folder, file)));
  await page.locator("#said").filter({ hasText: /./ }).waitFor();
  return text(page, "#said");
}

/** @param {string} file @param {string} from @param {string} to */
function edit(file, from, to) {
  write(file, readFileSync(join(folder, file), "utf8").replace(from, to));
}

test("one reviewer takes over another's file, settles a conflict, and hands in the whole", async () => {
  const ann = await open([twins("t.obo")]);
  const bob = await tab();
  await decide(ann, { pump: "a2", silo: "rcA", kiln: "a" });
  await decide(bob, { silo: "rcB", kiln: "r", ladder: "f" });
  await download(ann, "team/ann.csv");
  await download(bob, "team/bob.csv");
  assert.match(owltwin("audit", "t.obo", "--decisions", "team").stderr, /it rejects what .* accepts: "kiln" \/ "kiln"/);

  assert.match(await openFiles(bob, "team/ann.csv"), /Read 3 rows.* 1 conflict/);
  assert.deepEqual(await decisionsIn(bob), { pump: "accept b", silo: "reject B; A", kiln: "reject", ladder: "fix" });
  await bob.reload();
  await bob.getByRole("button", { name: "Show 1 conflict" }).click();
  await bob.getByRole("button", { name: "Take: accepted" }).click();
  assert.ok(await bob.locator("#conflicts").isHidden());
  await download(bob, "team/whole.csv");
  const { summary } = JSON.parse(audit("t.obo", "--decisions", "team", "--format", "json"));
  assert.deepEqual([summary.pending_pairs, summary.findings], [2, 1]);

  assert.doesNotMatch(await openFiles(ann, "team/whole.csv", "team/bob.csv"), /conflict/);
  assert.deepEqual(await decisionsIn(ann), await decisionsIn(bob));
});

test("undoing an opened file forgets its rows, and does not overrule them", async () => {
  const page = await open([twins("t.obo")]);
  write("theirs.csv", `A title\ndecision;class_b;class_a\nREJECT;${OBO}T_1;${OBO}T_2\nreject;urn:x:1;urn:x:2\n`);
  assert.match(await openFiles(page, "theirs.csv"), /Read 1 row.*1 row is about another ontology/);
  assert.match(await text(page, "#progress"), /^1 of 5/);
  await press(page, "u");
  assert.deepEqual(rowsOf(await download(page)), []);
  write("bad.csv", `class_a,class_b,decision\n${OBO}T_3,${OBO}T_4,maybe\n`);
  assert.match(await openFiles(page, "theirs.csv", "bad.csv"), /Nothing was opened. bad.csv: row 2: unknown decision “maybe”/);
  assert.match(await text(page, "#progress"), /^0 of/);
});

test("an opened row that contradicts others is held back as a conflict", async () => {
  const page = await open([obo("t.obo", ["pump", "pump", "pump"])]);
  write("ann.csv", `class_a,class_b,decision\n${OBO}T_1,${OBO}T_2,accept\n${OBO}T_2,${OBO}T_3,accept\n`);
  write("bob.csv", `class_a,class_b,decision\n${OBO}T_1,${OBO}T_3,reject\n`);
  assert.match(await openFiles(page, "ann.csv", "bob.csv"), /1 conflict/);
  await page.locator("#conflicts").click();
  assert.match(await text(page, "#notes"), /held back, since/);
  await download(page);
  audit("t.obo", "--decisions", "decisions.csv");
  await page.getByRole("button", { name: /^Leave/ }).click();
  await download(page);
  audit("t.obo", "--decisions", "decisions.csv", "--decisions", "ann.csv", "--decisions", "bob.csv");
});

test("the sheets of a report can be opened, with their substitutions", async () => {
  audit(plant, "--out-dir", "sheets");
  const typed = (/** @type {string} */ file, /** @type {RegExp} */ row, /** @type {string} */ word) =>
    write(file, readFileSync(join(folder, file), "utf8").replace(row, `$1${word}`));
  typed("sheets/findings.csv", /(,lye store,.*>\),)/, "accept-pair");
  typed("sheets/renamings.csv", /(lye pump \/ caustic.*>\),)/, "reject");
  const page = await tab({}, "sheets/report.html");
  assert.match(await openFiles(page, "sheets/findings.csv", "sheets/renamings.csv"), /^Read 2 rows/);
  await find(page, "LyePump");
  assert.match(await text(page, "#notes"), /follows that this is rejected/);
  await download(page);
  const [theirs, ours] = ["sheets", "decisions.csv"].map((given) => JSON.parse(audit(plant, "--decisions", given, "--format", "json")));
  assert.deepEqual([ours.summary, ours.findings], [theirs.summary, theirs.findings]);
});

test("earlier decisions are listed, can be changed or withdrawn, and are in the download", async () => {
  twins("t.obo");
  write("out/reviewed/old.csv", `class_a,class_b,decision,comment\n${OBO}T_1,${OBO}T_2,reject,\n${OBO}T_3,${OBO}T_4,accept,\n${OBO}T_6,${OBO}T_5,reject,no\n`);
  const night = () => JSON.parse(audit("t.obo", "--out-dir", "out", "--format", "json"));
  night();
  const page = await tab({}, "out/report.html");
  assert.equal(await text(page, "#progress"), "3 of 5 pairs decided");
  await decide(page, { pump: "a", silo: "" });
  assert.match(await text(page, "#content"), /Handed in as accepted, in row 3 of .*old.csv/);
  await page.locator("#accept").click();
  assert.deepEqual(await decisionsIn(page, "out/reviewed/new.csv"), { pump: "accept", T_6: "reject no" });
  const { pending, findings } = night();
  assert.deepEqual([pending[0].label_a, pending.length, findings.length], ["pump", 1, 3]);

  // The sheet has the withdrawn pair again, and what is typed there counts although the page has overruled it once.
  write("out/findings.csv", readFileSync(join(folder, "out/findings.csv"), "utf8").replace(/,,,(,T:3,T:4)/, ",accept,,$1"));
  assert.deepEqual([night().pending.length, night().pending.length], [2, 2]);
  await page.reload();
  assert.deepEqual(await decisionsIn(page), { pump: "accept", silo: "accept", T_6: "reject no" });
  assert.ok(await page.locator("#conflicts").isHidden());
});

test("a decision that was changed in reviewed/ does not come back", async () => {
  const night = () => JSON.parse(audit(twins("t.obo"), "--out-dir", "edited", "--format", "json")).summary.pending_pairs;
  night();
  const page = await tab({}, "edited/report.html");
  await decide(page, { pump: "a" });
  await download(page, "edited/reviewed/monday.csv");
  edit("edited/reviewed/monday.csv", '"accept"', '"reject"');
  await decide(page, { silo: "r" });
  await download(page, "edited/reviewed/tuesday.csv");
  assert.equal(night(), 0);
  await page.reload();
  assert.deepEqual(await decisionsIn(page, "edited/reviewed/wednesday.csv"), { pump: "reject", silo: "reject" });
  assert.equal(night(), 0);
});

test("a colleague's decision that the audit was given meets the browser's as a conflict", async () => {
  const page = await open([twins("t.obo")]);
  await decide(page, { pump: "a", silo: "cx" });
  write("theirs.csv", `class_a,class_b,decision,comment\n${OBO}T_1,${OBO}T_2,reject,\n${OBO}T_3,${OBO}T_4,reject,y\n`);
  audit("t.obo", "--decisions", "theirs.csv", "-o", "report.html");
  await page.reload();
  assert.deepEqual(await decisionsIn(page), { T_1: "reject", T_3: "reject x; y" });
  await page.getByRole("button", { name: "Show 1 conflict" }).click();
  await page.getByRole("button", { name: "Take: accepted" }).click();
  await download(page);
  assert.equal(JSON.parse(audit("t.obo", "--decisions", "theirs.csv", "--decisions", "decisions.csv", "--format", "json")).pending.length, 1);
});

for (const [format, input, title] of [[1, plant, "plant"], [2, join(root, "tests/stored/2/terms.obo"), "terms.obo"]]) {
  test(`a store of format ${format} is taken over once, whole`, async () => {
    // A store held exactly the rows that its page downloaded.
    const rows = rowsOf(readFileSync(join(root, `tests/stored/${format}/decisions.csv`), "utf8").replaceAll(/\r?\n/g, "\r\n"));
    const foreign = { id: "p0123456789abcdef", class_a: "urn:x:1", class_b: "urn:x:2", decision: "accept" };
    const old = [`owltwin-decisions-1:${title}`, JSON.stringify(Object.fromEntries([...rows, foreign].map((row) => [row.id, row])))];
    const page = await open([String(input)]);
    await page.evaluate(([key, value]) => localStorage.setItem(key, value), old);
    await page.reload();
    const migrated = rowsOf(await download(page));
    assert.deepEqual(migrated.map((row) => Object.fromEntries(Object.keys(rows[0]).map((column) => [column, row[column]]))), rows);
    assert.match(await text(page, "#progress"), new RegExp(`^${rows.length} of`));
    page.once("dialog", (dialog) => dialog.accept());
    await page.locator("#forget").click();
    await page.reload();
    assert.deepEqual([await decisionsIn(page), await page.evaluate(([key]) => localStorage.getItem(key), old)], [{}, old[1]]);
  });
}

test("a store of format 3 opens whole", async () => {
  const stored = (/** @type {string} */ file) => readFileSync(join(root, "tests/stored/3", file), "utf8");
  const page = await open([join(root, "tests/stored/2/terms.obo")]);
  await page.evaluate((store) => Object.assign(localStorage, store) && undefined, JSON.parse(stored("local-storage.json")));
  await page.reload();
  assert.deepEqual(rowsOf(await download(page)), rowsOf(stored("second.csv")));
});
