// The searchable reference, which has all that `sixmat explain` knows.

import { button, counted, element, find, make } from "./elements.ts";
import { unlessCancelled } from "./engine.ts";
import { withReferenceLinks } from "./hints.ts";
import type { Language, Topic } from "./protocol.ts";

const CODES = "Errors and warnings";
const TABLE_ROW = /^ {2}(\S.*?) {2,}(.*)$/;

export interface ReferenceHost {
  topics(): Promise<Topic[]>;
  /** The name of the language that is open. */
  language(): string;
}

export class Reference {
  #dialog = find("reference", HTMLDialogElement);
  #search = find("reference-search", HTMLInputElement);
  #scope = find("reference-scope", HTMLSelectElement);
  #topics: Topic[] = [];
  #host: ReferenceHost;

  constructor(host: ReferenceHost) {
    this.#host = host;
    this.#search.addEventListener("input", () => this.#list());
    this.#scope.addEventListener("change", () => this.#list());
    button("show-reference").addEventListener("click", () => this.#show(""));
    addEventListener("click", (event) => {
      const topic = event.target instanceof HTMLElement ? event.target.dataset.topic : undefined;
      if (topic === undefined) return;
      // The link may be inside a summary, which would open too.
      event.preventDefault();
      this.#show(topic);
    });
  }

  listLanguages(languages: Language[]): void {
    this.#scope.append(...languages.map(({ name }) => new Option(name)), new Option(CODES));
  }

  /** The topics are fetched each time, since they include the user's rules. */
  #show(query: string): void {
    [this.#search.value, this.#scope.value] = [query, ""];
    if (!this.#dialog.open) this.#dialog.showModal();
    this.#host.topics().then(
      (topics) => {
        this.#topics = topics;
        this.#list();
      },
      (error) => unlessCancelled(error, (message) => (element("reference-count").textContent = message)),
    );
  }

  /** The best matches come first, and among equals those of the language that is open. */
  #list(): void {
    const [query, scope, language] = [this.#search.value.trim().toLowerCase(), this.#scope.value, this.#host.language()];
    const found = this.#topics
      .filter((topic) => !scope || scope === (topic.language ?? CODES))
      .map((topic) => ({ topic, score: score(topic, query), isNear: Number(topic.language === language) }))
      .filter(({ score }) => score > 0)
      .sort((one, other) => other.score - one.score || other.isNear - one.isNear);
    const entries = found.map(({ topic }) => entry(topic));
    if (query && entries.length > 0) entries[0].open = true;
    element("topics").replaceChildren(...entries);
    element("topics").scrollTop = 0;
    element("reference-count").textContent = found.length > 0 ? counted(found.length, "topic") : "Nothing matches.";
  }
}

/** A name outranks a description. As for the command, an instruction needs no `!`. */
function score({ names, text }: Topic, query: string): number {
  const known = names.map((name) => name.toLowerCase());
  // A directive may be asked for with its parameters, as it stands in a program.
  const bare = /^~.+./.test(query) ? `~${query.at(-1)}` : query;
  const tests = [
    () => query.split(/\s+/).every((word) => text.toLowerCase().includes(word)),
    () => known.some((name) => name.includes(query)),
    () => known.some((name) => name.startsWith(query)),
    () => known.some((name) => [query, `${query}!`, bare].includes(name)),
  ];
  return tests.map((test) => test()).lastIndexOf(true) + 1;
}

function entry({ language, names, text }: Topic): HTMLDetailsElement {
  const [heading, ...blocks] = text.trimEnd().split(/\n\n+/);
  const title = names.join(" ");
  const gist = language ? (blocks.at(0) ?? "").trim().replace(/\s+/g, " ") : heading.slice(`${title}: `.length);
  const summary = make("summary", "", make("code", "", title), make("span", "gist", gist.replaceAll("`", "")), make("span", "quiet", language ?? "code"));
  return make("details", "", summary, make("div", "markdown", make("pre", "heading", heading), ...blocks.map(block)));
}

/** The text is laid out for a terminal. Prose and tables can flow to fit, but other indented text cannot. */
function block(text: string): HTMLElement {
  const rows = text.replace(/\n {3,}(?=\S)/g, "  ").split("\n").map((line) => TABLE_ROW.exec(line));
  if (rows.every((row) => row !== null)) {
    return make("dl", "", ...rows.flatMap(([, term, meaning]) => [make("dt", "", make("code", "", term)), make("dd", "", ...withReferenceLinks(meaning))]));
  }
  return /^( |- )/m.test(text) ? make("pre", "", text) : make("p", "", ...withReferenceLinks(text.replaceAll("\n", " ")));
}
