// What most visitors do. These tests also run in Firefox.

import assert from "node:assert/strict";
import { createCipheriv } from "node:crypto";
import { visit } from "./support.mjs";

visit("an example runs in each language", async (visitor, page) => {
  /** @type {Record<string, [string, RegExp]>} */
  const examples = {
    "7mat": ["hello", /Hello/],
    "6mat": ["fizzbuzz", /^1\n2\nFizz\n4\nBuzz\n/],
    "5mat": ["melt", /^\w+\n\w+\n/],
    "4mat": ["bottles", /^Twelve green bottles/],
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
  await visitor.write("6mat", 'INIT { PRINA "still here" } DO { CRASH }');
  assert.equal(await visitor.run(), "still here");
});

visit("an error in a macro is shown at its line, and can be fixed from there", async (visitor, page) => {
  await visitor.write("6mat", "; 😀 é\nDEFINE twice! {\n    COPPY 2\n}\nINIT { PRINA \"ab\" }\nDO { twice! CRASH }");
  await visitor.sees("#problems .where", "line 3");
  assert.equal(await visitor.text("#source .cm-lintRange-error"), "COPPY");
  await page.click("#problems .fix");
  await page.locator("#problems .error").waitFor({ state: "detached" });
  assert.match(await visitor.source(), /\n {4}COPY 2\n/);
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

visit("a shared link carries the program, its rules and its input", async (visitor, page) => {
  await visitor.write("6mat", "INIT { STAR! READL } DO { CRASH }");
  await visitor.writeRules("STAR!  ★");
  await page.click("#input-box summary");
  await page.fill("#input", "naïve 😀\n");
  await page.click("#share");
  await visitor.sees("#notice", "link to this program");
  const hash = await page.evaluate(() => location.hash);
  assert.match(hash, /^#v2:/);
  await page.evaluate(() => [localStorage, sessionStorage].forEach((storage) => storage.clear()));
  await visitor.arrive(hash);
  assert.equal(await visitor.run(), "★naïve 😀\n");
});

visit("Share says when work is too long for a link", async (visitor, page) => {
  const noise = createCipheriv("aes-128-ctr", Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(800_000));
  await page.locator("#input").evaluate((box, value) => void Object.assign(box, { value }), noise.toString("base64"));
  await page.click("#share");
  await visitor.sees("#notice", "too long for a link");
  await visitor.sees("#notice button", "Download");
});

visit("two tabs keep each other's work", async (visitor) => {
  await visitor.write("mcl", "11+o");
  await visitor.sees("#examples:has(:checked[value^='draft:'])", "11+o");
  const second = await visitor.inNewTab();
  assert.equal(await second.source(), "11+o");
  await second.retype("22+o");
  await second.sees("#examples", "22+o");
  await second.page.close();
  await visitor.reload();
  assert.equal(await visitor.source(), "11+o");
  assert.deepEqual(await visitor.drafts(), ["11+o", "22+o"]);
});

visit("the reference is searched, and an example of the manual opens in the editor", async (visitor, page) => {
  await page.click("#show-reference");
  await page.keyboard.type("copyc");
  await visitor.sees("#topics [open]", "COPYC!");
  await page.goto(new URL("manual/tutorial.html", page.url()).href);
  await page.getByRole("button", { name: "Open in the editor" }).first().click();
  await visitor.sees("#source", "hello.6mat");
  assert.equal(await visitor.run(), "Hello!\n");
});
