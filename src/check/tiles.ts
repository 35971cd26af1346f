// Cuts a layer into tiles of a few hundred shapes, so that every rule is a local matter and time grows with the shapes.

import { boundShapes } from "../../assembly/check/shapes.js";
import { countDealt, dealShapes, type Squares } from "../../assembly/check/squares.js";
import { countUp } from "../../assembly/sets.js";
import { type Box, grow, touches } from "../model/geometry.js";
import { between } from "./boxes.js";
import { PIN, SHAPE_WORDS, Shapes } from "./shapes.js";

const TILE_SHAPES = 128;
/** The most rows or columns in one cut: more would scatter writes beyond the cache. */
const MAX_CUTS = 48;
/** Long shapes go to many squares. One cut copies a shape at most this often on average, which bounds the memory. */
const MAX_COPIES = 8;
/** Shapes that cover a region this many times over are a heap, such as cells that are all placed at the origin. */
const HEAP_DEPTH = 32;

/** The shapes that come within the halo of `core`, whole and in the order of the sweep. */
export class Tile extends Shapes {
  core: Box = { x0: 0, y0: 0, x1: 0, y1: 0 };
  /** Per shape, its index in the layer. */
  source = new Int32Array(0);
  /** How much of the layer is done, from 0 to 1. */
  done = 0;
  private keys = new Float64Array(0);

  /** `across` is 0 to sweep in x and 1 to sweep in y. Few shapes are in reach at once in a sweep across the wires. */
  constructor(private readonly across: number) {
    super();
  }

  load({ words: all }: Shapes, { members, region, done }: Batch): this {
    const count = members.length;
    if (count > this.source.length) {
      this.source = new Int32Array(2 * count);
      this.keys = new Float64Array(2 * count);
      this.words = new Int32Array(2 * count * SHAPE_WORDS);
    }
    const { across, keys, source, words } = this;
    for (let i = 0; i < count; i++) keys[i] = all[members[i] * SHAPE_WORDS + across] * count + i;
    keys.subarray(0, count).sort();
    for (let i = 0; i < count; i++) {
      source[i] = members[keys[i] - Math.floor(keys[i] / count) * count];
      const from = source[i] * SHAPE_WORDS;
      for (let word = 0; word < SHAPE_WORDS; word++) words[i * SHAPE_WORDS + word] = all[from + word];
    }
    this.count = count;
    this.core = region;
    this.done = done;
    return this;
  }

  /** Visits each pair at most `reach` apart on both axes. A negative `dx` or `dy` is an overlap. */
  forEachPair(reach: number, visit: (a: number, b: number, dx: number, dy: number) => void): void {
    const { across, count, words } = this;
    const along = 1 - across;
    for (let a = 0; a < count; a++) {
      const atA = a * SHAPE_WORDS;
      const top = words[atA + across + 2];
      const start = words[atA + along];
      const end = words[atA + along + 2];
      for (let b = a + 1, atB = atA + SHAPE_WORDS; b < count; b++, atB += SHAPE_WORDS) {
        if (words[atB + across] - top > reach) break;
        if (words[atB + along] - end > reach || start - words[atB + along + 2] > reach) continue;
        const gapAlong = Math.max(start, words[atB + along]) - Math.min(end, words[atB + along + 2]);
        const gapAcross = words[atB + across] - Math.min(top, words[atB + across + 2]);
        visit(a, b, across ? gapAlong : gapAcross, across ? gapAcross : gapAlong);
      }
    }
  }

  /** The shapes that touch `window` and pass the test; by default, the metal. */
  around(window: Box, test = (shape: number): boolean => this.role(shape) <= PIN): Box[] {
    const { count, words } = this;
    const { x0, y0, x1, y1 } = window;
    const found: Box[] = [];
    for (let shape = 0, at = 0; shape < count; shape++, at += SHAPE_WORDS) {
      if (words[at] > x1 || words[at + 1] > y1 || words[at + 2] < x0 || words[at + 3] < y0) continue;
      if (test(shape)) found.push(this.box(shape));
    }
    return found;
  }

