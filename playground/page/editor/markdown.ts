// The little Markdown that hover text uses: paragraphs, fenced blocks and code spans. The rest
// stays text, since a program's own comments end up here.

import { make } from "../elements.ts";

const FENCED = /^(`{3,})[^\n]*\n([^]*?)\n\1$/m;
const CODE_SPAN = /(`+)(.+?)\1/s;

export function renderMarkdown(markdown: string): HTMLElement {
  const blocks = alternate(markdown, FENCED, paragraphs, (code) => make("pre", "", code));
  return make("div", "markdown", ...blocks);
}

function paragraphs(prose: string): Node[] {
  const written = prose.split(/\n\n+/).filter((paragraph) => paragraph.trim());
  return written.map((paragraph) => make("p", "", ...withCodeSpans(paragraph)));
}

export function withCodeSpans(prose: string): Node[] {
  return alternate(prose, CODE_SPAN, (text) => [new Text(text)], (code) => make("code", "", code));
}

/** `pattern` captures a delimiter and then the code inside it. */
function alternate(text: string, pattern: RegExp, outside: (text: string) => Node[], inside: (code: string) => Node): Node[] {
  return text.split(pattern).flatMap((part, index) => {
    if (index % 3 === 1) return [];
    return index % 3 === 0 ? outside(part) : [inside(part)];
  });
}
