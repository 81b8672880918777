// Sizes, the profile and the Test button.

import assert from "node:assert/strict";
import { visit, visitAtBothSizes } from "./support.mjs";

const BUSY = `func total(Int count) -> Int {
    Int sum = 0;
    for (Int n = 0; n < count; n += 1) { sum += n * n; }
    return sum;
}

func main() {
    print total(Int(read_line())), "\\n";
}`;

/**
 * The figure beside each line that has one, by the line's number.
 * @param {import("playwright-core").Page} page
 */
async function figures(page) {
  await page.locator("#source .weighed").first().waitFor();
  const pairs = await page.locator("#source .weighed").evaluateAll((cells) => {
    const numbers = [...document.querySelectorAll("#source .cm-lineNumbers > div")].reverse();
    const topOf = (/** @type {Element} */ element) => Math.round(element.getBoundingClientRect().top);
    return cells.map((cell) => [numbers.find((number) => topOf(number) === topOf(cell))?.textContent, cell.textContent]);
  });
  return Object.fromEntries(pairs);
}

visitAtBothSizes("sizes stand beside their lines, and follow an edit", async (visitor, page) => {
  const program = (/** @type {number} */ length) => `; A comment costs nothing.\nINIT {\n    PRINA "${"ab".repeat(length / 2)}"\n}\nDO { CRASH }`;
  await visitor.write("6mat", program(12));
  await page.click("#sizes-tab");
  await visitor.sees("#sizes", "INIT");
  const shown = await figures(page);
  assert.deepEqual([shown[1], shown[3]], [undefined, "12"]);
  await visitor.retype(program(16));
  await visitor.sees("#source .weighed", /^16$/);
  await page.locator("#sizes .link", { hasText: "CRASH" }).click();
  await page.waitForFunction(() => /CRASH|DO/.test(String(getSelection())));
  await page.click("#compiled-tab");
  await page.locator("#source .weighed").first().waitFor({ state: "detached" });
});

visit("a profile finds the busy line, and is dropped after an edit", async (visitor, page) => {
  await visitor.write("7mat", BUSY);
  await page.click("#profile-tab");
  await page.click("#run-profile");
  await visitor.sees("#status", "Waiting for input");
  await page.keyboard.type("5000\n");
  await visitor.sees("#status", "Finished");
  await visitor.sees("#output", "41654167500");
  await visitor.sees("#profile p", `${await visitor.text("#count")} in all`);
  await visitor.sees("#profile table:last-child tr:nth-child(2)", /^3 /);
  assert.match((await figures(page))[3], /^[\d,]{3,} · \d\d+\.\d%$/);
  await page.focus("#source .cm-content");
  await page.keyboard.type(" ");
  await page.locator("#run-profile").waitFor();
  assert.equal(await page.locator("#source .weighed").count(), 0);
});

visitAtBothSizes("Test tries the examples of a 6MAT program and of its rules", async (visitor, page) => {
  await visitor.write("6mat", "INIT { TERP } DO { CRASH }");
  await page.click("#test");
  await visitor.sees("#ending", "has no examples");
  await visitor.retype(';;> "ab"  twice!  "aa"\nDEFINE twice! { COPY BACK COPY }');
  await page.click("#test");
  await visitor.sees("#status", "All tests passed");
  await visitor.writeRules(';;> "a"  STAR!  "+"\nSTAR!  *');
  await page.click("#test");
  await visitor.sees("#count", "1 passed, 1 failed");
  await visitor.sees("#ending .failed", 'prints "*"');
});

visit("Test runs a 7MAT program's tests, and one that never ends can be stopped", async (visitor, page) => {
  await visitor.write("7mat", 'import "std/text";\ntest "adds" { assert(1 + 1 == 2); }\ntest "is wrong" { print "so far"; assert(1 + 1 == 3); }');
  await page.click("#test");
  await visitor.sees("#count", "1 passed, 1 failed");
  await visitor.sees("#ending .failed", /is wrong[^]*program\.7mat:3[^]*so far/);
  await visitor.retype('test "spins" { while (1) { } }');
  await page.click("#test");
  await visitor.sees("#status", "Testing");
  await page.click("#stop");
  await visitor.sees("#status", "Stopped");
});
