// No decision is made, changed or lost unless the reviewer asks for it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit, caughtUp, decisionsIn, download, find, isFirefox, obo, open, owltwin, plant, press, shown, tab, text, twins } from "./harness.mjs";

/** A pump that moves something, for pairs that need a substitution. @param {string} name @param {number} moved */
const mover = (name, moved) => `${name}\nintersection_of: T:1\nintersection_of: moves T:${moved}`;
const PUMPS = ["pump", 'lye\nsynonym: "caustic soda" EXACT []', "caustic soda", mover("lye pump", 2), mover("caustic soda pump", 3)];

test("a comment goes on while another tab decides", async () => {
  const page = await open([twins("t.obo")]);
  const other = await tab(page);
  await find(page, "pump");
  await press(page, "c");
  await page.keyboard.type("see ");
  for (const words of ["silo", "pump"]) {
    await find(other, words);
    await press(other, "r");
  }
  await page.locator("#progress").filter({ hasText: /^2 of/ }).waitFor();
  await page.keyboard.type("far part");
  assert.deepEqual(await decisionsIn(page), { pump: "reject see far part", silo: "reject" });
});

test("on a narrow screen, c opens a comment box", async () => {
  const page = await open([twins("t.obo")], { viewport: { width: 640, height: 800 } });
  await find(page, "kiln");
  await press(page, "c");
  await page.keyboard.type("far");
  await press(page, "Escape", "Escape", "c", "End");
  await page.keyboard.type(" apart");
  await page.locator("#back").click();
  await page.setViewportSize({ width: 1200, height: 800 });
  await press(page, "c", "End");
  await page.setViewportSize({ width: 640, height: 800 });
  await page.keyboard.type(", pair");
  await page.locator("#back").click();
  assert.deepEqual(await decisionsIn(page), { kiln: "far apart, pair" });
});

test("the last act is undone, the page says which, and a reload forgets nothing", async () => {
  const page = await open([twins("t.obo")]);
  await find(page, "silo");
  await press(page, "r");
  await find(page, "pump");
  await press(page, "a", "1", "u");
  assert.match(await text(page, "#said"), /^Undone: “pump \/ pump”: keep pump \(T:1\)/);
  await press(page, "c", "n", "o", "Enter", "u");
  assert.match(await text(page, "#said"), /^Undone: “pump \/ pump”: comment/);
  assert.deepEqual(await decisionsIn(page), { pump: "accept", silo: "reject" });
  await page.reload();
  await press(page, "u");
  assert.deepEqual([await shown(page), await decisionsIn(page)], ["pump / pump", { silo: "reject" }]);
  await page.reload();
  for (let times = 0; times < 2; times++) await page.getByRole("button", { name: "Redo" }).click();
  assert.deepEqual(await decisionsIn(page), { pump: "accept no", silo: "reject" });

  const other = await tab(page);
  await press(other, "u");
  assert.match(await text(other, "#said"), /nothing to undo/);
});

test("undo and redo cover a family, and Accept all says how many weak pairs it has", async () => {
  const group = ["pump", "fan", "kiln", "drum"].map((name) => `${name}\nintersection_of: U:1\nintersection_of: part_of U:2`);
  const page = await open([obo("family.obo", group)]);
  await page.locator("#reject-all").click();
  const rejected = await decisionsIn(page);
  await page.reload();
  await page.getByRole("button", { name: "Undo" }).click();
  assert.ok(Object.keys(rejected).length > 1 && (await text(page, "#progress")).startsWith("0 of"));
  await page.reload();
  await press(page, "Shift+U");
  assert.deepEqual(await decisionsIn(page), rejected);

  const described = ["fan", "kiln", "drum", "oven"].map((name) => `${name}\nis_a: U:1\nrelationship: part_of U:2`);
  const weak = await open([obo("weak.obo", described)]);
  const [, count] = (await text(weak, "#accept-all")).match(/^Accept all \d+ \((\d+) weak\)$/) ?? [];
  const asked = new Promise((resolve) => weak.once("dialog", (dialog) => dialog.dismiss().then(() => resolve(dialog.message()))));
  await press(weak, "Shift+A");
  assert.match(await asked, new RegExp(`${count} of them are weak`));
  assert.deepEqual(await decisionsIn(weak), {});
});

test("an undo leaves what another tab has decided since", async () => {
  const page = await open([twins("t.obo")]);
  const other = await tab(page);
  for (const own of [page, other]) await find(own, "pump");
  await press(page, "f");
  await caughtUp(other, page);
  await press(other, "r");
  await caughtUp(page, other);
  await press(page, "u");
  assert.match(await text(page, "#said"), /changed elsewhere since/);
  assert.deepEqual(await decisionsIn(page), { pump: "reject" });
});

test("a comment in yesterday's tab leaves today's decision", async () => {
  const yesterday = await open([obo("t.obo", ["pump", "pump"])]);
  audit(obo("t.obo", ["pump", "pump\nxref: W:1"]), "-o", "report.html");
  const today = await tab(yesterday);
  await press(today, "f");
  await caughtUp(yesterday, today);
  await press(yesterday, "c", "o", "k");
  await caughtUp(today, yesterday);
  await today.reload();
  assert.deepEqual([await text(today, "#progress"), await decisionsIn(today)], ["1 of 1 pair decided", { pump: "fix ok" }]);
});

