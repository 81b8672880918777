// Running programs, and what happens when they will not end or will not fit.

import assert from "node:assert/strict";
import { visit, visitAtBothSizes } from "./support.mjs";

const HELLO = 'INIT { PRINA "still here" } DO { CRASH }';

visit("a new program in each language has no problems, and prints something", async (visitor, page) => {
  for (const name of await page.locator("#language option").allTextContents()) {
    await page.selectOption("#language", name);
    await page.click("#new");
    assert.match(await visitor.run(), /^(Hello\n|H\n|42)$/, name);
    await page.locator('#problems[aria-busy="false"]').waitFor({ state: "attached" });
    assert.equal(await visitor.text("#problems"), "", name);
  }
});

visit("an example brings its rule file and its input", async (visitor) => {
  await visitor.openExample("rot13.6mat");
  assert.equal(await visitor.run(), "Hello\n");
});

visit("a failure is reported below the output, and marked in the source", async (visitor, page) => {
  await visitor.write("7mat", 'func main() {\n    print "Divisor? ";\n    print 6 / Int(read_line());\n}');
  await visitor.run("Waiting for input");
  await page.keyboard.type("0\n");
  await visitor.sees("#ending", "program.7mat:3:");
  await visitor.sees("#source .next-step", "/");
});

visit("a single step that takes minutes does not silence Pause, Step or Stop", async (visitor, page) => {
  await visitor.write("mcl", "9 98p p o");
  await visitor.run("Running");
  await page.click("#run");
  await visitor.sees("#status", "Paused");
  await visitor.sees("#delay", "slow step");
  await page.click("#step");
  await visitor.sees("#status", "Stepping");
  await page.click("#stop");
  await visitor.sees("#status", "Stopped");
  await visitor.write("mcl", "67*o");
  assert.equal(await visitor.run(), "42");
});

visit("stepping adds a lifetime to the output and to the picture", async (visitor, page) => {
  await visitor.write("5mat", "~{~a~}o~%");
  for (const count of ["1 lifetime", "2 lifetimes"]) {
    await page.click("#step");
    await visitor.sees("#count", count);
  }
  assert.equal(await visitor.output(), "o\no\no\n");
  await visitor.sees("#lifetime-text", "2 of 2");
  await page.click("#as-board");
  await page.locator('#picture[width="2"][height="2"]').waitFor();
});

visit("an animation passes over the working tapes between two boards", async (visitor, page) => {
  await visitor.openExample("life.6mat");
  await visitor.run();
  await page.click("#tape-tab");
  await page.click("#as-board");
  await page.fill("#lifetime", "1");
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 3_600_000);
  await page.click("#animate");
  for (const lifetime of [3, 5, 7]) {
    await page.clock.runFor(120);
    assert.match(await visitor.text("#lifetime-text"), new RegExp(`^${lifetime} of`));
  }
});

visit("stepping a language with no lifetimes shows its data and its next command", async (visitor, page) => {
  await visitor.write("mcl", "34+o");
  for (const count of ["1 step", "2 steps"]) {
    await page.click("#step");
    await visitor.sees("#count", count);
  }
  await visitor.sees("#state dd", "3 4");
  await visitor.sees("#source .next-step", "+");
});

visit("a memory limit ends in a message, and the page goes on", async (visitor) => {
  for (const [language, source] of [["5mat", "~{~a~:*~a~}x~|"], ["mcl", "1w$:"]]) {
    await visitor.write(language, source);
    await visitor.run("Out of memory");
    await visitor.sees("#ending", "memory limit");
    assert.doesNotMatch(await visitor.text("#ending"), /raise .*--max-memory/);
  }
  await visitor.write("6mat", HELLO);
  assert.equal(await visitor.run(), "still here");
});

visit("deep nesting ends in a message, and the page goes on", async (visitor) => {
  const sources = [
    ["5mat", "~1@{".repeat(9000) + "~?" + "~:}".repeat(9000), "Failed", "too deeply for this browser"],
    ["6mat", `DO ${"{".repeat(5000)} COPY ${"}".repeat(5000)}`, "The program has errors", "nest"],
  ];
  for (const [language, source, status, reason] of sources) {
    await visitor.write(language, source);
    await visitor.run(status);
    await visitor.sees("#ending", reason);
    // Checking needs less stack than running, so it may find nothing wrong.
    await visitor.page.locator('#problems[aria-busy="false"]').waitFor({ state: "attached" });
  }
  await visitor.write("6mat", "INIT { DOWN! 0 }");
  await visitor.writeRules("DOWN!  +N  x`DOWN! +N+1`");
  await visitor.sees("#problems", "recurses without end");
  await visitor.write("6mat", HELLO);
  assert.equal(await visitor.run(), "still here");
});

