// How far a branch reaches in its row, and what it costs to make it reach farther.

import { i32, max, min } from "../../arrays.js";
import { Chip } from "../chip.js";
import { endsCost, HAS_AREA, HIGH_GOES_ON, LOW_GOES_ON } from "../grid/line-ends.js";
import { crossingStop, firstYOfHalf } from "../grid/nodes.js";
import { highOf, lowOf, NONE, pair, widen } from "../pairs.js";
import { accessCost, excusesOf, nearestBit, pointsFrom } from "../pins/access.js";
import { BOTTOM, Channel, FORBIDDEN, MOST_STOPS, ON_BRANCH, THROUGH, TOP } from "./channel.js";
import { sweepBranch } from "./tables.js";

/** The stop of a branch's level that a track of a trunk's level crosses. @inline */
export function stopOnBranch(chip: Chip, trunkLevel: i32, track: i32, level: i32): i32 {
  return level === trunkLevel ? track : crossingStop(chip, trunkLevel, track, level);
}

/** The stops that a branch must cover for the row's edges and for the trunks that have their tracks. */
export function neededSpan(chip: Chip, channel: Channel, branch: i32): i32 {
  const ends = channel.ends;
  const trunks = channel.trunks;
  const level = channel.branches.level[branch];
  const crosses = channel.branches.crosses[branch];
  let span = NONE;
  if ((crosses & BOTTOM) !== 0) span = widen(span, firstYOfHalf(chip, level, 2 * channel.row));
  if ((crosses & TOP) !== 0) span = widen(span, max(0, firstYOfHalf(chip, level, 2 * channel.row + 2) - 1));
  for (let end = channel.branches.firstEnd[branch]; end >= 0; end = ends.next[end]) {
    if (trunks.track[end >> 1] >= 0 && ends.group[end] === ON_BRANCH)
      span = widen(span, stopOnBranch(chip, trunks.level[end >> 1], trunks.track[end >> 1], level));
  }
  return span;
}

/** The access points of a branch's pin, as bits from the row's first stop. @inline */
export function pointsOnBranch(chip: Chip, channel: Channel, branch: i32): i32 {
  const terminal = channel.branches.terminal[branch];
  const level = channel.branches.level[branch];
  const bottom = firstYOfHalf(chip, level, 2 * channel.row);
  const stops = min(31, firstYOfHalf(chip, level, 2 * channel.row + 2) - bottom);
  return pointsFrom(chip, terminal, chip.terminals.assigned[terminal], bottom, stops);
}

/** A pin's height is chosen after its trunks' tracks: the stop that lengthens the branch least. */
export function pinStopFor(chip: Chip, channel: Channel, branch: i32, span: i32): i32 {
  const bottom = firstYOfHalf(chip, channel.branches.level[branch], 2 * channel.row);
  const middle = ((lowOf(span) + highOf(span)) >> 1) - bottom;
  const points = pointsOnBranch(chip, channel, branch);
  const unstacked =
    chip.viaStack === 1 ? points & ~((1 << (lowOf(span) - bottom)) | (1 << (highOf(span) - bottom))) : 0;
  return bottom + nearestBit(unstacked !== 0 ? unstacked : points, middle);
}

/** @inline */
export function excusesOfBranch(crosses: i32): i32 {
  return ((crosses & BOTTOM) !== 0 ? LOW_GOES_ON : 0) | ((crosses & TOP) !== 0 ? HIGH_GOES_ON : 0);
}

/** Fills one side's table with what it costs to make a branch reach each stop, from what it has already or from its pin. */
export function priceBranch(chip: Chip, channel: Channel, branch: i32, side: i32): void {
  const branches = channel.branches;
  const level = branches.level[branch];
  if (level < 0) return;
  const terminal = branches.terminal[branch];
  const bottom = firstYOfHalf(chip, level, 2 * channel.row);
  const stops = firstYOfHalf(chip, level, 2 * channel.row + 2) - bottom;
  let span = neededSpan(chip, channel, branch);
  if (terminal >= 0 && span !== NONE) span = widen(span, pinStopFor(chip, channel, branch, span));
  const rows = span === NONE ? pair(1, 0) : pair(max(0, lowOf(span) - bottom), max(0, highOf(span) - bottom));
  const starts = span !== NONE ? 0 : terminal >= 0 ? pointsOnBranch(chip, channel, branch) : -1;
  const startCost = terminal >= 0 ? chip.groups.cost[chip.terminals.assigned[terminal]] : 0;
  sweepBranch(
    chip,
    channel,
    side * MOST_STOPS,
    level,
    pair(bottom, branches.column[branch]),
    stops,
    rows,
    starts,
    startCost,
  );
}

/** What a branch takes beyond its wire if a trunk meets it at `stop`: its ends, its area and its pin's access. */
export function branchEndsCost(chip: Chip, channel: Channel, branch: i32, stop: i32): i32 {
  const branches = channel.branches;
  const level = branches.level[branch];
  const terminal = branches.terminal[branch];
  const group = terminal < 0 ? -1 : chip.terminals.assigned[terminal];
  const isPlain = chip.levels.isIntricate[level] === 0 && (group < 0 || chip.groups.side[group] === 0);
  if (isPlain || (branches.crosses[branch] & THROUGH) !== 0) return 0;
  const needed = neededSpan(chip, channel, branch);
  let span = widen(needed, stop);
  let excuses = excusesOfBranch(branches.crosses[branch]);
  let cost = 0;
  if (group >= 0) {
    const pinStop = pinStopFor(chip, channel, branch, span);
    cost = accessCost(chip, channel.costs, group, branches.column[branch], pinStop);
    span = widen(span, pinStop);
    excuses |= excusesOf(chip, group);
  } else if (needed === NONE) excuses |= HAS_AREA;
  return min(FORBIDDEN, cost + endsCost(chip, channel.costs, level, branches.column[branch], span, excuses));
}
