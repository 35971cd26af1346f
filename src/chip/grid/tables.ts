// The grid as the tables that assembly/chip/grid.ts describes.

import * as table from "../../../assembly/chip/grid.js";
import { firstFrom, type Grid, type GridLayer, toCost } from "./grid.js";
import { PATCH_VERSION } from "./notches.js";

const WRONG_WAY = 3;
const OUT_OF_RANGE = 200;

export interface GridTables {
  layers: Int32Array;
  axes: Int32Array;
  halfStart: Int32Array;
  halfPosition: Int32Array;
  /** The size of the global routing graph. */
  edges: number;
}

function indexIn(points: Int32Array | undefined, coordinate: number): number {
  const index = points ? firstFrom(points, coordinate) : -1;
  return points?.[index] === coordinate ? index : -1;
}

/** Writes an axis, and one more point, so that kernels can look past the last. */
function writeAxis(grid: Grid, level: number, inX: boolean, axes: Int32Array): void {
  const pointsOf = (layer?: GridLayer): Int32Array | undefined => (inX ? layer?.xs : layer?.ys);
  const layer = grid.layers[level];
  const points = inX ? layer.xs : layer.ys;
  const [below, above] = [pointsOf(grid.layers[level - 1]), pointsOf(grid.layers[level + 1])];
  const origin = inX ? grid.design.die.x0 : grid.design.die.y0;
  for (let i = 0; i <= points.length; i++) {
    const coordinate = points[Math.min(i, points.length - 1)];
    const at = i * table.POINT_WORDS;
    axes[at + table.COORDINATE] = coordinate;
    axes[at + table.POSITION] = toCost(grid, coordinate - origin);
    axes[at + table.ABOVE] = indexIn(above, coordinate);
    axes[at + table.BELOW] = indexIn(below, coordinate);
    axes[at + table.HALO] = firstFrom(points, coordinate + layer.clearance) - 1;
    if (!inX) axes[at + table.HALF] = firstFrom(grid.halfEdges, coordinate + 1) - 1;
  }
}

export function gridTables(grid: Grid): GridTables {
  const { halfEdges } = grid;
  const layers = new Int32Array(grid.layers.length * table.LAYER_WORDS);
  const points = grid.layers.reduce((sum, { xs, ys }) => sum + xs.length + ys.length + 2, 0);
  const axes = new Int32Array(points * table.POINT_WORDS);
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
    entry[table.FIRST_EDGE] = edges;
    if (level < grid.trunkLayers) edges += layer.xs.length * (halfEdges.length - 1);
    for (const inX of [true, false]) {
      entry[inX ? table.X_AXIS : table.Y_AXIS] = axis;
      writeAxis(grid, level, inX, axes.subarray(axis));
      axis += ((inX ? layer.xs : layer.ys).length + 1) * table.POINT_WORDS;
    }
  });
  const halfStart = Int32Array.from(grid.layers.flatMap(({ ys }) => halfEdges.map((edge) => firstFrom(ys, edge))));
  const middle = (edge: number, half: number): number => (edge + halfEdges[half + 1]) / 2 - grid.design.die.y0;
  const halfPosition = Int32Array.from(halfEdges.slice(0, -1), (edge, half) => toCost(grid, middle(edge, half)));
  return { layers, axes, halfStart, halfPosition, edges };
}
