// A large DEF lies in a heap, where kernels read it. A caller that has yet to load it can spare the copy.
import { Heap, MAX_HEAP_BYTES } from "../../kernels/heap.js";

/** Beside its text, that has room for the tables of any usual DEF. */
export const heapFor = (bytes: number): number => Math.min(MAX_HEAP_BYTES - 1, 6 * bytes + (1 << 24));

const heaps = /* @__PURE__ */ new WeakMap<ArrayBufferLike, Heap>();

/** Nothing if the system refuses it. A helper can work only in one that `isShared`. */
export function heapForDef(bytes: number, isShared: boolean): Heap | undefined {
  try {
    return new Heap(heapFor(bytes), isShared);
  } catch {}
}

/** Where to load a DEF that is to be read just once. */
export function roomForDef(bytes: number, isShared: boolean): Uint8Array {
  const heap = heapForDef(bytes, isShared);
  if (heap) heaps.set(heap.memory.buffer, heap);
  return heap?.bytes(bytes) ?? new Uint8Array(bytes);
}

/** The heap that `roomForDef` made for some bytes. */
export const heapOf = ({ buffer }: Uint8Array): Heap | undefined => heaps.get(buffer);
