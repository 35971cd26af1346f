// The routing grid. Each level has its own tracks, with a stop wherever a track of the level above or below crosses.
// A node is a stop on a track.
import { i32, max, min, pick } from "../../arrays.js";
import { Chip, IMPOSSIBLE, PLAIN } from "../chip.js";
import { addToNodes, countFlagged } from "./scans.js";
import { HISTORY, lastInTile, NODES, nodeAddress, nodeByte, ownNode } from "./tiles.js";

// A byte of the plane `NODES`: what fixed shapes forbid, then how many nets occupy the node.
/** The step to the next stop, and that to the next track. */
export const NO_AHEAD: i32 = 1;
export const NO_ACROSS: i32 = 2;
export const NO_VIA_UP: i32 = 4;
export const NO_VIA_DOWN: i32 = 8;
export const OCCUPANT: i32 = 16;
export const OCCUPIED: i32 = 240;
export const SHARED: i32 = 224;

// A byte of the plane `ENDS`.
export const NO_LOW_END: i32 = 1;
export const NO_HIGH_END: i32 = 2;

/** A byte can count 15 occupants. No search adds to this many. */
const CROWD: i32 = 6 * OCCUPANT;

const ENDLESS_FIGHT: i32 = 24;

/** What a search pays for the room of other nets. */
export class Costs {
  /** For each other occupant of a node. */
  sharing!: i32;
  /** For each time that the node has been fought over. */
  history!: i32;
}

/** @inline */
export function isHorizontal(chip: Chip, level: i32): boolean {
  return chip.levels.isHorizontal[level] !== 0;
}

/** @inline */
export function nodeAt(chip: Chip, level: i32, track: i32, stop: i32): i32 {
  return nodeByte(chip, NODES, level, track, stop);
}

/** @inline */
export function stopPosition(chip: Chip, level: i32, stop: i32): i32 {
  return chip.axes.position[chip.levels.stopAxis[level] + stop];
}

/** @inline */
export function trackPosition(chip: Chip, level: i32, track: i32): i32 {
  return chip.axes.position[chip.levels.trackAxis[level] + track];
}

/** @inline */
export function xPosition(chip: Chip, level: i32, x: i32): i32 {
  return chip.axes.position[chip.levels.xAxis[level] + x];
}

/** @inline */
export function yPosition(chip: Chip, level: i32, y: i32): i32 {
  return chip.axes.position[chip.levels.yAxis[level] + y];
}

/** @inline */
export function nodeX(chip: Chip, level: i32, track: i32, stop: i32): i32 {
  return xPosition(chip, level, isHorizontal(chip, level) ? stop : track);
}

/** @inline */
export function nodeY(chip: Chip, level: i32, track: i32, stop: i32): i32 {
  return yPosition(chip, level, isHorizontal(chip, level) ? track : stop);
}

/** @inline */
export function stopCoordinate(chip: Chip, level: i32, stop: i32): i32 {
  return chip.axes.coordinate[chip.levels.stopAxis[level] + stop];
}

/** @inline */
export function trackCoordinate(chip: Chip, level: i32, track: i32): i32 {
  return chip.axes.coordinate[chip.levels.trackAxis[level] + track];
}

/** The track of the next level toward `other` that crosses at a stop, or -1. @inline */
export function crossingTrack(chip: Chip, level: i32, stop: i32, other: i32): i32 {
  const at = chip.levels.stopAxis[level] + stop;
  return other > level ? chip.axes.above[at] : chip.axes.below[at];
}

/** The stop that a track makes on the next level toward `other`. @inline */
export function crossingStop(chip: Chip, level: i32, track: i32, other: i32): i32 {
  const at = chip.levels.trackAxis[level] + track;
  return other > level ? chip.axes.above[at] : chip.axes.below[at];
}

/** @inline */
export function firstYOfHalf(chip: Chip, level: i32, half: i32): i32 {
  return chip.halfStart[level * (chip.halves + 1) + half];
}

