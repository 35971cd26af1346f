import { fillInts, Ints, i32, max } from "./arrays.js";

/**
 * Groups the edges `from[e] -> to[e]` by their tail: node n's successors become `successors[first[n]..first[n + 1]]`.
 * Swap `from` and `to` for the reversed graph.
 */
export function linkConstraints(from: Ints, to: Ints, edges: i32, nodes: i32, first: Ints, successors: Ints): void {
  fillInts(first, 0, nodes + 1);
  for (let edge = 0; edge < edges; edge++) first[from[edge]] += 1;
  for (let node = 0; node < nodes; node++) first[node + 1] += first[node];
  for (let edge = edges - 1; edge >= 0; edge--) {
    const tail = from[edge];
    first[tail] -= 1;
    successors[first[tail]] = to[edge];
  }
}

/**
 * Raises `level` until each node stands at least one above all its predecessors. From zeros, that is the longest path
 * that ends at the node; from track bounds, it is the bounds that the constraints imply.
 * Returns how many nodes it put into `order`, topologically. The rest lie on or behind a cycle, with `waiting` above 0.
 */
export function longestPaths(first: Ints, successors: Ints, nodes: i32, level: Ints, order: Ints, waiting: Ints): i32 {
  fillInts(waiting, 0, nodes);
  const edges = first[nodes];
  for (let edge = 0; edge < edges; edge++) waiting[successors[edge]] += 1;
  let ordered = 0;
  for (let node = 0; node < nodes; node++) if (waiting[node] === 0) order[ordered++] = node;
  for (let done = 0; done < ordered; done++) {
    const node = order[done];
    const above = level[node] + 1;
    const end = first[node + 1];
    for (let edge = first[node]; edge < end; edge++) {
      const next = successors[edge];
      const left = waiting[next] - 1;
      level[next] = max(level[next], above);
      waiting[next] = left;
      if (left === 0) order[ordered++] = next;
    }
  }
  return ordered;
}
