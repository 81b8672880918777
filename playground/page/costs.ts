// The Sizes and Profile views: tables of the dearest functions and lines, and figures beside the source.

import { setFigures } from "./editor/figures.ts";
import type { Editors } from "./editors.ts";
import { action, counted, element, grouped, make, pictured } from "./elements.ts";
import type { Cost, Costs } from "./protocol.ts";

/** Every line has its figure beside it, so a table needs only the dearest. */
const MOST_ROWS = 20;

const KINDS = {
  sizes: { unit: "character", share: "Share", figure: ({ count }: Cost) => grouped(count) },
  profile: { unit: "lifetime", share: "Time", figure: ({ count, share }: Cost) => `${compact(count)} · ${percent(share)}` },
};

export class CostsView {
  #kind: keyof typeof KINDS;
  #editors: Editors;
  #costs: Costs | null = null;

  constructor(kind: keyof typeof KINDS, editors: Editors) {
    this.#kind = kind;
    this.#editors = editors;
  }

  get isShown(): boolean {
    return !element(this.#kind).hidden;
  }

  /** With no costs, the view shows its own advice. */
  set(costs: Costs | null): void {
    this.#costs = costs;
    if (this.isShown) this.draw();
  }

  draw(): void {
    const [costs, { unit, share, figure }] = [this.#costs, KINDS[this.#kind]];
    element(`${this.#kind}-tables`).replaceChildren(...(costs ? this.#report(costs) : []));
    const lines = costs?.lines.filter(({ place }) => place?.pane === "source") ?? [];
    const dearest = lines.reduce((most, line) => Math.max(most, line.share), Number.MIN_VALUE);
    setFigures(this.#editors.views.source, lines.map((line) => ({
      offset: line.place?.range[0] ?? 0,
      text: figure(line),
      title: `${counted(line.count, unit)}. ${share}: ${percent(line.share)}`,
      weight: line.share / dearest,
    })));
  }

  #report({ total, isEstimate, functions, lines }: Costs): HTMLElement[] {
    const summary = `${counted(total, KINDS[this.#kind].unit)} in all.${isEstimate ? " The rest is estimated from a sample." : ""}`;
    return [make("p", "quiet", summary), this.#table("Function", functions), this.#table("Line", lines)];
  }

  #table(title: string, costs: Cost[]): HTMLElement {
    const { unit, share } = KINDS[this.#kind];
    const head = make("tr", "", ...[title, `${unit}s`, share].map((text) => make("th", "", text)));
    return make("table", "", head, ...costs.slice(0, MOST_ROWS).map((cost) => this.#row(cost)));
  }

  #row({ name, place, count, share }: Cost): HTMLElement {
    const label = place ? [make("span", "quiet", `${place.line} `), action("link", pictured(name), () => this.#editors.goTo(place))] : [pictured(name)];
    const bar = make("td", "weighed", percent(share));
    bar.style.setProperty("--weight", String(share));
    return make("tr", "", make("td", "", ...label), make("td", "", grouped(count)), bar);
  }
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

function compact(count: number): string {
  return count < 100_000 ? grouped(count) : count.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 });
}
