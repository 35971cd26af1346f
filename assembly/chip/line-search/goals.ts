// Ends a path without another step of the search: at a goal that lies on its probe, or whose track crosses that.

import { abs, i32, pick } from "../../arrays.js";
import { Chip } from "../chip.js";
import { HAS_AREA } from "../grid/line-ends.js";
import { crossingStop, stopPosition } from "../grid/nodes.js";
import { liesIn, lowOf, NONE, nearestIn, pair, spanBetween } from "../pairs.js";
import { excusesOf, isByVia } from "../pins/access.js";
import { Prober } from "./prober.js";
import { canEndAt, canTakeVia, crowdsPath, freeSpanNear, runFits } from "./room.js";

/** How many stops a path may run along a goal's track to get to it. */
const REACH: i32 = 64;
const NO_STOPS: i32 = 1;

/** @inline */
export function wireBetween(chip: Chip, level: i32, a: i32, b: i32): i32 {
  return abs(stopPosition(chip, level, a) - stopPosition(chip, level, b));
}

/** @inline */
function excusesOfGoal(chip: Chip, group: i32): i32 {
  return group < 0 ? HAS_AREA : excusesOf(chip, group);
}

/** @inline */
function hasVia(chip: Chip, group: i32): boolean {
  return group >= 0 && isByVia(chip, group);
}

/** @inline */
function canEndAlong(chip: Chip, prober: Prober, probe: i32, stop: i32, group: i32): boolean {
  if (hasVia(chip, group) && crowdsPath(chip, prober.probes, probe, stop, 1)) return false;
  return canEndAt(chip, prober, probe, stop, excusesOfGoal(chip, group));
}

/** By a via from the probe's `stop` to the stop `there` of the goal's track. */
function canEndAcross(chip: Chip, prober: Prober, probe: i32, stop: i32, goal: i32, there: i32): boolean {
  const goals = prober.termini;
  const level = goals.level[goal];
  const track = goals.track[goal];
  const span = goals.span[goal];
  if (goals.reach[goal] === NONE) {
    const free = freeSpanNear(chip, prober, level, track, lowOf(span), span, REACH);
    goals.reach[goal] = free === NONE ? NO_STOPS : free;
  }
  if (!liesIn(goals.reach[goal], there)) return false;
  const group = goals.group[goal];
  const end = nearestIn(span, there);
  const vias = pick(end === there && hasVia(chip, group), 2, 1);
  if (!canTakeVia(chip, prober, probe, stop, level, pair(there, track), vias)) return false;
  return runFits(chip, prober, level, track, spanBetween(there, end), excusesOfGoal(chip, group));
}

/** Makes the cheapest such end the best, if it beats that. */
export function meetGoals(chip: Chip, prober: Prober, probe: i32): void {
  const probes = prober.probes;
  const goals = prober.termini;
  const level = probes.level[probe];
  const track = probes.track[probe];
  const entry = probes.entry[probe];
  for (let goal = 0; goal < prober.goalsEnd; goal += goals.stride) {
    const other = goals.level[goal];
    const isAlong = other === level;
    if (isAlong ? goals.track[goal] !== track : abs(other - level) !== 1) continue;
    const there = isAlong ? entry : crossingStop(chip, level, track, other);
    const end = nearestIn(goals.span[goal], there);
    const stop = isAlong ? end : crossingStop(chip, other, goals.track[goal], level);
    if (!liesIn(probes.span[probe], stop)) continue;
    let cost = probes.cost[probe] + wireBetween(chip, level, entry, stop) + goals.cost[goal];
    if (!isAlong) cost += chip.viaCost + wireBetween(chip, other, there, end);
    if (cost >= prober.bestCost) continue;
    const canEnd = isAlong
      ? canEndAlong(chip, prober, probe, stop, goals.group[goal])
      : canEndAcross(chip, prober, probe, stop, goal, there);
    if (!canEnd) continue;
    prober.bestCost = cost;
    prober.bestProbe = probe;
    prober.bestStop = stop;
    prober.bestGoal = goal;
  }
}
