// The list of errors and warnings below the editor.

import { withCodeSpans } from "./editor/markdown.ts";
import { action, counted, element, make, report } from "./elements.ts";
import { referenceLink, renderHint, rewordedReport } from "./hints.ts";
import type { Place, Problem } from "./protocol.ts";

export interface ProblemEvents {
  goTo(place: Place): void;
  fix(place: Place, text: string): void;
}

export function listProblems(problems: Problem[], events: ProblemEvents): void {
  show(problems.map((problem) => entry(problem, events)));
}

/** Says why the program could not be checked. */
export function listFault(message: string): void {
  show([make("li", "error", make("span", "what", message))]);
}

function show(entries: HTMLElement[]): void {
  element("problems").replaceChildren(...entries);
  element("problems").ariaBusy = "false";
  element("problem-count").textContent = entries.length ? counted(entries.length, "problem") : "";
}

function entry({ severity, code, message, hint, places, fix, rendered }: Problem, events: ProblemEvents): HTMLElement {
  const place = places.at(0);
  const advice = hint ? [make("span", "hint quiet", "hint: ", ...renderHint(hint))] : [];
  const summary = make("summary", "", make("b", "", `${severity} ${code} `), ...withCodeSpans(message), ...advice);
  const entry = make("li", severity);
  if (place) entry.append(action("where", `${place.pane === "rules" ? "rules, line" : "line"} ${place.line}`, () => events.goTo(place)));
  entry.append(make("details", "what", summary, report(rewordedReport(rendered)), code && referenceLink(code, `More about ${code}`)));
  if (fix) entry.append(action("fix", "Fix", () => events.fix(fix.place, fix.text)));
  return entry;
}
