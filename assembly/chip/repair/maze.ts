// The maze search: A* over the grid's nodes, from one part of a net to any other.
import { abs, i32, min } from "../../arrays.js";
import { Chip, PITCH, VIA_BELOW } from "../chip.js";
import { endsCost, HAS_AREA, HIGH_GOES_ON, LOW_GOES_ON } from "../grid/line-ends.js";
import {
  clashCost,
  crossingStop,
  crossingTrack,
  isHorizontal,
  NO_ACROSS,
  NO_AHEAD,
  NO_VIA_DOWN,
  NO_VIA_UP,
  nodeAt,
  nodeCost,
  nodeX,
  nodeY,
  stopPosition,
  trackPosition,
  weighted,
} from "../grid/nodes.js";
import { cutClashes, cutsClash, padClashes, padsClash } from "../grid/shadows.js";
import { highOf, lowOf, pair, spanBetween } from "../pairs.js";
import { accessCost, excusesOf, isByVia } from "../pins/access.js";
import { followCorridor } from "../search/corridor.js";
import { findSlot } from "../search/node-map.js";
import { pop, push } from "../search/queue.js";
import { addVisit, findVisit, hasRoom, holds, isOffGuides, xFromAim, yFromAim } from "../search/search.js";
import { crossesFence, landsAtFence } from "./fences.js";
import { Mender } from "./mender.js";
import { AHEAD, ALIVE, BACK, DOWN, neighbour, partOf, UP, usedDoor } from "./tree.js";
import { mayTaper, wideCost } from "./wide.js";

// `Visits.notes` holds a stop, the run's excuses, these flags, and how many vias stand on each other at the node.
const EXCUSE_SHIFT: i32 = 16;
export const WIDE_NODE: i32 = 1 << 19;
export const BY_WIDE_VIA: i32 = 1 << 20;
/** The last pad is that of a via below this level. */
const PAD_HAS_CUT: i32 = 1 << 21;
const STACK_SHIFT: i32 = 22;
const STACKED: i32 = 15 << STACK_SHIFT;
const OF_NODE: i32 = WIDE_NODE | BY_WIDE_VIA | STACKED;

/** How far back a path looks for a via of its own that a new one is too near. */
const RECALLED_STEPS: i32 = 6;
/** A search's weight rises by a sixteenth with each `1 << HURRY_SHIFT` steps. */
const HURRY_SHIFT: i32 = 8;
export const JOG_COST: i32 = 6;
/** For each node at which a wide net is narrow, and for each default via that it has. */
const TAPER_COST: i32 = 2 * PITCH;

/** @inline */
function estimate(chip: Chip, mender: Mender, level: i32, x: i32, y: i32): i32 {
  const search = mender.search;
  const dx = xFromAim(search, x);
  const dy = yFromAim(search, y);
  const across = isHorizontal(chip, level) ? dy : dx;
  const rise = abs(search.aimLevel - level);
  const turn = rise === 0 ? min(across, 2 * mender.viaCost) : 0;
  return (((dx + dy + search.aimRest) * search.weight) >> 4) + rise * mender.viaCost + turn;
}

/** Offers a path to a node, whose own cost is in `cost` already. Returns its slot if the path is the best so far, or 0. */
function reach(chip: Chip, mender: Mender, level: i32, node: i32, cost: i32, from: i32, run: i32, lastPad: i32): i32 {
  const search = mender.search;
  let slot = findVisit(search, level, node);
  if (cost >= mender.bestCost || (slot !== 0 && search.visits.cost[slot] <= cost)) return 0;
  const x = nodeX(chip, level, highOf(node), lowOf(node));
  const y = nodeY(chip, level, highOf(node), lowOf(node));
  if (!holds(search.bounds, x, y)) {
    search.wasHeldBack = 1;
    return 0;
  }
  if (slot === 0) slot = addVisit(search, level, node);
  search.visits.cost[slot] = cost;
  search.visits.from[slot] = from;
  mender.search.visits.notes[slot] = run;
  mender.search.visits.lastPad[slot] = lastPad;
  push(search.queue, slot, cost + estimate(chip, mender, level, x, y));
  return slot;
}

