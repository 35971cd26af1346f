// The steps that a global path can take, and their costs.
import { abs, divide, i32, max, min, pick } from "../../arrays.js";
import { Chip, IMPOSSIBLE, PITCH } from "../chip.js";
import { isHorizontal, weighted, xPosition } from "../grid/nodes.js";
import { countAlikeEdges } from "../grid/scans.js";
import { edgeAddress, TILE_COLUMNS } from "../grid/tiles.js";
import { highOf, lowOf, pair } from "../pairs.js";
import { followCorridor } from "../search/corridor.js";
import { push } from "../search/queue.js";
import { addVisit, findVisit, holds, isOffGuides, xFromAim, yFromAim } from "../search/search.js";
import {
  crossingCost,
  facingCost,
  isTaken,
  JOG_COST,
  LAST_TRACK_COST,
  mostFreeUses,
  trunkCost,
  trunkEndCost,
  wireCost,
} from "./costs.js";
import { ALL_TRACKS, BLOCKED, edgeAt, openAt, tracksOfHalf } from "./graph.js";
import { Planner } from "./planner.js";

/** What going north or south is guessed to cost beyond its length, in sixteenths: it takes jogs. */
const CLIMB_WEIGHT: i32 = 4;

// How a slot was entered, in its notes.
const BY_VIA: i32 = 1 << 16;
const BY_JOG: i32 = 1 << 17;
export const FROM_SOUTH: i32 = 1 << 18;
export const FROM_NORTH: i32 = 1 << 19;
const FROM_WEST: i32 = 1 << 20;
const FROM_EAST: i32 = 1 << 21;
/** The trunk or jog began in a column where another branch ends too. */
const CONSTRAINED: i32 = 1 << 22;
/** The trunk is still too short for a second via. */
const TOO_SHORT: i32 = 1 << 23;

/** What wire below the floor weighs more. */
const BELOW_FLOOR: i32 = 6;
/** About what jogs cost beyond their length, over that length. */
const JOGGING: i32 = 3;
const AT_AIM: i32 = 2 * PITCH;
const LONGEST_STRIDE: i32 = 24;
const LONGEST_CLIMB: i32 = 8;
const GUIDED_STRIDE: i32 = 6;
/** A slot is queued again, with this added, for the steps that seldom matter. */
export const OTHER_STEPS: i32 = 1 << 30;
const OTHER_STEPS_DELAY: i32 = 8 * PITCH;
/** A stride that crowding makes no dearer than this counts as free. */
const SLIGHT: i32 = 3 * PITCH;

/** Prices the levels for a search whose aim and floor are set. */
export function setFares(chip: Chip, planner: Planner): void {
  const fares = planner.fares;
  for (let level = 0, row = 0; level < planner.endLevel; level++, row += fares.stride) {
    const rise = planner.search.aimLevel - level;
    fares.weight[row] = chip.levels.weight[level] + (level < planner.floor ? BELOW_FLOOR : 0);
    fares.straight[row] = (rise > 0 ? rise - 1 : -rise) * chip.viaCost;
    fares.turning[row] = max(abs(rise), 2) * chip.viaCost;
    fares.climb[row] = 3 * max(0, planner.floor - level) * chip.viaCost;
  }
}

/** A guess at the cost from a place `dx` and `dy` from the aim. @inline */
export function estimate(planner: Planner, level: i32, horizontal: boolean, dx: i32, dy: i32): i32 {
  const fares = planner.fares;
  const row = level * fares.stride;
  const straight = fares.straight[row];
  const turning = fares.turning[row];
  const vias = horizontal ? pick(dy > 0, turning, straight) : min(turning, straight + JOGGING * dx);
  const distance = dx + dy + planner.search.aimRest;
  return (
    ((distance * planner.search.weight) >> 4) + ((dy * CLIMB_WEIGHT) >> 4) + vias + min(distance >> 1, fares.climb[row])
  );
}

/** Offers a path to a place, which lies at `x`. `rest` is its estimate. @inline */
export function reach(
  planner: Planner,
  level: i32,
  place: i32,
  x: i32,
  cost: i32,
  rest: i32,
  from: i32,
  notes: i32,
): void {
  const search = planner.search;
  const visits = search.visits;
  let slot = findVisit(search, level, place);
  if (slot === 0) {
    slot = addVisit(search, level, place);
    visits.goal[slot] = 0;
  } else if (visits.cost[slot] <= cost) return;
  // A path on tracks that do not lead into a pin must not take the place of one that does.
  else if (visits.goal[slot] !== 0) if ((planner.goals.tracks[visits.goal[slot]] & notes) === 0) return;
  visits.x[slot] = x;
  visits.cost[slot] = cost;
  visits.from[slot] = from;
  visits.notes[slot] = notes;
  push(search.queue, slot, cost + rest);
}

