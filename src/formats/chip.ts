// A chip's files to the model, and wiring back to them.

import type { EngineName } from "../kernels/engine.js";
import { bindKernels } from "../kernels/engine.js";
import { ifRoom } from "../kernels/heap.js";
import type { Helper } from "../kernels/helper.js";
import { heapMemory, type KernelMemory, kernelMemory, memoryIfWorthIt } from "../kernels/memory.js";
import type { Design } from "../model/design.js";
import { InputError } from "../model/errors.js";
import { outlineDef } from "./def/outline.js";
import { type Chip, readDef } from "./def/read.js";
import { heapFor, heapForDef, heapOf } from "./def/room.js";
import { outlineLef, readLefs } from "./lef/read.js";
import { LIMITS } from "./limits.js";
import { Reading } from "./reading.js";
import { type Decoded, decodeSource, inOrder, type Source } from "./source.js";
import { Scanner } from "./text/scanner.js";
import { LEAST_UNITS, leastCommonMultiple } from "./units.js";

export type { Chip } from "./def/read.js";
export { type DefText, writeDef } from "./def/write.js";
export { writeGuides } from "./guides.js";

export interface ReadOptions {
  /** Have every macro in `Technology.cells`, in the order of the files, and not just those that the DEF places. */
  allCells?: boolean;
  engine?: EngineName;
  /** The text and its tables then lie in shared memory. */
  helper?: Helper;
  /** Is told how many nets the DEF says it has, before they are read. */
  onNets?: (count: number) => void;
}

/** From this size on, a DEF is worth a heap. */
const LARGE_DEF = 1 << 17;

/** Reads a DEF with its LEF files, in any order. Bad input rejects with an `InputError`. */
export async function readChip(def: Source, lefs: Source[], options: ReadOptions = {}): Promise<Chip> {
  const { engine = "wasm", helper } = options;
  if (!Array.isArray(lefs) || lefs.length === 0) throw new InputError("a DEF needs a list of at least one LEF file");
  const [defSource, ...lefSources] = await inOrder([
    decodeSource(def, "DEF"),
    ...lefs.map((lef, index) => decodeSource(lef, lefs.length > 1 ? `LEF ${index + 1}` : "LEF")),
  ]);
  const { name, bytes, isOwn } = defSource;
  const heap = heapOf(bytes) ?? (helper && engine === "wasm" ? heapForDef(bytes.length, true) : undefined);
  const memory = heap
    ? heapMemory(heap, bindKernels(engine, heap))
    : memoryIfWorthIt(engine, heapFor(bytes.length), bytes.length >= LARGE_DEF);
  const source = { name, bytes: memory.take(bytes) };
  if (isOwn && source.bytes !== bytes) release(bytes.buffer as ArrayBuffer);
  if (heap?.shared) memory.helper = helper?.within(heap);
  const readIn = (room: KernelMemory): Chip => readSources(source, lefSources, room, options);
  return ifRoom(() => readIn(memory)) ?? readIn(kernelMemory("ts", 0));
}

/** A buffer that is sent nowhere is freed at once, and not at the next full collection. */
function release(buffer: ArrayBuffer): void {
  const { port1 } = new MessageChannel();
  port1.close();
  port1.postMessage(null, [buffer]);
}

function readSources(
  defSource: Decoded,
  lefSources: Decoded[],
  memory: KernelMemory,
  { allCells, onNets }: ReadOptions,
): Chip {
  const outline = outlineDef(defSource, memory);
  const lefOutlines = lefSources.map(outlineLef);
  const lefUnits = lefOutlines.flatMap(({ unitsPerMicron }) => unitsPerMicron ?? []);
  const defUnits = outline.unitsPerMicron ?? lefUnits[0] ?? 100;
  const common = [defUnits, ...lefUnits].reduce(leastCommonMultiple, LEAST_UNITS);
  if (common > LIMITS.unitsPerMicron) {
    const reason = `${defUnits} units in a micron do not fit the LEF's ${lefUnits.join(" and ")}`;
    new Scanner(defSource).fail(reason, outline.parts.get("UNITS")?.[0].keyword);
  }
  // The edges of a wire of odd width need units half as large.
  for (let units = common; ; units *= 2) {
    const reading = new Reading(units);
    const isExact = () => units > common || !reading.needsFinerUnits;
    const library = readLefs(lefOutlines, reading);
    if (allCells) library.macros.readAll();
    const chip = isExact() && readDef(outline, units / defUnits, reading, library, memory, onNets);
    if (chip && isExact()) return chip;
  }
}

/** Reads LEF files alone. */
export async function readTechnology(lefs: Source[]): Promise<Pick<Design, "technology" | "unitsPerMicron">> {
  const outlines = (await inOrder(lefs.map((lef) => decodeSource(lef, "LEF")))).map(outlineLef);
  const lefUnits = outlines.flatMap(({ unitsPerMicron }) => unitsPerMicron ?? []);
  const unitsPerMicron = 2 * lefUnits.reduce(leastCommonMultiple, LEAST_UNITS);
  return { technology: readLefs(outlines, new Reading(unitsPerMicron)).technology, unitsPerMicron };
}
