/**
 * Calls a kernel for `0..count` in slices of a `size`, at least once, and returns what the last call does. A call that
 * is short lets the engine swap in faster code for the next.
 */
export function inSlices<Result>(count: number, size: number, call: (first: number, end: number) => Result): Result {
  let first = 0;
  for (; first + size < count; first += size) call(first, first + size);
  return call(first, count);
}
