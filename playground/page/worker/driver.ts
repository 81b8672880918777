// Runs a program in slices of time, so that the page can show its progress.

import type { Runner } from "../../build/sixmat.js";
import { FIRST_LIFETIMES, KEPT_OUTPUT, type Progress, SHOWN_TAPE, type Standing } from "../protocol.ts";

const SLICE_MILLISECONDS = 40;
/** Steps are taken in batches of about this long, between which the clock is read. */
const BATCH_MILLISECONDS = 5;
const LARGEST_BATCH = 1 << 24;

export class Driver {
  readonly runner: Runner;
  #batch = 1;
  /** The lifetime of the latest snapshot. */
  #recorded = 1;
  #decoder = new TextDecoder("utf-8", { ignoreBOM: true });

  constructor(runner: Runner) {
    this.runner = runner;
  }

  advance(isOneStep: boolean): Progress {
    const deadline = performance.now() + SLICE_MILLISECONDS;
    const snapshots: Progress["snapshots"] = [];
    let canGoOn: boolean;
    do {
      const isRecording = this.runner.steps() < FIRST_LIFETIMES;
      canGoOn = isOneStep || isRecording ? this.runner.advance(1) : this.#advanceBatch();
      if (isRecording) this.#record(snapshots);
    } while (canGoOn && !isOneStep && performance.now() < deadline);
    this.#record(snapshots);
    const standing: Standing = JSON.parse(this.runner.standing());
    const hasEnded = !canGoOn && standing.status !== "waiting";
    return { ...standing, ...this.#takeOutput(hasEnded), steps: this.runner.steps(), snapshots };
  }

  #advanceBatch(): boolean {
    const start = performance.now();
    const canGoOn = this.runner.advance(this.#batch);
    const wasQuick = performance.now() - start < BATCH_MILLISECONDS;
    this.#batch = wasQuick && canGoOn ? Math.min(this.#batch * 2, LARGEST_BATCH) : Math.ceil(this.#batch / 2);
    return canGoOn;
  }

  #record(snapshots: Progress["snapshots"]): void {
    const lifetime = this.runner.steps() + 1;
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
