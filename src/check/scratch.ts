// The arrays that the broad phase works in, and the kernels' records over them. Each thread has its own.
import {
  type Band,
  type Bands,
  COPIES,
  ENTRY_WORDS,
  type Instances,
  LIST_WORDS,
  MOST_MEMBERS,
  type PairWatch,
  type Pieces,
  RADIX,
  SHAPE_WORDS,
  type Squares,
  type Sweep,
} from "../kernels/check.js";
import { type Allocator, bytesFor } from "../kernels/records.js";
import type { Layer } from "../model/technology.js";

/** A map has up to so many squares for each shape, but no more than `MANY_SQUARES` unless there are more shapes. */
export const SQUARES_PER_SHAPE = 16;
const MANY_SQUARES = 1 << 20;

export interface Scratch {
  /** The shapes at hand, and the sets of them that touch. */
  shapes: Int32Array;
  pieces: Int32Array;
  /** `COPIES` words for each shape, and two more. */
  list: Int32Array;
  pairs: Int32Array;
  band: Band;
  bandEnds: Int32Array;
  joints: Int32Array;
  suspects: Int32Array;
  heap: Int32Array;
  members: Int32Array;
  touching: Int32Array;
  marks: Uint8Array;
  /** Some of the chip's instances, each with a shape on the layer. */
  picked: Instances;
}

/** Per part. */
type Chip = Pick<Sweep, "owner" | "cellOf" | "connected">;

/** For so many shapes. */
export function makeScratch({ ints, bytes }: Allocator, capacity: number): Scratch {
  const each = (words = 1): Int32Array => ints(words * capacity + 1);
  return {
    shapes: each(SHAPE_WORDS),
    pieces: each(),
    list: each(COPIES),
    pairs: each(2),
    band: {
      entries: each(ENTRY_WORDS),
      starts: each(),
      lows: each(),
      highs: each(),
      neighbours: each(),
      tallies: ints(2 * RADIX),
      low: 0,
      high: 0,
      seenLow: 0,
      seenHigh: 0,
    },
    bandEnds: each(),
    joints: ints(LIST_WORDS),
    suspects: ints(LIST_WORDS),
    heap: ints(5),
    members: ints(MOST_MEMBERS + 1),
    touching: ints(MOST_MEMBERS + 1),
    marks: bytes(Math.min(SQUARES_PER_SHAPE * capacity, Math.max(MANY_SQUARES, capacity))),
    picked: { count: 0, cell: each(), orientation: bytes(capacity), x: each(), y: each(), firstPart: each() },
  };
}

export const scratchBytes = (capacity: number): number => bytesFor((heap) => makeScratch(heap, capacity));

/** Still to be fitted. */
export function bandsIn({ bandEnds, list }: Scratch, { horizontal }: Layer, watch: PairWatch): Bands {
  const [along, margin] = [horizontal ? 0 : 1, watch.cornerExemptWidth];
  return { along, margin, low: 0, shift: 0, count: 0, start: 0, keyShift: 0, ends: bandEnds, dealt: list };
}

export function sweepIn(
  { owner, cellOf, connected }: Chip,
  scratch: Scratch,
  watch: PairWatch,
  bands: Bands,
  markers: Squares,
): Sweep {
  const { band, shapes, pieces, pairs: crowds, joints, suspects, heap } = scratch;
  const lists = { joints, jointsEnd: 0, suspects, suspectsEnd: 0 };
  return { watch, bands, band, markers, shapes, owner, cellOf, connected, pieces, crowds, heap, ...lists };
}

export function piecesIn({ connected }: Chip, { shapes, pieces, list, pairs, members, touching }: Scratch): Pieces {
  return { shapes, pieces, connected, next: list, listed: pairs, members, touching };
}
