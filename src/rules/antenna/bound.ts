// Has a kernel pass the nets that surely keep the limits: see assembly/check/antennas.ts.

import { type AntennaBound, type AntennaLibrary, type AntennaRules, NetShapes } from "../../kernels/check.js";
import type { EngineName } from "../../kernels/engine.js";
import { OutOfMemory } from "../../kernels/heap.js";
import { bytesIn, type KernelMemory, memoryIfWorthIt, takeAll } from "../../kernels/memory.js";
import { columns } from "../../kernels/records.js";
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

function rulesOf({ technology: { layers, cells }, unitsPerMicron }: Design): AntennaRules {
  const diffusions = cells.flatMap(({ pins }) => pins.map(({ antenna }) => antenna?.diffusionArea || Infinity));
  const leastDiffusion = diffusions.reduce((a, b) => Math.min(a, b), 1e12);
  const sizes = layers.flatMap(({ antenna, kind }) => MEASURES.map((measure) => ({ antenna, kind, measure })));
  const limits = (scope: "partial" | "cumulative"): Float64Array =>
    Float64Array.from(
      sizes.flatMap(({ antenna, measure }) =>
        [0, leastDiffusion].map((from) => leastLimit(antenna?.[measure][scope] ?? {}, from)),
      ),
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

/** A chip is asked about again and again. Its technology may gain vias meanwhile. */
const libraries = /* @__PURE__ */ new WeakMap<Technology, AntennaLibrary>();

function libraryOf(technology: Technology): AntennaLibrary {
  const known = libraries.get(technology);
  const library = known?.viaShapes.length === technology.vias.length + 1 ? known : makeLibrary(technology);
  libraries.set(technology, library);
  return library;
}

function makeLibrary(technology: Technology): AntennaLibrary {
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
    hasDiffusion: Int32Array.from(pins, ({ antenna }) => Number(Boolean(antenna?.diffusionArea))),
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

/** What all threads share, and room for the result. */
function inputsOf(design: Design, added: Wiring, wanted: Int32Array) {
  const { cell, x, y, orientation } = design.components;
  const { firstTerminal, component, pin } = design.nets;
  const items = ({ first, items }: Wiring): Wiring => ({ first, items });
  return {
    rules: rulesOf(design),
    library: libraryOf(design.technology),
    nets: { firstTerminal, component, pin, cell, x, y, orientation },
    given: items(design.wiring),
    added: items(added),
    wanted,
    tops: new Int32Array(wanted.length),
    layers: new Int32Array(wanted.length),
  };
}

function doubtsOf({ wanted, tops, layers }: Omit<AntennaBound, "net">): Doubt[] {
  const doubts: Doubt[] = [];
  for (let job = 0; job < tops.length; job++)
    if (tops[job] >= 0) doubts.push({ net: wanted[job], top: tops[job], layers: layers[job] });
  return doubts;
}

/** Those of the `wanted` nets that may be past a limit, with `added` as further wiring. */
export function doubtfulNets(design: Design, added: Wiring, wanted: Int32Array, engine: EngineName = "wasm"): Doubt[] {
  const inputs = inputsOf(design, added, wanted);
  const layers = design.technology.layers.length;
  const shapeBytes = 36 * MOST_RECTANGLES + (16 * layers + 36) * MOST_TERMINALS;
  const memory = memoryIfWorthIt(
    engine,
    bytesIn(inputs) + shapeBytes,
    wanted.length >= Math.max(MANY_NETS, SMALL_SHARE * design.nets.count),
  );
  const bound = { ...takeAll(memory, inputs), net: netShapes(memory, layers) };
  for (let job = 0; job < wanted.length; job += NETS_AT_ONCE)
    memory.kernels.boundAntennasTask(bound, job, Math.min(wanted.length, job + NETS_AT_ONCE));
  return doubtsOf(bound);
}

/** The same on all threads of a pool, in its heap; or nothing if that has no room. */
export async function doubtfulNetsOn(
  pool: ThreadPool,
  design: Design,
  added: Wiring,
  wanted: Int32Array,
): Promise<Doubt[] | undefined> {
  const { heap, memory } = pool.assigned;
  const giveBack = heap.borrow();
  try {
    const inputs = takeAll(memory, inputsOf(design, added, wanted));
    const bounds = Array.from({ length: pool.size }, () => ({
      ...inputs,
      net: netShapes(memory, design.technology.layers.length),
    }));
    await pool.runOn("boundAntennasTask", bounds, wanted.length);
    return doubtsOf(inputs);
  } catch (error) {
    if (error instanceof OutOfMemory) return undefined;
    throw error;
  } finally {
    giveBack();
  }
}
