// A program's output.

import { element, pictured, report } from "./elements.ts";
import { KEPT_OUTPUT } from "./protocol.ts";

export class Terminal {
  #screen = element("screen");
  #text = "";
  #isCut = false;
  #frame: number | undefined;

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

  /** Shows something other than a run, from its top. */
  show(content: HTMLElement): void {
    element("ending").append(content);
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
