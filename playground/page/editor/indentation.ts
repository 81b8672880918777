// A new line keeps the indentation of the one above, and braces change it by a level.

import { indentOnInput, indentService, indentUnit } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";

const LEVEL = "    ";
const CLOSING = /^\s*\}/;
/** This leaves out FORMAT's own braces, which end a directive. */
const OPENING = /(^|[\s)])\{\s*$/;

export const indentation: Extension = [
  indentUnit.of(LEVEL),
  EditorState.languageData.of(() => [{ indentOnInput: /^\s*\}$/ }]),
  indentOnInput(),
  indentService.of((context, offset) => {
    const { from, text } = context.lineAt(offset, 1);
    // A line that is about to be broken off starts at the break, and any other after a newline.
    const end = context.simulatedBreak === from ? from : from - 1;
    if (end < 0) return 0;
    const opens = OPENING.test(context.lineAt(end, -1).text);
    const closes = CLOSING.test(text);
    return Math.max(context.lineIndent(end, -1) + (Number(opens) - Number(closes)) * LEVEL.length, 0);
  }),
];
