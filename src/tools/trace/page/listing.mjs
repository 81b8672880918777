// The source, shaded by how often each line runs, with the current step marked.

import { fillMarked, find, grouped, make, reveal } from "./elements.mjs";
/** @import { Row, Site } from "./recording.mjs" */

export class Listing {
  #container = find("listing", HTMLElement);
  #rows;
  /** @type {Site | null} */
  #marked = null;

  /** @param {Row[]} rows */
  constructor(rows) {
    const busiest = rows.reduce((most, row) => Math.max(most, row.count ?? 0), 1);
    const hasSeveralFiles = rows.filter((row) => row.file).length > 1;
    this.#rows = rows.map(({ text, line, count, file }) => {
      const code = make("code", "", text);
      const number = make("span", "number", String(line ?? ""));
      const times = make("span", "count", count === null ? "" : `${grouped(count)}×`);
      const element = make("div", "row", number, code, times);
      // Counts span many powers of ten, and a straight scale would shade only the inner loop.
      element.style.setProperty("--share", Math.cbrt((count ?? 0) / busiest).toFixed(3));
      if (file && hasSeveralFiles) this.#container.append(make("div", "file", file));
      this.#container.append(element);
      return { element, code, text };
    });
  }

  /** @param {Site | null} site */
  mark(site) {
    this.#clear();
    this.#marked = site;
    if (site?.caller !== undefined) this.#rows[site.caller].element.classList.add("caller");
    if (!site?.at) return;
    const [row, start, end] = site.at;
    const { element, code, text } = this.#rows[row];
    element.setAttribute("aria-current", "step");
    reveal(this.#container, fillMarked(code, [...text], start, end));
  }

  #clear() {
    const { at, caller } = this.#marked ?? {};
    if (caller !== undefined) this.#rows[caller].element.classList.remove("caller");
    if (!at) return;
    const { element, code, text } = this.#rows[at[0]];
    element.removeAttribute("aria-current");
    code.textContent = text;
  }
}
