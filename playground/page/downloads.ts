// The Download menu.

import { action, element, find, make } from "./elements.ts";
import { unlessCancelled } from "./engine.ts";
import { warn } from "./notices.ts";
import { download } from "./transfer.ts";

export interface Download {
  label: string;
  fileName: string;
  /** `undefined` while there is no text to be had. */
  text: (() => string | Promise<string>) | undefined;
}

export class Downloads {
  #menu = find("download", HTMLDetailsElement);
  #list: () => Download[];

  constructor(list: () => Download[]) {
    this.#list = list;
    this.#menu.addEventListener("toggle", () => this.update());
    this.#menu.addEventListener("keydown", ({ key }) => key === "Escape" && this.#close());
    addEventListener("pointerdown", (event) => {
      if (!event.composedPath().includes(this.#menu)) this.#menu.open = false;
    });
  }

  /** Brings the menu up to date, if it is pulled down. */
  update(): void {
    element("downloads").replaceChildren(...(this.#menu.open ? this.#list().map((item) => this.#entry(item)) : []));
  }

  #entry({ label, fileName, text }: Download): HTMLElement {
    const save = async (): Promise<void> => {
      this.#close();
      if (text) download(fileName, await text());
    };
    const entry = action("", label, () => void save().catch((error) => unlessCancelled(error, warn)));
    entry.append(make("small", "quiet", fileName));
    return Object.assign(entry, { disabled: !text });
  }

  #close(): void {
    this.#menu.open = false;
    this.#menu.querySelector("summary")?.focus();
  }
}
