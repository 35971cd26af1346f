// Global routing of one net: a pattern from each pin to the net's tree, or else an A* search over half rows.
import { abs, i32, max, min } from "../../arrays.js";
import { Chip, PITCH, ROAMS, STALE, UNFINISHED } from "../chip.js";
import { isHorizontal, xPosition } from "../grid/nodes.js";
import { highOf, lowOf } from "../pairs.js";
import { findPattern } from "../patterns/pattern.js";
import { groupAt } from "../pins/access.js";
import { allot, CORNER_POOL } from "../pool.js";
import { widenBounds } from "../routes/occupancy.js";
import { clearCorridor, findCorridor, followCorridor } from "../search/corridor.js";
import { pop, push } from "../search/queue.js";
import { boundSearch, hasRoom, startSearch, xFromAim, yFromAim } from "../search/search.js";
import { isWholeDie } from "../windows.js";
import { listEntries } from "./entries.js";
import { aimAtTree, countRecent, markGoals } from "./goals.js";
import { hasPath, LOOK, RELEASE, TAKE, visitPath } from "./paths.js";
import { Planner } from "./planner.js";
import { arrivalCost, estimate, expand, FROM_NORTH, FROM_SOUTH, OTHER_STEPS, reach, setFares } from "./steps.js";

/** The steps that a search may take beyond its share for the distance. One that needs more gets a corridor. */
const PATIENCE: i32 = 6000;
const CORRIDOR_PATIENCE: i32 = 100_000;
const FAR: i32 = 1 << 28;
const SAME_ROW_REACH: i32 = 20 * PITCH;

function startAtPin(chip: Chip, planner: Planner, terminal: i32): void {
  const search = planner.search;
  const entries = planner.entries;
  listEntries(chip, entries, terminal, search.window);
  for (let i = 0; i < entries.count; i++) {
    const level = entries.level[i];
    const place = entries.place[i];
    const x = xPosition(chip, level, lowOf(place));
    const y = chip.halfPosition[highOf(place)];
    if (level >= planner.endLevel || !followCorridor(chip, search, x, y)) continue;
    const horizontal = isHorizontal(chip, level);
    const dx = xFromAim(search, x);
    const rest = estimate(planner, level, horizontal, dx, yFromAim(search, y));
    const away = horizontal ? 0 : (highOf(place) & 1) === 0 ? FROM_NORTH : FROM_SOUTH;
    reach(planner, level, place, x, entries.cost[i], rest, 0, entries.tracks[i] | away);
  }
}

/** Returns the slot of the goal that it reaches first, or 0. */
export function searchGraph(chip: Chip, planner: Planner, patience: i32): i32 {
  const search = planner.search;
  planner.range = FAR;
  while (search.queue.waiting > 0 && search.queue.pushed + 1 < patience && hasRoom(search)) {
    const slot = pop(search.queue);
    if (slot < 0) return -slot;
    if (slot >= OTHER_STEPS) {
      expand(chip, planner, slot - OTHER_STEPS, ~search.visits.cost[slot - OTHER_STEPS], true);
      continue;
    }
    const cost = search.visits.cost[slot];
    if (cost < 0) continue;
    search.visits.cost[slot] = ~cost;
    const goal = planner.search.visits.goal[slot];
    if (goal !== 0) {
      if (planner.goals.anchor[goal] < 0) return slot;
      const entry = planner.goals.cost[goal] + arrivalCost(chip, planner, slot);
      push(search.queue, -slot, cost + max(0, entry - planner.rebate));
    }
    expand(chip, planner, slot, cost, false);
  }
  return 0;
}

/** Whether a path turns, or changes level, at `slot` between two others. */
function isCorner(planner: Planner, before: i32, slot: i32, after: i32): boolean {
  const visits = planner.search.visits;
  if (before === 0 || after === 0 || visits.level[before] !== visits.level[slot]) return true;
  if (visits.level[after] !== visits.level[slot]) return true;
  const a = visits.node[before];
  const b = visits.node[after];
  return lowOf(a) !== lowOf(b) && highOf(a) !== highOf(b);
}

/** Stores the corners of the path that ends at `last`, from the pin on. */
function keepPath(chip: Chip, planner: Planner, terminal: i32, last: i32, anchor: i32): void {
  const search = planner.search;
  const terminals = chip.terminals;
  const corners = chip.corners;
  let size = 0;
  for (let slot = last, after = 0; slot !== 0; after = slot, slot = search.visits.from[slot])
    if (isCorner(planner, search.visits.from[slot], slot, after)) size += corners.stride;
  if (terminals.path[terminal] + size > terminals.pathEnd[terminal])
    terminals.path[terminal] = allot(chip, CORNER_POOL, planner.allotment, size);
  let at = terminals.path[terminal] === 0 ? 0 : terminals.path[terminal] + size;
  terminals.pathEnd[terminal] = at;
  terminals.anchor[terminal] = anchor;
  for (let slot = last, after = 0; slot !== 0 && at !== 0; after = slot, slot = search.visits.from[slot]) {
    if (!isCorner(planner, search.visits.from[slot], slot, after)) continue;
    at -= corners.stride;
    const level = search.visits.level[slot];
    const place = search.visits.node[slot];
    corners.level[at] = level;
    corners.place[at] = place;
    widenBounds(chip, terminals.net[terminal], xPosition(chip, level, lowOf(place)), chip.halfPosition[highOf(place)]);
  }
}

