// The HTML report in headless Chromium. OWLTWIN names the binary, and CHROMIUM the browser if it is not on the PATH.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const root = resolve(import.meta.dirname, "../..");
const plant = join(root, "ontologies/plant");
const folder = mkdtempSync(join(tmpdir(), "owltwin-"));
const onPath = (process.env.PATH ?? "").split(delimiter).map((place) => join(place, "chromium")).find(existsSync);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath, args: ["--disable-quic"] });
after(() => browser.close().then(() => rmSync(folder, { recursive: true })));

/** @param {...string} options */
function audit(...options) {
  const binary = process.env.OWLTWIN ?? join(root, "target/release/owltwin");
  return execFileSync(binary, ["audit", ...options], { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 });
}

/** Opens a fresh report, and collects every script error and request. @param {string[]} options @param {import("playwright-core").BrowserContextOptions} [device] */
async function open(options, device) {
  audit(...options, "-o", "report.html");
  const page = await browser.newPage(device);
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()));
  await page.goto(pathToFileURL(join(folder, "report.html")).href);
  return { page, faults };
}

/** @typedef {import("playwright-core").Page} Page */

/** Shows the first pair that the words find. @param {Page} page @param {string} words */
async function find(page, words) {
  await page.getByRole("searchbox").fill(words);
  await page.keyboard.press("Enter");
}

/** Downloads the decisions, and gives them to an audit. @param {Page} page @param {string} input */
async function nextReport(page, input) {
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Download decisions" }).click();
  await (await download).saveAs(join(folder, "decisions.csv"));
  return JSON.parse(audit(input, "--decisions", "decisions.csv", "--format", "json"));
}

/** @param {{label_a: string, label_b: string, kind?: string}[]} list */
function pairs(list) {
  return list.map((pair) => `${pair.label_a} / ${pair.label_b}${pair.kind ? `: ${pair.kind}` : ""}`);
}

/** Writes an OBO file whose ids count from 1. @param {string} file @param {string[]} stanzas Each a name and further lines. */
function obo(file, stanzas) {
  writeFileSync(join(folder, file), stanzas.map((stanza, place) => `[Term]\nid: T:${place + 1}\nname: ${stanza}\n`).join("\n"));
  return file;
}

test("decisions by mouse and keyboard survive a reload and feed the next audit", async () => {
  const { page, faults } = await open([plant]);
  await page.getByRole("option", { name: "safety valve" }).first().click();
  await page.getByRole("button", { name: "Reject", exact: true }).click();
  await page.getByRole("tab", { name: "By substitution" }).click();
  await page.keyboard.press("/");
  await page.keyboard.type("caustic lye");
  for (const key of ["Enter", "r", "u", "a", "c"]) await page.keyboard.press(key);
  await page.keyboard.type('=one, "thing"');
  await page.reload();
  assert.match(await page.locator("#progress").innerText(), /^3 of \d+ pairs decided/);

  const next = pairs((await nextReport(page, plant)).findings);
  assert.ok(!next.some((pair) => pair.startsWith("safety valve / relief valve")));
  assert.ok(next.includes("lye pump / caustic soda pump: equivalent"));
  assert.deepEqual(faults, []);
});

test("a pair is accepted alone with its survivor, and another is marked for a fix", async () => {
  const { page, faults } = await open([plant]);
  await find(page, "LyeStore CausticTank");
  await page.getByRole("button", { name: "Keep this one" }).first().click();
  await page.getByRole("button", { name: "Pair only" }).click();
  await find(page, "SafetyValve ReliefValve");
  await page.keyboard.press("f");
  const next = await nextReport(page, plant);
  assert.deepEqual([pairs(next.pending), pairs(next.needs_fix)], [["lye store / caustic soda tank"], ["safety valve / relief valve"]]);
  assert.match(next.pending[0].keep, /LyeStore$/);
  assert.ok(pairs(next.findings).includes("lye pump / caustic soda pump: renaming"));
  assert.deepEqual(faults, []);
});

test("a fix that the browser keeps lapses when a side changes", async () => {
  const { page } = await open([obo("fix.obo", ["pump", "pump"])]);
  await page.keyboard.press("f");
  await page.reload();
  assert.match(await page.locator("#progress").innerText(), /^1 of 1/);
  audit(obo("fix.obo", ["pump", "pump\nxref: W:1"]), "-o", "report.html");
  await page.reload();
  assert.match(await page.locator("#progress").innerText(), /^0 of 1/);
});

