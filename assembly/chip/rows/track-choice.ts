// Chooses one trunk's layer and track: the place where it, its stems and its vias cost least.
import { abs, i32, lowestBit, max, min } from "../../arrays.js";
import { Chip, Scratch, SHARING_PRICE, VIA_PRICE } from "../chip.js";
import {
  ABOVE,
  atX,
  atY,
  BELOW,
  CLAIM,
  CLAIMS,
  firstYOfHalf,
  HALF,
  HALO,
  INTRICATE,
  isHorizontal,
  layerField,
  NO_EAST,
  NO_NORTH,
  NO_VIA_DOWN,
  NO_VIA_UP,
  nodeAt,
  POSITION,
  pair,
  STEP,
  WIDTH,
  X_WEIGHT,
  xOf,
  yOf,
} from "../grid.js";
import { clashingPads } from "../pieces.js";
import { gateNodesInRow } from "../pins/homes.js";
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
  gatePrice,
  LAYER_BITS,
  pinField,
  SPILLS,
} from "../terminals.js";
import { numberOf, stemLayer } from "./bounds.js";
import {
  COLUMN,
  CROSSES,
  END_COLUMN,
  END_GATE_USED,
  FIRST_END,
  GRUDGES,
  NEXT_END,
  NO_SPAN,
  ON_STEM,
  PIN,
  PIN_STOPS,
  PLANNED_HALF,
  PLANNED_LAYER,
  STEM,
  STEM_LAYER,
  STEM_POSITION,
  TOP,
  TRACK,
  TRUNK_LAYER,
  TRUNK_METAL,
  trunkOf,
} from "./channel.js";
import { neededSpan, pinStopFor, stopOnStem, widen } from "./claims.js";

// Tables in `row.prices`, each as long as a row has stops; the last four have one for each side.
const TABLE: i32 = 128;
const NODE_SUMS: i32 = 0;
const WIRE_SUMS: i32 = TABLE;
/** What the stem adds if the trunk meets it at this stop. */
const STEM_PRICES: i32 = 2 * TABLE;
/** For the layer at hand, by track: what the end costs, and its gate. */
const END_PRICES: i32 = 4 * TABLE;
const END_GATES: i32 = 6 * TABLE;

/** Grudges are kept for this many places on each of three layers. */
export const PLACES: i32 = 64;
const LONGEST_JOG: i32 = 3;
const BLOCKED: i32 = 1 << 20;

/** @inline */
function spanPrice(chip: Chip, scratch: Scratch, stem: i32, bottom: i32, needed: i32): i32 {
  const stems = scratch.listA;
  const prices = scratch.row.prices;
  const layer = stems[stem + STEM_LAYER];
  const span = stems[stem + PIN] >= 0 ? widen(needed, pinStopFor(stems[stem + PIN_STOPS], bottom, needed)) : needed;
  const low = xOf(span) - bottom;
  const high = yOf(span) - bottom;
  const wire = prices[WIRE_SUMS + high] - prices[WIRE_SUMS + low] - prices[NODE_SUMS + low];
  if (layerField(chip, layer, INTRICATE) === 0) return wire + prices[NODE_SUMS + high + 1];
  const last = (stems[stem + CROSSES] & TOP) !== 0 ? high : min(TABLE - 2, atY(chip, layer, yOf(span), HALO) - bottom);
  const area =
    stems[stem + CROSSES] !== 0 ? 0 : areaPrice(chip, scratch, layer, stems[stem + COLUMN], xOf(span), yOf(span));
  return wire + prices[NODE_SUMS + last + 1] + area;
}

function priceStem(chip: Chip, scratch: Scratch, stem: i32, side: i32, row: i32): void {
  const layer = scratch.listA[stem + STEM_LAYER];
  if (layer < 0) return;
  const prices = scratch.row.prices;
  const cells = chip.cells;
  const sharing = chip.settings[SHARING_PRICE];
  const bottom = firstYOfHalf(chip, layer, 2 * row);
  const stops = firstYOfHalf(chip, layer, 2 * row + 2) - bottom;
  const reach = min(TABLE - 1, atY(chip, layer, bottom + stops - 1, HALO) + 1 - bottom);
  const width = layerField(chip, layer, WIDTH);
  let node = nodeAt(chip, layer, scratch.listA[stem + COLUMN], bottom);
  let shared = 0;
  let blocked = 0;
  prices[NODE_SUMS] = 0;
  for (let stop = 0; stop < reach; stop++) {
    const cell = cells[node];
    prices[WIRE_SUMS + stop] = blocked + atY(chip, layer, bottom + stop, POSITION);
    shared += cell >= CLAIM ? sharing : 0;
    blocked += (cell & NO_NORTH) !== 0 ? BLOCKED : 0;
    prices[NODE_SUMS + stop + 1] = shared;
    node += width;
  }
  const needed = neededSpan(chip, scratch, stem, row);
  const pinVia = scratch.listA[stem + PIN] >= 0 ? chip.settings[VIA_PRICE] : 0;
  const without = needed === NO_SPAN ? -pinVia : spanPrice(chip, scratch, stem, bottom, needed);
  for (let stop = 0; stop < stops; stop++) {
    prices[STEM_PRICES + side * TABLE + stop] =
      spanPrice(chip, scratch, stem, bottom, widen(needed, bottom + stop)) - without;
  }
}

