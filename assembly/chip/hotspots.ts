// Where conflicts have arisen. Only the nets that pass there need to be looked at again.
import { i32, max, min } from "../arrays.js";
import { Chip } from "./chip.js";

/** @inline */
function gcellOf(chip: Chip, position: i32, count: i32): i32 {
  return max(0, min(count - 1, position >> chip.gcells.shift));
}

export function heat(chip: Chip, x0: i32, y0: i32, x1: i32, y1: i32): void {
  const gcells = chip.gcells;
  for (let row = gcellOf(chip, y0, gcells.high); row <= gcellOf(chip, y1, gcells.high); row++)
    for (let column = gcellOf(chip, x0, gcells.wide); column <= gcellOf(chip, x1, gcells.wide); column++)
      gcells.hot[row * gcells.wide + column] = 1;
}

/** Ends a pass: sums its hotspots for `isHot`, and clears them for the next. */
export function sumHotspots(chip: Chip): void {
  const gcells = chip.gcells;
  const stride = gcells.wide + 1;
  for (let row = 0; row < gcells.high; row++) {
    let inRow = 0;
    for (let column = 0; column < gcells.wide; column++) {
      inRow += gcells.hot[row * gcells.wide + column];
      gcells.hot[row * gcells.wide + column] = 0;
      gcells.hotSums[(row + 1) * stride + column + 1] = gcells.hotSums[row * stride + column + 1] + inRow;
    }
  }
}

/** Whether the last pass had a conflict within `margin` of a box. @inline */
export function isHot(chip: Chip, x0: i32, y0: i32, x1: i32, y1: i32, margin: i32): boolean {
  const gcells = chip.gcells;
  const sums = gcells.hotSums;
  const left = gcellOf(chip, x0 - margin, gcells.wide);
  const right = gcellOf(chip, x1 + margin, gcells.wide) + 1;
  const bottom = gcellOf(chip, y0 - margin, gcells.high) * (gcells.wide + 1);
  const top = (gcellOf(chip, y1 + margin, gcells.high) + 1) * (gcells.wide + 1);
  return sums[top + right] - sums[top + left] - sums[bottom + right] + sums[bottom + left] > 0;
}

export function isNetHot(chip: Chip, net: i32, margin: i32): boolean {
  return isHot(chip, chip.nets.x0[net], chip.nets.y0[net], chip.nets.x1[net], chip.nets.y1[net], margin);
}
