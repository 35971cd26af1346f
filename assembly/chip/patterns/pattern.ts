// Pattern routing: most connections need no search. A single trunk joins them, or a sweep over a swath finds their way.
import { abs, fillInts, i32, max, min, pick } from "../../arrays.js";
import { Chip, IMPOSSIBLE, PITCH } from "../chip.js";
import { listEntries } from "../global/entries.js";
import { Planner } from "../global/planner.js";
import { firstLineFrom, isHorizontal } from "../grid/nodes.js";
import { highOf } from "../pairs.js";
import { sowEntries } from "./seeds.js";
import { LANES, MOST_STEPS, NO_WAY, setFinish } from "./swath.js";
import { startSwath, sweepSwath } from "./sweep.js";
import { finishOnBranch, finishOnTrunk, finishStraight, targetPath, targetPin } from "./targets.js";
import { trace } from "./trace.js";

/** How much farther than the aim another target may be. */
const TARGET_MARGIN: i32 = 16 * PITCH;
const FEWEST_LANES: i32 = 16;
const ATTEMPTS: i32 = 6;

/** @inline */
function weightOf(planner: Planner, level: i32): i32 {
  return level < 0 || level >= planner.endLevel ? IMPOSSIBLE : planner.fares.weight[level * planner.fares.stride];
}

/** From the far half of the pin's row to the far half of the aim's. */
function chooseSteps(chip: Chip, planner: Planner, row: i32): void {
  const swath = planner.swath;
  const aim = planner.search.aim;
  const side = aim.north < chip.halfPosition[2 * row + 1] ? -1 : 1;
  const first = 2 * row - (side >> 1);
  const near = side < 0 ? -aim.north : aim.south;
  let steps = 2;
  while (side * chip.halfPosition[first + side * (steps - 1)] < near) steps += 2;
  swath.side = side;
  swath.firstHalf = first;
  swath.steps = steps;
}

/** Half of the lanes lie around each end, or all around both. */
function chooseColumns(chip: Chip, planner: Planner, west: i32, east: i32): void {
  const swath = planner.swath;
  const axis = chip.levels.xAxis[swath.level];
  const count = chip.levels.tracks[swath.level];
  const a = firstLineFrom(chip, axis, count, west);
  const b = firstLineFrom(chip, axis, count, east);
  const lanes = swath.lanes;
  const spare = (lanes >> 2) - 2;
  const last = (count - lanes) & ~3;
  const first = (a - spare) & ~3;
  const second = ((b + spare) | 3) + 1 - lanes;
  const centred = ((a + b + 5 - lanes) >> 1) & ~3;
  swath.westColumn = max(0, min(last, second > first ? first : max(second, min(first, centred))));
  swath.eastColumn = max(swath.westColumn, min(last, second)) + (lanes >> 1);
}

function listTargets(chip: Chip, planner: Planner, terminal: i32, recent: i32, reach: i32): void {
  const terminals = chip.terminals;
  const parent = terminals.parent[terminal];
  const oldest = terminal - recent * terminals.stride;
  const x = terminals.x[terminal];
  planner.targets.count = 0;
  if (recent > 0 && parent < oldest) targetPath(chip, planner, parent, x, reach);
  for (let other = oldest; other < terminal; other += terminals.stride) targetPath(chip, planner, other, x, reach);
  if (abs(terminals.x[parent] - x) <= reach) targetPin(chip, planner, parent);
}

function sweep(chip: Chip, planner: Planner, x: i32): boolean {
  const swath = planner.swath;
  const level = swath.level;
  const near = max(planner.search.aim.west, min(planner.search.aim.east, x));
  if (swath.lanes > chip.levels.tracks[level]) return false;
  chooseColumns(chip, planner, min(x, near), max(x, near));
  startSwath(chip, swath, min(weightOf(planner, level - 1), weightOf(planner, level + 1)));
  if (swath.x[0] < planner.search.window.x0 || swath.x[swath.lanes - 1] > planner.search.window.x1) return false;
  sowEntries(chip, planner);
  const leastTrunk = chip.levels.leastTrunk[level + 1 < chip.levelCount ? level + 1 : level - 1];
  if (!sweepSwath(chip, swath, weightOf(planner, level), leastTrunk > swath.x[1] - swath.x[0] ? 2 : 1)) return false;
  for (let target = 0; target < planner.targets.count; target++)
    if (planner.targets.level[target] === level) finishOnBranch(chip, planner, target);
  for (let target = 0; target < planner.targets.count; target++)
    if (planner.targets.level[target] !== level) finishOnTrunk(chip, planner, target);
  return true;
}

/** Lists the pin's entries and its targets, and tries a single trunk between them. */
function tryTrunks(chip: Chip, planner: Planner, terminal: i32, recent: i32, distance: i32): void {
  const targets = planner.targets;
  listEntries(chip, planner.entries, terminal, planner.search.window);
  listTargets(chip, planner, terminal, recent, distance + TARGET_MARGIN);
  planner.finish.cost = NO_WAY;
  for (let target = 0; target < targets.count; target++) {
    const level = targets.level[target];
    if (
      level !== planner.swath.level &&
      level < planner.endLevel &&
      highOf(targets.from[target]) >> 1 === chip.terminals.row[terminal]
    )
      finishStraight(chip, planner, target);
  }
}

/** A way that is dear gets more lanes, and one whose trunks have no room gets tolls for them. */
function trySwaths(chip: Chip, planner: Planner, x: i32, distance: i32): boolean {
  const swath = planner.swath;
  const finish = planner.finish;
  const cost = finish.cost;
  const target = finish.target;
  const place = finish.place;
  const entry = finish.label;
  // With another vertical level, a search finds a better way than more lanes would.
  const isAlone = swath.level + 2 >= chip.levelCount;
  const fair = distance + (distance >> pick(isAlone, 1, 3)) + 4 * chip.viaCost + planner.slack;
  fillInts(swath.toll, 0, swath.steps);
  swath.lanes = FEWEST_LANES;
  for (let attempt = 0; attempt < ATTEMPTS && swath.lanes <= LANES; attempt++) {
    setFinish(finish, cost, target, place, -1, entry);
    const isOpen = sweep(chip, planner, x) && finish.cost < NO_WAY;
    if (isOpen && (finish.cost <= fair || swath.lanes === LANES)) {
      if (trace(chip, planner) <= planner.slack >> 2) return true;
    } else if (isAlone) swath.lanes *= 2;
    else break;
  }
  return false;
}

/**
 * The aim and the fares are set, and the aim lies `distance` away. If this returns true, the search's visits hold the
 * path, from the first on. Where the planner has only a horizontal level, that is a single trunk.
 */
export function findPattern(chip: Chip, planner: Planner, terminal: i32, recent: i32, distance: i32): boolean {
  const swath = planner.swath;
  swath.level = isHorizontal(chip, 0) ? 1 : 0;
  if (chip.levelCount < 2 || planner.floor > swath.level || planner.search.aimLevel > swath.level + 1) return false;
  chooseSteps(chip, planner, chip.terminals.row[terminal]);
  if (swath.steps > MOST_STEPS || distance > NO_WAY >> 3) return false;
  tryTrunks(chip, planner, terminal, recent, distance);
  const isFlat = planner.endLevel <= swath.level;
  if (planner.finish.cost > (isFlat ? NO_WAY - 1 : distance + 2 * chip.viaCost))
    return !isFlat && trySwaths(chip, planner, chip.terminals.x[terminal], distance);
  trace(chip, planner);
  return true;
}
