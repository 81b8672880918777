// A colour of its own for each character.

import { isDark, make } from "./elements.mjs";

/** How many `--ink-N` colours the style sheet has. */
const STYLED_INKS = 8;
/** The commonest of these is drawn as background, so that a pattern stands out against it. */
const BLANKS = " .·0_-░";
/** Control characters arrive as their pictures. */
const CONTROL = /[\u2400-\u2421↡↵]/;
/** Turning the hue by this many degrees at a time keeps every hue far from those before it. */
const GOLDEN_ANGLE = 137.508;

/** @typedef {[red: number, green: number, blue: number]} Colour */
/** @typedef {{kind: "blank" | "control" | "plain", number: number}} Ink */

export class Inks {
  /**
   * In the order of the legend. A character keeps its ink as more tapes arrive.
   * @type {Map<string, Ink>}
   */
  #inks = new Map();
  #used = { blank: 0, control: 0, plain: 0 };

  /**
   * Gives inks to the new characters of `tapes`, the commonest first.
   * @param {string[][]} tapes
   */
  add(tapes) {
    /** @type {Map<string, number>} */
    const counts = new Map();
    for (const tape of tapes) {
      for (const character of tape) {
        if (!this.#inks.has(character)) counts.set(character, (counts.get(character) ?? 0) + 1);
      }
    }
    for (const [character] of [...counts].sort((one, other) => other[1] - one[1])) {
      const isBlank = this.#used.blank === 0 && BLANKS.includes(character);
      const kind = isBlank ? "blank" : CONTROL.test(character) ? "control" : "plain";
      this.#inks.set(character, { kind, number: this.#used[kind]++ });
    }
  }

  /**
   * The colour of each character in the current theme. No two are the same.
   * @returns {Map<string, Colour>}
   */
  colours() {
    const dark = isDark();
    const taken = new Set();
    return new Map(
      Array.from(this.#inks, ([character, ink]) => {
        const [red, green, blue] = colourOf(ink, dark);
        let packed = (red << 16) | (green << 8) | blue;
        while (taken.has(packed)) packed = (packed + 0x010203) & 0xffffff;
        taken.add(packed);
        return [character, [packed >> 16, (packed >> 8) & 255, packed & 255]];
      }),
    );
  }
}

/**
 * Control characters are greys, so that they stand back from the data between them.
 * @param {Ink} ink
 * @param {boolean} dark
 * @returns {Colour}
 */
function colourOf({ kind, number }, dark) {
  if (kind === "blank") return styledColour("--blank");
  if (kind === "plain" && number < STYLED_INKS) return styledColour(`--ink-${number}`);
  const hue = (225 + number * GOLDEN_ANGLE) % 360;
  const shade = (number % 3) * 0.13;
  if (kind === "control") return mixedColour(hue, 0.14, dark ? 0.36 + shade : 0.76 - shade);
  return mixedColour(hue, 0.62, (dark ? 0.46 : 0.42) + shade);
}

/**
 * @param {number} hue
 * @param {number} saturation
 * @param {number} lightness
 * @returns {Colour}
 */
function mixedColour(hue, saturation, lightness) {
  const reach = saturation * Math.min(lightness, 1 - lightness);
  /** @param {number} phase */
  const channel = (phase) => {
    const sector = (phase + hue / 30) % 12;
    return Math.round(255 * (lightness - reach * Math.max(-1, Math.min(sector - 3, 9 - sector, 1))));
  };
  return [channel(0), channel(8), channel(4)];
}

/**
 * The colour that a custom property has in the current theme.
 * @param {string} property
 * @returns {Colour}
 */
function styledColour(property) {
  const probe = document.body.appendChild(make("span", ""));
  probe.style.color = `var(${property})`;
  const [red, green, blue] = (getComputedStyle(probe).color.match(/\d+/g) ?? []).map(Number);
  probe.remove();
  return [red, green, blue];
}

/**
 * A colour for text that can be read on a cell.
 * @param {Colour} cell
 */
export function contrasting([red, green, blue]) {
  return 0.299 * red + 0.587 * green + 0.114 * blue > 140 ? "#14161f" : "#ffffff";
}
