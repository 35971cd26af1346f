// What it costs a net to use the grid. Its own old claims, noted in its slots, do not count against it.

import { i32, min } from "../arrays.js";
import { Chip, Scratch, SHARING_PRICE } from "./chip.js";
import {
  atStop,
  COORDINATE,
  HALO,
  IMPOSSIBLE,
  isHorizontal,
  layerField,
  MIN_LENGTH,
  NO_EAST,
  NO_NORTH,
  nodeOf,
  onTrack,
  pair,
  STEP,
  stopCount,
  xOf,
  yOf,
} from "./grid.js";
import { historyAt } from "./history.js";
import { findSlot, NOTES } from "./search.js";

/** In a slot's notes: how often the net's old route claims the node, and how many pads it has there. */
export const OWN_CLAIM: i32 = 1 << 12;
export const OWN_PAD: i32 = 1 << 16;

/** @inline */
function foreignClaims(cell: i32, notes: i32): i32 {
  return (cell >> 4) - ((notes >> 12) & 15);
}

/** @inline */
export function notesAt(scratch: Scratch, node: i32): i32 {
  const slot = findSlot(scratch, node);
  return slot !== 0 ? scratch.slots[slot + NOTES] : 0;
}

/** The grid can count 15 claims on a node. No search adds to this many. */
const CROWD: i32 = 6;

/** @inline */
export function nodePrice(chip: Chip, node: i32, notes: i32): i32 {
  const foreign = foreignClaims(chip.cells[node], notes);
  const past = chip.settings[SHARING_PRICE] < IMPOSSIBLE ? chip.history[historyAt(chip, node)] * STEP : 0;
  if (foreign <= 0) return past;
  return foreign >= CROWD ? IMPOSSIBLE : min(IMPOSSIBLE, past + foreign * chip.settings[SHARING_PRICE]);
}

export function stopsPrice(chip: Chip, scratch: Scratch, layer: i32, track: i32, from: i32, to: i32): i32 {
  let price = 0;
  for (let stop = from; stop <= to; stop++) {
    const node = nodeOf(chip, layer, onTrack(chip, layer, track, stop));
    price = min(IMPOSSIBLE, price + nodePrice(chip, node, chip.cells[node] >= 16 ? notesAt(scratch, node) : 0));
  }
  return price;
}

/** @inline */
export function isTooShort(chip: Chip, layer: i32, from: i32, to: i32): boolean {
  return (
    atStop(chip, layer, to, COORDINATE) - atStop(chip, layer, from, COORDINATE) < layerField(chip, layer, MIN_LENGTH)
  );
}

/** Extends a wire toward `side` until it has its area, turning to the other end at an obstacle. -1 if there is no room. */
function extend(chip: Chip, layer: i32, track: i32, from: i32, to: i32, side: i32): i32 {
  const blocked = isHorizontal(chip, layer) ? NO_EAST : NO_NORTH;
  let low = from;
  let high = to;
  while (isTooShort(chip, layer, low, high)) {
    const ahead =
      high + 1 < stopCount(chip, layer) &&
      (chip.cells[nodeOf(chip, layer, onTrack(chip, layer, track, high))] & blocked) === 0;
    const behind = low > 0 && (chip.cells[nodeOf(chip, layer, onTrack(chip, layer, track, low - 1))] & blocked) === 0;
    if (ahead && (side > 0 || !behind)) high++;
    else if (behind) low--;
    else return -1;
  }
  return pair(low, high);
}

/** What the stops of `span` cost beyond those of the wire `from..to` and its halo. */
function extensionPrice(chip: Chip, scratch: Scratch, layer: i32, track: i32, from: i32, to: i32, span: i32): i32 {
  if (span === -1) return IMPOSSIBLE;
  const behind = stopsPrice(chip, scratch, layer, track, xOf(span), from - 1);
  return min(
    IMPOSSIBLE,
    behind +
      stopsPrice(chip, scratch, layer, track, atStop(chip, layer, to, HALO) + 1, atStop(chip, layer, yOf(span), HALO)),
  );
}

/** The cheaper span that gives a wire its least area, as a pair of stops; or -1. */
export function lengthen(chip: Chip, scratch: Scratch, layer: i32, track: i32, from: i32, to: i32): i32 {
  if (!isTooShort(chip, layer, from, to)) return pair(from, to);
  const ahead = extend(chip, layer, track, from, to, 1);
  const behind = extend(chip, layer, track, from, to, -1);
  return extensionPrice(chip, scratch, layer, track, from, to, ahead) <=
    extensionPrice(chip, scratch, layer, track, from, to, behind)
    ? ahead
    : behind;
}

export function areaPrice(chip: Chip, scratch: Scratch, layer: i32, track: i32, from: i32, to: i32): i32 {
  if (!isTooShort(chip, layer, from, to)) return 0;
  return extensionPrice(chip, scratch, layer, track, from, to, lengthen(chip, scratch, layer, track, from, to));
}
