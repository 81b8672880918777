// The line at which the user answers a program.

import { button, element, find } from "./elements.ts";

export interface Reply {
  text: string;
  /** Whether the input ends after it. */
  isLast: boolean;
}

/** Lines wait here until the program asks for them, so that each appears after its own question. */
export class Prompt {
  #form = find("prompt", HTMLFormElement);
  /** A one-line field would turn the newlines of pasted text into spaces. */
  #field = find("answer", HTMLTextAreaElement);
  #replies: Reply[] = [];
  #replied: () => void;

  /** `replied` is told when there is a new reply to take. */
  constructor(replied: () => void) {
    this.#replied = replied;
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.sendLine();
    });
    button("end-input").addEventListener("click", () => this.#endInput());
    this.#field.addEventListener("input", () => this.#sendWholeLines());
    this.#field.addEventListener("keydown", (event) => {
      const isPlainEnter = event.key === "Enter" && !event.isComposing && !event.ctrlKey && !event.metaKey;
      if (isPlainEnter) this.sendLine();
      else if (event.ctrlKey && event.key === "d") this.#endInput();
      else return;
      event.preventDefault();
    });
  }

  get hasFocus(): boolean {
    return this.#form.contains(document.activeElement);
  }

  focus(): void {
    this.#field.focus();
  }

  take(): Reply | undefined {
    return this.#replies.shift();
  }

  sendLine(): void {
    this.#field.value += "\n";
    this.#sendWholeLines();
  }

  clear(): void {
    [this.#field.value, this.#replies] = ["", []];
  }

  show(): void {
    if (!this.#form.hidden) return;
    this.#form.hidden = false;
    element("screen").scrollTop = element("screen").scrollHeight;
    this.focus();
  }

  /** If the prompt has the focus, `successor` gets it. */
  hide(successor: HTMLElement): void {
    if (this.hasFocus) successor.focus({ preventScroll: true });
    this.#form.hidden = true;
  }

  /** What follows the last newline stays, to be finished. */
  #sendWholeLines(): void {
    const lines = this.#field.value.split("\n");
    if (lines.length === 1) return;
    this.#field.value = lines.pop() ?? "";
    for (const line of lines) this.#replies.push({ text: `${line}\n`, isLast: false });
    this.#replied();
  }

  #endInput(): void {
    this.#replies.push({ text: this.#field.value, isLast: true });
    this.#field.value = "";
    this.#replied();
  }
}
