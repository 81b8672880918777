// Run, pause, step, stop and test.

import { button, counted, element } from "./elements.ts";
import { Engine, unlessCancelled } from "./engine.ts";
import { rewordedReport } from "./hints.ts";
import type { Inspector } from "./inspector.ts";
import { Prompt } from "./prompt.ts";
import type { Costs, Place, Problem, Progress, Project } from "./protocol.ts";
import { Terminal } from "./terminal.ts";
import { listResults, tally, TEST_ADVICE } from "./testing.ts";

/** Well within the 4 GiB that WebAssembly can address, and what a phone will give a page. */
const MAX_MEMORY = 256 << 20;
/** A press that the worker has not answered in this many milliseconds is answered by the page. */
const PATIENCE = 300;
/** The profile of a running program is fetched at most this often. */
const PROFILE_MILLISECONDS = 500;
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
  testing: "Testing",
  passed: "All tests passed",
  unpassed: "Tests failed",
  untested: "No tests",
};
type Status = keyof typeof STATUS_TEXT;

/** What the Run button does in each status of a run that can go on. */
const LIVE_LABELS: Partial<Record<Status, string>> = { running: "Pause", stepping: "Resume", pausing: "Resume", paused: "Resume", waiting: "Restart" };
/** The statuses in which there is no run, and so no count of steps. */
const UNCOUNTED: Status[] = ["ready", "refused", "testing", "passed", "unpassed", "untested"];

export interface RunnerHost {
  project(): Project;
  hasLifetimes(): boolean;
  /** Says where a run stands: before its next step, or at its fault. */
  paused(place: Place | null | undefined): void;
  goTo(place: Place): void;
  /** Whether a run that starts now should keep a profile, which slows it. */
  wantsProfile(): boolean;
  profiled(costs: Costs | null): void;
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
  /** When the profile is next due. That is never, for a run that keeps none. */
  #profileDue = Infinity;
  #impatience: ReturnType<typeof setTimeout> | undefined;

  constructor(inspector: Inspector, host: RunnerHost) {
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

  /** Starts a run afresh, whatever the last one is doing. */
  restart(): void {
    this.#restart(Infinity);
  }

  async test(): Promise<void> {
    this.reset();
    this.#show("testing");
    const project = this.#host.project();
    try {
      const { problems, results } = await this.#engine.ask("test", limited(project));
      if (this.#reportErrors(problems)) return this.#show("refused");
      if (results.length === 0) {
        this.#terminal.report(TEST_ADVICE[project.language] ?? "", "note");
        return this.#show("untested");
      }
      this.#terminal.show(listResults(results, this.#host.goTo));
      this.#show(results.some(({ failure }) => failure) ? "unpassed" : "passed");
      element("count").textContent = tally(results);
    } catch (error) {
      this.#fail(error);
    }
  }

  stop(): void {
    if (!this.#canStop()) return;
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
    this.#host.profiled(null);
    this.#profileDue = Infinity;
    this.#steps = 0;
    this.#rest("ready");
  }

  /** Makes the next Run or Step start afresh. */
  noteEdit(): void {
    this.#isStale = true;
    this.#showButtons();
  }

  #canStop(): boolean {
    return this.#status in LIVE_LABELS || this.#status === "testing";
  }

  #canGoOn(): boolean {
    return this.#status in LIVE_LABELS && !this.#isStale;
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
    const isProfiled = this.#host.wantsProfile();
    if (isProfiled) this.#profileDue = 0;
    this.#reportErrors(await this.#engine.ask("start", limited(project), isProfiled));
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
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    unlessCancelled(error, (message) => {
      this.#terminal.report(message, "error");
      this.#rest("failed");
    });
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
    if (performance.now() > this.#profileDue) void this.#fetchProfile();
  }

  async #fetchProfile(): Promise<void> {
    this.#profileDue = performance.now() + PROFILE_MILLISECONDS;
    const profile = await this.#engine.ask("profile").catch(() => null);
    // Its places are those of the text that was run.
    if (profile && !this.#isStale) this.#host.profiled(profile);
  }

  async #settle({ status, problem, place }: Progress): Promise<void> {
    this.#rest(status);
    if (problem) this.#report(problem);
    if (!this.#isStale) this.#host.paused(place ?? problem?.places.find(({ pane }) => pane === "source"));
    if (this.#profileDue < Infinity) await this.#fetchProfile();
    // A module never gives memory back, but a worker does.
    if (this.#status === "limited") this.#engine.stop();
    if (status !== "finished" || !this.#hasValue) return;
    const value = await this.#engine.ask("result");
    this.#terminal.report(value === null ? "The result is too large to work out here." : `Result: ${value}`, "note");
  }

  /** Says whether there were any. */
  #reportErrors(problems: Problem[]): boolean {
    const errors = problems.filter(({ severity }) => severity === "error");
    for (const error of errors) this.#report(error);
    return errors.length > 0;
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
    const hasCount = !UNCOUNTED.includes(status) && (status !== "stopped" || this.#steps > 0);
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
    if (!this.#canStop() && document.activeElement === button("stop")) button("run").focus();
    button("stop").disabled = !this.#canStop();
  }
}

function limited(project: Project): Project {
  return { ...project, settings: { maxMemory: MAX_MEMORY } };
}
