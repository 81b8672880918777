// A row of tabs, each of which shows the panel that its `aria-controls` names.

import { element } from "./elements.ts";

export class Tabs<Name extends string> {
  #tabs: HTMLButtonElement[];
  #changed: () => void;

  /** The tab called `name` has the id `name-tab`. */
  constructor(listId: string, changed: () => void = () => {}) {
    const list = element(listId);
    this.#tabs = [...list.querySelectorAll("button")];
    this.#changed = changed;
    for (const tab of this.#tabs) tab.addEventListener("click", () => this.#choose(tab));
    list.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const shown = this.#tabs.filter((tab) => !tab.hidden);
      const next = step && shown.at((shown.findIndex(isSelected) + step) % shown.length);
      if (!next) return;
      this.#choose(next);
      next.focus();
    });
  }

  get current(): Name {
    return this.#tabs.find(isSelected)?.id.replace(/-tab$/, "") as Name;
  }

  select(name: Name): void {
    const tab = element(`${name}-tab`);
    if (!tab.hidden) this.#choose(tab);
  }

  /** Hiding the current tab selects the first that is left. */
  offer(isOffered: Partial<Record<Name, boolean>>): void {
    for (const [name, isShown] of Object.entries(isOffered)) element(`${name}-tab`).hidden = !isShown;
    const shown = this.#tabs.filter((tab) => !tab.hidden);
    if (!shown.some(isSelected)) this.#choose(shown[0]);
  }

  #choose(chosen: HTMLElement): void {
    for (const tab of this.#tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      element(tab.getAttribute("aria-controls") ?? "").hidden = tab !== chosen;
    }
    this.#changed();
  }
}

function isSelected(tab: HTMLElement): boolean {
  return tab.ariaSelected === "true";
}
