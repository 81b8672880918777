// The program and its rule file, with their colours and problems.

import { EditorView, placeholder } from "@codemirror/view";
import { assistance, showProblems } from "./editor/assistance.ts";
import { withCodeSpans } from "./editor/markdown.ts";
import { setColours, setNextStep } from "./editor/marks.ts";
import { editable, pointing, View } from "./editor/views.ts";
import { counted, element, make, notify, report } from "./elements.ts";
import { Engine, unlessCancelled } from "./engine.ts";
import type { EditablePane, Place, Problem, Project } from "./protocol.ts";
import { Tabs } from "./tabs.ts";
import { debounced, serialised } from "./timing.ts";

const PANES = ["source", "rules"] as const;
const CHECK_DELAY = 250;
/** An edit abandons an answer that has taken this many milliseconds. */
const PATIENCE = 3000;
const RULES_HELP = "; Rules written here add instructions to the program. For example:\nSTARS!  +N  ~+N,,,'*<~>";

export interface EditorEvents {
  project(): Project;
  edited(): void;
  pointed(pane: EditablePane, offset: number | null): void;
}

export class Editors {
  readonly engine = new Engine();
  readonly tabs = new Tabs<EditablePane>("file-tabs");
  readonly views: Record<EditablePane, View>;
  #events: EditorEvents;
  /** Counts changes, so that an answer about an earlier text can be told from a current one. */
  #version = 0;
  #colour = serialised(() => this.#updateColours());
  #check = debounced(CHECK_DELAY, serialised(() => this.#updateProblems()));

  constructor(events: EditorEvents) {
    this.#events = events;
    this.views = { source: this.#makeView("source", "The program"), rules: this.#makeView("rules", "The rule file") };
  }

  load(source: string, rules: string): void {
    this.views.source.load(source);
    this.views.rules.load(rules);
    this.tabs.select("source");
    element("problems").replaceChildren();
  }

  /** Brings the colours and the problems up to date with the project. */
  refresh(): void {
    this.#version++;
    this.engine.stopIfSlowerThan(PATIENCE);
    element("problems").ariaBusy = "true";
    void this.#colour();
    this.#check();
  }

  async format(): Promise<void> {
    const version = this.#version;
    const { text, hasErrors } = await this.engine.ask("format", this.#events.project());
    if (text === null) return notify(hasErrors ? "Correct the errors first." : "This language has no standard layout.");
    this.tabs.select("source");
    if (text === this.views.source.text) notify("The program already has the standard layout.");
    else if (version === this.#version) this.views.source.rewrite(text);
  }

  markNextStep(place: Place | null | undefined): void {
    setNextStep(this.views.source, place?.range);
    if (place) this.views.source.reveal(place.range[0]);
  }

  goTo({ pane, range }: Place): void {
    const view = this.views[pane];
    const [anchor, head] = range.map((offset) => Math.min(offset, view.state.doc.length));
    this.tabs.select(pane);
    view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
    view.focus();
  }

  #makeView(pane: EditablePane, label: string): View {
    return new View(element(pane), [
      assistance({
        hover: (offset) => this.engine.ask("hover", this.#events.project(), pane, offset),
        complete: (offset) => this.engine.ask("complete", this.#events.project(), pane, offset),
      }),
      editable(label),
      pane === "rules" ? placeholder(RULES_HELP) : [],
      pointing((offset) => this.#events.pointed(pane, offset)),
      EditorView.updateListener.of(({ docChanged }) => docChanged && this.#events.edited()),
    ]);
  }

  async #updateColours(): Promise<void> {
    for (const pane of PANES) {
      const version = this.#version;
      // A fault here will also stop the check, which reports it.
      const highlights = await this.engine.ask("highlight", this.#events.project(), pane).catch(() => null);
      if (highlights && version === this.#version) setColours(this.views[pane], highlights);
    }
  }

  async #updateProblems(): Promise<void> {
    const version = this.#version;
    try {
      const problems = await this.engine.ask("check", this.#events.project());
      if (version === this.#version) this.#showProblems(problems, problems.map((problem) => this.#entry(problem, version)));
    } catch (error) {
      unlessCancelled(error, (message) => this.#showProblems([], [make("li", "error", make("span", "what", message))]));
    }
  }

  #showProblems(problems: Problem[], entries: HTMLElement[]): void {
    for (const pane of PANES) showProblems(this.views[pane], pane, problems);
    element("problems").replaceChildren(...entries);
    element("problems").ariaBusy = "false";
    element("problem-count").textContent = entries.length ? counted(entries.length, "problem") : "";
  }

  #entry({ severity, code, message, hint, places, fix, rendered }: Problem, version: number): HTMLElement {
    const place = places.at(0);
    const entry = make("li", severity);
    if (place) {
      const where = make("button", "where", `${place.pane === "rules" ? "rules, line" : "line"} ${place.line}`);
      entry.append(Object.assign(where, { onclick: () => this.goTo(place) }));
    }
    const advice = hint ? [make("span", "hint quiet", "hint: ", ...withCodeSpans(hint))] : [];
    const summary = make("summary", "", make("b", "", `${severity} ${code} `), ...withCodeSpans(message), ...advice);
    entry.append(make("details", "what", summary, report(rendered)));
    if (fix) {
      const apply = (): void => {
        const [from, to] = fix.place.range;
        if (version !== this.#version) return;
        this.goTo(fix.place);
        this.views[fix.place.pane].dispatch({ changes: { from, to, insert: fix.text } });
      };
      entry.append(Object.assign(make("button", "fix", "Fix"), { onclick: apply }));
    }
    return entry;
  }
}
