// What the maze search pays where a wire ends, beyond its nodes: its halo, its pad and its area.
import { i32, max, min } from "../../arrays.js";
import { Chip, Scratch, SHARING_PRICE, VIA_PRICE } from "../chip.js";
import {
  atStop,
  HALO,
  IMPOSSIBLE,
  INTRICATE,
  isHorizontal,
  layerField,
  MIN_LENGTH,
  nodeOf,
  onTrack,
  PAD_REACH,
  stopOf,
  trackCount,
  trackOf,
  xOf,
  yOf,
} from "../grid.js";
import { padNeighbours, padsClash } from "../pieces.js";
import { areaPrice, isTooShort, stopsPrice } from "../prices.js";
import { FROM, findSlot, LAYER, NOTES, XY } from "../search.js";
import {
  BY_VIA,
  GATE_HEAD,
  gatePrice,
  LAYER_BITS,
  SPILLS,
  SPILLS_AHEAD,
  SPILLS_BEHIND,
  SPILLS_NEXT_TRACK,
  SPILLS_PREVIOUS_TRACK,
} from "../terminals.js";
import { hasPad } from "./net-graph.js";

// A way into a pin, in `Scratch.goals`. A search's first slot has the negative of one as its `FROM`.
export const ENTRY_WORDS: i32 = 3;
export const ENTRY_GATE: i32 = 0;
export const ENTRY_TERMINAL: i32 = 1;
export const ENTRY_PRICE: i32 = 2;

/** How many of the pads that would clash with one at `xy` belong to other nets, or stay in this one. */
function livePadsNear(chip: Chip, scratch: Scratch, layer: i32, xy: i32): i32 {
  if (layerField(chip, layer, PAD_REACH) === 0) return 0;
  const track = trackOf(chip, layer, xy);
  const stops = padNeighbours(chip, layer, stopOf(chip, layer, xy));
  let count = 0;
  for (let other = track - 1; other <= track + 1; other += 2) {
    if (other < 0 || other >= trackCount(chip, layer)) continue;
    for (let stop = xOf(stops); stop <= yOf(stops); stop++) {
      const node = nodeOf(chip, layer, onTrack(chip, layer, other, stop));
      const slot = findSlot(scratch, node);
      count += chip.pads[node];
      if (slot !== 0) count += (hasPad(chip, scratch, slot) ? 1 : 0) - ((scratch.slots[slot + NOTES] >> 16) & 15);
    }
  }
  return count;
}

export function haloPrice(chip: Chip, scratch: Scratch, layer: i32, xy: i32): i32 {
  const stop = stopOf(chip, layer, xy);
  return stopsPrice(chip, scratch, layer, trackOf(chip, layer, xy), stop + 1, atStop(chip, layer, stop, HALO));
}

/** True when the path that ends at `last` has, in its last few steps, a pad that clashes with one at `xy`. */
export function clashesWithPath(chip: Chip, scratch: Scratch, layer: i32, xy: i32, last: i32): boolean {
  if (layerField(chip, layer, PAD_REACH) === 0) return false;
  const slots = scratch.slots;
  let after = slots[last + LAYER];
  let slot = last;
  for (let steps = 0; steps < 6 && slot > 0; steps++) {
    const here = slots[slot + LAYER];
    const from = slots[slot + FROM];
    const entered =
      from > 0
        ? slots[from + LAYER] !== here
        : from < 0 && (chip.gates[scratch.goals[ENTRY_GATE - from] + GATE_HEAD] & BY_VIA) !== 0;
    if (here === layer && (entered || after !== here) && padsClash(chip, layer, xy, slots[slot + XY])) return true;
    after = here;
    slot = from;
  }
  return false;
}

/** For a via's pad at `xy`, put there by the path that ends at `last`, or by none. */
export function padPrice(chip: Chip, scratch: Scratch, layer: i32, xy: i32, last: i32): i32 {
  if (layerField(chip, layer, INTRICATE) === 0) return 0;
  if (last !== 0 && clashesWithPath(chip, scratch, layer, xy, last)) return IMPOSSIBLE;
  const clashes = min(8, livePadsNear(chip, scratch, layer, xy));
  return min(IMPOSSIBLE, haloPrice(chip, scratch, layer, xy) + clashes * chip.settings[SHARING_PRICE]);
}

/** For giving its area to the wire that ends at `last`, if that wire began at a via. */
export function runAreaPrice(chip: Chip, scratch: Scratch, last: i32): i32 {
  const slots = scratch.slots;
  const layer = slots[last + LAYER];
  if (layerField(chip, layer, MIN_LENGTH) === 0) return 0;
  const track = trackOf(chip, layer, slots[last + XY]);
  const end = stopOf(chip, layer, slots[last + XY]);
  for (let slot = last; slot > 0; slot = slots[slot + FROM]) {
    const stop = stopOf(chip, layer, slots[slot + XY]);
    const from = slots[slot + FROM];
    const straight = trackOf(chip, layer, slots[slot + XY]) === track;
    if (from === 0 || !straight || !isTooShort(chip, layer, min(stop, end), max(stop, end))) break;
    const byVia =
      from < 0
        ? (chip.gates[scratch.goals[ENTRY_GATE - from] + GATE_HEAD] & BY_VIA) !== 0
        : slots[from + LAYER] !== layer;
    if (byVia) return areaPrice(chip, scratch, layer, track, min(stop, end), max(stop, end));
  }
  return 0;
}

/** The first and the last stop, as a pair, that an off-grid via at `stop` claims. */
export function spilledStops(chip: Chip, head: i32, stop: i32): i32 {
  const high = atStop(chip, head & LAYER_BITS, (head & SPILLS_AHEAD) !== 0 ? stop + 1 : stop, HALO);
  return ((head & SPILLS_BEHIND) !== 0 ? stop - 1 : stop) | (high << 16);
}

/** The other track that it claims them on, or its own. */
export function spilledTrack(head: i32, track: i32): i32 {
  return (head & SPILLS_NEXT_TRACK) !== 0 ? track + 1 : (head & SPILLS_PREVIOUS_TRACK) !== 0 ? track - 1 : track;
}

/** The node next to `xy` on which an off-grid via counts as a second pad; or `xy` itself. */
export function spilledPad(chip: Chip, head: i32, xy: i32): i32 {
  const step = isHorizontal(chip, head & LAYER_BITS) ? 1 : 1 << 16;
  return (head & SPILLS_AHEAD) !== 0 ? xy + step : (head & SPILLS_BEHIND) !== 0 ? xy - step : xy;
}

/** For entering a pin by a gate's node. */
export function entryPrice(chip: Chip, scratch: Scratch, gate: i32, xy: i32): i32 {
  const head = chip.gates[gate + GATE_HEAD];
  const layer = head & LAYER_BITS;
  let price = gatePrice(head, chip.settings[VIA_PRICE]);
  price += (head & BY_VIA) !== 0 ? padPrice(chip, scratch, layer, xy, 0) : haloPrice(chip, scratch, layer, xy);
  if ((head & SPILLS) === 0) return min(IMPOSSIBLE, price);
  const track = trackOf(chip, layer, xy);
  const stops = spilledStops(chip, head, stopOf(chip, layer, xy));
  price +=
    stopsPrice(chip, scratch, layer, track, xOf(stops), yOf(stops)) +
    padPrice(chip, scratch, layer, spilledPad(chip, head, xy), 0);
  if (spilledTrack(head, track) !== track)
    price += 8 + stopsPrice(chip, scratch, layer, spilledTrack(head, track), xOf(stops), yOf(stops));
  return min(IMPOSSIBLE, price);
}
