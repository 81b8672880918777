// The menu's examples: every program in examples/, with what its README says about it.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, extname, join, sep } from "node:path";
import { extensions, sixmat } from "./module.mjs";
import { REPOSITORY } from "./paths.mjs";
/** @import { Example } from "../page/examples.ts" */

/** A row of a table: a link to the example, what it does, and the command that runs it. */
const ROW = /^\| \[[^\]]*\]\((?<path>[^)]*)\) \| (?<does>.*) \| `(?<command>.*)` \|$/gm;

/** @param {string} path From the root of the repository. */
export function read(path) {
  return readFileSync(join(REPOSITORY, path), "utf8").replaceAll("\r\n", "\n");
}

/**
 * The examples by their paths in examples/: in the README's order, and then any that it does not list.
 * @returns {Map<string, Example>}
 */
export function examplesByPath() {
  const rows = new Map(Array.from(read("examples/README.md").matchAll(ROW), ({ groups }) => [groups?.path ?? "", groups]));
  const files = readdirSync(join(REPOSITORY, "examples"), { recursive: true, encoding: "utf8" });
  const paths = new Set([...rows.keys(), ...files.map((file) => file.replaceAll(sep, "/")).sort()]);
  return new Map([...paths].filter((path) => extensions.includes(extname(path).slice(1))).map((path) => {
    const { does = "", command = "" } = rows.get(path) ?? {};
    const rules = /--macros (\S+)/.exec(command)?.[1];
    const wordsPath = `examples/${path.replace(/\w+$/, "args")}`;
    const words = existsSync(join(REPOSITORY, wordsPath)) ? read(wordsPath).trimEnd() : undefined;
    return [path, {
      name: basename(path, extname(path)),
      description: does.replace(/\[([^\]]*)\]\([^)]*\)/g, "$1").replaceAll("`", "").split(";")[0],
      work: { language: extname(path).slice(1), source: read(`examples/${path}`), rules: rules ? read(rules) : "", input: inputOf(command), arguments: words },
    }];
  }));
}

/**
 * What a command gives its program, through `echo`, `printf`, `sixmat compile` or `--in`.
 * @param {string} command
 */
export function inputOf(command) {
  const file = /(?:--in|<) (examples\/\S+)/.exec(command)?.[1];
  const [, tool, , text] = /^(echo|printf) (['"]?)(.*)\2 \\?\|/.exec(command) ?? [];
  if (tool) return tool === "echo" ? `${text}\n` : text.replaceAll("\\n", "\n");
  const compiled = /^sixmat compile (examples\/\S+)/.exec(command)?.[1];
  if (compiled) return compile(compiled);
  return file ? read(file) : "";
}

/**
 * @param {string} path From the root of the repository.
 * @returns {string}
 */
function compile(path) {
  const project = { language: extname(path).slice(1), source: read(path) };
  return JSON.parse(new sixmat.Compiled(JSON.stringify(project), false).listings()).compiled.text;
}
