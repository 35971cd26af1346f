// The vertical constraint graph of a row, the track bounds that follow from it, and the order of the zone sweep.
import { divide, fillInts, highestBit, Ints, i32, lowestBit, max, min } from "../../arrays.js";
import { linkConstraints, longestPaths } from "../../constraints.js";
import { sweepZones } from "../../zones.js";
import { Chip, Scratch } from "../chip.js";
import { edgeAt, TRACK_BITS } from "../global/edges.js";
import { firstYOfHalf, isHorizontal, layerField, NO_NORTH, nodeAt, STEP, WIDTH } from "../grid.js";
import {
  BOTTOM,
  COLUMN,
  CROSSES,
  END_GATE_USED,
  FIRST_END,
  NEXT_END,
  NEXT_IN_COLUMN,
  ON_STEM,
  PIN,
  PIN_STOPS,
  STEM,
  STEM_LAYER,
  STEM_POSITION,
  STEM_WORDS,
  TOP,
  TRUNK_WORDS,
} from "./channel.js";

/** The layer of the pins' stems. Bounds are stops of this layer, counted from the bottom and from the top of the row. */
export function stemLayer(chip: Chip): i32 {
  return isHorizontal(chip, 0) ? 1 : 0;
}

/** @inline */
export function numberOf(end: i32): i32 {
  return divide(end, TRUNK_WORDS);
}

function raise(scratch: Scratch, bounds: Ints, stem: i32, least: i32): void {
  const trunks = scratch.listB;
  for (let end = scratch.listA[stem + FIRST_END]; end >= 0; end = trunks[end + NEXT_END]) {
    if (trunks[end + END_GATE_USED] === ON_STEM) bounds[numberOf(end)] = max(bounds[numberOf(end)], least);
  }
}

/** Two stems share a column: all trunks of `upper` must lie above those of `lower`, and clear of its pin. Returns the edge count. */
function constrain(scratch: Scratch, lower: i32, upper: i32, stops: i32, count: i32): i32 {
  const stems = scratch.listA;
  const trunks = scratch.listB;
  const row = scratch.row;
  if (stems[lower + PIN] >= 0) raise(scratch, row.lowest, upper, lowestBit(stems[lower + PIN_STOPS]) + 1);
  if (stems[upper + PIN] >= 0) raise(scratch, row.highest, lower, stops - highestBit(stems[upper + PIN_STOPS]));
  let edges = count;
  for (let below = stems[lower + FIRST_END]; below >= 0; below = trunks[below + NEXT_END]) {
    for (let above = stems[upper + FIRST_END]; above >= 0; above = trunks[above + NEXT_END]) {
      if (
        trunks[below + END_GATE_USED] !== ON_STEM ||
        trunks[above + END_GATE_USED] !== ON_STEM ||
        edges === row.capacity
      )
        continue;
      row.lower[edges] = numberOf(below);
      row.upper[edges++] = numberOf(above);
    }
  }
  return edges;
}

/** A stem from an edge of the row ends before the first obstacle in its column. */
function boundByObstacle(chip: Chip, scratch: Scratch, stem: i32, bottom: i32, stops: i32): void {
  const layer = stemLayer(chip);
  const column = scratch.listA[stem + COLUMN];
  const fromTop = scratch.listA[stem + CROSSES] === TOP;
  let open = 1;
  while (
    open < stops &&
    (chip.cells[nodeAt(chip, layer, column, bottom + (fromTop ? stops - 1 - open : open - 1))] & NO_NORTH) === 0
  )
    open++;
  raise(scratch, fromTop ? scratch.row.lowest : scratch.row.highest, stem, stops - open);
}

/** @inline */
function heightRank(crosses: i32): i32 {
  return crosses === BOTTOM ? 0 : crosses === TOP ? 2 : 1;
}

/** Fills `lowest` and `highest`: how many stops each trunk must leave below it, and above. */
export function boundTracks(chip: Chip, scratch: Scratch, rowNumber: i32): void {
  const stems = scratch.listA;
  const row = scratch.row;
  const layer = stemLayer(chip);
  const bottom = firstYOfHalf(chip, layer, 2 * rowNumber);
  const stops = firstYOfHalf(chip, layer, 2 * rowNumber + 2) - bottom;
  const count = numberOf(scratch.endB);
  const inColumn = row.spare;
  fillInts(inColumn, -1, layerField(chip, layer, WIDTH));
  fillInts(row.lowest, 0, count);
  fillInts(row.highest, 0, count);
  let edges = 0;
  for (let stem = 0; stem < scratch.endA; stem += STEM_WORDS) {
    const crosses = stems[stem + CROSSES];
    if (stems[stem + STEM_LAYER] !== layer || crosses === (BOTTOM | TOP)) continue;
    const column = stems[stem + COLUMN];
    if (crosses !== 0 && (chip.edges[edgeAt(chip, layer, column, 2 * rowNumber)] & TRACK_BITS) === 0)
      boundByObstacle(chip, scratch, stem, bottom, stops);
    for (let other = inColumn[column]; other >= 0; other = stems[other + NEXT_IN_COLUMN]) {
      const rise = heightRank(crosses) - heightRank(stems[other + CROSSES]);
      if (rise !== 0) edges = constrain(scratch, rise > 0 ? other : stem, rise > 0 ? stem : other, stops, edges);
    }
    stems[stem + NEXT_IN_COLUMN] = inColumn[column];
    inColumn[column] = stem;
  }
  linkConstraints(row.lower, row.upper, edges, count, row.first, row.successors);
  longestPaths(row.first, row.successors, count, row.lowest, row.order, row.spare);
  linkConstraints(row.upper, row.lower, edges, count, row.first, row.successors);
  longestPaths(row.first, row.successors, count, row.highest, row.order, row.spare);
}

/** Fills `order` with the trunks by the zone in which they start, and in a zone by how tightly they are bound. */
export function orderByZone(_chip: Chip, scratch: Scratch): void {
  const row = scratch.row;
  const count = numberOf(scratch.endB);
  let columns = 1;
  for (let i = 0; i < count; i++) {
    const west = divide(scratch.listA[scratch.listB[i * TRUNK_WORDS + STEM] + STEM_POSITION], STEP);
    const east = divide(scratch.listA[scratch.listB[i * TRUNK_WORDS + 1 + STEM] + STEM_POSITION], STEP);
    row.left[i] = min(west, east);
    row.right[i] = max(west, east);
    columns = max(columns, row.right[i] + 1);
  }
  const zones = sweepZones(row.left, row.right, count, columns, row.zoneOf);
  for (let i = 0; i < count; i++) {
    row.lower[i] = row.zoneOf[row.left[i]];
    row.upper[i] = i;
  }
  const order = row.order;
  linkConstraints(row.lower, row.upper, count, zones, row.first, order);
  for (let i = 1; i < count; i++) {
    const trunk = order[i];
    const tightness = row.lowest[trunk] + row.highest[trunk];
    let at = i;
    for (; at > row.first[row.lower[trunk]] && row.lowest[order[at - 1]] + row.highest[order[at - 1]] < tightness; at--)
      order[at] = order[at - 1];
    order[at] = trunk;
  }
}
