// The spanning trees of nets with many pins, from a triangulation and so in about linear time.

import Delaunator from "delaunator";
import type { Chip } from "../../kernels/chip.js";
import { wordsOf } from "../../kernels/records.js";
import { DisjointSets } from "../../model/disjoint-sets.js";

/** Pairs of points, among which are the edges of the tree. `points` has x and y by turns. */
function nearPairs(points: Float64Array): { from: Uint32Array; to: Uint32Array } {
  const { triangles } = new Delaunator(points);
  // The triangulation leaves out points that coincide or that all lie in line.
  const sorted = new Uint32Array(points.length / 2)
    .map((_, i) => i)
    .sort((a, b) => points[2 * a] - points[2 * b] || points[2 * a + 1] - points[2 * b + 1]);
  const from = new Uint32Array(triangles.length + sorted.length - 1);
  const to = new Uint32Array(from.length);
  from.set(triangles);
  for (let i = 0; i < triangles.length; i++) to[i] = triangles[i % 3 === 2 ? i - 2 : i + 1];
  from.set(sorted.subarray(0, -1), triangles.length);
  to.set(sorted.subarray(1), triangles.length);
  return { from, to };
}

/** Kruskal's algorithm. Returns each point's neighbours in the tree, and the tree's length. */
function spanningTree(points: Float64Array): { neighbours: number[][]; length: number } {
  const { from, to } = nearPairs(points);
  // A pair's gap and its number in one, so that they sort without a comparer.
  const edges = new Float64Array(from.length);
  for (let i = 0; i < edges.length; i++) {
    const a = 2 * from[i];
    const b = 2 * to[i];
    edges[i] = (Math.abs(points[a] - points[b]) + Math.abs(points[a + 1] - points[b + 1])) * edges.length + i;
  }
  edges.sort();

  const joined = new DisjointSets(points.length / 2);
  const neighbours = Array.from({ length: points.length / 2 }, (): number[] => []);
  let length = 0;
  for (let i = 0; i < edges.length; i++) {
    const gap = Math.floor(edges[i] / edges.length);
    const a = from[edges[i] - gap * edges.length];
    const b = to[edges[i] - gap * edges.length];
    if (joined.root(a) === joined.root(b)) continue;
    joined.join(a, b);
    neighbours[a].push(b);
    neighbours[b].push(a);
    length += gap;
  }
  return { neighbours, length };
}

/** Orders each large net's terminals depth first, so that each follows its parent and near ones stay together. */
export function growLargeTrees({ nets, terminals }: Chip, large: Int32Array): void {
  const { stride } = terminals;
  const words = wordsOf(terminals);
  for (const net of large) {
    const first = nets.firstTerminal[net];
    const end = nets.endTerminal[net];
    const old = words.slice(first, end);
    const points = new Float64Array((2 * (end - first)) / stride);
    for (let terminal = first, at = 0; terminal < end; terminal += stride) {
      points[at++] = terminals.x[terminal];
      points[at++] = terminals.y[terminal];
    }
    const { neighbours, length } = spanningTree(points);
    nets.span[net] = length;
    const waiting = [{ point: 0, from: -1, parent: -1 }];
    for (let terminal = first, next = waiting.pop(); next; next = waiting.pop(), terminal += stride) {
      const { point, from, parent } = next;
      for (let word = 0; word < stride; word++) words[terminal + word] = old[point * stride + word];
      terminals.parent[terminal] = parent;
      for (const other of neighbours[point])
        if (other !== from) waiting.push({ point: other, from: point, parent: terminal });
    }
  }
}
