// Where a pattern may end, and the best way there.

import { abs, i32, max, min } from "../../arrays.js";
import { Chip } from "../chip.js";
import { facingCost } from "../global/costs.js";
import { listEntries } from "../global/entries.js";
import { ALL_TRACKS } from "../global/graph.js";
import { Planner } from "../global/planner.js";
import { xPosition } from "../grid/nodes.js";
import { highOf, lowOf, outside, pair } from "../pairs.js";
import {
  BY_TRUNK,
  CONSTRAINED,
  COST_SHIFT,
  DEAD,
  halfOfCell,
  LANES,
  laneOfColumn,
  outerEdge,
  SEED_CELLS,
  SEEDED,
  setFinish,
  stepOf,
} from "./swath.js";
import { guessLanes, laneFrom } from "./sweep.js";
import { priceLanes, priceTrunk, stackCost, stopOfLane } from "./trunks.js";

/** @inline */
function addTarget(planner: Planner, level: i32, from: i32, to: i32, anchor: i32, cost: i32, tracks: i32): void {
  const targets = planner.targets;
  const target = targets.count;
  targets.level[target] = level;
  targets.from[target] = from;
  targets.to[target] = to;
  targets.anchor[target] = anchor;
  targets.cost[target] = cost;
  targets.tracks[target] = tracks;
  targets.count = min(targets.capacity, target + 1);
}

/** Adds the parts of a connection's path that lie in the swath's half rows, and within `reach` of `x`. */
export function targetPath(chip: Chip, planner: Planner, connection: i32, x: i32, reach: i32): void {
  const corners = chip.corners;
  const swath = planner.swath;
  const lastHalf = swath.firstHalf + swath.side * (swath.steps - 1);
  const end = chip.terminals.pathEnd[connection];
  for (let at = chip.terminals.path[connection]; at < end; at += corners.stride) {
    const level = corners.level[at];
    const a = corners.place[at];
    let b = a;
    if (at + corners.stride < end && corners.level[at + corners.stride] === level)
      b = corners.place[at + corners.stride];
    // Of a jog, only the ends count. A run's last corner needs no turn of its own.
    if (level === swath.level && lowOf(a) !== lowOf(b)) b = a;
    else if (level !== swath.level && a !== b) at += corners.stride;
    const from = pair(min(lowOf(a), lowOf(b)), min(highOf(a), highOf(b)));
    const to = a ^ b ^ from;
    const misses =
      (max(swath.firstHalf, lastHalf) - highOf(from)) |
      (highOf(to) - min(swath.firstHalf, lastHalf)) |
      (1 - abs(level - swath.level));
    if (misses >= 0 && outside(x, xPosition(chip, level, lowOf(from)), xPosition(chip, level, lowOf(to))) <= reach)
      addTarget(planner, level, from, to, ~connection, 0, ALL_TRACKS);
  }
}

export function targetPin(chip: Chip, planner: Planner, terminal: i32): void {
  const entries = planner.goalEntries;
  const step = stepOf(planner.swath, 2 * chip.terminals.row[terminal]);
  if (step < 0 || step >= planner.swath.steps) return;
  listEntries(chip, entries, terminal, planner.search.window);
  for (let i = 0; i < entries.count; i++)
    if (abs(entries.level[i] - planner.swath.level) <= 1)
      addTarget(
        planner,
        entries.level[i],
        entries.place[i],
        entries.place[i],
        terminal,
        entries.cost[i],
        entries.tracks[i],
      );
}

/** @inline */
function offer(planner: Planner, cost: i32, target: i32, place: i32, cell: i32, label: i32): void {
  if (cost < planner.finish.cost) setFinish(planner.finish, cost, target, place, cell, label);
}

/** Tries a single trunk from each of the pin's entries to a target on a horizontal level. */
export function finishStraight(chip: Chip, planner: Planner, target: i32): void {
  const entries = planner.entries;
  const targets = planner.targets;
  const level = targets.level[target];
  const half = highOf(targets.from[target]);
  for (let entry = 0; entry < entries.count; entry++) {
    const place = entries.place[entry];
    const tracks = targets.tracks[target] & entries.tracks[entry];
    if (((highOf(place) - half) | (entries.level[entry] - level)) !== 0 || tracks === 0) continue;
    const column = max(lowOf(targets.from[target]), min(lowOf(targets.to[target]), lowOf(place)));
    const ends = targets.cost[target] + entries.cost[entry];
    if (ends + abs(xPosition(chip, level, column) - xPosition(chip, level, lowOf(place))) >= planner.finish.cost)
      continue;
    offer(
      planner,
      ends + priceTrunk(chip, planner, level, half, lowOf(place), column, tracks),
      target,
      pair(column, half),
      -1,
      entry,
    );
  }
}

