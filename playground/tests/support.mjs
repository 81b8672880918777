// A visitor to the built page, in a real browser.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, test } from "node:test";
import { launch } from "../scripts/browser.mjs";
import { serve } from "../scripts/server.mjs";
/** @import { BrowserContextOptions, Page } from "playwright-core" */

const { server, url } = await serve(0);
const browser = await launch();

after(async () => {
  await browser.close();
  server.close();
});

export const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

export class Visitor {
  /** @param {Page} page */
  constructor(page) {
    this.page = page;
  }

  /** @param {string} [fragment] */
  async arrive(fragment = "") {
    await this.page.goto("about:blank");
    await this.page.goto(url + fragment);
    await this.page.locator("#loading").waitFor({ state: "hidden" });
  }

  async reload() {
    await this.page.reload();
    await this.page.locator("#loading").waitFor({ state: "hidden" });
  }

  /** Opens the page in another tab of the same browser. */
  async inNewTab() {
    const other = new Visitor(await this.page.context().newPage());
    await other.arrive();
    return other;
  }

  /** @param {string} name A file name, without its folder. */
  async openExample(name) {
    await this.page.selectOption("#examples", name);
  }

  /**
   * Starts a program of the visitor's own.
   * @param {string} language
   * @param {string} source
   */
  async write(language, source) {
    await this.page.selectOption("#language", language);
    await this.page.click("#new");
    await this.retype(source);
  }

  /** @param {string} source */
  async retype(source) {
    await this.page.focus("#source .cm-content");
    await this.page.keyboard.press("ControlOrMeta+a");
    // Firefox would leave a line behind if the text went straight over the selection.
    await this.page.keyboard.press("Delete");
    await this.page.keyboard.insertText(source);
  }

  /** @param {string} rules */
  async writeRules(rules) {
    await this.page.click("#rules-tab");
    await this.page.click("#rules .cm-content");
    await this.page.keyboard.insertText(rules);
  }

  /**
   * Presses Run, waits for a status, and gives the output.
   * @param {string} status
   */
  async run(status = "Finished") {
    await this.page.click("#run");
    await this.sees("#status", status);
    return this.output();
  }

  /**
   * Chooses an entry of the Download menu, and gives the file's name and text.
   * @param {string} label
   */
  async download(label) {
    await this.page.click("#download summary");
    const [file] = await Promise.all([this.page.waitForEvent("download"), this.page.locator("#downloads button", { hasText: new RegExp(`^${label}`) }).click()]);
    return [file.suggestedFilename(), await readFile(await file.path(), "utf8")];
  }

  /** The names of the drafts, in alphabetical order. */
  async drafts() {
    await this.page.click("#show-drafts");
    const names = await this.page.locator("#draft-list input").evaluateAll((fields) => fields.map((field) => Reflect.get(field, "value")));
    await this.page.click("#drafts form button");
    return names.sort();
  }

  /** @param {string} name */
  async openDraft(name) {
    await this.page.selectOption("#examples", await this.page.locator('#examples [value^="draft:"]', { hasText: name }).getAttribute("value"));
  }

  /** @param {string} selector */
  async box(selector) {
    const box = await this.page.locator(selector).last().boundingBox();
    assert.ok(box, `${selector} is not shown`);
    return { left: box.x, top: box.y, right: box.x + box.width, bottom: box.y + box.height, height: box.height };
  }

  /** Waits for the frame that draws the latest output. */
  async output() {
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
    return this.text("#output");
  }

  /**
   * Waits until an element that is in sight holds some text.
   * @param {string} selector
   * @param {string | RegExp} hasText
   */
  async sees(selector, hasText) {
    await this.page.locator(selector, { hasText }).first().waitFor().catch(async () => {
      assert.fail(`${selector} has ${JSON.stringify(await this.page.locator(selector).allTextContents()).slice(0, 600)}, not ${hasText}`);
    });
  }

  /** @param {string} selector */
  async text(selector) {
    return (await this.page.textContent(selector)) ?? "";
  }

  /** The lines of the program that are in sight. */
  async source() {
    return (await this.page.locator("#source .cm-line").allTextContents()).join("\n");
  }

  /**
   * Moves the mouse to a coloured piece of text.
   * @param {string} pane
   * @param {string} text
   */
  async pointAt(pane, text) {
    const piece = this.page.locator(`#${pane} [class^="token-"]`, { hasText: text }).first();
    await piece.hover();
    // Neighbours of one colour are one piece, whose middle may be in another directive.
    const middle = await piece.evaluate(({ firstChild }, wanted) => {
      const start = firstChild instanceof Text ? firstChild.data.indexOf(wanted) : -1;
      if (!firstChild || start < 0) return null;
      const range = new Range();
      range.setStart(firstChild, start);
      range.setEnd(firstChild, start + 1);
      const { x, y, width, height } = range.getBoundingClientRect();
      return { x: x + width / 2, y: y + height / 2 };
    }, text);
    if (middle) await this.page.mouse.move(middle.x, middle.y);
  }
}

/**
 * A test that starts at the page with nothing stored. It also fails if the page throws an error, or
 * asks for anything from elsewhere.
 * @param {string} name
 * @param {(visitor: Visitor, page: Page) => Promise<void>} body
 * @param {BrowserContextOptions} [options]
 */
export function visit(name, body, options = {}) {
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    try {
      context.setDefaultTimeout(60_000);
      /** @type {string[]} */
      const faults = [];
      context.on("weberror", (error) => faults.push(String(error.error())));
      context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      context.on("request", (request) => request.url().replace(/^blob:/, "").startsWith(url) || faults.push(request.url()));
      const visitor = new Visitor(await context.newPage());
      await visitor.arrive();
      await body(visitor, visitor.page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

/**
 * The same test on a desktop and on a phone.
 * @param {string} name
 * @param {(visitor: Visitor, page: Page) => Promise<void>} body
 */
export function visitAtBothSizes(name, body) {
  visit(name, body);
  visit(`${name}, on a phone`, body, PHONE);
}
