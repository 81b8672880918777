// Times programs in the built page's worker, in Chromium, beside the command.
//
//     node scripts/bench.mjs COMMAND FOLDER
//
// FOLDER holds `lifetimes.json`, which says how long to run each NAME, `NAME.6mat`, and perhaps its
// input in `NAME.in`. Both times include starting and compiling; each is the best of three.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { launch } from "./browser.mjs";
import { PLAYGROUND } from "./paths.mjs";
import { serve } from "./server.mjs";
/** @import { Project } from "../page/protocol.ts" */

const ROUNDS = 3;
const [command, folder] = process.argv.slice(2);
if (!folder) throw new Error("usage: bench.mjs COMMAND FOLDER");

/**
 * Runs in the page, and drives a worker as the Run button does.
 * @param {Project} project
 */
async function secondsInPage(project) {
  /** @type {import("../page/engine.ts").Engine} */
  const engine = new (Reflect.get(globalThis, "bench").Engine)();
  const start = performance.now();
  await engine.ask("start", project, false);
  await engine.ask("giveInput", project.input, true);
  let progress;
  do progress = await engine.ask("advance", Infinity);
  while (progress.status === "paused");
  engine.stop();
  if (progress.status !== "finished") throw new Error(`the run ended as ${progress.status}`);
  return (performance.now() - start) / 1000;
}

/**
 * @param {string} path
 * @param {number} lifetimes
 * @param {string} input
 */
function secondsWithCommand(path, lifetimes, input) {
  const start = performance.now();
  execFileSync(command, ["run", path, "--max-lifetimes", String(lifetimes)], { input, stdio: ["pipe", "ignore", "inherit"] });
  return (performance.now() - start) / 1000;
}

const { server, url } = await serve(0);
const browser = await launch();
const page = await browser.newPage();
await page.goto(url);
const bundle = buildSync({ entryPoints: [join(PLAYGROUND, "page/engine.ts")], bundle: true, write: false, globalName: "bench" });
await page.evaluate(`${bundle.outputFiles[0].text}; globalThis.bench = bench`);

const ratios = [];
for (const [name, lifetimes] of Object.entries(JSON.parse(readFileSync(join(folder, "lifetimes.json"), "utf8")))) {
  const [path, inputPath] = [join(folder, `${name}.6mat`), join(folder, `${name}.in`)];
  const input = existsSync(inputPath) ? readFileSync(inputPath, "utf8") : "";
  const project = { language: "6mat", source: readFileSync(path, "utf8"), rules: "", input, settings: { maxLifetimes: lifetimes } };
  let [inPage, withCommand] = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    inPage = Math.min(inPage, await page.evaluate(secondsInPage, project));
    withCommand = Math.min(withCommand, secondsWithCommand(path, lifetimes, input));
  }
  ratios.push(inPage / withCommand);
  console.log(`${name.padEnd(12)} page ${inPage.toFixed(2)} s  command ${withCommand.toFixed(2)} s  ${(inPage / withCommand).toFixed(1)}x`);
}
console.log(`geometric mean ${(ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length)).toFixed(1)}x`);
await browser.close();
server.close();
