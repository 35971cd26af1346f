// Line search, after Mikami and Tabuchi and after Hightower: A* whose steps are whole stretches of free track.

import { abs, i32, min, pick } from "../../arrays.js";
import { Chip, IMPOSSIBLE, PITCH } from "../chip.js";
import { HAS_AREA } from "../grid/line-ends.js";
import {
  crossingStop,
  crossingTrack,
  NO_ACROSS,
  nodeAt,
  nodeX,
  nodeY,
  OCCUPANT,
  trackPosition,
  weighted,
} from "../grid/nodes.js";
import { liesIn, lowOf, NONE, pair, spanBetween } from "../pairs.js";
import { excusesOf, isByVia } from "../pins/access.js";
import { JOG_COST } from "../repair/maze.js";
import { clearQueue, lowestPriority, pop } from "../search/queue.js";
import { holds } from "../search/search.js";
import { meetGoals, wireBetween } from "./goals.js";
import { MOST_PROBES, Prober, Probes } from "./prober.js";
import { canEndAt, canTakeVia, freeSpanNear, stackAt } from "./room.js";
import {
  aimStopOf,
  DOWNWARD,
  PROBE_SHIFT,
  queueFirstTurns,
  queueNextTurns,
  SLACK,
  TO_NEXT_TRACK,
  UPWARD,
  WAYS,
} from "./turns.js";

/** How many turns a search may queue. */
const PATIENCE: i32 = 8000;
/** A probe goes so many stops past the aim, or back from its entry; and farther the longer the search takes. */
const MARGIN: i32 = 16;
/** A probe that ends a path at no more than this over its distance to the aim gets no turns. */
const GOOD_ENOUGH: i32 = 10 * PITCH;

/** Below `MOST_PROBES`. @inline */
function hashOf(level: i32, track: i32): i32 {
  return (level << 7) | (track & 127);
}

/** @inline */
function isProbed(probes: Probes, level: i32, track: i32, stop: i32): boolean {
  let probe = probes.heads[hashOf(level, track)];
  while (probe !== 0 && (probes.track[probe] !== track || !liesIn(probes.span[probe], stop)))
    probe = probes.chain[probe];
  return probe !== 0;
}

/** Notes how a path comes to the probe that is to be added next. @inline */
function comeFrom(probes: Probes, from: i32, turn: i32, excuses: i32, stacked: i32, lastPad: i32): void {
  probes.from[probes.end] = from;
  probes.turn[probes.end] = turn;
  probes.excuses[probes.end] = excuses;
  probes.stacked[probes.end] = stacked;
  probes.lastPad[probes.end] = lastPad;
}

function addProbe(chip: Chip, prober: Prober, level: i32, track: i32, stop: i32, cost: i32): void {
  const probes = prober.probes;
  const search = prober.search;
  const toAim = spanBetween(stop, aimStopOf(chip, prober, level));
  const span = freeSpanNear(chip, prober, level, track, stop, toAim, MARGIN + (search.queue.pushed >> 2));
  if (span === NONE) return;
  const probe = probes.end;
  probes.end = probe + 1;
  probes.level[probe] = level;
  probes.track[probe] = track;
  probes.entry[probe] = stop;
  probes.cost[probe] = cost;
  probes.span[probe] = span;
  probes.chain[probe] = probes.heads[hashOf(level, track)];
  probes.heads[hashOf(level, track)] = probe;
  meetGoals(chip, prober, probe);
  const distance =
    abs(nodeX(chip, level, track, stop) - search.aim.west) + abs(nodeY(chip, level, track, stop) - search.aim.south);
  if (cost + distance + GOOD_ENOUGH < prober.bestCost) queueFirstTurns(chip, prober, probe);
}

