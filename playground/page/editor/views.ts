// The two kinds of CodeMirror view: one to write in, and one that shows compiled text.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers, tooltips } from "@codemirror/view";
import { element } from "../elements.ts";
import { figures } from "./figures.ts";
import { indentation } from "./indentation.ts";
import { marks } from "./marks.ts";
import { wrapping } from "./wrapping.ts";

/** The page itself uses these to run and to step. */
const PAGE_KEYS = ["Mod-Enter"];

const lineWrapping = new Compartment();

/** Tab is left to move the focus, so that nobody is trapped in an editor. */
function common(label: string): Extension {
  const keys = [...defaultKeymap, ...searchKeymap].filter(({ key }) => !PAGE_KEYS.includes(key ?? ""));
  return [
    marks,
    highlightSpecialChars(),
    keymap.of(keys),
    tooltips({ parent: element("tooltips") }),
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
  ];
}

export function editable(label: string): Extension {
  return [
    lineWrapping.of(wrapping),
    figures,
    lintGutter(),
    lineNumbers(),
    highlightActiveLineGutter(),
    history(),
    bracketMatching(),
    indentation,
    keymap.of(historyKeymap),
    common(label),
  ];
}

/** It still has a cursor, so that the keyboard can point. */
export function readOnly(label: string): Extension {
  return [
    EditorState.readOnly.of(true),
    // Compiled text can hold a carriage return, which must keep its offset.
    EditorState.lineSeparator.of("\n"),
    EditorView.contentAttributes.of({ inputmode: "none" }),
    common(label),
  ];
}

/** A view whose text can be replaced without a trace in its history. */
export class View extends EditorView {
  #extensions: Extension;
  #isFresh = false;
  #height = 0;

  constructor(parent: HTMLElement, extensions: Extension) {
    super({ parent, extensions });
    this.#extensions = extensions;
    new ResizeObserver(() => this.#adjustScrolling()).observe(this.scrollDOM);
  }

  get text(): string {
    return this.state.doc.toString();
  }

  load(text: string): void {
    this.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
    this.scrollDOM.scrollTo(0, 0);
    // A view that is hidden cannot scroll yet.
    this.#isFresh = this.scrollDOM.clientHeight === 0;
  }

  /** Only an editable view has this choice, which lasts until the next `load`. */
  wrapLines(isWrapped: boolean): void {
    this.dispatch({ effects: lineWrapping.reconfigure(isWrapped ? wrapping : []) });
  }

  /** Changes only the part that differs, so that the cursor and the scrolling stay. */
  rewrite(text: string): void {
    const old = this.text;
    const most = Math.min(old.length, text.length);
    let [start, end] = [0, 0];
    while (start < most && old[start] === text[start]) start++;
    while (start + end < most && old[old.length - 1 - end] === text[text.length - 1 - end]) end++;
    this.dispatch({ changes: { from: start, to: old.length - end, insert: text.slice(start, text.length - end) } });
  }

  /** Scrolls an offset into sight. Unlike `scrollIntoView`, this leaves the page where it is. */
  reveal(offset: number): void {
    const { scrollDOM } = this;
    const at = Math.min(offset, this.state.doc.length);
    const line = this.lineBlockAt(at);
    const estimate = this.documentTop + line.top + (line.height * (at - line.from)) / Math.max(line.length, 1);
    const top = (this.coordsAtPos(at)?.top ?? estimate) - scrollDOM.getBoundingClientRect().top;
    if (top < 0 || top > scrollDOM.clientHeight - this.defaultLineHeight) scrollDOM.scrollTop += top - scrollDOM.clientHeight / 2;
  }

  /** The list of problems takes its room from the editor, which must not hide the line being typed. */
  #adjustScrolling(): void {
    const { scrollDOM } = this;
    const [before, height] = [this.#height, scrollDOM.clientHeight];
    this.#height = height;
    if (this.#isFresh && height > 0) {
      this.#isFresh = false;
      scrollDOM.scrollTo(0, 0);
    }
    const cursor = this.hasFocus && this.coordsAtPos(this.state.selection.main.head);
    if (!cursor) return;
    const depth = cursor.bottom - scrollDOM.getBoundingClientRect().top;
    const hiddenBy = depth + this.defaultLineHeight - height;
    if (hiddenBy > 0 && depth <= before + this.defaultLineHeight) scrollDOM.scrollTop += hiddenBy;
  }
}

/** Reports the character under the mouse, or at the cursor, and `null` when there is none. */
export function pointing(point: (offset: number | null) => void): Extension {
  const underMouse = (view: EditorView, { x, y }: MouseEvent): number | null => {
    const near = view.posAtCoords({ x, y }, false);
    const holds = (offset: number): boolean => {
      const box = offset >= 0 && offset < view.state.doc.length && view.coordsForChar(offset);
      return Boolean(box && box.left <= x && x <= box.right && box.top - 3 <= y && y <= box.bottom + 3);
    };
    return [near, near - 1].find(holds) ?? null;
  };
  return [
    EditorView.domEventObservers({ mousemove: (event, view) => point(underMouse(view, event)) }),
    EditorView.updateListener.of(({ selectionSet, docChanged, state }) => {
      if (selectionSet && !docChanged) point(state.selection.main.head);
    }),
  ];
}
