// A headless browser and a working folder for the tests of the HTML report.
//
// OWLTWIN names the binary. BROWSER names Chromium, the default, or Firefox: by a path, or as a command on the PATH.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { after, afterEach } from "node:test";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { chromium, firefox } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

export const root = resolve(import.meta.dirname, "../..");
export const plant = join(root, "ontologies/plant");
export const folder = mkdtempSync(join(tmpdir(), "owltwin-"));
export const OBO = "http://purl.obolibrary.org/obo/";

const command = process.env.BROWSER ?? process.env.CHROMIUM ?? "chromium";
const executablePath = (process.env.PATH ?? "").split(delimiter).map((place) => resolve(place, command)).find(existsSync);
export const isFirefox = /firefox/i.test(command);
const downloadsPath = join(folder, "downloads");
mkdirSync(downloadsPath);
// This channel drives an unpatched Firefox, over WebDriver BiDi. Playwright 1.66 sends a command that Firefox ESR 153 lacks.
const browser = await (isFirefox ? firefox.launch({ executablePath, channel: "moz-firefox", downloadsPath }) : chromium.launch({ executablePath, args: ["--disable-quic"] }));

/** Every script error and every request of the test that is running. @type {string[]} */
const faults = [];

afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  assert.deepEqual(faults.splice(0), []);
});
after(() => browser.close().then(() => rmSync(folder, { recursive: true })));

/** @param {...string} words */
export function owltwin(...words) {
  const binary = process.env.OWLTWIN ?? join(root, "target/release/owltwin");
  return spawnSync(binary, words, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 });
}

/** @param {...string} options */
export function audit(...options) {
  const { status, stdout, stderr } = owltwin("audit", ...options);
  assert.equal(status, 0, stderr);
  return stdout;
}

/** A tab in the profile of another, or else in a new profile. @param {Page | import("playwright-core").BrowserContextOptions} [beside] @param {string} [file] */
export async function tab(beside = {}, file = "report.html") {
  const page = await ("context" in beside ? beside.context() : await browser.newContext(beside)).newPage();
  page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
  page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()));
  await page.goto(pathToFileURL(join(folder, file)).href);
  return page;
}

/** Opens a fresh report in a new profile. @param {string[]} options @param {import("playwright-core").BrowserContextOptions} [device] */
export function open(options, device) {
  audit(...options, "-o", "report.html");
  return tab(device);
}

/** @param {string} file @param {string | Buffer} content */
export function write(file, content) {
  mkdirSync(dirname(join(folder, file)), { recursive: true });
  writeFileSync(join(folder, file), content);
  return file;
}

/** Writes an OBO file whose ids count from 1. @param {string} file @param {string[]} stanzas Each a name and further lines. */
export function obo(file, stanzas, header = "", prefix = "T") {
  return write(file, header + stanzas.map((stanza, place) => `[Term]\nid: ${prefix}:${place + 1}\nname: ${stanza}\n`).join("\n"));
}

/** An ontology of the pairs 1/2, 3/4 and so on, each with one label. @param {string} file */
export function twins(file, labels = ["pump", "silo", "kiln", "ladder", "hopper"]) {
  return obo(file, labels.flatMap((label) => [label, label]));
}

/** @param {Page} page @param {...string} keys */
export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Shows the first pair that the words find. @param {Page} page @param {string} words */
export async function find(page, words) {
  await page.bringToFront();
  await page.getByRole("searchbox").fill(words);
  await press(page, "Enter");
}

/** @param {Page} page @param {string} selector */
export function text(page, selector) {
  return page.locator(selector).first().innerText();
}

/** @param {Page} page */
export async function shown(page) {
  return (await page.locator(".sides h2").allTextContents()).join(" / ");
}

/** Waits until a tab can see all that another has stored. @param {Page} page @param {Page} other */
export async function caughtUp(page, other) {
  const keys = await other.evaluate(() => Object.keys(localStorage).sort().join());
  await page.waitForFunction((keys) => Object.keys(localStorage).sort().join() === keys, keys, { polling: 10 });
}

/** @param {Page} page */
async function savedFrom(page) {
  return readFileSync(await (await page.waitForEvent("download")).path());
}

/** Playwright hears nothing of its downloads, so this waits for the whole file. */
async function savedByFirefox() {
  const file = join(downloadsPath, "decisions.csv");
  for (let tries = 0; tries < 1500 && !(existsSync(file) && readFileSync(file, "utf8").endsWith("\r\n")); tries++) await setTimeout(20);
  const content = readFileSync(file);
  rmSync(file);
  return content;
}

/** Returns the text of the download, and saves it. Empty if the page has nothing to give. @param {Page} page */
export async function download(page, file = "decisions.csv") {
  if ((await page.locator("#download").getAttribute("aria-disabled")) === "true") return "";
  const [content] = await Promise.all([isFirefox ? savedByFirefox() : savedFrom(page), page.locator("#download").click()]);
  write(file, content);
  return content.toString();
}

/** The rows of a download, whose cells are all in quotes. @param {string} csv @returns {Record<string, string>[]} */
export function rowsOf(csv) {
  const [header, ...lines] = csv.slice(1).trimEnd().split("\r\n");
  const cells = (/** @type {string} */ line) => [...line.matchAll(/"((?:[^"]|"")*)"/g)].map((cell) => cell[1].replaceAll('""', '"'));
  return lines.map((line) => Object.fromEntries(cells(line).map((cell, place) => [header.split(",")[place], cell])));
}

/** By the label of the first side, each row of the download as its decision, survivor and comment. @param {Page} page */
export async function decisionsIn(page, file = "decisions.csv") {
  const rows = rowsOf(await download(page, file)).map((row) => [row.label_a || row.substitution || row.class_a.replace(OBO, ""), [row.decision, row.keep, row.comment].filter(Boolean).join(" ")]);
  return Object.fromEntries(rows.filter(([, said]) => said));
}

/** Downloads the decisions, and gives them to an audit. @param {Page} page @param {string} input */
export async function nextReport(page, input) {
  await download(page);
  return JSON.parse(audit(input, "--decisions", "decisions.csv", "--format", "json"));
}

/** @param {{label_a: string, label_b: string, kind?: string}[]} list */
export function pairs(list) {
  return list.map((pair) => `${pair.label_a} / ${pair.label_b}${pair.kind ? `: ${pair.kind}` : ""}`);
}
