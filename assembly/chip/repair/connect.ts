// Joins the parts of a tree, one gap at a time.
import { abs, i32, min } from "../../arrays.js";
import { Chip, IMPOSSIBLE, PITCH, ROAMS } from "../chip.js";
import { nodeAt, nodeCost, weighted } from "../grid/nodes.js";
import { highOf, lowOf } from "../pairs.js";
import { clearCorridor, findCorridor, followCorridor, isLongWay } from "../search/corridor.js";
import { boundSearch, hasRoom, holds, setAim, startSearch } from "../search/search.js";
import { isWholeDie } from "../windows.js";
import { BY_WIDE_VIA, searchMaze, startAtDoor, startAtNode, WIDE_NODE } from "./maze.js";
import { Mender, Tree } from "./mender.js";
import { castDoor, castLinks } from "./own-shadows.js";
import {
  ALIVE,
  endDoorOf,
  hasTreeRoom,
  IS_SHUT_IN,
  IS_WIDE,
  LINKS,
  link,
  neighbour,
  partOf,
  revive,
  terminalOfSlot,
  UP,
  useDoor,
  WIDE_VIA,
  wayBetween,
} from "./tree.js";

// How `closeGap` ends.
export const JOINED: i32 = 0;
/** The search was held back by its window or its patience. */
export const HEMMED_IN: i32 = 1;
/** The part `Mender.source` has no way out. */
export const SHUT_IN: i32 = 2;

// What a search follows: see search/corridor.ts.
const NO_CORRIDOR: i32 = 0;
const CORRIDOR: i32 = 1;
const WARY_CORRIDOR: i32 = 2;

/** In a tree with more slots, a gap is measured only between stumps and terminals. */
const SMALL_TREE: i32 = 4000;
/** A search starts at this many nodes around its gap's end, and at more for a wide gap. */
const STARTS: i32 = 80;
const PATIENCE: i32 = 200_000;
const UNLIMITED: i32 = 1 << 30;
const FAR: i32 = 1 << 28;

/** Narrows the gap to that from `from` to `to`, if that is shorter than `least`. Returns the shorter length. @inline */
function narrow(mender: Mender, from: i32, x: i32, y: i32, to: i32, least: i32): i32 {
  const tree = mender.tree;
  const length = abs(tree.x[to] - x) + abs(tree.y[to] - y);
  if (length >= least || to === 0 || (tree.links[to] & ALIVE) === 0 || partOf(tree, to) === mender.source) return least;
  if ((tree.links[partOf(tree, to)] & IS_SHUT_IN) !== 0) return least;
  mender.gapFrom = from;
  mender.gapTo = to;
  return length;
}

function narrowFrom(mender: Mender, from: i32, terminal: i32, shortest: i32): i32 {
  const tree = mender.tree;
  const x = tree.x[from];
  const y = tree.y[from];
  let least = shortest;
  for (let other = 1; other < terminal; other++) least = narrow(mender, from, x, y, other, least);
  for (let i = 0; i < tree.stumpCount; i++) least = narrow(mender, from, x, y, tree.stumps[i], least);
  if (tree.nodes.end > SMALL_TREE) return least;
  for (let slot = tree.firstNode; slot < tree.nodes.end; slot++) least = narrow(mender, from, x, y, slot, least);
  return least;
}

/** Finds the shortest gap from a terminal's part to another part, and returns its length, or `IMPOSSIBLE`. */
export function findGap(mender: Mender, terminal: i32): i32 {
  const tree = mender.tree;
  mender.source = partOf(tree, terminal);
  let least = narrowFrom(mender, terminal, terminal, IMPOSSIBLE);
  for (let i = 0; i < tree.stumpCount; i++) {
    const stump = tree.stumps[i];
    if (stump !== 0 && stump !== terminal && (tree.links[stump] & ALIVE) !== 0 && partOf(tree, stump) === mender.source)
      least = narrowFrom(mender, stump, terminal, least);
  }
  return least;
}

/** @inline */
function enqueue(tree: Tree, slot: i32, depth: i32, count: i32): i32 {
  if (tree.walk[slot] === tree.walks) return count;
  tree.walk[slot] = tree.walks;
  tree.depth[slot] = depth;
  tree.waiting[count] = slot;
  return count + 1;
}

