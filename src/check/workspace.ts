// The checker's memory, which holds the shapes of one layer at a time.

import { type Instances, MERGED_ROUTED, SHAPE_WORDS } from "../kernels/check.js";
import type { EngineName } from "../kernels/engine.js";
import { type KernelMemory, kernelMemory, takeAll } from "../kernels/memory.js";
import { DisjointSets } from "../model/disjoint-sets.js";
import { type Box, FAR, ORIENTATIONS } from "../model/geometry.js";
import type { Technology } from "../model/technology.js";
import { ITEM_WORDS, VIA, type Wiring } from "../model/wiring.js";
import { Excerpts, excerptBytes } from "./excerpt.js";
import { Focus } from "./focus.js";
import type { Parts } from "./parts.js";
import { makeScratch, type Scratch, SQUARES_PER_SHAPE, scratchBytes } from "./scratch.js";
import { type LayerStamps, makeStamps } from "./stamps.js";

/** Wiring is copied to the kernels this many items at a time. */
export const WINDOW_ITEMS = 1 << 12;
/** For a layer's small tables, and what aligning wastes. */
const LAYER_WORDS = 1 << 13;

// A third of the room is for merged shapes.
const capacityFor = (shapes: number): number => 1024 + Math.ceil(1.5 * shapes);
const shapesIn = (capacity: number): number => Math.floor((capacity - 1024) / 1.5);

interface Library {
  stamps: LayerStamps[];
  /** Per layer, how many shapes the cells have. */
  cellShapes: number[];
}

const libraries = /* @__PURE__ */ new WeakMap<Parts, Library>();

/** What every workspace for these parts has in common. */
export function libraryOf(parts: Parts): Library {
  const known = libraries.get(parts);
  if (known) return known;
  const kinds = countKinds(parts);
  const stamps = makeStamps(parts, kinds);
  const library = { stamps, cellShapes: stamps.map(({ tables }) => stamped(kinds, tables.ofCell)) };
  libraries.set(parts, library);
  return library;
}

export class Workspace {
  readonly memory: KernelMemory;
  readonly stamps: LayerStamps[];
  readonly instances: Instances;
  /** Per part. */
  readonly owner: Int32Array;
  readonly cellOf: Int32Array;
  readonly connected: Int32Array;
  /** Per net, the spacing class of its non-default rule. */
  readonly classOfNet: Int32Array;
  /** The layer at hand has `count` shapes there, with room for `capacity`. */
  readonly scratch: Scratch;
  count = 0;
  readonly capacity: number;
  /** For wiring on its way to the kernels. */
  readonly window: Int32Array;
  readonly excerpts: Excerpts;
  private readonly cellShapes: number[];
  private itemUses: ItemUses[];
  private readonly corners: Int32Array;

  /** It makes a memory with room for a whole layer, unless it is given one, with a `capacity` and room for `mostParts`. */
  constructor(
    parts: Parts,
    engine: EngineName | KernelMemory,
    readonly takesNotes: boolean,
    capacity?: number,
    mostParts = parts.count,
  ) {
    const { components, nets, technology } = parts.design;
    ({ stamps: this.stamps, cellShapes: this.cellShapes } = libraryOf(parts));
    this.itemUses = capacity ? [] : parts.wirings.map(({ wiring }) => countItems(technology, wiring));
    this.capacity =
      capacity ?? capacityFor(Math.max(0, ...this.cellShapes.map((cells, layer) => cells + this.otherShapes(layer))));
    const needed = 4 * memoryWords(parts, this.stamps) + scratchBytes(this.capacity) + excerptBytes(technology);
    this.memory = typeof engine === "string" ? kernelMemory(engine, needed) : engine;
    const { kernels, ints, intsFrom } = this.memory;
    this.owner = ints(mostParts);
    parts.assignFixed(this.owner);
    this.cellOf = ints(mostParts);
    this.connected = ints(mostParts);
    this.classOfNet = intsFrom(nets.rule.map((rule) => rule + 1));
    this.scratch = makeScratch(this.memory, this.capacity);
    this.window = ints(WINDOW_ITEMS * ITEM_WORDS);
    this.corners = ints(4);
    const { count, cell, orientation, x, y } = components;
    this.instances = takeAll(this.memory, { count, cell, orientation, x, y, firstPart: parts.firstOfComponent });
    this.excerpts = new Excerpts(technology, this.memory);
    if (takesNotes) kernels.markCells(this.instances, this.cellOf);
  }

