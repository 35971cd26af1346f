// The ways from a pin into the swath: its own column, or a trunk from one of its entries and a via.

import { abs, i32, max, min, pick } from "../../arrays.js";
import { Chip, PITCH } from "../chip.js";
import { facingCost, isTaken } from "../global/costs.js";
import { Planner } from "../global/planner.js";
import { crossingTrack, xPosition } from "../grid/nodes.js";
import { highOf, lowOf } from "../pairs.js";
import {
  BY_JOG,
  CONSTRAINED,
  COST_SHIFT,
  DEAD,
  hasLane,
  LANES,
  laneOfColumn,
  outerEdge,
  SEEDED,
  Swath,
  stepOf,
} from "./swath.js";
import { laneFrom } from "./sweep.js";
import { priceLanes, stackCost } from "./trunks.js";

/** A trunk from an entry goes so many lanes past the aim. */
const OVERSHOOT: i32 = 2;

/** @inline */
function seedLabel(cell: i32, cost: i32): i32 {
  return (cost << COST_SHIFT) | SEEDED | (cell & (LANES - 1));
}

function sowColumn(swath: Swath, cell: i32, cost: i32, entry: i32): void {
  const label = seedLabel(cell, cost);
  if (label >= swath.seed[cell]) return;
  swath.seed[cell] = label;
  swath.seedEntry[cell] = entry;
  swath.toVia[cell] = label | pick(isTaken(outerEdge(swath, cell)), CONSTRAINED, 0);
  swath.seedToJog[cell] = swath.toVia[cell] | BY_JOG;
  swath.onward[cell] = label;
}

/** @inline */
function sowVia(chip: Chip, swath: Swath, cell: i32, cost: i32, entry: i32): void {
  const label = seedLabel(cell, cost + chip.viaCost);
  if (label >= swath.seed[cell]) return;
  swath.seed[cell] = label;
  swath.seedEntry[cell] = entry;
  swath.toVia[cell] = label + stackCost(swath, cell);
  swath.seedToJog[cell] = DEAD;
  swath.onward[cell] = label + (facingCost(chip, swath.level, swath.edge[cell], false) << COST_SHIFT);
}

/** Seeds the lanes from `first` to `last`, which lie toward `side`, unless a cheaper way leads into the first. @inline */
function sowAlong(chip: Chip, planner: Planner, entry: i32, first: i32, last: i32, side: i32): void {
  const swath = planner.swath;
  const entries = planner.entries;
  const row = stepOf(swath, highOf(entries.place[entry])) * LANES;
  if (!hasLane(swath, first) || seedLabel(first, entries.cost[entry] + chip.viaCost + PITCH) >= swath.seed[row + first])
    return;
  const end = priceLanes(
    chip,
    planner,
    entries.level[entry],
    entries.place[entry],
    entries.tracks[entry],
    first,
    last,
    side,
  );
  for (let lane = first; lane !== end; lane += side)
    sowVia(chip, swath, row + lane, entries.cost[entry] + swath.trunk[lane], entry);
}

export function sowEntries(chip: Chip, planner: Planner): void {
  const entries = planner.entries;
  const swath = planner.swath;
  for (let entry = 0; entry < entries.count; entry++) {
    const level = entries.level[entry];
    const place = entries.place[entry];
    if (abs(level - swath.level) > 1) continue;
    const lane = laneOfColumn(
      swath,
      level === swath.level ? lowOf(place) : crossingTrack(chip, level, lowOf(place), swath.level),
    );
    if (lane < 0) continue;
    const cell = stepOf(swath, highOf(place)) * LANES + lane;
    if (level === swath.level) sowColumn(swath, cell, entries.cost[entry], entry);
    else sowVia(chip, swath, cell, entries.cost[entry], entry);
  }
  for (let entry = 0; entry < entries.count; entry++) {
    if (abs(entries.level[entry] - swath.level) !== 1) continue;
    const x = xPosition(chip, entries.level[entry], lowOf(entries.place[entry]));
    const west = laneFrom(swath, x) - 1;
    const east = laneFrom(swath, x + 1);
    const aim = laneFrom(swath, max(planner.search.aim.west, min(planner.search.aim.east, x)));
    sowAlong(chip, planner, entry, east, min(swath.lanes - 1, max(east, aim) + OVERSHOOT), 1);
    sowAlong(chip, planner, entry, west, max(0, min(west, aim) - OVERSHOOT), -1);
  }
}
