// A worker as the page sees it: one that can be asked, stopped at any moment, and replaced.

import type { Answer, Question, Services } from "./protocol.ts";

const FAULTS = {
  stack: "The program nests too deeply for this browser's stack. The sixmat command can go deeper.",
  other: "The browser could not finish this work, most likely for lack of memory.",
};

/** The work was stopped on purpose, so there is nothing to report. */
export class Cancelled extends Error {}

let module: Promise<WebAssembly.Module> | undefined;

/** Compiled once for all workers. Not every host gives the file the type that streaming needs. */
async function compileModule(): Promise<WebAssembly.Module> {
  const response = await fetch("sixmat.wasm");
  if (!response.ok) throw new Error(`sixmat.wasm could not be loaded (${response.status}).`);
  return WebAssembly.compile(await response.arrayBuffer());
}

interface Waiter {
  resolve(value: unknown): void;
  reject(reason: Error): void;
}

export class Engine {
  #worker: Promise<Worker> | undefined;
  #waiters: Waiter[] = [];
  #busySince = 0;

  /** A worker starts when it is first needed, and again after it is stopped. */
  ask<Name extends keyof Services>(
    service: Name,
    ...parameters: Parameters<Services[Name]>
  ): Promise<ReturnType<Services[Name]>> {
    const question: Question = { service, parameters };
    if (this.#waiters.length === 0) this.#busySince = performance.now();
    (this.#worker ??= this.#start()).then(
      (worker) => worker.postMessage(question),
      (error: Error) => this.stop(error),
    );
    return new Promise((resolve, reject) => this.#waiters.push({ resolve: resolve as Waiter["resolve"], reject }));
  }

  /** Ends the worker, frees its memory, and fails every open question. */
  stop(reason: Error = new Cancelled()): void {
    this.#worker?.then((worker) => worker.terminate(), () => {});
    this.#worker = undefined;
    for (const waiter of this.#waiters.splice(0)) waiter.reject(reason);
  }

  stopIfBusy(): void {
    if (this.#waiters.length > 0) this.stop();
  }

  /** Gives up on a question that has taken this long, so that newer ones need not wait for it. */
  stopIfSlowerThan(milliseconds: number): void {
    if (performance.now() - this.#busySince > milliseconds) this.stopIfBusy();
  }

  #start(): Promise<Worker> {
    const starting = (module ??= compileModule()).then((compiled) => {
      const worker = new Worker("worker.js");
      worker.onmessage = ({ data }: MessageEvent<Answer>) => this.#worker === starting && this.#receive(data);
      worker.onerror = () => this.#worker === starting && this.stop(new Error("worker.js could not be loaded."));
      worker.postMessage(compiled);
      return worker;
    });
    return starting;
  }

  #receive(answer: Answer): void {
    if ("fault" in answer) return this.stop(new Error(FAULTS[answer.fault], { cause: answer.detail }));
    this.#busySince = performance.now();
    this.#waiters.shift()?.resolve(answer.value);
  }
}

/** Hands on the message of an error, unless the work was cancelled. */
export function unlessCancelled(error: unknown, report: (message: string) => void): void {
  if (!(error instanceof Cancelled)) report(error instanceof Error ? error.message : String(error));
}