  /** Counts the wirings that `parts` has now. Returns false if there is no room for them; `withCells`, for all the cells too. */
  admit(parts: Parts, withCells: boolean): boolean {
    this.itemUses = parts.wirings.map(({ wiring }, i) =>
      wiring.items === this.itemUses[i]?.items ? this.itemUses[i] : countItems(parts.design.technology, wiring),
    );
    return (
      parts.count <= this.owner.length &&
      this.cellShapes.every((cells, layer) => this.roomForCells(layer) >= (withCells ? cells : 0))
    );
  }

  /** For how many of the cells' shapes there is room on a layer. */
  roomForCells(layer: number): number {
    return shapesIn(this.capacity) - this.otherShapes(layer);
  }

  /** How many shapes one of the parts' wirings has on a layer, at most. */
  shapesOfWiring(wiring: number, layer: number): number {
    const { ofVia, shows } = this.stamps[layer].tables;
    const { vias, layers } = this.itemUses[wiring];
    return layers.reduce((sum, count, own) => sum + shows[2 * own] * count, stamped(vias, ofVia));
  }

  private otherShapes(layer: number): number {
    const fixed = this.stamps[layer].fixed.length / SHAPE_WORDS;
    return this.itemUses.reduce((sum, _, wiring) => sum + this.shapesOfWiring(wiring, layer), fixed);
  }

  /** Sets of `count` members, each alone, that the kernels can join. */
  sets(room: Int32Array, count: number): DisjointSets {
    this.memory.kernels.countUp(room, count);
    return new DisjointSets(room);
  }

  /** The box around the shapes whose role is at most `lastRole`. It is inside out if there are none. */
  bounds(lastRole = MERGED_ROUTED): Box {
    this.corners.set([FAR, FAR, -FAR, -FAR]);
    this.memory.kernels.boundShapes(this.scratch.shapes, this.count, lastRole, this.corners);
    const [x0, y0, x1, y1] = this.corners;
    return { x0, y0, x1, y1 };
  }

  /** A blank map that the kernels can use, until the next is made. */
  focus(region: Box, side: number, most = SQUARES_PER_SHAPE * (this.count + 64)): Focus {
    return new Focus(region, side, this.scratch.marks, most);
  }
}

function memoryWords({ count, design }: Parts, stamps: LayerStamps[]): number {
  const tables = stamps.map(({ tables, classes }) =>
    Object.values(tables).reduce((sum, { length }) => sum + length, classes.length),
  );
  const ofLayers = tables.reduce((sum, words) => sum + words + LAYER_WORDS, LAYER_WORDS);
  const ofChip = 3 * count + 5 * design.components.count + design.nets.count;
  return ofChip + ofLayers + WINDOW_ITEMS * ITEM_WORDS;
}

/** How often the chip has each cell in each orientation. */
function countKinds({ design: { components, technology } }: Parts): Int32Array {
  const kinds = new Int32Array(technology.cells.length * ORIENTATIONS.length);
  for (let i = 0; i < components.count; i++)
    kinds[components.cell[i] * ORIENTATIONS.length + components.orientation[i]]++;
  return kinds;
}

/** How often a wiring has each via, and a wire or a rectangle on each layer. */
interface ItemUses {
  /** A wiring that changes gets another view of its items. */
  items: Int32Array;
  vias: Int32Array;
  layers: Int32Array;
}

function countItems(technology: Technology, { first, items }: Wiring): ItemUses {
  const { length } = technology.layers;
  const counts = new Int32Array(length + technology.vias.length);
  const end = (first.at(-1) ?? 0) * ITEM_WORDS;
  for (let at = 0; at < end; at += ITEM_WORDS) counts[items[at + 1] + length * Number(items[at] === VIA)]++;
  return { items, layers: counts.subarray(0, length), vias: counts.subarray(length) };
}

function stamped(counts: Int32Array, starts: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < counts.length; i++) sum += counts[i] * (starts[i + 1] - starts[i]);
  return sum;
}