  /** The part of a box that this tile is to judge, if any. The neighbours judge the rest. */
  share(box: Box): Box | undefined {
    return touches(box, this.core) ? between(box, grow(this.core, 1)) : undefined;
  }
}

export interface Tiling {
  /** How far around its core a tile must see. */
  halo: number;
  horizontal: boolean;
  /** Gets each heap in place of its tiles, since judging all its pairs would take quadratic time. */
  onHeap: (heap: Batch) => void;
}

/** Yields one `Tile` again and again, at least once for each batch. Shapes that are added meanwhile are not seen. */
export function* tiles(
  shapes: Shapes,
  batches: Iterable<Batch>,
  { halo, horizontal, onHeap }: Tiling,
): Generator<Tile> {
  const tile = new Tile(horizontal ? 1 : 0);
  for (const first of batches) {
    const waiting = [first];
    for (let batch = waiting.pop(); batch; batch = waiting.pop()) {
      const isLarge = batch.members.length > 2 * TILE_SHAPES;
      if (isLarge && isHeap(shapes, batch)) {
        onHeap(batch);
        continue;
      }
      const parts = isLarge ? cut(shapes, batch, halo) : undefined;
      if (parts) waiting.push(...parts.filter(({ members }) => members.length > 0));
      else yield tile.load(shapes, batch);
    }
  }
}

export function wholeLayer({ words, count }: Shapes): Batch {
  const [members, corners] = [new Int32Array(count), new Int32Array(4)];
  countUp(members, count);
  boundShapes(words, count, corners);
  const [x0, y0, x1, y1] = corners;
  return { members, region: { x0, y0, x1, y1 }, done: 0 };
}

function isHeap({ words }: Shapes, { members, region: { x0, y0, x1, y1 } }: Batch): boolean {
  let covered = 0;
  for (let i = 0; i < members.length; i++) {
    const at = members[i] * SHAPE_WORDS;
    const width = Math.min(words[at + 2], x1) - Math.max(words[at], x0);
    const height = Math.min(words[at + 3], y1) - Math.max(words[at + 1], y0);
    if (width > 0 && height > 0) covered += width * height;
  }
  return covered > HEAP_DEPTH * (x1 - x0) * (y1 - y0);
}

/** Some of a layer's shapes, and the region that they are to be judged in. */
export interface Batch {
  members: Int32Array;
  region: Box;
  /** How much of the layer comes before it, from 0 to 1. */
  done: number;
}

/** What a square sees, and the part of `region` that it is. */
export function batchOf(
  { side, columns, ends }: Squares,
  dealt: Int32Array,
  square: number,
  region: Box,
  done: number,
): Batch {
  const x0 = region.x0 + (square % columns) * side;
  const y0 = region.y0 + Math.floor(square / columns) * side;
  return {
    members: dealt.subarray(square === 0 ? 0 : ends[square - 1], ends[square]),
    region: { x0, y0, x1: Math.min(x0 + side, region.x1), y1: Math.min(y0 + side, region.y1) },
    done,
  };
}

/** Cuts a batch into squares. Gives nothing where that would not thin its shapes out. */
function cut({ words }: Shapes, { members, region, done }: Batch, halo: number): Batch[] | undefined {
  const [width, height] = [region.x1 - region.x0, region.y1 - region.y0];
  const longer = Math.max(width, height);
  const ideal = Math.min(Math.sqrt((width * height * TILE_SHAPES) / members.length), longer / 2);
  for (let side = Math.ceil(Math.max(ideal, longer / MAX_CUTS, 2 * halo, 1)); side < longer; side *= 2) {
    const [columns, rows] = [Math.ceil(width / side), Math.ceil(height / side)];
    const squares = { x0: region.x0, y0: region.y0, side, columns, rows, halo, ends: new Int32Array(columns * rows) };
    const most = members.length * Math.min(MAX_COPIES, 0.75 * columns * rows);
    const total = countDealt(squares, words, members, members.length, most);
    if (total < 0) continue;
    const dealt = new Int32Array(total);
    dealShapes(squares, words, members, members.length, dealt, total);
    return Array.from(squares.ends, (_, square) => batchOf(squares, dealt, square, region, done));
  }
  return undefined;
}
