// The kernels as WebAssembly: makes an instance, and hands it arguments.
import type * as source from "../../assembly/index.js";
import { importCount, layouts } from "./binary.generated.js";

export type Kernels = typeof source;

type Argument = number | ArrayBufferView | KernelRecord;
/** Stands for a class in assembly/. Its fields cross by name, so their order does not matter. */
interface KernelRecord {
  [field: string]: Argument;
}

/** Room for the records of one call. */
export const FRAME_WORDS = 1024;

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

/** Turns arguments into words, and lays the records among them in a frame. */
class Lowering {
  /** The module's imports: the fields of the single records. */
  readonly singles: (number | undefined)[] = Array(importCount);
  private readonly addresses = new Map<object, number>();
  private top = 0;
  /** Where the lasting records end, or -1 until they are all there. */
  private bottom = -1;

  constructor(
    private readonly frame: Int32Array,
    lasting: object[],
  ) {
    for (const record of lasting) this.lower(record as KernelRecord);
    this.bottom = this.top;
  }

  /** In place. */
  ofCall(values: Argument[]): number[] {
    this.top = this.bottom;
    for (let i = 0; i < values.length; i++)
      if (typeof values[i] !== "number") values[i] = this.addresses.get(values[i] as object) ?? this.lower(values[i]);
    return values as number[];
  }

  private lower(argument: Argument): number {
    if (typeof argument === "number") return argument;
    if (ArrayBuffer.isView(argument)) return argument.byteOffset;
    const known = this.addresses.get(argument);
    if (known !== undefined) return known;
    const layout = layoutOf(argument);
    if ("stride" in argument) return this.lower(argument[layout.fields.find((field) => field !== "stride") ?? ""]);
    const address = layout.firstImport < 0 ? this.lowerToFrame(argument, layout) : this.lowerSingle(argument, layout);
    if (this.bottom < 0) this.addresses.set(argument, address);
    return address;
  }

  /** These go by value: what a kernel stores in a number field does not reach the caller's object. */
  private lowerToFrame(record: KernelRecord, { fields }: Layout): number {
    const start = this.top;
    this.top += fields.length;
    for (let i = 0; i < fields.length; i++) this.frame[start + i] = this.lower(record[fields[i]]);
    return this.frame.byteOffset + 4 * start;
  }

  private lowerSingle(record: KernelRecord, { fields, firstImport }: Layout): number {
    fields.forEach((field, i) => {
      const word = this.lower(record[field]);
      if (this.bottom < 0) this.singles[firstImport + i] ??= word;
      if (this.singles[firstImport + i] !== word)
        throw new Error(`these kernels are bound to another record of ${fields}`);
    });
    return 0;
  }
}

/** Lays a record at the start of a frame, whose address then stands for it on any thread. */
export function storeRecord(record: object, frame: Int32Array): void {
  new Lowering(frame, [record]);
}

export function instantiate(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  frame: Int32Array,
  lasting: object[],
): Kernels {
  const lowering = new Lowering(frame, lasting);
  const imports = { env: { memory }, singles: Array.from(lowering.singles, (word) => word ?? 0) };
  const { exports } = new WebAssembly.Instance(module, imports as unknown as WebAssembly.Imports);
  const bound = Object.entries(exports as Record<string, (...words: number[]) => number>).map(([name, kernel]) => [
    name,
    (...values: Argument[]): number => kernel(...lowering.ofCall(values)),
  ]);
  return Object.fromEntries(bound) as Kernels;
}
