// What the global search and the maze search share: an A* frontier, an aim, and bounds.
import { divide, Ints, i32, max, min } from "../../arrays.js";
import { Box, Chip } from "../chip.js";
import { outside } from "../pairs.js";
import { headOf } from "./node-map.js";
import { clearQueue, Queue } from "./queue.js";

/** A path of gcells with those beside it, as straight legs: see corridor.ts. @single */
export class Corridor {
  /** Per gcell: the leg that leads on from it, or 0 outside the corridor. */
  legOf!: Ints;
  /** The gcells that have a leg. None while the search goes without a corridor. */
  gcells!: Ints;
  count!: i32;
  /** Where the legs are taken in turn: the one that the search has come to. Otherwise 0. */
  turn!: i32;
  /** Per leg: the box that it ends in, and the distance from there. */
  x0!: Ints;
  y0!: Ints;
  x1!: Ints;
  y1!: Ints;
  rest!: Ints;
}

/** The box that a search heads for. @single */
export class Aim {
  west!: i32;
  south!: i32;
  east!: i32;
  north!: i32;
}

/** A row for each node that the search has come to. Row 0 stands for none. */
export class Visits {
  stride!: i32;
  level!: Ints;
  node!: Ints;
  /** The next row with the same hash. */
  chain!: Ints;
  /** Once it is expanded, the complement of its cost. */
  cost!: Ints;
  from!: Ints;
  /** What the rules need to know of the path that leads there: see global/steps.ts and repair/maze.ts. */
  notes!: Ints;
  /** For the global search: its position, and its row in `Planner.goals`. */
  x!: Ints;
  goal!: Ints;
  /** For the maze: the node of the path's last pad on this level, or -1; and at a path's start, its door or 0. */
  lastPad!: Ints;
  startDoor!: Ints;
}

/** @single */
export class Search {
  visits!: Visits;
  visitsEnd!: i32;
  /** By hash: the latest visit. */
  heads!: Ints;
  /** How many nodes it may visit, and how many steps it may queue. */
  readonly capacity!: i32;
  queue!: Queue;
  /** The box that the search heads for, its level, and the distance that is left from there. */
  aim!: Aim;
  aimLevel!: i32;
  aimRest!: i32;
  /** The weight of the distance still to go, in sixteenths. Above 16, searches are quicker and less exact. */
  weight!: i32;
  /** The search stays in `bounds`, and notes if that has held it back. Its thread owns the `window`. */
  bounds!: Box;
  wasHeldBack!: i32;
  window!: Box;
  corridor!: Corridor;
  /** The guide that held the last node. */
  guide!: i32;
  /** How many nodes the thread has visited in this call. */
  work!: i32;
}

/** @inline */
export function setBox(box: Box, x0: i32, y0: i32, x1: i32, y1: i32): void {
  box.x0 = x0;
  box.y0 = y0;
  box.x1 = x1;
  box.y1 = y1;
}

/** @inline */
export function setAim(aim: Aim, x0: i32, y0: i32, x1: i32, y1: i32): void {
  aim.west = x0;
  aim.south = y0;
  aim.east = x1;
  aim.north = y1;
}

/** @inline */
export function xFromAim(search: Search, x: i32): i32 {
  return outside(x, search.aim.west, search.aim.east);
}

/** @inline */
export function yFromAim(search: Search, y: i32): i32 {
  return outside(y, search.aim.south, search.aim.north);
}

/** @inline */
export function holds(box: Box, x: i32, y: i32): boolean {
  return ((x - box.x0) | (box.x1 - x) | (y - box.y0) | (box.y1 - y)) >= 0;
}

export function startSearch(search: Search): void {
  const visits = search.visits;
  search.work += divide(search.visitsEnd, visits.stride);
  for (let slot = search.visitsEnd - visits.stride; slot > 0; slot -= visits.stride)
    search.heads[headOf(visits.level[slot], visits.node[slot])] = 0;
  search.visitsEnd = visits.stride;
  clearQueue(search.queue);
  search.wasHeldBack = 0;
  search.aimRest = 0;
}

/** @inline */
export function hasRoom(search: Search): boolean {
  return search.queue.pushed < search.capacity && search.visitsEnd < search.capacity * search.visits.stride;
}

/** @inline */
export function findVisit(search: Search, level: i32, node: i32): i32 {
  let slot = search.heads[headOf(level, node)];
  for (; slot !== 0; slot = search.visits.chain[slot]) if (search.visits.node[slot] === node) break;
  return slot;
}

/** @inline */
export function addVisit(search: Search, level: i32, node: i32): i32 {
  const visits = search.visits;
  const slot = search.visitsEnd;
  const head = headOf(level, node);
  search.visitsEnd = slot + visits.stride;
  visits.level[slot] = level;
  visits.node[slot] = node;
  visits.chain[slot] = search.heads[head];
  search.heads[head] = slot;
  return slot;
}

/** Bounds the search to the window, and to a margin around a point and the aim. */
export function boundSearch(search: Search, x: i32, y: i32, margin: i32): void {
  const aim = search.aim;
  const window = search.window;
  setBox(
    search.bounds,
    max(window.x0, min(x, aim.west) - margin),
    max(window.y0, min(y, aim.south) - margin),
    min(window.x1, max(x, aim.east) + margin),
    min(window.y1, max(y, aim.north) + margin),
  );
}

/** @inline */
function guideHolds(chip: Chip, guide: i32, level: i32, x: i32, y: i32): boolean {
  const guides = chip.guides;
  const gaps = (x - guides.x0[guide]) | (guides.x1[guide] - x) | (y - guides.y0[guide]) | (guides.y1[guide] - y);
  return gaps >= 0 && guides.level[guide] === level;
}

/** Whether a place lies in none of the guides from `first` on. */
export function isOffGuides(chip: Chip, search: Search, first: i32, level: i32, x: i32, y: i32): boolean {
  if (search.guide !== 0 && guideHolds(chip, search.guide, level, x, y)) return false;
  for (let guide = first; guide !== 0; guide = chip.guides.next[guide]) {
    if (!guideHolds(chip, guide, level, x, y)) continue;
    search.guide = guide;
    return false;
  }
  return true;
}