/** The same for a net with a class, fences or guides. `wire` is the cost of the step's metal. */
function reachWithCare(
  chip: Chip,
  mender: Mender,
  level: i32,
  node: i32,
  cost: i32,
  wire: i32,
  from: i32,
  run: i32,
  lastPad: i32,
): void {
  const search = mender.search;
  const net = mender.tree.net;
  const x = nodeX(chip, level, highOf(node), lowOf(node));
  const y = nodeY(chip, level, highOf(node), lowOf(node));
  const lastLevel = search.visits.level[from];
  const last = search.visits.node[from];
  const lastX = nodeX(chip, lastLevel, highOf(last), lowOf(last));
  if (crossesFence(chip, net, level, lastX, nodeY(chip, lastLevel, highOf(last), lowOf(last)), x, y)) return;
  if (level !== lastLevel && landsAtFence(chip, net, min(level, lastLevel), x, y)) return;
  const guide = chip.nets.firstGuide[net];
  let total = cost + (guide !== 0 && isOffGuides(chip, search, guide, level, x, y) ? wire : 0);
  let flags = 0;
  const slot = findVisit(search, level, node);
  if (slot !== 0 && search.visits.cost[slot] <= total) return;
  if (chip.classes.keepOut[chip.nets.wireClass[net] + level] !== 0) {
    const isVia = level !== lastLevel;
    let wide = wideCost(chip, mender, level, highOf(node), lowOf(node), isVia);
    if (isVia) wide += wideCost(chip, mender, lastLevel, highOf(last), lowOf(last), true);
    const wasWide = (mender.search.visits.notes[from] & WIDE_NODE) !== 0;
    const taper = (isVia ? 4 : wasWide ? 2 : 1) * TAPER_COST;
    const isNarrow = wide > taper && mayTaper(chip, mender, level, x, y);
    total += isNarrow ? taper : wide;
    if (!isNarrow) flags = isVia ? WIDE_NODE | BY_WIDE_VIA : WIDE_NODE;
  }
  reach(chip, mender, level, node, total, from, run | flags, lastPad);
}

/** @inline */
function step(
  chip: Chip,
  mender: Mender,
  level: i32,
  node: i32,
  cost: i32,
  wire: i32,
  from: i32,
  run: i32,
  lastPad: i32,
): void {
  const nets = chip.nets;
  const net = mender.tree.net;
  if ((nets.wireClass[net] | nets.firstFence[net] | nets.firstGuide[net]) === 0)
    reach(chip, mender, level, node, cost + wire, from, run, lastPad);
  else reachWithCare(chip, mender, level, node, cost + wire, wire, from, run, lastPad);
}

/** What the current run takes beyond its wire if it ends at this slot. */
function closingCost(chip: Chip, mender: Mender, slot: i32, excuses: i32): i32 {
  const level = mender.search.visits.level[slot];
  if (chip.levels.isIntricate[level] === 0) return 0;
  const node = mender.search.visits.node[slot];
  const run = mender.search.visits.notes[slot];
  const wire = spanBetween(lowOf(run), lowOf(node));
  return endsCost(chip, mender.costs, level, highOf(node), wire, excuses | ((run >> EXCUSE_SHIFT) & 7));
}

/** A pad at this slot that is too near the path's last one counts as several clashes, as no other net can give way. */
function ownClashes(chip: Chip, mender: Mender, slot: i32, hasCut: boolean): i32 {
  const lastPad = mender.search.visits.lastPad[slot];
  if (lastPad === -1) return 0;
  const level = mender.search.visits.level[slot];
  const node = mender.search.visits.node[slot];
  const sameCuts = hasCut && (mender.search.visits.notes[slot] & PAD_HAS_CUT) !== 0;
  const clashes = padsClash(chip, level, lastPad, node) || (sameCuts && cutsClash(chip, level, lastPad, node));
  return clashes ? 4 : 0;
}

/** The same for a via up to the node `above`, and the path's last few vias between the same two levels. */
function ownClashesAbove(chip: Chip, mender: Mender, slot: i32, above: i32): i32 {
  const search = mender.search;
  const upper = search.visits.level[slot] + 1;
  if (chip.levels.crowdedCuts[upper] === 0) return 0;
  for (
    let at = slot, steps = 0;
    search.visits.from[at] !== 0 && steps < RECALLED_STEPS;
    at = search.visits.from[at], steps++
  ) {
    const from = search.visits.from[at];
    const cameDown = search.visits.level[from] === upper && search.visits.level[at] < upper;
    if (cameDown) return cutsClash(chip, upper, search.visits.node[from], above) ? 4 : 0;
  }
  return 0;
}

