// Has a kernel pass the nets that surely keep the limits: see assembly/check/antennas.ts.
import { type AntennaLibrary, type AntennaRules, NetShapes, type WiringWindow } from "../../kernels/check.js";
import type { EngineName } from "../../kernels/engine.js";
import { type KernelMemory, memoryIfWorthIt, takeAll } from "../../kernels/memory.js";
import { columns } from "../../kernels/records.js";
import type { Design } from "../../model/design.js";
import type { Shape } from "../../model/geometry.js";
import { type CellPin, firstPinsOf, type Technology } from "../../model/technology.js";
import { ITEM_WORDS, type Wiring } from "../../model/wiring.js";
import { greatestScale, leastLimit, MEASURES } from "./ratios.js";

/** From so many nets on, they are worth a heap. */
const MANY_NETS = 256;
/** The wiring goes to the kernel in windows of so many items, unless one net has more. */
const WINDOW_ITEMS = 1 << 14;
/** A net with more than these is left in doubt. */
const MOST_RECTANGLES = 1 << 16;
const MOST_TERMINALS = 1 << 11;

/** A net that may be past a limit: on the layer `top`, and on those below it that have a bit in `layers`, modulo 32. */
interface Doubt {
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

/** Cuts a rising list of nets into those whose wiring fits one window. */
function inWindows(nets: Int32Array, wirings: Wiring[]): Int32Array[] {
  const [a, b] = wirings.map(({ first }) => first);
  const lists: Int32Array[] = [];
  for (let from = 0, to = 1; from < nets.length; from = to++) {
    const limit = a[nets[from]] + b[nets[from]] + WINDOW_ITEMS;
    while (to < nets.length && a[nets[to] + 1] + b[nets[to] + 1] <= limit) to++;
    lists.push(nets.subarray(from, to));
  }
  return lists;
}

const itemsOf = ({ first, items }: Wiring, nets: Int32Array): Int32Array =>
  items.subarray(first[nets[0]] * ITEM_WORDS, first[nets[nets.length - 1] + 1] * ITEM_WORDS);

function netShapes(memory: KernelMemory, layers: number): NetShapes {
  return columns(memory, NetShapes, MOST_RECTANGLES, {
    sizes: memory.floats(2 * layers),
    totals: memory.floats(2 * layers * MOST_TERMINALS),
    ofPiece: memory.floats(4 * MOST_TERMINALS),
    ...{
      terminals: 0,
      parts: 0,
      count: 0,
      top: 0,
      doubts: 0,
      capacity: MOST_RECTANGLES,
      mostTerminals: MOST_TERMINALS,
    },
  });
}

/** Those of a rising list of nets that may be past a limit with two `wirings`. */
export function doubtfulNets(
  design: Design,
  wirings: Wiring[],
  wanted: Int32Array,
  engine: EngineName = "wasm",
): Doubt[] {
  const { technology, components, nets } = design;
  const lists = inWindows(wanted, wirings);
  const sizes = wirings.map((wiring) => lists.reduce((most, list) => Math.max(most, itemsOf(wiring, list).length), 0));
  const { cell, x, y, orientation } = components;
  const { firstTerminal, component, pin } = nets;
  const given = [
    rulesOf(design),
    libraryOf(technology),
    { firstTerminal, component, pin, cell, x, y, orientation },
  ] as const;
  const words =
    9 * MOST_RECTANGLES + (4 * technology.layers.length + 9) * MOST_TERMINALS + 5 * nets.count + sizes[0] + sizes[1];
  const bytes = given.flatMap(Object.values).reduce((sum, field) => sum + (field.byteLength ?? 0), 4 * words);
  const memory = memoryIfWorthIt(engine, bytes, wanted.length >= MANY_NETS);
  const records = [takeAll(memory, given[0]), takeAll(memory, given[1]), takeAll(memory, given[2])] as const;
  const windows = wirings.map(
    ({ first }, i): WiringWindow => ({ first: memory.take(first), items: memory.ints(sizes[i]), firstItem: 0 }),
  );
  const shapes = netShapes(memory, technology.layers.length);
  const [found, tops, layers] = [0, 1, 2].map(() => memory.ints(wanted.length));
  return lists.flatMap((list) => {
    wirings.forEach((wiring, i) => {
      windows[i].items.set(itemsOf(wiring, list));
      windows[i].firstItem = wiring.first[list[0]];
    });
    found.set(list);
    const count = memory.kernels.doubtAntennas(
      ...records,
      windows[0],
      windows[1],
      shapes,
      found,
      tops,
      layers,
      list.length,
    );
    return Array.from(found.subarray(0, count), (net, i) => ({ net, top: tops[i], layers: layers[i] }));
  });
}
