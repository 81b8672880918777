// The editors, and the compiled text beside them.

import assert from "node:assert/strict";
import { PHONE, visit, visitAtBothSizes } from "./support.mjs";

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

visit("typing indents a block, and Enter after a whole word in either case starts a line", async (visitor, page) => {
  await visitor.write("6mat", "DO {");
  await page.keyboard.type("\nCRASH");
  await visitor.sees(".cm-tooltip-autocomplete [aria-selected]", "CRASH");
  await page.keyboard.type("\ncopy");
  await visitor.sees(".cm-tooltip-autocomplete [aria-selected]", "COPY");
  // The list ignores Enter for its first moments.
  await page.waitForTimeout(200);
  await page.keyboard.type("\n}\n;");
  assert.equal(await visitor.source(), "DO {\n    CRASH\n    copy\n}\n;");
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

visit("golf makes the 5MAT shorter, and nothing can be copied until it has", async (visitor, page) => {
  const length = async () => {
    await page.locator('#result[aria-busy="false"]').waitFor();
    return parseInt((await visitor.text("#length")).replaceAll(",", ""));
  };
  await visitor.openExample("fizzbuzz.6mat");
  const usual = await length();
  const whileSearching = await page.evaluate(() => {
    document.getElementById("golf")?.click();
    return [document.getElementById("length")?.textContent, document.getElementById("copy")?.matches(":disabled")];
  });
  assert.deepEqual(whileSearching, ["Searching…", true]);
  assert.ok((await length()) < usual);
  assert.ok(await page.isEnabled("#copy"));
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
  { ...PHONE, colorScheme: "dark" },
);

visit("source that has no 5MAT says so", async (visitor) => {
  await visitor.write("6mat", 'INIT { PRINA "ab" }\nDO { COPY LOOP { SKIP BACK COPY } CRASH TERP }');
  await visitor.sees("#compiled", "~?");
  await visitor.pointAt("source", "TERP");
  await visitor.sees("#chain", "no code: it was optimised away");
  await visitor.write("7mat", 'func main() {\n    if (1 == 2) {\n        print "never";\n    }\n    print "always";\n}');
  await visitor.sees("#compiled", "always");
  await visitor.pointAt("source", "never");
  await visitor.sees("#chain", "optimised away");
});

visitAtBothSizes("neither the problems nor a completion's help covers the line being typed", async (visitor, page) => {
  const assertLineInSight = async () => {
    const isOnTop = () => {
      const { left, top, bottom } = getSelection()?.getRangeAt(0).getBoundingClientRect() ?? new DOMRect();
      return [top + 2, bottom - 2].every((y) => document.elementFromPoint(left - 2, y)?.closest(".cm-line"));
    };
    await page.waitForFunction(isOnTop, null, { timeout: 5000 });
  };
  await visitor.write("6mat", `INIT { TERP } DO {\n${"COPY\n".repeat(60)}`);
  await page.keyboard.insertText("NOPE NADA NIX");
  await visitor.sees("#problem-count", /[2-9] problems/);
  await assertLineInSight();
  for (const lines of [60, 2]) {
    await visitor.retype(`DO {\n${"COPY\n".repeat(lines)}`);
    await page.keyboard.type("CASE");
    await visitor.sees(".cm-completionInfo", "CASE");
    await assertLineInSight();
  }
});

visitAtBothSizes("an opened report is shown whole", async (visitor, page) => {
  await visitor.write("6mat", "INIT { TERP } DO { BRGT $V, $V }");
  await page.click("#problems .error summary b");
  const [list, report] = [await visitor.box("#problems"), await visitor.box("#problems .error .report")];
  assert.ok(report.height > 150 && report.bottom <= list.bottom, JSON.stringify([list, report]));
});

visit("no label spills out of its button, and no button out of the window, at any width", async (visitor, page) => {
  await visitor.openExample("rot13.6mat");
  await visitor.sees("#length", "characters");
  for (const width of [320, 460, 600, 761, 768, 1000, 1001, 1200]) {
    await page.setViewportSize({ width, height: 800 });
    const spilt = await page.locator("header, .bar").locator("button:visible, .button:visible").evaluateAll((buttons) =>
      buttons.filter((button) => button.scrollWidth > button.clientWidth || button.getBoundingClientRect().right > innerWidth).map(({ id }) => id),
    );
    assert.deepEqual(spilt, [], `at ${width} px`);
  }
});

visit("an example opens at its top", async (visitor, page) => {
  const scroller = page.locator("#source .cm-scroller");
  await visitor.openExample("calculator.6mat");
  await scroller.evaluate((box) => box.scrollTo(0, 900));
  await visitor.openExample("brainfuck.6mat");
  await visitor.sees("#length", "characters");
  assert.equal(await scroller.evaluate((box) => box.scrollTop), 0);
});

visit("F8 goes through the problems of both tabs, and Format stays on the Rules tab", async (visitor, page) => {
  await visitor.write("6mat", "INIT { TERP }\nDO { COPPY }");
  await visitor.writeRules("STAR!  `NOPE`");
  await visitor.sees("#problem-count", "2 problems");
  await page.click("#source-tab");
  await page.focus("#source .cm-content");
  await page.keyboard.press("ControlOrMeta+Home");
  for (const [tab, word] of [["Program", "COPPY"], ["Rules", "NOPE"], ["Program", "COPPY"], ["Rules", "NOPE"]]) {
    await page.keyboard.press("F8");
    await visitor.sees('#file-tabs [aria-selected="true"]', tab);
    await page.waitForFunction((text) => String(getSelection()) === text, word);
  }
  await page.click("#format");
  await visitor.sees("#notice", "Rules have no standard layout");
  await visitor.sees('#file-tabs [aria-selected="true"]', "Rules");
});

visit("completing a function of 7MAT's library imports it", async (visitor, page) => {
  await visitor.write("7mat", "func main() {\n    print ");
  await page.keyboard.type("gc");
  await page.locator(".cm-tooltip-autocomplete li", { hasText: "gcd" }).first().click();
  await page.keyboard.insertText("(12, 18);\n}");
  assert.match(await visitor.source(), /^import "std\/math";/);
  assert.equal(await visitor.run(), "6");
});

visit("each 7MAT statement has its own piece of the 5MAT, though several share a lifetime", async (visitor) => {
  const loop = 'for (Int n = 1; n <= 15; n += 1) {\n        if (n % 3 == 0) { print "Fizz"; } else { print "Buzz"; }\n    }';
  await visitor.write("7mat", `func main() {\n    ${loop}\n}`);
  await visitor.sees("#compiled", "~");
  for (const word of ["Fizz", "Buzz"]) {
    await visitor.pointAt("source", word);
    await visitor.sees("#compiled .linked", word);
    await visitor.pointAt("compiled", word);
    await visitor.sees("#chain li:first-child", `print "${word}"`);
  }
});
