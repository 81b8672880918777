// The view that says in words what a control string does.

import { withCodeSpans } from "./editor/markdown.ts";
import { element, make } from "./elements.ts";
import type { Piece } from "./protocol.ts";

/** Nobody reads further, and a compiled program can have a hundred thousand pieces. */
const MOST_PIECES = 500;
const DEEPEST_INDENT = 8;

export function listPieces(pieces: Piece[]): void {
  const rows = pieces.slice(0, MOST_PIECES).flatMap(({ depth, text, meaning }) => {
    const piece = make("dt", "", make("code", "", text.replaceAll("␊", "↵")));
    piece.style.paddingLeft = `${Math.min(depth, DEEPEST_INDENT)}em`;
    return [piece, make("dd", "", ...withCodeSpans(meaning))];
  });
  const rest = pieces.length > MOST_PIECES ? [make("dt", "", "…"), make("dd", "quiet", "The rest is left out.")] : [];
  element("pieces").replaceChildren(...rows, ...rest);
}
