// Hover text, completion and diagnostics, in CodeMirror's terms.

import {
  acceptCompletion,
  autocompletion,
  closeCompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  currentCompletions,
  insertCompletionText,
  selectedCompletionIndex,
} from "@codemirror/autocomplete";
import { type Diagnostic, forEachDiagnostic, setDiagnostics } from "@codemirror/lint";
import { type Extension, Prec, StateEffect, StateField } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, type Rect, showTooltip, type Tooltip } from "@codemirror/view";
import { make } from "../elements.ts";
import { renderHint } from "../hints.ts";
import type { Addition, Completions, EditablePane, Hover, Problem } from "../protocol.ts";
import { renderMarkdown, withCodeSpans } from "./markdown.ts";

export interface Assistant {
  hover(offset: number): Promise<Hover | null>;
  complete(offset: number): Promise<Completions | null>;
  ignoresCase(): boolean;
}

/** In pixels. */
const NARROWEST_HELP = 260;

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
    Prec.highest(keymap.of([{ key: "Enter", run: (view) => closeIfComplete(view, assistant.ignoresCase()) }])),
    autocompletion({ override: [(context) => complete(assistant, context)], icons: false, positionInfo: placeHelp }),
    cursorTooltip,
    EditorView.focusChangeEffect.of((_state, isFocused) => (isFocused ? null : setCursorTooltip.of(null))),
    keymap.of([
      { key: "Mod-i", run: describeCursor },
      { key: "Tab", run: acceptCompletion },
      { key: "Escape", run: dismiss },
    ]),
  ];
}

/** After a whole word, Enter goes on to start a line, unless the user has moved to another word. */
function closeIfComplete(view: EditorView, ignoresCase: boolean): boolean {
  const fold = (text: string): string => (ignoresCase ? text.toUpperCase() : text);
  const { head } = view.state.selection.main;
  const before = fold(view.state.sliceDoc(view.state.doc.lineAt(head).from, head));
  const isTyped = ({ label }: Completion): boolean => before.endsWith(fold(label)) && !/\w$/.test(before.slice(0, -label.length));
  if (selectedCompletionIndex(view.state) === 0 && currentCompletions(view.state).some(isTyped)) closeCompletion(view);
  return false;
}

/** A completion's help goes beside the list, or else beyond it, and never over the line being typed. */
function placeHelp(view: EditorView, list: Rect, _option: Rect, help: Rect, space: Rect): { style: string } {
  const [right, left] = [space.right - list.right, list.left - space.left];
  const isAboveCursor = list.top < (view.coordsAtPos(view.state.selection.main.head)?.top ?? 0);
  const near = isAboveCursor ? "bottom" : "top";
  if (Math.max(right, left) >= NARROWEST_HELP) {
    const height = isAboveCursor ? list.bottom - space.top : space.bottom - list.top;
    const side = right >= Math.min(left, help.right - help.left) ? `left: 100%; max-width: ${right}px` : `right: 100%; max-width: ${left}px`;
    return { style: `${side}; ${near}: 0; max-height: ${height}px` };
  }
  const height = isAboveCursor ? list.top - space.top : space.bottom - list.bottom;
  return { style: `left: ${space.left - list.left}px; width: ${space.right - space.left}px; ${near}: 100%; max-height: ${height}px` };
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
  const options = found.items.map(({ word, kind, detail, markdown, addition }): Completion => ({
    label: word,
    type: kind,
    detail: detail?.startsWith(word) ? detail.split("  |  ")[0].slice(word.length) : (detail ?? undefined),
    info: markdown ? () => renderMarkdown(markdown) : undefined,
    ...(addition && { apply: insertWith(addition), boost: -1 }),
  }));
  return { from: found.range[0], options };
}

function insertWith({ range, text }: Addition): Completion["apply"] {
  return (view, { label }, from, to) => {
    view.dispatch(insertCompletionText(view.state, label, from, to), { changes: { from: range[0], to: range[1], insert: text } });
  };
}

/** Underlines each problem at its first place in `pane`. */
export function showProblems(view: EditorView, pane: EditablePane, problems: Problem[]): void {
  const diagnostics = problems.flatMap((problem): Diagnostic[] => {
    const place = problem.places.find((each) => each.pane === pane);
    if (!place) return [];
    const [from, to] = place.range.map((offset) => Math.min(offset, view.state.doc.length));
    const renderMessage = (): Node => {
      const lines = [withCodeSpans(problem.message), problem.label && withCodeSpans(problem.label), problem.hint && ["hint: ", ...renderHint(problem.hint)]];
      return make("div", "markdown", ...lines.flatMap((line) => (line ? [make("p", "", ...line)] : [])));
    };
    const severity = problem.severity === "note" ? "info" : problem.severity;
    return [{ from, to, severity, message: problem.message, renderMessage }];
  });
  view.dispatch(setDiagnostics(view.state, diagnostics));
}

export function hasProblemAfterCursor({ state }: EditorView): boolean {
  let isFound = false;
  forEachDiagnostic(state, (_diagnostic, from) => (isFound ||= from > state.selection.main.to));
  return isFound;
}