/** The column of a trunk's layer in which it meets a stem. @inline */
function columnOfStem(chip: Chip, scratch: Scratch, stem: i32, layer: i32): i32 {
  const own = scratch.listA[stem + STEM_LAYER];
  const column = scratch.listA[stem + COLUMN];
  return own === layer ? column : atX(chip, own, column, layer > own ? ABOVE : BELOW);
}

function priceViasToStem(chip: Chip, scratch: Scratch, stem: i32, side: i32, layer: i32, row: i32): void {
  const prices = scratch.row.prices;
  const own = scratch.listA[stem + STEM_LAYER];
  const bottom = firstYOfHalf(chip, layer, 2 * row);
  const tracks = firstYOfHalf(chip, layer, 2 * row + 2) - bottom;
  const stemBottom = firstYOfHalf(chip, own, 2 * row);
  const stemColumn = scratch.listA[stem + COLUMN];
  const column = columnOfStem(chip, scratch, stem, layer);
  const intricate = (layerField(chip, layer, INTRICATE) | layerField(chip, own, INTRICATE)) !== 0;
  const via = chip.settings[VIA_PRICE];
  for (let track = 0; track < tracks; track++) {
    const stop = stopOnStem(chip, layer, bottom + track, own);
    let price = prices[STEM_PRICES + side * TABLE + stop - stemBottom];
    if (own !== layer) {
      const here = chip.cells[nodeAt(chip, layer, column, bottom + track)] & (own < layer ? NO_VIA_DOWN : NO_VIA_UP);
      const there = chip.cells[nodeAt(chip, own, stemColumn, stop)] & (own < layer ? NO_VIA_UP : NO_VIA_DOWN);
      price += (here | there) !== 0 ? BLOCKED : via;
      if (intricate)
        price +=
          chip.settings[SHARING_PRICE] *
          (clashingPads(chip, layer, pair(column, bottom + track)) + clashingPads(chip, own, pair(stemColumn, stop)));
    }
    prices[END_PRICES + side * TABLE + track] = price;
    prices[END_GATES + side * TABLE + track] = ON_STEM;
  }
}

/** A trunk that runs into the pin itself needs no stem. Its price counts the wire that the gate's column saves or adds. */
function priceDirectEntries(chip: Chip, scratch: Scratch, end: i32, layer: i32, row: i32): boolean {
  const prices = scratch.row.prices;
  const side = end & 1;
  const stem = scratch.listB[end + STEM];
  const terminal = scratch.listA[stem + PIN];
  const here = scratch.listA[stem + STEM_POSITION];
  const there = scratch.listA[scratch.listB[(end ^ 1) + STEM] + STEM_POSITION];
  const bottom = firstYOfHalf(chip, layer, 2 * row);
  let any = false;
  for (let gate = pinField(chip, terminal, FIRST_GATE); gate < pinField(chip, terminal, END_GATE); gate += GATE_WORDS) {
    const head = chip.gates[gate + GATE_HEAD];
    if ((head & (LAYER_BITS | CROSSWISE)) !== layer) continue;
    const column = xOf(chip.gates[gate + GATE_XY]);
    const base =
      gatePrice(head, chip.settings[VIA_PRICE]) +
      abs(atX(chip, layer, column, POSITION) - there) -
      abs(here - there) +
      ((head & SPILLS) !== 0 ? chip.settings[SHARING_PRICE] : 0);
    for (let rest = gateNodesInRow(chip, gate, row); rest !== 0; rest &= rest - 1) {
      const at = side * TABLE + lowestBit(rest);
      const price =
        base +
        ((head & BY_VIA) !== 0
          ? chip.settings[SHARING_PRICE] * clashingPads(chip, layer, pair(column, bottom + lowestBit(rest)))
          : 0);
      if (price >= prices[END_PRICES + at]) continue;
      prices[END_PRICES + at] = price;
      prices[END_GATES + at] = gate;
      any = true;
    }
  }
  return any;
}

