// The one boundary to assembly/. Both engines take the same arguments: numbers, arrays from a `Heap`, and records of those.
import * as source from "../../assembly/index.js";
import { binary, importCount, layouts, memoryFlagsAt } from "./binary.generated.js";
import type { Heap } from "./heap.js";

/** Runs the kernels as WebAssembly, or as plain TypeScript. The results are the same. */
export type EngineName = "wasm" | "ts";
export type Kernels = typeof source;

type Argument = number | ArrayBufferView | KernelRecord;
/** Stands for a class in assembly/. Its fields cross by name, so their order does not matter. */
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

/** Binds the kernels to a heap. Each thread binds its own. `lasting` records are copied only once, and keep what kernels store in them. */
export function bindKernels(engine: EngineName, heap: Heap, lasting: object[] = []): Kernels {
  return engine === "ts"
    ? source
    : instantiate(kernelModule(heap.shared), heap.memory, heap.ints(FRAME_WORDS), lasting);
}

interface Layout {
  fields: string[];
  /** Where a single record's fields start among the module's imports, or -1. */
  firstImport: number;
}

const knownLayouts = new Map<string, Layout>();

function layoutOf(record: KernelRecord): Layout {
  const fields = Object.keys(record);
  const given = fields.join();
  let layout = knownLayouts.get(given);
  if (!layout) {
    layout = { fields, firstImport: layouts[fields.sort().join()] };
    if (layout.firstImport === undefined) throw new Error(`no record in assembly/ has just the fields ${given}`);
    knownLayouts.set(given, layout);
  }
  return layout;
}

export function instantiate(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  frame: Int32Array,
  lasting: object[],
): Kernels {
  let [top, bottom] = [0, -1];
  const addresses = new Map<object, number>();
  const singles: (number | undefined)[] = Array(importCount);
  const lowerSingle = (record: KernelRecord, { fields, firstImport }: Layout): number => {
    fields.forEach((field, i) => {
      const word = lower(record[field]);
      if (bottom < 0) singles[firstImport + i] ??= word;
      if (singles[firstImport + i] !== word) throw new Error(`these kernels are bound to another record of ${fields}`);
    });
    return 0;
  };
  // These go by value: what a kernel stores in a number field does not reach the caller's object.
  const lowerToFrame = (record: KernelRecord, { fields }: Layout): number => {
    const start = top;
    top += fields.length;
    for (let i = 0; i < fields.length; i++) frame[start + i] = lower(record[fields[i]]);
    return frame.byteOffset + 4 * start;
  };
  const lower = (argument: Argument): number => {
    if (typeof argument === "number") return argument;
    if (ArrayBuffer.isView(argument)) return argument.byteOffset;
    const known = addresses.get(argument);
    if (known !== undefined) return known;
    const layout = layoutOf(argument);
    if ("stride" in argument) return lower(argument[layout.fields.find((field) => field !== "stride") ?? ""]);
    const address = layout.firstImport < 0 ? lowerToFrame(argument, layout) : lowerSingle(argument, layout);
    if (bottom < 0) addresses.set(argument, address);
    return address;
  };
  for (const record of lasting) lower(record as KernelRecord);
  bottom = top;
  const imports = { env: { memory }, singles: Array.from(singles, (word) => word ?? 0) };
  const { exports } = new WebAssembly.Instance(module, imports as unknown as WebAssembly.Imports);
  const bound = Object.keys(source)
    .filter((name) => name in exports)
    .map((name) => {
      const kernel = exports[name] as (...words: number[]) => number;
      const call = (...values: Argument[]): number => {
        top = bottom;
        return kernel(...values.map(lower));
      };
      return [name, call];
    });
  return Object.fromEntries(bound) as Kernels;
}
