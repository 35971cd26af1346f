// The one boundary to assembly/. Both engines take the same arguments: numbers, arrays from a `Heap`, and records of those.
import { instantiateSync } from "@assemblyscript/loader";
import * as source from "../../assembly/index.js";
import { binary, memoryFlagsAt } from "./binary.generated.js";
import type { Heap } from "./heap.js";

/** Runs the kernels as WebAssembly, or as plain TypeScript. The results are the same. */
export type EngineName = "wasm" | "ts";
export type Kernels = typeof source;

type Argument = number | ArrayBufferView | KernelRecord;
/** Stands for a class in assembly/. Its keys must be in the order of that class's fields. */
interface KernelRecord {
  [field: string]: Argument;
}

/** Room for the records of one call. */
export const FRAME_WORDS = 1024;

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
  const flag = shared ? SHARED_MEMORY_FLAG : 0;
  if (!modules[flag]) {
    const bytes = fromBase64(binary);
    bytes[memoryFlagsAt] |= flag;
    modules[flag] = new WebAssembly.Module(bytes);
  }
  return modules[flag];
}

/** Binds the kernels to a heap. Each thread binds its own. `lasting` records never change, and so are copied only once. */
export function bindKernels(engine: EngineName, heap: Heap, lasting: object[] = []): Kernels {
  return engine === "ts"
    ? source
    : instantiate(kernelModule(heap.shared), heap.memory, heap.ints(FRAME_WORDS), lasting);
}

export function instantiate(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  frame: Int32Array,
  lasting: object[],
): Kernels {
  const { exports } = instantiateSync(module, { env: { memory } });
  let top = 0;
  const addresses = new Map<object, number>();
  const lower = (argument: Argument): number => {
    if (typeof argument === "number") return argument;
    if (ArrayBuffer.isView(argument)) return argument.byteOffset;
    const known = addresses.get(argument);
    if (known !== undefined) return known;
    // Records go by value: what a kernel stores in a number field does not outlive the call.
    const fields = Object.values(argument);
    const start = top;
    top += fields.length;
    for (let field = 0; field < fields.length; field++) frame[start + field] = lower(fields[field]);
    return frame.byteOffset + 4 * start;
  };
  for (const record of lasting) addresses.set(record, lower(record as KernelRecord));
  const bottom = top;
  const bound = Object.keys(source).map((name) => {
    const kernel = exports[name] as (...words: number[]) => number;
    const call = (...values: Argument[]): number => {
      top = bottom;
      return kernel(...values.map(lower));
    };
    return [name, call];
  });
  return Object.fromEntries(bound) as Kernels;
}
