// Sorted lists of coordinates. Those of a large chip lie in the heap that it was read in, where kernels can run through them.
import { beside } from "../../kernels/memory.js";

export function closestPair(values: Int32Array): number {
  return values.length < 2 ? Infinity : beside(values, ({ kernels }) => kernels.closestLines(values, values.length));
}

export function widestGap(values: Int32Array): number {
  return beside(values, ({ kernels }) => kernels.widestGap(values, values.length));
}

/** `kept`, with each of `more` that lies at least `gap` from all that are in the result. */
export function mergeApart(kept: Int32Array, more: Int32Array, gap: number): Int32Array {
  return beside(more, ({ kernels, ints, take }) => {
    const merged = ints(kept.length + more.length);
    return merged.subarray(0, kernels.mergeLines(merged, take(kept), kept.length, more, more.length, Math.ceil(gap)));
  });
}
