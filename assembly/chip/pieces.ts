// A route is a list of pieces: its metal, and the nodes that it keeps other nets off.

import { abs, i32, max, min } from "../arrays.js";
import { Chip, Scratch } from "./chip.js";
import {
  ABOVE,
  across,
  atStop,
  atX,
  atY,
  CLAIM,
  COORDINATE,
  HALO,
  isHorizontal,
  layerField,
  nodeOf,
  onTrack,
  PAD_REACH,
  POSITION,
  SHARED,
  stopCount,
  stopOf,
  trackCount,
  trackOf,
  WIDTH,
  xOf,
  yOf,
} from "./grid.js";
import { endOf } from "./pool.js";
import { addToCells } from "./scans.js";
import { BY_VIA, GATE_HEAD, LAYER_BITS } from "./terminals.js";
import { heat, widenBounds } from "./tiles.js";

/** The kind and the layer, then two words that depend on the kind. */
export const PIECE_WORDS: i32 = 3;
export const KIND_BITS: i32 = 112;
/** From one node to another, east or north. */
export const WIRE: i32 = 0;
/** Like a wire, but only there to give a short wire its area. */
export const PATCH: i32 = 16;
/** Like a wire, but the nodes that the net claims. Along the track. */
export const CLAIMED: i32 = 32;
/** Its node on this layer, and on the one above. */
export const VIA: i32 = 48;
/** A node, and the gate by which it reaches a pin. */
export const ACCESS: i32 = 64;
/** A node that an off-grid via reaches toward, and that counts as its pad too. */
export const PAD: i32 = 96;
/** Stage 3 has left something of the net for stage 4. */
export const LEFT_OVER: i32 = 80;
/** Flags of a wire that stage 3 has cut at the edge of a row. */
export const GOES_ON: i32 = 128;
export const CAME_IN: i32 = 256;

/** @inline */
export function emit(scratch: Scratch, head: i32, a: i32, b: i32): void {
  const out = scratch.out;
  const at = scratch.outEnd;
  out[at] = head;
  out[at + 1] = a;
  out[at + 2] = b;
  scratch.outEnd = at + PIECE_WORDS;
}

/** Emits a piece between two stops of a track. Only a claim may have no length. */
export function emitAlong(chip: Chip, scratch: Scratch, head: i32, track: i32, from: i32, to: i32): void {
  const layer = head & LAYER_BITS;
  if (from === to && (head & KIND_BITS) !== CLAIMED) return;
  emit(scratch, head, onTrack(chip, layer, track, from), onTrack(chip, layer, track, to));
}

export function emitVia(chip: Chip, scratch: Scratch, lowerLayer: i32, xy: i32): void {
  emit(scratch, VIA | lowerLayer, xy, across(chip, lowerLayer, xy, ABOVE));
}

/** Emits a wire along a track with its claim. */
export function emitRun(chip: Chip, scratch: Scratch, layer: i32, track: i32, from: i32, to: i32): void {
  emitAlong(chip, scratch, WIRE | layer, track, from, to);
  emitAlong(chip, scratch, CLAIMED | layer, track, from, atStop(chip, layer, to, HALO));
}

/** The distance between the nodes of a piece from `a` to `b`. @inline */
export function strideOf(chip: Chip, layer: i32, a: i32, b: i32): i32 {
  return xOf(a) === xOf(b) ? layerField(chip, layer, WIDTH) : 1;
}

/** Adds `count` claims to the nodes from `a` to `b`. Returns true if one of them is now shared. @inline */
export function claimNodes(chip: Chip, layer: i32, a: i32, b: i32, count: i32): boolean {
  const cells = chip.cells;
  if (xOf(a) !== xOf(b)) return addToCells(cells, nodeOf(chip, layer, a), b - a + 1, count * CLAIM, SHARED);
  const stride = layerField(chip, layer, WIDTH);
  const last = nodeOf(chip, layer, b);
  let seen = 0;
  for (let node = nodeOf(chip, layer, a); node <= last; node += stride) {
    const cell = cells[node] + count * CLAIM;
    cells[node] = cell;
    seen |= cell;
  }
  return (seen & SHARED) !== 0;
}

/** @inline */
export function claimPad(chip: Chip, layer: i32, xy: i32, count: i32): void {
  if (layerField(chip, layer, PAD_REACH) !== 0) chip.pads[nodeOf(chip, layer, xy)] += count;
}

/** True when pads at `a` and `b` of a layer would be too near each other. */
export function padsClash(chip: Chip, layer: i32, a: i32, b: i32): boolean {
  if (abs(trackOf(chip, layer, a) - trackOf(chip, layer, b)) !== 1) return false;
  const gap =
    atStop(chip, layer, stopOf(chip, layer, a), COORDINATE) - atStop(chip, layer, stopOf(chip, layer, b), COORDINATE);
  return abs(gap) < layerField(chip, layer, PAD_REACH);
}