/** Wire outside the net's guides costs double, and a via there too. @inline */
function guidedCost(chip: Chip, planner: Planner, level: i32, x: i32, y: i32, cost: i32): i32 {
  if (planner.firstGuide === 0) return cost;
  return isOffGuides(chip, planner.search, planner.firstGuide, level, x, y) ? 2 * cost : cost;
}

/** For ending in the column of a pin. */
export function arrivalCost(chip: Chip, planner: Planner, slot: i32): i32 {
  const level = planner.search.visits.level[slot];
  const place = planner.search.visits.node[slot];
  const notes = planner.search.visits.notes[slot];
  const half = highOf(place);
  if (isHorizontal(chip, level) || (notes & (BY_VIA | BY_JOG)) === 0 || half === 0) return 0;
  return facingCost(
    chip,
    level,
    edgeAt(chip, level, lowOf(place), (half & 1) !== 0 ? half : half - 1),
    (notes & CONSTRAINED) !== 0,
  );
}

/** A via from the place of `slot` to the level `other`, in whose `column` it lies. @inline */
function takeVia(
  chip: Chip,
  planner: Planner,
  slot: i32,
  cost: i32,
  other: i32,
  column: i32,
  toTrunk: boolean,
  dx: i32,
  dy: i32,
  bound: i32,
): void {
  const visits = planner.search.visits;
  const half = highOf(visits.node[slot]);
  const x = visits.x[slot];
  let via = guidedCost(chip, planner, other, x, chip.halfPosition[half], chip.viaCost);
  if (toTrunk) via += trunkEndCost(chip, planner, other, column, half);
  const rest = estimate(planner, other, toTrunk, dx, dy);
  reach(planner, other, pair(column, half), x, cost + via, rest, slot, ALL_TRACKS | BY_VIA | bound);
}

/** @inline */
function changeLevel(
  chip: Chip,
  planner: Planner,
  slot: i32,
  cost: i32,
  toTrunk: boolean,
  dx: i32,
  dy: i32,
  bound: i32,
): void {
  const visits = planner.search.visits;
  const level = visits.level[slot];
  const at = chip.levels.xAxis[level] + lowOf(visits.node[slot]);
  const last = visits.from[slot] === 0 ? level : visits.level[visits.from[slot]];
  if (last >= level)
    if (chip.axes.below[at] >= 0)
      takeVia(chip, planner, slot, cost, level - 1, chip.axes.below[at], toTrunk, dx, dy, bound);
  if (last > level || level + 1 >= planner.endLevel) return;
  if (chip.axes.above[at] >= 0)
    takeVia(chip, planner, slot, cost, level + 1, chip.axes.above[at], toTrunk, dx, dy, bound);
}

/** Far from its aim, a trunk strides over up to `most` columns, but stops where the tracks run out. Returns true if the way was free. */
function stepAlongTrunk(chip: Chip, planner: Planner, slot: i32, cost: i32, side: i32, most: i32, dy: i32): boolean {
  const search = planner.search;
  const visits = search.visits;
  const notes = visits.notes[slot];
  const level = visits.level[slot];
  const column = lowOf(visits.node[slot]);
  const half = highOf(visits.node[slot]);
  const all = tracksOfHalf(chip, level, half);
  const stride = side < 0 ? min(most, column) : most;
  let tracks = notes & all;
  let crowding = 0;
  let steps = 0;
  while (steps < stride) {
    const place = column + side * steps + (side >> 1);
    const address = edgeAddress(chip, level, place, half);
    const edge = chip.tileWords[address];
    if ((tracks & ~edge) === 0) break;
    const unit = trunkCost(level, edge, all, tracks & ~edge, planner.sharingCost);
    if (unit > (level === 0 ? LAST_TRACK_COST : PITCH)) if (steps > 0 && crowding <= steps * PITCH) break;
    tracks &= ~edge;
    const inTile = min(stride - steps, ((place ^ ~(side >> 1)) & (TILE_COLUMNS - 1)) + 1);
    const mostUses = mostFreeUses(edge, all, tracks, unit);
    const alike = inTile === 1 ? 1 : countAlikeEdges(chip.tileWords, address, side, inTile, mostUses);
    crowding += unit * alike;
    steps += alike;
  }
  if (steps === 0) return false;
  const next = xPosition(chip, level, column + side * steps);
  const length = abs(next - visits.x[slot]);
  const extra = crowding === 0 ? 0 : divide(length * crowding + PITCH - 1, PITCH * steps);
  const wire = guidedCost(chip, planner, level, next, chip.halfPosition[half], wireCost(planner, level, length));
  const rest = estimate(planner, level, true, xFromAim(search, next), dy);
  const short = length < chip.levels.leastTrunk[level] ? (notes & BY_VIA) * (TOO_SHORT >> 16) : 0;
  const entered = tracks | short | (notes & CONSTRAINED) | (side < 0 ? FROM_EAST : FROM_WEST);
  reach(planner, level, pair(column + side * steps, half), next, cost + wire + extra, rest, slot, entered);
  return extra <= SLIGHT;
}

