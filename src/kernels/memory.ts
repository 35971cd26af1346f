// Kernels together with the memory that they can work in.
import * as source from "../../assembly/index.js";
import { bindKernels, type EngineName, type Kernels } from "./engine.js";
import { Heap, MAX_HEAP_BYTES, OutOfMemory } from "./heap.js";
import type { HeapHelper } from "./helper.js";

export interface KernelMemory {
  kernels: Kernels;
  /** These make zeroed arrays that the kernels can use. Room that nothing is written to costs nothing. */
  ints(count: number): Int32Array;
  bytes(count: number): Uint8Array;
  floats(count: number): Float64Array;
  intsFrom(values: ArrayLike<number>): Int32Array;
  /** The array itself if the kernels can use it, and else a copy. */
  take<Array extends Uint8Array | Int32Array | Float64Array>(array: Array): Array;
  /** Whether the kernels can use an array as it is. */
  holds(array: ArrayBufferView): boolean;
  /** Copies that are there already, of arrays that do not change. */
  copies: WeakMap<ArrayBufferView, ArrayBufferView>;
  helper?: HeapHelper;
}

const memories = /* @__PURE__ */ new WeakMap<ArrayBufferLike, KernelMemory>();

/** Does `work` in the memory that an array lies in, so that it needs no copy; or in plain arrays if that has no room. */
export function beside<Result>(array: ArrayBufferView, work: (memory: KernelMemory) => Result): Result {
  try {
    return work(memories.get(array.buffer) ?? kernelMemory("ts", 0));
  } catch (error) {
    if (error instanceof OutOfMemory) return work(kernelMemory("ts", 0));
    throw error;
  }
}

export function heapMemory(heap: Heap, kernels: Kernels): KernelMemory {
  const memory: KernelMemory = {
    kernels,
    ints: (count) => heap.ints(count),
    bytes: (count) => heap.bytes(count),
    intsFrom: (values) => heap.intsFrom(values),
    holds: (array) => heap.holds(array),
    copies: new WeakMap(),
    take(array) {
      if (heap.holds(array)) return array;
      if (memory.copies.has(array)) return memory.copies.get(array) as typeof array;
      const room = heap.bytes(array.byteLength);
      room.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
      return new (array.constructor as new (...view: unknown[]) => typeof array)(
        room.buffer,
        room.byteOffset,
        array.length,
      );
    },
    floats: (count) => new Float64Array(heap.memory.buffer, heap.bytes(8 * count).byteOffset, count),
  };
  memories.set(heap.memory.buffer, memory);
  return memory;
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
    take: (array) => array,
    holds: () => true,
    copies: new WeakMap(),
    floats: (count) => new Float64Array(count),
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

/** A record like one that is given, whose arrays the kernels can use. */
export function takeAll<Record extends object>(memory: KernelMemory, record: Record): Record {
  const take = (field: number | Int32Array | object) =>
    typeof field === "number"
      ? field
      : ArrayBuffer.isView(field)
        ? memory.take(field as Int32Array)
        : takeAll(memory, field);
  return Object.fromEntries(Object.entries(record).map(([name, field]) => [name, take(field)])) as Record;
}

/** What that takes, at most. */
export function bytesIn(record: object): number {
  return ArrayBuffer.isView(record)
    ? record.byteLength + 128
    : Object.values(record).reduce((sum, field) => sum + bytesIn(field), 0);
}
