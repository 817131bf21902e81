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

/** Opens a fresh report, and collects every script error and request. @param {...string} options */
async function open(...options) {
  audit(...options, "-o", "report.html");
  const page = await browser.newPage();
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()));
  await page.goto(pathToFileURL(join(folder, "report.html")).href);
  return { page, faults };
}

test("decisions by mouse and keyboard survive a reload and feed the next audit", async () => {
  const { page, faults } = await open(plant);
  await page.getByRole("option", { name: "safety valve" }).click();
  await page.getByRole("button", { name: "Reject" }).click();
  await page.getByRole("tab", { name: "By substitution" }).click();
  await page.keyboard.press("/");
  await page.keyboard.type("caustic lye");
  for (const key of ["Enter", "r", "u", "a", "c"]) await page.keyboard.press(key);
  await page.keyboard.type('=one, "thing"');
  await page.reload();
  assert.match(await page.locator("#progress").innerText(), /^3 of \d+ pairs decided/);

  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Download decisions" }).click();
  await (await download).saveAs(join(folder, "decisions.csv"));
  const next = audit(plant, "--decisions", "decisions.csv");
  assert.doesNotMatch(next, /safety valve.*relief valve/);
  assert.match(next, /lye pump.*caustic soda pump.*equivalent/);
  assert.deepEqual(faults, []);
});

test("only the differing parts are highlighted", async () => {
  const { page } = await open(plant);
  await page.getByRole("option", { name: "lye store" }).first().click();
  assert.deepEqual(await page.locator("mark").allInnerTexts(), ["lye", "'caustic soda'"]);
});

test("a row is chosen even if the list scrolls while the button is down", async () => {
  const { page } = await open(plant);
  await page.getByRole("option", { name: "lye store" }).first().hover();
  await page.mouse.down();
  await page.locator("#list").dispatchEvent("scroll");
  await page.mouse.up();
  assert.match((await page.locator("h2").allInnerTexts()).join(), /lye store/);
});

test("a label is never markup", async () => {
  const label = "</script><img src=x onerror=alert(1)><!-- /*DATA*/";
  writeFileSync(join(folder, "odd.obo"), [1, 2].map((id) => `[Term]\nid: T:${id}\nname: ${label}\n`).join(""));
  const { page, faults } = await open("odd.obo");
  assert.equal(await page.locator("h2").first().innerText(), label);
  assert.equal(await page.locator("img").count(), 0);
  assert.deepEqual(faults, []);
});

test("ten thousand findings put only a screenful of rows in the page", async () => {
  const term = (/** @type {number} */ id) => `[Term]\nid: T:${id}\nname: term ${id >> 1}\n`;
  writeFileSync(join(folder, "many.obo"), Array.from({ length: 20000 }, (_, id) => term(id)).join(""));
  const { page } = await open("many.obo", "--limit", "10000");
  assert.equal(await page.locator("#count").innerText(), "10,000 of 10,000");
  await page.keyboard.press("End");
  assert.ok((await page.locator(".row").count()) < 60);
  await page.getByRole("searchbox").fill("term T:19999");
  assert.equal(await page.locator("h2").first().innerText(), "term 9999");
});