/** The same for a branch, which strides only over edges that nothing else wants. `extra` is what the first costs beyond its length. @inline */
function stepAlongBranch(
  chip: Chip,
  planner: Planner,
  slot: i32,
  cost: i32,
  side: i32,
  extra: i32,
  left: i32,
  dx: i32,
): void {
  const search = planner.search;
  const visits = search.visits;
  const level = visits.level[slot];
  const column = lowOf(visits.node[slot]);
  const half = highOf(visits.node[slot]);
  const y = chip.halfPosition[half];
  let next = half + side;
  for (let climbs = left > 0 && (extra | planner.firstGuide) === 0 ? LONGEST_CLIMB - 1 : 0; climbs > 0; climbs--) {
    const beyond = next + 3 * side;
    if ((beyond | (chip.halves - 1 - beyond)) < 0) break;
    if (abs(chip.halfPosition[beyond] - y) > left) break;
    if (edgeAt(chip, level, column, next + (side >> 1)) !== 0) break;
    next += side;
  }
  const there = chip.halfPosition[next];
  const wire = guidedCost(chip, planner, level, visits.x[slot], there, wireCost(planner, level, abs(there - y)));
  const rest = estimate(planner, level, false, dx, yFromAim(search, there));
  const entered = ALL_TRACKS | (side < 0 ? FROM_NORTH : FROM_SOUTH);
  reach(planner, level, pair(column, next), visits.x[slot], cost + wire + extra, rest, slot, entered);
}

/** A jog saves two vias. @inline */
function takeJog(chip: Chip, planner: Planner, slot: i32, cost: i32, side: i32, dy: i32, bound: i32): void {
  const visits = planner.search.visits;
  const level = visits.level[slot];
  const x = xPosition(chip, level, lowOf(visits.node[slot]) + side);
  const jog = weighted(abs(x - visits.x[slot]), chip.levels.jogWeight[level]) + JOG_COST;
  const rest = estimate(planner, level, false, xFromAim(planner.search, x), dy);
  const entered = ALL_TRACKS | BY_JOG | bound | (side < 0 ? FROM_EAST : FROM_WEST);
  reach(planner, level, visits.node[slot] + side, x, cost + jog, rest, slot, entered);
}

/** If the way ahead was free, leaves a slot's other steps until the search comes back for them. @inline */
function putsOffOthers(planner: Planner, slot: i32, cost: i32, horizontal: boolean, dx: i32, dy: i32): boolean {
  const level = planner.search.visits.level[slot];
  if (planner.firstGuide !== 0 || level < planner.floor) return false;
  const delay = OTHER_STEPS_DELAY + (((dx + dy) * planner.haste) >> 4);
  push(planner.search.queue, slot + OTHER_STEPS, cost + estimate(planner, level, horizontal, dx, dy) + delay);
  return true;
}

/** @inline */
function leaveTrunk(chip: Chip, planner: Planner, slot: i32, cost: i32, dx: i32, dy: i32, takesOthers: boolean): void {
  const visits = planner.search.visits;
  const level = visits.level[slot];
  const notes = visits.notes[slot];
  const ahead = visits.x[slot] < planner.search.aim.west ? 1 : -1;
  const turnedBack = notes & (ahead < 0 ? FROM_WEST : FROM_EAST);
  if (!takesOthers && turnedBack === 0) {
    const longest = planner.firstGuide === 0 ? LONGEST_STRIDE : GUIDED_STRIDE;
    const most = min(longest, max(1, divide(dx, chip.levels.columnPitch[level]) - 1));
    if (stepAlongTrunk(chip, planner, slot, cost, ahead, most, dy))
      if (dx > 0) if (putsOffOthers(planner, slot, cost, true, dx, dy)) return;
  }
  if ((notes & (FROM_WEST | FROM_EAST)) === turnedBack) stepAlongTrunk(chip, planner, slot, cost, -ahead, 1, dy);
  const column = lowOf(visits.node[slot]);
  const half = highOf(visits.node[slot]);
  if ((notes & TOO_SHORT) !== 0) return;
  if ((notes & BY_VIA) !== 0) if (openAt(chip, level, column, half) === 0) return;
  const end = visits.from[slot] === 0 ? 0 : trunkEndCost(chip, planner, level, column, half);
  changeLevel(chip, planner, slot, cost + end, false, dx, dy, notes & CONSTRAINED);
}