export function finishOnBranch(chip: Chip, planner: Planner, target: i32): void {
  const swath = planner.swath;
  const targets = planner.targets;
  const column = lowOf(targets.from[target]);
  const lane = laneOfColumn(swath, column);
  if (lane < 0) return;
  const a = stepOf(swath, highOf(targets.from[target]));
  const b = stepOf(swath, highOf(targets.to[target]));
  for (let cell = max(0, min(a, b)) * LANES + lane; cell < min(swath.steps, max(a, b) + 1) * LANES; cell += LANES) {
    let turned = cell < SEED_CELLS ? min(swath.turned[cell], swath.seed[cell]) : swath.turned[cell];
    if (targets.anchor[target] >= 0)
      turned += facingCost(chip, swath.level, outerEdge(swath, cell), (turned & CONSTRAINED) !== 0) << COST_SHIFT;
    const label = min(swath.straight[cell], turned);
    offer(
      planner,
      (label >> COST_SHIFT) + targets.cost[target],
      target,
      pair(column, halfOfCell(swath, cell)),
      cell,
      label,
    );
  }
}

/** Of the best way that may leave a cell by a via to a level. @inline */
function labelForVia(chip: Chip, planner: Planner, cell: i32, level: i32): i32 {
  const swath = planner.swath;
  let label = swath.toVia[cell];
  if ((label & SEEDED) !== 0 && planner.entries.level[swath.seedEntry[cell]] === level) label = DEAD;
  const other = 2 * swath.level - level;
  const turned = swath.turned[cell];
  if (turned >= label || (turned & BY_TRUNK) === 0 || other < 0 || other >= chip.levelCount) return label;
  return min(label, turned + stackCost(swath, cell));
}

/** @inline */
function offerVia(chip: Chip, planner: Planner, target: i32, place: i32, cell: i32, rest: i32): void {
  const label = labelForVia(chip, planner, cell, planner.targets.level[target]);
  offer(planner, (label >> COST_SHIFT) + rest, target, place, cell, label);
}

/** Tries a via in the lanes from `first` to `last`, which lie toward `side`, and a trunk from there to the target's `end`. @inline */
function finishAlong(chip: Chip, planner: Planner, target: i32, end: i32, first: i32, last: i32, side: i32): void {
  const swath = planner.swath;
  const targets = planner.targets;
  const row = stepOf(swath, highOf(end)) * LANES;
  const rest = targets.cost[target] + chip.viaCost;
  const beyond = priceLanes(chip, planner, targets.level[target], end, targets.tracks[target], first, last, side);
  for (let lane = first; lane !== beyond; lane += side)
    offerVia(chip, planner, target, end, row + lane, rest + swath.trunk[lane]);
}

/** Lanes beyond the one that looks best on either side can only cost more. */
export function finishOnTrunk(chip: Chip, planner: Planner, target: i32): void {
  const swath = planner.swath;
  const targets = planner.targets;
  const level = targets.level[target];
  const half = highOf(targets.from[target]);
  const row = stepOf(swath, half) * LANES;
  const west = xPosition(chip, level, lowOf(targets.from[target]));
  const east = xPosition(chip, level, lowOf(targets.to[target]));
  const rest = targets.cost[target] + chip.viaCost;
  if (!guessLanes(swath, row, west, east, planner.finish.cost - rest)) return;
  const first = laneFrom(swath, west);
  const end = laneFrom(swath, east + 1);
  for (let lane = first; lane < end; lane++)
    offerVia(chip, planner, target, pair(stopOfLane(chip, swath, lane, level), half), row + lane, rest);
  if ((swath.bestWest >> COST_SHIFT) + rest < planner.finish.cost)
    finishAlong(chip, planner, target, targets.from[target], first - 1, swath.bestWest & (LANES - 1), -1);
  if ((swath.bestEast >> COST_SHIFT) + rest < planner.finish.cost)
    finishAlong(chip, planner, target, targets.to[target], end, swath.bestEast & (LANES - 1), 1);
}
