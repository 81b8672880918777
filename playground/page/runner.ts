// Run, pause, step and stop.

import { button, counted, element } from "./elements.ts";
import { Engine, unlessCancelled } from "./engine.ts";
import type { Inspector } from "./inspector.ts";
import type { Place, Progress, Project } from "./protocol.ts";
import { Terminal } from "./terminal.ts";

/** Well within the 4 GiB that WebAssembly can address, and what a phone will give a page. */
const MAX_MEMORY = 256 << 20;

const STATUS_TEXT = {
  ready: "",
  running: "Running",
  paused: "Paused",
  waiting: "Waiting for input",
  stopped: "Stopped",
  finished: "Finished",
  crashed: "Crashed",
  failed: "Failed",
  limited: "Out of memory",
  refused: "The program has errors",
};
type Status = keyof typeof STATUS_TEXT;

export interface RunnerHost {
  project(): Project;
  hasLifetimes(): boolean;
  /** Says where a run stands: before its next step, or at its fault. */
  paused(place: Place | null | undefined): void;
}

export class Runner {
  #engine = new Engine();
  #terminal = new Terminal((text, isLast) => this.#answer(text, isLast));
  #host: RunnerHost;
  #inspector: Inspector;
  #status: Status = "ready";
  #steps = 0;
  /** Whether to go on after each slice of the run, or to pause. */
  #isContinuous = false;
  /** Whether the project has been edited since the run began. */
  #isStale = false;
  /** How often the user has answered, so that a slice can tell whether it missed an answer. */
  #answers = 0;

  constructor(host: RunnerHost, inspector: Inspector) {
    this.#host = host;
    this.#inspector = inspector;
    button("stop").addEventListener("click", () => this.stop());
  }

  /** Starts or resumes a run, pauses one that is going, or restarts one that waits for input. */
  toggle(): void {
    if (this.#status === "waiting") this.stop();
    if (this.#status === "running" && !this.#isStale) this.#isContinuous = false;
    else this.#go(true);
  }

  step(): void {
    if (this.#status === "running" && !this.#isStale) this.#isContinuous = false;
    else this.#go(false);
  }

  stop(): void {
    if (!this.#isLive()) return;
    this.#engine.stop();
    this.#show("stopped");
  }

  /** Forgets the run, when other work is opened. */
  reset(): void {
    this.stop();
    this.#terminal.clear();
    this.#inspector.clear();
    this.#steps = 0;
    this.#show("ready");
  }

  /** Makes the next Run or Step start afresh. */
  noteEdit(): void {
    this.#isStale = true;
    this.#showButtons();
  }

  #isLive(): boolean {
    return ["running", "paused", "waiting"].includes(this.#status);
  }

  #go(isContinuous: boolean): void {
    this.#isContinuous = isContinuous;
    if (this.#isLive() && !this.#isStale) return void this.#drive(async () => {});
    this.reset();
    this.#isStale = false;
    void this.#drive(() => this.#start());
  }

  #answer(text: string, isLast: boolean): void {
    this.#answers++;
    // What is typed while the program is busy waits for it, as at a terminal.
    if (this.#status === "running") this.#engine.ask("giveInput", text, isLast).catch(() => {});
    else void this.#drive(() => this.#engine.ask("giveInput", text, isLast));
  }

  async #start(): Promise<void> {
    const project = this.#host.project();
    const problems = await this.#engine.ask("start", { ...project, settings: { maxMemory: MAX_MEMORY } });
    for (const { severity, rendered } of problems) if (severity === "error") this.#terminal.report(rendered, severity);
    if (project.input) await this.#engine.ask("giveInput", project.input, true);
  }

  /** The worker is asked for one slice at a time, so it can never get ahead of the page. */
  async #drive(prepare: () => Promise<void>): Promise<void> {
    this.#show("running");
    try {
      await prepare();
      let slice = this.#engine.ask("advance", !this.#isContinuous);
      for (;;) {
        const answers = this.#answers;
        const progress = await slice;
        const canGoOn = progress.status === "waiting" ? this.#answers > answers : progress.status === "paused" && this.#isContinuous;
        if (!canGoOn) return this.#settle(progress);
        slice = this.#engine.ask("advance", !this.#isContinuous);
        this.#take(progress);
        this.#show("running");
      }
    } catch (error) {
      unlessCancelled(error, (message) => {
        this.#terminal.report(message, "error");
        this.#show("failed");
      });
    }
  }

  #take(progress: Progress): void {
    this.#steps = progress.steps;
    this.#terminal.write(progress.output, progress.isOutputCut);
    this.#inspector.add(progress);
  }

  #settle(progress: Progress): void {
    const { status, problem, place } = progress;
    this.#take(progress);
    this.#show(status);
    if (problem) this.#terminal.report(problem.rendered, problem.severity);
    if (!this.#isStale) this.#host.paused(place ?? problem?.places.find(({ pane }) => pane === "source"));
    if (status === "limited") {
      this.#terminal.report(`This page allows ${MAX_MEMORY >> 20} MiB. Only the sixmat command can be given more.`, "note");
      // A module never gives memory back, but a worker does.
      this.#engine.stop();
    }
  }

  #show(status: Status): void {
    const isNew = status !== this.#status;
    this.#status = status;
    const hasCount = status !== "ready" && status !== "refused";
    element("count").textContent = hasCount ? counted(this.#steps, this.#host.hasLifetimes() ? "lifetime" : "step") : "";
    if (!isNew) return;
    element("status").textContent = STATUS_TEXT[status];
    element("status").dataset.status = status;
    this.#host.paused(null);
    // Hiding the prompt between two reads would put away a phone's keyboard.
    if (status !== "running") this.#terminal.setPrompt(status === "waiting", button("run"));
    this.#showButtons();
  }

  #showButtons(): void {
    const labels: Partial<Record<Status, string>> = this.#isStale ? {} : { running: "Pause", paused: "Resume", waiting: "Restart" };
    button("run").textContent = labels[this.#status] ?? "Run";
    if (!this.#isLive() && document.activeElement === button("stop")) button("run").focus();
    button("stop").disabled = !this.#isLive();
  }
}
