// Remembers roughly where conflicts arose, so that a pass need not look at every net.
import { i32, max, min } from "../arrays.js";
import { Chip } from "./chip.js";
import { pair, xOf, yOf } from "./grid.js";
import { HIGH_TILE, LOW_TILE, netField, setNetField } from "./terminals.js";

export const TILE_SHIFT: i32 = 7;

/** @inline */
export function heat(chip: Chip, x: i32, y: i32): void {
  chip.hot[(y >> TILE_SHIFT) * chip.tilesWide + (x >> TILE_SHIFT)] = 1;
}

export function widenBounds(chip: Chip, net: i32, x0: i32, y0: i32, x1: i32, y1: i32): void {
  const low = netField(chip, net, LOW_TILE);
  const high = netField(chip, net, HIGH_TILE);
  setNetField(chip, net, LOW_TILE, pair(min(xOf(low), x0 >> TILE_SHIFT), min(yOf(low), y0 >> TILE_SHIFT)));
  setNetField(chip, net, HIGH_TILE, pair(max(xOf(high), x1 >> TILE_SHIFT), max(yOf(high), y1 >> TILE_SHIFT)));
}

/** Ends a pass: sums up the hot tiles, and cools them. */
export function sumHotTiles(chip: Chip, tilesHigh: i32): void {
  const wide = chip.tilesWide;
  const hot = chip.hot;
  const sums = chip.hotSums;
  for (let y = 0; y < tilesHigh; y++) {
    let inRow = 0;
    for (let x = 0; x < wide; x++) {
      inRow += hot[y * wide + x];
      hot[y * wide + x] = 0;
      sums[(y + 1) * (wide + 1) + x + 1] = sums[y * (wide + 1) + x + 1] + inRow;
    }
  }
}

export function touchesHotTile(chip: Chip, net: i32): boolean {
  const low = netField(chip, net, LOW_TILE);
  const high = netField(chip, net, HIGH_TILE);
  if (xOf(low) > xOf(high)) return false;
  const sums = chip.hotSums;
  const bottom = yOf(low) * (chip.tilesWide + 1);
  const top = (yOf(high) + 1) * (chip.tilesWide + 1);
  return sums[top + xOf(high) + 1] - sums[top + xOf(low)] > sums[bottom + xOf(high) + 1] - sums[bottom + xOf(low)];
}
