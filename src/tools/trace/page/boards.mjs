// Tapes laid out line by line, and the order in which an animation shows them.

/** The pictures of a newline and a form feed, each of which ends a line of the board. */
const LINE_ENDINGS = "↵↡";
/** The most lifetimes that a program is taken to spend between two frames of an animation. */
const LONGEST_PERIOD = 8;
/** Fewer lines than this are only a program's state and a line of its output. */
const FEWEST_LINES = 3;

/** @typedef {{columns: number, rows: number}} Shape */

/**
 * Many programs take several lifetimes to get from one board to the next, and keep working notes on
 * the tapes between. So a shape that recurs is taken for the board, and is animated on its own.
 */
export class Boards {
  /** @type {Shape[]} */
  #shapes;
  /**
   * How often each shape occurs.
   * @type {Map<string, number>}
   */
  #counts = new Map();

  /** @param {Shape[]} shapes One for each tape. */
  constructor(shapes) {
    this.#shapes = shapes;
    for (const key of shapes.map(keyOf)) this.#counts.set(key, (this.#counts.get(key) ?? 0) + 1);
    /** Large enough for every tape. */
    this.largest = {
      columns: this.#shapes.reduce((most, { columns }) => Math.max(most, columns), 0),
      rows: this.#shapes.reduce((most, { rows }) => Math.max(most, rows), 0),
    };
  }

  /**
   * The room to give a tape, so that an animation keeps still. Cells are square in a board of
   * `squareColumns`, and a wider tape has narrower cells of the same height.
   * @param {number} index
   */
  room(index) {
    const boards = this.#shapes.filter((_, other) => this.#recurs(other));
    const own = this.#recurs(index) ? this.#shapes[index] : this.largest;
    // A board makes room for working tapes that are a little taller, but does not shrink for a long one.
    const rows = this.largest.rows <= 2 * own.rows ? this.largest.rows : own.rows;
    return { columns: own.columns, rows, squareColumns: boards.reduce((least, { columns }) => Math.min(least, columns), own.columns) };
  }

  /**
   * The frame that follows a tape.
   * @param {number} index
   */
  next(index) {
    const later = this.#recurs(index) ? this.#shapes.slice(index + 1, index + 1 + LONGEST_PERIOD) : [];
    return index + 1 + Math.max(later.findIndex((shape) => keyOf(shape) === keyOf(this.#shapes[index])), 0);
  }

  /** @param {number} index */
  #recurs(index) {
    const shape = this.#shapes.at(index);
    if (!shape || shape.rows < FEWEST_LINES) return false;
    const count = this.#counts.get(keyOf(shape)) ?? 0;
    // At the start of a run, nothing has had the time to come three times.
    return count >= Math.min(3, this.#shapes.length / 2) && count * LONGEST_PERIOD >= this.#shapes.length;
  }
}

/**
 * A tape line by line. Each line keeps its ending, so that every character has a cell.
 * @param {string[]} tape
 */
export function boardLines(tape) {
  /** @type {string[][]} */
  const lines = [[]];
  tape.forEach((character, index) => {
    lines[lines.length - 1].push(character);
    if (LINE_ENDINGS.includes(character) && index + 1 < tape.length) lines.push([]);
  });
  return lines;
}

/**
 * @param {string[][]} rows
 * @returns {Shape}
 */
export function shapeOf(rows) {
  return { columns: rows.reduce((most, row) => Math.max(most, row.length), 0), rows: rows.length };
}

/** @param {Shape} shape */
function keyOf({ columns, rows }) {
  return `${columns}×${rows}`;
}
