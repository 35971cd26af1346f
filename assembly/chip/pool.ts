// Room in the tables that all threads add to.
import { atomicAdd, i32, max } from "../arrays.js";
import { Chip } from "./chip.js";

// The pools, as indices into `Chip.used` and `Chip.capacity`. Each has its own cache line.
export const TILE_POOL: i32 = 0;
export const PIECE_POOL: i32 = 16;
export const CORNER_POOL: i32 = 32;
/** The shared tiles that are not the same all over. */
export const PATTERN_POOL: i32 = 48;
/** No pool: in `Chip.used`, the first of the tiles that sharing has set free, or 0. */
export const FREE_TILES: i32 = 64;
// Those of pin access: see access/catalogue.ts.
export const ORIGIN_POOL: i32 = 80;
export const PIN_POOL: i32 = 96;
export const GROUP_POOL: i32 = 112;
export const POINT_POOL: i32 = 128;
export const POINT_ITEM_POOL: i32 = 144;
export const STAMP_POOL: i32 = 160;
export const STAMP_BYTE_POOL: i32 = 176;
export const POOL_WORDS: i32 = 192;

/** A thread takes this much at once, so that threads seldom write to one cache line. */
const ALLOTMENT: i32 = 2048;

/** The free part of what a thread has taken from a pool. */
export class Allotment {
  next!: i32;
  end!: i32;
}

/** Returns 0 once the pool is full. `Chip.used` then tells the driver so. */
export function takeFromPool(chip: Chip, pool: i32, size: i32): i32 {
  if (chip.used[pool] > chip.capacity[pool]) return 0;
  const start = atomicAdd(chip.used, pool, size);
  return start + size > chip.capacity[pool] ? 0 : start;
}

export function allot(chip: Chip, pool: i32, allotment: Allotment, size: i32): i32 {
  if (allotment.next + size > allotment.end) {
    const taken = max(size, ALLOTMENT);
    const start = takeFromPool(chip, pool, taken);
    if (start === 0) return 0;
    allotment.next = start;
    allotment.end = start + taken;
  }
  allotment.next += size;
  return allotment.next - size;
}
