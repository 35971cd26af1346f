// The grid as the tables that assembly/chip/grid.ts describes.

import * as table from "../../../assembly/chip/grid.js";
import { firstFrom, type Grid, type GridLayer, toCost } from "./grid.js";
import { PATCH_VERSION } from "./notches.js";

const WRONG_WAY = 3;
const OUT_OF_RANGE = 200;

export interface GridTables {
  layers: Int32Array;
  halfStart: Int32Array;
  halfPosition: Int32Array;
  /** The size of the global routing graph. */
  edges: number;
}

/** For each of the sorted `points`, moved `by`, the index of the first of the sorted `others` that is not below it. */
function firstsFrom(points: Int32Array, by: number, others: ArrayLike<number>): Int32Array {
  const firsts = new Int32Array(points.length);
  for (let i = 0, first = 0; i < points.length; i++) {
    while (first < others.length && others[first] < points[i] + by) first++;
    firsts[i] = first;
  }
  return firsts;
}

function writeAxis(grid: Grid, level: number, inX: boolean, axis: Int32Array): void {
  const pointsOf = (layer?: GridLayer): Int32Array => (inX ? layer?.xs : layer?.ys) ?? new Int32Array(0);
  const [below, points, above] = [-1, 0, 1].map((side) => pointsOf(grid.layers[level + side]));
  const [onBelow, onAbove] = [firstsFrom(points, 0, below), firstsFrom(points, 0, above)];
  const clear = firstsFrom(points, grid.layers[level].clearance, points);
  const nextHalf = firstsFrom(points, 1, inX ? [] : grid.halfEdges);
  const origin = inX ? grid.design.die.x0 : grid.design.die.y0;
  // The last point comes twice, so that kernels can look past it.
  for (let at = 0; at <= points.length; at++) {
    const i = Math.min(at, points.length - 1);
    axis[at + table.COORDINATE] = points[i];
    axis[at + table.POSITION] = toCost(grid, points[i] - origin);
    axis[at + table.ABOVE] = above[onAbove[i]] === points[i] ? onAbove[i] : -1;
    axis[at + table.BELOW] = below[onBelow[i]] === points[i] ? onBelow[i] : -1;
    axis[at + table.HALO] = clear[i] - 1;
    axis[at + table.HALF] = nextHalf[i] - 1;
  }
}

export function writeAxes(grid: Grid, layers: Int32Array, axes: Int32Array): Int32Array {
  for (let level = 0; level < grid.layers.length; level++) {
    writeAxis(grid, level, true, axes.subarray(layers[level * table.LAYER_WORDS + table.X_AXIS]));
    writeAxis(grid, level, false, axes.subarray(layers[level * table.LAYER_WORDS + table.Y_AXIS]));
  }
  return axes;
}

export function gridTables(grid: Grid): GridTables {
  const { halfEdges } = grid;
  const layers = new Int32Array(grid.layers.length * table.LAYER_WORDS);
  let [axis, edges] = [0, 0];
  grid.layers.forEach((layer, level) => {
    const entry = layers.subarray(level * table.LAYER_WORDS);
    const weight = layer.inRange ? 1 : OUT_OF_RANGE;
    entry[table.FIRST_NODE] = layer.firstNode;
    entry[table.WIDTH] = layer.xs.length;
    entry[table.HEIGHT] = layer.ys.length;
    entry[table.HORIZONTAL] = Number(layer.horizontal);
    entry[table.X_WEIGHT] = layer.horizontal ? weight : weight * WRONG_WAY;
    entry[table.Y_WEIGHT] = layer.horizontal ? weight * WRONG_WAY : weight;
    entry[table.PAD_REACH] = layer.clashReach;
    entry[table.MIN_LENGTH] = layer.minLength;
    entry[table.INTRICATE] = Number(layer.intricate);

    entry[table.METAL] = layer.index;
    entry[table.VIA_UP] = layer.viasUp[0]?.index ?? -1;
    const half = layer.rules.width / 2;
    entry[table.PATCH_MARGIN] = grid.design.version >= PATCH_VERSION && half % grid.design.defUnit === 0 ? half : 0;
    entry[table.COLUMN_PITCH] = Math.max(
      1,
      Math.ceil(toCost(grid, layer.xs[layer.xs.length - 1] - layer.xs[0]) / (layer.xs.length - 1 || 1)),
    );
    entry[table.FIRST_EDGE] = edges;
    if (level < grid.trunkLayers) edges += layer.xs.length * (halfEdges.length - 1);
    entry[table.X_AXIS] = axis;
    entry[table.Y_AXIS] = axis + layer.xs.length + 1;
    axis += layer.xs.length + layer.ys.length + 2;
  });
  const halfStart = Int32Array.from(grid.layers.flatMap(({ ys }) => halfEdges.map((edge) => firstFrom(ys, edge))));
  const middle = (edge: number, half: number): number => (edge + halfEdges[half + 1]) / 2 - grid.design.die.y0;
  const halfPosition = Int32Array.from(halfEdges.slice(0, -1), (edge, half) => toCost(grid, middle(edge, half)));
  return { layers, halfStart, halfPosition, edges };
}
