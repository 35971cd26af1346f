// Sorts a draft's pieces: in blocks, which is all that most drafts need, and then by merging those.
import { i32, min, pick } from "../../arrays.js";
import { Pieces } from "../chip.js";
import { copyPiece, copyPieces, follows, sortBlock } from "./moves.js";
import { BLOCK_PIECES, Draft } from "./pieces.js";

function merge(to: Pieces, from: Pieces, first: i32, middle: i32, end: i32): void {
  let a = first;
  let b = middle;
  let at = first;
  for (; ((a - middle) & (b - end)) < 0; at += from.stride) {
    const step = pick(follows(from, a, b), from.stride, 0);
    copyPiece(to, at, from, pick(step === 0, a, b));
    a += from.stride - step;
    b += step;
  }
  copyPieces(to, at, from, pick(a < middle, a, b), pick(a < middle, middle, end));
}

/** Pieces with the same lane and span keep their order. They come from one row or from neighbours, so no thread has a say in that. */
export function sortPieces(draft: Draft): void {
  const end = draft.end;
  const block = BLOCK_PIECES * draft.pieces.stride;
  for (let first = 0; first < end; first += block) sortBlock(draft, first, min(end, first + block));
  let from = draft.spare;
  for (let size = block; size < end; size *= 2) {
    const to = from === draft.spare ? draft.pieces : draft.spare;
    for (let first = 0; first < end; first += 2 * size)
      merge(to, from, first, min(end, first + size), min(end, first + 2 * size));
    from = to;
  }
  if (from === draft.spare) copyPieces(draft.pieces, 0, from, 0, end);
}