/** The first of an axis's `count` lines whose position is at least `position`, or `count`. */
export function firstLineFrom(chip: Chip, axis: i32, count: i32, position: i32): i32 {
  let low = 0;
  let left = count;
  for (; left > 1; left -= left >> 1)
    low += pick(chip.axes.position[axis + low + (left >> 1)] < position, left >> 1, 0);
  return low + pick(chip.axes.position[axis + low] < position, left, 0);
}

/** @inline */
export function weighted(length: i32, weight: i32): i32 {
  return (length * weight + (PLAIN >> 1)) >> 3;
}

/** `node` is the node's byte, and `fights` its history. @inline */
function costOfBytes(costs: Costs, node: i32, fights: i32): i32 {
  const past = costs.history * fights;
  // A node that has been fought over is dear to share, but not so dear to have that sharing another is better. Only a
  // fight that will not end makes it so: there, a net may be at fault by itself, in a way that its search does not see.
  if (node < OCCUPANT) return max(min(past, costs.sharing), past - ENDLESS_FIGHT * costs.history) >> 2;
  return node >= CROWD ? IMPOSSIBLE : min(IMPOSSIBLE, (node >> 4) * (costs.sharing + past));
}

/** `node` is the node's byte. @inline */
export function nodeCost(chip: Chip, costs: Costs, level: i32, track: i32, stop: i32, node: i32): i32 {
  return costOfBytes(costs, node, costs.history === 0 ? 0 : nodeByte(chip, HISTORY, level, track, stop));
}

/** For a via at a node, with so many other vias too near. @inline */
export function clashCost(chip: Chip, costs: Costs, level: i32, track: i32, stop: i32, clashes: i32): i32 {
  return clashes === 0 ? 0 : nodeCost(chip, costs, level, track, stop, min(clashes, 4) * OCCUPANT);
}

function costOfNodes(chip: Chip, costs: Costs, level: i32, track: i32, from: i32, to: i32): i32 {
  let cost = 0;
  for (let stop = from; stop <= to; stop = lastInTile(stop) + 1) {
    const nodes = nodeAddress(chip, NODES, level, track, stop);
    // The first tile is blank.
    const history = costs.history === 0 ? 0 : nodeAddress(chip, HISTORY, level, track, stop);
    for (let i = min(to, lastInTile(stop)) - stop; i >= 0; i--) {
      const node = chip.tileBytes[nodes + i];
      const fights = chip.tileBytes[history + i];
      if (((node & OCCUPIED) | fights) !== 0) cost = min(IMPOSSIBLE, cost + costOfBytes(costs, node, fights));
    }
  }
  return cost;
}

/** @inline */
export function spanCost(chip: Chip, costs: Costs, level: i32, track: i32, from: i32, to: i32): i32 {
  return from > to ? 0 : costOfNodes(chip, costs, level, track, from, to);
}

/** How many of the nodes `from..to` have any of `flags`. */
export function countInSpan(chip: Chip, level: i32, track: i32, from: i32, to: i32, flags: i32): i32 {
  let count = 0;
  for (let stop = from; stop <= to; stop = lastInTile(stop) + 1) {
    const address = nodeAddress(chip, NODES, level, track, stop);
    count += countFlagged(chip.tileBytes, address, min(to, lastInTile(stop)) - stop + 1, flags);
  }
  return count;
}

/** Adds `count` occupants to the nodes `from..to`. Returns true if one of them is then shared. */
export function occupySpan(chip: Chip, level: i32, track: i32, from: i32, to: i32, count: i32): boolean {
  let isShared = false;
  for (let stop = from; stop <= to; stop = lastInTile(stop) + 1) {
    const address = ownNode(chip, NODES, level, track, stop);
    if (addToNodes(chip.tileBytes, address, min(to, lastInTile(stop)) - stop + 1, count * OCCUPANT, SHARED))
      isShared = true;
  }
  return isShared;
}
