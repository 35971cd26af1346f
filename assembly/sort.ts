import { divide, Ints, i32 } from "./arrays.js";

/** Sorts `rows[first..end]` by their keys, and then by their numbers. Shell's sort, as most lists are short. */
export function sortByKey(rows: Ints, first: i32, end: i32, keys: Ints): void {
  let gap = 1;
  while (gap * 9 < end - first) gap = 3 * gap + 1;
  for (; gap > 0; gap = divide(gap, 3)) {
    for (let next = first + gap; next < end; next++) {
      const row = rows[next];
      let at = next;
      for (; at >= first + gap; at -= gap) {
        const other = rows[at - gap];
        if (keys[other] < keys[row] || (keys[other] === keys[row] && other < row)) break;
        rows[at] = other;
      }
      rows[at] = row;
    }
  }
}
