// The compiled text, and the links between it and the source.

import { EditorView, lineNumbers } from "@codemirror/view";
import { setColours, setLinked } from "./editor/marks.ts";
import { pointing, readOnly, View } from "./editor/views.ts";
import type { Download } from "./downloads.ts";
import { button, counted, element, find, make, pictured } from "./elements.ts";
import { Engine, unlessCancelled } from "./engine.ts";
import { notify } from "./notices.ts";
import type { Absence, Chain, Costs, EditablePane, Listings as Texts, Pane, Project } from "./protocol.ts";
import { debounced, serialised } from "./timing.ts";
import { copy } from "./transfer.ts";

const COMPILE_DELAY = 300;
/** An edit abandons a compilation that has taken this many milliseconds. */
const PATIENCE = 500;
/** The middle of a longer chain is left out. */
const LONGEST_CHAIN = 12;
const LONGEST_STEP = 40;
const LINE_NAMES: Record<Pane, string> = { source: "line", rules: "rules, line", intermediate: "6MAT line", compiled: "5MAT line" };
const ABSENCES: Record<Absence["absence"], string> = {
  removed: "This has no code: it was optimised away.",
  unknown: "This has no code of its own: it needs none, or was optimised away.",
};

export interface ListingsHost {
  project(): Project;
  /** The listings have gone out of date, or have been brought up to date. */
  changed(): void;
  offerIntermediate(isOffered: boolean): void;
}

export class Listings {
  /** Golfing can take seconds, so this is not the engine that serves the editors. */
  #engine = new Engine();
  #views: Record<Pane, View>;
  #host: ListingsHost;
  #golf = find("golf", HTMLInputElement);
  #version = 0;
  /** Whether the listings are those of the text that the editors hold. */
  #isCurrent = false;
  #target: [Pane, number] | null = null;
  #compile = debounced(COMPILE_DELAY, serialised(() => this.#updateListings()));
  #link = serialised(() => this.#updateLinks());

  constructor(editors: Record<EditablePane, View>, host: ListingsHost) {
    this.#host = host;
    const points = (pane: Pane) => pointing((offset) => this.point(pane, offset));
    this.#views = {
      ...editors,
      compiled: new View(element("compiled"), [readOnly("The compiled 5MAT"), EditorView.lineWrapping, points("compiled")]),
      intermediate: new View(element("intermediate"), [readOnly("The 6MAT"), lineNumbers(), points("intermediate")]),
    };
    this.#golf.addEventListener("change", () => this.refresh());
    button("copy").addEventListener("click", () => void this.#copy());
  }

  /** Forgets the listings, when other work is opened. */
  clear(): void {
    for (const pane of ["compiled", "intermediate"] as const) this.#views[pane].load("");
    element("length").replaceChildren();
  }

