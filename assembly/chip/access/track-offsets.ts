// Tells apart the ways in which the tracks can lie over a cell. Cells that agree in those share their access points.

import { divide, i32, max } from "../../arrays.js";
import { Chip } from "../chip.js";
import { endRow } from "../grid/line-ends.js";
import { isHorizontal } from "../grid/nodes.js";
import { addKey, findKey, mix, mixAnew } from "../key-map.js";
import { ORIGIN_POOL, takeFromPool } from "../pool.js";
import { reachFrom } from "../shapes/clearance.js";
import { lineFrom } from "../shapes/lines.js";
import { addShape } from "../shapes/shapes.js";
import { Study, TrackOffsets } from "./study.js";

/** How many pitches around a cell its shapes and its access points can concern. */
const MARGIN_PITCHES: i32 = 3;

export function measureMargins(chip: Chip, study: Study): void {
  for (let level = 0, margin = 0; level < chip.levelCount; level++) {
    const pitch = chip.levels.pitch[level];
    const sample = addShape(study.list, chip.levels.metal[level], 0, 0, pitch, pitch);
    margin = max(margin, MARGIN_PITCHES * pitch + reachFrom(chip, study.list.shapes, sample));
    study.offsets.margins[max(0, level - 1)] = margin;
    study.offsets.margins[level] = margin;
  }
}

/** @inline */
function note(offsets: TrackOffsets, slot: i32, value: i32): void {
  offsets.hash[slot] = mix(offsets.hash[slot] + 1, value);
  offsets.otherHash[slot] = mixAnew(offsets.otherHash[slot] + 1, value);
}

/** Hashes the lines of a level that lie from `margin` before a coordinate to `length` past it, and where wires may end on them. */
function describe(
  chip: Chip,
  offsets: TrackOffsets,
  slot: i32,
  level: i32,
  areStops: boolean,
  coordinate: i32,
  margin: i32,
  length: i32,
): void {
  const axis = areStops ? chip.levels.stopAxis[level] : chip.levels.trackAxis[level];
  const count = areStops ? chip.levels.stops[level] : chip.levels.tracks[level];
  const first = lineFrom(chip, axis, count, coordinate - margin);
  note(offsets, slot, areStops || chip.levels.oddEnds[level] === 0 ? 0 : first & 1);
  for (let line = first; line < count && chip.axes.coordinate[axis + line] - coordinate < length; line++) {
    note(offsets, slot, chip.axes.coordinate[axis + line] - coordinate);
    if (areStops && chip.levels.hasLattice[level] !== 0)
      note(offsets, slot, chip.lineEnds.low[endRow(chip, level, 0, line)] - coordinate);
  }
}

/**
 * The slot for a cell's coordinate in x or in y. Its hashes are equal for two exactly when the lines around them lie alike.
 * `Chip.origins` has, for each level, the first line from the coordinate on.
 */
export function trackOffsetAt(
  chip: Chip,
  offsets: TrackOffsets,
  inX: boolean,
  coordinate: i32,
  size: i32,
  top: i32,
): i32 {
  const margin = offsets.margins[top];
  // Few sizes, so that many cells find their coordinate known.
  let margins = 1;
  while (margins <= divide(size - 1, margin)) margins *= 2;
  const manner = (margins << 5) | (top << 1) | (inX ? 1 : 0);
  let slot = findKey(offsets.known, coordinate, manner);
  if (slot !== 0) return slot;
  const origins = takeFromPool(chip, ORIGIN_POOL, chip.levelCount);
  slot = addKey(offsets.known, coordinate, manner, origins);
  offsets.hash[slot] = 0;
  offsets.otherHash[slot] = 0;
  for (let level = 0; level < chip.levelCount; level++) {
    const areStops = isHorizontal(chip, level) === inX;
    const axis = inX ? chip.levels.xAxis[level] : chip.levels.yAxis[level];
    const count = areStops ? chip.levels.stops[level] : chip.levels.tracks[level];
    chip.origins[origins + level] = lineFrom(chip, axis, count, coordinate);
    if (level <= top) describe(chip, offsets, slot, level, areStops, coordinate, margin, margin * (margins + 1));
  }
  return slot;
}
