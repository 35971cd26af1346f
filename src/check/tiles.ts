// Cuts a layer into tiles of a few hundred shapes, so that every rule is a local matter and time grows with the shapes.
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

  load({ words: all }: Shapes, members: Int32Array, core: Box): void {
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
    this.core = core;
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

/** Yields one `Tile` again and again. Shapes that are added meanwhile are not seen. */
export function* tiles(shapes: Shapes, { halo, horizontal, onHeap }: Tiling): Generator<Tile> {
  const tile = new Tile(horizontal ? 1 : 0);
  const waiting = [{ batch: wholeLayer(shapes), portion: 1 }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { members, region } = next.batch;
    const isLarge = members.length > 2 * TILE_SHAPES;
    if (isLarge && isHeap(shapes, next.batch)) {
      onHeap(next.batch);
      continue;
    }
    const batches = isLarge ? cut(shapes, next.batch, halo) : undefined;
    if (batches) {
      for (const batch of batches) waiting.push({ batch, portion: next.portion / batches.length });
      continue;
    }
    tile.done += next.portion;
    if (members.length === 0) continue;
    tile.load(shapes, members, region);
    yield tile;
  }
}

function wholeLayer({ words, count }: Shapes): Batch {
  const members = new Int32Array(count);
  let x0 = count > 0 ? words[0] : 0;
  let y0 = count > 0 ? words[1] : 0;
  let x1 = x0;
  let y1 = y0;
  for (let shape = 0, at = 0; shape < count; shape++, at += SHAPE_WORDS) {
    members[shape] = shape;
    x0 = Math.min(x0, words[at]);
    y0 = Math.min(y0, words[at + 1]);
    x1 = Math.max(x1, words[at + 2]);
    y1 = Math.max(y1, words[at + 3]);
  }
  return { members, region: { x0, y0, x1, y1 } };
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

/** A region cut into squares, row by row. Each square sees `halo` beyond its sides. */
interface Grid {
  region: Box;
  side: number;
  columns: number;
  rows: number;
  halo: number;
}

/** Some of a layer's shapes, and the region that they are to be judged in. */
export interface Batch {
  members: Int32Array;
  region: Box;
}

/** Cuts a batch into squares. Gives nothing where that would not thin its shapes out. */
function cut(shapes: Shapes, { members, region }: Batch, halo: number): Batch[] | undefined {
  const [width, height] = [region.x1 - region.x0, region.y1 - region.y0];
  const longer = Math.max(width, height);
  const ideal = Math.min(Math.sqrt((width * height * TILE_SHAPES) / members.length), longer / 2);
  for (let side = Math.ceil(Math.max(ideal, longer / MAX_CUTS, 2 * halo, 1)); side < longer; side *= 2) {
    const grid = { region, side, columns: Math.ceil(width / side), rows: Math.ceil(height / side), halo };
    const next = new Int32Array(grid.columns * grid.rows);
    deal(shapes, members, grid, next);
    let total = 0;
    for (let square = 0; square < next.length; square++) {
      total += next[square];
      next[square] = total - next[square];
    }
    if (total > members.length * Math.min(MAX_COPIES, 0.75 * next.length)) continue;
    const dealt = new Int32Array(total);
    deal(shapes, members, grid, next, dealt);
    const batches: Batch[] = [];
    for (let square = 0; square < next.length; square++) {
      const x0 = region.x0 + (square % grid.columns) * side;
      const y0 = region.y0 + Math.floor(square / grid.columns) * side;
      batches.push({
        members: dealt.subarray(square === 0 ? 0 : next[square - 1], next[square]),
        region: { x0, y0, x1: Math.min(x0 + side, region.x1), y1: Math.min(y0 + side, region.y1) },
      });
    }
    return batches;
  }
  return undefined;
}

/** Advances `next` for each square that sees a shape, and with `dealt`, writes the shape there. */
function deal({ words }: Shapes, members: Int32Array, grid: Grid, next: Int32Array, dealt?: Int32Array): void {
  const { columns, rows, halo } = grid;
  const { x0, y0 } = grid.region;
  const perUnit = 1 / grid.side;
  for (let i = 0; i < members.length; i++) {
    const at = members[i] * SHAPE_WORDS;
    const left = Math.max(0, ((words[at] - halo - x0) * perUnit) | 0);
    const bottom = Math.max(0, ((words[at + 1] - halo - y0) * perUnit) | 0);
    const right = Math.min(columns - 1, ((words[at + 2] + halo - x0) * perUnit) | 0);
    const top = Math.min(rows - 1, ((words[at + 3] + halo - y0) * perUnit) | 0);
    for (let row = bottom; row <= top; row++) {
      for (let square = row * columns + left; square <= row * columns + right; square++) {
        if (dealt) dealt[next[square]] = members[i];
        next[square]++;
      }
    }
  }
}
