// Fills `EndTables`, for all stops or tracks of a row at once. `tables.wasm.ts` is the SIMD twin, which may write three rows more.
import { Ints, i32, min } from "../../arrays.js";
import { Chip, PITCH } from "../chip.js";
import { NO_AHEAD, NO_VIA_DOWN, NO_VIA_UP, nodeAt, OCCUPANT, stopPosition, weighted } from "../grid/nodes.js";
import { highOf, lowOf } from "../pairs.js";
import { Channel, CONSTRAINT_COST, FORBIDDEN, MOST_STOPS, NO_BID, PLACES, TURN_BITS } from "./channel.js";

export function fillRows(column: Ints, first: i32, count: i32, value: i32): void {
  column.fill(value, first, first + count);
}

export function copyRows(column: Ints, first: i32, count: i32, from: Ints, start: i32): void {
  for (let i = 0; i < count; i++) column[first + i] = from[start + i];
}

/**
 * What a branch costs out to each of `count` stops from the node `first`. It has the rows `span` already, or else can
 * start at the rows `starts` for `startCost`.
 */
export function sweepBranch(
  chip: Chip,
  channel: Channel,
  table: i32,
  level: i32,
  first: i32,
  count: i32,
  span: i32,
  starts: i32,
  startCost: i32,
): void {
  const tables = channel.tables;
  const column = highOf(first);
  for (let side = 1; side >= -1; side -= 2) {
    let cost = FORBIDDEN;
    for (let i = side > 0 ? 0 : count - 1; i >= 0 && i < count; i += side) {
      const stop = lowOf(first) + i;
      const node = nodeAt(chip, level, column, stop);
      const wire = weighted(
        stopPosition(chip, level, stop + 1) - stopPosition(chip, level, stop),
        chip.levels.weight[level],
      );
      const step = (node & NO_AHEAD) !== 0 ? FORBIDDEN : wire;
      if (side < 0 && cost < FORBIDDEN) cost += step;
      if (((starts >> min(31, i)) & 1) !== 0) cost = min(cost, startCost);
      if (node >= OCCUPANT) cost += channel.costs.sharing;
      if (i >= lowOf(span) && i <= highOf(span)) cost = 0;
      cost = min(cost, side > 0 ? FORBIDDEN : tables.branchCost[table + i]);
      tables.branchCost[table + i] = cost;
      tables.viaUpCost[table + i] = (node & NO_VIA_UP) !== 0 ? FORBIDDEN : min(FORBIDDEN, cost + chip.viaCost);
      tables.viaDownCost[table + i] = (node & NO_VIA_DOWN) !== 0 ? FORBIDDEN : min(FORBIDDEN, cost + chip.viaCost);
      if (side > 0) cost += step;
    }
  }
}

/**
 * Makes a bid for each `open` one of `count` tracks from what its ends cost, and returns the lowest. `history` is the
 * level's first word in `Channel.history`. `turned` is -1 if the trunk is planned below the `centre`, and else 0.
 */
export function collectBids(
  channel: Channel,
  count: i32,
  open: i32,
  inBounds: i32,
  base: i32,
  history: i32,
  centre: i32,
  turned: i32,
): i32 {
  const tables = channel.tables;
  let lowest = NO_BID;
  for (let i = 0; i < count; i++) {
    const outward = (i - centre) ^ turned;
    const isAcross = outward >> 31;
    let cost = base + tables.cost[i] + tables.cost[MOST_STOPS + i] + (isAcross & (PITCH >> 1));
    if (((inBounds >> min(31, i)) & 1) === 0) cost += CONSTRAINT_COST;
    cost += channel.history[history + (i & (PLACES - 1))];
    const bid = (min(cost, FORBIDDEN) << TURN_BITS) | (isAcross & MOST_STOPS) | (outward ^ isAcross);
    tables.bid[i] = ((open >> min(31, i)) & 1) === 0 ? NO_BID : bid;
    lowest = min(lowest, tables.bid[i]);
  }
  return lowest;
}

/** Withdraws a track's bid, and returns the lowest that is left. */
export function nextBid(channel: Channel, count: i32, withdrawn: i32): i32 {
  let lowest = NO_BID;
  channel.tables.bid[withdrawn] = NO_BID;
  for (let i = 0; i < count; i++) lowest = min(lowest, channel.tables.bid[i]);
  return lowest;
}