function takeVia(chip: Chip, prober: Prober, probe: i32, stop: i32, other: i32, cost: i32): void {
  const probes = prober.probes;
  const level = probes.level[probe];
  const track = crossingTrack(chip, level, stop, other);
  const entry = crossingStop(chip, level, probes.track[probe], other);
  if (nodeAt(chip, other, track, entry) >= OCCUPANT || isProbed(probes, other, track, entry)) return;
  if (!canTakeVia(chip, prober, probe, stop, other, pair(entry, track), 1)) return;
  comeFrom(probes, probe, stop, 0, stackAt(probes, probe, stop, 1), pair(entry, track));
  addProbe(chip, prober, other, track, entry, cost + chip.viaCost);
}

function takeJog(chip: Chip, prober: Prober, probe: i32, stop: i32, side: i32, cost: i32): void {
  const probes = prober.probes;
  const level = probes.level[probe];
  const track = probes.track[probe];
  const next = track + side;
  if (
    next < 0 ||
    (nodeAt(chip, level, min(track, next), stop) & NO_ACROSS) !== 0 ||
    isProbed(probes, level, next, stop)
  )
    return;
  if (!holds(prober.search.window, nodeX(chip, level, next, stop), nodeY(chip, level, next, stop))) return;
  // As in `addJog`, the lower track makes up for a jog that is short of the area.
  const hasArea = chip.levels.jogHasArea[level] !== 0;
  if (!canEndAt(chip, prober, probe, stop, pick(hasArea || side < 0, HAS_AREA, 0))) return;
  const length = abs(trackPosition(chip, level, next) - trackPosition(chip, level, track));
  comeFrom(probes, probe, stop, pick(hasArea || side > 0, HAS_AREA, 0), 0, probes.lastPad[probe]);
  addProbe(chip, prober, level, next, stop, cost + weighted(length, chip.levels.jogWeight[level]) + JOG_COST);
}

function start(chip: Chip, prober: Prober): void {
  const probes = prober.probes;
  const starts = prober.termini;
  for (let probe = 1; probe < probes.end; probe++) probes.heads[hashOf(probes.level[probe], probes.track[probe])] = 0;
  probes.end = 1;
  for (let level = 0; level < chip.levelCount; level++) prober.aimStop[level] = -1;
  clearQueue(prober.search.queue);
  prober.bestCost = IMPOSSIBLE;
  prober.bestProbe = 0;
  for (let at = prober.goalsEnd; at < prober.terminiEnd; at += starts.stride) {
    const group = starts.group[at];
    const stop = lowOf(starts.span[at]);
    const byVia = isByVia(chip, group);
    comeFrom(
      probes,
      0,
      group,
      excusesOf(chip, group),
      pick(byVia, 1, 0),
      pick(byVia, pair(stop, starts.track[at]), -1),
    );
    addProbe(chip, prober, starts.level[at], starts.track[at], stop, starts.cost[at]);
  }
}

/** Searches from the starts. Returns true if it has found a path, which `Prober.bestProbe` then ends. */
export function searchLines(chip: Chip, prober: Prober): boolean {
  const probes = prober.probes;
  const queue = prober.search.queue;
  start(chip, prober);
  while (queue.waiting > 0 && probes.end < MOST_PROBES && queue.pushed < min(PATIENCE, prober.search.capacity)) {
    const turn = pop(queue);
    if (lowestPriority(queue) + SLACK >= prober.bestCost) break;
    queueNextTurns(chip, prober, turn);
    const probe = turn >> PROBE_SHIFT;
    const stop = lowOf(turn);
    const way = turn & WAYS;
    const level = probes.level[probe];
    const cost = probes.cost[probe] + wireBetween(chip, level, probes.entry[probe], stop);
    if (way <= UPWARD) takeVia(chip, prober, probe, stop, level + pick(way === DOWNWARD, -1, 1), cost);
    else takeJog(chip, prober, probe, stop, pick(way === TO_NEXT_TRACK, 1, -1), cost);
  }
  prober.search.work += probes.end;
  return prober.bestProbe !== 0;
}
