// The dialog in which drafts are opened, renamed and deleted.

import { action, element, find, make } from "../elements.ts";
import { deleteDraft, type Draft, savedDraft, savedDrafts, saveDraft } from "./storage.ts";
import { savedAt, titles } from "./titles.ts";

export interface DraftEvents {
  open(draft: Draft): void;
  /** A draft was renamed, deleted or brought back. */
  changed(): void;
}

export function showDrafts(openId: string, events: DraftEvents): void {
  const drafts = savedDrafts();
  const titleOf = titles(drafts);
  const rows = drafts.map((draft) => row(draft, titleOf.get(draft.id) ?? "", draft.id === openId, events));
  element("draft-list").replaceChildren(...rows);
  dialog().showModal();
}

function dialog(): HTMLDialogElement {
  return find("drafts", HTMLDialogElement);
}

function row(listed: Draft, title: string, isOpen: boolean, events: DraftEvents): HTMLElement {
  // Another tab may have saved it since it was listed.
  let draft = listed;
  const latest = (): Draft => (draft = savedDraft(draft.id) ?? draft);
  const name = Object.assign(make("input", ""), { value: title, ariaLabel: "Name", maxLength: 80, spellcheck: false });
  const save = (changed: Draft): void => {
    name.setCustomValidity(saveDraft(changed) ? "" : "This browser has no room to save that.");
    name.reportValidity();
    events.changed();
  };
  name.addEventListener("input", () => save({ ...latest(), name: name.value.trim() }));
  const open = action("open", "Open", () => {
    dialog().close();
    events.open(latest());
  });
  const remove = action("delete", "Delete", () => {
    if (name.disabled) {
      save(draft);
    } else {
      deleteDraft(latest().id);
      events.changed();
    }
    name.disabled = open.disabled = savedDraft(draft.id) === undefined;
    remove.textContent = name.disabled ? "Undo" : "Delete";
  });
  const facts = [draft.work.language.toUpperCase(), savedAt(draft), ...(isOpen ? ["in the editor"] : [])];
  return make("li", "", name, make("span", "quiet", facts.join(" · ")), open, remove);
}
