// Joins the parts of the page.

import { CostsView } from "./costs.ts";
import { type Download, Downloads } from "./downloads.ts";
import { newDraft, savedTheme, saveTheme } from "./drafts/storage.ts";
import { setFigures } from "./editor/figures.ts";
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
import { TEST_ADVICE } from "./testing.ts";
import { serialised } from "./timing.ts";
import { download, share } from "./transfer.ts";
import { listPieces } from "./wording.ts";
import { Workspace } from "./workspace.ts";

/** The one language that has rule files. */
const RULES_LANGUAGE = "6mat";
/** The one whose programs are drawings, which wrapped lines would spoil. */
const DRAWN_LANGUAGE = "matrexp";
/** Those whose functions and lines have costs. */
const COMPILED_LANGUAGES = ["7mat", "6mat"];
/** Those in which a program is a control string. */
const CONTROL_LANGUAGES = ["5mat", "4mat"];

type ResultTab = "compiled" | "intermediate" | "tape" | "state" | "words" | "sizes" | "profile";

document.documentElement.style.colorScheme = savedTheme();

const languageMenu = find("language", HTMLSelectElement);
const inputBox = find("input", HTMLTextAreaElement);
const argumentBox = find("arguments", HTMLTextAreaElement);
let languages: Language[] = [];
/** The language of the work that is open, as a file extension. */
let language = "";

const workspace = new Workspace({ work, show });
const editors: Editors = new Editors({ project, edited, pointed: (pane, offset) => listings.point(pane, offset) });
const inspector = new Inspector();
const resultTabs = new Tabs<ResultTab>("result-tabs", showResult);
const [sizes, profile] = [new CostsView("sizes", editors), new CostsView("profile", editors)];
const describe = serialised(updatePieces);
const measure = serialised(updateSizes);
const downloads = new Downloads(listDownloads);
const listings = new Listings(editors.views, {
  project,
  changed() {
    downloads.update();
    void measure();
  },
  offerIntermediate: (isOffered) => resultTabs.offer({ intermediate: isOffered }),
});
const runner = new Runner(inspector, {
  project,
  hasLifetimes,
  paused: (place) => editors.markNextStep(place),
  goTo: (place) => editors.goTo(place),
  wantsProfile: () => profile.isShown,
  profiled: (costs) => profile.set(costs),
});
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
  return { language, source: source.text, rules: rules.text, input: inputBox.value, arguments: argumentBox.value || undefined };
}

/** A draft can hold rules or arguments that its language has no use for. */
function project(): Work {
  const all = work();
  return { ...all, rules: language === RULES_LANGUAGE ? all.rules : "", arguments: currentLanguage().takesArguments ? all.arguments : undefined };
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
  argumentBox.value = opened.arguments ?? "";
  find("input-box", HTMLDetailsElement).open = opened.input !== "";
  editors.load(opened.source, opened.rules);
  runner.reset();
  listings.clear();
  sizes.set(null);
  showLanguage();
  refresh();
}

function showLanguage(): void {
  const { hasLifetimes, takesArguments } = currentLanguage();
  const hasCosts = COMPILED_LANGUAGES.includes(language);
  editors.views.source.wrapLines(language !== DRAWN_LANGUAGE);
  element("result").dataset.language = language;
  element("argument-box").hidden = !takesArguments;
  button("test").hidden = !(language in TEST_ADVICE);
  editors.tabs.offer({ rules: language === RULES_LANGUAGE });
  resultTabs.offer({
    compiled: hasLifetimes,
    intermediate: false,
    tape: hasLifetimes,
    state: !hasLifetimes && !takesArguments,
    words: CONTROL_LANGUAGES.includes(language),
    sizes: hasCosts,
    profile: hasCosts,
  });
}

function showResult(): void {
  element("result").dataset.tab = resultTabs.current;
  inspector.draw();
  setFigures(editors.views.source, []);
  for (const view of [sizes, profile]) if (view.isShown) view.draw();
  void measure();
  void describe();
}

async function updatePieces(): Promise<void> {
  if (resultTabs.current === "words") listPieces(await editors.engine.ask("pieces", project()).catch(() => []));
}

async function updateSizes(): Promise<void> {
  const found = sizes.isShown ? await listings.sizes() : null;
  if (found !== undefined) sizes.set(found);
}

function refresh(): void {
  editors.refresh();
  listings.refresh();
  void describe();
}

function edited(): void {
  workspace.noteEdit();
  runner.noteEdit();
  profile.set(null);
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
  if (!profile.isShown) resultTabs.select("tape");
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
  button("test").addEventListener("click", () => void runner.test());
  button("run-profile").addEventListener("click", () => runner.restart());
  button("format").addEventListener("click", format);
  button("new").addEventListener("click", () => workspace.open(newDraft(starter(language))) && editors.views.source.focus());
  button("share").addEventListener("click", shareWork);
  button("help").addEventListener("click", () => find("about", HTMLDialogElement).showModal());
  button("theme").addEventListener("click", switchTheme);
  languageMenu.addEventListener("change", () => {
    workspace.changeLanguage(languageMenu.value);
    languageMenu.value = language;
  });
  for (const box of [inputBox, argumentBox]) box.addEventListener("input", edited);
}