visit("Pause and Step come within a few lifetimes when those suddenly become slow", async (visitor, page) => {
  // Each lifetime drops a dot, until there are none. Every later one prints and hides millions.
  const quick = 5000;
  await visitor.write("6mat", `INIT { PRINA "${".".repeat(quick - 1)}x\\f" }\nDO { { BRNE! $V, '.' COPY $R } { GOTO 0 BRNE! $V, 'x' |x~:(~5000000,,,'-<~>~)| PRFF } }`);
  await visitor.run("Running");
  const lifetimes = async () => parseInt((await visitor.text("#count")).replaceAll(",", ""));
  await page.waitForFunction((least) => parseInt(document.getElementById("count")?.textContent?.replace(",", "") ?? "") > least, quick);
  await page.click("#run");
  await page.locator('#status[data-status="paused"]').waitFor();
  await page.click("#step");
  await page.locator('#status[data-status="paused"]').waitFor();
  assert.ok((await lifetimes()) < quick + 200, await visitor.text("#count"));
});

visit("presses made while a run starts all count", async (visitor, page) => {
  await visitor.write("5mat", "o");
  const press = (/** @type {string[]} */ ids) => page.evaluate((all) => all.forEach((id) => document.getElementById(id)?.click()), ids);
  await press(["step", "step", "step"]);
  await visitor.sees("#count", "3 lifetimes");
  await press(["stop", "run", "run"]);
  await visitor.sees("#status", "Paused");
  assert.equal(await visitor.text("#count"), "0 lifetimes");
});

visit("Ctrl+Enter runs the program even if it is pressed while the page loads", async (visitor, page) => {
  await page.route("**/sixmat.wasm", async (route) => {
    await page.keyboard.press("Control+Enter");
    await route.continue();
  });
  await visitor.reload();
  await visitor.sees("#output", "FizzBuzz");
});

visitAtBothSizes("the prompt takes pasted lines one by one, keeps the transcript, and forgets unsent text", async (visitor, page) => {
  await visitor.write("6mat", 'INIT { PRINA "? " } DO { PRINA "got " READL PRINA "? " }');
  await visitor.run("Waiting for input");
  await page.keyboard.insertText("one\ntwo\nthr");
  await visitor.sees("#output", "got two");
  await page.keyboard.type("ee");
  await page.keyboard.press("Control+Enter");
  await visitor.sees("#output", "got three");
  await page.focus("#source .cm-content");
  await page.keyboard.press("Control+Enter");
  await page.keyboard.type("unsent");
  assert.equal(await visitor.output(), "? one\ngot one\n? two\ngot two\n? three\ngot three\n? ");
  assert.equal(await page.inputValue("#answer"), "unsent");
  await visitor.write("mcl", "io");
  await visitor.run("Waiting for input");
  assert.equal(await page.inputValue("#answer"), "");
});

visitAtBothSizes("the Data view breaks no number", async (visitor, page) => {
  await visitor.write("mcl", "55*".repeat(60));
  await visitor.run();
  const brokenCount = await page.locator("#state dd").first().evaluate(({ firstChild }) => {
    const numbers = [...(firstChild?.textContent ?? "").matchAll(/\d+/g)];
    return numbers.filter(({ 0: digits, index }) => {
      const range = new Range();
      range.setStart(/** @type {Node} */ (firstChild), index);
      range.setEnd(/** @type {Node} */ (firstChild), index + digits.length);
      return digits !== "25" || range.getClientRects().length > 1;
    }).length;
  });
  await visitor.sees("#state dd", /^(25\s){59}25$/);
  assert.equal(brokenCount, 0);
});

visit("a Matrexp program's result is shown apart from its output", async (visitor) => {
  await visitor.write("matrexp", `(=)${["o i|||", "7|||", "1|||", ".5|||"].map((row) => `\n[${row}]\n`).join("[-]")}(=)`);
  await visitor.run("Waiting for input");
  await visitor.page.keyboard.type("12\n");
  await visitor.sees("#ending", "Result: 42");
  assert.equal(await visitor.output(), "12\n12");
});

visitAtBothSizes("Life's board keeps its height from step to step, and the Tape counts as the Output does", async (visitor, page) => {
  await visitor.openExample("life.6mat");
  await page.click("#step");
  await page.click("#as-board");
  const heights = new Set();
  for (let lifetime = 2; lifetime <= 7; lifetime++) {
    await page.click("#step");
    await visitor.sees("#lifetime-text", `${lifetime} of ${lifetime}`);
    assert.equal(await visitor.text("#count"), `${lifetime} lifetimes`);
    heights.add((await visitor.box("#picture")).height);
  }
  assert.equal(heights.size, 1, [...heights].join());
});

visitAtBothSizes("4MAT takes its arguments from a box, which links and drafts keep", async (visitor, page) => {
  await visitor.write("4mat", "~r file~:p: ~{~a~^, ~}");
  await visitor.sees("#pieces", /~r.*words/i);
  await page.fill("#arguments", '2 ("a b" c');
  await visitor.sees("#problems", "of the arguments");
  await visitor.run("The program has errors");
  await page.fill("#arguments", "two");
  await visitor.run("Failed");
  await visitor.sees("#source .next-step", "~r");
  await page.fill("#arguments", '2 ("a b" c)');
  await page.keyboard.press("Control+Enter");
  await visitor.sees("#output", "two files: a b, C");
  await visitor.reload();
  await page.click("#share");
  await page.waitForURL(/#v2:/);
  await visitor.arrive(new URL(page.url()).hash);
  assert.equal(await visitor.run(), "two files: a b, C");
});
