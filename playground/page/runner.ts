// Run, pause, step and stop.

import { button, counted, element } from "./elements.ts";
import { Engine, unlessCancelled } from "./engine.ts";
import { rewordedReport } from "./hints.ts";
import type { Inspector } from "./inspector.ts";
import { Prompt } from "./prompt.ts";
import type { Place, Problem, Progress, Project } from "./protocol.ts";
import { Terminal } from "./terminal.ts";

/** Well within the 4 GiB that WebAssembly can address, and what a phone will give a page. */
const MAX_MEMORY = 256 << 20;
/** A press that the worker has not answered in this many milliseconds is answered by the page. */
const PATIENCE = 300;
/** The one language whose programs have a value. */
const VALUED_LANGUAGE = "matrexp";

const STATUS_TEXT = {
  ready: "",
  running: "Running",
  stepping: "Stepping",
  pausing: "Pausing",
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

/** What the Run button does in each status of a run that can go on. */
const LIVE_LABELS: Partial<Record<Status, string>> = { running: "Pause", stepping: "Resume", pausing: "Resume", paused: "Resume", waiting: "Restart" };

export interface RunnerHost {
  project(): Project;
  hasLifetimes(): boolean;
  /** Says where a run stands: before its next step, or at its fault. */
  paused(place: Place | null | undefined): void;
}

export class Runner {
  #engine = new Engine();
  #terminal = new Terminal();
  #prompt = new Prompt(() => this.#status === "waiting" && this.#go(Math.max(this.#stepsWanted, 1)));
  #host: RunnerHost;
  #inspector: Inspector;
  #status: Status = "ready";
  #steps = 0;
  /** The steps that the user has asked for and the worker has not. Run asks for `Infinity`. */
  #stepsWanted = 0;
  /** Whether the worker is busy with the run. It sees to `#stepsWanted` when it next answers. */
  #isBusy = false;
  /** Whether the project has been edited since the run began. */
  #isStale = false;
  #hasValue = false;
  #impatience: ReturnType<typeof setTimeout> | undefined;

  constructor(host: RunnerHost, inspector: Inspector) {
    this.#host = host;
    this.#inspector = inspector;
    button("stop").addEventListener("click", () => this.stop());
  }

  /** Starts or resumes a run, pauses one that is going, or restarts one that waits for input. */
  toggle(): void {
    if (!this.#canGoOn() || this.#status === "waiting") this.#restart(Infinity);
    else this.#go(this.#status === "running" ? 0 : Infinity);
  }

  step(): void {
    if (!this.#canGoOn()) this.#restart(1);
    else this.#go(this.#status === "stepping" ? this.#stepsWanted + 1 : 1);
  }

  /** The keys for Run and Step never restart a program that is being answered. Says if one is. */
  answerInstead(stepsWanted: number): boolean {
    if (this.#prompt.hasFocus) {
      this.#stepsWanted = stepsWanted;
      this.#prompt.sendLine();
    } else if (this.#status === "waiting" && !this.#isStale) {
      this.#prompt.focus();
    }
    return this.#prompt.hasFocus;
  }

  stop(): void {
    if (!this.#isLive()) return;
    this.#engine.stop();
    this.#rest("stopped");
  }

  /** Forgets the run, when other work is opened. */
  reset(): void {
    this.stop();
    this.#engine.stopIfBusy();
    this.#terminal.clear();
    this.#prompt.clear();
    this.#inspector.clear();
    this.#steps = 0;
    this.#rest("ready");
  }

  /** Makes the next Run or Step start afresh. */
  noteEdit(): void {
    this.#isStale = true;
    this.#showButtons();
  }

  #isLive(): boolean {
    return this.#status in LIVE_LABELS;
  }

  #canGoOn(): boolean {
    return this.#isLive() && !this.#isStale;
  }

  #restart(stepsWanted: number): void {
    this.reset();
    this.#isStale = false;
    this.#go(stepsWanted, () => this.#start());
  }

  #go(stepsWanted: number, prepare = async () => {}): void {
    const wasWaiting = this.#status === "waiting";
    this.#stepsWanted = stepsWanted;
    if (wasWaiting && !this.#passOnReply()) return this.#prompt.focus();
    this.#show(stepsWanted === Infinity ? "running" : stepsWanted > 0 ? "stepping" : "pausing");
    clearTimeout(this.#impatience);
    if (stepsWanted < Infinity) this.#impatience = setTimeout(() => this.#admitDelay(), PATIENCE);
    if (!this.#isBusy) void this.#drive(prepare);
  }

  /** One step cannot be cut short, and can take minutes. */
  #admitDelay(): void {
    if (this.#status === "pausing") this.#show("paused");
    element("delay").hidden = false;
  }

  async #start(): Promise<void> {
    const project = this.#host.project();
    this.#hasValue = project.language === VALUED_LANGUAGE;
    const problems = await this.#engine.ask("start", { ...project, settings: { maxMemory: MAX_MEMORY } });
    for (const problem of problems) if (problem.severity === "error") this.#report(problem);
    if (project.input) await this.#engine.ask("giveInput", project.input, true);
  }

  /** The worker is asked for one slice at a time, so it can never get ahead of the page. */
  async #drive(prepare: () => Promise<void>): Promise<void> {
    this.#isBusy = true;
    try {
      await prepare();
      for (let slice = this.#askForSlice(); ; ) {
        const progress = await slice;
        const goesOn = progress.status === "paused" && this.#stepsWanted > 0;
        // The worker need not wait while the page draws.
        if (goesOn) slice = this.#askForSlice();
        this.#take(progress);
        if (goesOn) continue;
        if (progress.status !== "waiting" || !this.#passOnReply()) return await this.#settle(progress);
        this.#stepsWanted ||= 1;
        slice = this.#askForSlice();
      }
    } catch (error) {
      unlessCancelled(error, (message) => {
        this.#terminal.report(message, "error");
        this.#rest("failed");
      });
    }
  }

  #askForSlice(): Promise<Progress> {
    if (this.#stepsWanted === Infinity) return this.#engine.ask("advance", Infinity);
    const steps = Math.min(this.#stepsWanted, 1);
    this.#stepsWanted -= steps;
    return this.#engine.ask("advance", steps);
  }

  /** Gives the program the user's next reply, and says whether there was one. */
  #passOnReply(): boolean {
    const reply = this.#prompt.take();
    if (!reply) return false;
    this.#terminal.write(reply.text);
    // A fault also fails the next slice, which reports it.
    this.#engine.ask("giveInput", reply.text, reply.isLast).catch(() => {});
    return true;
  }

  #take(progress: Progress): void {
    this.#steps = progress.steps;
    this.#terminal.write(progress.output, progress.isOutputCut);
    this.#inspector.add(progress);
    this.#show(this.#status);
  }

  async #settle({ status, problem, place }: Progress): Promise<void> {
    this.#rest(status);
    if (problem) this.#report(problem);
    if (!this.#isStale) this.#host.paused(place ?? problem?.places.find(({ pane }) => pane === "source"));
    // A module never gives memory back, but a worker does.
    if (status === "limited") this.#engine.stop();
    if (status !== "finished" || !this.#hasValue) return;
    const value = await this.#engine.ask("result");
    this.#terminal.report(value === null ? "The result is too large to work out here." : `Result: ${value}`, "note");
  }

  #report({ rendered, severity }: Problem): void {
    this.#terminal.report(rewordedReport(rendered), severity);
  }

  /** Shows a status in which the worker has nothing to do. */
  #rest(status: Status): void {
    this.#isBusy = false;
    clearTimeout(this.#impatience);
    this.#show(status);
    // Hiding the prompt between two reads would put away a phone's keyboard.
    if (status === "waiting") this.#prompt.show();
    else this.#prompt.hide(button("run"));
  }

  #show(status: Status): void {
    const isNew = status !== this.#status;
    this.#status = status;
    const hasCount = status !== "ready" && status !== "refused";
    element("count").textContent = hasCount ? counted(this.#steps, this.#host.hasLifetimes() ? "lifetime" : "step") : "";
    element("delay").hidden = true;
    if (!isNew) return;
    element("status").textContent = STATUS_TEXT[status];
    element("status").dataset.status = status;
    this.#host.paused(null);
    this.#showButtons();
  }

  #showButtons(): void {
    button("run").textContent = (!this.#isStale && LIVE_LABELS[this.#status]) || "Run";
    if (!this.#isLive() && document.activeElement === button("stop")) button("run").focus();
    button("stop").disabled = !this.#isLive();
  }
}