function findPath(chip: Chip, planner: Planner, terminal: i32, recent: i32, distance: i32, patience: i32): boolean {
  startSearch(planner.search);
  setFares(chip, planner);
  markGoals(chip, planner, terminal, recent, distance);
  if (planner.search.visitsEnd > planner.search.visits.stride) startAtPin(chip, planner, terminal);
  const last = searchGraph(chip, planner, patience);
  if (last !== 0) keepPath(chip, planner, terminal, last, planner.goals.anchor[planner.search.visits.goal[last]]);
  return last !== 0;
}

function takePattern(chip: Chip, planner: Planner, terminal: i32, recent: i32, distance: i32): boolean {
  setFares(chip, planner);
  if (!findPattern(chip, planner, terminal, recent, distance)) return false;
  keepPath(chip, planner, terminal, planner.search.visits.stride, planner.targets.anchor[planner.finish.target]);
  return true;
}

function floorFor(chip: Chip, distance: i32): i32 {
  let floor = chip.levelCount - 1;
  while (floor > 0 && distance < chip.levels.floorFrom[floor]) floor--;
  return floor;
}

/** Whether the search that has just failed never got to its aim, and might have by a longer way. */
function wantsDetour(planner: Planner): boolean {
  return planner.range === FAR && (planner.search.queue.waiting > 0 || planner.search.wasHeldBack !== 0);
}

function planConnection(chip: Chip, planner: Planner, net: i32, terminal: i32): boolean {
  const search = planner.search;
  const x = chip.terminals.x[terminal];
  const y = chip.terminals.y[terminal];
  const recent = countRecent(chip, terminal);
  const distance = aimAtTree(chip, planner, terminal, recent);
  boundSearch(search, x, y, FAR);
  planner.floor = planner.firstGuide === 0 ? floorFor(chip, distance) : 0;
  const roams = (chip.nets.state[net] & ROAMS) !== 0 && isWholeDie(search.window);
  if (planner.firstGuide === 0 && takePattern(chip, planner, terminal, recent, distance)) return true;
  if (!roams || distance < 4 << chip.gcells.shift) {
    const patience = (PATIENCE + (distance >> 1)) * min(8, 1 + chip.nets.attempts[net]);
    if (findPath(chip, planner, terminal, recent, distance, patience)) return true;
    if (!roams || !wantsDetour(planner)) return false;
  }
  const length = findCorridor(chip, search, x, y, false);
  const isFound = length >= 0 && findPath(chip, planner, terminal, recent, distance, CORRIDOR_PATIENCE + 4 * length);
  clearCorridor(search);
  return isFound;
}

function hasLowestAccess(chip: Chip, terminal: i32): boolean {
  for (let open = chip.terminals.openGroups[terminal]; open !== 0; open &= open - 1)
    if (chip.groups.level[groupAt(chip, terminal, open)] === 0) return true;
  return false;
}

/** Stage 1: joins the near pins of one row that a single trunk on the lowest level can join. */
export function planSameRow(chip: Chip, planner: Planner, net: i32): void {
  const terminals = chip.terminals;
  planner.floor = 0;
  planner.endLevel = 1;
  planner.firstGuide = 0;
  const end = chip.nets.endTerminal[net];
  for (let terminal = chip.nets.firstTerminal[net] + terminals.stride; terminal < end; terminal += terminals.stride) {
    const parent = terminals.parent[terminal];
    if (terminals.row[terminal] !== terminals.row[parent]) continue;
    if (abs(terminals.x[terminal] - terminals.x[parent]) > SAME_ROW_REACH) continue;
    if (!hasLowestAccess(chip, terminal) || !hasLowestAccess(chip, parent)) continue;
    if (!takePattern(chip, planner, terminal, 0, aimAtTree(chip, planner, terminal, 0))) continue;
    if (visitPath(chip, terminal, TAKE) === 0) terminals.state[terminal] &= ~STALE;
    else {
      visitPath(chip, terminal, RELEASE);
      terminals.pathEnd[terminal] = terminals.path[terminal];
    }
  }
}

/**
 * Finds paths for a net's stale connections, and new ones for those that overflow or that end on a path that has moved.
 * The net is `UNFINISHED` if it is to try again as one that roams.
 */
export function planNet(chip: Chip, planner: Planner, net: i32): void {
  const terminals = chip.terminals;
  const nets = chip.nets;
  const first = nets.firstTerminal[net] + terminals.stride;
  planner.endLevel = chip.levelCount;
  planner.firstGuide = nets.firstGuide[net];
  planner.search.guide = 0;
  nets.state[net] &= ~UNFINISHED;
  for (let terminal = first; terminal < nets.endTerminal[net]; terminal += terminals.stride) {
    const anchor = terminals.anchor[terminal];
    const isLoose = hasPath(chip, terminal) && anchor < 0 && (terminals.state[~anchor] & STALE) !== 0;
    if (hasPath(chip, terminal) && (isLoose || (nets.attempts[net] > 0 && visitPath(chip, terminal, LOOK) > 0))) {
      visitPath(chip, terminal, RELEASE);
      terminals.state[terminal] |= STALE;
    }
    if ((terminals.state[terminal] & STALE) === 0) continue;
    if (!planConnection(chip, planner, net, terminal)) {
      // A path that overflows is better than none.
      if (isLoose) terminals.pathEnd[terminal] = terminals.path[terminal];
      if (!hasPath(chip, terminal) && (nets.state[net] & ROAMS) === 0 && wantsDetour(planner))
        nets.state[net] |= UNFINISHED;
    }
    visitPath(chip, terminal, TAKE);
  }
  const triesAgain = (nets.state[net] & UNFINISHED) !== 0;
  for (let terminal = first; terminal < nets.endTerminal[net]; terminal += terminals.stride)
    if (hasPath(chip, terminal) || !triesAgain) terminals.state[terminal] &= ~STALE;
  if (triesAgain) nets.state[net] |= ROAMS;
}
