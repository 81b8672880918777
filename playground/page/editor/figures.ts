// A column beside the source, with what each line costs.

import { type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { type EditorView, gutter, GutterMarker } from "@codemirror/view";
import { make } from "../elements.ts";

export interface Figure {
  /** Any offset in its line. */
  offset: number;
  text: string;
  title: string;
  /** From 0 to 1, where 1 is the dearest line. */
  weight: number;
}

class Marker extends GutterMarker {
  #figure: Figure;

  constructor(figure: Figure) {
    super();
    this.#figure = figure;
  }

  toDOM(): Node {
    const { text, title, weight } = this.#figure;
    const cell = Object.assign(make("div", "weighed", text), { title });
    cell.style.setProperty("--weight", String(weight));
    return cell;
  }
}

const replace = StateEffect.define<RangeSet<Marker>>();

/** Figures follow their lines through an edit, until new ones come. */
const markers = StateField.define<RangeSet<Marker>>({
  create: () => RangeSet.empty,
  update: (shown, { effects, changes }) => effects.find((effect) => effect.is(replace))?.value ?? shown.map(changes),
});

export const figures: Extension = [markers, gutter({ class: "figures", markers: (view) => view.state.field(markers) })];

export function setFigures(view: EditorView, shown: Figure[]): void {
  const { doc } = view.state;
  const ranges = shown.filter(({ offset }) => offset <= doc.length).map((figure) => new Marker(figure).range(doc.lineAt(figure.offset).from));
  if (ranges.length > 0 || view.state.field(markers).size > 0) view.dispatch({ effects: replace.of(RangeSet.of(ranges, true)) });
}
