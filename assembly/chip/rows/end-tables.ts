// What each end of a trunk costs on each track: its stem, its via, or its own way into the pin.
import { abs, i32, lowestBit, min } from "../../arrays.js";
import { Chip, Scratch, SHARING_PRICE, VIA_PRICE } from "../chip.js";
import {
  ABOVE,
  atX,
  atY,
  BELOW,
  CLAIM,
  firstYOfHalf,
  HALO,
  INTRICATE,
  layerField,
  MIN_LENGTH,
  NO_NORTH,
  NO_VIA_DOWN,
  NO_VIA_UP,
  nodeAt,
  PAD_REACH,
  POSITION,
  pair,
  WIDTH,
  xOf,
  Y_AXIS,
  Y_WEIGHT,
  yOf,
} from "../grid.js";
import { clashingPads } from "../pieces.js";
import { gateNodesInRow } from "../pins/homes.js";
import { areaPrice } from "../prices.js";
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
import {
  COLUMN,
  CROSSES,
  END_GATE_USED,
  FIRST_END,
  NEXT_END,
  NO_SPAN,
  ON_STEM,
  PIN,
  PIN_STOPS,
  STEM,
  STEM_LAYER,
  STEM_POSITION,
  TOP,
  TRACK,
  TRUNK_LAYER,
  trunkOf,
} from "./channel.js";
import { neededSpan, pinStopFor, widen } from "./claims.js";

// Tables in `row.prices`, each as long as a row has stops. All but the first have one for each side.
export const TABLE: i32 = 128;
const HALO_PRICES: i32 = 0;
const STEM_CELLS: i32 = TABLE;
/** What the stem adds if the trunk meets it at this stop. */
const STEM_PRICES: i32 = 3 * TABLE;
/** For the layer at hand, by track: what the end costs, and its gate. */
export const END_PRICES: i32 = 5 * TABLE;
export const END_GATES: i32 = 7 * TABLE;
export const BLOCKED: i32 = 1 << 20;

/** The last of the bits stands for all tracks past it. @inline */
export function hasTrack(tracks: i32, track: i32): boolean {
  return ((tracks >> min(track, 31)) & 1) !== 0;
}

function priceHalos(chip: Chip, scratch: Scratch, stem: i32, bottom: i32, stops: i32): void {
  const layer = scratch.listA[stem + STEM_LAYER];
  const column = scratch.listA[stem + COLUMN];
  for (let stop = 0; stop < stops; stop++) {
    let price = 0;
    for (let y = atY(chip, layer, bottom + stop, HALO); y > bottom + stop; y--) {
      if (chip.cells[nodeAt(chip, layer, column, y)] >= CLAIM) price = chip.settings[SHARING_PRICE];
    }
    scratch.row.prices[HALO_PRICES + stop] = price;
  }
}

function priceAreas(chip: Chip, scratch: Scratch, stem: i32, table: i32, needed: i32, bottom: i32, stops: i32): void {
  const stems = scratch.listA;
  for (let stop = 0; stop < stops; stop++) {
    let span = widen(needed, bottom + stop);
    if (stems[stem + PIN] >= 0) span = widen(span, pinStopFor(stems[stem + PIN_STOPS], bottom, span));
    const price = areaPrice(chip, scratch, stems[stem + STEM_LAYER], stems[stem + COLUMN], xOf(span), yOf(span));
    scratch.row.prices[table + stop] += min(BLOCKED, price);
  }
}

