// Kernels together with the memory that they can work in.
import * as source from "../../assembly/index.js";
import { bindKernels, type EngineName, type Kernels } from "./engine.js";
import { Heap, MAX_HEAP_BYTES } from "./heap.js";

export interface KernelMemory {
  kernels: Kernels;
  /** These make zeroed arrays that the kernels can use. Room that nothing is written to costs nothing. */
  ints(count: number): Int32Array;
  bytes(count: number): Uint8Array;
  intsFrom(values: ArrayLike<number>): Int32Array;
  /** The bytes themselves if the kernels can use them, and else a copy. */
  take(bytes: Uint8Array): Uint8Array;
}

export function heapMemory(heap: Heap, kernels: Kernels): KernelMemory {
  return {
    kernels,
    ints: (count) => heap.ints(count),
    bytes: (count) => heap.bytes(count),
    intsFrom: (values) => heap.intsFrom(values),
    take(bytes) {
      const copy = heap.bytes(bytes.length);
      copy.set(bytes);
      return copy;
    },
  };
}

/** Past WebAssembly's limit, it takes plain arrays, which have none in all. */
export function kernelMemory(engine: EngineName, bytes: number): KernelMemory {
  const heap = engine === "wasm" && bytes < MAX_HEAP_BYTES ? new Heap(bytes) : undefined;
  if (heap) return heapMemory(heap, bindKernels(engine, heap));
  return {
    kernels: source,
    ints: (count) => new Int32Array(count),
    bytes: (count) => new Uint8Array(count),
    intsFrom: (values) => Int32Array.from(values),
    take: (bytes) => bytes,
  };
}

/** For work that plain arrays can do as well: a little of it, or any where the system refuses a heap. */
export function memoryIfWorthIt(engine: EngineName, bytes: number, isLarge: boolean): KernelMemory {
  try {
    return kernelMemory(isLarge ? engine : "ts", bytes);
  } catch (error) {
    if (error instanceof RangeError) return kernelMemory("ts", 0);
    throw error;
  }
}
