// A run's data: the picture of its tapes, or a table for a language that has none.

import { Picture, type Snapshot } from "../../src/tools/trace/page/picture.mjs";
import { element, grouped, make, pictured } from "./elements.ts";
import { FIRST_LIFETIMES, type Progress, SHOWN_TAPE } from "./protocol.ts";

/** How many later tapes are kept. At full speed there is one for each slice of time. */
const LATEST_TAPES = 100;
/** The picture of a running program is drawn at most this often. */
const DRAWING_MILLISECONDS = 150;
/** Such a line points at the one above, so neither may be wrapped. */
const CARET_LINE = /^ *\^/m;

export class Inspector {
  #picture: Picture = new Picture(element("tape"), (index) => this.#picture.mark(index, null));
  #snapshots: Snapshot[] = [];
  #longestTape = 0;
  #isDrawn = true;
  #timer: ReturnType<typeof setTimeout> | undefined;

  clear(): void {
    this.#snapshots = [];
    this.#longestTape = 0;
    this.#picture.show([]);
    this.#noteCuts();
    element("tape").classList.add("empty");
    element("state").replaceChildren();
  }

  add({ snapshots, state }: Progress): void {
    element("state").replaceChildren(...state.flatMap(([name, text]) => [make("dt", "", name), make("dd", CARET_LINE.test(text) ? "marked" : "", text)]));
    if (snapshots.length === 0) return;
    this.#snapshots.push(...snapshots.map(({ lifetime, tape }) => ({ lifetime, tape: pictured(tape) })));
    this.#snapshots.splice(FIRST_LIFETIMES, this.#snapshots.length - FIRST_LIFETIMES - LATEST_TAPES);
    this.#longestTape = Math.max(this.#longestTape, ...snapshots.map(({ length }) => length));
    this.#isDrawn = false;
    if (this.#timer === undefined) this.draw();
  }

  /** Draws any new tapes, if the picture is in sight. */
  draw(): void {
    this.#timer = undefined;
    if (this.#isDrawn || element("tape").hidden) return;
    this.#isDrawn = true;
    element("tape").classList.toggle("empty", this.#snapshots.length === 0);
    this.#picture.show(this.#snapshots);
    this.#picture.mark(Math.max(this.#snapshots.length - 1, 0), null);
    this.#noteCuts();
    this.#timer = setTimeout(() => this.draw(), DRAWING_MILLISECONDS);
  }

  repaint(): void {
    this.#picture.paint();
  }

  #noteCuts(): void {
    const [first, last] = [0, -1].map((index) => this.#snapshots.at(index)?.lifetime ?? 0);
    const cuts = [
      last - first > this.#snapshots.length - 1 && `Rows after the first ${FIRST_LIFETIMES} are samples.`,
      this.#longestTape > SHOWN_TAPE && `Tapes are cut to ${grouped(SHOWN_TAPE)} characters; the longest has ${grouped(this.#longestTape)}.`,
    ];
    element("tape-cuts").textContent = cuts.filter(Boolean).join(" ");
  }
}
