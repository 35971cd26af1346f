// A net as a graph of nodes, from which wire can be cut and to which paths can be added. It never has a loop.
import { abs, divide, i32, lowestBit } from "../../arrays.js";
import { joinSets, rootOf } from "../../sets.js";
import { Chip } from "../chip.js";
import { crossingStop, crossingTrack, nodeX, nodeY } from "../grid/nodes.js";
import { highOf, lowOf, pair } from "../pairs.js";
import { groupAt, groupX, groupY, nodeOf } from "../pins/access.js";
import { addSlot, clearMap, findSlot } from "../search/node-map.js";
import { Mender, Tree } from "./mender.js";

// A node's links, in pairs of opposites.
export const AHEAD: i32 = 1;
export const BACK: i32 = 2;
export const NEXT_TRACK: i32 = 4;
export const LAST_TRACK: i32 = 8;
export const UP: i32 = 16;
export const DOWN: i32 = 32;
export const LINKS: i32 = 63;
export const ALIVE: i32 = 64;
/** It has the room of the net's class. */
export const IS_WIDE: i32 = 128;
/** Its via up is the class's. */
export const WIDE_VIA: i32 = 256;
/** On the root of a part that no path can reach. */
export const IS_SHUT_IN: i32 = 512;

/** @inline */
function opposite(link: i32): i32 {
  return (link & (AHEAD | NEXT_TRACK | UP)) !== 0 ? link << 1 : link >> 1;
}

/** @inline */
export function terminalOfSlot(chip: Chip, tree: Tree, slot: i32): i32 {
  return chip.nets.firstTerminal[tree.net] + (slot - 1) * chip.terminals.stride;
}

export function slotOfTerminal(chip: Chip, tree: Tree, terminal: i32): i32 {
  return divide(terminal - chip.nets.firstTerminal[tree.net], chip.terminals.stride) + 1;
}

/** @inline */
export function partOf(tree: Tree, slot: i32): i32 {
  return rootOf(tree.part, slot);
}

/** @inline */
function startSlot(tree: Tree, slot: i32, links: i32, x: i32, y: i32): void {
  tree.links[slot] = links;
  tree.part[slot] = slot;
  tree.firstDoor[slot] = 0;
  tree.walk[slot] = 0;
  tree.x[slot] = x;
  tree.y[slot] = y;
}

/** @inline */
function addNode(chip: Chip, tree: Tree, level: i32, node: i32, links: i32): i32 {
  const slot = addSlot(tree.nodes, level, node);
  startSlot(
    tree,
    slot,
    links,
    nodeX(chip, level, highOf(node), lowOf(node)),
    nodeY(chip, level, highOf(node), lowOf(node)),
  );
  return slot;
}

/** @inline */
export function slotFor(chip: Chip, tree: Tree, level: i32, node: i32): i32 {
  const slot = findSlot(tree.nodes, level, node);
  return slot !== 0 ? slot : addNode(chip, tree, level, node, 0);
}

/** Gives a node wire. One that was pruned is still in its old part, so it gets a new slot, which hides the old. */
export function revive(chip: Chip, mender: Mender, level: i32, node: i32): i32 {
  const tree = mender.tree;
  const old = findSlot(tree.nodes, level, node);
  if (old !== 0 && (tree.links[old] & ALIVE) !== 0) return old;
  const slot = addNode(chip, tree, level, node, ALIVE);
  tree.firstDoor[slot] = old === 0 ? 0 : tree.firstDoor[old];
  for (let door = tree.firstDoor[slot]; door !== 0; door = mender.doors.next[door]) mender.doors.slot[door] = slot;
  return slot;
}

/** The slot of a node that has the net's wire, or 0. @inline */
export function aliveAt(tree: Tree, level: i32, node: i32): i32 {
  const slot = findSlot(tree.nodes, level, node);
  return slot !== 0 && (tree.links[slot] & ALIVE) !== 0 ? slot : 0;
}

/** @inline */
export function hasTreeRoom(tree: Tree, nodes: i32): boolean {
  return tree.nodes.end + nodes < tree.nodes.capacity;
}

export function neighbour(chip: Chip, tree: Tree, slot: i32, link: i32): i32 {
  const level = tree.nodes.level[slot];
  const node = tree.nodes.node[slot];
  if (link < NEXT_TRACK) return findSlot(tree.nodes, level, link === AHEAD ? node + 1 : node - 1);
  if (link < UP) return findSlot(tree.nodes, level, pair(lowOf(node), highOf(node) + (link === NEXT_TRACK ? 1 : -1)));
  const other = link === UP ? level + 1 : level - 1;
  const there = pair(crossingStop(chip, level, highOf(node), other), crossingTrack(chip, level, lowOf(node), other));
  return findSlot(tree.nodes, other, there);
}

