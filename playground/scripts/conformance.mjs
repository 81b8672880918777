// Runs cases of a conformance suite through the WebAssembly build.
//
//     node scripts/conformance.mjs [--sample N] FILE.jsonl...
//
// A case gives the command's arguments and what it must print. One is passed over if the page has
// no way to do what it asks. `--sample` takes N cases from each file, evenly spaced.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { isMainThread, Worker } from "node:worker_threads";
import { sixmat } from "./module.mjs";
/** @import { Problem, Project, Settings, Standing } from "../page/protocol.ts" */

/**
 * @typedef {object} Case
 * @property {string} name
 * @property {string} lang
 * @property {string} [source]
 * @property {string} [macros]
 * @property {Record<string, string>} [files]
 * @property {string} [command]
 * @property {string[]} [args]
 * @property {string} [stdin]
 * @property {string} [stdin_hex]
 * @property {string} [stdout]
 * @property {string} [stdout_hex]
 * @property {boolean} [endless]
 * @property {number} [exit]
 * @property {string[]} [stderr_has]
 * @property {string[]} [stderr_lacks]
 */

/** @typedef {{stdout: Buffer, stderr: string, exit: number}} Result */

/** @satisfies {import("node:util").ParseArgsConfig["options"]} */
const OPTIONS = {
  macros: { type: "string", short: "m", multiple: true },
  tape: { type: "string" },
  "max-lifetimes": { type: "string" },
  "max-steps": { type: "string" },
  "max-memory": { type: "string" },
  "whole-tape": { type: "boolean" },
  "strip-newline": { type: "boolean" },
  "print-result": { type: "boolean", short: "o" },
  "exit-with-result": { type: "boolean", short: "x" },
  "deny-warnings": { type: "boolean" },
};
/** @type {Partial<Record<Standing["status"], number>>} */
const EXIT_STATUSES = { failed: 1, refused: 1, limited: 3 };
/** The page checks a rule file only beside a program. */
const EMPTY_PROGRAM = "INIT { TERP } DO { CRASH }";
const STEPS_AT_A_TIME = 64;
/** Some cases nest to the languages' limits, which takes a larger stack than a browser gives. */
const STACK_MEGABYTES = 64;

/**
 * The project that a case stands for, unless it needs something that only the command has.
 * @param {Case} sample
 * @returns {Project | undefined}
 */
function projectOf({ lang, source, macros = "", files, command = "run", args = [] }) {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, strict: false });
  const given = /** @type {ReturnType<typeof parseArgs<{options: typeof OPTIONS}>>["values"]} */ (values);
  const hasOtherArguments = positionals.length > 0 || Object.keys(values).some((name) => !(name in OPTIONS));
  const hasOtherFiles = given.macros?.some((path, index) => path !== "{macros}" || index > 0);
  const hasEscapes = /[\\↡]/.test(given.tape ?? "");
  if (source === undefined || !["run", "check"].includes(command) || hasOtherArguments || hasOtherFiles || hasEscapes) return undefined;
  /** @type {Settings} */
  const settings = {
    firstTape: given.tape,
    maxLifetimes: amount(given["max-lifetimes"]),
    maxSteps: amount(given["max-steps"]),
    maxMemory: amount(given["max-memory"]),
    wholeTape: given["whole-tape"],
    stripNewline: given["strip-newline"],
    printResult: given["print-result"],
    exitWithResult: given["exit-with-result"],
    denyWarnings: given["deny-warnings"],
  };
  if (lang === "g") return { language: "6mat", source: EMPTY_PROGRAM, rules: source, input: "", files, settings };
  return { language: lang, source, rules: given.macros ? macros : "", input: "", files, settings };
}

/** @param {string | undefined} text A number, perhaps with K, M or G after it. */
function amount(text) {
  return text === undefined ? undefined : parseFloat(text) * 1024 ** ("KMG".indexOf(text.slice(-1)) + 1);
}

/**
 * @param {string | undefined} text
 * @param {string | undefined} hex
 */
function bytes(text, hex) {
  if (hex !== undefined) return Buffer.from(hex, "hex");
  return text === undefined ? undefined : Buffer.from(text);
}

/**
 * The problems as the command would print them, under the file names that the cases expect.
 * @param {Problem[]} problems
 */
function render(problems) {
  const text = problems.map((problem) => problem.rendered).join("");
  return text.replace(/\bprogram(?=\.\w+:)/g, "case").replaceAll("rules.g", "macros.g");
}

