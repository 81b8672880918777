// Long lines go on below, indented a little further than they began.

import { type Extension, RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

/** Both are in characters. */
const HANGING_INDENT = 2;
const DEEPEST_INDENT = 16;

export const wrapping: Extension = [EditorView.lineWrapping, EditorView.decorations.of(indents)];

function indents({ state: { doc }, viewport }: EditorView): DecorationSet {
  const builder = new RangeSetBuilder<Decoration>();
  for (let number = doc.lineAt(viewport.from).number; number <= doc.lineAt(viewport.to).number; number++) {
    const { from, text } = doc.line(number);
    const indent = Math.min(text.search(/[^ ]|$/), DEEPEST_INDENT) + HANGING_INDENT;
    builder.add(from, from, Decoration.line({ attributes: { style: `--indent: ${indent}ch` } }));
  }
  return builder.finish();
}
