// Lists of words that threads add to one pool. A list is known by its start, where its length stands.
import { atomicAdd, copyInts, i32 } from "../arrays.js";
import { Chip, Scratch } from "./chip.js";

export const EMPTY: i32 = 0;
/** The word that says how much is taken. Above `poolWords`, it tells TypeScript that a list was lost. */
export const POOL_USED: i32 = 1;
/** The word that counts how often TypeScript has moved the lists together, over the threads' allotments. */
export const COMPACTIONS: i32 = 2;
export const POOL_START: i32 = 3;
/** A thread takes this many words at once, so that threads seldom write to one cache line. */
const ALLOTMENT: i32 = 2048;

/** Takes room for a list of `count` words, or returns `EMPTY`. */
export function reserve(chip: Chip, count: i32): i32 {
  if (count === 0 || chip.pool[POOL_USED] > chip.poolWords) return EMPTY;
  const list = atomicAdd(chip.pool, POOL_USED, count + 1);
  if (list + count >= chip.poolWords) return EMPTY;
  chip.pool[list] = count;
  return list;
}

/** Moves the thread's `out` into the pool. */
export function keep(chip: Chip, scratch: Scratch): i32 {
  const count = scratch.outEnd;
  if (count === 0) return EMPTY;
  scratch.outEnd = 0;
  if (scratch.allotted + count >= scratch.allotmentEnd || scratch.compactions !== chip.pool[COMPACTIONS]) {
    const start = reserve(chip, count + ALLOTMENT);
    if (start === EMPTY) return EMPTY;
    scratch.allotted = start;
    scratch.allotmentEnd = endOf(chip, start);
    scratch.compactions = chip.pool[COMPACTIONS];
  }
  const list = scratch.allotted;
  scratch.allotted = list + 1 + count;
  chip.pool[list] = count;
  copyInts(chip.pool, list + 1, scratch.out, 0, count);
  return list;
}

/** @inline */
export function endOf(chip: Chip, list: i32): i32 {
  return list + 1 + chip.pool[list];
}
