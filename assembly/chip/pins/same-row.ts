// Joins near pins of one row by a wave over the free tracks of the lowest layer. A word holds a column's tracks.
import { abs, highestBit, Ints, i32, lowestBit, max, min } from "../../arrays.js";
import { Chip, Scratch } from "../chip.js";
import {
  atX,
  firstYOfHalf,
  HALO,
  isHorizontal,
  layerField,
  NO_EAST,
  NO_NORTH,
  nodeAt,
  pair,
  STEP,
  WIDTH,
  xOf,
} from "../grid.js";
import { ACCESS, claimRoute, emit, emitRun, WIRE } from "../pieces.js";
import { keep } from "../pool.js";
import { firstOfRow } from "../row-index.js";
import { sweepFreeTracks } from "../scans.js";
import {
  BY_VIA,
  CROSSWISE,
  END_GATE,
  FIRST_GATE,
  GATE_HEAD,
  GATE_WORDS,
  GATE_XY,
  gateNodesFrom,
  JOINED,
  LAYER_BITS,
  PARENT,
  PATH,
  PIN_X,
  PROGRESS,
  pinField,
  setPinField,
} from "../terminals.js";

const LONGEST_WAVE: i32 = 20 * STEP;
/** A wave that strays over more tracks than this would wall off the pins between its ends. */
const LONGEST_DETOUR: i32 = 6;

/**
 * Spreads a wave from the tracks `start` of column `from` eastward to column `to`, and returns the tracks that it
 * reaches there. `east` and `north` say which steps are open, and `free` which nodes. `reached` keeps each front.
 */
export function spreadWave(east: Ints, north: Ints, free: Ints, from: i32, to: i32, start: i32, reached: Ints): i32 {
  let front = start;
  for (let x = from; x <= to; x++) {
    const open = free[x];
    const steps = north[x] & open & (open >> 1);
    front &= open;
    let before = 0;
    while (front !== before) {
      before = front;
      front |= ((front & steps) << 1) | ((front >> 1) & steps);
    }
    reached[x] = front;
    if (x < to) front &= east[x];
    if (front === 0) return 0;
  }
  return front;
}

/** The set bit nearest to bit `to`. @inline */
export function nearestBit(bits: i32, to: i32): i32 {
  const above = bits & (-1 << to);
  const below = bits ^ above;
  if (above === 0) return highestBit(below);
  if (below === 0) return lowestBit(above);
  return lowestBit(above) - to <= to - highestBit(below) ? lowestBit(above) : highestBit(below);
}

/** The pin's stub gate on the lowest layer that lies furthest toward `side`, which is 1 or -1. */
function facingGate(chip: Chip, terminal: i32, side: i32): i32 {
  let best = -1;
  for (let gate = pinField(chip, terminal, FIRST_GATE); gate < pinField(chip, terminal, END_GATE); gate += GATE_WORDS) {
    if ((chip.gates[gate + GATE_HEAD] & (LAYER_BITS | BY_VIA | CROSSWISE)) !== 0) continue;
    if (best < 0 || side * (xOf(chip.gates[gate + GATE_XY]) - xOf(chip.gates[best + GATE_XY])) > 0) best = gate;
  }
  return best;
}

/** The tracks of column `x` that are joined to `track` without leaving the column. */
function joinedTracks(scratch: Scratch, x: i32, track: i32): i32 {
  const row = scratch.row;
  return spreadWave(row.left, row.right, row.lower, x, x, 1 << track, row.spare);
}

/** Follows the wave back, keeping to a track while it can. Leaves each column's entry track in `order`. Returns the detour. */
function traceBack(scratch: Scratch, from: i32, to: i32, start: i32, last: i32): i32 {
  const row = scratch.row;
  let track = last;
  let detour = 0;
  for (let x = to; x >= from; x--) {
    const entries = x > from ? row.upper[x - 1] & row.left[x - 1] : start;
    const entry = ((entries >> track) & 1) !== 0 ? track : nearestBit(entries & joinedTracks(scratch, x, track), track);
    detour += abs(entry - track);
    row.order[x] = entry;
    track = entry;
  }
  return detour;
}

