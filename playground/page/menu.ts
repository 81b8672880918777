// The menu of examples and drafts.

import { type Draft, newDraft, savedDrafts } from "./drafts.ts";
import { find, make } from "./elements.ts";
import type { Language, Work } from "./protocol.ts";
import { starter } from "./starters.ts";

export interface Example {
  name: string;
  description: string;
  work: Work;
}

/** The build fills this in from the repository's examples. */
declare const EXAMPLES: Example[];

const WELCOME = "fizzbuzz.7mat";
const LONGEST_TITLE = 40;

/** What a first visit opens. */
export function welcome(): Work {
  return (EXAMPLES.find((example) => fileName(example) === WELCOME) ?? EXAMPLES[0]).work;
}

export function firstExample(language: string): Work {
  return EXAMPLES.find(({ work }) => work.language === language)?.work ?? starter(language);
}

/** Fills the menu afresh whenever it gets the focus, since drafts change. */
export function setUpMenu(languages: Language[], open: (draft: Draft) => void): void {
  const menu = find("examples", HTMLSelectElement);
  const heading = menu.options[0];
  const draftGroup = group("Your drafts", []);
  let drafts: Draft[] = [];
  const listDrafts = (): void => {
    drafts = savedDrafts();
    draftGroup.replaceChildren(...drafts.map((draft) => new Option(title(draft), `draft:${draft.id}`)));
    draftGroup.hidden = drafts.length === 0;
  };
  const exampleGroups = languages.map(({ name }) => {
    const examples = EXAMPLES.filter(({ work }) => work.language === name.toLowerCase());
    return group(name, examples.map((example) => new Option(caption(example), fileName(example))));
  });
  menu.replaceChildren(heading, ...exampleGroups, draftGroup);
  menu.addEventListener("focus", listDrafts);
  menu.addEventListener("change", () => {
    const example = EXAMPLES.find((each) => fileName(each) === menu.value);
    const chosen = example ? newDraft(example.work) : drafts.find(({ id }) => `draft:${id}` === menu.value);
    if (chosen) open(chosen);
  });
  listDrafts();
}

/** Makes the menu name the example that `work` is, if it is one. */
export function showInMenu(work: Work, draftId?: string): void {
  const menu = find("examples", HTMLSelectElement);
  const example = EXAMPLES.find((each) => each.work.source === work.source && each.work.language === work.language);
  if (menu.value !== `draft:${draftId}`) menu.value = example ? fileName(example) : "";
}

function fileName({ name, work }: Example): string {
  return `${name}.${work.language}`;
}

function caption({ name, description }: Example): string {
  return description ? `${name}: ${description}` : name;
}

function title({ edited, work }: Draft): string {
  const when = new Date(edited).toLocaleString(undefined, { dateStyle: "short", timeStyle: "short" });
  return `${when} · ${work.language} · ${work.source.trim().split("\n", 1)[0].slice(0, LONGEST_TITLE)}`;
}

function group(label: string, options: HTMLOptionElement[]): HTMLOptGroupElement {
  return Object.assign(make("optgroup", "", ...options), { label });
}
