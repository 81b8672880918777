// The worker: answers the page's questions from the WebAssembly module.

import * as sixmat from "../../build/sixmat.js";
import type { Answer, Question, Services } from "../protocol.ts";
import { Driver } from "./driver.ts";

const json = JSON.stringify;
let compiled: sixmat.Compiled | undefined;
let driver: Driver | undefined;

function started(): Driver {
  if (!driver) throw new Error("no run has been started");
  return driver;
}

const services: Services = {
  languages: () => JSON.parse(sixmat.languages()),
  highlight: (project, pane) => JSON.parse(sixmat.highlight(json(project), pane === "rules")),
  hover: (project, pane, offset) => JSON.parse(sixmat.hover(json(project), pane === "rules", offset)),
  complete: (project, pane, offset) => JSON.parse(sixmat.complete(json(project), pane === "rules", offset)),
  check: (project) => JSON.parse(sixmat.check(json(project))),
  format: (project) => JSON.parse(sixmat.format(json(project))),
  pieces: (project) => JSON.parse(sixmat.pieces(json(project))),
  reference: (project) => JSON.parse(sixmat.reference(json(project))),
  compile(project, isGolf) {
    compiled?.free();
    compiled = new sixmat.Compiled(json(project), isGolf);
    return JSON.parse(compiled.listings());
  },
  point: (pane, offset) => JSON.parse(compiled?.point(pane, offset) ?? "null"),
  emit: (project, isGolf, extension) => JSON.parse(sixmat.emit(json(project), isGolf, extension)),
  sizes: (project, isGolf) => JSON.parse(sixmat.sizes(json(project), isGolf)),
  test: (project) => JSON.parse(sixmat.test(json(project))),
  start(project, isProfiled) {
    driver?.runner.free();
    driver = new Driver(project, isProfiled);
    return JSON.parse(driver.runner.problems());
  },
  profile: () => JSON.parse(started().runner.profile()),
  advance: (mostSteps) => started().advance(mostSteps),
  giveInput: (text, isLast) => started().giveInput(text, isLast),
  result: () => started().result(),
};

async function answer({ service, parameters }: Question, ready: Promise<unknown>): Promise<Answer> {
  try {
    await ready;
    return { value: Reflect.apply(services[service], services, parameters) };
  } catch (error) {
    const detail = String(error);
    return { fault: /call stack|recursion/i.test(detail) ? "stack" : "other", detail };
  }
}

onmessage = (first: MessageEvent<WebAssembly.Module>) => {
  const ready = sixmat.default({ module_or_path: first.data });
  onmessage = async ({ data }: MessageEvent<Question>) => postMessage(await answer(data, ready));
};
