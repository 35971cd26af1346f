// Two indices below 65,536 in one word: a node's stop and track, a span's ends, a place's x and y.
import { i32, max, min } from "../arrays.js";

export const NONE: i32 = -1;

/** @inline */
export function pair(low: i32, high: i32): i32 {
  return low | (high << 16);
}

/** @inline */
export function lowOf(word: i32): i32 {
  return word & 0xffff;
}

/** @inline */
export function highOf(word: i32): i32 {
  return word >>> 16;
}

/** The least span that holds `span`, which may be `NONE`, and an index. @inline */
export function widen(span: i32, index: i32): i32 {
  return span === NONE ? pair(index, index) : pair(min(lowOf(span), index), max(highOf(span), index));
}

/** How far `value` lies outside `low..high`. @inline */
export function outside(value: i32, low: i32, high: i32): i32 {
  return max(0, max(low - value, value - high));
}

/** @inline */
export function spanBetween(a: i32, b: i32): i32 {
  return pair(min(a, b), max(a, b));
}

/** The index of a span that lies nearest to another. @inline */
export function nearestIn(span: i32, index: i32): i32 {
  return max(lowOf(span), min(highOf(span), index));
}

/** @inline */
export function liesIn(span: i32, index: i32): boolean {
  return ((index - lowOf(span)) | (highOf(span) - index)) >= 0;
}
