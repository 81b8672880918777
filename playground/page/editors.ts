// The program and its rule file, with their colours and problems.

import { diagnosticCount, nextDiagnostic } from "@codemirror/lint";
import { EditorView, placeholder } from "@codemirror/view";
import { assistance, hasProblemAfterCursor, showProblems } from "./editor/assistance.ts";
import { setColours, setNextStep } from "./editor/marks.ts";
import { editable, pointing, View } from "./editor/views.ts";
import { element } from "./elements.ts";
import { Engine, unlessCancelled } from "./engine.ts";
import { notify } from "./notices.ts";
import { listFault, listProblems } from "./problems.ts";
import type { EditablePane, Place, Problem, Project } from "./protocol.ts";
import { Tabs } from "./tabs.ts";
import { debounced, serialised } from "./timing.ts";

const PANES = ["source", "rules"] as const;
const CHECK_DELAY = 250;
/** An edit abandons an answer that has taken this many milliseconds. */
const PATIENCE = 3000;
/** The one language in which a word may be written in any case. */
const CASELESS_LANGUAGE = "6mat";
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
    element("problem-count").replaceChildren();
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
    if (this.tabs.current === "rules") return notify("Rules have no standard layout. Format lays out the Program tab.");
    const version = this.#version;
    const { text, hasErrors } = await this.engine.ask("format", this.#events.project());
    if (text === null) return notify(hasErrors ? "Correct the errors first." : "This language has no standard layout.");
    if (text === this.views.source.text) notify("The program already has the standard layout.");
    else if (version === this.#version) this.views.source.rewrite(text);
  }

  /** Goes through the problems of the program and then those of its rules, round and round. */
  goToNextProblem(): void {
    const [here, there] = this.tabs.current === "source" ? PANES : [...PANES].reverse();
    const pane = hasProblemAfterCursor(this.views[here]) || diagnosticCount(this.views[there].state) === 0 ? here : there;
    const view = this.views[pane];
    if (diagnosticCount(view.state) === 0) return notify("There are no problems.");
    this.tabs.select(pane);
    view.focus();
    // From the end, the search goes round to the first.
    if (pane === there) view.dispatch({ selection: { anchor: view.state.doc.length } });
    nextDiagnostic(view);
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
        ignoresCase: () => this.#events.project().language === CASELESS_LANGUAGE,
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
    const fix = (place: Place, insert: string): void => {
      if (version !== this.#version) return;
      this.goTo(place);
      this.views[place.pane].dispatch({ changes: { from: place.range[0], to: place.range[1], insert } });
    };
    try {
      const problems = await this.engine.ask("check", this.#events.project());
      if (version !== this.#version) return;
      this.#underline(problems);
      listProblems(problems, { goTo: (place) => this.goTo(place), fix });
    } catch (error) {
      unlessCancelled(error, (message) => {
        this.#underline([]);
        listFault(message);
      });
    }
  }

  #underline(problems: Problem[]): void {
    for (const pane of PANES) showProblems(this.views[pane], pane, problems);
  }
}
