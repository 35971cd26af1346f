// Union-find. Each member has a parent, and the least member of a set is its own.
import { compareExchange, Ints, i32, max, min } from "./arrays.js";

/** Fills an array with 0, 1, 2 and so on: each member in a set of its own. */
export function countUp(array: Ints, count: i32): void {
  for (let member = 0; member < count; member++) array[member] = member;
}

export function rootOf(parent: Ints, member: i32): i32 {
  let at = member;
  while (parent[at] !== at) {
    parent[at] = parent[parent[at]];
    at = parent[at];
  }
  return at;
}

export function joinSets(parent: Ints, a: i32, b: i32): void {
  const rootA = rootOf(parent, a);
  const rootB = rootOf(parent, b);
  if (rootA < rootB) parent[rootB] = rootA;
  else parent[rootA] = rootB;
}

/** The same, while other threads join these sets too. */
export function joinSharedSets(parent: Ints, a: i32, b: i32): void {
  for (;;) {
    const rootA = rootOf(parent, a);
    const rootB = rootOf(parent, b);
    const later = max(rootA, rootB);
    if (rootA === rootB || compareExchange(parent, later, later, min(rootA, rootB)) === later) return;
  }
}
