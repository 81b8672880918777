// Hover text, completion and diagnostics, in CodeMirror's terms.

import {
  acceptCompletion,
  autocompletion,
  closeCompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { type Extension, Prec, StateEffect, StateField } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, showTooltip, type Tooltip } from "@codemirror/view";
import { make } from "../elements.ts";
import type { Completions, EditablePane, Hover, Problem } from "../protocol.ts";
import { renderMarkdown, withCodeSpans } from "./markdown.ts";

export interface Assistant {
  hover(offset: number): Promise<Hover | null>;
  complete(offset: number): Promise<Completions | null>;
}

const setCursorTooltip = StateEffect.define<Tooltip | null>();

/** The description that the keyboard asked for. It lasts until the cursor moves. */
const cursorTooltip = StateField.define<Tooltip | null>({
  create: () => null,
  update(tooltip, { effects, docChanged, selection }) {
    const effect = effects.find((each) => each.is(setCursorTooltip));
    if (effect) return effect.value;
    return docChanged || selection ? null : tooltip;
  },
  provide: (field) => showTooltip.from(field),
});

export function assistance(assistant: Assistant): Extension {
  const describeCursor = (view: EditorView): boolean => {
    const { doc, selection } = view.state;
    void describe(assistant, selection.main.head, 1).then((tooltip) => {
      if (view.state.doc === doc && view.state.selection.eq(selection)) view.dispatch({ effects: setCursorTooltip.of(tooltip) });
    });
    return true;
  };
  const dismiss = (view: EditorView): boolean => {
    const isShown = view.state.field(cursorTooltip) !== null;
    if (isShown) view.dispatch({ effects: setCursorTooltip.of(null) });
    return isShown;
  };
  return [
    hoverTooltip((_view, offset, side) => describe(assistant, offset, side), { hideOnChange: true }),
    Prec.highest(keymap.of([{ key: "Enter", run: closeIfComplete }])),
    autocompletion({ override: [(context) => complete(assistant, context)], icons: false }),
    cursorTooltip,
    EditorView.focusChangeEffect.of((_state, isFocused) => (isFocused ? null : setCursorTooltip.of(null))),
    keymap.of([
      { key: "Mod-i", run: describeCursor },
      { key: "Tab", run: acceptCompletion },
      { key: "Escape", run: dismiss },
    ]),
  ];
}

/** After a whole word, Enter goes on to start a line instead of choosing that word again. */
function closeIfComplete(view: EditorView): boolean {
  const word = selectedCompletion(view.state)?.label;
  const { head } = view.state.selection.main;
  if (word && view.state.sliceDoc(Math.max(head - word.length, 0), head) === word) closeCompletion(view);
  return false;
}

async function describe(assistant: Assistant, offset: number, side: number): Promise<Tooltip | null> {
  const hover = await assistant.hover(side < 0 ? Math.max(offset - 1, 0) : offset).catch(() => null);
  if (!hover) return null;
  const [pos, end] = hover.range;
  return { pos, end, create: () => ({ dom: renderMarkdown(hover.markdown) }) };
}

async function complete(assistant: Assistant, context: CompletionContext): Promise<CompletionResult | null> {
  const found = await assistant.complete(context.pos).catch(() => null);
  if (!found || (found.range[0] === context.pos && !context.explicit && !context.matchBefore(/\w\./))) return null;
  // A number is complete as it is, though it may be part of some name.
  if (!context.explicit && /^\d/.test(context.state.sliceDoc(found.range[0], context.pos))) return null;
  const options = found.items.map(({ word, kind, detail, markdown }): Completion => ({
    label: word,
    type: kind,
    detail: detail?.startsWith(word) ? detail.split("  |  ")[0].slice(word.length) : (detail ?? undefined),
    info: markdown ? () => renderMarkdown(markdown) : undefined,
  }));
  return { from: found.range[0], options };
}

/** Underlines each problem at its first place in `pane`. */
export function showProblems(view: EditorView, pane: EditablePane, problems: Problem[]): void {
  const diagnostics = problems.flatMap((problem): Diagnostic[] => {
    const place = problem.places.find((each) => each.pane === pane);
    if (!place) return [];
    const [from, to] = place.range.map((offset) => Math.min(offset, view.state.doc.length));
    const lines = [problem.message, problem.label, problem.hint && `hint: ${problem.hint}`];
    const renderMessage = (): Node => make("div", "markdown", ...lines.flatMap((line) => (line ? [make("p", "", ...withCodeSpans(line))] : [])));
    const severity = problem.severity === "note" ? "info" : problem.severity;
    return [{ from, to, severity, message: problem.message, renderMessage }];
  });
  view.dispatch(setDiagnostics(view.state, diagnostics));
}
