// Running programs, and what happens when they will not end or will not fit.

import assert from "node:assert/strict";
import { visit } from "./support.mjs";

const HELLO = 'INIT { PRINA "still here" } DO { CRASH }';

visit("an example runs in each language", async (visitor, page) => {
  /** @type {Record<string, [string, RegExp]>} */
  const examples = {
    "7mat": ["hello", /Hello/],
    "6mat": ["fizzbuzz", /^1\n2\nFizz\n4\nBuzz\n/],
    "5mat": ["melt", /^\w+\n\w+\n/],
    matag: ["decipher", /\w+/],
    matrexp: ["factorial", /^265252859812191058636308480000000/],
    mcl: ["gcd", /^21/],
  };
  for (const name of await page.locator("#language option").allTextContents()) {
    const [example, expected] = examples[name.toLowerCase()];
    await visitor.openExample(`${example}.${name.toLowerCase()}`);
    assert.match(await visitor.run(), expected, name);
    await page.locator('#source [class^="token-"]').first().waitFor();
  }
});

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

visit("a program that reads waits for what is typed", async (visitor, page) => {
  await visitor.write("6mat", 'INIT { PRINA "Name? " } DO { PRINA "Hi, " READL }');
  assert.equal(await visitor.run("Waiting for input"), "Name? ");
  await page.keyboard.type("Zoë\n");
  await visitor.sees("#output", "Name? Zoë\nHi, Zoë");
  await page.keyboard.press("Control+d");
  await visitor.sees("#status", "Finished");

  await visitor.write("mcl", "ii*o");
  await visitor.run("Waiting for input");
  await page.keyboard.type("6\n7\n");
  await visitor.sees("#status", "Finished");
  assert.equal(await visitor.output(), "6\n7\n42");
});

visit("a failure is reported below the output, and marked in the source", async (visitor, page) => {
  await visitor.write("7mat", 'func main() {\n    print "Divisor? ";\n    print 6 / Int(read_line());\n}');
  await visitor.run("Waiting for input");
  await page.keyboard.type("0\n");
  await visitor.sees("#ending", "program.7mat:3:");
  await visitor.sees("#source .next-step", "/");
});

visit("endless output is cut, and the page answers and stops it", async (visitor, page) => {
  await visitor.write("5mat", "~999,,,'x<~>~%");
  await visitor.run("Running");
  await visitor.sees("#output-cut", "dropped");
  await page.click("#run");
  await visitor.sees("#status", "Paused");
  await visitor.run("Running");
  await page.click("#stop");
  await visitor.sees("#status", "Stopped");
  assert.ok((await visitor.output()).length <= 60_000);
  await visitor.write("6mat", HELLO);
  assert.equal(await visitor.run(), "still here");
});

visit("a single step that takes minutes can be stopped", async (visitor, page) => {
  await visitor.write("mcl", "9 98p p o");
  await visitor.run("Running");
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
  await visitor.sees("#lifetime-text", "3 of 3");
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
  for (const lifetime of [4, 6, 8]) {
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
    await visitor.sees("#problems", reason);
  }
  await visitor.write("6mat", "INIT { DOWN! 0 }");
  await visitor.writeRules("DOWN!  +N  x`DOWN! +N+1`");
  await visitor.sees("#problems", "recurses without end");
  await visitor.write("6mat", HELLO);
  assert.equal(await visitor.run(), "still here");
});