test("a family is one row, moves with each decision, and is decided at once", async () => {
  const group = ["pump", "fan", "kiln", "drum"].map((name) => `${name}\nintersection_of: U:1\nintersection_of: part_of U:2`);
  const { page, faults } = await open([obo("family.obo", [...group, "silo", "silo", "ladder", "ladder"])]);
  const family = page.getByRole("option").filter({ has: page.locator(".badge") });
  const place = async () => (await page.locator(".row").allInnerTexts()).findIndex((text) => /\d (pairs|open)/.test(text));
  assert.deepEqual([await family.count(), await page.locator(".row").count(), await place()], [1, 3, 0]);
  await page.keyboard.press("r");
  assert.equal(await place(), 2);
  assert.match(await page.locator("h2").first().innerText(), /silo|ladder/);
  await page.keyboard.press("u");
  assert.equal(await place(), 0);
  await page.getByRole("button", { name: /^Accept all/ }).click();
  const next = await nextReport(page, "family.obo");
  assert.deepEqual(pairs(next.findings).sort(), ["ladder / ladder: lexical", "silo / silo: lexical"]);
  await page.keyboard.press("u");
  assert.match(await page.locator("#progress").innerText(), /^0 of/);
  assert.deepEqual(faults, []);
});

test("an accepted pair lifts its family", async () => {
  const { page } = await open([plant]);
  const place = async () => (await page.locator(".row").allInnerTexts()).findIndex((text) => text.includes("lye"));
  const before = await place();
  await page.locator(".row").nth(before).click();
  await page.keyboard.press("p");
  assert.ok((await place()) < before);
  assert.match(await page.locator("h2").first().innerText(), /lye/);
});

test("both sides are shown and searched field by field", async () => {
  const more = 'def: "It moves fluids." []\nsynonym: "mover" EXACT []\nxref: W:12\nis_a: T:5';
  const { page } = await open([obo("fields.obo", ["silo", "silo", `pump\n${more}`, "pump", "machine"])]);
  for (const words of ["fluids", "mover", "W:12", "machine"]) {
    await find(page, words);
    assert.match(await page.locator("#count").innerText(), /^1 of/, words);
  }
  const text = await page.locator(".sides").innerText();
  for (const part of ["It moves fluids.", "mover", "W:12", "machine", "fields.obo:10", "0 children, 0 uses"]) assert.ok(text.includes(part), part);
  assert.equal(await page.getByRole("link", { name: "T:3" }).getAttribute("href"), "http://purl.obolibrary.org/obo/T_3");
});

test("on a phone a tapped row shows its detail, and nothing is wider than the screen", async () => {
  const { page, faults } = await open([plant], { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true });
  assert.ok(await page.locator("#detail").isHidden());
  await page.getByRole("option", { name: "motor pump" }).first().tap();
  const heading = await page.getByRole("heading", { name: "motor pump" }).boundingBox();
  assert.ok(heading && heading.y > 0 && heading.y + heading.height < 667);
  for (const part of ["html", "#detail"]) assert.ok((await page.locator(part).evaluate((box) => box.scrollWidth)) <= 375, part);
  await page.getByRole("button", { name: "Accept", exact: true }).tap();
  await page.getByRole("button", { name: "List" }).tap();
  assert.ok(await page.locator("#detail").isHidden());
  assert.match(await page.locator("#progress").innerText(), /^1 of/);
  assert.deepEqual(faults, []);
});

test("only the differing parts are highlighted", async () => {
  const { page } = await open([plant]);
  await find(page, "LyeStore CausticTank");
  assert.deepEqual(await page.locator("mark").allInnerTexts(), ["lye", "'caustic soda'"]);
});

test("a row is chosen even if the list scrolls while the button is down", async () => {
  const { page } = await open([plant]);
  await page.getByRole("option", { name: "safety valve" }).first().hover();
  await page.mouse.down();
  await page.locator("#list").dispatchEvent("scroll");
  await page.mouse.up();
  assert.match((await page.locator("h2").allInnerTexts()).join(), /safety valve/);
});

test("a label is never markup", async () => {
  const label = "</script><img src=x onerror=alert(1)><!-- /*DATA*/";
  writeFileSync(join(folder, "odd.obo"), [1, 2].map((id) => `[Term]\nid: T:${id}\nname: ${label.replace("!", "\\!")}\n`).join(""));
  const { page, faults } = await open(["odd.obo"]);
  assert.equal(await page.locator("h2").first().innerText(), label);
  assert.equal(await page.locator("img").count(), 0);
  assert.deepEqual(faults, []);
});

test("ten thousand findings put only a screenful of rows in the page", async () => {
  const term = (/** @type {number} */ id) => `[Term]\nid: T:${id}\nname: term ${id >> 1}\n`;
  writeFileSync(join(folder, "many.obo"), Array.from({ length: 20000 }, (_, id) => term(id)).join(""));
  const { page } = await open(["many.obo", "--limit", "10000"]);
  assert.equal(await page.locator("#count").innerText(), "10,000 of 10,000");
  await page.keyboard.press("End");
  assert.ok((await page.locator(".row").count()) < 60);
  await page.getByRole("searchbox").fill("term T:19999");
  assert.equal(await page.locator("h2").first().innerText(), "term 9999");
});