function ownClashCost(chip: Chip, mender: Mender, slot: i32, hasCut: boolean): i32 {
  const node = mender.search.visits.node[slot];
  const clashes = ownClashes(chip, mender, slot, hasCut);
  return clashCost(chip, mender.costs, mender.search.visits.level[slot], highOf(node), lowOf(node), clashes);
}

/** @inline */
function isStackFull(chip: Chip, run: i32, more: i32): boolean {
  return chip.viaStack !== 0 && ((run & STACKED) >> STACK_SHIFT) + more > chip.viaStack;
}

/** Whether a node where the path could end has a via of its own, or needs one, that the stack in `run` has no room for. */
function overtopsEnd(chip: Chip, mender: Mender, level: i32, node: i32, run: i32): boolean {
  const tree = mender.tree;
  const own = findSlot(tree.nodes, level, node);
  if (own === 0) return false;
  if ((tree.links[own] & ALIVE) !== 0) return isStackFull(chip, run, viasAt(chip, mender, own));
  for (let door = tree.firstDoor[own]; door !== 0; door = mender.doors.next[door]) {
    const isEnd = partOf(tree, mender.doors.owner[door]) !== mender.source;
    if (isEnd && isByVia(chip, mender.doors.group[door])) return isStackFull(chip, run, 1);
  }
  return false;
}

/** `closingCost` with no excuse, which the vias up and down from one slot share. @inline */
function closingCostAtVia(chip: Chip, mender: Mender, slot: i32): i32 {
  if (mender.closingCost < 0) mender.closingCost = closingCost(chip, mender, slot, 0);
  return mender.closingCost;
}

function takeVia(chip: Chip, mender: Mender, slot: i32, cost: i32, other: i32): void {
  const level = mender.search.visits.level[slot];
  const node = mender.search.visits.node[slot];
  const track = crossingTrack(chip, level, lowOf(node), other);
  const stop = crossingStop(chip, level, highOf(node), other);
  const run = mender.search.visits.notes[slot];
  const byte = nodeAt(chip, other, track, stop);
  if ((byte & (other > level ? NO_VIA_DOWN : NO_VIA_UP)) !== 0 || isStackFull(chip, run, 1)) return;
  const known = findVisit(mender.search, other, pair(stop, track));
  if (known !== 0 && mender.search.visits.cost[known] <= cost + mender.viaCost) return;
  const here =
    padClashes(chip, level, highOf(node), lowOf(node)) +
    (other < level ? cutClashes(chip, level, highOf(node), lowOf(node)) : 0);
  let there = padClashes(chip, other, track, stop);
  if (other > level)
    there += cutClashes(chip, other, track, stop) + ownClashesAbove(chip, mender, slot, pair(stop, track));
  let total = cost + nodeCost(chip, mender.costs, other, track, stop, byte) + closingCostAtVia(chip, mender, slot);
  total += clashCost(
    chip,
    mender.costs,
    level,
    highOf(node),
    lowOf(node),
    here + ownClashes(chip, mender, slot, other < level),
  );
  total += clashCost(chip, mender.costs, other, track, stop, there);
  const next = stop | (other > level ? PAD_HAS_CUT : 0) | (((run & STACKED) + (1 << STACK_SHIFT)) & STACKED);
  // A node keeps only its cheapest path, which must not be one that cannot end there.
  if (chip.viaStack !== 0 && overtopsEnd(chip, mender, other, pair(stop, track), next)) return;
  step(chip, mender, other, pair(stop, track), total, mender.viaCost, slot, next, pair(stop, track));
}

function takeJog(chip: Chip, mender: Mender, slot: i32, cost: i32, track: i32): void {
  const level = mender.search.visits.level[slot];
  const node = mender.search.visits.node[slot];
  const stop = lowOf(node);
  const byte = nodeAt(chip, level, track, stop);
  if (track < highOf(node) && (byte & NO_ACROSS) !== 0) return;
  const length = abs(trackPosition(chip, level, track) - trackPosition(chip, level, highOf(node)));
  const wire = weighted(length, chip.levels.jogWeight[level]) + JOG_COST;
  const known = findVisit(mender.search, level, pair(stop, track));
  if (known !== 0 && mender.search.visits.cost[known] <= cost + wire) return;
  const hasArea = chip.levels.jogHasArea[level] !== 0;
  const oldExcuse = hasArea || track < highOf(node) ? HAS_AREA : 0;
  const newExcuse = hasArea || track > highOf(node) ? HAS_AREA : 0;
  const total =
    cost + nodeCost(chip, mender.costs, level, track, stop, byte) + closingCost(chip, mender, slot, oldExcuse);
  const run = stop | (newExcuse << EXCUSE_SHIFT) | (mender.search.visits.notes[slot] & PAD_HAS_CUT);
  step(chip, mender, level, pair(stop, track), total, wire, slot, run, mender.search.visits.lastPad[slot]);
}

