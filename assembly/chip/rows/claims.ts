// Keeps a row's stems and trunks on the grid while their tracks are chosen.
import { i32, max, min } from "../../arrays.js";
import { Chip, Scratch } from "../chip.js";
import {
  ABOVE,
  atX,
  atY,
  BELOW,
  firstYOfHalf,
  HALO,
  INTRICATE,
  isHorizontal,
  layerField,
  pair,
  xOf,
  yOf,
} from "../grid.js";
import { claimNodes, claimPad } from "../pieces.js";
import { nearestBit } from "../pins/same-row.js";
import { lengthen } from "../prices.js";
import { BY_VIA, GATE_HEAD } from "../terminals.js";
import {
  BOTTOM,
  COLUMN,
  CROSSES,
  END_COLUMN,
  END_GATE_USED,
  FIRST_END,
  isOnStem,
  NEXT_END,
  NO_SPAN,
  ON_STEM,
  PIN,
  PIN_STOP,
  PIN_STOPS,
  STEM,
  STEM_LAYER,
  STEM_METAL,
  STEM_SPAN,
  TOP,
  TRACK,
  TRUNK_LAYER,
  TRUNK_METAL,
  trunkOf,
} from "./channel.js";

/** The stop of a stem's layer that a track of a trunk's layer crosses. @inline */
export function stopOnStem(chip: Chip, trunkLayer: i32, track: i32, layer: i32): i32 {
  return layer === trunkLayer ? track : atY(chip, trunkLayer, track, layer > trunkLayer ? ABOVE : BELOW);
}

/** @inline */
export function widen(span: i32, stop: i32): i32 {
  return span === NO_SPAN ? pair(stop, stop) : pair(min(xOf(span), stop), max(yOf(span), stop));
}

/** The stops that a stem must cover for the row's edges and its laid trunks. */
export function neededSpan(chip: Chip, scratch: Scratch, stem: i32, row: i32): i32 {
  const trunks = scratch.listB;
  const layer = scratch.listA[stem + STEM_LAYER];
  const crosses = scratch.listA[stem + CROSSES];
  let span = NO_SPAN;
  if ((crosses & BOTTOM) !== 0) span = widen(span, firstYOfHalf(chip, layer, 2 * row));
  if ((crosses & TOP) !== 0) span = widen(span, firstYOfHalf(chip, layer, 2 * row + 2) - 1);
  for (let end = scratch.listA[stem + FIRST_END]; end >= 0; end = trunks[end + NEXT_END]) {
    if (isOnStem(scratch, end))
      span = widen(span, stopOnStem(chip, trunks[trunkOf(end) + TRUNK_LAYER], trunks[trunkOf(end) + TRACK], layer));
  }
  return span;
}

/** A pin's height is chosen after its trunks' tracks: the stop that lengthens the stem least. @inline */
export function pinStopFor(stops: i32, bottom: i32, span: i32): i32 {
  return bottom + nearestBit(stops, min(30, ((xOf(span) + yOf(span)) >> 1) - bottom));
}

function awaitsTrunk(scratch: Scratch, stem: i32): boolean {
  const trunks = scratch.listB;
  for (let end = scratch.listA[stem + FIRST_END]; end >= 0; end = trunks[end + NEXT_END]) {
    if (trunks[trunkOf(end) + TRACK] < 0) return true;
  }
  return false;
}

/** Works out a stem's extent. A pin that still awaits a trunk holds the point nearest the row's centre. */
export function settleStem(chip: Chip, scratch: Scratch, stem: i32, row: i32): void {
  const stems = scratch.listA;
  const layer = stems[stem + STEM_LAYER];
  if (layer < 0) return;
  let span = neededSpan(chip, scratch, stem, row);
  if (stems[stem + PIN] >= 0 && (span !== NO_SPAN || awaitsTrunk(scratch, stem))) {
    const centre = firstYOfHalf(chip, layer, 2 * row + 1);
    const stop = pinStopFor(
      stems[stem + PIN_STOPS],
      firstYOfHalf(chip, layer, 2 * row),
      span === NO_SPAN ? pair(centre, centre) : span,
    );
    stems[stem + PIN_STOP] = stop;
    span = widen(span, stop);
  }
  stems[stem + STEM_SPAN] = span;
  const whole = span === NO_SPAN || stems[stem + CROSSES] !== 0 || layerField(chip, layer, INTRICATE) === 0;
  const metal = whole ? span : lengthen(chip, scratch, layer, stems[stem + COLUMN], xOf(span), yOf(span));
  stems[stem + STEM_METAL] = metal === -1 ? span : metal;
}