/** Links two nodes, unless that would close a loop. @inline */
export function link(tree: Tree, a: i32, b: i32, way: i32): void {
  if (partOf(tree, a) === partOf(tree, b)) return;
  joinSets(tree.part, a, b);
  tree.links[a] |= way;
  tree.links[b] |= opposite(way);
}

/** The link from a node to one beside it. */
export function wayBetween(tree: Tree, a: i32, b: i32): i32 {
  const rise = tree.nodes.level[b] - tree.nodes.level[a];
  if (rise !== 0) return rise > 0 ? UP : DOWN;
  const step = tree.nodes.node[b] - tree.nodes.node[a];
  if (abs(step) === 1) return step > 0 ? AHEAD : BACK;
  return step > 0 ? NEXT_TRACK : LAST_TRACK;
}

export function useDoor(mender: Mender, door: i32): void {
  const doors = mender.doors;
  if (partOf(mender.tree, doors.owner[door]) === partOf(mender.tree, doors.slot[door])) return;
  joinSets(mender.tree.part, doors.owner[door], doors.slot[door]);
  doors.isUsed[door] = 1;
}

/** The last of a node's doors that is used, or 0; negated if there are more. */
export function usedDoor(mender: Mender, slot: i32): i32 {
  let used = 0;
  for (let door = mender.tree.firstDoor[slot]; door !== 0; door = mender.doors.next[door])
    if (mender.doors.isUsed[door] !== 0) used = used === 0 ? door : -door;
  return used;
}

/** A terminal's doors run from its own first up to the next terminal's. @inline */
export function endDoorOf(mender: Mender, slot: i32): i32 {
  return slot + 1 < mender.tree.firstNode ? mender.tree.firstDoor[slot + 1] : mender.doors.end;
}

function addDoors(chip: Chip, mender: Mender, owner: i32): void {
  const tree = mender.tree;
  const doors = mender.doors;
  const terminal = terminalOfSlot(chip, tree, owner);
  tree.firstDoor[owner] = doors.end;
  for (let open = chip.terminals.openGroups[terminal]; open !== 0; open &= open - 1) {
    const group = groupAt(chip, terminal, open);
    const level = chip.groups.level[group];
    const x = groupX(chip, terminal, group);
    const y = groupY(chip, terminal, group);
    for (let ys = chip.groups.ys[group]; ys !== 0 && doors.end < doors.capacity; ys &= ys - 1) {
      const door = doors.end;
      const slot = slotFor(chip, tree, level, nodeOf(chip, level, x, y + lowestBit(ys)));
      doors.end = door + 1;
      doors.owner[door] = owner;
      doors.slot[door] = slot;
      doors.group[door] = group;
      doors.isUsed[door] = 0;
      doors.next[door] = tree.firstDoor[slot];
      tree.firstDoor[slot] = door;
    }
  }
}

/** Starts a net's tree with its terminals and their doors. */
export function startTree(chip: Chip, mender: Mender, net: i32): void {
  const tree = mender.tree;
  tree.net = net;
  tree.firstNode = slotOfTerminal(chip, tree, chip.nets.endTerminal[net]);
  tree.stumpCount = 0;
  tree.walks = 0;
  mender.search.work += tree.nodes.end;
  clearMap(tree.nodes, tree.firstNode);
  mender.doors.end = 1;
  for (let slot = 1; slot < tree.firstNode; slot++) {
    const terminal = terminalOfSlot(chip, tree, slot);
    startSlot(tree, slot, ALIVE, chip.terminals.x[terminal], chip.terminals.y[terminal]);
  }
  for (let slot = 1; slot < tree.firstNode; slot++) addDoors(chip, mender, slot);
}

/** Takes away up to `most` nodes of wire that leads nowhere from `start`. Returns the slot at which the rest ends. */
export function prune(chip: Chip, mender: Mender, start: i32, most: i32): i32 {
  const tree = mender.tree;
  let slot = start;
  for (let left = most; left > 0 && (tree.links[slot] & ALIVE) !== 0; left--) {
    const links = tree.links[slot] & LINKS;
    if ((links & (links - 1)) !== 0) break;
    const door = usedDoor(mender, slot);
    if (door < 0 || (door > 0 && links !== 0)) break;
    tree.links[slot] = 0;
    if (links === 0) {
      mender.doors.isUsed[door] = 0;
      return door === 0 ? 0 : mender.doors.owner[door];
    }
    slot = neighbour(chip, tree, slot, links);
    tree.links[slot] &= ~opposite(links);
  }
  return slot;
}
