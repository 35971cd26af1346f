// Has a kernel pass the nets that surely keep the limits: see assembly/check/antennas.ts.

import { type AntennaBound, type AntennaLibrary, type AntennaRules, NetShapes } from "../../kernels/check.js";
import type { EngineName } from "../../kernels/engine.js";
import { ifRoom } from "../../kernels/heap.js";
import { bytesIn, type KernelMemory, memoryIfWorthIt, takeAll } from "../../kernels/memory.js";
import { columns } from "../../kernels/records.js";
import { inSlices } from "../../kernels/slices.js";
import type { ThreadPool } from "../../kernels/thread-pool.js";
import type { Design } from "../../model/design.js";
import type { Shape } from "../../model/geometry.js";
import { type CellPin, firstPinsOf, type Technology } from "../../model/technology.js";
import type { Wiring } from "../../model/wiring.js";
import { greatestScale, leastLimit, MEASURES } from "./ratios.js";

/** So many nets are worth a heap, unless they are a small share of those that it would have to hold. */
const MANY_NETS = 256;
const SMALL_SHARE = 1 / 16;
const NETS_AT_ONCE = 512;
/** A net with more than these is left in doubt. */
const MOST_RECTANGLES = 1 << 16;
const MOST_TERMINALS = 1 << 11;

/** A net that may be past a limit: on the layer `top`, and on those below it that have a bit in `layers`, modulo 32. */
export interface Doubt {
  net: number;
  top: number;
  layers: number;
}

/** Only inputs are held to the limits, though any pin's gate area takes a share of the charge. */
export function isGate({ antenna, direction }: CellPin): boolean {
  return antenna !== undefined && antenna.gateArea > 0 && direction === "input";
}

/** Areas of diffusion are rounded down to a power of four, so that there are few grades of them. */
function gradedDiffusion({ antenna }: CellPin): number {
  return antenna?.diffusionArea
    ? Math.min(antenna.diffusionArea, 4 ** Math.floor(Math.log2(antenna.diffusionArea) / 2))
    : 0;
}

function rulesOf({ technology: { layers }, unitsPerMicron }: Design, grades: number[]): AntennaRules {
  const sizes = layers.flatMap(({ antenna, kind }) => MEASURES.map((measure) => ({ antenna, kind, measure })));
  const limits = (scope: "partial" | "cumulative"): Float64Array =>
    Float64Array.from(
      grades.flatMap((from) => sizes.map(({ antenna, measure }) => leastLimit(antenna?.[measure][scope] ?? {}, from))),
    );
  return {
    layerCount: layers.length,
    isCut: Int32Array.from(layers, ({ kind }) => Number(kind === "cut")),
    isHorizontal: Int32Array.from(layers, ({ horizontal }) => Number(horizontal)),
    halfWidth: Int32Array.from(layers, ({ width }) => width >> 1),
    scale: Float64Array.from(sizes, ({ antenna, kind, measure }) => {
      const height = measure === "area" ? 1 / unitsPerMicron : kind === "cut" ? 0 : (antenna?.thickness ?? 0);
      return ((antenna ? greatestScale(antenna, antenna[measure]) : 1) * height) / unitsPerMicron;
    }),
    partialLimit: limits("partial"),
    cumulativeLimit: limits("cumulative"),
    // The sums run over every second layer, which is each metal or each cut.
    carry: layers.some(({ antenna }) => antenna?.routingPlusCut) ? 2 : 4,
  };
}

type Tables = Pick<AntennaBound, "rules" | "library">;

/** A chip is asked about again and again. Its technology may gain vias meanwhile. */
const knownTables = /* @__PURE__ */ new WeakMap<Technology, Tables>();

function tablesOf(design: Design): Tables {
  const { technology } = design;
  const known = knownTables.get(technology);
  if (known?.library.viaShapes.length === technology.vias.length + 1) return known;
  const diffusions = technology.cells.flatMap(({ pins }) => pins.map(gradedDiffusion));
  const grades = [...new Set([0, ...diffusions])].sort((a, b) => a - b);
  const tables = { rules: rulesOf(design, grades), library: makeLibrary(technology, grades) };
  knownTables.set(technology, tables);
  return tables;
}

