// Moves whole pieces. `moves.wasm.ts` is the SIMD twin.
import { i32 } from "../../arrays.js";
import { Pieces } from "../chip.js";
import { highOf, lowOf } from "../pairs.js";
import { Draft, laneOf } from "./pieces.js";

/** @inline */
export function copyPiece(to: Pieces, at: i32, from: Pieces, piece: i32): void {
  to.head[at] = from.head[piece];
  to.span[at] = from.span[piece];
  to.metal[at] = from.metal[piece];
  to.claim[at] = from.claim[piece];
}

export function copyPieces(to: Pieces, at: i32, from: Pieces, first: i32, end: i32): void {
  for (let piece = first; piece < end; piece += from.stride) copyPiece(to, at + piece - first, from, piece);
}

/** Whether piece `a` comes after `b`: by its lane, and then by its span. */
export function follows(pieces: Pieces, a: i32, b: i32): boolean {
  const rise =
    laneOf(pieces.head[a]) - laneOf(pieces.head[b]) ||
    lowOf(pieces.span[a]) - lowOf(pieces.span[b]) ||
    highOf(pieces.span[a]) - highOf(pieces.span[b]);
  return rise > 0;
}

/** Puts one block of a draft into the same rows of its `spare`, in order. Pieces that are alike keep theirs. */
export function sortBlock(draft: Draft, first: i32, end: i32): void {
  const { pieces, spare } = draft;
  for (let next = first; next < end; next += pieces.stride) {
    let at = next;
    copyPiece(spare, at, pieces, next);
    for (; at > first && follows(spare, at - pieces.stride, at); at -= pieces.stride) {
      copyPiece(spare, at, spare, at - pieces.stride);
      copyPiece(spare, at - pieces.stride, pieces, next);
    }
  }
}
