// Numbers the nodes that a net touches, so that their state can lie in small arrays. Slot 0 stands for none.
import { Ints, i32 } from "../../arrays.js";
import { MOST_LEVELS } from "../chip.js";
import { highOf } from "../pairs.js";

export const HEADS: i32 = MOST_LEVELS << 16;

/** @single */
export class NodeMap {
  heads!: Ints;
  chain!: Ints;
  level!: Ints;
  node!: Ints;
  end!: i32;
  readonly capacity!: i32;
}

/** Neighbours on a track hash to neighbours in memory, and tracks to different cache sets. @inline */
export function headOf(level: i32, node: i32): i32 {
  return (level << 16) | ((node + highOf(node) * 277) & 0xffff);
}

/** @inline */
export function findSlot(map: NodeMap, level: i32, node: i32): i32 {
  let slot = map.heads[headOf(level, node)];
  while (slot !== 0 && map.node[slot] !== node) slot = map.chain[slot];
  return slot;
}

/** @inline */
export function addSlot(map: NodeMap, level: i32, node: i32): i32 {
  const slot = map.end;
  const head = headOf(level, node);
  map.end = slot + 1;
  map.level[slot] = level;
  map.node[slot] = node;
  map.chain[slot] = map.heads[head];
  map.heads[head] = slot;
  return slot;
}

/** Forgets all nodes. The next slot is `first`. */
export function clearMap(map: NodeMap, first: i32): void {
  for (let slot = map.end - 1; slot > 0; slot--) map.heads[headOf(map.level[slot], map.node[slot])] = 0;
  map.end = first;
}
