// The tape's picture, for the trace page and the playground: a row for each lifetime, or one
// lifetime's tape as a board.

import { boardLines, Boards, shapeOf } from "./boards.mjs";
import { darkPreference, grouped, make } from "./elements.mjs";
import { Grid } from "./grid.mjs";
import { Inks } from "./inks.mjs";
/** @import { Shape } from "./boards.mjs" */

/**
 * A lifetime's tape, with control characters as their pictures.
 * @typedef {{lifetime: number, tape: string}} Snapshot
 */

const LEGEND_LENGTH = 16;
const ANIMATION_MILLISECONDS = 120;

export class Picture {
  #grid = new Grid();
  #inks = new Inks();
  #colours = this.#inks.colours();
  #historyButton = makeButton("as-history", "Lifetimes", "A row for each lifetime", () => this.#view(false));
  #boardButton = makeButton("as-board", "Board", "One tape, line by line", () => this.#view(true));
  #playButton = makeButton("animate", "Animate", "Show the lifetimes in turn", () => this.#togglePlaying());
  #legend = Object.assign(make("ul", ""), { id: "legend", ariaLabel: "Colours" });
  #slider = Object.assign(make("input", ""), { id: "lifetime", type: "range", min: "1", autocomplete: "off" });
  #position = Object.assign(make("span", "figure"), { id: "lifetime-text" });
  /** @type {Snapshot[]} */
  #snapshots = [];
  /** @type {string[][]} */
  #tapes = [];
  /**
   * What is known of each snapshot, since the playground shows the same ones again and again.
   * @type {WeakMap<Snapshot, {tape: string[], shape: Shape}>}
   */
  #known = new WeakMap();
  #boards = new Boards([]);
  #isBoard = false;
  #index = 0;
  /** @type {number | null} */
  #pointer = null;
  /** @type {ReturnType<typeof setInterval> | undefined} */
  #timer;
  #choose;

