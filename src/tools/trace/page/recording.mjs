// The recorded run, and the state that it was in at any step.

/**
 * A line of source, or a piece of a long one.
 * @typedef {object} Row
 * @property {string} text
 * @property {number | null} line Its number, if it starts a line.
 * @property {number | null} count How often it ran, if it holds code.
 * @property {string} [file] The name of the file that it starts.
 */

/**
 * An instruction or a directive.
 * @typedef {object} Site
 * @property {number} line
 * @property {number} column
 * @property {[row: number, start: number, end: number]} [at] Absent if that source was cut.
 * @property {number} [caller] The row of the macro use or the bracket that it lies in.
 */

/**
 * What changes on the way to a step. A `shift` of null is a step outside the tape.
 * @typedef {[site: number, shift: number | null, dropped: number, added: string]} Move
 */

/**
 * @typedef {object} Lifetime
 * @property {string} tape The start of its tape, with control characters as their pictures.
 * @property {number} length The length of the whole tape.
 * @property {string} output What it output, once it was over.
 * @property {number} steps How many steps it took.
 * @property {string} codes A character that picks a move, for each step that was kept.
 */

/**
 * @typedef {object} Recording
 * @property {string} name
 * @property {Row[]} rows
 * @property {Site[]} sites
 * @property {Move[]} moves
 * @property {Lifetime[]} lifetimes At least one.
 * @property {{message: string, printed: string, site?: number, pointer?: number | null}} ending
 * @property {string[]} cuts What was left out.
 */

/**
 * The state just before a step, or at the end of a lifetime.
 * @typedef {object} Frame
 * @property {Site | null} site
 * @property {number | null} pointer
 * @property {string[]} printed
 * @property {string} message
 */

/** The code of the character that picks the first move. */
const FIRST_CODE = "=".charCodeAt(0);

/**
 * The number of a lifetime's last frame: there is one for each kept step, and one for its end.
 * @param {Lifetime} lifetime
 */
export function lastFrame(lifetime) {
  return lifetime.codes.length + 1;
}

/**
 * @param {Recording} recording
 * @param {number} lifetime Counted from 1.
 * @param {number} step Counted from 1, up to {@link lastFrame}.
 * @returns {Frame}
 */
export function frameAt(recording, lifetime, step) {
  const { codes } = recording.lifetimes[lifetime - 1];
  if (step > codes.length) return endOf(recording, lifetime);
  /** @type {Frame} */
  const frame = { site: null, pointer: null, printed: [], message: "" };
  let pointer = 0;
  for (let index = 0; index < step; index++) {
    const [site, shift, dropped, added] = recording.moves[codes.charCodeAt(index) - FIRST_CODE];
    pointer += shift ?? 0;
    frame.site = recording.sites[site];
    frame.pointer = shift === null ? null : pointer;
    frame.printed.length -= dropped;
    frame.printed.push(...added);
  }
  return frame;
}

/**
 * @param {Recording} recording
 * @param {number} lifetime
 * @returns {Frame}
 */
function endOf({ lifetimes, sites, ending }, lifetime) {
  const next = lifetimes.at(lifetime);
  if (next) {
    return { site: null, pointer: null, printed: [...next.tape], message: "The lifetime is over" };
  }
  return {
    site: ending.site === undefined ? null : sites[ending.site],
    pointer: ending.pointer ?? null,
    printed: [...ending.printed],
    message: ending.message,
  };
}
