// The routing grid in coordinates. assembly/chip/grid.ts is the kernels' view of it.

import { STEP } from "../../../assembly/chip/grid.js";
import type { Design } from "../../model/design.js";
import { InputError } from "../../model/errors.js";
import { widestSpacing } from "./spacing.js";
import type { Metal } from "./stack.js";
import { cutStrips } from "./strips.js";
import { type TrackRules, type TrackSet, trackRules, wiringUnit } from "./tracks.js";

// What the kernels' packed words can hold.
const MOST_POINTS = 32_000;
const MOST_HALVES = 4094;
const MOST_NODES = 2 ** 31 - 2 ** 24;
const MOST_TRUNK_LAYERS = 8;

export interface GridLayer extends Metal, TrackRules {
  xs: Int32Array;
  ys: Int32Array;
  /** The tracks that `xs` and `ys` are made of. */
  xTracks: TrackSet[];
  yTracks: TrackSet[];
  firstNode: number;
  /** True when a wire's end, its area or its pad can concern any node but its own. */
  intricate: boolean;
}

export interface Grid {
  design: Design;
  layers: GridLayer[];
  nodes: number;
  /** The edges of the half strips. */
  halfEdges: number[];
  /** How many layers, from the lowest, are fine enough to be routed strip by strip. */
  trunkLayers: number;
  /** The finest pitch. Costs count in eighths of it. */
  pitch: number;
  /** Per layer of the technology: no rule reaches farther. */
  reaches: number[];
  /** What coordinates of new wiring are multiples of. */
  unit: number;
}

/** The index of the first of the sorted `values` that is at least `least`. */
export function firstFrom(values: ArrayLike<number>, least: number): number {
  let low = 0;
  for (let high = values.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (values[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A length in units of cost. */
export function toCost({ pitch }: Grid, length: number): number {
  return Math.round((length * STEP) / pitch);
}

export function tooLarge(what: string): InputError {
  return new InputError(`the chip is too large to route: ${what}`);
}

function axisOf(sets: TrackSet[], name: string): Int32Array {
  const count = sets.reduce((sum, set) => sum + set.count, 0);
  if (sets.some((set) => set.count > MOST_POINTS)) throw tooLarge(`more than ${MOST_POINTS} tracks cross ${name}`);
  const points = new Int32Array(count);
  let end = 0;
  for (const set of sets) for (let i = 0; i < set.count; i++) points[end++] = set.start + i * set.step;
  const distinct = points.sort().filter((point, i) => i === 0 || point !== points[i - 1]);
  if (distinct.length > MOST_POINTS) throw tooLarge(`more than ${MOST_POINTS} tracks cross ${name}`);
  return distinct;
}

export function buildGrid(design: Design, stack: Metal[]): Grid {
  let nodes = 0;
  const layers = stack.map((metal, level): GridLayer => {
    const own = [metal.tracks];
    const crossing = [stack[level - 1], stack[level + 1]].flatMap((other) => (other ? [other.tracks] : []));
    const tracks = axisOf(own, metal.rules.name);
    const stops = axisOf(crossing, metal.rules.name);
    const closest = stops.reduce((least, stop, i) => (i > 0 ? Math.min(least, stop - stops[i - 1]) : least), Infinity);
    const rules = trackRules(design.technology, metal, closest);
    const firstNode = nodes;
    nodes += tracks.length * stops.length;
    return {
      ...metal,
      ...rules,
      xs: metal.horizontal ? stops : tracks,
      ys: metal.horizontal ? tracks : stops,
      xTracks: metal.horizontal ? crossing : own,
      yTracks: metal.horizontal ? own : crossing,
      firstNode,
      intricate: rules.clearance > closest || rules.clashReach > 0 || rules.minLength > 0,
    };
  });
  if (nodes > MOST_NODES) throw tooLarge(`its grid has ${nodes} points`);
  const { edges, height } = cutStrips(design, stack);
  if (edges.length > MOST_HALVES) throw tooLarge(`it is more than ${MOST_HALVES / 2} rows high`);
  const missesAStrip = ({ ys, horizontal }: GridLayer): boolean =>
    !horizontal && edges.some((edge, i) => i % 2 === 0 && i > 0 && firstFrom(ys, edge) === firstFrom(ys, edges[i - 2]));
  const coarse = layers.findIndex(
    (layer, level) => level > 1 && (2 * layer.tracks.step > height || missesAStrip(layer)),
  );
  return {
    design,
    layers,
    nodes,
    halfEdges: edges,
    trunkLayers: Math.min(MOST_TRUNK_LAYERS, coarse < 0 ? layers.length : coarse),
    pitch: Math.min(...layers.map((layer) => layer.tracks.step)),
    reaches: design.technology.layers.map(widestSpacing),
    unit: wiringUnit(design),
  };
}
