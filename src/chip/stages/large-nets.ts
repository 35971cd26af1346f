// The spanning trees of nets with many pins, from a triangulation and so in about linear time.

import Delaunator from "delaunator";
import type { Chip } from "../../../assembly/chip/chip.js";
import { LARGEST_SMALL_NET } from "../../../assembly/chip/pins/spanning-tree.js";
import {
  END_TERMINAL,
  FIRST_TERMINAL,
  NET_WORDS,
  PARENT,
  PIN_X,
  PIN_Y,
  SPAN,
  TERMINAL_WORDS,
} from "../../../assembly/chip/terminals.js";
import { DisjointSets } from "../../model/disjoint-sets.js";

/** Kruskal's algorithm. Returns each point's neighbours in the tree, and the tree's length. */
function spanningTree(points: [number, number][]): { neighbours: number[][]; length: number } {
  const { triangles } = Delaunator.from(points);
  const pairs = Array.from(triangles, (corner, i) => [corner, triangles[i % 3 === 2 ? i - 2 : i + 1]]);
  // The triangulation leaves out points that coincide or that all lie in line.
  const sorted = [...points.keys()].sort((a, b) => points[a][0] - points[b][0] || points[a][1] - points[b][1]);
  for (let i = 1; i < sorted.length; i++) pairs.push([sorted[i - 1], sorted[i]]);
  const edges = pairs.map(([a, b]) => [
    Math.abs(points[a][0] - points[b][0]) + Math.abs(points[a][1] - points[b][1]),
    a,
    b,
  ]);

  const joined = new DisjointSets(points.length);
  const neighbours = points.map((): number[] => []);
  let length = 0;
  for (const [gap, a, b] of edges.sort((one, other) => one[0] - other[0])) {
    if (joined.root(a) === joined.root(b)) continue;
    joined.join(a, b);
    neighbours[a].push(b);
    neighbours[b].push(a);
    length += gap;
  }
  return { neighbours, length };
}

/** Orders each large net's terminals depth first, so that each follows its parent and near ones stay together. */
export function growLargeTrees({ nets, terminals }: Chip): void {
  for (let net = 0; net < nets.length; net += NET_WORDS) {
    const first = nets[net + FIRST_TERMINAL];
    const count = nets[net + END_TERMINAL] - first;
    if (count <= LARGEST_SMALL_NET) continue;
    const old = terminals.slice(first * TERMINAL_WORDS, (first + count) * TERMINAL_WORDS);
    const recordOf = (i: number): Int32Array => old.subarray(i * TERMINAL_WORDS, (i + 1) * TERMINAL_WORDS);
    const { neighbours, length } = spanningTree(
      Array.from({ length: count }, (_, i) => [recordOf(i)[PIN_X], recordOf(i)[PIN_Y]]),
    );
    nets[net + SPAN] = length;
    const waiting = [{ point: 0, from: -1, parent: -1 }];
    for (let terminal = first, next = waiting.pop(); next; next = waiting.pop(), terminal++) {
      const { point, from, parent } = next;
      terminals.set(recordOf(point), terminal * TERMINAL_WORDS);
      terminals[terminal * TERMINAL_WORDS + PARENT] = parent;
      for (const other of neighbours[point])
        if (other !== from) waiting.push({ point: other, from: point, parent: terminal });
    }
  }
}
