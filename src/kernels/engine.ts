// The one boundary to assembly/. Both engines take the same arguments: numbers, arrays from a `Heap`, and records of those.

import * as source from "../../assembly/index.js";
import { binary, memoryFlagsAt } from "./binary.generated.js";
import type { Heap } from "./heap.js";
import { FRAME_WORDS, instantiate, type Kernels } from "./instance.js";

/** Runs the kernels as WebAssembly, or as plain TypeScript. The results are the same. */
export type EngineName = "wasm" | "ts";
export type { Kernels };

const SHARED_MEMORY_FLAG = 2;
const modules: WebAssembly.Module[] = [];

function fromBase64(encoded: string): Uint8Array<ArrayBuffer> {
  if (typeof Buffer === "function") return Buffer.from(encoded, "base64");
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The compiled kernels, made on first use. The builds for shared and unshared memory differ in one bit. */
export function kernelModule(shared: boolean): WebAssembly.Module {
  const kind = Number(shared);
  if (!modules[kind]) {
    const bytes = fromBase64(binary);
    if (!shared) bytes[memoryFlagsAt] &= ~SHARED_MEMORY_FLAG;
    modules[kind] = new WebAssembly.Module(bytes);
  }
  return modules[kind];
}

/** Binds the kernels to a heap. Each thread binds its own. `lasting` records are copied only once, and keep what kernels store in them. */
export function bindKernels(engine: EngineName, heap: Heap, lasting: object[] = []): Kernels {
  return engine === "ts"
    ? source
    : instantiate(kernelModule(heap.shared), heap.memory, heap.ints(FRAME_WORDS), lasting);
}
