// Work that outlasts a reload. Each piece of work that is edited becomes a draft of its own, so
// that opening an example or a link, in this tab or another, replaces none.

import { toWork } from "./link.ts";
import type { Work } from "./protocol.ts";

const PREFIX = "sixmat.v1.";
const DRAFT = `${PREFIX}draft.`;
const MOST_DRAFTS = 20;

export interface Draft {
  id: string;
  /** When it was last edited, or 0 if it never was. */
  edited: number;
  work: Work;
}

export function newDraft(work: Work): Draft {
  return { id: crypto.getRandomValues(new Uint32Array(2)).join("-"), edited: 0, work };
}

/** The drafts that have been edited, the latest first. */
export function savedDrafts(): Draft[] {
  const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(DRAFT))) ?? [];
  const drafts = keys.flatMap((key) => read(() => localStorage.getItem(key)) ?? []);
  return drafts.sort((one, other) => other.edited - one.edited);
}

/** What this tab showed before it was reloaded, or else the latest draft. */
export function lastDraft(): Draft | undefined {
  return read(() => sessionStorage.getItem(`${PREFIX}shown`)) ?? savedDrafts().at(0);
}

/** Remembers what this tab shows, and says whether the browser allowed that. */
export function save(draft: Draft): boolean {
  const stored = JSON.stringify(draft);
  const store = (): boolean => {
    if (draft.edited > 0) localStorage.setItem(DRAFT + draft.id, stored);
    sessionStorage.setItem(`${PREFIX}shown`, stored);
    for (const old of savedDrafts().slice(MOST_DRAFTS)) localStorage.removeItem(DRAFT + old.id);
    return true;
  };
  return attempt(store) ?? false;
}

export function savedTheme(): string {
  return attempt(() => localStorage.getItem(`${PREFIX}theme`)) ?? "";
}

export function saveTheme(theme: string): void {
  attempt(() => localStorage.setItem(`${PREFIX}theme`, theme));
}

function read(get: () => string | null): Draft | undefined {
  const { id, edited, work: stored } = Object(attempt(() => JSON.parse(get() ?? "")));
  const work = toWork(stored);
  return work ? { id: String(id), edited: Number(edited), work } : undefined;
}

/** Storage can be full, switched off or spoilt. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
