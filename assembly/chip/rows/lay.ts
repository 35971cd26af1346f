// Turns a routed row into pieces, one list for each net.
import { i32, max, min } from "../../arrays.js";
import { Chip, Scratch } from "../chip.js";
import { atX, atY, HALO, isHorizontal, NO_NORTH, nodeAt, pair, xOf, yOf } from "../grid.js";
import {
  ACCESS,
  CAME_IN,
  CLAIMED,
  claimRoute,
  emit,
  emitAlong,
  emitVia,
  GOES_ON,
  LEFT_OVER,
  PATCH,
  WIRE,
} from "../pieces.js";
import { keep } from "../pool.js";
import { isTooShort } from "../prices.js";
import { GATE_HEAD, HOME, pinField, SPILLS } from "../terminals.js";
import {
  BOTTOM,
  COLUMN,
  CROSSES,
  END_COLUMN,
  END_GATE_USED,
  FIRST_END,
  NEXT_END,
  NO_SPAN,
  OWNER,
  PIN,
  PIN_STOP,
  STEM,
  STEM_LAYER,
  STEM_METAL,
  STEM_SPAN,
  STEM_WORDS,
  TOP,
  TRACK,
  TRUNK_LAYER,
  TRUNK_METAL,
  TRUNK_WORDS,
  trunkOf,
} from "./channel.js";
import { claimStem, claimTrunk, claimTrunkPads, lastClaimed, stopOnStem } from "./claims.js";

function leaveOver(scratch: Scratch): void {
  emit(scratch, LEFT_OVER, 0, 0);
}

function layAccess(chip: Chip, scratch: Scratch, layer: i32, xy: i32, gate: i32): void {
  emit(scratch, ACCESS | layer, xy, gate);
  if ((chip.gates[gate + GATE_HEAD] & SPILLS) !== 0) leaveOver(scratch);
}

/** True when a stem's trunks have all merged on one track, and so meet without it. */
function isIdle(chip: Chip, scratch: Scratch, stem: i32): boolean {
  const first = scratch.listA[stem + FIRST_END];
  if (scratch.listA[stem + PIN] >= 0 || scratch.listA[stem + CROSSES] !== 0 || first < 0) return false;
  for (let end = first; end >= 0; end = scratch.listB[end + NEXT_END]) {
    if (laneOf(scratch, trunkOf(end)) !== laneOf(scratch, trunkOf(first))) return false;
  }
  return scratch.listB[trunkOf(first) + TRACK] >= 0 && isHorizontal(chip, scratch.listB[trunkOf(first) + TRUNK_LAYER]);
}

function layStem(chip: Chip, scratch: Scratch, stem: i32): void {
  const stems = scratch.listA;
  const span = stems[stem + STEM_SPAN];
  if (span === NO_SPAN || isIdle(chip, scratch, stem)) return;
  const layer = stems[stem + STEM_LAYER];
  const column = stems[stem + COLUMN];
  const crosses = stems[stem + CROSSES];
  const metal = stems[stem + STEM_METAL];
  const high = yOf(span) + ((crosses & TOP) !== 0 ? 1 : 0);
  let blocked = crosses === 0 && isTooShort(chip, layer, xOf(metal), yOf(metal));
  for (let y = xOf(span); y < high; y++)
    if ((chip.cells[nodeAt(chip, layer, column, y)] & NO_NORTH) !== 0) blocked = true;
  emitAlong(chip, scratch, CLAIMED | layer, column, xOf(metal), lastClaimed(chip, scratch, stem));
  if (blocked) {
    leaveOver(scratch);
    return;
  }
  const head = WIRE | layer | ((crosses & TOP) !== 0 ? GOES_ON : 0) | ((crosses & BOTTOM) !== 0 ? CAME_IN : 0);
  if (crosses !== 0 || xOf(span) < high) emit(scratch, head, pair(column, xOf(span)), pair(column, high));
  emitAlong(chip, scratch, PATCH | layer, column, xOf(metal), xOf(span));
  emitAlong(chip, scratch, PATCH | layer, column, yOf(span), yOf(metal));
  if (stems[stem + PIN] >= 0)
    layAccess(chip, scratch, layer, pair(column, stems[stem + PIN_STOP]), pinField(chip, stems[stem + PIN], HOME));
}

/** Lays the via or the pin access at a trunk's end, unless a sibling has the same. */
function layEnd(chip: Chip, scratch: Scratch, end: i32): void {
  const trunks = scratch.listB;
  const layer = trunks[trunkOf(end) + TRUNK_LAYER];
  const track = trunks[trunkOf(end) + TRACK];
  const gate = trunks[end + END_GATE_USED];
  for (let other = trunks[end + NEXT_END]; other >= 0; other = trunks[other + NEXT_END]) {
    if (
      trunks[trunkOf(other) + TRACK] === track &&
      trunks[trunkOf(other) + TRUNK_LAYER] === layer &&
      trunks[other + END_GATE_USED] === gate
    )
      return;
  }
  const here = pair(trunks[end + END_COLUMN], track);
  const stem = trunks[end + STEM];
  const own = scratch.listA[stem + STEM_LAYER];
  if (gate >= 0) layAccess(chip, scratch, layer, here, gate);
  else if (isIdle(chip, scratch, stem)) return;
  else if (own > layer) emitVia(chip, scratch, layer, here);
  else if (own < layer)
    emitVia(chip, scratch, own, pair(scratch.listA[stem + COLUMN], stopOnStem(chip, layer, track, own)));
}

