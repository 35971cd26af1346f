// How far a wire can run along its track, and where it can end or turn, with no other net in its way.

import { i32, max, min, pick } from "../../arrays.js";
import { Chip, PLAIN } from "../chip.js";
import { endsCost, keepOutOf, lacksArea } from "../grid/line-ends.js";
import { NO_AHEAD, NO_VIA_DOWN, NO_VIA_UP, nodeAt, OCCUPANT, OCCUPIED } from "../grid/nodes.js";
import { clearAround } from "../grid/scans.js";
import { cutClashes, cutsClash, padClashes, padsClash } from "../grid/shadows.js";
import { NODES, nodeAddress, TILE_STOPS } from "../grid/tiles.js";
import { highOf, lowOf, NONE, pair, spanBetween } from "../pairs.js";
import { Prober, Probes } from "./prober.js";

const BARRIER: i32 = NO_AHEAD | OCCUPIED;

/** The levels beyond `--layers` are left to the maze search, which takes no more of them than it must. @inline */
export function isSearched(chip: Chip, level: i32): boolean {
  return level < chip.levelCount && chip.levels.weight[level] === PLAIN;
}

/** The stops among `low..high` to which a wire can run from `stop`, and end with its keep-out; or `NONE`. */
export function freeSpan(chip: Chip, level: i32, track: i32, stop: i32, low: i32, high: i32): i32 {
  const bytes = chip.tileBytes;
  const address = nodeAddress(chip, NODES, level, track, stop);
  if (bytes[address] >= OCCUPANT) return NONE;
  const around = clearAround(bytes, address, BARRIER);
  const base = stop & -TILE_STOPS;
  let first = base + lowOf(around);
  for (let tile = base; first === tile && first > low; tile -= TILE_STOPS) {
    const before = nodeAddress(chip, NODES, level, track, first - 1);
    if ((bytes[before] & BARRIER) === 0) first += lowOf(clearAround(bytes, before, BARRIER)) - TILE_STOPS;
  }
  let end = base + highOf(around);
  for (let tile = base + TILE_STOPS; end === tile && end <= high; tile += TILE_STOPS)
    end += highOf(clearAround(bytes, nodeAddress(chip, NODES, level, track, tile), BARRIER));
  let last = min(end, high);
  // An obstacle does not mind a keep-out. What lies past the scan counts as taken.
  if (end > high || nodeAt(chip, level, track, end) >= OCCUPANT)
    while (last >= stop && keepOutOf(chip, level, track, last) >= end) last--;
  return last < stop ? NONE : pair(max(low, first), last);
}

/** The same, within the window and within `margin` stops of `span`. @inline */
export function freeSpanNear(
  chip: Chip,
  prober: Prober,
  level: i32,
  track: i32,
  stop: i32,
  span: i32,
  margin: i32,
): i32 {
  const window = prober.inWindow[level];
  return freeSpan(
    chip,
    level,
    track,
    stop,
    max(lowOf(window), lowOf(span) - margin),
    min(highOf(window), highOf(span) + margin),
  );
}

/** Whether a wire within a free span has room for its ends and its area. @inline */
export function runFits(chip: Chip, prober: Prober, level: i32, track: i32, wire: i32, excuses: i32): boolean {
  const hasArea = excuses !== 0 || !lacksArea(chip, level, lowOf(wire), highOf(wire));
  return (
    (hasArea && chip.levels.hasLattice[level] === 0) || endsCost(chip, prober.costs, level, track, wire, excuses) === 0
  );
}

/** The same for a probe's wire from its entry to `stop`, with further `excuses`. @inline */
export function canEndAt(chip: Chip, prober: Prober, probe: i32, stop: i32, excuses: i32): boolean {
  const probes = prober.probes;
  const wire = spanBetween(probes.entry[probe], stop);
  return runFits(chip, prober, probes.level[probe], probes.track[probe], wire, probes.excuses[probe] | excuses);
}

/** How many vias stand at a probe's stop, with so many `more`. @inline */
export function stackAt(probes: Probes, probe: i32, stop: i32, more: i32): i32 {
  return more + pick(stop === probes.entry[probe], probes.stacked[probe], 0);
}

/** Whether so many more vias at a probe's stop make too high a stack, or lie too near the path's last pad. */
export function crowdsPath(chip: Chip, probes: Probes, probe: i32, stop: i32, vias: i32): boolean {
  if (chip.viaStack !== 0 && stackAt(probes, probe, stop, vias) > chip.viaStack) return true;
  const lastPad = probes.lastPad[probe];
  return lastPad !== -1 && padsClash(chip, probes.level[probe], lastPad, pair(stop, probes.track[probe]));
}

/** Whether a via toward the level `other` may have a pad on a node. @inline */
function hasPadRoom(chip: Chip, level: i32, track: i32, stop: i32, other: i32): boolean {
  const forbidden = nodeAt(chip, level, track, stop) & pick(other > level, NO_VIA_UP, NO_VIA_DOWN);
  return (
    (forbidden | padClashes(chip, level, track, stop)) === 0 &&
    (other > level || cutClashes(chip, level, track, stop) === 0)
  );
}

/** Whether a path can leave a probe at a stop, by a via to the node `there` of the level `other`, with `vias` on each other in all. */
export function canTakeVia(
  chip: Chip,
  prober: Prober,
  probe: i32,
  stop: i32,
  other: i32,
  there: i32,
  vias: i32,
): boolean {
  const probes = prober.probes;
  const level = probes.level[probe];
  const track = probes.track[probe];
  if (!hasPadRoom(chip, level, track, stop, other) || !hasPadRoom(chip, other, highOf(there), lowOf(there), level))
    return false;
  if (crowdsPath(chip, probes, probe, stop, vias)) return false;
  const from = probes.from[probe];
  if (from !== 0 && probes.level[from] === other) {
    const last = pair(probes.turn[probe], probes.track[from]);
    const cutsAreNear =
      other > level
        ? cutsClash(chip, other, last, there)
        : cutsClash(chip, level, probes.lastPad[probe], pair(stop, track));
    if (cutsAreNear || padsClash(chip, other, last, there)) return false;
  }
  return canEndAt(chip, prober, probe, stop, 0);
}
