// Chooses one trunk's layer and track: the place where it, its stems and its vias cost least.

import { abs, divide, i32, max, min } from "../../arrays.js";
import { Chip, Scratch, SHARING_PRICE, VIA_PRICE } from "../chip.js";
import { edgeAt, TRACK_BITS } from "../global/edges.js";
import {
  atX,
  atY,
  CLAIMS,
  firstYOfHalf,
  HALO,
  INTRICATE,
  isHorizontal,
  layerField,
  NO_EAST,
  nodeAt,
  pair,
  STEP,
  WIDTH,
  X_WEIGHT,
  xOf,
} from "../grid.js";
import { areaPrice, lengthen } from "../prices.js";
import { countFlagged } from "../scans.js";
import {
  BY_VIA,
  CROSSWISE,
  END_GATE,
  FIRST_GATE,
  GATE_HEAD,
  GATE_WORDS,
  GATE_XY,
  LAYER_BITS,
  pinField,
} from "../terminals.js";
import { numberOf, stemLayer } from "./bounds.js";
import {
  BEST_TRACK,
  COLUMN,
  END_COLUMN,
  END_GATE_USED,
  GRUDGES,
  PIN,
  PLANNED_HALF,
  PLANNED_LAYER,
  STEM,
  STEM_LAYER,
  STEM_POSITION,
  TRUNK_LAYER,
  TRUNK_METAL,
} from "./channel.js";
import { stopOnStem } from "./claims.js";
import {
  BLOCKED,
  columnOfStem,
  END_GATES,
  END_PRICES,
  hasTrack,
  priceEnd,
  priceJogEnds,
  priceStem,
  TABLE,
} from "./end-tables.js";

/** Grudges are kept for this many places on each of three layers. */
export const PLACES: i32 = 64;
const LONGEST_JOG: i32 = 3;
/** At how many columns a trunk is probed for obstacles before its tracks are priced. */
const PROBES: i32 = 6;

/** @inline */
function columnOfEnd(chip: Chip, scratch: Scratch, end: i32, layer: i32, gate: i32): i32 {
  return gate >= 0 ? xOf(chip.gates[gate + GATE_XY]) : columnOfStem(chip, scratch, scratch.listB[end + STEM], layer);
}

/** @inline */
function isStub(chip: Chip, gate: i32): boolean {
  return gate >= 0 && (chip.gates[gate + GATE_HEAD] & BY_VIA) === 0;
}

/** The price of the other nets' wires that a trunk from `west` to `east` would lie on. */
function overlapPrice(chip: Chip, _scratch: Scratch, layer: i32, track: i32, west: i32, east: i32): i32 {
  const node = nodeAt(chip, layer, west, track);
  if (countFlagged(chip.cells, node, east - west, NO_EAST) > 0) return BLOCKED;
  let shared = 0;
  if (isHorizontal(chip, layer))
    shared = countFlagged(chip.cells, node, atX(chip, layer, east, HALO) - west + 1, CLAIMS);
  else
    for (let y = track; y <= atY(chip, layer, track, HALO); y++)
      shared += countFlagged(chip.cells, nodeAt(chip, layer, west + 1, y), east - west - 1, CLAIMS);
  return shared === 0 ? 0 : chip.settings[SHARING_PRICE] + 2 * min(shared, 64);
}

/** @inline */
export function grudgeIndex(chip: Chip, layer: i32, track: i32, row: i32): i32 {
  return (layer % 3) * PLACES + ((track - firstYOfHalf(chip, layer, 2 * row)) & (PLACES - 1));
}

/** Tries some tracks of a layer, and gives the trunk any that costs less than `limit`. Returns the least price. */
function tryLayer(chip: Chip, scratch: Scratch, trunk: i32, layer: i32, row: i32, tracks: i32, limit: i32): i32 {
  const trunks = scratch.listB;
  const prices = scratch.row.prices;
  const bottom = firstYOfHalf(chip, layer, 2 * row);
  const count = firstYOfHalf(chip, layer, 2 * row + 2) - bottom;
  const centre = firstYOfHalf(chip, layer, 2 * row + 1) - bottom;
  const plannedUpper = (trunks[trunk + PLANNED_HALF] & 1) !== 0;
  const length = abs(
    scratch.listA[trunks[trunk + STEM] + STEM_POSITION] - scratch.listA[trunks[trunk + 1 + STEM] + STEM_POSITION],
  );
  const base = length * (layerField(chip, layer, X_WEIGHT) - 1) + (layer === trunks[trunk + PLANNED_LAYER] ? 0 : STEP);
  const stems = stemLayer(chip);
  const lowest = firstYOfHalf(chip, stems, 2 * row) + scratch.row.lowest[numberOf(trunk)];
  const highest = firstYOfHalf(chip, stems, 2 * row + 2) - 1 - scratch.row.highest[numberOf(trunk)];
  const grudges = trunks[trunk + GRUDGES];
  let least = limit;
  for (let tried = 0; tried < count; tried++) {
    // From the centre outward, the planned half first: those tracks are the likeliest, and so rule out the most.
    const i = plannedUpper
      ? tried < count - centre
        ? centre + tried
        : count - 1 - tried
      : tried < centre
        ? centre - 1 - tried
        : tried;
    if (!hasTrack(tracks, i)) continue;
    const track = bottom + i;
    let price =
      base + prices[END_PRICES + i] + prices[END_PRICES + TABLE + i] + (i >= centre === plannedUpper ? 0 : STEP >> 1);
    if (price >= least) continue;
    if (grudges >= 0) price += scratch.listC[grudges + grudgeIndex(chip, layer, track, row)];
    else if (abs(layer - stems) <= 1) {
      const stop = stopOnStem(chip, layer, track, stems);
      if (stop < lowest || stop > highest) price += 4 * STEP;
    }
    if (price >= least) continue;
    const gateA = prices[END_GATES + i];
    const gateB = prices[END_GATES + TABLE + i];
    const a = columnOfEnd(chip, scratch, trunk, layer, gateA);
    const b = columnOfEnd(chip, scratch, trunk + 1, layer, gateB);
    price += overlapPrice(chip, scratch, layer, track, min(a, b), max(a, b));
    if (price >= least) continue;
    const needsArea =
      layerField(chip, layer, INTRICATE) !== 0 &&
      isHorizontal(chip, layer) &&
      !isStub(chip, gateA) &&
      !isStub(chip, gateB);
    if (needsArea) price += areaPrice(chip, scratch, layer, track, min(a, b), max(a, b));
    if (price >= least) continue;
    least = price;
    trunks[trunk + TRUNK_LAYER] = layer;
    trunks[trunk + END_GATE_USED] = gateA;
    trunks[trunk + 1 + END_GATE_USED] = gateB;
    trunks[trunk + END_COLUMN] = a;
    trunks[trunk + 1 + END_COLUMN] = b;
    trunks[trunk + TRUNK_METAL] = needsArea
      ? lengthen(chip, scratch, layer, track, min(a, b), max(a, b))
      : pair(min(a, b), max(a, b));
    trunks[trunk + BEST_TRACK] = track;
  }
  return least;
}

