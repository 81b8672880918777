// The draft that this tab has open. Opening writes no draft, and no tab replaces another's work.

import type { Work } from "../protocol.ts";
import { type Draft, lastShown, newDraft, rememberShown, savedDraft, savedDrafts, saveDraft } from "./storage.ts";

export class OpenDraft {
  #draft: Draft;
  /** Whether this tab may replace the saved draft: it made it, or was the first to have it open. */
  #isOwner = false;
  #closing = new AbortController();

  constructor(draft: Draft) {
    this.#draft = draft;
    this.#claim();
    rememberShown({ draft, isChanged: false });
  }

  get draft(): Draft {
    return this.#draft;
  }

  /** Says whether the browser kept the work. It becomes a new draft if another tab has the old. */
  save(work: Work): boolean {
    const saved = savedDraft(this.#draft.id);
    if (saved && !(this.#isOwner && saved.edited === this.#draft.edited)) {
      this.close();
      this.#draft = newDraft(work);
      this.#claim();
    }
    const next = { ...this.#draft, work, name: saved?.name, edited: Math.max(Date.now(), this.#draft.edited + 1) };
    const isKept = saveDraft(next);
    this.#draft = isKept ? next : { ...this.#draft, work };
    rememberShown({ draft: this.#draft, isChanged: true });
    return isKept;
  }

  /** A draft that the user deleted stays in the editor, but is saved again only after an edit. */
  forgetIfDeleted(): void {
    if (this.#draft.edited > 0 && !savedDraft(this.#draft.id)) rememberShown({ draft: this.#draft, isChanged: false });
  }

  /** Lets another tab take the draft over. */
  close(): void {
    this.#closing.abort();
  }

  /** The browser frees a tab's locks however the tab ends. Without locks, an edit makes a copy. */
  #claim(): void {
    const { signal } = (this.#closing = new AbortController());
    this.#isOwner = this.#draft.edited === 0;
    const hold = async (): Promise<void> => {
      if (signal.aborted) return;
      this.#isOwner = true;
      await new Promise((release) => signal.addEventListener("abort", release));
    };
    navigator.locks?.request(`sixmat.draft.${this.#draft.id}`, { signal }, hold).catch(() => {});
  }
}

/**
 * What to open on arrival: what this tab last showed, or else the latest draft. If the tab holds the
 * only copy of its changes, they are a new draft that needs saving.
 */
export function resumedDraft(): { draft: Draft; needsSaving: boolean } | undefined {
  const shown = lastShown();
  const saved = shown ? savedDraft(shown.draft.id) : savedDrafts().at(0);
  const isOnlyCopy = shown?.isChanged && JSON.stringify(shown.draft.work) !== JSON.stringify(saved?.work);
  if (isOnlyCopy) return { draft: newDraft(shown.draft.work), needsSaving: true };
  const draft = saved ?? shown?.draft;
  return draft && { draft, needsSaving: false };
}
