// Nothing that a visitor wrote is lost.

import assert from "node:assert/strict";
import { deflateRawSync } from "node:zlib";
import { visit, visitAtBothSizes } from "./support.mjs";

const LINK = `#v1:${deflateRawSync(JSON.stringify({ language: "mcl", source: "67*o" })).toString("base64url")}`;

visit("work survives a reload, an example and a link", async (visitor, page) => {
  await visitor.write("mcl", "12+o");
  await visitor.reload();
  assert.equal(await visitor.source(), "12+o");
  await visitor.openExample("hello.6mat");
  await visitor.arrive(LINK);
  await page.click("#source .cm-content");
  await page.keyboard.insertText(" 0o");
  await page.waitForURL(({ hash }) => hash === "");
  await visitor.reload();
  assert.equal(await visitor.run(), "420");
  await visitor.openDraft("12+o");
  assert.equal(await visitor.run(), "3");
});

visit("a draft of the first release opens, opening writes nothing, and an edit makes no copy", async (visitor, page) => {
  const stored = { "sixmat.v1.draft.1-2": '{"id":"1-2","edited":1700000000000,"work":{"language":"mcl","source":"i2*o","rules":"","input":"21"}}' };
  await page.evaluate((items) => void (Object.assign(localStorage, items), sessionStorage.clear()), stored);
  await visitor.reload();
  assert.equal(await visitor.run(), "42");
  await visitor.openExample("hello.6mat");
  await visitor.openDraft("i2*o");
  await visitor.reload();
  assert.deepEqual(await page.evaluate(() => ({ ...localStorage })), stored);
  await visitor.retype("i3*o");
  assert.deepEqual(await visitor.drafts(), ["i3*o"]);
});

visit("a tab that comes back to a draft that another has changed keeps both", async (visitor, page) => {
  await visitor.write("mcl", "11+o");
  await page.goto(new URL("manual/", page.url()).href);
  const second = await visitor.inNewTab();
  await second.retype("22+o");
  await second.sees("#examples", "22+o");
  await visitor.arrive();
  assert.equal(await visitor.source(), "11+o");
  assert.deepEqual(await visitor.drafts(), ["11+o", "22+o"]);
});

visit("any number of drafts are kept, under names that tell them apart", async (visitor, page) => {
  await visitor.write("7mat", 'func main() {\n    print "mine";\n}');
  await visitor.write("7mat", "// Does nothing.\nfunc main() {\n}");
  await page.evaluate(() => {
    const set = (/** @type {string} */ id, /** @type {string} */ value, /** @type {string} */ event) =>
      Object.assign(/** @type {HTMLElement} */ (document.getElementById(id)), { value }).dispatchEvent(new Event(event));
    for (let count = 0; count < 25; count++) {
      set("examples", "gcd.mcl", "change");
      set("input", `${count % 24} 6`, "input");
    }
  });
  const names = await visitor.drafts();
  assert.equal(new Set(names).size, 27);
  for (const name of ['print "mine";', "Does nothing.", "gcd, with input 7 6", "gcd, with input 0 6 (2)"]) assert.ok(names.includes(name), `${name} in ${names}`);
});

visitAtBothSizes("a draft is renamed, deleted and brought back", async (visitor, page) => {
  await visitor.write("mcl", "11+o");
  await page.click("#show-drafts");
  await page.fill("#draft-list input", "<b>Two</b>");
  await page.click("#draft-list .delete");
  await page.getByRole("button", { name: "Undo" }).click();
  await page.click("#draft-list .open");
  await visitor.retype("2o");
  assert.deepEqual(await visitor.drafts(), ["<b>Two</b>"]);
  await page.click("#show-drafts");
  await page.click("#draft-list .delete");
  await visitor.reload();
  assert.deepEqual(await visitor.drafts(), []);
});

visitAtBothSizes("choosing a language changes no program, and going back brings it back", async (visitor, page) => {
  await visitor.write("7mat", 'func main() { print "mine"; }');
  await page.selectOption("#language", "mcl");
  await page.click("#new");
  await visitor.openDraft("mine");
  assert.equal(await visitor.run(), "mine");
  await visitor.arrive(LINK);
  await page.selectOption("#language", "matag");
  await page.selectOption("#language", "mcl");
  assert.equal(await visitor.source(), "67*o");
});

visit("text that was written under the wrong language can be taken along", async (visitor, page) => {
  await visitor.write("7mat", "67*o");
  await page.selectOption("#language", "mcl");
  await page.getByRole("button", { name: "Open its text as MCL" }).click();
  assert.equal(await visitor.run(), "42");
});

visit("the menu goes on naming the open draft, and every example can be chosen", async (visitor, page) => {
  await visitor.write("mcl", "11+o");
  await visitor.openExample("hello.6mat");
  await visitor.openDraft("11+o");
  await page.focus("#run");
  await page.focus("#examples");
  assert.equal(await visitor.text("#examples :checked"), "11+o · MCL");
});

visit("when storage is full, the page says so and asks before it drops the work", async (visitor, page) => {
  await page.evaluate(() => {
    for (let size = 1 << 23, count = 0; size > 1; ) {
      try {
        localStorage.setItem(`filler ${count++}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await visitor.write("mcl", "11+o");
  await visitor.sees("#notice", "not saving your work");
  const asked = page.waitForEvent("dialog").then(async (dialog) => (await dialog.dismiss(), dialog.message()));
  await visitor.openExample("hello.6mat");
  assert.match(await asked, /lose them/);
  assert.equal(await visitor.source(), "11+o");
});