  /** Compiles the project again, once typing has stopped. */
  refresh(): void {
    this.#version++;
    this.#setCurrent(false);
    this.#target = null;
    this.#engine.stopIfSlowerThan(PATIENCE);
    element("result").ariaBusy = "true";
    if (this.#golf.checked) element("length").replaceChildren(make("span", "searching", "Searching…"));
    void this.#link();
    this.#compile();
  }

  /** Pointing at nothing keeps the last links, so that the mouse can travel to them. */
  point(pane: Pane, offset: number | null): void {
    if (offset === null || (this.#target?.[0] === pane && this.#target[1] === offset)) return;
    this.#target = [pane, offset];
    void this.#link();
  }

  /** The files that the program compiles to. */
  downloads(name: string): Download[] {
    const { language } = this.#host.project();
    const listing = (pane: Pane) => (this.#isCurrent ? () => this.#views[pane].text : undefined);
    const emitted = (extension: "lisp" | "c") => (this.#isCurrent ? () => this.#emit(extension) : undefined);
    return [
      { label: "5MAT", fileName: `${name}${language === "5mat" ? "-short" : ""}.5mat`, text: listing("compiled") },
      ...(language === "7mat" ? [{ label: "6MAT", fileName: `${name}.6mat`, text: listing("intermediate") }] : []),
      { label: "Lisp", fileName: `${name}.lisp`, text: emitted("lisp") },
      { label: "C", fileName: `${name}.c`, text: emitted("c") },
    ];
  }

  /** What each part of the program adds to the 5MAT. `undefined` if the project has changed since. */
  async sizes(): Promise<Costs | null | undefined> {
    const version = this.#version;
    const sizes = this.#isCurrent ? await this.#engine.ask("sizes", this.#host.project(), this.#golf.checked).catch(() => null) : null;
    return version === this.#version && element("result").ariaBusy === "false" ? sizes : undefined;
  }

  async #emit(extension: "lisp" | "c"): Promise<string> {
    const { text, problems } = await this.#engine.ask("emit", this.#host.project(), this.#golf.checked, extension);
    if (text === null) throw new Error(`That file cannot be made: ${problems.at(0)?.message}.`);
    return text;
  }

  /** Text that is out of date may stay in sight, but cannot be taken away. */
  #setCurrent(isCurrent: boolean): void {
    this.#isCurrent = isCurrent;
    button("copy").disabled = !isCurrent;
    this.#host.changed();
  }

  async #updateListings(): Promise<void> {
    const version = this.#version;
    try {
      const texts = await this.#engine.ask("compile", this.#host.project(), this.#golf.checked);
      if (version === this.#version) this.#show(texts, "The program has errors.");
    } catch (error) {
      unlessCancelled(error, (message) => this.#show({ compiled: null, intermediate: null }, message));
    }
  }

  #show(texts: Texts, whyNone: string): void {
    for (const pane of ["compiled", "intermediate"] as const) {
      this.#views[pane].rewrite(texts[pane]?.text ?? "");
      setColours(this.#views[pane], texts[pane]?.highlights ?? []);
    }
    if (texts.compiled) this.#host.offerIntermediate(texts.intermediate !== null);
    element("length").textContent = texts.compiled ? counted(texts.compiled.length, "character") : whyNone;
    element("result").ariaBusy = "false";
    this.#setCurrent(texts.compiled !== null);
    void this.#link();
  }

  async #updateLinks(): Promise<void> {
    const [version, target] = [this.#version, this.#isCurrent ? this.#target : null];
    const answer = target && (await this.#engine.ask("point", ...target).catch(() => null));
    const links = version === this.#version ? answer : null;
    for (const [pane, view] of Object.entries(this.#views)) {
      const ranges = links?.places.flatMap(([shownIn, range]) => (shownIn === pane ? [range] : [])) ?? [];
      setLinked(view, ranges);
      if (ranges.length > 0 && pane !== target?.[0]) view.reveal(ranges[0][0]);
    }
    const entries = !links ? [] : "absence" in links ? [make("li", "absence", ABSENCES[links.absence])] : chainEntries(links);
    element("chain").replaceChildren(...entries);
  }

  async #copy(): Promise<void> {
    const isCopied = await copy(this.#views.compiled.text);
    notify(isCopied ? "The 5MAT is on the clipboard." : "The browser refused the clipboard. Use Download instead.");
  }
}

function chainEntries({ chain, piece }: Chain): HTMLElement[] {
  const code = (text: string): HTMLElement => {
    const line = text.length > LONGEST_STEP ? `${text.slice(0, LONGEST_STEP)}…` : text;
    return make("code", "", pictured(line));
  };
  const entries = chain.map(({ call, file, pane, line }) => {
    const place = pane ? `${LINE_NAMES[pane]} ${line}` : `${file}:${line}`;
    return make("li", "", code(call), make("small", "", place));
  });
  const surplus = entries.length - LONGEST_CHAIN;
  if (surplus > 1) entries.splice(LONGEST_CHAIN / 2, surplus, make("li", "", make("small", "", `${surplus} more`)));
  return [...entries, make("li", "piece", code(piece))];
}
