// The editors, and the compiled text beside them.

import assert from "node:assert/strict";
import { visit } from "./support.mjs";

visit("an error in a macro is shown at its line, and can be fixed from there", async (visitor, page) => {
  await visitor.write("6mat", "; 😀 é\nDEFINE twice! {\n    COPPY 2\n}\nINIT { PRINA \"ab\" }\nDO { twice! CRASH }");
  await visitor.sees("#problems .where", "line 3");
  assert.equal(await visitor.text("#source .cm-lintRange-error"), "COPPY");
  await page.click("#problems .fix");
  await page.locator("#problems .error").waitFor({ state: "detached" });
  assert.match(await visitor.source(), /\n {4}COPY 2\n/);
});

visit("an error in a rule is shown in the rule file", async (visitor, page) => {
  await visitor.write("6mat", "INIT { WRAP! }");
  await visitor.writeRules("; Wraps.\nWRAP!");
  await visitor.sees("#problems .where", "rules, line 2");
  await visitor.sees("#rules .cm-lintRange-error", "WRAP!");
  await page.keyboard.insertText("  w\nUNUSED!  `NOPE`");
  await visitor.sees("#problems .where", "rules, line 3");
});

visit("words are completed and described, and the program is formatted", async (visitor, page) => {
  await visitor.write("6mat", "DO {\n");
  await page.keyboard.type("BUFF");
  await page.locator(".cm-tooltip-autocomplete li", { hasText: "BUFFER" }).first().click();
  await page.keyboard.insertText(" { COPY }\n}");
  await page.click("#format");
  await visitor.sees("#source .cm-line", /^ {4}BUFFER \{ COPY \}$/);
  await visitor.pointAt("source", "BUFFER");
  await visitor.sees(".cm-tooltip-hover", "output is kept");
});

visit("typing indents a block, and Enter after a whole word starts a line", async (visitor, page) => {
  await visitor.write("6mat", "DO {");
  await page.keyboard.type("\nCRASH");
  await visitor.sees(".cm-tooltip-autocomplete [aria-selected]", "CRASH");
  await page.keyboard.type("\n}\n;");
  assert.equal(await visitor.source(), "DO {\n    CRASH\n}\n;");
});

visit("7MAT is linked to its 6MAT as well as its 5MAT", async (visitor, page) => {
  await visitor.write("7mat", 'func main() {\n    Str name = read_line();\n    print "Hi, ", name;\n}');
  await visitor.sees("#compiled", "read-line");
  await visitor.pointAt("compiled", "read-line");
  await visitor.sees("#source .linked", "read_line");
  await page.click("#intermediate-tab");
  await visitor.pointAt("source", "print");
  await visitor.sees("#intermediate .linked", "Hi, ");
  await visitor.sees("#chain", "6MAT line");
});

visit("pointing at either side lights up the other, with the rules between", async (visitor, page) => {
  await visitor.write("6mat", "INIT { PRINA \"é😀\" }\nDO { LOOP { BRFF PRINC '.' } CRASH }");
  await visitor.sees("#compiled", "~?");
  await visitor.pointAt("source", "CRASH");
  await visitor.sees("#compiled .linked", /^~\?$/);
  await visitor.pointAt("compiled", "↡");
  await visitor.sees("#source .linked", /^BRFF$/);
  assert.match((await page.locator("#chain code").allTextContents()).join(" → "), /^BRFF → BREQ .* → ~.*\^$/);
});

visit("golf makes the 5MAT shorter", async (visitor, page) => {
  const length = async () => {
    await page.locator('#result[aria-busy="false"]').waitFor();
    return parseInt((await visitor.text("#length")).replaceAll(",", ""));
  };
  await visitor.openExample("fizzbuzz.6mat");
  const usual = await length();
  await page.check("#golf");
  assert.ok((await length()) < usual);
});

visit("the keyboard alone can write, leave the editor, point and run", async (visitor, page) => {
  const { keyboard } = page;
  for (const key of ["Tab", "6", "Tab", "Tab", "Enter"]) await keyboard.press(key);
  await keyboard.press("ControlOrMeta+a");
  await keyboard.insertText("DO { CRASH } INIT { PRINC 'k' }");
  await visitor.sees("#compiled", "~?");
  for (const key of ["Home", ...Array(6).fill("ArrowRight"), "Control+i"]) await keyboard.press(key);
  await visitor.sees("#compiled .linked", "~?");
  await visitor.sees(".cm-tooltip.markdown", "CRASH");
  await keyboard.press("Control+Enter");
  await visitor.sees("#output", "k");
  await keyboard.press("Tab");
  assert.equal(await page.evaluate(() => Boolean(document.activeElement?.closest("#source"))), false);
});

visit(
  "a phone needs no sideways scrolling, and follows the dark theme",
  async (visitor, page) => {
    await visitor.openExample("life.6mat");
    await visitor.run();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    assert.equal(await background(), "rgb(16, 18, 24)");
    await page.click("#theme");
    await visitor.reload();
    assert.equal(await background(), "rgb(243, 242, 238)");
  },
  { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true, colorScheme: "dark" },
);
