// The checker's kernels and their memory, which holds one layer at a time.

import type { Instances } from "../../assembly/check/shapes.js";
import * as source from "../../assembly/index.js";
import { bindKernels, type EngineName, type Kernels } from "../kernels/engine.js";
import { Heap, MAX_HEAP_BYTES } from "../kernels/heap.js";
import { DisjointSets } from "../model/disjoint-sets.js";
import { ORIENTATIONS } from "../model/geometry.js";
import { ITEM_WORDS, VIA } from "../model/wiring.js";
import type { Parts } from "./parts.js";
import { ROUTED, SHAPE_WORDS, Shapes, SUPPLY } from "./shapes.js";
import { type LayerStamps, stampsOnLayer } from "./stamps.js";

/** Wiring is copied to the kernels this many items at a time. */
const WINDOW_ITEMS = 1 << 13;
/** How many squares may see a shape, on average. */
const COPIES = 4;
/** For a layer's sieves and rules, and what aligning wastes. */
const LAYER_WORDS = 1 << 14;

export class Workspace {
  readonly kernels: Kernels;
  /** Makes a small array that the kernels can read. It lasts as long as the workspace. */
  readonly intsFrom: (values: ArrayLike<number>) => Int32Array;
  /** Per part. */
  readonly owner: Int32Array;
  readonly cellOf: Int32Array;
  readonly connected: Int32Array;
  /** Per shape. */
  readonly words: Int32Array;
  readonly pieces: Int32Array;
  readonly everyShape: Int32Array;
  readonly squareEnds: Int32Array;
  readonly dealt: Int32Array;
  private readonly parts: Parts;
  private readonly stamps: LayerStamps[];
  private readonly instances: Instances;
  private readonly window: Int32Array;

  constructor(parts: Parts, engine: EngineName) {
    const { components, technology } = parts.design;
    const uses = countUses(parts);
    this.parts = parts;
    this.stamps = technology.layers.map((_, layer) => stampsOnLayer(parts, layer, uses.kinds));
    // A spacing table adds merged shapes. Room that nothing is written to costs nothing.
    const room = this.stamps.map(
      (stamps, i) => countShapes(stamps, uses) * (technology.layers[i].spacingTable ? 2 : 1),
    );
    const capacity = 64 + Math.max(0, ...room);
    const bytes = heapBytes(parts, this.stamps, capacity);
    // Plain arrays have no limit in all.
    const heap = engine === "wasm" && bytes < MAX_HEAP_BYTES ? new Heap(bytes) : undefined;
    const ints = (count: number): Int32Array => heap?.ints(count) ?? new Int32Array(count);
    this.kernels = heap ? bindKernels(engine, heap) : source;
    this.intsFrom = (values) => heap?.intsFrom(values) ?? Int32Array.from(values);
    this.owner = this.intsFrom(parts.owner);
    this.cellOf = ints(parts.count);
    this.connected = ints(parts.count);
    this.words = ints(capacity * SHAPE_WORDS);
    [this.pieces, this.everyShape, this.squareEnds] = [0, 1, 2].map(() => ints(capacity));
    this.dealt = ints(COPIES * capacity);
    this.window = ints(WINDOW_ITEMS * ITEM_WORDS);
    const orientation = heap?.bytes(components.count) ?? new Uint8Array(components.count);
    orientation.set(components.orientation);
    const [cell, x, y, firstPart] = [components.cell, components.x, components.y, parts.firstOfComponent].map(
      this.intsFrom,
    );
    this.instances = { count: components.count, cell, orientation, x, y, firstPart };
    this.kernels.markCells(this.instances, this.cellOf);
  }

  /** Sets of `count` members, each alone, that the kernels can join if `room` is an array of the workspace. */
  sets(room: Int32Array, count: number): DisjointSets {
    if (count > room.length) return new DisjointSets(count);
    this.kernels.countUp(room, count);
    return new DisjointSets(room.subarray(0, count));
  }

  /** The layer as rectangles. They last until the next call. */
  flatten(layer: number): Shapes {
    const { kernels, parts, intsFrom, window, words } = this;
    const { shapes: drawn, ofCell, ofVia, halfWidths, fixed } = this.stamps[layer];
    const stamps = {
      layer,
      words: intsFrom(drawn.words),
      ofCell: intsFrom(ofCell),
      ofVia: intsFrom(ofVia),
      halfWidths: intsFrom(halfWidths),
    };
    let end = kernels.flattenCells(stamps, this.instances, words);
    words.set(fixed.words.subarray(0, fixed.count * SHAPE_WORDS), end);
    end += fixed.count * SHAPE_WORDS;
    for (const {
      wiring: { first, items },
      firstPart,
    } of parts.wirings) {
      // Only special wiring changes its role from net to net.
      const runs = firstPart < parts.wirings[1].firstPart ? first : [0, first.at(-1) ?? 0];
      for (let run = 0; run + 1 < runs.length; run++) {
        for (let item = runs[run]; item < runs[run + 1]; item += WINDOW_ITEMS) {
          const count = Math.min(WINDOW_ITEMS, runs[run + 1] - item);
          window.set(items.subarray(item * ITEM_WORDS, (item + count) * ITEM_WORDS));
          const role = parts.isRouted(firstPart + item) ? ROUTED : SUPPLY;
          end = kernels.flattenItems(stamps, window, count, firstPart + item, role, words, end);
        }
      }
    }
    const shapes = new Shapes(words);
    shapes.count = end / SHAPE_WORDS;
    return shapes;
  }
}

function heapBytes({ count, design }: Parts, stamps: LayerStamps[], capacity: number): number {
  const tables = stamps.map(({ shapes, ofCell, ofVia }) => shapes.words.length + ofCell.length + ofVia.length);
  const ofLayers = tables.reduce((sum, words) => sum + words + 4 * design.offDie.length + LAYER_WORDS, 0);
  const ofShapes = (SHAPE_WORDS + 3 + COPIES) * capacity;
  return 4 * (3 * count + 5 * design.components.count + ofShapes + ofLayers + WINDOW_ITEMS * ITEM_WORDS + LAYER_WORDS);
}

/** How often the chip has each cell in each orientation, each via, and a wire or a rectangle on each layer. */
function countUses({
  design: { components, technology },
  wirings,
}: Parts): Record<"kinds" | "vias" | "layers", Int32Array> {
  const kinds = new Int32Array(technology.cells.length * ORIENTATIONS.length);
  const [vias, layers] = [new Int32Array(technology.vias.length), new Int32Array(technology.layers.length)];
  for (let i = 0; i < components.count; i++)
    kinds[components.cell[i] * ORIENTATIONS.length + components.orientation[i]]++;
  for (const {
    wiring: { first, items },
  } of wirings) {
    const end = (first.at(-1) ?? 0) * ITEM_WORDS;
    for (let at = 0; at < end; at += ITEM_WORDS) (items[at] === VIA ? vias : layers)[items[at + 1]]++;
  }
  return { kinds, vias, layers };
}

function countShapes({ ofCell, ofVia, halfWidths, fixed }: LayerStamps, uses: ReturnType<typeof countUses>): number {
  const stamped = (counts: Int32Array, starts: Int32Array): number =>
    counts.reduce((sum, count, i) => sum + (count * (starts[i + 1] - starts[i])) / SHAPE_WORDS, 0);
  const wires = uses.layers.reduce((sum, count, layer) => sum + (halfWidths[layer] < 0 ? 0 : count), 0);
  return stamped(uses.kinds, ofCell) + stamped(uses.vias, ofVia) + wires + fixed.count;
}
