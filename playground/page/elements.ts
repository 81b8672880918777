// The page's elements. Text from a program or a link is only ever set as text.

import { find, grouped, make } from "../../src/tools/trace/page/elements.mjs";

export { find, grouped, isDark, make, toggleTheme } from "../../src/tools/trace/page/elements.mjs";

export function element(id: string): HTMLElement {
  return find(id, HTMLElement);
}

export function button(id: string): HTMLButtonElement {
  return find(id, HTMLButtonElement);
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** A new button. */
export function action(className: string, label: string, onclick: () => void): HTMLButtonElement {
  return Object.assign(make("button", className, label), { type: "button" as const, onclick });
}

/** A diagnostic as the command prints it. Its sentences may wrap, but not its excerpts of source. */
export function report(text: string, className = ""): HTMLElement {
  const lines = text.trimEnd().split("\n");
  return make("pre", `report ${className}`, ...lines.map((line) => make("div", /^[\s\d]*[│┌·]/.test(line) ? "" : "sentence", line || " ")));
}

/** Replaces control characters by the pictures that the command uses. */
export function pictured(text: string, kept = ""): string {
  return text.replace(/\p{Cc}/gu, (control) => {
    if (kept.includes(control)) return control;
    const code = control.charCodeAt(0);
    return { "\n": "↵", "\f": "↡", "\x7f": "␡" }[control] ?? String.fromCharCode(code < 32 ? 0x2400 + code : 0xfffd);
  });
}
