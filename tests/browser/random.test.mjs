// Seeded random acts in two tabs, with reloads and nightly runs, against a plain model.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit, caughtUp, download, find, obo, press, rowsOf, tab, text } from "./harness.mjs";

const STEPS = Number(process.env.STEPS ?? 70);
const SEEDS = (process.env.SEEDS ?? "1,2").split(",").map(Number);

/**
 * @typedef {{id: string, class_a: string, class_b: string, substitution: {name: string, value: string}[]}} Pair
 * @typedef {{key: string, before: string, after: string, step: number}} Edit `key` is a pair's id and a column.
 */

/** A table of cells, and for each tab two stacks. */
class Model {
  /** @type {Map<string, string>} */ cells = new Map();
  /** For each tab, the last step at which it wrote a cell. @type {Map<string, number>[]} */ written = [new Map(), new Map()];
  /** @type {{u: (Edit | undefined)[], U: (Edit | undefined)[]}[]} */ stacks = [{ u: [], U: [] }, { u: [], U: [] }];

  /** @param {Pair[]} pairs */
  constructor(pairs) {
    this.pairs = pairs;
  }

  /** @param {string} key */
  get(key) {
    return this.cells.get(key) ?? "";
  }

  isConsistent() {
    const [same, apart] = /** @type {string[][][]} */ ([[], []]);
    for (const pair of this.pairs) {
      const decision = this.get(`${pair.id} decision`);
      if (decision) (decision.startsWith("accept") ? same : apart).push([pair.class_a, pair.class_b]);
      if (decision === "accept") same.push(...pair.substitution.map(({ name, value }) => [name, value.slice(1, -1)]));
    }
    return apart.every(([start, goal]) => {
      const reached = new Set([start]);
      for (const name of reached) same.filter((link) => link.includes(name)).flat().forEach((other) => reached.add(other));
      return !reached.has(goal);
    });
  }

  /** @param {number} own @param {string} key @param {string} after @param {number} step @returns {Edit | undefined} */
  write(own, key, after, step) {
    const before = this.get(key);
    this.cells.set(key, after);
    if (!this.isConsistent()) return void this.cells.set(key, before);
    this.written[own].set(key, step);
    return { key, before, after, step };
  }

  /** @param {number} own @param {string} key @param {string} value @param {number} step */
  act(own, key, value, step) {
    const edit = this.write(own, key, value, step);
    if (edit) this.stacks[own] = { u: [...this.stacks[own].u, edit], U: [] };
  }

  /** @param {number} own @param {"u" | "U"} kind @param {number} step */
  reverse(own, kind, step) {
    const edit = this.stacks[own][kind].pop();
    if (!edit || (this.written[1 - own].get(edit.key) ?? -1) > edit.step || this.get(edit.key) !== edit.after) return;
    const back = this.write(own, edit.key, edit.before, step);
    if (back) this.stacks[own][kind === "u" ? "U" : "u"].push(back);
  }
}

const mover = (/** @type {string} */ name, /** @type {number} */ moved) => `${name}\nintersection_of: T:1\nintersection_of: moves T:${moved}`;
/** A nightly run changes which substitutions the pairs need, so the model could not follow both at once. */
const WORLDS = {
  "with substitutions": ["pump", "lye", "lye", "lye", mover("lye pump", 2), mover("lye pump", 3), mover("lye pump", 4)],
  "with nightly runs": ["silo", "silo", "silo", "silo", "kiln", "kiln"],
};

for (const [world, stanzas] of Object.entries(WORLDS)) {
  for (const seed of SEEDS) {
    test(`random acts ${world}, seed ${seed}`, async () => {
      let chance = seed * 7919;
      const below = (/** @type {number} */ limit) => (chance = (chance * 48271) % 2147483647) % limit;
      const out = `${world.replaceAll(" ", "-")}-${seed}`;
      /** @type {Pair[]} */
      const pairs = JSON.parse(audit(obo(`${out}.obo`, stanzas), "--out-dir", out, "--format", "json")).findings;
      const first = await tab({}, `${out}/report.html`);
      const [tabs, model] = [[first, await tab(first, `${out}/report.html`)], new Model(pairs)];

      for (let step = 0; step <= STEPS; step++) {
        const [own, pair, kind] = [below(2), pairs[below(pairs.length)], step === STEPS ? "download" : "a a p r r f 1 2 c u u u U U reload download".split(" ")[below(16)]];
        const page = tabs[own];
        await caughtUp(page, tabs[1 - own]);
        if (kind === "reload") {
          await page.reload();
        } else if (kind === "download") {
          const rows = rowsOf(await download(page, `${out}/reviewed/${below(1000)}-${step}.csv`));
          const cells = rows.flatMap((row) => ["decision", "keep", "comment"].map((column) => [`${row.id} ${column}`, row[column]]));
          const filled = (/** @type {string[][]} */ all) => Object.fromEntries(all.filter(([, value]) => value));
          assert.deepEqual(filled(cells), filled([...model.cells]), `step ${step}`);
          // The audit gets every download so far, in no helpful order.
          if (rows.length === 0) continue;
          const options = world === "with nightly runs" ? ["--out-dir", out] : ["--decisions", out];
          const { needs_fix } = JSON.parse(audit(`${out}.obo`, ...options, "--format", "json"));
          assert.equal(needs_fix.length, rows.filter((row) => row.decision === "fix").length, `step ${step}`);
        } else if (kind === "u" || kind === "U") {
          await page.locator("#list").focus();
          await press(page, kind === "u" ? "u" : "Shift+U");
          model.reverse(own, kind, step);
        } else {
          await find(page, pair.id);
          if ((await text(page, "#count")).startsWith("0 of")) continue;
          await press(page, kind);
          if (kind === "c") {
            await page.locator("#comment").fill(`note ${step}.`);
            await press(page, "Enter");
            model.act(own, `${pair.id} comment`, `note ${step}.`, step);
          } else if (kind === "1" || kind === "2") {
            const side = kind === "1" ? "a" : "b";
            if ((await text(page, "#said")).includes("cannot be kept")) continue;
            model.act(own, `${pair.id} keep`, model.get(`${pair.id} keep`) === side ? "" : side, step);
          } else {
            const decision = { a: "accept", p: pair.substitution.length > 0 ? "accept-pair" : "accept", r: "reject", f: "fix" }[kind];
            model.act(own, `${pair.id} decision`, decision ?? "", step);
          }
        }
      }
    });
  }
}
