// A large DEF lies in a heap, where kernels read it. A caller that has yet to load it can spare the copy.
import { Heap, MAX_HEAP_BYTES } from "../../kernels/heap.js";

/** Beside its text, that has room for the tables of any usual DEF. */
export const heapFor = (bytes: number): number => Math.min(MAX_HEAP_BYTES - 1, 6 * bytes + (1 << 24));

const heaps = /* @__PURE__ */ new WeakMap<ArrayBufferLike, Heap>();

/** Where to load a DEF that is to be read just once. */
export function roomForDef(bytes: number): Uint8Array {
  try {
    const heap = new Heap(heapFor(bytes));
    heaps.set(heap.memory.buffer, heap);
    return heap.bytes(bytes);
  } catch {
    // The system may refuse a heap, and still have an array.
    return new Uint8Array(bytes);
  }
}

/** The heap that `roomForDef` made for some bytes. */
export const heapOf = ({ buffer }: Uint8Array): Heap | undefined => heaps.get(buffer);
