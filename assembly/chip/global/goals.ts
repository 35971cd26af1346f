// Where a global path may end: on the pins and the paths that the net has so far.
import { abs, divide, i32, max, min } from "../../arrays.js";
import { Chip, IMPOSSIBLE, PITCH } from "../chip.js";
import { firstLineFrom, isHorizontal, xPosition } from "../grid/nodes.js";
import { highOf, lowOf, outside, pair } from "../pairs.js";
import { addVisit, findVisit, hasRoom, setAim } from "../search/search.js";
import { listEntries } from "./entries.js";
import { ALL_TRACKS } from "./graph.js";
import { Planner } from "./planner.js";

/** Only this many of the latest connections, and the parent's, offer goals, so that a huge net takes linear time. */
const RECENT: i32 = 24;
/** How much farther than the nearest goal another may be and still be marked. */
const GOAL_MARGIN: i32 = 16 * PITCH;

function addGoal(planner: Planner, anchor: i32, cost: i32, tracks: i32): i32 {
  const goals = planner.goals;
  const goal = goals.end;
  goals.anchor[goal] = anchor;
  goals.cost[goal] = cost;
  goals.tracks[goal] = tracks;
  goals.end = goal + 1;
  return goal;
}

/** @inline */
function mark(planner: Planner, level: i32, place: i32, goal: i32): void {
  const search = planner.search;
  let slot = findVisit(search, level, place);
  if (slot === 0 && !hasRoom(search)) return;
  if (slot === 0) slot = addVisit(search, level, place);
  search.visits.cost[slot] = IMPOSSIBLE;
  planner.search.visits.goal[slot] = goal;
}

function markPin(chip: Chip, planner: Planner, terminal: i32): void {
  const entries = planner.goalEntries;
  listEntries(chip, entries, terminal, planner.search.window);
  for (let i = 0; i < entries.count; i++)
    mark(planner, entries.level[i], entries.place[i], addGoal(planner, terminal, entries.cost[i], entries.tracks[i]));
}

/** Marks the part of a connection's path that lies within `reach` of (x, y). */
function markPath(chip: Chip, planner: Planner, connection: i32, x: i32, y: i32, reach: i32): void {
  const corners = chip.corners;
  const goal = addGoal(planner, ~connection, 0, ALL_TRACKS);
  const end = chip.terminals.pathEnd[connection];
  for (let at = chip.terminals.path[connection]; at < end; at += corners.stride) {
    const level = corners.level[at];
    const a = corners.place[at];
    const next = at + corners.stride;
    const b = next < end && corners.level[next] === level ? corners.place[next] : a;
    if (isHorizontal(chip, level)) {
      const left = reach - abs(chip.halfPosition[highOf(a)] - y);
      const last = max(lowOf(a), lowOf(b));
      let column = min(lowOf(a), lowOf(b));
      if (left < 0 || xPosition(chip, level, last) < x - left) continue;
      if (last - column > 32) column += firstLineFrom(chip, chip.levels.xAxis[level] + column, last - column, x - left);
      for (; column <= last && xPosition(chip, level, column) <= x + left; column++)
        if (xPosition(chip, level, column) >= x - left) mark(planner, level, pair(column, highOf(a)), goal);
    } else {
      const left = reach - abs(xPosition(chip, level, lowOf(a)) - x);
      for (let half = min(highOf(a), highOf(b)); left >= 0 && half <= max(highOf(a), highOf(b)); half++)
        if (abs(chip.halfPosition[half] - y) <= left) mark(planner, level, pair(lowOf(a), half), goal);
    }
  }
}

/** Aims at the path's nearest segment if that is nearer to (x, y) than `distance`. Returns the smaller distance. */
function aimAtPath(chip: Chip, planner: Planner, connection: i32, x: i32, y: i32, distance: i32): i32 {
  const corners = chip.corners;
  let least = distance;
  const last = chip.terminals.pathEnd[connection] - corners.stride;
  for (let at = chip.terminals.path[connection]; at < last; at += corners.stride) {
    const level = corners.level[at];
    if (corners.level[at + corners.stride] !== level) continue;
    const a = corners.place[at];
    const b = corners.place[at + corners.stride];
    const x0 = xPosition(chip, level, min(lowOf(a), lowOf(b)));
    const x1 = xPosition(chip, level, max(lowOf(a), lowOf(b)));
    const y0 = chip.halfPosition[min(highOf(a), highOf(b))];
    const y1 = chip.halfPosition[max(highOf(a), highOf(b))];
    const gap = outside(x, x0, x1) + outside(y, y0, y1);
    if (gap >= least) continue;
    least = gap;
    planner.search.aimLevel = level;
    setAim(planner.search.aim, x0, y0, x1, y1);
  }
  return least;
}

/** How many earlier connections, beside its parent's, offer goals to a terminal. */
export function countRecent(chip: Chip, terminal: i32): i32 {
  const first = chip.nets.firstTerminal[chip.terminals.net[terminal]];
  return min(RECENT, divide(terminal - first, chip.terminals.stride));
}

/** Aims at the nearest of the terminal's parent and `recent` earlier paths. Returns its distance. */
export function aimAtTree(chip: Chip, planner: Planner, terminal: i32, recent: i32): i32 {
  const terminals = chip.terminals;
  const aim = planner.search.aim;
  const parent = terminals.parent[terminal];
  const x = terminals.x[terminal];
  const y = terminals.y[terminal];
  const half = 2 * terminals.row[parent];
  planner.search.aimLevel = terminals.assigned[parent] < 0 ? 0 : chip.groups.level[terminals.assigned[parent]];
  setAim(aim, terminals.x[parent], chip.halfPosition[half], terminals.x[parent], chip.halfPosition[half + 1]);
  let distance = abs(aim.west - x) + outside(y, aim.south, aim.north);
  const oldest = terminal - recent * terminals.stride;
  for (let other = terminal - terminals.stride; other >= oldest; other -= terminals.stride)
    distance = aimAtPath(chip, planner, other, x, y, distance);
  return recent > 0 && parent < oldest ? aimAtPath(chip, planner, parent, x, y, distance) : distance;
}

export function markGoals(chip: Chip, planner: Planner, terminal: i32, recent: i32, distance: i32): void {
  const terminals = chip.terminals;
  const parent = terminals.parent[terminal];
  const x = terminals.x[terminal];
  const y = terminals.y[terminal];
  const reach = distance + GOAL_MARGIN;
  const oldest = terminal - recent * terminals.stride;
  planner.goals.end = 1;
  for (let other = oldest; other < terminal; other += terminals.stride) {
    const isNear = abs(terminals.x[other] - x) + abs(terminals.y[other] - y) <= reach;
    if (isNear && other !== parent) markPin(chip, planner, other);
  }
  markPin(chip, planner, parent);
  if (recent > 0 && parent < oldest) markPath(chip, planner, parent, x, y, reach);
  for (let other = oldest; other < terminal; other += terminals.stride) markPath(chip, planner, other, x, y, reach);
}
