// Ranges of an editor's text that have a class of the style sheet.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Highlight, Range } from "../protocol.ts";

type Mark = [from: number, to: number, className: string];

/** Marks that are replaced all at once. Those that outlast an edit follow their text until then. */
class Layer {
  #replace = StateEffect.define<DecorationSet>();
  readonly field: StateField<DecorationSet>;

  constructor(outlastsEdits: boolean) {
    this.field = StateField.define<DecorationSet>({
      create: () => Decoration.none,
      update: (marks, { effects, changes }) =>
        effects.find((effect) => effect.is(this.#replace))?.value ?? (outlastsEdits || changes.empty ? marks.map(changes) : Decoration.none),
      provide: (field) => EditorView.decorations.from(field),
    });
  }

  set(view: EditorView, marks: Mark[]): void {
    const { doc } = view.state;
    const shown = marks.filter(([from, to]) => from < to && to <= doc.length);
    if (shown.length === 0 && view.state.field(this.field).size === 0) return;
    const ranges = shown.map(([from, to, className]) => {
      // A newline has no width to mark, so its line gets the class instead.
      const isNewline = doc.sliceString(from, from + 1) === "\n" && to === from + 1;
      if (isNewline) return Decoration.line({ class: `${className}-newline` }).range(doc.lineAt(from).from);
      return Decoration.mark({ class: className }).range(from, to);
    });
    view.dispatch({ effects: this.#replace.of(Decoration.set(ranges, true)) });
  }
}

const [colours, links, nextStep] = [new Layer(true), new Layer(false), new Layer(false)];

export const marks = [colours.field, links.field, nextStep.field];

export function setColours(view: EditorView, highlights: Highlight[]): void {
  colours.set(view, highlights.map(([from, to, tokenClass]) => [from, to, `token-${tokenClass}`]));
}

/** Lights up what belongs with the text that the user points at. */
export function setLinked(view: EditorView, ranges: Range[]): void {
  links.set(view, ranges.map((range) => [...range, "linked"]));
}

export function setNextStep(view: EditorView, range: Range | undefined): void {
  nextStep.set(view, range ? [[...range, "next-step"]] : []);
}