  /**
   * @param {HTMLElement} container
   * @param {(index: number) => void} choose Told which snapshot the user wants. It should {@link mark} it.
   */
  constructor(container, choose) {
    this.#choose = choose;
    const smaller = makeButton("zoom-out", "−", "Smaller cells", () => this.#grid.zoom(-1));
    const larger = makeButton("zoom-in", "+", "Larger cells, to read their characters", () => this.#grid.zoom(1));
    for (const button of [smaller, larger]) button.ariaLabel = button.title;
    const label = Object.assign(make("label", "", "Lifetime"), { htmlFor: this.#slider.id });
    const bar = make("div", "bar", this.#historyButton, this.#boardButton, this.#legend, smaller, larger);
    const controls = make("div", "controls", this.#playButton, label, this.#slider, this.#position);
    container.append(make("div", "picture", bar, this.#grid.viewport, controls));
    this.#grid.canvas.ariaLabel = "The tape, with one colour for each character";
    this.#listen();
    this.#view(false);
  }

  /**
   * Replaces the tapes. Characters keep their colours until there are no tapes.
   * @param {Snapshot[]} snapshots
   */
  show(snapshots) {
    if (snapshots.length === 0) this.#inks = new Inks();
    const fresh = snapshots.filter((snapshot) => !this.#known.has(snapshot));
    this.#inks.add(fresh.map((snapshot) => this.#study(snapshot).tape));
    this.#snapshots = [...snapshots];
    this.#tapes = snapshots.map((snapshot) => this.#study(snapshot).tape);
    this.#boards = new Boards(snapshots.map((snapshot) => this.#study(snapshot).shape));
    this.#boardButton.disabled = this.#boards.largest.rows < 2 && !this.#isBoard;
    this.#slider.max = String(snapshots.length);
    this.#index = Math.max(Math.min(this.#index, snapshots.length - 1), 0);
    this.paint();
  }

  /** Draws the tapes in the colours of the current theme. */
  paint() {
    this.#colours = this.#inks.colours();
    const entries = [...this.#colours].slice(0, LEGEND_LENGTH).map(([character, colour]) => {
      const swatch = make("span", "");
      swatch.style.background = `rgb(${colour.join(" ")})`;
      return make("li", "", swatch, legible(character));
    });
    this.#legend.replaceChildren(...entries);
    if (!this.#isBoard) this.#grid.draw(this.#tapes, this.#colours, shapeOf(this.#tapes));
    this.mark(this.#index, this.#pointer);
  }

  /**
   * @param {number} index Which snapshot is current.
   * @param {number | null} pointer
   */
  mark(index, pointer) {
    [this.#index, this.#pointer] = [index, pointer];
    const [current, last] = [index, -1].map((at) => grouped(this.#snapshots.at(at)?.lifetime ?? 0));
    this.#slider.value = String(index + 1);
    this.#slider.ariaValueText = this.#position.textContent = `${current} of ${last}`;
    if (!this.#isBoard) return this.#grid.mark(index, pointer, true);
    const lines = boardLines(this.#tapes[index] ?? []);
    this.#grid.draw(lines, this.#colours, this.#boards.room(index));
    let [row, column] = [0, pointer];
    while (column !== null && row + 1 < lines.length && column >= lines[row].length) column -= lines[row++].length;
    this.#grid.mark(row, column, false);
  }

  /** @param {Snapshot} snapshot */
  #study(snapshot) {
    let known = this.#known.get(snapshot);
    if (!known) {
      const tape = [...snapshot.tape];
      this.#known.set(snapshot, (known = { tape, shape: shapeOf(boardLines(tape)) }));
    }
    return known;
  }

  /** @param {boolean} isBoard */
  #view(isBoard) {
    this.#isBoard = isBoard;
    this.#boardButton.ariaPressed = String(isBoard);
    this.#historyButton.ariaPressed = String(!isBoard);
    this.#grid.resetZoom();
    this.paint();
  }

  #togglePlaying() {
    clearInterval(this.#timer);
    this.#timer = this.#timer === undefined ? setInterval(() => this.#playFrame(), ANIMATION_MILLISECONDS) : undefined;
    this.#playButton.textContent = this.#timer === undefined ? "Animate" : "Pause";
    if (this.#timer !== undefined && this.#isAtEnd()) this.#choose(0);
  }

  #playFrame() {
    if (!this.#isAtEnd()) this.#choose(this.#isBoard ? this.#boards.next(this.#index) : this.#index + 1);
    if (this.#isAtEnd()) this.#togglePlaying();
  }

  #isAtEnd() {
    return this.#index + 1 >= this.#tapes.length;
  }

  /** @param {MouseEvent} event */
  #describeCell(event) {
    const { row, column, character } = this.#grid.cellAt(event);
    if (character === undefined) return "";
    const place = this.#isBoard
      ? `line ${row + 1}, column ${column + 1}`
      : `lifetime ${grouped(this.#snapshots[row].lifetime)}, index ${grouped(column)}`;
    return `${legible(character)} at ${place}`;
  }

  #listen() {
    /** @param {MouseEvent} event */
    const point = (event) => {
      if (!this.#isBoard) this.#choose(Math.max(Math.min(this.#grid.cellAt(event).row, this.#tapes.length - 1), 0));
    };
    this.#grid.canvas.addEventListener("click", point);
    this.#grid.canvas.addEventListener("mousemove", (event) => {
      if (event.buttons === 1) point(event);
      this.#grid.canvas.title = this.#describeCell(event);
    });
    this.#slider.addEventListener("input", () => this.#choose(this.#slider.valueAsNumber - 1));
    darkPreference().addEventListener("change", () => this.paint());
  }
}

/**
 * @param {string} id
 * @param {string} text
 * @param {string} title
 * @param {() => void} onclick
 */
function makeButton(id, text, title, onclick) {
  return Object.assign(make("button", "", text), { id, title, onclick, type: "button" });
}

/** @param {string} character */
function legible(character) {
  return character === " " ? "␣" : character;
}
