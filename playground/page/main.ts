// Holds the work that is open, and joins the parts of the page.

import { type Draft, lastDraft, newDraft, save, savedTheme, saveTheme } from "./drafts.ts";
import { Editors } from "./editors.ts";
import { button, element, find, isDark, notify, toggleTheme } from "./elements.ts";
import { unlessCancelled } from "./engine.ts";
import { Inspector } from "./inspector.ts";
import { fromFragment, toFragment } from "./link.ts";
import { Listings } from "./listings.ts";
import { firstExample, setUpMenu, showInMenu, welcome } from "./menu.ts";
import type { Language, Work } from "./protocol.ts";
import { Runner } from "./runner.ts";
import { starter } from "./starters.ts";
import { Tabs } from "./tabs.ts";
import { debounced } from "./timing.ts";

const SAVE_DELAY = 300;
/** The one language that has rule files. */
const RULES_LANGUAGE = "6mat";
/** The one whose programs are drawings, which wrapped lines would spoil. */
const DRAWN_LANGUAGE = "matrexp";

document.documentElement.style.colorScheme = savedTheme();

const languageMenu = find("language", HTMLSelectElement);
const inputBox = find("input", HTMLTextAreaElement);
let languages: Language[] = [];
let draft = newDraft(welcome());
let isSaved = true;

const editors: Editors = new Editors({ project: work, edited, pointed: (pane, offset) => listings.point(pane, offset) });
const inspector = new Inspector();
const resultTabs = new Tabs<"compiled" | "intermediate" | "tape" | "state">("result-tabs", showResult);
const listings = new Listings(editors.views, work, (isOffered) => resultTabs.offer("intermediate", isOffered));
const runner = new Runner({ project: work, hasLifetimes, paused: (place) => editors.markNextStep(place) }, inspector);
const saveSoon = debounced(SAVE_DELAY, saveNow);

start().catch((error) => unlessCancelled(error, (message) => element("loading").replaceChildren(message)));

async function start(): Promise<void> {
  languages = await editors.engine.ask("languages");
  languageMenu.append(...languages.map(({ name }) => new Option(name, name.toLowerCase())));
  setUpMenu(languages, open);
  const last = lastDraft();
  if (!(await openLink())) open(last && isKnown(last.work) ? last : draft);
  listen();
  element("loading").hidden = true;
}

function work(): Work {
  const { source, rules } = editors.views;
  const language = languageMenu.value;
  return { language, source: source.text, rules: language === RULES_LANGUAGE ? rules.text : "", input: inputBox.value };
}

function isKnown({ language }: Work): boolean {
  return languages.some(({ name }) => name.toLowerCase() === language);
}

function hasLifetimes(): boolean {
  return languages[languageMenu.selectedIndex].hasLifetimes;
}

function open(opened: Draft, isFromLink = false): void {
  saveNow();
  draft = opened;
  languageMenu.value = draft.work.language;
  inputBox.value = draft.work.input;
  find("input-box", HTMLDetailsElement).open = draft.work.input !== "";
  editors.load(draft.work.source, draft.work.rules);
  if (!isFromLink) forgetLink();
  showLanguage();
  refresh();
  save(draft);
}

async function openLink(): Promise<boolean> {
  try {
    const linked = await fromFragment(location.hash);
    if (linked && !isKnown(linked)) throw new Error("This link is for a language that this playground does not have.");
    if (linked) open(newDraft(linked), true);
    return linked !== null;
  } catch (error) {
    unlessCancelled(error, notify);
    return false;
  }
}

/** An address that holds other work than the page would bring that work back on a reload. */
function forgetLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function showLanguage(): void {
  const hadLifetimes = !element("tape-tab").hidden;
  runner.reset();
  editors.views.source.wrapLines(languageMenu.value !== DRAWN_LANGUAGE);
  element("result").dataset.language = languageMenu.value;
  editors.tabs.offer("rules", languageMenu.value === RULES_LANGUAGE);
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
  showInMenu(work(), draft.id);
}

function edited(): void {
  draft.edited = Date.now();
  isSaved = false;
  saveSoon();
  forgetLink();
  runner.noteEdit();
  refresh();
}

function saveNow(): void {
  if (isSaved) return;
  isSaved = true;
  // The rules are kept even while the language is one that has none.
  draft.work = { ...work(), rules: editors.views.rules.text };
  if (!save(draft)) notify("This browser is not saving your work. Use Share to keep it.");
}

/** Work that the user has not touched makes way for an example of the new language. */
function changeLanguage(): void {
  if (draft.edited === 0) return open(newDraft(firstExample(languageMenu.value)));
  showLanguage();
  edited();
}

async function share(): Promise<void> {
  history.replaceState(null, "", await toFragment(work()));
  try {
    await navigator.clipboard.writeText(location.href);
    notify("A link to this program is on the clipboard.");
  } catch {
    notify("The address of this page is now a link to this program.");
  }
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

function pressKey(event: KeyboardEvent): void {
  const hasModifier = event.ctrlKey || event.metaKey;
  if (hasModifier && event.key === "Enter") (event.shiftKey ? step : () => runner.toggle())();
  else if (hasModifier && event.key === ".") runner.stop();
  else if (event.altKey && event.shiftKey && event.code === "KeyF") format();
  else return;
  event.preventDefault();
}

function listen(): void {
  button("run").addEventListener("click", () => runner.toggle());
  button("step").addEventListener("click", step);
  button("format").addEventListener("click", format);
  button("new").addEventListener("click", () => {
    open(newDraft(starter(languageMenu.value)));
    editors.views.source.focus();
  });
  button("share").addEventListener("click", () => void share());
  button("help").addEventListener("click", () => find("about", HTMLDialogElement).showModal());
  button("theme").addEventListener("click", switchTheme);
  languageMenu.addEventListener("change", changeLanguage);
  inputBox.addEventListener("input", edited);
  addEventListener("keydown", pressKey);
  addEventListener("hashchange", () => void openLink());
  addEventListener("pagehide", saveNow);
  document.addEventListener("visibilitychange", saveNow);
}
