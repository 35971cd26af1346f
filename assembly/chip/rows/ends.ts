// What each end of a trunk costs on each track: a via to its branch, or its own access to the pin.

import { abs, i32, lowestBit, max, min, pick } from "../../arrays.js";
import { Chip } from "../chip.js";
import { LONGEST_ELBOW } from "../global/entries.js";
import { keepOutOf } from "../grid/line-ends.js";
import {
  crossingStop,
  firstYOfHalf,
  NO_ACROSS,
  NO_VIA_DOWN,
  NO_VIA_UP,
  nodeAt,
  spanCost,
  trackPosition,
  weighted,
  xPosition,
} from "../grid/nodes.js";
import { cutClashes, padClashes } from "../grid/shadows.js";
import { accessCost, groupAt, groupX, pointsFrom } from "../pins/access.js";
import { Channel, FORBIDDEN, MOST_STOPS, ON_BRANCH } from "./channel.js";
import { copyRows, fillRows } from "./tables.js";

const ELBOW_COST: i32 = 6;

/** The column of a trunk's level in which it meets a branch. @inline */
export function columnOfBranch(chip: Chip, channel: Channel, branch: i32, level: i32): i32 {
  const own = channel.branches.level[branch];
  const column = channel.branches.column[branch];
  return own === level ? column : crossingStop(chip, own, column, level);
}

/** What a via costs on the branch's own level. The rest of that waits until its track is tried: see `viaCost`. @inline */
function priceVias(chip: Chip, channel: Channel, end: i32, level: i32): void {
  const tables = channel.tables;
  const own = channel.branches.level[channel.ends.branch[end]];
  const table = (end & 1) * MOST_STOPS;
  const bottom = firstYOfHalf(chip, level, 2 * channel.row);
  const count = firstYOfHalf(chip, level, 2 * channel.row + 2) - bottom;
  const costs = own < level ? tables.viaUpCost : tables.viaDownCost;
  const stops = own < level ? chip.axes.below : chip.axes.above;
  const axis = chip.levels.trackAxis[level] + bottom;
  const first = table - firstYOfHalf(chip, own, 2 * channel.row);
  if (stops[axis + count - 1] - stops[axis] === count - 1)
    copyRows(tables.cost, table, count, costs, first + stops[axis]);
  else for (let i = 0; i < count; i++) tables.cost[table + i] = costs[first + stops[axis + i]];
  fillRows(tables.group, table, count, ON_BRANCH);
}

/** What a via from a trunk's node to its branch costs beyond its table. @inline */
export function viaCost(chip: Chip, channel: Channel, branch: i32, level: i32, track: i32, column: i32): i32 {
  const own = channel.branches.level[branch];
  if ((nodeAt(chip, level, track, column) & pick(own < level, NO_VIA_DOWN, NO_VIA_UP)) !== 0) return FORBIDDEN;
  if ((chip.levels.padSpacing[level] | chip.levels.padSpacing[own] | chip.levels.crowdedCuts[max(own, level)]) === 0)
    return 0;
  const ownColumn = channel.branches.column[branch];
  const stop = crossingStop(chip, level, track, own);
  const cuts = own < level ? cutClashes(chip, level, track, column) : cutClashes(chip, own, ownColumn, stop);
  return (
    channel.costs.sharing * (cuts + padClashes(chip, level, track, column) + padClashes(chip, own, ownColumn, stop))
  );
}

/** @inline */
function offer(channel: Channel, at: i32, cost: i32, group: i32, pinTrack: i32): void {
  const tables = channel.tables;
  if (cost >= tables.cost[at]) return;
  tables.cost[at] = cost;
  tables.group[at] = group;
  tables.pinTrack[at] = pinTrack;
}

/** Offers the tracks to one side of an access point that a jog reaches from it. */
function offerElbows(
  chip: Chip,
  channel: Channel,
  end: i32,
  group: i32,
  column: i32,
  pinTrack: i32,
  side: i32,
  base: i32,
): void {
  const level = chip.groups.level[group];
  const bottom = firstYOfHalf(chip, level, 2 * channel.row);
  const top = firstYOfHalf(chip, level, 2 * channel.row + 2);
  let cost = base + ELBOW_COST;
  for (let track = pinTrack; abs(track - pinTrack) < LONGEST_ELBOW; track += side) {
    const next = track + side;
    if (next < bottom || next >= top || (nodeAt(chip, level, min(track, next), column) & NO_ACROSS) !== 0) return;
    cost += weighted(
      abs(trackPosition(chip, level, next) - trackPosition(chip, level, track)),
      chip.levels.jogWeight[level],
    );
    cost += min(FORBIDDEN, spanCost(chip, channel.costs, level, track, column, keepOutOf(chip, level, track, column)));
    offer(channel, (end & 1) * MOST_STOPS + next - bottom, cost, group, pinTrack);
  }
}

