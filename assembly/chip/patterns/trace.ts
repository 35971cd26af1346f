// Follows the best way back from its target to its pin, and finds the levels for its trunks.
import { abs, i32, max, min } from "../../arrays.js";
import { Chip } from "../chip.js";
import { trunkEndCost } from "../global/costs.js";
import { ALL_TRACKS } from "../global/graph.js";
import { Planner } from "../global/planner.js";
import { pair } from "../pairs.js";
import { Search, startSearch } from "../search/search.js";
import { BY_JOG, BY_TRUNK, COST_SHIFT, columnOfLane, halfOfCell, LANE_BITS, LANES, NO_WAY, SEEDED } from "./swath.js";
import { priceTrunk, stopOfLane } from "./trunks.js";

function prepend(search: Search, level: i32, place: i32): void {
  const visits = search.visits;
  const slot = search.visitsEnd;
  const last = slot - visits.stride;
  if (last !== 0 && visits.level[last] === level && visits.node[last] === place) return;
  visits.from[last] = slot;
  visits.level[slot] = level;
  visits.node[slot] = place;
  visits.from[slot] = 0;
  search.visitsEnd = slot + visits.stride;
}

/** @inline */
function prependLane(chip: Chip, planner: Planner, level: i32, lane: i32, half: i32): void {
  const swath = planner.swath;
  prepend(
    planner.search,
    level,
    pair(level === swath.level ? columnOfLane(swath, lane) : stopOfLane(chip, swath, lane, level), half),
  );
}

/** Puts a trunk between two lanes on the cheaper level that is not `barred`. Returns what it costs beyond the sweep's guess. */
function traceTrunk(chip: Chip, planner: Planner, half: i32, to: i32, from: i32, barred: i32): i32 {
  const swath = planner.swath;
  const guess = abs(swath.along[to] - swath.along[from]) >> COST_SHIFT;
  let least = NO_WAY;
  let best = -1;
  for (let level = swath.level + 1; level >= max(0, swath.level - 1) && least > guess; level -= 2) {
    if (level >= chip.levelCount || ((barred >> level) & 1) !== 0) continue;
    if (abs(swath.x[to] - swath.x[from]) < chip.levels.leastTrunk[level]) continue;
    const a = stopOfLane(chip, swath, from, level);
    const b = stopOfLane(chip, swath, to, level);
    const ends = trunkEndCost(chip, planner, level, a, half) + trunkEndCost(chip, planner, level, b, half);
    const cost = ends + priceTrunk(chip, planner, level, half, a, b, ALL_TRACKS);
    if (cost >= least) continue;
    least = cost;
    best = level;
  }
  if (best < 0) return NO_WAY;
  prependLane(chip, planner, best, to, half);
  prependLane(chip, planner, best, from, half);
  return least - guess;
}

/** Leaves the way in the search's visits, from the first on. Returns what it costs beyond the sweep's guess. */
export function trace(chip: Chip, planner: Planner): i32 {
  const swath = planner.swath;
  const finish = planner.finish;
  const entries = planner.entries;
  const endLevel = planner.targets.level[finish.target];
  let excess = 0;
  let entry = finish.label;
  startSearch(planner.search);
  prepend(planner.search, endLevel, finish.place);
  if (finish.cell >= 0) {
    let row = finish.cell & -LANES;
    let lane = finish.cell - row;
    let half = halfOfCell(swath, row);
    let barred = 1 << endLevel;
    prependLane(chip, planner, endLevel, lane, half);
    prependLane(chip, planner, swath.level, lane, half);
    for (let label = finish.label; ; label = swath.onward[row + lane]) {
      const from = label & (LANES - 1);
      if ((label & SEEDED) !== 0) {
        entry = swath.seedEntry[row + from];
        barred |= 1 << entries.level[entry];
      }
      if ((label & (BY_JOG | BY_TRUNK)) !== 0) {
        prependLane(chip, planner, swath.level, lane, half);
        if ((label & BY_TRUNK) !== 0) {
          const toll = min(NO_WAY, traceTrunk(chip, planner, half, lane, from, barred));
          excess += toll - (swath.toll[row >> LANE_BITS] >> COST_SHIFT);
          swath.toll[row >> LANE_BITS] = toll << COST_SHIFT;
        }
        lane = from;
        prependLane(chip, planner, swath.level, lane, half);
      }
      if ((label & SEEDED) !== 0) break;
      barred = 0;
      row -= LANES;
      half -= swath.side;
    }
    prependLane(chip, planner, swath.level, lane, half);
    prependLane(chip, planner, entries.level[entry], lane, half);
  }
  prepend(planner.search, entries.level[entry], entries.place[entry]);
  return excess;
}