function layRun(chip: Chip, scratch: Scratch, bottom: i32, track: i32, from: i32, to: i32): void {
  emitRun(chip, scratch, 0, bottom + track, from, to);
  const last = atX(chip, 0, to, HALO);
  for (let x = from; x <= last; x++) scratch.row.lower[x] &= ~(1 << track);
}

function layWave(chip: Chip, scratch: Scratch, bottom: i32, from: i32, to: i32, last: i32): void {
  const entry = scratch.row.order;
  let runStart = from;
  for (let x = from; x <= to; x++) {
    const track = entry[x];
    const next = x < to ? entry[x + 1] : last;
    if (next === track) continue;
    layRun(chip, scratch, bottom, track, runStart, x);
    emit(scratch, WIRE, pair(x, bottom + min(track, next)), pair(x, bottom + max(track, next)));
    for (let between = min(track, next) + 1; between < max(track, next); between++)
      layRun(chip, scratch, bottom, between, x, x);
    runStart = x;
  }
  layRun(chip, scratch, bottom, last, runStart, to);
}

function join(chip: Chip, scratch: Scratch, terminal: i32, bottom: i32, tracks: i32): void {
  const parent = pinField(chip, terminal, PARENT);
  const gap = pinField(chip, terminal, PIN_X) - pinField(chip, parent, PIN_X);
  if (abs(gap) > LONGEST_WAVE) return;
  const west = facingGate(chip, gap > 0 ? parent : terminal, 1);
  const east = facingGate(chip, gap > 0 ? terminal : parent, -1);
  if (west < 0 || east < 0) return;
  const row = scratch.row;
  const from = xOf(chip.gates[west + GATE_XY]);
  const to = xOf(chip.gates[east + GATE_XY]);
  if (from > to) return;
  const start = gateNodesFrom(chip, west, bottom, tracks);
  const goal =
    gateNodesFrom(chip, east, bottom, tracks) & spreadWave(row.left, row.right, row.lower, from, to, start, row.upper);
  if (goal === 0) return;
  // The inner tracks first: the outer ones run past more pins, so longer trunks need them.
  let best = -1;
  let least = LONGEST_DETOUR + 1;
  for (let rest = goal; rest !== 0 && least > 0; ) {
    const track = nearestBit(rest, tracks >> 1);
    const detour = traceBack(scratch, from, to, start, track);
    if (detour < least) best = track;
    least = min(least, detour);
    rest ^= 1 << track;
  }
  if (best < 0) return;
  traceBack(scratch, from, to, start, best);
  scratch.outEnd = 0;
  emit(scratch, ACCESS, pair(from, bottom + row.order[from]), west);
  layWave(chip, scratch, bottom, from, to, best);
  emit(scratch, ACCESS, pair(to, bottom + best), east);
  const route = keep(chip, scratch);
  claimRoute(chip, route, 1, false);
  setPinField(chip, terminal, PATH, route);
  setPinField(chip, terminal, PROGRESS, JOINED);
}

export function joinSameRow(chip: Chip, scratch: Scratch, rowNumber: i32): void {
  const first = firstOfRow(chip, rowNumber);
  const end = firstOfRow(chip, rowNumber + 1);
  if (first === end || !isHorizontal(chip, 0)) return;
  const row = scratch.row;
  const bottom = firstYOfHalf(chip, 0, 2 * rowNumber);
  const tracks = firstYOfHalf(chip, 0, 2 * rowNumber + 2) - bottom;
  const columns = layerField(chip, 0, WIDTH);
  sweepFreeTracks(chip.cells, nodeAt(chip, 0, 0, bottom), columns, tracks, NO_EAST, row.left);
  sweepFreeTracks(chip.cells, nodeAt(chip, 0, 0, bottom), columns, tracks, NO_NORTH, row.right);
  for (let x = 0; x < columns; x++) row.lower[x] = ~(-1 << tracks);
  // Short connections first: they take the least from the others.
  for (let round = 0; round < 2; round++) {
    for (let entry = first; entry < end; entry++) {
      const terminal = chip.pool[entry];
      const gap = abs(pinField(chip, terminal, PIN_X) - pinField(chip, pinField(chip, terminal, PARENT), PIN_X));
      if ((gap > LONGEST_WAVE / 4 ? 1 : 0) === round) join(chip, scratch, terminal, bottom, tracks);
    }
  }
}
