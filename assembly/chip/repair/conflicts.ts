import { i32 } from "../../arrays.js";
import { Chip } from "../chip.js";
import { CLAIM, nodeOf, SHARED } from "../grid.js";
import { addHistory } from "../history.js";
import { CLAIMED, clashingPads, isLonePad, KIND_BITS, PIECE_WORDS, strideOf, VIA } from "../pieces.js";
import { endOf } from "../pool.js";
import { countFlagged } from "../scans.js";
import { LAYER_BITS } from "../terminals.js";

/** @inline */
function blame(chip: Chip, node: i32, amount: i32): void {
  if (amount > 0) addHistory(chip, node, amount);
}

function padConflicts(chip: Chip, layer: i32, xy: i32, amount: i32): boolean {
  if (clashingPads(chip, layer, xy) === 0) return false;
  blame(chip, nodeOf(chip, layer, xy), amount);
  return true;
}

/** True when a route on the grid shares a node, or has a pad too near another. Adds `amount` to the history there. */
export function hasConflict(chip: Chip, route: i32, amount: i32): boolean {
  const pool = chip.pool;
  const cells = chip.cells;
  const end = endOf(chip, route);
  let found = false;
  for (let piece = route + 1; piece < end && (amount > 0 || !found); piece += PIECE_WORDS) {
    const kind = pool[piece] & KIND_BITS;
    const layer = pool[piece] & LAYER_BITS;
    const a = pool[piece + 1];
    const b = pool[piece + 2];
    if (kind === CLAIMED) {
      const stride = strideOf(chip, layer, a, b);
      const last = nodeOf(chip, layer, b);
      if (stride === 1 && countFlagged(cells, nodeOf(chip, layer, a), b - a + 1, SHARED) === 0) continue;
      for (let node = nodeOf(chip, layer, a); node <= last; node += stride) {
        if (cells[node] < 2 * CLAIM) continue;
        blame(chip, node, amount);
        found = true;
      }
    } else if (kind === VIA) {
      if (padConflicts(chip, layer, a, amount)) found = true;
      if (padConflicts(chip, layer + 1, b, amount)) found = true;
    } else if (isLonePad(chip, kind, b) && padConflicts(chip, layer, a, amount)) found = true;
  }
  return found;
}
