// The checker's door to assembly/: its records, their accessors, and a memory with the kernels bound to it.
import * as source from "../../assembly/index.js";
import { bindKernels, type EngineName, type Kernels } from "./engine.js";
import { Heap, MAX_HEAP_BYTES } from "./heap.js";

export { type Band, type Bands, COPIES, ENTRY_WORDS, fitBands, RADIX, raiseBands } from "../../assembly/check/bands.js";
export { BUNDLE_ITEMS, Bundles, type Deal, type Tiles } from "../../assembly/check/bundles.js";
export { BLOCK_SHAPES, type Instances, RAIL_SLOTS, type Stamps } from "../../assembly/check/flatten.js";
export { LIST_WORDS, type Sweep } from "../../assembly/check/pairs.js";
export { MAY_BE_FAULTY, MAY_BE_WIDE, MOST_MEMBERS, type Pieces, type PieceWatch } from "../../assembly/check/pieces.js";
export { MARKER_BITS, type Screen, type ScreenedLayer } from "../../assembly/check/screen.js";
export {
  CONTACT,
  COVERED,
  EXPOSED,
  hasFlag,
  MERGED,
  MERGED_ROUTED,
  NOBODY,
  OBSTRUCTION,
  PIN,
  PORT,
  partOf,
  putShape,
  ROUTED,
  roleOf,
  SHAPE_WORDS,
  SIGNAL,
  SUPPLY,
  sideOf,
  spacingClassOf,
  traitsOf,
  WIRED_ROLES,
} from "../../assembly/check/shapes.js";
export { markBox, type Squares, spreadSquares, touchesMark } from "../../assembly/check/squares.js";
export { ALL_METAL, CORNERS, extraReach, FACING_EDGES, type PairWatch } from "../../assembly/check/watch.js";

export interface CheckMemory {
  kernels: Kernels;
  /** These make zeroed arrays that the kernels can use. Room that nothing is written to costs nothing. */
  ints(count: number): Int32Array;
  bytes(count: number): Uint8Array;
  intsFrom(values: ArrayLike<number>): Int32Array;
}

export function heapMemory(heap: Heap, kernels: Kernels): CheckMemory {
  return {
    kernels,
    ints: (count) => heap.ints(count),
    bytes: (count) => heap.bytes(count),
    intsFrom: (values) => heap.intsFrom(values),
  };
}

/** Past WebAssembly's limit, it takes plain arrays, which have none in all. */
export function checkMemory(engine: EngineName, bytes: number): CheckMemory {
  const heap = engine === "wasm" && bytes < MAX_HEAP_BYTES ? new Heap(bytes) : undefined;
  if (heap) return heapMemory(heap, bindKernels(engine, heap));
  return {
    kernels: source,
    ints: (count) => new Int32Array(count),
    bytes: (count) => new Uint8Array(count),
    intsFrom: (values) => Int32Array.from(values),
  };
}
