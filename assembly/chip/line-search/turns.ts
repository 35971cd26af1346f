// Queues the vias and jogs by which a path can leave a probe. Each way is tried at the stop nearest to the aim, and then
// ever farther to either side. Only the next to try is in the queue, so most turns are never looked at.

import { abs, i32, min, pick } from "../../arrays.js";
import { Chip, PITCH } from "../chip.js";
import { firstLineFrom, isHorizontal, stopPosition, trackPosition } from "../grid/nodes.js";
import { liesIn, lowOf, nearestIn } from "../pairs.js";
import { JOG_COST } from "../repair/maze.js";
import { push } from "../search/queue.js";
import { wireBetween } from "./goals.js";
import { Prober } from "./prober.js";
import { isSearched } from "./room.js";

// A queued turn is a stop, a way, two flags and its probe.
export const DOWNWARD: i32 = 0;
export const UPWARD: i32 = 1 << 16;
const TO_LAST_TRACK: i32 = 2 << 16;
export const TO_NEXT_TRACK: i32 = 3 << 16;
export const WAYS: i32 = 3 << 16;
/** The next to try lies at a lower stop. */
const DESCENDS: i32 = 1 << 18;
/** None is queued yet on the aim's other side. */
const IS_FIRST: i32 = 1 << 19;
export const PROBE_SHIFT: i32 = 20;

// In sixteenths: the weight of the distance to the aim; and what is added for the part of it that a via or a jog leaves
// to be gone in the probe's direction, on a track that may be blocked.
const WEIGHT: i32 = 18;
const LEFT_BY_VIA: i32 = 12;
const LEFT_BY_JOG: i32 = 32;
/** In sixteenths of that distance, what a via up is likely to save. Higher tracks are freer. */
const CLIMB: i32 = 2;
/** Jogs lead only toward the aim's track, from less than this far. */
const JOG_RANGE: i32 = 5 * PITCH;
/** No turn is taken that could beat the best end by less than this. */
export const SLACK: i32 = 2 * PITCH;

/** @inline */
export function aimStopOf(chip: Chip, prober: Prober, level: i32): i32 {
  if (prober.aimStop[level] < 0) {
    const along = pick(isHorizontal(chip, level), prober.search.aim.west, prober.search.aim.south);
    prober.aimStop[level] = firstLineFrom(chip, chip.levels.stopAxis[level], chip.levels.stops[level], along);
  }
  return prober.aimStop[level];
}

/** Of a probe's stops, the one nearest to the aim. @inline */
function nearestStop(prober: Prober, probe: i32): i32 {
  return nearestIn(prober.probes.span[probe], prober.aimStop[prober.probes.level[probe]]);
}

/** How far the aim lies from a probe's track. @inline */
function asideOf(chip: Chip, prober: Prober, probe: i32): i32 {
  const aim = prober.search.aim;
  const level = prober.probes.level[probe];
  return pick(isHorizontal(chip, level), aim.south, aim.west) - trackPosition(chip, level, prober.probes.track[probe]);
}

/** A guess at what a path costs from a turn on. @inline */
function estimate(chip: Chip, prober: Prober, probe: i32, way: i32, stop: i32): i32 {
  const search = prober.search;
  const level = prober.probes.level[probe];
  const along = abs(
    stopPosition(chip, level, stop) - pick(isHorizontal(chip, level), search.aim.west, search.aim.south),
  );
  const across = abs(asideOf(chip, prober, probe));
  const wire = ((along + across) * WEIGHT) >> 4;
  const twoVias = 2 * chip.viaCost;
  if (way > UPWARD)
    return (
      wire +
      ((along * LEFT_BY_JOG) >> 4) +
      abs(level - search.aimLevel) * chip.viaCost +
      min(twoVias, 2 * across) +
      JOG_COST
    );
  const rise = abs(level + pick(way === UPWARD, 1, -1) - search.aimLevel);
  const sidestep = pick(rise === 0 && along !== 0, min(twoVias, 2 * along + JOG_COST), 0);
  const saving = pick(way === UPWARD, min(twoVias, ((along + across) * CLIMB) >> 4), 0);
  return wire + ((along * LEFT_BY_VIA) >> 4) + (1 + rise) * chip.viaCost + sidestep - saving;
}

/** Queues a probe's first turn from the stop `from` on. Returns false if it has none. */
function queueTurn(chip: Chip, prober: Prober, probe: i32, bits: i32, from: i32): boolean {
  const probes = prober.probes;
  const level = probes.level[probe];
  const span = probes.span[probe];
  const way = bits & WAYS;
  let stop = from;
  if (way <= UPWARD) {
    const crossings = way === UPWARD ? chip.axes.above : chip.axes.below;
    while (liesIn(span, stop) && crossings[chip.levels.stopAxis[level] + stop] < 0)
      stop += pick((bits & DESCENDS) !== 0, -1, 1);
  }
  if (!liesIn(span, stop)) return false;
  const cost =
    probes.cost[probe] + wireBetween(chip, level, probes.entry[probe], stop) + estimate(chip, prober, probe, way, stop);
  if (cost + SLACK < prober.bestCost) push(prober.search.queue, (probe << PROBE_SHIFT) | bits | stop, cost);
  return true;
}

function queueOtherSide(chip: Chip, prober: Prober, probe: i32, bits: i32): void {
  const from = nearestStop(prober, probe) + pick((bits & DESCENDS) !== 0, 1, -1);
  queueTurn(chip, prober, probe, (bits ^ DESCENDS) & (WAYS | DESCENDS), from);
}

/** @inline */
function queueFirst(chip: Chip, prober: Prober, probe: i32, bits: i32): void {
  if (!queueTurn(chip, prober, probe, bits | IS_FIRST, nearestStop(prober, probe)))
    queueOtherSide(chip, prober, probe, bits);
}

/** For a new probe. The side toward its entry comes first, as that adds no wire. */
export function queueFirstTurns(chip: Chip, prober: Prober, probe: i32): void {
  const level = prober.probes.level[probe];
  const back = pick(prober.aimStop[level] > prober.probes.entry[probe], DESCENDS, 0);
  if (level > 0) queueFirst(chip, prober, probe, DOWNWARD | back);
  if (isSearched(chip, level + 1)) queueFirst(chip, prober, probe, UPWARD | back);
  const aside = asideOf(chip, prober, probe);
  if (chip.levels.jogWeight[level] !== 0 && aside !== 0 && abs(aside) < JOG_RANGE)
    queueFirst(chip, prober, probe, pick(aside < 0, TO_LAST_TRACK, TO_NEXT_TRACK) | back);
}

/** For a turn that has left the queue. The strides grow, so that a search gets round a macro before it has tried every track. @inline */
export function queueNextTurns(chip: Chip, prober: Prober, turn: i32): void {
  const probe = turn >> PROBE_SHIFT;
  if ((turn & IS_FIRST) !== 0) queueOtherSide(chip, prober, probe, turn);
  const stride = 1 + (abs(lowOf(turn) - nearestStop(prober, probe)) >> 2);
  queueTurn(
    chip,
    prober,
    probe,
    turn & (WAYS | DESCENDS),
    lowOf(turn) + pick((turn & DESCENDS) !== 0, -stride, stride),
  );
}
