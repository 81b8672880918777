// Builds the manual into the site: the README and docs/, as pages whose examples open in the editor.

import { copyFileSync, readdirSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { Marked } from "marked";
import { read } from "../examples.mjs";
import { sixmat } from "../module.mjs";
import { MANUAL, REPOSITORY } from "../paths.mjs";
import { findPrograms } from "./programs.mjs";
/** @import { Token, Tokens } from "marked" */
/** @import { Highlight, Work } from "../../page/protocol.ts" */

/** The name in the site of each page, by its path in the repository. */
const PAGES = new Map([
  ["README.md", "index.html"],
  ["examples/README.md", "examples.html"],
  ...readdirSync(join(REPOSITORY, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => /** @type {const} */ ([`docs/${name}`, name.replace(/md$/, "html")])),
]);

export function buildManual() {
  const template = read("playground/page/manual/page.html");
  const order = readingOrder();
  for (const [path, name] of PAGES) {
    const contents = order.map((other) => `<a href="${PAGES.get(other)}"${other === path ? ' aria-current="page"' : ""}>${titleOf(other)}</a>`);
    /** @type {Record<string, string>} */
    const parts = { title: titleOf(path), contents: contents.join("\n"), text: render(path) };
    writeFileSync(join(MANUAL, name), template.replace(/\{(\w+)\}/g, (_, part) => parts[part]));
  }
}

/** The order of the README's table of pages, with any others at the end. */
function readingOrder() {
  const listed = Array.from(read("README.md").matchAll(/^\|.*/gm), ([row]) => Array.from(row.matchAll(/\]\((.*?)\)/g), ([, path]) => path));
  return [...new Set(["README.md", "examples/README.md", ...listed.flat(), ...PAGES.keys()])].filter((path) => PAGES.has(path));
}

/** @param {string} path */
function titleOf(path) {
  return escaped(/^# (.*)/.exec(read(path))?.[1].replaceAll("`", "") ?? path);
}

/** @param {string} path */
function render(path) {
  const marked = new Marked();
  const tokens = marked.lexer(read(path));
  const programs = findPrograms(path, tokens);
  const button = (/** @type {Token} */ token) => (programs.has(token) ? ` ${openButton(programs.get(token))}` : "");
  /** @type {Set<string>} */
  const anchors = new Set();
  marked.use({
    renderer: {
      html: ({ text }) => escaped(text),
      heading(token) {
        return `<h${token.depth} id="${newAnchor(token.text, anchors)}">${this.parser.parseInline(token.tokens)}</h${token.depth}>\n`;
      },
      code: (token) => `<div class="example"><pre tabindex="0"><code>${coloured(token, programs.get(token))}</code></pre>${button(token)}</div>\n`,
      listitem(token) {
        return `<li>${this.parser.parse(token.tokens)}${button(token)}</li>\n`;
      },
      link(token) {
        const [text, address] = [this.parser.parseInline(token.tokens), addressOf(token.href, path)];
        return address ? `<a href="${escaped(address)}">${text}</a>` : text + button(token);
      },
      image({ href, text }) {
        copyFileSync(join(REPOSITORY, posix.dirname(path), href), join(MANUAL, posix.basename(href)));
        return `<img src="${escaped(posix.basename(href))}" alt="${escaped(text)}" loading="lazy">`;
      },
    },
  });
  return marked.parser(tokens);
}

/**
 * Where a link leads in the site. One to another file of the repository leads nowhere.
 * @param {string} href
 * @param {string} from
 */
function addressOf(href, from) {
  if (/^(https?:|#)/.test(href)) return href;
  const [path, anchor] = href.split("#");
  const page = PAGES.get(posix.join(posix.dirname(from), path));
  return page && (anchor ? `${page}#${anchor}` : page);
}

/**
 * A heading's anchor as GitHub makes it, since the pages' own links are written for that.
 * @param {string} heading
 * @param {Set<string>} taken
 */
function newAnchor(heading, taken) {
  const wanted = heading.toLowerCase().replace(/[^\p{L}\p{N}_ -]/gu, "").replaceAll(" ", "-");
  let anchor = wanted;
  for (let number = 1; taken.has(anchor); number++) anchor = `${wanted}-${number}`;
  taken.add(anchor);
  return anchor;
}

/** @param {Work | undefined} work */
function openButton(work) {
  return `<button type="button" data-work="${escaped(JSON.stringify(work))}">Open in the editor</button>`;
}

/**
 * A block, in the editor's colours if it is a program or rules.
 * @param {Tokens.Code} block
 * @param {Work | undefined} work
 */
function coloured({ text, lang }, work) {
  if (!work || ["sh", "console"].includes(lang ?? "")) return escaped(text);
  const isRules = lang === "g";
  /** @type {Highlight[]} */
  const pieces = JSON.parse(sixmat.highlight(JSON.stringify({ ...work, [isRules ? "rules" : "source"]: text }), isRules));
  const parts = pieces.map(([from, to, tokenClass], index) => {
    const gap = text.slice(pieces[index - 1]?.[1] ?? 0, from);
    return `${escaped(gap)}<span class="token-${tokenClass}">${escaped(text.slice(from, to))}</span>`;
  });
  return parts.join("") + escaped(text.slice(pieces.at(-1)?.[1] ?? 0));
}

/** @param {string} text */
function escaped(text) {
  return text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
