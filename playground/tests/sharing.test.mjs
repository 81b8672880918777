// Links, downloads, and the size of the page.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { deflateRawSync } from "node:zlib";
import { buildSync } from "esbuild";
import { read } from "../scripts/examples.mjs";
import { PLAYGROUND, SITE } from "../scripts/paths.mjs";
import { gzippedSize } from "../scripts/size.mjs";
import { visit, visitAtBothSizes } from "./support.mjs";

/** Links as version 1 wrote them. They must open for good. */
const KEPT_LINK = "#v1:q1bKScxLL01MT1WyUspNzlHSUSrOLy1KBnEzjbTylXSUikpzUouVrJSUdJQy8wpKS5SslIwMY_KUagE";
const KEPT_FIZZBUZZ =
  "#v1:hVHRCsIwDPyVoyBMHLohIqh7URD8h74U7bSwpWNrERT_3QRREcWFQq7N5XI0V1UZOkZztGqh5rUJKlWdj-1e7pMJNj5S6BA88ixLcXbhhK27XFD6FuFkUccquKayHXyJKQwdsI6vuu-svM_GmspIe9TGUTLEVRM4hJPsKIBQIF9yWhUyR9CI0Yso4UokhAHyGYoC2UdNomkdK2kl7sSB1qTV8s25wVbs5ikz7VfpUejx8cfDzw5Kuemr4QE58eHVtJF_mjfD0FETg8DbHQ";

/** @param {unknown} work */
function link(work) {
  return `#v1:${deflateRawSync(JSON.stringify(work)).toString("base64url")}`;
}

/**
 * Presses Share, and gives the link's fragment.
 * @param {import("playwright-core").Page} page
 */
async function share(page) {
  await page.click("#share");
  await page.waitForURL(/#v2:/);
  return new URL(page.url()).hash;
}

visit("a link of version 1 still opens", async (visitor) => {
  await visitor.arrive(KEPT_LINK);
  assert.equal(await visitor.run(), "42");
  await visitor.arrive(KEPT_FIZZBUZZ);
  assert.match(await visitor.run(), /^1\n2\nFizz\n[^]*Fizz\nBuzz\n$/);
});

visit("a link that cannot be used says why, and the page still works", async (visitor) => {
  for (const [fragment, reason] of [
    [KEPT_LINK.slice(0, -9), "damaged"],
    [link({ language: "mcl", source: 7 }), "damaged"],
    [link({ language: "mcl", source: " ".repeat(9 << 20) }), "too large"],
    [link({ language: "cobol", source: "" }), "does not have"],
    ["#v3:abc", "newer version"],
  ]) {
    await visitor.arrive(fragment);
    await visitor.sees("#notice", reason);
  }
  assert.match(await visitor.run(), /FizzBuzz/);
});

visit("a link with any one character changed is refused, or opens the same work", async (visitor, page) => {
  await visitor.write("mcl", "12+o x\\ one and two make three");
  const fragment = await share(page);
  const { outputFiles } = buildSync({ entryPoints: [join(PLAYGROUND, "page/link.ts")], bundle: true, write: false, globalName: "link" });
  await page.evaluate(`${outputFiles[0].text}; globalThis.link = link`);
  const damaged = [...fragment].flatMap((_, at) => [..."Ab1_"].map((other) => fragment.slice(0, at) + other + fragment.slice(at + 1)));
  const open = (/** @type {string[]} */ all) => Promise.all(all.map((each) => Reflect.get(globalThis, "link").fromFragment(each).then(JSON.stringify, () => "refused")));
  const [original, ...others] = await page.evaluate(open, [fragment, ...damaged]);
  assert.match(original, /make three/);
  assert.deepEqual(new Set(others), new Set([original, "refused"]));
});

visitAtBothSizes("the notice of a damaged link stays until it is dismissed", async (visitor, page) => {
  const fragment = await share(page);
  await page.clock.install();
  await visitor.arrive(fragment.slice(0, -3));
  await page.clock.fastForward("10:00");
  await visitor.openExample("hello.6mat");
  await visitor.sees("#notice", "damaged");
  await page.getByRole("button", { name: "Dismiss" }).click();
  assert.equal(await visitor.text("#notice"), "");
});

visit(
  "Share asks for the clipboard before the press is over, as Safari demands",
  async (visitor, page) => {
    const wasAskedAtOnce = await page.evaluate(() => {
      const write = navigator.clipboard.write.bind(navigator.clipboard);
      let isAsked = false;
      navigator.clipboard.write = (items) => ((isAsked = true), write(items));
      document.getElementById("share")?.click();
      return isAsked;
    });
    assert.ok(wasAskedAtOnce);
    await visitor.sees("#notice", "on the clipboard");
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), page.url());
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

visitAtBothSizes("Download gives the 5MAT, the program and its rules", async (visitor) => {
  await visitor.openExample("rot13.6mat");
  const [name, compiled] = await visitor.download("5MAT");
  assert.equal(name, "rot13.5mat");
  assert.deepEqual(await visitor.download("The program"), ["rot13.6mat", read("examples/macros/rot13.6mat")]);
  assert.deepEqual(await visitor.download("Its rules"), ["rules.g", read("examples/macros/rot13.g")]);
  await visitor.arrive(link({ language: "5mat", source: compiled, input: "Nqn" }));
  assert.equal(await visitor.run(), "Ada");
});

visit("the C and the Lisp that Download gives run without sixmat", async (visitor) => {
  await visitor.write("7mat", 'func main() { print "Zoë has ", Int(read_line()) * 2; }');
  const folder = mkdtempSync(join(tmpdir(), "sixmat-"));
  const run = (/** @type {string} */ command) => execSync(command, { cwd: folder, encoding: "utf8" });
  try {
    for (const label of ["C", "Lisp"]) {
      const [name, text] = await visitor.download(label);
      writeFileSync(join(folder, name), text);
    }
    assert.equal(run("cc program.c && echo 21 | ./a.out"), "Zoë has 42");
    assert.equal(run("echo 21 | clisp program.lisp").trimEnd(), "Zoë has 42");
  } finally {
    rmSync(folder, { recursive: true });
  }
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

test("the page is at most 2.1 MB gzipped", () => {
  assert.ok(gzippedSize(SITE) <= 2_100_000, String(gzippedSize(SITE)));
});
