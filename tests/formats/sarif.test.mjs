// SARIF against the schema of OASIS, as Microsoft's package ships it. OWLTWIN names the binary.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { test } from "node:test";

const require = createRequire(import.meta.url);
const root = resolve(import.meta.dirname, "../..");
// One pattern of the schema is no valid regular expression in Unicode mode.
const validator = new (require("ajv-draft-04"))({ strict: false, unicodeRegExp: false });
require("ajv-formats")(validator);
const isValid = validator.compile(require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));

/** @param {string[]} options @param {string} [input] */
function sarif(options, input) {
  const binary = process.env.OWLTWIN ?? join(root, "target/release/owltwin");
  return JSON.parse(spawnSync(binary, ["audit", ...options, "--format", "sarif"], { cwd: root, input, encoding: "utf8" }).stdout);
}

/** @type {Record<string, [string[], string?]>} */
const RUNS = {
  "findings of every kind": [["ontologies/plant", "--fail-on", "equivalent"]],
  "a baseline and decisions": [["--config", "tests/stored/2/owltwin.toml"]],
  "an inconsistent ontology": [["-"], "Prefix(:=<urn:t#>) Ontology(SubClassOf(:A owl:Nothing) ClassAssertion(:A :i))"],
  "an empty class and a missing import": [["-"], "Prefix(:=<urn:t#>) Ontology(Import(<urn:x>) SubClassOf(:A owl:Nothing))"],
};

for (const [name, [options, input]] of Object.entries(RUNS)) {
  test(`SARIF with ${name} is valid`, () => {
    const log = sarif(options, input);
    assert.ok(log.runs[0].results.length > 0);
    assert.ok(isValid(log), validator.errorsText(isValid.errors));
    log.runs[0].results[0].level = "grave";
    assert.ok(!isValid(log));
  });
}