function expand(chip: Chip, mender: Mender, slot: i32, cost: i32): void {
  const levels = chip.levels;
  const level = mender.search.visits.level[slot];
  const node = mender.search.visits.node[slot];
  const track = highOf(node);
  const stop = lowOf(node);
  if (!followCorridor(chip, mender.search, nodeX(chip, level, track, stop), nodeY(chip, level, track, stop))) return;
  const from = mender.search.visits.from[slot];
  const lastLevel = from === 0 ? level : mender.search.visits.level[from];
  const last = from === 0 || lastLevel !== level ? node : mender.search.visits.node[from];
  const byte = nodeAt(chip, level, track, stop);
  if (levels.jogWeight[level] !== 0) {
    if ((byte & NO_ACROSS) === 0 && highOf(last) <= track) takeJog(chip, mender, slot, cost, track + 1);
    if (track > 0 && highOf(last) >= track) takeJog(chip, mender, slot, cost, track - 1);
  }
  const at = levels.stopAxis[level] + stop;
  mender.closingCost = -1;
  if ((byte & NO_VIA_UP) === 0 && lastLevel <= level && chip.axes.above[at] >= 0)
    takeVia(chip, mender, slot, cost, level + 1);
  if ((byte & NO_VIA_DOWN) === 0 && lastLevel >= level && chip.axes.below[at] >= 0)
    takeVia(chip, mender, slot, cost, level - 1);
  const weight = chip.classes.weight[chip.nets.wireClass[mender.tree.net] + level];
  for (let next = stop - 1; next <= stop + 1; next += 2) {
    if (next < 0 || (next > stop && (byte & NO_AHEAD) !== 0) || last === node + next - stop) continue;
    const there = nodeAt(chip, level, track, next);
    if (next < stop && (there & NO_AHEAD) !== 0) continue;
    const wire = weighted(abs(stopPosition(chip, level, next) - stopPosition(chip, level, stop)), weight);
    const total = cost + nodeCost(chip, mender.costs, level, track, next, there);
    step(
      chip,
      mender,
      level,
      pair(next, track),
      total,
      wire,
      slot,
      mender.search.visits.notes[slot] & ~OF_NODE,
      mender.search.visits.lastPad[slot],
    );
  }
}

/** How many vias stand on each other at a node of the tree, with those into pins. */
function viasAt(chip: Chip, mender: Mender, slot: i32): i32 {
  const tree = mender.tree;
  let at = slot;
  while ((tree.links[at] & DOWN) !== 0) at = neighbour(chip, tree, at, DOWN);
  let vias = -1;
  for (; at !== 0; at = (tree.links[at] & UP) === 0 ? 0 : neighbour(chip, tree, at, UP)) {
    const door = abs(usedDoor(mender, at));
    vias += door !== 0 && isByVia(chip, mender.doors.group[door]) ? 2 : 1;
  }
  return vias;
}

/** Wire that is there already gives a run its area, and goes on past the ends that it has links at. @inline */
function excusesAt(links: i32): i32 {
  return HAS_AREA | ((links & AHEAD) !== 0 ? HIGH_GOES_ON : 0) | ((links & BACK) !== 0 ? LOW_GOES_ON : 0);
}

/** Lets the search start at a node of the tree. */
export function startAtNode(chip: Chip, mender: Mender, slot: i32, cost: i32): void {
  const tree = mender.tree;
  const node = tree.nodes.node[slot];
  const links = tree.links[slot];
  const vias = viasAt(chip, mender, slot);
  const excuses = (links & AHEAD) !== 0 && (links & BACK) !== 0 ? excusesAt(links) : HAS_AREA;
  const run =
    lowOf(node) | (excuses << EXCUSE_SHIFT) | (vias << STACK_SHIFT) | ((links & DOWN) !== 0 ? PAD_HAS_CUT : 0);
  const start = reach(chip, mender, tree.nodes.level[slot], node, cost, 0, run, vias > 0 ? node : -1);
  if (start !== 0) mender.search.visits.startDoor[start] = 0;
}