/** One sweep up and one down carry the price out from what the stem has already, or from its pin. */
export function priceStem(chip: Chip, scratch: Scratch, stem: i32, side: i32, row: i32): void {
  const stems = scratch.listA;
  const layer = stems[stem + STEM_LAYER];
  if (layer < 0) return;
  const prices = scratch.row.prices;
  const cells = chip.cells;
  const axes = chip.axes;
  const sharing = chip.settings[SHARING_PRICE];
  const bottom = firstYOfHalf(chip, layer, 2 * row);
  const stops = firstYOfHalf(chip, layer, 2 * row + 2) - bottom;
  const width = layerField(chip, layer, WIDTH);
  const positions = layerField(chip, layer, Y_AXIS) + bottom + POSITION;
  const base = axes[positions];
  const weight = layerField(chip, layer, Y_WEIGHT);
  const hasPin = stems[stem + PIN] >= 0;
  const needed = neededSpan(chip, scratch, stem, row);
  const span =
    hasPin && needed !== NO_SPAN ? widen(needed, pinStopFor(stems[stem + PIN_STOPS], bottom, needed)) : needed;
  const low = span === NO_SPAN ? stops : xOf(span) - bottom;
  const high = span === NO_SPAN ? -1 : yOf(span) - bottom;
  const starts = span !== NO_SPAN ? 0 : hasPin ? stems[stem + PIN_STOPS] : -1;
  const startPrice = hasPin ? chip.settings[VIA_PRICE] : 0;
  const halos = layerField(chip, layer, INTRICATE) !== 0 && (stems[stem + CROSSES] & TOP) === 0;
  if (halos) priceHalos(chip, scratch, stem, bottom, stops);
  const table = STEM_PRICES + side * TABLE;
  const saved = STEM_CELLS + side * TABLE;
  let node = nodeAt(chip, layer, stems[stem + COLUMN], bottom);
  // The running price leaves out the stop's position, so that a step adds its length by itself.
  let running = BLOCKED;
  for (let stop = 0; stop < stops; stop++, node += width) {
    const cell = cells[node];
    const position = (axes[positions + stop] - base) * weight;
    if (hasTrack(starts, stop)) running = min(running, startPrice - position);
    running = stop >= low && stop <= high ? -position : running + (cell >= CLAIM ? sharing : 0);
    prices[saved + stop] = cell;
    prices[table + stop] = min(BLOCKED, running + position) + (halos && stop > high ? prices[HALO_PRICES + stop] : 0);
    if ((cell & NO_NORTH) !== 0) running = BLOCKED;
  }
  running = 4 * BLOCKED;
  for (let stop = span === NO_SPAN ? stops - 1 : low; stop >= 0; stop--) {
    const cell = prices[saved + stop];
    const position = (axes[positions + stop] - base) * weight;
    if ((cell & NO_NORTH) !== 0) running = 4 * BLOCKED;
    if (hasTrack(starts, stop))
      running = min(running, startPrice + position + (halos ? prices[HALO_PRICES + stop] : 0));
    running = stop === low ? position : running + (cell >= CLAIM ? sharing : 0);
    prices[table + stop] = min(prices[table + stop], running - position);
  }
  if (layerField(chip, layer, MIN_LENGTH) !== 0 && stems[stem + CROSSES] === 0)
    priceAreas(chip, scratch, stem, table, needed, bottom, stops);
}

/** The column of a trunk's layer in which it meets a stem. @inline */
export function columnOfStem(chip: Chip, scratch: Scratch, stem: i32, layer: i32): i32 {
  const own = scratch.listA[stem + STEM_LAYER];
  const column = scratch.listA[stem + COLUMN];
  return own === layer ? column : atX(chip, own, column, layer > own ? ABOVE : BELOW);
}

function priceViasToStem(chip: Chip, scratch: Scratch, stem: i32, side: i32, layer: i32, row: i32, tracks: i32): void {
  const prices = scratch.row.prices;
  const cells = chip.cells;
  const axes = chip.axes;
  const own = scratch.listA[stem + STEM_LAYER];
  const bottom = firstYOfHalf(chip, layer, 2 * row);
  const offset = side * TABLE - firstYOfHalf(chip, own, 2 * row);
  const column = columnOfStem(chip, scratch, stem, layer);
  const node = nodeAt(chip, layer, column, bottom);
  const width = layerField(chip, layer, WIDTH);
  const crossings = layerField(chip, layer, Y_AXIS) + bottom + (own > layer ? ABOVE : BELOW);
  const noViaHere = own < layer ? NO_VIA_DOWN : NO_VIA_UP;
  const noViaThere = own < layer ? NO_VIA_UP : NO_VIA_DOWN;
  const padsClash = (layerField(chip, layer, PAD_REACH) | layerField(chip, own, PAD_REACH)) !== 0;
  const via = chip.settings[VIA_PRICE];
  for (let rest = tracks; rest !== 0; rest &= rest - 1) {
    const track = lowestBit(rest);
    const stop = axes[crossings + track];
    const forbidden = (cells[node + track * width] & noViaHere) | (prices[STEM_CELLS + offset + stop] & noViaThere);
    let price = forbidden !== 0 ? BLOCKED : prices[STEM_PRICES + offset + stop] + via;
    if (padsClash && price < BLOCKED) {
      const clashes =
        clashingPads(chip, layer, pair(column, bottom + track)) +
        clashingPads(chip, own, pair(scratch.listA[stem + COLUMN], stop));
      price += clashes * chip.settings[SHARING_PRICE];
    }
    prices[END_PRICES + side * TABLE + track] = price;
    prices[END_GATES + side * TABLE + track] = ON_STEM;
  }
}

