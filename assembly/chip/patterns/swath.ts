// A swath is a few columns of the lowest vertical level, its lanes, over the half rows from a pin to its aim, its steps.
// A cell is a step and a lane.
import { Ints, i32, pick } from "../../arrays.js";

export const LANE_BITS: i32 = 6;
/** A step has room for so many lanes. */
export const LANES: i32 = 1 << LANE_BITS;
export const MOST_STEPS: i32 = 512;
/** The cells in the pin's own row. */
export const SEED_CELLS: i32 = 2 * LANES;

// A label is what a way costs, and under that how it came in this half row: the lane that it started in, and these bits.
export const COST_SHIFT: i32 = LANE_BITS + 4;
/** It started at the pin, and not in the half row before. */
export const SEEDED: i32 = LANES;
/** It turned where another branch ends too. */
export const CONSTRAINED: i32 = 2 * LANES;
export const BY_JOG: i32 = 4 * LANES;
export const BY_TRUNK: i32 = 8 * LANES;
/** No way, as a label and as a cost. */
export const DEAD: i32 = 1 << 29;
export const NO_WAY: i32 = DEAD >> COST_SHIFT;

/** @single */
export class Swath {
  level!: i32;
  /** Its first half row, and the way that it goes from there. */
  firstHalf!: i32;
  side!: i32;
  steps!: i32;
  /** A multiple of eight. */
  lanes!: i32;
  /** The first columns of the western and of the eastern half of its lanes. Each is a multiple of four. */
  westColumn!: i32;
  eastColumn!: i32;
  /** Per lane: its position; and as labels, wire from the first lane to it, and a jog from it to the east and to the west. */
  x!: Ints;
  along!: Ints;
  jogEast!: Ints;
  jogWest!: Ints;
  /** Per step: what a trunk has turned out to cost there beyond its wire, as a label. */
  toll!: Ints;
  /** Per cell: the edge that leads to it from the step before. */
  edge!: Ints;
  /** Per cell: the labels of the best way that comes straight, that turns into it, that may go on by a via, and that may go on straight. */
  straight!: Ints;
  turned!: Ints;
  toVia!: Ints;
  onward!: Ints;
  /** Per cell of the pin's row: the label of the way from the pin, that of one that may go on by a jog, and its entry. */
  seed!: Ints;
  seedToJog!: Ints;
  seedEntry!: Ints;
  /** The best ways to the target at hand from the west and from the east, as labels with their last lanes. */
  bestWest!: i32;
  bestEast!: i32;
  /** Per lane: what the trunk at hand costs, if it ends there. */
  trunk!: Ints;
}

/** The parts of the net's tree that lie near a swath: each a stretch of a row or of a column, from a place to another. @single */
export class Targets {
  level!: Ints;
  from!: Ints;
  to!: Ints;
  /** As in `Goals`. */
  anchor!: Ints;
  cost!: Ints;
  tracks!: Ints;
  count!: i32;
  readonly capacity!: i32;
}

/** The best way to a target so far. @single */
export class Finish {
  cost!: i32;
  target!: i32;
  place!: i32;
  /** The cell where it leaves the swath, and its label there; or -1, and the entry from which a trunk leads straight to the target. */
  cell!: i32;
  label!: i32;
}

/** @inline */
export function setFinish(finish: Finish, cost: i32, target: i32, place: i32, cell: i32, label: i32): void {
  finish.cost = cost;
  finish.target = target;
  finish.place = place;
  finish.cell = cell;
  finish.label = label;
}

/** @inline */
export function columnOfLane(swath: Swath, lane: i32): i32 {
  return lane + pick(lane < swath.lanes >> 1, swath.westColumn, swath.eastColumn - (swath.lanes >> 1));
}

/** @inline */
export function hasLane(swath: Swath, lane: i32): boolean {
  return (lane | (swath.lanes - 1 - lane)) >= 0;
}

/** Or -1. @inline */
export function laneOfColumn(swath: Swath, column: i32): i32 {
  const lane = column - pick(column < swath.eastColumn, swath.westColumn, swath.eastColumn - (swath.lanes >> 1));
  return pick(hasLane(swath, lane) && columnOfLane(swath, lane) === column, lane, -1);
}

/** @inline */
export function stepOf(swath: Swath, half: i32): i32 {
  return (half - swath.firstHalf) * swath.side;
}

/** @inline */
export function halfOfCell(swath: Swath, cell: i32): i32 {
  return swath.firstHalf + swath.side * (cell >> LANE_BITS);
}

/** Of a cell's two edges, the one across its row's centre line, and the one out of its row. @inline */
export function centreEdge(swath: Swath, cell: i32): i32 {
  return swath.edge[cell | LANES];
}

/** @inline */
export function outerEdge(swath: Swath, cell: i32): i32 {
  return swath.edge[cell + (cell & LANES)];
}