test("1 after a sets the survivor of the pair just accepted, and before a that of the pair in view", async () => {
  const page = await open([twins("t.obo")]);
  const labels = [];
  for (const keys of [["a", "1", "a"], ["2", "a"], ["1", "a"]]) {
    labels.push((await shown(page)).split(" ")[0]);
    await press(page, ...keys);
  }
  assert.deepEqual(await decisionsIn(page), { [labels[0]]: "accept a", [labels[1]]: "accept b", [labels[2]]: "accept a" });
});

test("the buttons stay where they are", async () => {
  for (const width of [1280, 900, 640]) {
    const page = await open([plant], { viewport: { width, height: 800 } });
    await page.locator(".row").first().click();
    const places = () => page.locator("#bar .actions button").evaluateAll((all) => JSON.stringify(all.map((own) => own.getBoundingClientRect())));
    const [before, reject] = [await places(), await page.locator("#reject").boundingBox()];
    for (let times = 0; reject && times < 10; times++) {
      await page.mouse.click(reject.x + 10, reject.y + 10, { clickCount: 1 });
      assert.equal(await places(), before);
    }
    assert.doesNotMatch(await page.evaluate(() => document.getElementById("decided")?.textContent ?? ""), /Accepted \([1-9]|Rejected \(0/);
  }
});

test("a double click and a held key each decide once", async () => {
  const page = await open([twins("t.obo")]);
  await page.locator("#reject").click({ clickCount: isFirefox ? 1 : 2 });
  // Firefox's driver makes two single clicks of a double one.
  if (isFirefox) await page.locator("#reject").dispatchEvent("click", { detail: 2 });
  assert.match(await text(page, "#progress"), /^1 of/);
  for (const [key, decided] of [["a", 2], ["Enter", 3]]) {
    for (let repeats = 0; repeats < 4; repeats++) await page.keyboard.down(String(key));
    await page.keyboard.up(String(key));
    assert.match(await text(page, "#progress"), new RegExp(`^${decided} of`));
  }
});

test("each ontology has its own store, whatever its file is called and whatever joins it", async () => {
  for (const [first, second] of [["ontology: one\n\n", "ontology: two\n\n"], ["", ""]]) {
    const [one, two] = [obo("one/edit.obo", ["pump", "pump"], first), obo("two/edit.obo", ["pump", "pump"], second)];
    const page = await open([one]);
    const reopen = async (/** @type {string[]} */ ...inputs) => {
      audit(...inputs, "-o", "report.html");
      await page.reload();
      return decisionsIn(page);
    };
    await press(page, "r");
    assert.deepEqual(await reopen(two), {});
    await press(page, "a");
    page.once("dialog", (dialog) => dialog.accept());
    await page.locator("#forget").click();
    assert.deepEqual([await decisionsIn(page), await reopen(one)], [{}, { pump: "reject" }]);
    assert.deepEqual(await reopen(obo("extra.obo", ["silo"], "ontology: extra\n\n", "X"), one), { pump: "reject" });
  }
});

test("the page shows what follows from a decision, and takes none that contradicts it", async () => {
  const page = await open([obo("t.obo", PUMPS)]);
  await find(page, "T:4 T:5");
  assert.match(await text(page, "#notes"), /also settles lye \/ caustic soda/);
  await press(page, "a");
  await find(page, "T:2 T:3");
  assert.match(await text(page, "#notes"), /follows that this is accepted[^]*lye pump/);
  await press(page, "r");
  assert.match(await text(page, "#said"), /^Nothing was changed, since “lye pump \/ caustic soda pump” is accepted with/);
  await press(page, "u");
  await find(page, "T:2 T:3");
  await press(page, "r");
  await find(page, "T:4 T:5");
  assert.match(await text(page, "#notes .warning"), /cannot be accepted as it is, since “lye \/ caustic soda” is rejected/);
  await press(page, "a", "p");
  assert.deepEqual(await decisionsIn(page), { lye: "reject", "lye pump": "accept-pair" });
  audit("t.obo", "--decisions", "decisions.csv");
});

test("only a survivor that merge will take is offered", async () => {
  const page = await open([obo("t.obo", ["pump", "silo\n\n[Term]\nid: U:1\nname: pump"], "ontology: t\n\n")]);
  assert.match(await text(page, ".head"), /Cannot be kept: “pump” belongs to another ontology/);
  await press(page, "1", "a", "2");
  await download(page);
  assert.equal(owltwin("merge", "t.obo", "--decisions", "decisions.csv").stderr, "merged: T:1 (pump) into U:1 (pump)\n");
});

test("a download lets merge see that a term was rewritten", async () => {
  const page = await open([obo("t.obo", ['pump\ndef: "It moves fluids." []', "pump"])]);
  await press(page, "a");
  await download(page);
  obo("t.obo", ['pump\ndef: "A light shoe." []', "pump"]);
  assert.equal(owltwin("merge", "t.obo", "--decisions", "decisions.csv").status, 1);
  audit("t.obo", "--decisions", "decisions.csv", "-o", "report.html");
  await page.reload();
  assert.match(await text(page, "#notes"), /its text definition was "It moves fluids."/);
  await press(page, "a");
  await download(page, "again.csv");
  assert.equal(owltwin("merge", "t.obo", "--decisions", "decisions.csv", "--decisions", "again.csv").status, 0);
});

test("a browser without room keeps the decisions while the page is open, and says so", async () => {
  const page = await open([twins("t.obo")]);
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new Error("full");
    };
  });
  await find(page, "pump");
  await press(page, "r", "a", "u");
  assert.ok(await page.locator("#notice").isVisible());
  assert.deepEqual(await decisionsIn(page), { pump: "reject" });
});
