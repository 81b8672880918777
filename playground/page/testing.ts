// The results of the Test button.

import { action, make, pictured, report } from "./elements.ts";
import { rewordedReport } from "./hints.ts";
import type { Place, TestResult } from "./protocol.ts";

/** How to write a test, in each language that has them. */
export const TEST_ADVICE: Partial<Record<string, string>> = {
  "7mat": 'This program has no tests. Write one beside its functions:\n\ntest "adds" {\n  assert(1 + 1 == 2);\n}',
  "6mat": 'This program has no examples. Above a macro or a rule, give a tape, some code and what that prints:\n\n;;> "ab"  twice!  "aa"',
};

export function tally(results: TestResult[]): string {
  const failed = results.filter(({ failure }) => failure).length;
  return `${results.length - failed} passed, ${failed} failed`;
}

/** Failures come first. As with the command, only their output is shown. */
export function listResults(results: TestResult[], goTo: (place: Place) => void): HTMLElement {
  const entry = ({ name, place, output, failure }: TestResult): HTMLElement => {
    const title = place ? action("link", pictured(name), () => goTo(place)) : pictured(name);
    const printed = failure && output ? [report(`It printed:\n${pictured(output, "\n\t")}`, "note")] : [];
    const details = failure ? [report(rewordedReport(failure.rendered), "error"), ...printed] : [];
    return make("li", failure ? "failed" : "passed", make("b", "", failure ? "✗ " : "✓ "), title, ...details);
  };
  const ordered = [...results].sort((one, other) => Number(!one.failure) - Number(!other.failure));
  return make("ul", "tests", ...ordered.map(entry));
}
