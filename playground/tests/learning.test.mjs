// The reference, the hints that lead to it, and the manual.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { sixmat } from "../scripts/module.mjs";
import { MANUAL } from "../scripts/paths.mjs";
import { PHONE, visit, visitAtBothSizes } from "./support.mjs";
/** @import { Problem } from "../page/protocol.ts" */

const PAGES = new Map(readdirSync(MANUAL).filter((name) => name.endsWith(".html")).map((name) => [name, readFileSync(join(MANUAL, name), "utf8")]));

visitAtBothSizes("the reference finds words, directives, codes and descriptions", async (visitor, page) => {
  await page.click("#show-reference");
  for (const [query, heading] of [["while", /7MAT/], ["~2:*", /^~\*/], ["e0204", /^E0204/], ["$v", /^\$V/], ["copy-field", /^copy-field!/]]) {
    await page.fill("#reference-search", String(query));
    await visitor.sees("#topics > :first-child[open] .heading", heading);
  }
  await page.selectOption("#reference-scope", "MCL");
  await page.fill("#reference-search", "remainder");
  await visitor.sees("#topics [open] .heading", "m in MCL");
  await page.fill("#reference-search", "no such thing at all, zzz");
  await visitor.sees("#reference-count", "Nothing matches");
});

visit("a hint leads to the reference or the Rules tab, and not to a command", async (visitor, page) => {
  await visitor.write("6mat", "INIT { TERP } DO { zzzzzz! }");
  await visitor.sees("#problems .hint", "the Rules tab");
  await visitor.retype("INIT { TERP } DO { ZZZZZZ }");
  await visitor.sees("#problems .hint .link", "the Reference");
  await visitor.run("The program has errors");
  assert.doesNotMatch((await visitor.text("#problems")) + (await visitor.text("#ending")), /sixmat explain/);
  await visitor.writeRules(";; Prints three stars.\nSTARS!  ***");
  await page.click("#problems .hint .link");
  await page.keyboard.type("stars");
  await visitor.sees("#topics [open]", "Prints three stars.");
});

visit(
  "the manual is reached from the page, fits a phone, and opens an example with its rules and input",
  async (visitor, page) => {
    await page.click("#help");
    await visitor.sees("#browsers", "Firefox");
    const [manual] = await Promise.all([page.waitForEvent("popup"), page.click("#about a")]);
    await manual.click('nav [href="examples.html"]');
    await manual.waitForURL(/examples/);
    assert.equal(await manual.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
    await manual.locator("tr", { hasText: "rot13" }).getByRole("button").click();
    visitor.page = manual;
    assert.equal(await visitor.run(), "Hello\n");
  },
  PHONE,
);

test("every link of the manual leads somewhere", () => {
  for (const [name, html] of PAGES) {
    for (const [address, file, anchor] of html.matchAll(/(?:href|src)="(?!https?:)([^"#]*)#?([^"]*)"/g)) {
      assert.ok(existsSync(join(MANUAL, file || name)), `${address} in ${name}`);
      if (anchor) assert.ok(PAGES.get(file || name)?.includes(` id="${anchor}"`), `${address} in ${name}`);
    }
  }
});

test("the manual's examples open with no error but those that their page shows", () => {
  const unescaped = (/** @type {string} */ text) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)));
  // The command's tests run the programs of examples/, which are slow to compile.
  for (const [name, html] of [...PAGES].filter(([name]) => name !== "examples.html")) {
    for (const [, work] of html.matchAll(/data-work="([^"]*)"/g)) {
      /** @type {Problem[]} */
      const problems = JSON.parse(sixmat.check(unescaped(work)));
      const unexpected = problems.filter(({ severity, code }) => severity === "error" && !html.includes(code));
      assert.deepEqual(unexpected.map(({ rendered }) => rendered), [], `${name}: ${unescaped(work)}`);
    }
  }
  for (const name of ["7mat", "7mat-std", "6mat", "5mat", "4mat", "directives", "instructions", "std", "macro-files", "matag", "matrexp", "mcl"]) {
    assert.match(PAGES.get(`${name}.html`) ?? "", /data-work/, name);
  }
});
