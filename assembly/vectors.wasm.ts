// What the SIMD twins share: words, four at a time.
import { Ints, i32 } from "./arrays";

@inline export function four(array: Ints, at: i32): v128 { return v128.load(changetype<usize>(array) + (<usize>at << 2)); }
@inline export function putFour(array: Ints, at: i32, value: v128): void { v128.store(changetype<usize>(array) + (<usize>at << 2), value); }
@inline export function all(value: i32): v128 { return i32x4.splat(value); }
@inline export function plus(a: v128, b: v128): v128 { return i32x4.add(a, b); }
@inline export function least(a: v128, b: v128): v128 { return i32x4.min_s(a, b); }
/** `value` where `words` have any of `bits`, and else 0. */
@inline export function where(words: v128, bits: i32, value: i32): v128 { return v128.andnot(all(value), i32x4.eq(v128.and(words, all(bits)), all(0))); }
/** What the lanes one to the west of `own` hold, and one to the east. */
@inline export function westOf(west: v128, own: v128): v128 { return i32x4.shuffle(west, own, 3, 4, 5, 6); }
@inline export function eastOf(own: v128, east: v128): v128 { return i32x4.shuffle(own, east, 1, 2, 3, 4); }

/** The least so far, going east from the vector `west`; and going west. */
@inline export function leastFromWest(west: v128, own: v128): v128 {
  const pairs = least(own, i32x4.shuffle(own, own, 0, 0, 1, 2));
  return least(least(pairs, i32x4.shuffle(pairs, pairs, 0, 0, 0, 1)), i32x4.shuffle(west, west, 3, 3, 3, 3));
}

@inline export function leastFromEast(own: v128, east: v128): v128 {
  const pairs = least(own, i32x4.shuffle(own, own, 1, 2, 3, 3));
  return least(least(pairs, i32x4.shuffle(pairs, pairs, 2, 3, 3, 3)), i32x4.shuffle(east, east, 0, 0, 0, 0));
}

/** The same, two lanes away. */
@inline export function astride(west: v128, east: v128): v128 { return i32x4.shuffle(west, east, 2, 3, 4, 5); }
/** As `weighted`. */
@inline export function weigh(lengths: v128, weight: i32): v128 { return i32x4.shr_s(plus(i32x4.mul(lengths, all(weight)), all(4)), 3); }

@inline export function leastOfFour(values: v128): i32 {
  const pairs = least(values, i32x4.shuffle(values, values, 2, 3, 0, 1));
  return i32x4.extract_lane(least(pairs, i32x4.shuffle(pairs, pairs, 1, 0, 3, 2)), 0);
}