/** Fills the end's tables for a layer. Returns false if the end cannot be on it. */
function priceEnd(chip: Chip, scratch: Scratch, end: i32, layer: i32, row: i32): boolean {
  const trunks = scratch.listB;
  const prices = scratch.row.prices;
  const side = end & 1;
  const stem = trunks[end + STEM];
  const own = scratch.listA[stem + STEM_LAYER];
  let possible = own >= 0 && abs(own - layer) <= 1;
  if (possible) priceViasToStem(chip, scratch, stem, side, layer, row);
  else for (let track = 0; track < 32; track++) prices[END_PRICES + side * TABLE + track] = BLOCKED;
  if (!isHorizontal(chip, layer)) return possible;
  if (scratch.listA[stem + PIN] >= 0 && priceDirectEntries(chip, scratch, end, layer, row)) possible = true;
  // Merged with a sibling on its track, the trunk shares that sibling's via.
  for (let other = scratch.listA[stem + FIRST_END]; other >= 0; other = trunks[other + NEXT_END]) {
    const sibling = trunkOf(other);
    if (trunks[sibling + TRACK] < 0 || trunks[sibling + TRUNK_LAYER] !== layer) continue;
    const at = side * TABLE + trunks[sibling + TRACK] - firstYOfHalf(chip, layer, 2 * row);
    const gate = trunks[other + END_GATE_USED];
    if (gate >= 0 && (chip.gates[gate + GATE_HEAD] & BY_VIA) === 0) continue;
    prices[END_PRICES + at] = 0;
    prices[END_GATES + at] = gate;
  }
  return possible;
}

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

/** Tries the tracks of a layer, and gives the trunk any that costs less than `least`. Returns the least price. */
function tryLayer(chip: Chip, scratch: Scratch, trunk: i32, layer: i32, row: i32, limit: i32): i32 {
  const trunks = scratch.listB;
  const prices = scratch.row.prices;
  const bottom = firstYOfHalf(chip, layer, 2 * row);
  const tracks = firstYOfHalf(chip, layer, 2 * row + 2) - bottom;
  const length = abs(
    scratch.listA[trunks[trunk + STEM] + STEM_POSITION] - scratch.listA[trunks[trunk + 1 + STEM] + STEM_POSITION],
  );
  const base = length * (layerField(chip, layer, X_WEIGHT) - 1) + (layer === trunks[trunk + PLANNED_LAYER] ? 0 : STEP);
  const bounded = abs(layer - stemLayer(chip)) <= 1;
  const lowest = firstYOfHalf(chip, stemLayer(chip), 2 * row) + scratch.row.lowest[numberOf(trunk)];
  const highest = firstYOfHalf(chip, stemLayer(chip), 2 * row + 2) - 1 - scratch.row.highest[numberOf(trunk)];
  const grudges = trunks[trunk + GRUDGES];
  let least = limit;
  for (let i = 0; i < tracks; i++) {
    const track = bottom + i;
    let price = base + prices[END_PRICES + i] + prices[END_PRICES + TABLE + i];
    if (price >= least) continue;
    if (atY(chip, layer, track, HALF) !== trunks[trunk + PLANNED_HALF]) price += 4;
    if (grudges >= 0) price += scratch.listC[grudges + grudgeIndex(chip, layer, track, row)];
    else if (bounded) {
      const stop = stopOnStem(chip, layer, track, stemLayer(chip));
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
    prices[8 * TABLE] = track;
  }
  return least;
}

/** The trunk, its stems and its siblings must be off the grid. Returns the track, or -1 where obstacles leave none. */
export function chooseTrack(chip: Chip, scratch: Scratch, trunk: i32, row: i32): i32 {
  const stems = scratch.listA;
  const west = scratch.listB[trunk + STEM];
  const east = scratch.listB[trunk + 1 + STEM];
  const planned = scratch.listB[trunk + PLANNED_LAYER];
  priceStem(chip, scratch, west, 0, row);
  priceStem(chip, scratch, east, 1, row);
  scratch.row.prices[8 * TABLE] = -1;
  let least = BLOCKED >> 1;
  for (let layer = min(chip.trunkLayers - 1, planned + 2); layer >= max(0, planned - 2); layer--) {
    const canJog =
      stems[west + STEM_LAYER] === layer &&
      stems[east + STEM_LAYER] === layer &&
      abs(stems[west + COLUMN] - stems[east + COLUMN]) <= LONGEST_JOG;
    if (!isHorizontal(chip, layer) && !canJog) continue;
    if (priceEnd(chip, scratch, trunk, layer, row) && priceEnd(chip, scratch, trunk + 1, layer, row))
      least = tryLayer(chip, scratch, trunk, layer, row, least);
  }
  return scratch.row.prices[8 * TABLE];
}
