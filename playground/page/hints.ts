// Hints are written for the command. A visitor has none, and is sent to the page's own means.

import { withCodeSpans } from "./editor/markdown.ts";
import { make } from "./elements.ts";

const REWORDINGS: [RegExp, string][] = [
  [/load its (?:rules|file) with `--macros`/g, "put its rules in the Rules tab"],
  [/give both with `--macros`/g, "put all the rules in the Rules tab"],
  [/^raise the limit with `--max-memory`, or |^run it with `--tape`, or |, or run with `--tape`/g, ""],
  [/raise (?:the limit with )?`--max-memory`/g, "download it for the sixmat command, which can be given more memory"],
  [/`--[a-z-]+[^`]*`/g, "$& (an option of the sixmat command)"],
];
const EXPLAIN = /`sixmat explain ?'?([^`]*?)'?`/g;
const HINT_LINE = /^( *= hint: )(.*)$/gm;

/** A diagnostic as the command prints it, but for its hint. */
export function rewordedReport(rendered: string): string {
  return rendered.replace(HINT_LINE, (_line, start: string, hint: string) => start + reworded(hint).replace(EXPLAIN, (_command, name: string) => referenceFor(name)));
}

export function renderHint(hint: string): Node[] {
  return withReferenceLinks(reworded(hint));
}

/** Prose with code spans, in which each use of `sixmat explain` opens the reference. */
export function withReferenceLinks(prose: string): Node[] {
  return prose.split(EXPLAIN).flatMap((part, index) => (index % 2 === 0 ? withCodeSpans(part) : [referenceLink(part, referenceFor(part))]));
}

/** The reference itself listens for a press on any such link. */
export function referenceLink(name: string, text: string): HTMLElement {
  const link = Object.assign(make("button", "link", text), { type: "button" });
  link.dataset.topic = name;
  return link;
}

function reworded(hint: string): string {
  return REWORDINGS.reduce((text, [pattern, wording]) => text.replace(pattern, wording), hint);
}

function referenceFor(name: string): string {
  return name ? `the Reference for ${name}` : "the Reference";
}