function makeLibrary(technology: Technology, grades: number[]): AntennaLibrary {
  const { cells, layers, vias } = technology;
  const words: number[] = [];
  const add = (shapes: Shape[]): number => {
    const first = words.length;
    for (const { layer, x0, y0, x1, y1 } of shapes) words.push(layer, x0, y0, x1, y1);
    return first;
  };
  const pins = cells.flatMap((cell) => cell.pins);
  const pinShapes = [
    ...pins.map(({ shapes }) => add(shapes.filter(({ layer }) => layers[layer].kind !== "cut"))),
    words.length,
  ];
  const viaShapes = [...vias.map(({ shapes }) => add(shapes)), words.length];
  return {
    width: Int32Array.from(cells, ({ width }) => width),
    height: Int32Array.from(cells, ({ height }) => height),
    firstPin: firstPinsOf(technology),
    gateArea: Float64Array.from(pins, ({ antenna }) => antenna?.gateArea ?? 0),
    isGate: Int32Array.from(pins, (pin) => Number(isGate(pin))),
    diffusionGrade: Int32Array.from(pins, (pin) => grades.indexOf(gradedDiffusion(pin))),
    pinShapes: Int32Array.from(pinShapes),
    viaShapes: Int32Array.from(viaShapes),
    shapes: Int32Array.from(words),
  };
}

function netShapes(memory: KernelMemory, layers: number): NetShapes {
  return columns(memory, NetShapes, MOST_RECTANGLES, {
    sizes: memory.floats(2 * layers),
    totals: memory.floats(2 * layers * MOST_TERMINALS),
    ofPiece: memory.floats(4 * MOST_TERMINALS),
    terminals: 0,
    parts: 0,
    count: 0,
    top: 0,
    doubts: 0,
    capacity: MOST_RECTANGLES,
    mostTerminals: MOST_TERMINALS,
  });
}

const itemsOf = ({ first, items }: Wiring): Wiring => ({ first, items });

/** What the kernels read, but for the new wiring. */
function inputsOf(design: Design) {
  const { cell, x, y, orientation } = design.components;
  const { firstTerminal, component, pin } = design.nets;
  return {
    ...tablesOf(design),
    nets: { firstTerminal, component, pin, cell, x, y, orientation },
    given: itemsOf(design.wiring),
  };
}

const resultsFor = ({ ints }: KernelMemory, nets: number) => ({
  wanted: ints(nets),
  tops: ints(nets),
  layers: ints(nets),
});

function doubtsOf({ wanted, tops, layers }: AntennaBound, count: number): Doubt[] {
  const doubts: Doubt[] = [];
  for (let job = 0; job < count; job++)
    if (tops[job] >= 0) doubts.push({ net: wanted[job], top: tops[job], layers: layers[job] });
  return doubts;
}

/** What a bound takes of a heap: in all, and for each thread. */
export function boundBytes(design: Design, nets = design.nets.count): [shared: number, each: number] {
  const shapeBytes = 36 * MOST_RECTANGLES + (16 * design.technology.layers.length + 36) * MOST_TERMINALS;
  return [bytesIn(inputsOf(design)) + 12 * nets, shapeBytes];
}

/** Those of the `wanted` nets that may be past a limit, with `added` as further wiring. */
export function doubtfulNets(design: Design, added: Wiring, wanted: Int32Array, engine: EngineName = "wasm"): Doubt[] {
  const count = wanted.length;
  const bytes = boundBytes(design, count).reduce((a, b) => a + b, bytesIn(itemsOf(added)));
  const memory = memoryIfWorthIt(engine, bytes, count >= Math.max(MANY_NETS, SMALL_SHARE * design.nets.count));
  const bound = {
    ...takeAll(memory, { ...inputsOf(design), added: itemsOf(added) }),
    ...resultsFor(memory, count),
    net: netShapes(memory, design.technology.layers.length),
  };
  bound.wanted.set(wanted);
  inSlices(count, NETS_AT_ONCE, (first, end) => memory.kernels.boundAntennasTask(bound, first, end));
  return doubtsOf(bound, count);
}

/** The same on all threads of a pool, for some nets or all. The wiring must lie in the pool's heap. */
export type SharedBound = (added: Wiring, nets?: number[]) => Promise<Doubt[]>;

/** Gives nothing if the heap has no room. */
export function boundOn(pool: ThreadPool, design: Design): SharedBound | undefined {
  const { memory } = pool.assigned;
  return ifRoom(() => {
    const shared = { ...takeAll(memory, inputsOf(design)), ...resultsFor(memory, design.nets.count) };
    const shapes = Array.from({ length: pool.size }, () => netShapes(memory, design.technology.layers.length));
    return async (added, nets) => {
      const count = nets?.length ?? design.nets.count;
      if (nets) shared.wanted.set(nets);
      else memory.kernels.countUp(shared.wanted, count);
      const bounds = shapes.map((net) => ({ ...shared, added: itemsOf(added), net }));
      await pool.runOn("boundAntennasTask", bounds, count);
      return doubtsOf(bounds[0], count);
    };
  });
}