/** Starts the search at up to `most` slots of a part, outward from `seed`. Each costs its distance from there, weighted. */
function startFrom(chip: Chip, mender: Mender, seed: i32, most: i32, weight: i32): void {
  const tree = mender.tree;
  const doors = mender.doors;
  tree.walks += 1;
  let count = enqueue(tree, seed, 0, 0);
  for (let done = 0; done < count && done < most && hasRoom(mender.search); done++) {
    const slot = tree.waiting[done];
    const depth = tree.depth[slot];
    const x = tree.x[slot];
    const y = tree.y[slot];
    const isOpen = followCorridor(chip, mender.search, x, y);
    if (slot < tree.firstNode) {
      for (let door = tree.firstDoor[slot]; door < endDoorOf(mender, slot); door++) {
        if (doors.isUsed[door] !== 0) count = enqueue(tree, doors.slot[door], depth, count);
        else if (isOpen) startAtDoor(chip, mender, door, weighted(depth, weight));
      }
      continue;
    }
    if (isOpen) startAtNode(chip, mender, slot, weighted(depth, weight));
    for (let door = tree.firstDoor[slot]; door !== 0; door = doors.next[door])
      if (doors.isUsed[door] !== 0) count = enqueue(tree, doors.owner[door], depth, count);
    for (let links = tree.links[slot] & LINKS; links !== 0; links &= links - 1) {
      const next = neighbour(chip, tree, slot, links & -links);
      const length = weight === 0 ? 0 : abs(tree.x[next] - x) + abs(tree.y[next] - y);
      count = enqueue(tree, next, depth + length, count);
    }
  }
}

function enter(chip: Chip, mender: Mender, door: i32): void {
  if (door === 0 || mender.doors.isUsed[door] !== 0) return;
  useDoor(mender, door);
  castDoor(chip, mender, door, 1);
}

/** Adds the path that the search has found to the tree. */
function adoptPath(chip: Chip, mender: Mender): void {
  const tree = mender.tree;
  const search = mender.search;
  let later = 0;
  let laterRun = 0;
  for (let at = mender.bestSlot; at !== 0 && hasTreeRoom(tree, 1); at = search.visits.from[at]) {
    const slot = revive(chip, mender, search.visits.level[at], search.visits.node[at]);
    const run = mender.search.visits.notes[at];
    if ((run & WIDE_NODE) !== 0 || (laterRun & BY_WIDE_VIA) !== 0) tree.links[slot] |= IS_WIDE;
    if (later === 0) enter(chip, mender, mender.bestDoor);
    if (later !== 0) {
      const way = wayBetween(tree, slot, later);
      const before = tree.links[slot];
      const laterBefore = tree.links[later];
      link(tree, slot, later, way);
      castLinks(chip, mender, slot, tree.links[slot] ^ before, 1);
      castLinks(chip, mender, later, tree.links[later] ^ laterBefore, 1);
      if ((laterRun & BY_WIDE_VIA) !== 0) tree.links[way === UP ? slot : later] |= WIDE_VIA;
    }
    if (search.visits.from[at] === 0) enter(chip, mender, mender.search.visits.startDoor[at]);
    later = slot;
    laterRun = run;
  }
}

function aimAt(chip: Chip, mender: Mender, slot: i32): void {
  const tree = mender.tree;
  const x = tree.x[slot];
  const y = tree.y[slot];
  const isPin = slot < tree.firstNode;
  mender.search.aimLevel = isPin
    ? chip.groups.level[chip.terminals.firstGroup[terminalOfSlot(chip, tree, slot)]]
    : tree.nodes.level[slot];
  const size = isPin ? PITCH : 0;
  setAim(mender.search.aim, x - size, y - size, x + size, y + size);
}