/** The stops within the pad reach of `stop`, as a pair. */
export function padNeighbours(chip: Chip, layer: i32, stop: i32): i32 {
  const reach = layerField(chip, layer, PAD_REACH);
  const here = atStop(chip, layer, stop, COORDINATE);
  let low = stop;
  let high = stop;
  while (low > 0 && here - atStop(chip, layer, low - 1, COORDINATE) < reach) low--;
  while (high + 1 < stopCount(chip, layer) && atStop(chip, layer, high + 1, COORDINATE) - here < reach) high++;
  return low | (high << 16);
}

/** How many pads, of any net, are too near a pad at `xy`. */
export function clashingPads(chip: Chip, layer: i32, xy: i32): i32 {
  if (layerField(chip, layer, PAD_REACH) === 0) return 0;
  const track = trackOf(chip, layer, xy);
  const stops = padNeighbours(chip, layer, stopOf(chip, layer, xy));
  let count = 0;
  for (let other = track - 1; other <= track + 1; other += 2) {
    if (other < 0 || other >= trackCount(chip, layer)) continue;
    for (let stop = xOf(stops); stop <= yOf(stops); stop++)
      count += chip.pads[nodeOf(chip, layer, onTrack(chip, layer, other, stop))];
  }
  return count;
}

/** True for a piece with a pad on its own layer alone. @inline */
export function isLonePad(chip: Chip, kind: i32, gate: i32): boolean {
  return kind === PAD || (kind === ACCESS && (chip.gates[gate + GATE_HEAD] & BY_VIA) !== 0);
}

function heatNode(chip: Chip, layer: i32, xy: i32): void {
  heat(chip, atX(chip, layer, xOf(xy), POSITION), atY(chip, layer, yOf(xy), POSITION));
}

function heatSharedNodes(chip: Chip, layer: i32, a: i32, b: i32): void {
  const step = isHorizontal(chip, layer) ? 1 : 1 << 16;
  for (let xy = a; xy !== b + step; xy += step)
    if (chip.cells[nodeOf(chip, layer, xy)] >= 2 * CLAIM) heatNode(chip, layer, xy);
}

function placePad(chip: Chip, layer: i32, xy: i32, count: i32, watch: boolean): boolean {
  claimPad(chip, layer, xy, count);
  if (clashingPads(chip, layer, xy) === 0) return false;
  if (watch) heatNode(chip, layer, xy);
  return true;
}

/**
 * Puts a route on the grid, or with a `count` of -1 takes it off. Returns true if it is in conflict there.
 * With `watch`, it heats the tiles of its conflicts.
 */
export function claimRoute(chip: Chip, route: i32, count: i32, watch: boolean): boolean {
  const pool = chip.pool;
  const end = endOf(chip, route);
  let conflict = false;
  for (let piece = route + 1; piece < end; piece += PIECE_WORDS) {
    const kind = pool[piece] & KIND_BITS;
    const layer = pool[piece] & LAYER_BITS;
    const a = pool[piece + 1];
    const b = pool[piece + 2];
    if (kind === CLAIMED && claimNodes(chip, layer, a, b, count)) {
      if (watch) heatSharedNodes(chip, layer, a, b);
      conflict = true;
    }
    if (kind === VIA && layerField(chip, layer + 1, PAD_REACH) !== 0 && placePad(chip, layer + 1, b, count, watch))
      conflict = true;
    const hasPad = layerField(chip, layer, PAD_REACH) !== 0 && (kind === VIA || isLonePad(chip, kind, b));
    if (hasPad && placePad(chip, layer, a, count, watch)) conflict = true;
  }
  return conflict;
}

/** Widens a net's bounds to its route, and to the tracks next to it, whose pads can clash with its own. */
export function boundRoute(chip: Chip, net: i32, route: i32): void {
  const pool = chip.pool;
  const end = endOf(chip, route);
  let x0 = 1 << 30;
  let y0 = 1 << 30;
  let x1 = -1;
  let y1 = -1;
  for (let piece = route + 1; piece < end; piece += PIECE_WORDS) {
    if ((pool[piece] & KIND_BITS) !== CLAIMED) continue;
    const layer = pool[piece] & LAYER_BITS;
    x0 = min(x0, atX(chip, layer, max(0, xOf(pool[piece + 1]) - 1), POSITION));
    y0 = min(y0, atY(chip, layer, max(0, yOf(pool[piece + 1]) - 1), POSITION));
    x1 = max(x1, atX(chip, layer, xOf(pool[piece + 2]) + 1, POSITION));
    y1 = max(y1, atY(chip, layer, yOf(pool[piece + 2]) + 1, POSITION));
  }
  if (x1 >= 0) widenBounds(chip, net, x0, y0, x1, y1);
}