/** The access points of a group that the branch's other trunks use, as bits from the row's first track. */
function pointsInUse(channel: Channel, branch: i32, group: i32, bottom: i32): i32 {
  const ends = channel.ends;
  let points = 0;
  for (let end = channel.branches.firstEnd[branch]; end >= 0; end = ends.next[end])
    if (channel.trunks.track[end >> 1] >= 0 && ends.group[end] === group) points |= 1 << (ends.pinTrack[end] - bottom);
  return points;
}

/** A trunk that runs into the pin itself needs no branch. Its cost counts the wire that the point's column saves or adds. */
function priceAccess(chip: Chip, channel: Channel, end: i32, level: i32, tracks: i32): void {
  const branch = channel.ends.branch[end];
  const terminal = channel.branches.terminal[branch];
  const here = channel.branches.position[branch];
  const there = channel.branches.position[channel.ends.branch[end ^ 1]];
  const bottom = firstYOfHalf(chip, level, 2 * channel.row);
  const count = firstYOfHalf(chip, level, 2 * channel.row + 2) - bottom;
  for (let open = chip.terminals.openGroups[terminal]; open !== 0; open &= open - 1) {
    const group = groupAt(chip, terminal, open);
    if (chip.groups.level[group] !== level) continue;
    const column = groupX(chip, terminal, group);
    const detour = abs(xPosition(chip, level, column) - there) - abs(here - there);
    const points = pointsFrom(chip, terminal, group, bottom, count);
    const used = pointsInUse(channel, branch, group, bottom);
    // A jog is worth trying only toward tracks that have no point of their own, or from a point that is paid for.
    const wanted = chip.levels.jogWeight[level] === 0 ? 0 : tracks & ~points;
    const upward = points & ((~points >> 1) | used) & ((wanted >> 1) | (wanted >> 2) | (wanted >> 3));
    const downward = points & ((~points << 1) | used) & ((wanted << 1) | (wanted << 2) | (wanted << 3));
    for (let rest = (points & tracks) | upward | downward; rest !== 0; rest &= rest - 1) {
      const bit = rest & -rest;
      const track = bottom + lowestBit(rest);
      let cost = detour;
      if ((used & bit) === 0) cost += chip.groups.cost[group] + accessCost(chip, channel.costs, group, track, column);
      offer(channel, (end & 1) * MOST_STOPS + track - bottom, cost, group, track);
      if ((upward & bit) !== 0) offerElbows(chip, channel, end, group, column, track, 1, cost);
      if ((downward & bit) !== 0) offerElbows(chip, channel, end, group, column, track, -1, cost);
    }
  }
}

/** Fills an end's tables for some tracks of a horizontal level. */
export function priceEnd(chip: Chip, channel: Channel, end: i32, level: i32, tracks: i32): void {
  const ends = channel.ends;
  const tables = channel.tables;
  const branch = ends.branch[end];
  const own = channel.branches.level[branch];
  const table = (end & 1) * MOST_STOPS;
  const bottom = firstYOfHalf(chip, level, 2 * channel.row);
  if (own >= 0 && abs(own - level) === 1) priceVias(chip, channel, end, level);
  else fillRows(tables.cost, table, firstYOfHalf(chip, level, 2 * channel.row + 2) - bottom, FORBIDDEN);
  if (channel.branches.terminal[branch] >= 0) priceAccess(chip, channel, end, level, tracks);
  // Merged with another trunk of its branch, it shares that one's via.
  for (let other = channel.branches.firstEnd[branch]; other >= 0; other = ends.next[other]) {
    const track = channel.trunks.track[other >> 1];
    if (track < 0 || channel.trunks.level[other >> 1] !== level) continue;
    const group = ends.group[other];
    if (group !== ON_BRANCH && ends.pinTrack[other] === track) continue;
    offer(channel, table + track - bottom, 0, group, ends.pinTrack[other]);
  }
}

/** Fills both ends' tables for a jog on the branches' own level. */
export function priceJogEnds(channel: Channel, stops: i32): void {
  const tables = channel.tables;
  for (let table = 0; table <= MOST_STOPS; table += MOST_STOPS) {
    copyRows(tables.cost, table, stops, tables.branchCost, table);
    fillRows(tables.group, table, stops, ON_BRANCH);
  }
}
