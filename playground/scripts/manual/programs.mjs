// Finds the examples on a page of the manual, and makes each into work that the editor can open.

import { posix } from "node:path";
import { walkTokens } from "marked";
import { examplesByPath, inputOf } from "../examples.mjs";
import { extensions, sixmat } from "../module.mjs";
/** @import { Token } from "marked" */
/** @import { Problem, Work } from "../../page/protocol.ts" */

const EXAMPLES = examplesByPath();
const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
/** An example of the generated pages. */
const LISTED_TRIAL = new RegExp(String.raw`^(?:Example: )?\x60(?<code>.+?)\x60 (?:prints|crashes).* on the tape \x60(?<tape>${STRING})\x60(?: with input \x60(?<input>${STRING})\x60)?`);
/** One in an instruction file. */
const RULE_TRIAL = new RegExp(String.raw`^;;> (?<tape>${STRING}) {2,}(?<code>.+?) {2,}`, "m");
/** The first line of a block that stands for a file. */
const FILE_NAME = /^(?:;|\/\/) (\S+\.\w+)\n/;
const SHELL_WORD = /'([^']*)'|"([^"]*)"|(\S+)/g;
const BESIDE_RULES = "; Use the instructions of the Rules tab here.\nINIT { TERP }\nDO { CRASH }\n";
const OUTER_ITEM = /^(?:import .*|(?:struct|enum) [^}]*\})\n/gm;
const INCLUSION = /^(?:INCLUDE|import) "([^"]+)";?$/gm;

/**
 * The work that each block, list item or link of a page stands for.
 * @param {string} path
 * @param {Token[]} tokens
 */
export function findPrograms(path, tokens) {
  /** @type {Token[]} */
  const all = [];
  walkTokens(tokens, (token) => void all.push(token));
  const blocks = all.flatMap((token) => (token.type === "code" ? [String(token.text)] : []));
  const files = new Map(blocks.map((text) => [FILE_NAME.exec(text)?.[1] ?? "", `${text}\n`]));
  const commands = blocks.flatMap((text) => text.match(/^(\$ )?(.* \| )?sixmat run .*/gm) ?? []).map((line) => line.replace("$ ", ""));
  /** @type {Map<Token, Work>} */
  const programs = new Map();
  let library = "";
  for (const token of all) {
    if (token.type === "heading" && token.depth === 2) library = /^`?(std\/\w+)/.exec(token.text)?.[1] ?? "";
    const work =
      token.type === "code" ? ofBlock(token.text, token.lang ?? "", posix.basename(path, ".md"), { files, commands, library })
      : token.type === "list_item" ? ofTrial(LISTED_TRIAL.exec(token.text)?.groups, library && `INCLUDE "${library}"\n\n`, "")
      : token.type === "link" ? EXAMPLES.get(posix.relative("examples", posix.join(posix.dirname(path), token.href)))?.work
      : undefined;
    if (work) programs.set(token, work);
  }
  return programs;
}

/**
 * A block that is marked with a language is a program. So is one on a language's own page that is
 * marked with none, if it has no problems. A command stands for the example that it runs or prints.
 * @param {string} text
 * @param {string} mark
 * @param {string} topic
 * @param {{files: Map<string, string>, commands: string[], library: string}} page `library` is the one that the block is about, if any.
 * @returns {Work | undefined}
 */
function ofBlock(text, mark, topic, { files, commands, library }) {
  if (["sh", "console"].includes(mark)) return ofCommand(text.split("\n")[0].replace(/^\$ /, ""));
  if (mark === "g") {
    const rules = `${text}\n`;
    return ofTrial(RULE_TRIAL.exec(text)?.groups, "", rules) ?? { ...plain("6mat", BESIDE_RULES), rules };
  }
  if (mark === "7mat" && !/^(func|test) /m.test(text)) return plain(mark, withMain(text, library));
  if (extensions.includes(mark)) {
    const name = FILE_NAME.exec(text)?.[1];
    const command = commands.find((line) => name && line.includes(`sixmat run ${name}`)) ?? "";
    return { ...gathered(mark, `${text}\n`, files), input: inputOf(command) };
  }
  const work = plain(topic, `${text}\n`);
  return ["", "text"].includes(mark) && extensions.includes(topic) && problemsOf(work).length === 0 ? work : undefined;
}

/**
 * Some 7MAT that has no function, as a whole program. What cannot be a statement stays outside `main`.
 * @param {string} text
 * @param {string} library
 */
function withMain(text, library) {
  const outer = [...(library ? [`import "${library}";\n`] : []), ...(text.match(OUTER_ITEM) ?? [])];
  const body = text.replace(OUTER_ITEM, "").trim().replace(/^(?=.)/gm, "    ");
  return `${outer.join("")}\nfunc main() {\n${body}\n}\n`.trimStart();
}

/** @param {string} command */
function ofCommand(command) {
  if (/^sixmat print ['"]/.test(command)) return ofPrinting(command);
  const work = EXAMPLES.get(/^(?:.* \| )?sixmat run examples\/(\S+)/.exec(command)?.[1] ?? "")?.work;
  return work && { ...work, input: inputOf(command) };
}

/**
 * A use of `sixmat print`, as a 4MAT program. The page has no place for its options.
 * @param {string} command
 */
function ofPrinting(command) {
  const shellWords = Array.from(command.replace(/ {2,}# .*/, "").matchAll(SHELL_WORD), ([, single, double, bare]) => single ?? double ?? bare);
  const [control, ...words] = shellWords.slice(2);
  if (words.some((word) => word.startsWith("--"))) return undefined;
  const line = words.map((word) => (/^[("#]|^\S+$/.test(word) ? word : JSON.stringify(word))).join(" ");
  return { ...plain("4mat", control), arguments: line };
}

/**
 * Some 6MAT that is tried on a tape, as a whole program.
 * @param {Record<string, string> | undefined} trial
 * @param {string} preamble
 * @param {string} rules
 */
function ofTrial(trial, preamble, rules) {
  if (!trial) return undefined;
  const { code, tape, input = '""' } = trial;
  const start = tape === '""' ? "" : `; Press Step twice. The first lifetime prints a tape, and the second reads it.\nINIT { PRINA ${tape} }\n\n`;
  const program = (/** @type {string} */ body) => ({ language: "6mat", source: `${preamble}${start}${body}\n`, rules, input: input.slice(1, -1).replaceAll("\\n", "\n") });
  // Some examples bring their own outer blocks.
  const inBlock = program(`DO { ${code} }`);
  return problemsOf(inBlock).some(({ severity }) => severity === "error") ? program(code) : inBlock;
}

/**
 * The editor holds one program and one file of rules, so the page's other files are put into those.
 * @param {string} language
 * @param {string} source
 * @param {Map<string, string>} files
 * @returns {Work}
 */
function gathered(language, source, files) {
  let rules = "";
  const whole = source.replace(INCLUSION, (line, name) => {
    const text = files.get(name) ?? files.get(`${name}.${language}`);
    if (text === undefined || !name.endsWith(".g")) return text?.trimEnd() ?? line;
    rules += text;
    return line.replace(name, "rules.g");
  });
  return { ...plain(language, whole), rules };
}

/**
 * @param {string} language
 * @param {string} source
 * @returns {Work}
 */
function plain(language, source) {
  return { language, source, rules: "", input: "" };
}

/**
 * @param {Work} work
 * @returns {Problem[]}
 */
function problemsOf(work) {
  return JSON.parse(sixmat.check(JSON.stringify(work)));
}
