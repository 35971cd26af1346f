// Loops over lists with a row for each cell or net. JavaScript would be done with them before it had compiled them.
import { Bytes, Ints, i32 } from "./arrays.js";

/** Counts how often each of `count` keys comes. */
export function tally(counts: Ints, keys: Ints, count: i32): void {
  for (let i = 0; i < count; i++) counts[keys[i]] += 1;
}

export function lookUp(found: Bytes, values: Bytes, keys: Ints, count: i32): void {
  for (let i = 0; i < count; i++) found[i] = values[keys[i]];
}

/** Lays `count` things end to end, each with the size of its key. `starts` gets one more entry, for the end. */
export function layEndToEnd(starts: Ints, sizes: Ints, keys: Ints, count: i32): void {
  for (let i = 0; i < count; i++) starts[i + 1] = starts[i] + sizes[keys[i]];
}

/** Turns `count` sizes into their running sums. */
export function accumulate(sizes: Ints, count: i32): void {
  for (let i = 1; i < count; i++) sizes[i] += sizes[i - 1];
}

/** Adds the rows of each of `count` runs to the size of its owner. The last run ends at `end`. */
export function addRuns(sizes: Ints, owners: Ints, starts: Ints, count: i32, end: i32): void {
  for (let run = 0; run < count; run++) sizes[owners[run]] += (run + 1 < count ? starts[run + 1] : end) - starts[run];
}