/** @inline */
function isInBounds(chip: Chip, mender: Mender, level: i32, node: i32): boolean {
  return holds(
    mender.search.bounds,
    nodeX(chip, level, highOf(node), lowOf(node)),
    nodeY(chip, level, highOf(node), lowOf(node)),
  );
}

export function startAtDoor(chip: Chip, mender: Mender, door: i32, base: i32): void {
  const group = mender.doors.group[door];
  const level = chip.groups.level[group];
  const node = mender.tree.nodes.node[mender.doors.slot[door]];
  if (!isInBounds(chip, mender, level, node)) {
    mender.search.wasHeldBack = 1;
    return;
  }
  const track = highOf(node);
  const stop = lowOf(node);
  const own = nodeCost(chip, mender.costs, level, track, stop, nodeAt(chip, level, track, stop));
  const cost = base + chip.groups.cost[group] + accessCost(chip, mender.costs, group, track, stop) + own;
  const byVia = isByVia(chip, group);
  const flags = (byVia ? 1 << STACK_SHIFT : 0) | (chip.groups.kind[group] === VIA_BELOW ? PAD_HAS_CUT : 0);
  const start = reach(
    chip,
    mender,
    level,
    node,
    cost,
    0,
    stop | (excusesOf(chip, group) << EXCUSE_SHIFT) | flags,
    byVia ? node : -1,
  );
  if (start !== 0) mender.search.visits.startDoor[start] = door;
}

function offerEnd(mender: Mender, slot: i32, door: i32, cost: i32): void {
  if (cost >= mender.bestCost) return;
  mender.bestCost = cost;
  mender.bestSlot = slot;
  mender.bestDoor = door;
  push(mender.search.queue, 0, cost);
}

/** Offers the ends that a node has in other parts of the net. Returns false if no path may go on from it. */
function arrive(chip: Chip, mender: Mender, slot: i32, cost: i32): boolean {
  const tree = mender.tree;
  const level = mender.search.visits.level[slot];
  const node = mender.search.visits.node[slot];
  const own = findSlot(tree.nodes, level, node);
  if (own === 0) return true;
  const run = mender.search.visits.notes[slot];
  const isAlive = (tree.links[own] & ALIVE) !== 0;
  if (isAlive && partOf(tree, own) !== mender.source) {
    const vias = viasAt(chip, mender, own);
    const clash = vias > 0 ? ownClashCost(chip, mender, slot, (tree.links[own] & DOWN) !== 0) : 0;
    if (!isStackFull(chip, run, vias))
      offerEnd(mender, slot, 0, cost + clash + closingCost(chip, mender, slot, excusesAt(tree.links[own])));
    return false;
  }
  if (isAlive && mender.search.visits.from[slot] !== 0) return false;
  for (let door = tree.firstDoor[own]; door !== 0; door = mender.doors.next[door]) {
    const group = mender.doors.group[door];
    const byVia = isByVia(chip, group);
    if (partOf(tree, mender.doors.owner[door]) === mender.source || (byVia && isStackFull(chip, run, 1))) continue;
    let total = cost + chip.groups.cost[group] + accessCost(chip, mender.costs, group, highOf(node), lowOf(node));
    if (byVia) total += ownClashCost(chip, mender, slot, chip.groups.kind[group] === VIA_BELOW);
    offerEnd(mender, slot, door, total + closingCost(chip, mender, slot, excusesOf(chip, group)));
  }
  return true;
}

/** Runs the search from its starts. Returns true if it has found a path, which then ends at `bestSlot`. */
export function searchMaze(chip: Chip, mender: Mender, patience: i32): boolean {
  const search = mender.search;
  while (search.queue.waiting > 0) {
    if (search.queue.pushed + 1 > patience || !hasRoom(search)) {
      search.wasHeldBack = 1;
      break;
    }
    search.weight = min(mender.mostWeight, mender.weight + (search.queue.pushed >> HURRY_SHIFT));
    const slot = pop(search.queue);
    if (slot === 0) break;
    const cost = search.visits.cost[slot];
    if (cost < 0) continue;
    search.visits.cost[slot] = ~cost;
    if (arrive(chip, mender, slot, cost)) expand(chip, mender, slot, cost);
  }
  return mender.bestSlot !== 0;
}
