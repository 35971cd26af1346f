/** The index of the first of `values` that is at least `least`. */
export function firstFrom(values: ArrayLike<number>, least: number): number {
  let low = 0;
  for (let high = values.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (values[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}