/** @inline */
function westOf(scratch: Scratch, trunk: i32): i32 {
  return min(scratch.listB[trunk + END_COLUMN], scratch.listB[trunk + 1 + END_COLUMN]);
}

/** @inline */
function eastOf(scratch: Scratch, trunk: i32): i32 {
  return max(scratch.listB[trunk + END_COLUMN], scratch.listB[trunk + 1 + END_COLUMN]);
}

/** @inline */
function laneOf(scratch: Scratch, trunk: i32): i32 {
  return pair(scratch.listB[trunk + TRACK], scratch.listB[trunk + TRUNK_LAYER]);
}

function layJog(chip: Chip, scratch: Scratch, trunk: i32): void {
  const layer = scratch.listB[trunk + TRUNK_LAYER];
  const y = scratch.listB[trunk + TRACK];
  emit(scratch, WIRE | layer, pair(westOf(scratch, trunk), y), pair(eastOf(scratch, trunk), y));
  for (let x = westOf(scratch, trunk) + 1; x < eastOf(scratch, trunk); x++)
    emitAlong(chip, scratch, CLAIMED | layer, x, y, atY(chip, layer, y, HALO));
}

/** Lays the `count` trunks that `listD` holds, sorted by track and west end. Trunks that meet become one wire. */
function layMerged(chip: Chip, scratch: Scratch, count: i32): void {
  const trunks = scratch.listB;
  const sorted = scratch.listD;
  let i = 0;
  while (i < count) {
    const first = sorted[i];
    const layer = trunks[first + TRUNK_LAYER];
    const track = trunks[first + TRACK];
    let west = westOf(scratch, first);
    let east = west;
    let low = xOf(trunks[first + TRUNK_METAL]);
    let high = low;
    const start = low;
    let last = low;
    for (
      ;
      i < count &&
      laneOf(scratch, sorted[i]) === laneOf(scratch, first) &&
      xOf(trunks[sorted[i] + TRUNK_METAL]) <= last;
      i++
    ) {
      const metal = trunks[sorted[i] + TRUNK_METAL];
      if (westOf(scratch, sorted[i]) > east) {
        layWire(chip, scratch, layer, track, pair(west, east), pair(low, high));
        west = westOf(scratch, sorted[i]);
        low = xOf(metal);
      }
      west = min(west, westOf(scratch, sorted[i]));
      east = max(east, eastOf(scratch, sorted[i]));
      high = max(high, yOf(metal));
      last = atX(chip, layer, high, HALO);
    }
    layWire(chip, scratch, layer, track, pair(west, east), pair(low, high));
    emitAlong(chip, scratch, CLAIMED | layer, track, start, last);
  }
}

function layWire(chip: Chip, scratch: Scratch, layer: i32, track: i32, span: i32, metal: i32): void {
  emitAlong(chip, scratch, WIRE | layer, track, xOf(span), yOf(span));
  if (!isTooShort(chip, layer, xOf(span), yOf(span))) return;
  emitAlong(chip, scratch, PATCH | layer, track, xOf(metal), xOf(span));
  emitAlong(chip, scratch, PATCH | layer, track, yOf(span), yOf(metal));
}

function insertSorted(scratch: Scratch, trunk: i32, count: i32): void {
  const sorted = scratch.listD;
  let at = count;
  for (; at > 0; at--) {
    const ahead = laneOf(scratch, sorted[at - 1]) - laneOf(scratch, trunk);
    if (
      ahead < 0 ||
      (ahead === 0 && xOf(scratch.listB[sorted[at - 1] + TRUNK_METAL]) <= xOf(scratch.listB[trunk + TRUNK_METAL]))
    )
      break;
    sorted[at] = sorted[at - 1];
  }
  sorted[at] = trunk;
}

/** Replaces the claims of the row's stems and trunks by those of the pieces, which count each node once. */
export function layRow(chip: Chip, scratch: Scratch): void {
  const stems = scratch.listA;
  const trunks = scratch.listB;
  let stem = 0;
  let trunk = 0;
  scratch.outEnd = 0;
  while (stem < scratch.endA) {
    const owner = stems[stem + OWNER];
    for (; stem < scratch.endA && stems[stem + OWNER] === owner; stem += STEM_WORDS) {
      claimStem(chip, scratch, stem, -1);
      layStem(chip, scratch, stem);
    }
    let count = 0;
    for (; trunk < scratch.endB && trunks[trunk + STEM] < stem; trunk += TRUNK_WORDS) {
      if (trunks[trunk + TRACK] < 0) {
        leaveOver(scratch);
        continue;
      }
      claimTrunk(chip, scratch, trunk, -1);
      claimTrunkPads(chip, scratch, trunk, -1);
      layEnd(chip, scratch, trunk);
      layEnd(chip, scratch, trunk + 1);
      if (isHorizontal(chip, trunks[trunk + TRUNK_LAYER])) insertSorted(scratch, trunk, count++);
      else layJog(chip, scratch, trunk);
    }
    layMerged(chip, scratch, count);
    const pieces = keep(chip, scratch);
    chip.pool[owner] = claimRoute(chip, pieces, 1, false) ? -pieces : pieces;
  }
}
