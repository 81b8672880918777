// What the browser keeps: the drafts, which all tabs share, and what each tab shows.
//
// People's work is here, so whatever an earlier version of the page stored must stay readable.

import { toWork } from "../link.ts";
import type { Work } from "../protocol.ts";

const PREFIX = "sixmat.v1.";
const DRAFT = `${PREFIX}draft.`;
const SHOWN = `${PREFIX}shown`;

export interface Draft {
  id: string;
  /** When it was last saved, or 0 if it never was. */
  edited: number;
  work: Work;
  /** The name that the user gave it, if any. */
  name?: string;
}

export interface Shown {
  draft: Draft;
  /** Whether the tab changed the draft, and did not only look at it. */
  isChanged: boolean;
}

export function newDraft(work: Work): Draft {
  return { id: crypto.getRandomValues(new Uint32Array(2)).join("-"), edited: 0, work };
}

/** Every draft, the latest first. */
export function savedDrafts(): Draft[] {
  const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(DRAFT))) ?? [];
  const drafts = keys.flatMap((key) => savedDraft(key.slice(DRAFT.length)) ?? []);
  return drafts.sort((one, other) => other.edited - one.edited);
}

export function savedDraft(id: string): Draft | undefined {
  return toDraft(read(() => localStorage.getItem(DRAFT + id)));
}

/** Says whether the browser allowed it. */
export function saveDraft(draft: Draft): boolean {
  return attempt(() => (localStorage.setItem(DRAFT + draft.id, JSON.stringify(draft)), true)) ?? false;
}

export function deleteDraft(id: string): void {
  attempt(() => localStorage.removeItem(DRAFT + id));
}

/** What this tab showed before it was reloaded. */
export function lastShown(): Shown | undefined {
  const stored = read(() => sessionStorage.getItem(SHOWN));
  const draft = toDraft(stored);
  return draft && { draft, isChanged: Boolean(stored.isChanged ?? draft.edited) };
}

export function rememberShown({ draft, isChanged }: Shown): void {
  attempt(() => sessionStorage.setItem(SHOWN, JSON.stringify({ ...draft, isChanged })));
}

export function savedTheme(): string {
  return attempt(() => localStorage.getItem(`${PREFIX}theme`)) ?? "";
}

export function saveTheme(theme: string): void {
  attempt(() => localStorage.setItem(`${PREFIX}theme`, theme));
}

function read(get: () => string | null): Record<string, unknown> {
  return Object(attempt(() => JSON.parse(get() ?? "")));
}

function toDraft({ id, edited, work: stored, name }: Record<string, unknown>): Draft | undefined {
  const work = toWork(stored);
  return work ? { id: String(id), edited: Number(edited) || 0, work, name: typeof name === "string" ? name : undefined } : undefined;
}

/** Storage can be full, switched off or spoilt. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
