// The menu of examples and drafts.

import { type Draft, newDraft, savedDraft, savedDrafts } from "./drafts/storage.ts";
import { titles } from "./drafts/titles.ts";
import { find, make } from "./elements.ts";
import { type Example, exampleCalled, exampleOf, examplesIn, fileName } from "./examples.ts";
import type { Language } from "./protocol.ts";

const DRAFT = "draft:";

export class Menu {
  #select = find("examples", HTMLSelectElement);
  #drafts = group("Your drafts", []);

  constructor(open: (draft: Draft) => void) {
    this.#select.addEventListener("change", () => {
      const { value } = this.#select;
      const example = exampleCalled(value);
      const chosen = example ? newDraft(example.work) : savedDraft(value.slice(DRAFT.length));
      if (chosen) open(chosen);
    });
  }

  listExamples(languages: Language[]): void {
    const option = (example: Example) => new Option(caption(example), fileName(example));
    this.#select.append(...languages.map(({ name }) => group(name, examplesIn(name.toLowerCase()).map(option))), this.#drafts);
  }

  /** Lists the drafts afresh, and names the draft or the example that is open. */
  update(open: Draft): void {
    const drafts = savedDrafts();
    const titleOf = titles(drafts);
    const options = drafts.map(({ id, work }) => new Option(`${titleOf.get(id)} · ${work.language.toUpperCase()}`, DRAFT + id));
    // Replacing the options would disturb a menu that is pulled down.
    const isListed = (option: HTMLOptionElement, index: number) => option.isEqualNode(this.#drafts.children.item(index));
    if (options.length !== this.#drafts.children.length || !options.every(isListed)) this.#drafts.replaceChildren(...options);
    this.#drafts.hidden = options.length === 0;
    const example = open.edited === 0 ? exampleOf(open.work) : undefined;
    this.#select.value = titleOf.has(open.id) ? DRAFT + open.id : example ? fileName(example) : "";
  }
}

function caption({ name, description }: Example): string {
  return description ? `${name}: ${description}` : name;
}

function group(label: string, options: HTMLOptionElement[]): HTMLOptGroupElement {
  return Object.assign(make("optgroup", "", ...options), { label });
}
