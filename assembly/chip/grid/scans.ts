// Scans over the grid's bytes. `scans.wasm.ts` does the same with SIMD.
import { Bytes, Ints, i32 } from "../../arrays.js";

/**
 * For each of `columns` columns from `start`, makes a word whose bit t says that the node t strides on has none of
 * `flags`. May write three words more.
 */
export function sweepFreeTracks(
  nodes: Bytes,
  start: i32,
  stride: i32,
  columns: i32,
  tracks: i32,
  flags: i32,
  free: Ints,
): void {
  for (let column = 0; column < columns; column++) free[column] = 0;
  for (let track = 0; track < tracks; track++) {
    const first = start + track * stride;
    const bit = 1 << track;
    for (let column = 0; column < columns; column++) if ((nodes[first + column] & flags) === 0) free[column] |= bit;
  }
}

/** How many of the `count` nodes from `start` have any of `flags`. They are 1 to 64, in one track of a tile. */
export function countFlagged(nodes: Bytes, start: i32, count: i32, flags: i32): i32 {
  let flagged = 0;
  for (let at = start; at < start + count; at++) if ((nodes[at] & flags) !== 0) flagged++;
  return flagged;
}

/** Sets the flags of `count` bytes of `stamp` in `nodes`. May touch 15 bytes more, and leave them as they were. */
export function mergeFlags(nodes: Bytes, start: i32, stamp: Bytes, stampStart: i32, count: i32): void {
  for (let i = 0; i < count; i++) nodes[start + i] |= stamp[stampStart + i];
}

/** Adds `amount` to `count` nodes. Returns true if any of them then has one of `flags`. */
export function addToNodes(nodes: Bytes, start: i32, count: i32, amount: i32, flags: i32): boolean {
  let seen = 0;
  for (let at = start; at < start + count; at++) {
    nodes[at] += amount;
    seen |= nodes[at];
  }
  return (seen & flags) !== 0;
}

export function setFlag(nodes: Bytes, start: i32, count: i32, flag: i32): void {
  for (let at = start; at < start + count; at++) nodes[at] |= flag;
}

/**
 * How many of the `most` edges from `start`, going to `side`, are alike: the same as the first, or the same but for
 * having up to `mostUses` uses. May read three words past them.
 */
export function countAlikeEdges(edges: Ints, start: i32, side: i32, most: i32, mostUses: i32): i32 {
  let count = 1;
  for (; count < most; count++) {
    const edge = edges[start + side * count];
    if (edge !== edges[start] && (((edge ^ edges[start]) & 0xffff) !== 0 || edge >> 16 > mostUses)) break;
  }
  return count;
}

/**
 * The nodes around `start`, in its track of a tile, that have none of `flags`. Gives their first and their end, counted
 * in that track, as a pair. If `start` has any, it is the end.
 */
export function clearAround(nodes: Bytes, start: i32, flags: i32): i32 {
  const line = start & ~63;
  let first = start - line;
  let end = first;
  while (first > 0 && (nodes[line + first - 1] & flags) === 0) first--;
  while (end < 64 && (nodes[line + end] & flags) === 0) end++;
  return first | (end << 16);
}
