// The global routing graph: the grid with each half row shrunk to one point in y. A node's word describes the edge
// that leaves it: eastward on a horizontal layer, where it has as many places as free tracks, else northward, with one.
import { countBits, divide, i32, max, min } from "../../arrays.js";
import { Chip, Scratch } from "../chip.js";
import {
  atX,
  CLAIMS,
  FIRST_EDGE,
  firstYOfHalf,
  isHorizontal,
  layerField,
  NO_EAST,
  NO_NORTH,
  nodeAt,
  POSITION,
  pair,
  WIDTH,
} from "../grid.js";
import { endOf } from "../pool.js";
import { sweepFreeTracks } from "../scans.js";
import { heat, widenBounds } from "../tiles.js";

export const TRACK_BITS: i32 = 0x7fff;
/** On the edge across a row's centre line: the column is kept for a pin. */
export const PIN_COLUMN: i32 = 0x8000;
const USE: i32 = 1 << 16;
export const USES: i32 = 0xff0000;
const HISTORY: i32 = 1 << 24;

/** A path is its anchor, then its corners. The anchor is the terminal where it ends, or ~connection if on a path. */
export const ANCHOR: i32 = 1;
export const FIRST_POINT: i32 = 2;

/** @inline */
export function point(layer: i32, x: i32, half: i32): i32 {
  return x | (half << 16) | (layer << 28);
}

/** @inline */
export function halfOf(corner: i32): i32 {
  return (corner >> 16) & 0xfff;
}

/** @inline */
export function layerOf(corner: i32): i32 {
  return corner >> 28;
}

/** @inline */
export function edgeAt(chip: Chip, layer: i32, x: i32, half: i32): i32 {
  return layerField(chip, layer, FIRST_EDGE) + half * layerField(chip, layer, WIDTH) + x;
}

/** @inline */
export function useOf(edge: i32): i32 {
  return (edge >> 16) & 0xff;
}

/** @inline */
export function historyOf(edge: i32): i32 {
  return edge >> 24;
}

/** @inline */
function overflows(edge: i32): boolean {
  return useOf(edge) > countBits(edge & TRACK_BITS);
}

function middleOfHalf(chip: Chip, layer: i32, half: i32): i32 {
  return (firstYOfHalf(chip, layer, half) + firstYOfHalf(chip, layer, half + 1) - 1) >> 1;
}

/** Finds the room on the edges of one half row. */
export function measureHalf(chip: Chip, scratch: Scratch, half: i32): void {
  const free = scratch.row.spare;
  for (let layer = 0; layer < chip.trunkLayers; layer++) {
    const columns = layerField(chip, layer, WIDTH);
    const first = edgeAt(chip, layer, 0, half);
    if (isHorizontal(chip, layer)) {
      const bottom = firstYOfHalf(chip, layer, half);
      const tracks = firstYOfHalf(chip, layer, half + 1) - bottom;
      sweepFreeTracks(chip.cells, nodeAt(chip, layer, 0, bottom), columns, tracks, NO_EAST | CLAIMS, free);
      for (let x = 0; x < columns; x++) chip.edges[first + x] = free[x];
    } else if (half + 1 < chip.halves) {
      const bottom = max(0, middleOfHalf(chip, layer, half));
      const steps = min(31, middleOfHalf(chip, layer, half + 1) - bottom);
      sweepFreeTracks(chip.cells, nodeAt(chip, layer, 0, bottom), columns, steps, NO_NORTH, free);
      for (let x = 0; x < columns; x++) chip.edges[first + x] = free[x] === ~(-1 << steps) ? 1 : 0;
    }
  }
}

// What `visitPath` does to each edge.
export const LOOK: i32 = 0;
export const TAKE: i32 = 1;
/** Gives the edges back, and raises the price of those that overflowed. */
export const RELEASE: i32 = 2;

/** Returns how many of the path's edges overflow, with the path on them. */
export function visitPath(chip: Chip, path: i32, action: i32): i32 {
  const pool = chip.pool;
  const edges = chip.edges;
  const end = endOf(chip, path);
  let overflow = 0;
  for (let at = path + FIRST_POINT; at < end - 1; at++) {
    const a = pool[at];
    const b = pool[at + 1];
    const layer = layerOf(a);
    const horizontal = isHorizontal(chip, layer);
    let x = min(a & 0xffff, b & 0xffff);
    let half = min(halfOf(a), halfOf(b));
    let count = horizontal ? max(a & 0xffff, b & 0xffff) - x : max(halfOf(a), halfOf(b)) - half;
    if (layerOf(b) !== layer) {
      // Two vias with no wire between them still block the column: they count as crossing the centre line.
      if (horizontal || at === path + FIRST_POINT || layerOf(pool[at - 1]) === layer) continue;
      x = a & 0xffff;
      half &= ~1;
      count = 1;
    }
    const stride = horizontal ? 1 : layerField(chip, layer, WIDTH);
    const first = edgeAt(chip, layer, x, half);
    const change = action === TAKE ? USE : action === RELEASE ? -USE : 0;
    for (let index = first; index < first + count * stride; index += stride) {
      const before = edges[index];
      if (change !== 0) edges[index] = before + change;
      if (!overflows(before + max(0, change))) continue;
      overflow++;
      if (action === RELEASE && historyOf(before) < 127) edges[index] += HISTORY;
      if (action !== TAKE) continue;
      const i = divide(index - first, stride);
      heat(chip, atX(chip, layer, horizontal ? x + i : x, POSITION), chip.halfPosition[horizontal ? half : half + i]);
    }
  }
  return overflow;
}

/** Widens a net's bounds to a path, and returns the path's lowest and highest row as a pair. */
export function boundPath(chip: Chip, net: i32, path: i32): i32 {
  const end = endOf(chip, path);
  let low = chip.halves;
  let high = -1;
  let west = 1 << 30;
  let east = 0;
  for (let at = path + FIRST_POINT; at < end; at++) {
    const corner = chip.pool[at];
    const x = atX(chip, layerOf(corner), corner & 0xffff, POSITION);
    west = min(west, x);
    east = max(east, x);
    low = min(low, halfOf(corner));
    high = max(high, halfOf(corner));
  }
  if (high < 0) return 0;
  widenBounds(chip, net, west, chip.halfPosition[low & ~1], east, chip.halfPosition[high]);
  return pair(low >> 1, high >> 1);
}
