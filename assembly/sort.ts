import { divide, Ints, i32 } from "./arrays.js";

/** Sorts the first `count` of some rows by their keys. Shell's sort, as most lists are short. */
export function sortByKey(rows: Ints, count: i32, keys: Ints): void {
  let gap = 1;
  while (gap * 9 < count) gap = 3 * gap + 1;
  for (; gap > 0; gap = divide(gap, 3)) {
    for (let next = gap; next < count; next++) {
      const row = rows[next];
      let at = next;
      for (; at >= gap && keys[rows[at - gap]] > keys[row]; at -= gap) rows[at] = rows[at - gap];
      rows[at] = row;
    }
  }
}