/**
 * @param {Project} project
 * @returns {Result}
 */
function check(project) {
  /** @type {Problem[]} */
  const problems = JSON.parse(sixmat.check(JSON.stringify(project)));
  return { stdout: Buffer.of(), stderr: render(problems), exit: Number(problems.some(({ severity }) => severity === "error")) };
}

/**
 * @param {Project} project
 * @param {Buffer} input
 * @param {number} enough How much output ends the run.
 * @returns {Result}
 */
function run(project, input, enough) {
  const runner = new sixmat.Runner(JSON.stringify(project), false);
  runner.giveInput(input, true);
  const chunks = [];
  for (let [canGoOn, length] = [true, 0]; canGoOn && length < enough; ) {
    canGoOn = runner.advance(STEPS_AT_A_TIME);
    const chunk = runner.takeOutput();
    if (chunk.length > 0) chunks.push(chunk);
    length += chunk.length;
  }
  /** @type {Standing} */
  const { status, problem, exitStatus } = JSON.parse(runner.standing());
  const stderr = render([...JSON.parse(runner.problems()), ...(problem ? [problem] : [])]);
  runner.free();
  return { stdout: Buffer.concat(chunks).subarray(0, enough), stderr, exit: exitStatus ?? EXIT_STATUSES[status] ?? 0 };
}

/**
 * @param {Case} sample
 * @param {Project} project
 */
function attempt(sample, project) {
  if (sample.command === "check") {
    const result = check(project);
    return sample.lang === "g" ? { ...result, stderr: result.stderr.replaceAll("macros.g", "case.g") } : result;
  }
  const enough = sample.endless ? (bytes(sample.stdout, sample.stdout_hex)?.length ?? 0) : Infinity;
  return run(project, bytes(sample.stdin, sample.stdin_hex) ?? Buffer.of(), enough);
}

/**
 * Says how a case fails, if it does.
 * @param {Case} sample
 * @param {Result} result
 */
function failure(sample, { stdout, stderr, exit }) {
  const expected = bytes(sample.stdout, sample.stdout_hex);
  if (expected && !stdout.equals(expected)) return `printed ${JSON.stringify(String(stdout.subarray(0, 200)))}\n${stderr}`;
  if (exit !== (sample.exit ?? 0)) return `exit status ${exit}\n${stderr}`;
  const isAsExpected = (sample.stderr_has ?? []).every((text) => stderr.includes(text)) && !sample.stderr_lacks?.some((text) => stderr.includes(text));
  return isAsExpected ? undefined : `reported\n${stderr}`;
}

/**
 * Runs one file's cases, and says whether they passed.
 * @param {string} path
 * @param {number} most
 */
function passes(path, most) {
  /** @type {Case[]} */
  const cases = readFileSync(path, "utf8").split("\n").filter(Boolean).map((line) => JSON.parse(line));
  const possible = cases.flatMap((sample) => {
    const project = projectOf(sample);
    return project ? [{ sample, project }] : [];
  });
  const count = Math.min(most, possible.length);
  const tally = { passed: 0, failed: 0, tooDeep: 0 };
  for (let index = 0; index < count; index++) {
    const { sample, project } = possible[Math.floor((index * possible.length) / count)];
    const result = attempt(sample, project);
    const reason = failure(sample, result);
    const verdict = !reason ? "passed" : result.stderr.includes("WebAssembly's limit") ? "tooDeep" : "failed";
    if (reason) console.log(verdict === "failed" ? `FAIL ${sample.name}: ${reason}` : `past WebAssembly's limit on depth: ${sample.name}`);
    tally[verdict]++;
  }
  console.log(`${basename(path)}: ${tally.passed} passed, ${tally.failed} failed, ${tally.tooDeep} too deep; ${cases.length - possible.length} of ${cases.length} need the command`);
  return tally.passed > 0 && tally.failed === 0;
}

if (isMainThread) {
  const worker = new Worker(import.meta.filename, { argv: process.argv.slice(2), resourceLimits: { stackSizeMb: STACK_MEGABYTES } });
  worker.on("exit", (status) => (process.exitCode = status));
} else {
  const { values, positionals } = parseArgs({ args: process.argv.slice(2), options: { sample: { type: "string" } }, allowPositionals: true });
  const verdicts = positionals.map((path) => passes(path, Number(values.sample ?? Infinity)));
  process.exitCode = verdicts.length > 0 && verdicts.every(Boolean) ? 0 : 1;
}
