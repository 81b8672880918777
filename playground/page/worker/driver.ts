// Runs a program in slices of time, so that the page can show its progress.

import { Runner } from "../../build/sixmat.js";
import { FIRST_LIFETIMES, KEPT_OUTPUT, type Progress, type Project, SHOWN_TAPE, type Standing } from "../protocol.ts";

const SLICE_MILLISECONDS = 40;
/** Steps are taken in batches, between which the clock is read. After a longer one they go singly. */
const BATCH_MILLISECONDS = 5;
/**
 * Steps can become slow at any moment, and Pause must then wait for the rest of the batch. So a batch
 * is only as large as it takes to hide the cost of starting one. A lifetime is dearer than a command.
 */
const LARGEST_BATCH = { lifetimes: 32, commands: 256 };
/** However quick the last lifetimes were, the next may copy their whole tapes. */
const MOST_CELLS_IN_BATCH = 1 << 24;

export class Driver {
  readonly runner: Runner;
  #project: Project;
  /** All that the program has been given. */
  #input = "";
  #batch = 1;
  /** The lifetime of the latest snapshot. */
  #recorded = 0;
  #decoder = new TextDecoder("utf-8", { ignoreBOM: true });

  constructor(project: Project, isProfiled: boolean) {
    this.#project = project;
    this.runner = new Runner(JSON.stringify(project), isProfiled);
  }

  giveInput(text: string, isLast: boolean): void {
    this.#input += text;
    this.runner.giveInput(new TextEncoder().encode(text), isLast);
  }

  result(): string | null {
    return this.runner.result(JSON.stringify(this.#project), new TextEncoder().encode(this.#input)) ?? null;
  }

  advance(mostSteps: number): Progress {
    const deadline = performance.now() + SLICE_MILLISECONDS;
    const lastSingle = mostSteps < Infinity ? this.runner.steps() + mostSteps : FIRST_LIFETIMES;
    const snapshots: Progress["snapshots"] = [];
    let canGoOn = true;
    while (canGoOn && this.runner.steps() < lastSingle && performance.now() < deadline) {
      canGoOn = this.runner.advance(1);
      this.#record(snapshots);
    }
    if (canGoOn && mostSteps === Infinity) canGoOn = this.#advanceUntil(deadline);
    this.#record(snapshots);
    const standing: Standing = JSON.parse(this.runner.standing());
    const hasEnded = !canGoOn && standing.status !== "waiting";
    return { ...standing, ...this.#takeOutput(hasEnded), steps: this.runner.steps(), snapshots };
  }

  #advanceUntil(deadline: number): boolean {
    const hasLifetimes = this.runner.tape(0) !== undefined;
    for (let now = performance.now(); now < deadline; ) {
      const largest = hasLifetimes ? Math.min(LARGEST_BATCH.lifetimes, Math.ceil(MOST_CELLS_IN_BATCH / this.runner.tapeLength())) : LARGEST_BATCH.commands;
      const [start, batch] = [now, Math.min(this.#batch, largest)];
      if (!this.runner.advance(batch)) return false;
      now = performance.now();
      this.#batch = now - start < BATCH_MILLISECONDS ? 2 * batch : 1;
    }
    return true;
  }

  #record(snapshots: Progress["snapshots"]): void {
    const lifetime = this.runner.steps();
    const tape = lifetime > this.#recorded ? this.runner.tape(SHOWN_TAPE) : undefined;
    if (tape !== undefined) snapshots.push({ lifetime, tape, length: this.runner.tapeLength() });
    this.#recorded = lifetime;
  }

  /** Only as much as the page keeps is decoded and sent. */
  #takeOutput(hasEnded: boolean): Pick<Progress, "output" | "isOutputCut"> {
    const bytes = this.runner.takeOutput();
    const kept = bytes.subarray(-4 * KEPT_OUTPUT);
    return { output: this.#decoder.decode(kept, { stream: !hasEnded }), isOutputCut: kept.length < bytes.length };
  }
}