/** The column of a layer at which a trunk from this end is surely under way; -1 if the end cannot be on the layer. */
function columnUnderWay(chip: Chip, scratch: Scratch, end: i32, layer: i32, heading: i32): i32 {
  const stem = scratch.listB[end + STEM];
  const own = scratch.listA[stem + STEM_LAYER];
  const terminal = scratch.listA[stem + PIN];
  let column = own >= 0 && abs(own - layer) === 1 ? columnOfStem(chip, scratch, stem, layer) : -1;
  if (terminal < 0) return column;
  for (let gate = pinField(chip, terminal, FIRST_GATE); gate < pinField(chip, terminal, END_GATE); gate += GATE_WORDS) {
    const x = xOf(chip.gates[gate + GATE_XY]);
    if (
      (chip.gates[gate + GATE_HEAD] & (LAYER_BITS | CROSSWISE)) === layer &&
      (column < 0 || heading * (x - column) > 0)
    )
      column = x;
  }
  return column;
}

/** The tracks of a horizontal layer that the global graph shows to be open, at a few columns between the ends. */
function openTracks(chip: Chip, scratch: Scratch, trunk: i32, layer: i32, row: i32): i32 {
  const west = columnUnderWay(chip, scratch, trunk, layer, 1);
  const east = west < 0 ? -1 : columnUnderWay(chip, scratch, trunk + 1, layer, -1);
  if (east < 0) return 0;
  const bottom = firstYOfHalf(chip, layer, 2 * row);
  const centre = firstYOfHalf(chip, layer, 2 * row + 1) - bottom;
  const lower = edgeAt(chip, layer, 0, 2 * row);
  const upper = lower + layerField(chip, layer, WIDTH);
  const stride = 1 + divide(east - west, PROBES);
  let tracks = ~(-1 << (firstYOfHalf(chip, layer, 2 * row + 2) - bottom));
  for (let x = west; x < east && tracks !== 0; x += stride) {
    tracks &= (chip.edges[lower + x] & TRACK_BITS) | ((chip.edges[upper + x] & TRACK_BITS) << centre);
  }
  return tracks;
}

/** The trunk, its stems and its siblings must be off the grid. Returns the track, or -1 where obstacles leave none. */
export function chooseTrack(chip: Chip, scratch: Scratch, trunk: i32, row: i32): i32 {
  const stems = scratch.listA;
  const west = scratch.listB[trunk + STEM];
  const east = scratch.listB[trunk + 1 + STEM];
  const planned = scratch.listB[trunk + PLANNED_LAYER];
  priceStem(chip, scratch, west, 0, row);
  priceStem(chip, scratch, east, 1, row);
  scratch.listB[trunk + BEST_TRACK] = -1;
  let least = BLOCKED >> 1;
  const own = stems[west + STEM_LAYER];
  if (own >= 0 && own === stems[east + STEM_LAYER] && abs(stems[west + COLUMN] - stems[east + COLUMN]) <= LONGEST_JOG) {
    priceJogEnds(scratch, firstYOfHalf(chip, own, 2 * row + 2) - firstYOfHalf(chip, own, 2 * row));
    least = tryLayer(chip, scratch, trunk, own, row, -1, least);
  }
  for (let layer = max(0, planned - 2); layer <= min(chip.trunkLayers - 1, planned + 2); layer++) {
    // Where neither end has a pin, any trunk takes two vias, so a good jog is not beaten.
    if (
      !isHorizontal(chip, layer) ||
      (least < 2 * chip.settings[VIA_PRICE] && (stems[west + PIN] & stems[east + PIN]) < 0)
    )
      continue;
    const tracks = openTracks(chip, scratch, trunk, layer, row);
    if (tracks === 0) continue;
    priceEnd(chip, scratch, trunk, layer, row, tracks);
    priceEnd(chip, scratch, trunk + 1, layer, row, tracks);
    least = tryLayer(chip, scratch, trunk, layer, row, tracks, least);
  }
  return scratch.listB[trunk + BEST_TRACK];
}