/** A trunk that runs into the pin itself needs no stem. Its price counts the wire that the gate's column saves or adds. */
function priceDirectEntries(chip: Chip, scratch: Scratch, end: i32, layer: i32, row: i32, tracks: i32): void {
  const prices = scratch.row.prices;
  const stem = scratch.listB[end + STEM];
  const terminal = scratch.listA[stem + PIN];
  const here = scratch.listA[stem + STEM_POSITION];
  const there = scratch.listA[scratch.listB[(end ^ 1) + STEM] + STEM_POSITION];
  const sharing = chip.settings[SHARING_PRICE];
  const endGate = pinField(chip, terminal, END_GATE);
  for (let gate = pinField(chip, terminal, FIRST_GATE); gate < endGate; gate += GATE_WORDS) {
    const head = chip.gates[gate + GATE_HEAD];
    if ((head & (LAYER_BITS | CROSSWISE)) !== layer) continue;
    const column = xOf(chip.gates[gate + GATE_XY]);
    const detour = abs(atX(chip, layer, column, POSITION) - there) - abs(here - there);
    const base = gatePrice(head, chip.settings[VIA_PRICE]) + detour + ((head & SPILLS) !== 0 ? sharing : 0);
    for (let rest = gateNodesInRow(chip, gate, row) & tracks; rest !== 0; rest &= rest - 1) {
      const at = (end & 1) * TABLE + lowestBit(rest);
      const clashes =
        (head & BY_VIA) !== 0
          ? clashingPads(chip, layer, pair(column, firstYOfHalf(chip, layer, 2 * row) + lowestBit(rest)))
          : 0;
      if (base + clashes * sharing >= prices[END_PRICES + at]) continue;
      prices[END_PRICES + at] = base + clashes * sharing;
      prices[END_GATES + at] = gate;
    }
  }
}

/** Fills an end's tables for some tracks of a horizontal layer. */
export function priceEnd(chip: Chip, scratch: Scratch, end: i32, layer: i32, row: i32, tracks: i32): void {
  const trunks = scratch.listB;
  const prices = scratch.row.prices;
  const table = (end & 1) * TABLE;
  const stem = trunks[end + STEM];
  const own = scratch.listA[stem + STEM_LAYER];
  if (own >= 0 && abs(own - layer) === 1) priceViasToStem(chip, scratch, stem, end & 1, layer, row, tracks);
  else for (let rest = tracks; rest !== 0; rest &= rest - 1) prices[END_PRICES + table + lowestBit(rest)] = BLOCKED;
  if (scratch.listA[stem + PIN] >= 0) priceDirectEntries(chip, scratch, end, layer, row, tracks);
  // Merged with a sibling on its track, the trunk shares that sibling's via.
  for (let other = scratch.listA[stem + FIRST_END]; other >= 0; other = trunks[other + NEXT_END]) {
    const sibling = trunkOf(other);
    if (trunks[sibling + TRACK] < 0 || trunks[sibling + TRUNK_LAYER] !== layer) continue;
    const at = table + trunks[sibling + TRACK] - firstYOfHalf(chip, layer, 2 * row);
    const gate = trunks[other + END_GATE_USED];
    if (gate >= 0 && (chip.gates[gate + GATE_HEAD] & BY_VIA) === 0) continue;
    prices[END_PRICES + at] = 0;
    prices[END_GATES + at] = gate;
  }
}

/** Fills both ends' tables for a jog on the stems' own layer. */
export function priceJogEnds(scratch: Scratch, stops: i32): void {
  const prices = scratch.row.prices;
  for (let table = 0; table <= TABLE; table += TABLE) {
    for (let at = table; at < table + stops; at++) {
      prices[END_PRICES + at] = prices[STEM_PRICES + at];
      prices[END_GATES + at] = ON_STEM;
    }
  }
}
