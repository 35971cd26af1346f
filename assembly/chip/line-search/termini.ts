// Lists where a line search may start and end.

import { abs, highestBit, i32, lowestBit, max, min, pick } from "../../arrays.js";
import { Chip, PITCH } from "../chip.js";
import { isHorizontal, nodeAt, OCCUPANT, stopPosition, trackPosition, xPosition, yPosition } from "../grid/nodes.js";
import { highOf, lowOf, NONE, pair } from "../pairs.js";
import { accessCost, groupAt, groupX, groupY, nodeOf } from "../pins/access.js";
import { kindOf, levelOf, RUN, trackOf } from "../routes/pieces.js";
import { holds, setAim } from "../search/search.js";
import { MOST_TERMINI, Prober } from "./prober.js";
import { isSearched } from "./room.js";

/** How much farther than the nearest run another may be, and still be a goal. */
const RUN_MARGIN: i32 = 8 * PITCH;

/** The row `at` is one of the list, or its end. @inline */
function putTerminus(
  prober: Prober,
  at: i32,
  level: i32,
  track: i32,
  span: i32,
  group: i32,
  cost: i32,
  rank: i32,
): void {
  const termini = prober.termini;
  termini.level[at] = level;
  termini.track[at] = track;
  termini.span[at] = span;
  termini.reach[at] = NONE;
  termini.group[at] = group;
  termini.cost[at] = cost;
  termini.rank[at] = rank;
  prober.terminiEnd = max(prober.terminiEnd, at + termini.stride);
}

/** Adds a pin's free access points: on each track, the best one for a path to (x, y). */
export function listPoints(chip: Chip, prober: Prober, terminal: i32, x: i32, y: i32): void {
  const termini = prober.termini;
  const first = prober.terminiEnd;
  for (let open = chip.terminals.openGroups[terminal]; open !== 0; open &= open - 1) {
    const group = groupAt(chip, terminal, open);
    const level = chip.groups.level[group];
    if (!isSearched(chip, level)) continue;
    const column = groupX(chip, terminal, group);
    const lowest = groupY(chip, terminal, group);
    const cost = chip.groups.cost[group];
    const pointX = xPosition(chip, level, column);
    const isOneTrack = !isHorizontal(chip, level);
    const isFromTop = isOneTrack && yPosition(chip, level, lowest) < y;
    for (let ys = chip.groups.ys[group]; ys !== 0; ) {
      const point = pick(isFromTop, highestBit(ys), lowestBit(ys));
      ys ^= 1 << point;
      const pointY = yPosition(chip, level, lowest + point);
      const node = nodeOf(chip, level, column, lowest + point);
      const track = highOf(node);
      const stop = lowOf(node);
      const rank = cost + abs(pointX - x) + abs(pointY - y);
      let at = first;
      while (at < prober.terminiEnd && (termini.track[at] !== track || termini.level[at] !== level))
        at += termini.stride;
      const isWanted = at < prober.terminiEnd ? rank < termini.rank[at] : at < first + MOST_TERMINI * termini.stride;
      if (!isWanted && isOneTrack) break;
      if (!isWanted || !holds(prober.search.window, pointX, pointY) || nodeAt(chip, level, track, stop) >= OCCUPANT)
        continue;
      if (accessCost(chip, prober.costs, group, track, stop) === 0)
        putTerminus(prober, at, level, track, pair(stop, stop), group, cost, rank);
    }
  }
}

/** Adds the draft's runs from the piece `first` on that lie near (x, y), and aims at any that is nearer than `distance`. Returns the least distance. */
export function listRuns(chip: Chip, prober: Prober, first: i32, x: i32, y: i32, distance: i32): i32 {
  const pieces = prober.draft.pieces;
  let least = distance;
  for (
    let at = first;
    at < prober.draft.end && prober.terminiEnd < MOST_TERMINI * prober.termini.stride;
    at += pieces.stride
  ) {
    const head = pieces.head[at];
    if (kindOf(head) !== RUN) continue;
    const level = levelOf(head);
    const span = pieces.span[at];
    const horizontal = isHorizontal(chip, level);
    const across = trackPosition(chip, level, trackOf(head));
    const along = max(
      stopPosition(chip, level, lowOf(span)),
      min(stopPosition(chip, level, highOf(span)), pick(horizontal, x, y)),
    );
    const runX = pick(horizontal, along, across);
    const runY = pick(horizontal, across, along);
    const rank = abs(runX - x) + abs(runY - y) + level * (chip.viaCost >> 1);
    if (rank > least + RUN_MARGIN) continue;
    putTerminus(prober, prober.terminiEnd, level, trackOf(head), span, -1, 0, rank);
    if (rank >= least) continue;
    least = rank;
    setAim(prober.search.aim, runX, runY, runX, runY);
    prober.search.aimLevel = level;
  }
  return least;
}
