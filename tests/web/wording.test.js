import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { inPageWords } from "../../engine/web/pages/core/wording.js";
import { guessRoles, rowsOf } from "../../engine/web/pages/job/pasted.js";

/** The texts in the C++ files of a folder. @param {string} folder */
function textsIn(folder) {
  const root = fileURLToPath(new URL(`../../${folder}`, import.meta.url));
  const files = readdirSync(root, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".cpp"));
  const literals = files.flatMap((name) => readFileSync(join(root, name), "utf8").match(/"(?:[^"\\\n]|\\.)*"/g) ?? []);
  return literals.map((literal) => literal.slice(1, -1).replaceAll('\\"', "").replaceAll("\\n", "\n"));
}

test("no message of the engine keeps a flag or a field of the job file", () => {
  const raw = /(^|[\s(])--[a-z]{2}| (max_length|max_setups|max_strip_height|min_quantity|setup_cost)\b/;
  const texts = ["instances", "hybrid", "engine/solve", "engine/output", "engine/verify"]
    .flatMap(textsIn)
    .filter((text) => raw.test(text));
  assert.ok(texts.length > 50);
  assert.deepEqual(
    texts.map(inPageWords).filter((text) => raw.test(text)),
    [],
  );
});

test("the user's own words stay", () => {
  assert.equal(inPageWords('items[2] "a --roll max_length": media[0]'), 'row 3 "a --roll max_length": size 1');
  assert.equal(inPageWords("a--dpi.pdf and max_length.csv"), "a--dpi.pdf and max_length.csv");
});

test("pasted columns are guessed only where they leave no doubt", () => {
  const guess = (/** @type {string} */ text) => {
    const { roles, sure } = guessRoles(rowsOf(text));
    return roles.join() + (sure ? "" : "?");
  };
  assert.equal(guess("door;600;400;2;yes"), "id,width,height,quantity,rotate");
  assert.equal(guess("600,400,2"), "width,height,quantity");
  assert.equal(guess("a\t60 x 40 cm\t3"), "id,size,quantity");
  for (const text of ["101\t600\t400", "Poster\t2\t594\t841"]) assert.match(guess(text), /\?$/);
  assert.equal(guess("60,5"), "width?");
  assert.equal(guess("7\t600\t400\t2"), "id,width,height,quantity?");
  assert.equal(guess("600\t400\t2\toak"), "width,height,quantity,id?");
  assert.deepEqual(rowsOf('"a\tb"\t2\' 3"\t\r\n\r\n'), [["a\tb", "2' 3\"", ""], [""]]);
});
