// Joins the parts of the page.

import { type Download, Downloads } from "./downloads.ts";
import { newDraft, savedTheme, saveTheme } from "./drafts/storage.ts";
import { Editors } from "./editors.ts";
import { button, element, find, isDark, toggleTheme } from "./elements.ts";
import { unlessCancelled } from "./engine.ts";
import { Inspector } from "./inspector.ts";
import { Listings } from "./listings.ts";
import { notify, warn } from "./notices.ts";
import type { Language, Work } from "./protocol.ts";
import { Reference } from "./reference.ts";
import { Runner } from "./runner.ts";
import { starter } from "./starters.ts";
import { Tabs } from "./tabs.ts";
import { download, share } from "./transfer.ts";
import { Workspace } from "./workspace.ts";

/** The one language that has rule files. */
const RULES_LANGUAGE = "6mat";
/** The one whose programs are drawings, which wrapped lines would spoil. */
const DRAWN_LANGUAGE = "matrexp";

document.documentElement.style.colorScheme = savedTheme();

const languageMenu = find("language", HTMLSelectElement);
const inputBox = find("input", HTMLTextAreaElement);
let languages: Language[] = [];
/** The language of the work that is open, as a file extension. */
let language = "";

const workspace = new Workspace({ work, show });
const editors: Editors = new Editors({ project, edited, pointed: (pane, offset) => listings.point(pane, offset) });
const inspector = new Inspector();
const resultTabs = new Tabs<"compiled" | "intermediate" | "tape" | "state">("result-tabs", showResult);
const downloads = new Downloads(listDownloads);
const listings = new Listings(editors.views, {
  project,
  changed: () => downloads.update(),
  offerIntermediate: (isOffered) => resultTabs.offer("intermediate", isOffered),
});
const runner = new Runner({ project, hasLifetimes, paused: (place) => editors.markNextStep(place) }, inspector);
const reference = new Reference({ topics: () => editors.engine.ask("reference", project()), language: () => currentLanguage().name });

const started = start();
started.catch((error) => unlessCancelled(error, (message) => element("loading").replaceChildren(message)));
addEventListener("keydown", pressKey);

async function start(): Promise<void> {
  // This is the newest feature without which the page is of no use.
  if (!CSS.supports("color", "light-dark(red, red)")) warn(`This browser is too old for the page. ${element("browsers").textContent}`);
  languages = await editors.engine.ask("languages");
  languageMenu.append(...languages.map(({ name }) => new Option(name, name.toLowerCase())));
  reference.listLanguages(languages);
  await workspace.start(languages);
  listen();
  element("loading").hidden = true;
}

function work(): Work {
  const { source, rules } = editors.views;
  return { language, source: source.text, rules: rules.text, input: inputBox.value };
}

/** A draft can hold rules that its language has no use for. */
function project(): Work {
  return language === RULES_LANGUAGE ? work() : { ...work(), rules: "" };
}

function currentLanguage(): Language {
  return languages.find(({ name }) => name.toLowerCase() === language) ?? languages[0];
}

function hasLifetimes(): boolean {
  return currentLanguage().hasLifetimes;
}

function show(opened: Work): void {
  languageMenu.value = language = opened.language;
  inputBox.value = opened.input;
  find("input-box", HTMLDetailsElement).open = opened.input !== "";
  editors.load(opened.source, opened.rules);
  runner.reset();
  listings.clear();
  showLanguage();
  refresh();
}

function showLanguage(): void {
  const hadLifetimes = !element("tape-tab").hidden;
  editors.views.source.wrapLines(language !== DRAWN_LANGUAGE);
  element("result").dataset.language = language;
  editors.tabs.offer("rules", language === RULES_LANGUAGE);
  resultTabs.offer("state", true);
  resultTabs.offer("intermediate", false);
  resultTabs.offer("compiled", hasLifetimes());
  resultTabs.offer("tape", hasLifetimes());
  resultTabs.offer("state", !hasLifetimes());
  if (!hadLifetimes) resultTabs.select("compiled");
}

function showResult(): void {
  element("result").dataset.tab = resultTabs.current;
  inspector.draw();
}

function refresh(): void {
  editors.refresh();
  listings.refresh();
}

function edited(): void {
  workspace.noteEdit();
  runner.noteEdit();
  refresh();
}

function listDownloads(): Download[] {
  const { source, rules } = project();
  return [
    ...(hasLifetimes() ? listings.downloads(workspace.name) : []),
    { label: "The program", fileName: `${workspace.name}.${language}`, text: () => source },
    ...(rules ? [{ label: "Its rules", fileName: "rules.g", text: () => rules }] : []),
  ];
}

function shareWork(): void {
  const [name, shared] = [`${workspace.name}.${language}`, project()];
  void share(shared, { label: "Download the program", accept: () => download(name, shared.source) });
}

function step(): void {
  resultTabs.select("tape");
  runner.step();
}

function format(): void {
  editors.format().catch((error) => unlessCancelled(error, notify));
}

function switchTheme(): void {
  toggleTheme();
  saveTheme(isDark() ? "dark" : "light");
  inspector.repaint();
}

/** A key that is pressed while the page loads takes effect afterwards. */
function pressKey(event: KeyboardEvent): void {
  const command = commandFor(event);
  if (!command || document.querySelector("dialog[open]")) return;
  event.preventDefault();
  void started.then(command, () => {});
}

function commandFor({ key, code, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): (() => unknown) | undefined {
  const hasModifier = ctrlKey || metaKey;
  if (hasModifier && key === "Enter") return shiftKey ? () => runner.answerInstead(1) || step() : () => runner.answerInstead(Infinity) || runner.toggle();
  if (hasModifier && key === ".") return () => runner.stop();
  if (altKey && shiftKey && code === "KeyF") return format;
  return key === "F8" ? () => editors.goToNextProblem() : undefined;
}

function listen(): void {
  button("run").addEventListener("click", () => runner.toggle());
  button("step").addEventListener("click", step);
  button("format").addEventListener("click", format);
  button("new").addEventListener("click", () => workspace.open(newDraft(starter(language))) && editors.views.source.focus());
  button("share").addEventListener("click", shareWork);
  button("help").addEventListener("click", () => find("about", HTMLDialogElement).showModal());
  button("theme").addEventListener("click", switchTheme);
  languageMenu.addEventListener("change", () => {
    workspace.changeLanguage(languageMenu.value);
    languageMenu.value = language;
  });
  inputBox.addEventListener("input", edited);
}
