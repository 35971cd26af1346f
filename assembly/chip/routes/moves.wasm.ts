// The SIMD twin of `moves.ts`. A piece is one vector, and `claim` is its first word.
import { i32 } from "../../arrays";
import { all, four, plus, putFour } from "../../vectors.wasm";
import { Pieces } from "../chip";
import { highOf, lowOf } from "../pairs";
import { BLOCK_PIECES, Draft, laneOf } from "./pieces";

@inline export function copyPiece(to: Pieces, at: i32, from: Pieces, piece: i32): void { putFour(to.claim, at, four(from.claim, piece)); }

@inline export function copyPieces(to: Pieces, at: i32, from: Pieces, first: i32, end: i32): void {
  for (let piece = first; piece < end; piece += 4) copyPiece(to, at + piece - first, from, piece);
}

@inline function keyOf(pieces: Pieces, at: i32): i64 { return <i64>laneOf(pieces.head[at]) << 32 | <i64><u32>rotl(pieces.span[at], 16); }
@inline export function follows(pieces: Pieces, a: i32, b: i32): boolean { return keyOf(pieces, a) > keyOf(pieces, b); }

// Counts the pieces that come before each. That compares far more pairs than a sort needs, but leaves nothing to guess.
export function sortBlock(draft: Draft, first: i32, end: i32): void {
  const pieces = draft.pieces, spare = draft.spare, keys = draft.keys, count = (end - first) >> 2;
  const LATER = BLOCK_PIECES + 4;
  for (let i = 0; i < count; i++) {
    const span = pieces.span[first + 4 * i];
    keys[i] = laneOf(pieces.head[first + 4 * i]) << 8 | lowOf(span) >> 8;
    keys[LATER + i] = ((span & 0xff) << 16 | highOf(span)) * BLOCK_PIECES + i;
  }
  for (let i = 0; i < count; i += 4) {
    const own = four(keys, i), later = four(keys, LATER + i);
    let ranks = all(0);
    for (let other = 0; other < count; other++)
      ranks = plus(ranks, i32x4.gt_s(own, plus(all(keys[other]), i32x4.gt_s(later, all(keys[LATER + other])))));
    putFour(keys, 2 * LATER + i, ranks);
  }
  for (let i = 0; i < count; i++) copyPiece(spare, first - 4 * keys[2 * LATER + i], pieces, first + 4 * i);
}
