// Names for the drafts that the user has not named.

import { exampleOf, examplesIn } from "../examples.ts";
import type { Work } from "../protocol.ts";
import { starter } from "../starters.ts";
import type { Draft } from "./storage.ts";

const LONGEST_EXCERPT = 40;
const COMMENT_MARK = /^(\/\/+|;+>?|x\\)\s*/;
const QUOTED_WORD = /"[^"]*\p{L}{2}[^"]*"/u;

/** A title for each draft, by its id. No two are alike. */
export function titles(drafts: Draft[]): Map<string, string> {
  const taken = new Set<string>();
  // The order of the ids lasts, so a draft keeps its number when it is edited.
  const ordered = [...drafts].sort((one, other) => one.id.localeCompare(other.id));
  return new Map(ordered.map(({ id, name, work }) => {
    const wanted = name || describe(work);
    let title = wanted;
    for (let number = 2; taken.has(title); number++) title = `${wanted} (${number})`;
    taken.add(title);
    return [id, title];
  }));
}

export function savedAt({ edited }: Draft): string {
  return new Date(edited).toLocaleString(undefined, { dateStyle: "short", timeStyle: "short" });
}

/** The example that the work mostly is, if any, and the most telling line that the user added. */
function describe(work: Work): string {
  const common = new Set(linesOf(starter(work.language).source));
  const ownLines = (source: string): string[] => linesOf(source).filter((line) => !common.has(line));
  const written = new Set(ownLines(work.source));
  const origin = exampleOf(work) ?? examplesIn(work.language).find((example) => {
    const lines = ownLines(example.work.source);
    return lines.filter((line) => written.has(line)).length > lines.length / 2;
  });
  for (const line of linesOf(origin?.work.source ?? "")) written.delete(line);
  const given = (["arguments", "input"] as const).find((field) => work[field]?.trim() && work[field] !== origin?.work[field]);
  const detail = telling([...written]) ?? (given && `${given} ${work[given]?.trim().split("\n", 1)[0]}`);
  const excerpt = detail && (detail.length > LONGEST_EXCERPT ? `${detail.slice(0, LONGEST_EXCERPT)}…` : detail);
  if (origin) return `${origin.name}, ${excerpt ? `with ${excerpt}` : "edited"}`;
  return excerpt ?? "Untitled";
}

/** An opening comment says most, and then a message. */
function telling(lines: string[]): string | undefined {
  const [first] = lines;
  if (first && COMMENT_MARK.test(first)) return first.replace(COMMENT_MARK, "");
  return lines.find((line) => QUOTED_WORD.test(line)) ?? first;
}

function linesOf(text: string): string[] {
  return text.split("\n").map((line) => line.trim()).filter((line) => /[^\s{}()[\]|=-]/.test(line));
}
