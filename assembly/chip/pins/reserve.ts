// Reserves an access point for each pin of a row, with none in conflict, before any wire is laid. A pin on a vertical
// level also gets its column to itself; one on a horizontal level wishes for the column above it.
import { abs, countBits, i32, max, min, prefetch } from "../../arrays.js";
import { Chip, HELD, IMPOSSIBLE, PITCH, STUB_FROM_HIGH, VIA_BELOW } from "../chip.js";
import { BLOCKED, blockSpan, edgeAt, PIN, PINS, WISH, WISHES } from "../global/graph.js";
import { endsCost, keepOutOf, metalSpan } from "../grid/line-ends.js";
import {
  Costs,
  countInSpan,
  crossingTrack,
  firstYOfHalf,
  isHorizontal,
  NO_VIA_UP,
  nodeAt,
  nodeCost,
  occupySpan,
  SHARED,
  xPosition,
  yPosition,
} from "../grid/nodes.js";
import { HISTORY, ownEdge, ownNode } from "../grid/tiles.js";
import { highOf, lowOf, NONE, pair } from "../pairs.js";
import {
  accessClashes,
  accessCost,
  castAccess,
  coveredBy,
  excusesOf,
  groupAt,
  groupX,
  isByVia,
  isLone,
  nearestBit,
  nodeOf,
  pointsFrom,
} from "./access.js";

const ROUNDS: i32 = 12;
/** For a column that another pin has, and for one that another wishes for. */
const SHARED_COLUMN: i32 = 24 * PITCH;
const WISHED_COLUMN: i32 = 3 * PITCH;
/** For a point from which no via leads up. */
const NO_WAY_UP: i32 = 12 * PITCH;
/** A stub leaves its pin on one side only. A lone pin mostly has no other. */
const ONE_SIDED: i32 = 16 * PITCH;

/** @inline */
function heldNode(chip: Chip, terminal: i32): i32 {
  const group = chip.terminals.assigned[terminal];
  return nodeOf(chip, chip.groups.level[group], groupX(chip, terminal, group), chip.terminals.assignedY[terminal]);
}

function hold(chip: Chip, terminal: i32, count: i32): void {
  const group = chip.terminals.assigned[terminal];
  const level = chip.groups.level[group];
  const node = heldNode(chip, terminal);
  const track = highOf(node);
  const held = chip.terminals.held[terminal];
  occupySpan(chip, level, track, lowOf(held), highOf(held), count);
  const side = chip.groups.side[group];
  if (side !== 0) occupySpan(chip, level, track + side, lowOf(held), highOf(held), count);
  castAccess(chip, group, track, lowOf(node), count);
}

/** Gives up a terminal's reservation, if it still has one. */
export function release(chip: Chip, terminal: i32): void {
  if ((chip.terminals.state[terminal] & HELD) === 0) return;
  hold(chip, terminal, -1);
  chip.terminals.state[terminal] &= ~HELD;
}

export function isHeldInConflict(chip: Chip, terminal: i32): boolean {
  if ((chip.terminals.state[terminal] & HELD) === 0) return false;
  const group = chip.terminals.assigned[terminal];
  const level = chip.groups.level[group];
  const node = heldNode(chip, terminal);
  const track = highOf(node);
  const held = chip.terminals.held[terminal];
  if (countInSpan(chip, level, track, lowOf(held), highOf(held), SHARED) > 0) return true;
  const side = chip.groups.side[group];
  if (side !== 0 && countInSpan(chip, level, track + side, lowOf(held), highOf(held), SHARED) > 0) return true;
  return accessClashes(chip, group, track, lowOf(node)) !== 0;
}

/** The column of the vertical level that a group's paths would take, or -1. @inline */
function branchColumn(chip: Chip, terminal: i32, group: i32): i32 {
  const level = chip.groups.level[group];
  const x = groupX(chip, terminal, group);
  if (!isHorizontal(chip, level)) return x;
  return chip.groups.kind[group] === VIA_BELOW ? crossingTrack(chip, level, x, level + 1) : -1;
}

function countPin(chip: Chip, terminal: i32, count: i32): void {
  const group = chip.terminals.assigned[terminal];
  const level = chip.groups.level[group];
  const column = chip.routesRows === 0 ? -1 : branchColumn(chip, terminal, group);
  if (column < 0) return;
  const wishes = isHorizontal(chip, level);
  const address = ownEdge(chip, wishes ? level + 1 : level, column, 2 * chip.terminals.row[terminal]);
  chip.tileWords[address] += count * (wishes ? WISH : PIN);
}

/** What a group costs in the row's columns. */
function columnCost(chip: Chip, terminal: i32, group: i32, points: i32): i32 {
  const level = chip.groups.level[group];
  const column = branchColumn(chip, terminal, group);
  const half = 2 * chip.terminals.row[terminal];
  if (column < 0) return isByVia(chip, group) ? NO_WAY_UP : isLone(chip, terminal) ? 0 : ONE_SIDED;
  if (isHorizontal(chip, level)) {
    const edge = edgeAt(chip, level + 1, column, half);
    return (edge & (BLOCKED | PINS)) !== 0 ? NO_WAY_UP : ((edge & WISHES) >> 1) * WISHED_COLUMN;
  }
  const edge = edgeAt(chip, level, column, half);
  let pins = (edge & PINS) >> 8;
  const side = chip.groups.side[group];
  if (side !== 0 && (edgeAt(chip, level, column + side, half) & PINS) !== 0) pins++;
  // The more points a column has, the more tracks its trunks can take.
  return pins * SHARED_COLUMN + 2 * max(0, 8 - countBits(points));
}