/** @inline */
export function lastClaimed(chip: Chip, scratch: Scratch, stem: i32): i32 {
  const high = yOf(scratch.listA[stem + STEM_METAL]);
  return (scratch.listA[stem + CROSSES] & TOP) !== 0 ? high : atY(chip, scratch.listA[stem + STEM_LAYER], high, HALO);
}

/** Adds `count` claims for a stem, and returns true if it shares a node. */
export function claimStem(chip: Chip, scratch: Scratch, stem: i32, count: i32): boolean {
  const stems = scratch.listA;
  if (stems[stem + STEM_SPAN] === NO_SPAN) return false;
  const layer = stems[stem + STEM_LAYER];
  const column = stems[stem + COLUMN];
  if (stems[stem + PIN] >= 0) claimPad(chip, layer, pair(column, stems[stem + PIN_STOP]), count);
  return claimNodes(
    chip,
    layer,
    pair(column, xOf(stems[stem + STEM_METAL])),
    pair(column, lastClaimed(chip, scratch, stem)),
    count,
  );
}

/** Adds `count` claims for a trunk's wire, and returns true if it shares a node. A jog claims the columns that it passes. */
export function claimTrunk(chip: Chip, scratch: Scratch, trunk: i32, count: i32): boolean {
  const track = scratch.listB[trunk + TRACK];
  if (track < 0) return false;
  const layer = scratch.listB[trunk + TRUNK_LAYER];
  const metal = scratch.listB[trunk + TRUNK_METAL];
  if (isHorizontal(chip, layer))
    return claimNodes(chip, layer, pair(xOf(metal), track), pair(atX(chip, layer, yOf(metal), HALO), track), count);
  let shared = false;
  for (let x = xOf(metal) + 1; x < yOf(metal); x++) {
    if (claimNodes(chip, layer, pair(x, track), pair(x, atY(chip, layer, track, HALO)), count)) shared = true;
  }
  return shared;
}

/** True when a trunk's end has a pad on the trunk's layer. */
export function endHasPad(chip: Chip, scratch: Scratch, end: i32): boolean {
  const gate = scratch.listB[end + END_GATE_USED];
  return gate >= 0
    ? (chip.gates[gate + GATE_HEAD] & BY_VIA) !== 0
    : isHorizontal(chip, scratch.listB[trunkOf(end) + TRUNK_LAYER]);
}

export function claimTrunkPads(chip: Chip, scratch: Scratch, trunk: i32, count: i32): void {
  const trunks = scratch.listB;
  const layer = trunks[trunk + TRUNK_LAYER];
  const track = trunks[trunk + TRACK];
  if (track < 0) return;
  for (let end = trunk; end < trunk + 2; end++) {
    if (!endHasPad(chip, scratch, end)) continue;
    claimPad(chip, layer, pair(trunks[end + END_COLUMN], track), count);
    if (trunks[end + END_GATE_USED] !== ON_STEM) continue;
    const stem = trunks[end + STEM];
    const other = scratch.listA[stem + STEM_LAYER];
    claimPad(chip, other, pair(scratch.listA[stem + COLUMN], stopOnStem(chip, layer, track, other)), count);
  }
}

/** Trunks on one stem may merge on one track, so they step aside while one of them is looked at. */
export function claimSiblings(chip: Chip, scratch: Scratch, trunk: i32, count: i32): void {
  const trunks = scratch.listB;
  for (let side = 0; side < 2; side++) {
    for (let end = scratch.listA[trunks[trunk + side + STEM] + FIRST_END]; end >= 0; end = trunks[end + NEXT_END]) {
      const seenAtWest = side === 1 && trunks[(end ^ 1) + STEM] === trunks[trunk + STEM];
      if (trunkOf(end) !== trunk && !seenAtWest) claimTrunk(chip, scratch, trunkOf(end), count);
    }
  }
}
