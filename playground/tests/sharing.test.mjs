// Links, drafts, and the size of the page.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { deflateRawSync, gzipSync } from "node:zlib";
import { SITE } from "../scripts/paths.mjs";
import { visit } from "./support.mjs";

/** A link as version 1 wrote it. It must open for good. */
const KEPT_LINK = "#v1:q1bKScxLL01MT1WyUspNzlHSUSrOLy1KBnEzjbTylXSUikpzUouVrJSUdJQy8wpKS5SslIwMY_KUagE";

/** @param {unknown} work */
function link(work) {
  return `#v1:${deflateRawSync(JSON.stringify(work)).toString("base64url")}`;
}

visit("a shared link carries the program, its rules and its input", async (visitor, page) => {
  await visitor.write("6mat", "INIT { STAR! READL } DO { CRASH }");
  await visitor.writeRules("STAR!  ★");
  await page.click("#input-box summary");
  await page.fill("#input", "naïve 😀\n");
  await page.click("#share");
  await page.waitForURL(/#v1:/);
  const { hash } = new URL(page.url());
  await page.evaluate(() => [localStorage, sessionStorage].forEach((storage) => storage.clear()));
  await visitor.arrive(hash);
  assert.equal(await visitor.run(), "★naïve 😀\n");
});

visit("a link of version 1 still opens", async (visitor) => {
  await visitor.arrive(KEPT_LINK);
  assert.equal(await visitor.run(), "42");
});

visit("a link that cannot be used says why, and the page still works", async (visitor) => {
  for (const [fragment, reason] of [
    [KEPT_LINK.slice(0, -9), "damaged"],
    [link({ language: "mcl", source: 7 }), "damaged"],
    [link({ language: "mcl", source: " ".repeat(9 << 20) }), "too large"],
    [link({ language: "cobol", source: "" }), "does not have"],
    ["#v2:abc", "newer version"],
  ]) {
    await visitor.arrive(fragment);
    await visitor.sees("#notice", reason);
  }
  assert.match(await visitor.run(), /FizzBuzz/);
});

visit("work survives a reload, an example and a link", async (visitor, page) => {
  await visitor.write("mcl", "12+o");
  await visitor.reload();
  assert.equal(await visitor.source(), "12+o");
  await visitor.openExample("hello.6mat");
  await visitor.arrive(KEPT_LINK);
  await page.click("#source .cm-content");
  await page.keyboard.insertText(" 0o");
  await page.waitForURL(({ hash }) => hash === "");
  await visitor.reload();
  assert.equal(await visitor.run(), "420");
  const draft = await page.locator("#examples option", { hasText: "12+o" }).getAttribute("value");
  await page.selectOption("#examples", draft);
  assert.equal(await visitor.run(), "3");
});

visit("markup in a program, its comments, its errors and its output stays text", async (visitor, page) => {
  const markup = "<marquee>&amp;</marquee><img src=x>";
  await visitor.arrive(link({ language: "6mat", source: `; ${markup}\nDEFINE say! { PRINA "${markup}" }\nINIT { say! } DO { CRASH }` }));
  assert.equal(await visitor.run(), markup);
  await visitor.pointAt("source", "say!");
  await visitor.sees(".cm-tooltip-hover", markup);
  assert.equal(await page.locator("marquee, img[src]").count(), 0);
  await visitor.write("6mat", `DO { COPY "${markup}" }`);
  await visitor.run("The program has errors");
  await visitor.sees("#ending", markup);
  await visitor.sees("#problems", markup);
  assert.equal(await page.locator("marquee, img[src]").count(), 0);
});

test("the whole site is at most 1.5 MB gzipped", () => {
  const sizes = readdirSync(SITE).map((name) => gzipSync(readFileSync(join(SITE, name))).length);
  assert.ok(sizes.reduce((sum, size) => sum + size) <= 1_500_000, String(sizes));
});
