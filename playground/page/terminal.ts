// A program's output, and the line at which the user answers it.

import { button, element, find, pictured, report } from "./elements.ts";
import { KEPT_OUTPUT } from "./protocol.ts";

export class Terminal {
  #screen = element("screen");
  #form = find("prompt", HTMLFormElement);
  #line = find("answer", HTMLInputElement);
  #text = "";
  #isCut = false;
  #frame: number | undefined;

  /** `answer` gets what was typed, and whether it ends the input. */
  constructor(answer: (text: string, isLast: boolean) => void) {
    const send = (ending: string): void => {
      const text = this.#line.value + ending;
      this.#line.value = "";
      this.write(text);
      answer(text, ending === "");
    };
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      send("\n");
    });
    button("end-input").addEventListener("click", () => send(""));
    this.#line.addEventListener("keydown", (event) => {
      if (!event.ctrlKey || event.key !== "d") return;
      event.preventDefault();
      send("");
    });
  }

  clear(): void {
    [this.#text, this.#isCut] = ["", false];
    element("ending").replaceChildren();
    this.#draw();
  }

  /** Only the end of the output is kept, so that endless output takes bounded memory. */
  write(text: string, followsGap = false): void {
    const whole = followsGap ? text : this.#text + text;
    this.#text = whole.slice(-KEPT_OUTPUT);
    this.#isCut ||= followsGap || whole.length > KEPT_OUTPUT;
    if (text) this.#frame ??= requestAnimationFrame(() => this.#draw());
  }

  /** Shows why a run ended, below its output. */
  report(text: string, severity: string): void {
    this.#draw();
    element("ending").append(report(text, severity));
    this.#screen.scrollTop = this.#screen.scrollHeight;
  }

  /** Shows the prompt, or hides it and gives its focus to `successor`. */
  setPrompt(isShown: boolean, successor: HTMLElement): void {
    if (!isShown && this.#form.contains(document.activeElement)) successor.focus({ preventScroll: true });
    if (this.#form.hidden !== isShown) return;
    this.#form.hidden = !isShown;
    if (!isShown) return;
    this.#screen.scrollTop = this.#screen.scrollHeight;
    this.#line.focus();
  }

  #draw(): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#frame = undefined;
    const screen = this.#screen;
    const isAtEnd = screen.scrollTop + screen.clientHeight >= screen.scrollHeight - 20;
    element("output").textContent = pictured(this.#text, "\n\t");
    element("output-cut").hidden = !this.#isCut;
    if (isAtEnd) screen.scrollTop = screen.scrollHeight;
  }
}