function pointCost(chip: Chip, costs: Costs, group: i32, node: i32): i32 {
  const level = chip.groups.level[group];
  const track = highOf(node);
  const stop = lowOf(node);
  const byte = nodeAt(chip, level, track, stop);
  let cost = nodeCost(chip, costs, level, track, stop, byte) + accessCost(chip, costs, group, track, stop);
  if (chip.levels.isIntricate[level] !== 0)
    cost += min(4 * costs.sharing, endsCost(chip, costs, level, track, pair(stop, stop), excusesOf(chip, group)));
  return cost + (isHorizontal(chip, level) && (byte & NO_VIA_UP) !== 0 ? NO_WAY_UP : 0);
}

function reserve(chip: Chip, costs: Costs, terminal: i32): void {
  const terminals = chip.terminals;
  const half = 2 * terminals.row[terminal];
  let least = 2 * IMPOSSIBLE;
  for (let open = terminals.openGroups[terminal]; open !== 0; open &= open - 1) {
    const group = groupAt(chip, terminal, open);
    const level = chip.groups.level[group];
    const bottom = firstYOfHalf(chip, level, half);
    const centre = firstYOfHalf(chip, level, half + 1) - bottom;
    let points = pointsFrom(chip, terminal, group, bottom, min(31, firstYOfHalf(chip, level, half + 2) - bottom));
    if (points === 0) continue;
    const base = chip.groups.cost[group] + columnCost(chip, terminal, group, points);
    // From the row's centre outward, so that the outer tracks stay whole for trunks.
    while (points !== 0) {
      const point = nearestBit(points, centre);
      points ^= 1 << point;
      const near = base + abs(2 * (point - centre) + 1);
      if (near >= least) break;
      const node = nodeOf(chip, level, groupX(chip, terminal, group), bottom + point);
      const cost = near + pointCost(chip, costs, group, node);
      if (cost >= least) continue;
      least = cost;
      terminals.assigned[terminal] = group;
      terminals.assignedY[terminal] = bottom + point;
    }
  }
  const group = terminals.assigned[terminal];
  if (group < 0) return;
  const level = chip.groups.level[group];
  const node = heldNode(chip, terminal);
  const covered = coveredBy(chip, group, lowOf(node));
  const stop = pair(lowOf(node), lowOf(node));
  const needed = metalSpan(chip, costs, level, highOf(node), stop, covered, excusesOf(chip, group));
  const metal = needed === NONE ? covered : needed;
  const isOpenEnded = chip.groups.kind[group] === STUB_FROM_HIGH;
  terminals.held[terminal] = isOpenEnded
    ? metal
    : pair(lowOf(metal), keepOutOf(chip, level, highOf(node), highOf(metal)));
  terminals.state[terminal] |= HELD;
  terminals.x[terminal] = xPosition(chip, level, groupX(chip, terminal, group));
  terminals.y[terminal] = yPosition(chip, level, terminals.assignedY[terminal]);
  hold(chip, terminal, 1);
  countPin(chip, terminal, 1);
}

function sharesColumn(chip: Chip, terminal: i32): boolean {
  const group = chip.terminals.assigned[terminal];
  const level = chip.groups.level[group];
  if (isHorizontal(chip, level)) return false;
  return (edgeAt(chip, level, groupX(chip, terminal, group), 2 * chip.terminals.row[terminal]) & PINS) > PIN;
}

/** Moves the pins that are in each other's way, and makes their places dearer. Returns how many there were. */
function negotiate(chip: Chip, costs: Costs, row: i32, round: i32): i32 {
  const index = chip.rowIndex;
  let moved = 0;
  for (let entry = index.first[row]; entry < index.first[row + 1]; entry++) {
    const terminal = index.entries[entry];
    if (chip.terminals.assigned[terminal] < 0) continue;
    if (isHeldInConflict(chip, terminal)) {
      const node = heldNode(chip, terminal);
      const level = chip.groups.level[chip.terminals.assigned[terminal]];
      const address = ownNode(chip, HISTORY, level, highOf(node), lowOf(node));
      chip.tileBytes[address] += 1;
    } else if (round > 1 || !sharesColumn(chip, terminal)) continue;
    release(chip, terminal);
    countPin(chip, terminal, -1);
    reserve(chip, costs, terminal);
    moved++;
  }
  return moved;
}

export function reserveRow(chip: Chip, costs: Costs, row: i32): void {
  const index = chip.rowIndex;
  const terminals = chip.terminals;
  for (let entry = index.first[row]; entry < index.first[row + 1]; entry++) prefetch(terminals.x, index.entries[entry]);
  // The pins with the fewest choices choose first.
  for (let turn = 0; turn < 2; turn++) {
    for (let entry = index.first[row]; entry < index.first[row + 1]; entry++) {
      const terminal = index.entries[entry];
      const hasFew = terminals.openGroups[terminal] <= 7;
      if (hasFew === (turn === 0)) reserve(chip, costs, terminal);
    }
  }
  for (let round = 0; round < ROUNDS && negotiate(chip, costs, row, round) > 0; round++);
  if (chip.routesRows === 0) return;
  for (let entry = index.first[row]; entry < index.first[row + 1]; entry++) {
    const terminal = index.entries[entry];
    const group = terminals.assigned[terminal];
    if (group < 0 || !isHorizontal(chip, chip.groups.level[group])) continue;
    const track = terminals.assignedY[terminal];
    blockSpan(chip, chip.groups.level[group], track, terminals.held[terminal]);
  }
}