/** What it costs a branch, beyond the length, to go over `edge` with `behind` at its back; or `IMPOSSIBLE`. @inline */
function climbCost(chip: Chip, planner: Planner, slot: i32, edge: i32, behind: i32): i32 {
  const visits = planner.search.visits;
  const notes = visits.notes[slot];
  const cost = crossingCost(edge, planner.sharingCost);
  if ((notes & (BY_VIA | BY_JOG)) === 0 || highOf(visits.node[slot]) === 0) return cost;
  return cost + facingCost(chip, visits.level[slot], behind, (notes & CONSTRAINED) !== 0);
}

/** @inline */
function leaveBranch(chip: Chip, planner: Planner, slot: i32, cost: i32, dx: i32, dy: i32, takesOthers: boolean): void {
  const visits = planner.search.visits;
  const notes = visits.notes[slot];
  const level = visits.level[slot];
  const column = lowOf(visits.node[slot]);
  const half = highOf(visits.node[slot]);
  const north = edgeAt(chip, level, column, half);
  const south = half > 0 ? edgeAt(chip, level, column, half - 1) : BLOCKED;
  const ahead = chip.halfPosition[half] < planner.search.aim.south ? 1 : -1;
  const closed = (notes & (FROM_SOUTH | FROM_NORTH)) | (half + 1 < chip.halves ? 0 : FROM_NORTH);
  for (let side = takesOthers ? -ahead : ahead; ; side = -side) {
    if ((closed & (side < 0 ? FROM_SOUTH : FROM_NORTH)) === 0) {
      const extra = climbCost(chip, planner, slot, side < 0 ? south : north, side < 0 ? north : south);
      const left = side === ahead ? dy : 0;
      if (extra < IMPOSSIBLE) stepAlongBranch(chip, planner, slot, cost, side, extra, left, dx);
      if (extra === 0 && left > 0) if (putsOffOthers(planner, slot, cost, false, dx, dy)) return;
    }
    if (side !== ahead) break;
  }
  const facing = (notes & FROM_SOUTH) !== 0 ? north : (notes & FROM_NORTH) !== 0 ? south : 0;
  const bound = isTaken(facing) ? CONSTRAINED : notes & CONSTRAINED;
  const ended = cost + (visits.from[slot] === 0 ? 0 : facingCost(chip, level, facing, false));
  // A jog may pass over a column only where nothing else is in it.
  const bars = (notes & BY_VIA) | ((notes & BY_JOG) === 0 ? 0 : north | south);
  if (bars === 0 && chip.levels.jogWeight[level] !== 0) {
    if (column > 0 && (notes & FROM_WEST) === 0) takeJog(chip, planner, slot, ended, -1, dy, bound);
    if ((notes & FROM_EAST) === 0)
      if (column + 1 < chip.levels.tracks[level]) takeJog(chip, planner, slot, ended, 1, dy, bound);
  }
  if ((notes & BY_JOG) !== 0) return;
  const stacked = (notes & BY_VIA) === 0 ? 0 : crossingCost((half & 1) === 0 ? north : south, planner.sharingCost);
  if (stacked < IMPOSSIBLE) changeLevel(chip, planner, slot, ended + stacked, true, dx, dy, bound);
}

/** Takes the step toward the aim, and the others unless it puts them off; or with `takesOthers`, just those. */
export function expand(chip: Chip, planner: Planner, slot: i32, cost: i32, takesOthers: boolean): void {
  const search = planner.search;
  const x = search.visits.x[slot];
  const y = chip.halfPosition[highOf(search.visits.node[slot])];
  if (!followCorridor(chip, search, x, y)) return;
  const dx = xFromAim(search, x);
  const dy = yFromAim(search, y);
  // A pin that is dear to enter would send the search back over all that it has passed, to no gain.
  const left = dx + dy + search.aimRest;
  if (left > planner.range || !holds(search.bounds, x, y)) {
    search.wasHeldBack = 1;
    return;
  }
  if (search.corridor.count !== 0 && left > AT_AIM) planner.range = min(planner.range, left + planner.hindsight);
  planner.range = left <= AT_AIM ? planner.closeRange : planner.range;
  if (isHorizontal(chip, search.visits.level[slot])) leaveTrunk(chip, planner, slot, cost, dx, dy, takesOthers);
  else leaveBranch(chip, planner, slot, cost, dx, dy, takesOthers);
}