/** One search over the gap. A critical net's starts from the driver's part, and counts the way from the driver. */
function searchGap(chip: Chip, mender: Mender, from: i32, to: i32, margin: i32, corridor: i32, patience: i32): boolean {
  const tree = mender.tree;
  const search = mender.search;
  const x = tree.x[from];
  const y = tree.y[from];
  mender.source = partOf(tree, from);
  const delay = mender.source === partOf(tree, 1) ? chip.classes.delayWeight[chip.nets.wireClass[tree.net]] : 0;
  aimAt(chip, mender, to);
  boundSearch(search, x, y, delay === 0 ? margin : FAR);
  const starts = STARTS + ((abs(search.aim.west - x) + abs(search.aim.south - y)) >> 2);
  if (corridor !== NO_CORRIDOR && findCorridor(chip, search, x, y, corridor === WARY_CORRIDOR) < 0) return false;
  startSearch(search);
  search.weight = mender.weight;
  mender.bestCost = mender.budget;
  mender.bestSlot = 0;
  if (delay === 0) startFrom(chip, mender, from, starts, 0);
  else startFrom(chip, mender, 1, UNLIMITED, delay);
  const isFound = searchMaze(chip, mender, patience);
  if (corridor !== NO_CORRIDOR) search.wasHeldBack = 1;
  clearCorridor(search);
  if (isFound) adoptPath(chip, mender);
  return isFound;
}

/** How hard an end of a gap is likely to be to reach: a bare pin, by how it has been fought over. */
function hardship(chip: Chip, mender: Mender, slot: i32): i32 {
  const tree = mender.tree;
  if (slot >= tree.firstNode) return 0;
  let least = IMPOSSIBLE;
  for (let door = tree.firstDoor[slot]; door < endDoorOf(mender, slot); door++) {
    if (mender.doors.isUsed[door] !== 0) return 0;
    const at = mender.doors.slot[door];
    if (!holds(mender.search.window, tree.x[at], tree.y[at])) continue;
    const level = tree.nodes.level[at];
    const track = highOf(tree.nodes.node[at]);
    const stop = lowOf(tree.nodes.node[at]);
    least = min(least, 1 + nodeCost(chip, mender.costs, level, track, stop, nodeAt(chip, level, track, stop)));
  }
  return least;
}

/** Tries ever wider searches over the gap that `findGap` has found. With `isLocal`, it tries just the first. */
export function closeGap(chip: Chip, mender: Mender, length: i32, margin: i32, isLocal: boolean): i32 {
  const search = mender.search;
  const net = mender.tree.net;
  const fromDriver =
    chip.classes.delayWeight[chip.nets.wireClass[net]] !== 0 &&
    partOf(mender.tree, mender.gapTo) === partOf(mender.tree, 1);
  // A search that has the worse end ahead of it would try every other way first.
  const turns = fromDriver || hardship(chip, mender, mender.gapTo) > hardship(chip, mender, mender.gapFrom);
  const from = turns ? mender.gapTo : mender.gapFrom;
  const to = turns ? mender.gapFrom : mender.gapTo;
  const roams = (chip.nets.state[net] & ROAMS) !== 0 && isWholeDie(search.window) && !isLocal;
  const patience = PATIENCE + 8 * length;
  const isLong = isLongWay(chip, length);
  if (roams && isLong && searchGap(chip, mender, from, to, FAR, CORRIDOR, 4 * patience)) return JOINED;
  if (searchGap(chip, mender, from, to, margin + min(length >> 3, margin), NO_CORRIDOR, patience)) return JOINED;
  if (search.wasHeldBack === 0) return SHUT_IN;
  if (isLocal) return HEMMED_IN;
  // From the other side, a pin that is shut in shows at once.
  if (searchGap(chip, mender, to, from, 4 * margin, NO_CORRIDOR, patience)) return JOINED;
  if (search.wasHeldBack === 0) return SHUT_IN;
  if (!roams) return HEMMED_IN;
  if (!isLong && searchGap(chip, mender, from, to, FAR, CORRIDOR, 4 * patience)) return JOINED;
  if (searchGap(chip, mender, from, to, FAR, WARY_CORRIDOR, UNLIMITED)) return JOINED;
  if (searchGap(chip, mender, from, to, FAR, NO_CORRIDOR, UNLIMITED)) return JOINED;
  if (search.wasHeldBack === 0) return SHUT_IN;
  return searchGap(chip, mender, to, from, FAR, NO_CORRIDOR, UNLIMITED) ? JOINED : SHUT_IN;
}
