// Every tape as a row of coloured cells.

import { find, make, reveal } from "./elements.mjs";

/** How many `--ink-N` colours the style sheet has. Rarer characters take them again in turn. */
const INKS = 8;
/** The commonest of these is drawn as background, so that a pattern stands out against it. */
const BLANKS = " .·0_-░";
/** Control characters arrive as their pictures. */
const CONTROL = /[\u2400-\u2421↡↵]/;
/** The largest size of a cell, in pixels. */
const LARGEST_CELL = 22;
const LEGEND_LENGTH = 10;

export class Picture {
  #viewport = find("viewport", HTMLElement);
  #canvas = find("picture", HTMLCanvasElement);
  #rowMark = find("row-mark", HTMLElement);
  #cellMark = find("cell-mark", HTMLElement);
  #tapes;
  #inks;

  /**
   * @param {string[]} tapes
   * @param {(lifetime: number) => void} choose Told which row the user points at.
   */
  constructor(tapes, choose) {
    this.#tapes = tapes.map((tape) => [...tape]);
    this.#inks = assignInks(this.#tapes);
    this.#canvas.width = this.#tapes.reduce((most, tape) => Math.max(most, tape.length), 1);
    this.#canvas.height = tapes.length;
    this.#rowMark.style.height = `${100 / this.#canvas.height}%`;
    this.#cellMark.style.width = `${100 / this.#canvas.width}%`;
    this.#fillLegend();
    this.#fit();
    this.paint();
    new ResizeObserver(() => this.#fit()).observe(this.#viewport);
    /** @param {MouseEvent} event */
    const point = (event) => {
      const { top, height } = this.#canvas.getBoundingClientRect();
      choose(Math.floor(((event.clientY - top) / height) * tapes.length) + 1);
    };
    this.#canvas.addEventListener("click", point);
    this.#canvas.addEventListener("mousemove", (event) => event.buttons === 1 && point(event));
  }

  /** Draws the tapes in the colours of the current theme. */
  paint() {
    const context = this.#canvas.getContext("2d");
    if (!context) return;
    const colours = new Map([...new Set(this.#inks.values())].map((ink) => [ink, channels(ink)]));
    const image = context.createImageData(this.#canvas.width, this.#canvas.height);
    this.#tapes.forEach((tape, row) => {
      tape.forEach((character, column) => {
        const colour = colours.get(this.#inks.get(character) ?? "") ?? [];
        image.data.set(colour, 4 * (row * image.width + column));
      });
    });
    context.putImageData(image, 0, 0);
  }

  /**
   * @param {number} lifetime
   * @param {number | null} pointer
   */
  mark(lifetime, pointer) {
    const { width, height } = this.#canvas;
    this.#rowMark.style.top = `${(100 * (lifetime - 1)) / height}%`;
    this.#cellMark.style.left = `${(100 * Math.min(pointer ?? 0, width - 1)) / width}%`;
    this.#cellMark.style.visibility = pointer === null || pointer >= width ? "hidden" : "visible";
    reveal(this.#viewport, this.#cellMark);
  }

  /** Cells are whole pixels, so that patterns stay crisp, and square unless tapes are short. */
  #fit() {
    const { width, height } = this.#canvas;
    const { clientWidth, clientHeight } = this.#viewport;
    const across = Math.min(Math.max(Math.floor(clientWidth / width), 2), LARGEST_CELL);
    const down = Math.min(across, Math.max(Math.floor(clientHeight / height), 8));
    this.#canvas.style.width = `${width * across}px`;
    this.#canvas.style.height = `${height * down}px`;
  }

  #fillLegend() {
    const entries = [...this.#inks].slice(0, LEGEND_LENGTH).map(([character, ink]) => {
      const swatch = make("span", "");
      swatch.style.background = `var(${ink})`;
      return make("li", "", swatch, character === " " ? "␣" : character);
    });
    find("legend", HTMLElement).append(...entries);
  }
}

/**
 * The custom property that colours each character, the commonest character first.
 * @param {string[][]} tapes
 */
function assignInks(tapes) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const tape of tapes) {
    for (const character of tape) counts.set(character, (counts.get(character) ?? 0) + 1);
  }
  const ranked = [...counts].sort((one, other) => other[1] - one[1]).map((entry) => entry[0]);
  const blank = ranked.find((character) => BLANKS.includes(character));
  let used = 0;
  /** @param {string} character */
  const ink = (character) => {
    if (character === blank || character === " ") return "--blank";
    return CONTROL.test(character) ? "--control" : `--ink-${used++ % INKS}`;
  };
  return new Map(ranked.map((character) => [character, ink(character)]));
}

/**
 * The red, green, blue and alpha that a custom property has in the current theme.
 * @param {string} property
 */
function channels(property) {
  const probe = document.body.appendChild(make("span", ""));
  probe.style.color = `var(${property})`;
  const numbers = getComputedStyle(probe).color.match(/\d+/g) ?? [];
  probe.remove();
  return [...numbers.slice(0, 3).map(Number), 255];
}
