// The work that is open: where it came from, and keeping it as a draft.

import { showDrafts } from "./drafts/dialog.ts";
import { OpenDraft, resumedDraft } from "./drafts/open.ts";
import { type Draft, newDraft, savedDraft } from "./drafts/storage.ts";
import { button } from "./elements.ts";
import { unlessCancelled } from "./engine.ts";
import { exampleOf, firstExample, welcome } from "./examples.ts";
import { fromFragment } from "./link.ts";
import { Menu } from "./menu.ts";
import { notify, warn, withdrawNotice } from "./notices.ts";
import type { Language, Work } from "./protocol.ts";
import { debounced } from "./timing.ts";

const SAVE_DELAY = 300;

export interface WorkspaceHost {
  /** What the page holds now. */
  work(): Work;
  show(work: Work): void;
}

export class Workspace {
  #host: WorkspaceHost;
  #languages: Language[] = [];
  #menu = new Menu((draft) => this.open(draft));
  #open: OpenDraft | undefined;
  /** What was last open in each language, for when the user comes back to it. */
  #left = new Map<string, Draft>();
  #isSaved = true;
  #saveSoon = debounced(SAVE_DELAY, () => this.#save());

  constructor(host: WorkspaceHost) {
    this.#host = host;
  }

  /** A name for the work's files. */
  get name(): string {
    const name = savedDraft(this.#draft.id)?.name || exampleOf(this.#host.work())?.name;
    return name?.replace(/[^\p{L}\p{N}_]+/gu, "-").replace(/^-|-$/g, "") || "program";
  }

  get #draft(): Draft {
    return this.#open?.draft ?? newDraft(welcome());
  }

  /** Opens the page's link, or else what the user last had open. */
  async start(languages: Language[]): Promise<void> {
    this.#languages = languages;
    this.#menu.listExamples(languages);
    const resumed = resumedDraft();
    if (resumed?.needsSaving && this.open(resumed.draft, true)) this.#saveChanges();
    if (!(await this.#openLink()) && !this.#open) {
      this.open(resumed && this.#nameOf(resumed.draft.work.language) ? resumed.draft : this.#draft, true);
    }
    this.#listen();
  }

  /** Says whether it did. It does not if that would lose work, and the user says no. */
  open(draft: Draft, keepsLink = false): boolean {
    const isSafe = this.#save() || confirm("This browser could not save your changes. Open the other program, and lose them?");
    if (isSafe) {
      if (this.#open) this.#left.set(this.#draft.work.language, this.#draft);
      this.#open?.close();
      // The draft that was open has only now been saved, and may be the one that is wanted.
      this.#open = new OpenDraft(savedDraft(draft.id) ?? draft);
      this.#isSaved = true;
      withdrawNotice();
      if (!keepsLink) forgetLink();
      this.#host.show(this.#draft.work);
    }
    this.#menu.update(this.#draft);
    return isSafe;
  }

  /** A program keeps its language. Its text is offered to the new one, in case it was meant for that. */
  changeLanguage(language: string): void {
    const work = this.#host.work();
    const isUsersOwn = !this.#isSaved || this.#draft.edited > 0;
    if (!this.open(this.#left.get(language) ?? newDraft(firstExample(language))) || !isUsersOwn) return;
    const accept = (): void => {
      if (this.open(newDraft({ ...work, language }))) this.#saveChanges();
    };
    notify(`Your ${this.#nameOf(work.language)} program is among the drafts.`, { label: `Open its text as ${this.#nameOf(language)}`, accept });
  }

  noteEdit(): void {
    this.#isSaved = false;
    this.#saveSoon();
    forgetLink();
  }

  #saveChanges(): void {
    this.#isSaved = false;
    this.#save();
  }

  /** Says whether all the user's changes are now kept. */
  #save(): boolean {
    if (this.#isSaved || !this.#open) return true;
    this.#isSaved = this.#open.save(this.#host.work());
    if (!this.#isSaved) warn("This browser is not saving your work. Delete some drafts to make room, or keep it with Share or Download.");
    this.#menu.update(this.#draft);
    return this.#isSaved;
  }

  #nameOf(language: string): string | undefined {
    return this.#languages.find(({ name }) => name.toLowerCase() === language)?.name;
  }

  async #openLink(): Promise<boolean> {
    try {
      const linked = await fromFragment(location.hash);
      if (linked && !this.#nameOf(linked.language)) throw new Error("This link is for a language that this playground does not have.");
      return linked !== null && this.open(newDraft(linked), true);
    } catch (error) {
      unlessCancelled(error, warn);
      return false;
    }
  }

  #listen(): void {
    const changed = (): void => {
      this.#open?.forgetIfDeleted();
      this.#save();
      this.#menu.update(this.#draft);
    };
    button("show-drafts").addEventListener("click", () => {
      this.#save();
      showDrafts(this.#draft.id, { open: (draft) => this.open(draft), changed });
    });
    addEventListener("storage", () => this.#menu.update(this.#draft));
    addEventListener("hashchange", () => void this.#openLink());
    addEventListener("pagehide", () => this.#save());
    addEventListener("beforeunload", (event) => this.#save() || event.preventDefault());
    document.addEventListener("visibilitychange", () => this.#save());
  }
}

/** An address that holds other work than the page would bring that work back on a reload. */
function forgetLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}
