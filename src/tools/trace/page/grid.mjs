// Rows of coloured cells, which show their characters once they are large enough.

import { make, reveal } from "./elements.mjs";
import { contrasting } from "./inks.mjs";
/** @import { Colour } from "./inks.mjs" */

/** The widths in pixels that zooming goes through. Whole pixels keep patterns crisp. */
const CELL_WIDTHS = [1, 2, 3, 5, 8, 12, 16, 22, 32];
const WIDEST_FITTED_CELL = 22;
/** The smallest cell that shows its character. */
const READABLE = { width: 8, height: 12 };

export class Grid {
  /** One pixel a cell, stretched by the style sheet. */
  canvas = Object.assign(make("canvas", ""), { id: "picture", role: "img" });
  /** Covers only the part that is in sight, since the whole can be too large for a canvas. */
  #glyphs = Object.assign(make("canvas", ""), { id: "glyphs" });
  #rowMark = Object.assign(make("div", ""), { id: "row-mark" });
  #cellMark = Object.assign(make("div", ""), { id: "cell-mark" });
  #sheet = Object.assign(make("div", "", this.canvas, this.#glyphs, this.#rowMark, this.#cellMark), { id: "sheet" });
  viewport = Object.assign(make("div", "", this.#sheet), { id: "viewport", tabIndex: 0 });
  /** @type {string[][]} */
  #rows = [];
  /** @type {Map<string, Colour>} */
  #colours = new Map();
  #cell = { width: 1, height: 1 };
  /** @type {number | undefined} */
  #squareColumns;
  /** @type {number | null} */
  #chosenWidth = null;

  constructor() {
    new ResizeObserver(() => this.#fit()).observe(this.viewport);
    this.viewport.addEventListener("scroll", () => this.#drawGlyphs());
  }

  /**
   * @param {string[][]} rows
   * @param {Map<string, Colour>} colours
   * @param {{columns: number, rows: number, squareColumns?: number}} shape At least as large as `rows`.
   *     A board also says at how many columns its cells are square.
   */
  draw(rows, colours, shape) {
    [this.#rows, this.#colours, this.#squareColumns] = [rows, colours, shape.squareColumns];
    this.canvas.width = Math.max(shape.columns, 1);
    this.canvas.height = Math.max(shape.rows, 1);
    const image = new ImageData(this.canvas.width, this.canvas.height);
    const pixels = new Uint32Array(image.data.buffer);
    const opaque = new Map(Array.from(colours, ([character, colour]) => [character, pixelOf(colour)]));
    rows.forEach((row, down) => {
      row.forEach((character, across) => (pixels[down * image.width + across] = opaque.get(character) ?? 0));
    });
    this.canvas.getContext("2d")?.putImageData(image, 0, 0);
    this.#fit();
  }

  /**
   * Outlines a row, a cell of it, or both, and scrolls to them.
   * @param {number} row
   * @param {number | null} column
   * @param {boolean} outlinesRow
   */
  mark(row, column, outlinesRow) {
    const { width, height } = this.canvas;
    const down = { top: `${(100 * row) / height}%`, height: `${100 / height}%` };
    Object.assign(this.#rowMark.style, down, { visibility: outlinesRow ? "visible" : "hidden" });
    Object.assign(this.#cellMark.style, down, {
      left: `${(100 * Math.min(column ?? 0, width - 1)) / width}%`,
      width: `${100 / width}%`,
      visibility: column === null || column >= width ? "hidden" : "visible",
    });
    const { scrollLeft } = this.viewport;
    if (outlinesRow || column !== null) reveal(this.viewport, this.#cellMark);
    if (column === null) this.viewport.scrollLeft = scrollLeft;
  }

  /** @param {1 | -1} direction */
  zoom(direction) {
    const widths = CELL_WIDTHS.filter((width) => Math.sign(width - this.#cell.width) === direction);
    this.#chosenWidth = widths.at(direction > 0 ? 0 : -1) ?? this.#cell.width;
    this.#fit();
  }

  resetZoom() {
    this.#chosenWidth = null;
  }

  /** @param {MouseEvent} event */
  cellAt(event) {
    const { top, left } = this.canvas.getBoundingClientRect();
    const row = Math.floor((event.clientY - top) / this.#cell.height);
    const column = Math.floor((event.clientX - left) / this.#cell.width);
    return { row, column, character: this.#rows[row]?.at(column) };
  }

  #fit() {
    const { width: columns, height: rows } = this.canvas;
    const down = Math.floor((this.viewport.clientHeight - 4) / rows);
    const widest = Math.min(this.#squareColumns === undefined ? Infinity : Math.max(down, 5), WIDEST_FITTED_CELL);
    /** @param {number} count How many cells must fit side by side. */
    const widthFor = (count) => this.#chosenWidth ?? Math.min(Math.max(Math.floor(this.viewport.clientWidth / count), 2), widest);
    const width = widthFor(columns);
    // Rows of lifetimes take the height that there is, within reason.
    const canStretch = this.#squareColumns === undefined && this.#chosenWidth === null;
    const square = widthFor(this.#squareColumns ?? columns);
    const lowest = square < READABLE.width ? square : READABLE.height;
    const height = canStretch ? Math.min(down, Math.max(width, READABLE.height)) : square;
    this.#cell = { width, height: Math.max(height, lowest) };
    this.canvas.style.width = `${columns * width}px`;
    this.canvas.style.height = `${rows * this.#cell.height}px`;
    this.#drawGlyphs();
  }

  #drawGlyphs() {
    const { width, height } = this.#cell;
    this.#glyphs.hidden = width < READABLE.width;
    const context = this.#glyphs.getContext("2d");
    if (this.#glyphs.hidden || !context) return;
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.viewport;
    const [firstColumn, firstRow] = [Math.floor(scrollLeft / width), Math.max(Math.floor(scrollTop / height) - 1, 0)];
    const [columns, rows] = [Math.ceil(clientWidth / width) + 1, Math.ceil(clientHeight / height) + 2];
    Object.assign(this.#glyphs.style, {
      left: `${firstColumn * width}px`,
      top: `${firstRow * height}px`,
      width: `${columns * width}px`,
      height: `${rows * height}px`,
    });
    this.#glyphs.width = Math.round(columns * width * devicePixelRatio);
    this.#glyphs.height = Math.round(rows * height * devicePixelRatio);
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = `${Math.min(height * 0.8, 16)}px ${getComputedStyle(this.viewport).getPropertyValue("--mono")}`;
    context.textAlign = "center";
    context.textBaseline = "middle";
    this.#rows.slice(firstRow, firstRow + rows).forEach((row, down) => {
      row.slice(firstColumn, firstColumn + columns).forEach((character, across) => {
        // A block character would hide its cell, whose colour already says what it is.
        if (/[ █░▒▓]/.test(character)) return;
        context.fillStyle = contrasting(this.#colours.get(character) ?? [0, 0, 0]);
        context.fillText(character, (across + 0.5) * width, (down + 0.55) * height, width);
      });
    });
  }
}

/**
 * A colour as one element of an image's pixels, in this computer's byte order.
 * @param {Colour} colour
 */
function pixelOf(colour) {
  return new Uint32Array(Uint8Array.of(...colour, 255).buffer)[0];
}
