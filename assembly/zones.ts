import { fillInts, Ints, i32, max } from "./arrays.js";

/**
 * Counts the closed intervals `left[i]..right[i]` over each column, and returns the largest count.
 * `density` holds `columns + 1` entries.
 */
export function sweepDensity(left: Ints, right: Ints, count: i32, columns: i32, density: Ints): i32 {
  fillInts(density, 0, columns + 1);
  for (let i = 0; i < count; i++) {
    density[left[i]] += 1;
    density[right[i] + 1] -= 1;
  }
  let open = 0;
  let peak = 0;
  for (let column = 0; column < columns; column++) {
    open += density[column];
    density[column] = open;
    peak = max(peak, open);
  }
  return peak;
}

const STARTS: i32 = 1;
const ENDS: i32 = 2;

/**
 * Writes each column's zone, and returns the number of zones. A zone is a maximal set of intervals that share a
 * column, so two intervals overlap exactly when their ranges `zoneOf[left]..zoneOf[right]` do.
 */
export function sweepZones(left: Ints, right: Ints, count: i32, columns: i32, zoneOf: Ints): i32 {
  fillInts(zoneOf, 0, columns);
  for (let i = 0; i < count; i++) {
    zoneOf[left[i]] |= STARTS;
    zoneOf[right[i]] |= ENDS;
  }
  let zone = 0;
  let ended = 0;
  for (let column = 0; column < columns; column++) {
    const events = zoneOf[column];
    const opens = events & ended;
    zone += opens;
    ended = (ended ^ opens) | (events >> 1);
    zoneOf[column] = zone;
  }
  return count > 0 ? zone + 1 : 0;
}
