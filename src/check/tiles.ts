// Cuts a layer into tiles of a few hundred shapes, so that every rule is a local matter and time grows with the shapes.
import { type Box, grow, touches } from "../model/geometry.js";
import { between } from "./boxes.js";
import { PIN, SHAPE_WORDS, Shapes } from "./shapes.js";

const TILE_SHAPES = 128;
/** The most rows or columns in one cut: more would scatter writes beyond the cache. */
const MAX_CUTS = 48;
/** A tile with more shapes is a pile, such as cells that are all placed at the origin. */
const PILE_SHAPES = 16 * TILE_SHAPES;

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

  /** Visits each pair that is at most `reach` apart on both axes. A negative `dx` or `dy` is an overlap. */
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
  /** Told of each shape in a pile that is left out because it repeats another. Both are indexes in the layer. */
  onRepeat?: (kept: number, repeat: number) => void;
}

/** Yields one `Tile` again and again. Shapes that are added meanwhile are not seen. */
export function* tiles(shapes: Shapes, { halo, horizontal, onRepeat }: Tiling): Generator<Tile> {
  const tile = new Tile(horizontal ? 1 : 0);
  function* visit(members: Int32Array, region: Box, done: number, portion: number): Generator<Tile> {
    const children = members.length > 2 * TILE_SHAPES ? cut(shapes, members, region, halo) : undefined;
    if (children) {
      const each = portion / children.length;
      for (const [i, child] of children.entries()) yield* visit(child.members, child.region, done + i * each, each);
    } else if (members.length > 0) {
      tile.load(shapes, members.length > PILE_SHAPES ? withoutRepeats(shapes, members, onRepeat) : members, region);
      tile.done = done;
      yield tile;
    }
  }
  const all = new Int32Array(shapes.count);
  for (let shape = 0; shape < all.length; shape++) all[shape] = shape;
  yield* visit(all, boundsOf(shapes), 0, 1);
}

function boundsOf({ words, count }: Shapes): Box {
  let [x0, y0, x1, y1] = words;
  for (let at = 0; at < count * SHAPE_WORDS; at += SHAPE_WORDS) {
    x0 = Math.min(x0, words[at]);
    y0 = Math.min(y0, words[at + 1]);
    x1 = Math.max(x1, words[at + 2]);
    y1 = Math.max(y1, words[at + 3]);
  }
  return { x0, y0, x1, y1 };
}

/** Deals the shapes out to a grid over the region. Gives nothing where that would not thin them out. */
function cut(
  { words }: Shapes,
  members: Int32Array,
  region: Box,
  halo: number,
): { members: Int32Array; region: Box }[] | undefined {
  const [width, height] = [region.x1 - region.x0, region.y1 - region.y0];
  const longer = Math.max(width, height);
  const even = Math.sqrt((width * height * TILE_SHAPES) / members.length);
  for (
    let side = Math.ceil(Math.max(Math.min(even, longer / 2), longer / MAX_CUTS, 2 * halo, 1));
    side < longer;
    side *= 2
  ) {
    const [columns, rows] = [Math.ceil(width / side), Math.ceil(height / side)];
    const next = new Int32Array(columns * rows + 1);
    const deal = (dealt?: Int32Array): void => {
      const { x0, y0 } = region;
      for (let i = 0; i < members.length; i++) {
        const at = members[i] * SHAPE_WORDS;
        const left = Math.max(0, ((words[at] - halo - x0) / side) | 0);
        const right = Math.min(columns - 1, ((words[at + 2] + halo - x0) / side) | 0);
        const top = Math.min(rows - 1, ((words[at + 3] + halo - y0) / side) | 0);
        for (let row = Math.max(0, ((words[at + 1] - halo - y0) / side) | 0); row <= top; row++) {
          for (let cell = row * columns + left; cell <= row * columns + right; cell++) {
            if (dealt) dealt[next[cell]++] = members[i];
            else next[cell + 1]++;
          }
        }
      }
    };
    deal();
    const copies = next.reduce((sum, count) => sum + count) / members.length;
    if (copies > 8 || copies > 0.75 * columns * rows) continue;
    for (let cell = 1; cell < next.length; cell++) next[cell] += next[cell - 1];
    const dealt = new Int32Array(next[columns * rows]);
    deal(dealt);
    return Array.from({ length: columns * rows }, (_, cell) => {
      const [x0, y0] = [region.x0 + (cell % columns) * side, region.y0 + Math.floor(cell / columns) * side];
      return {
        members: dealt.subarray(cell === 0 ? 0 : next[cell - 1], next[cell]),
        region: { x0, y0, x1: Math.min(x0 + side, region.x1), y1: Math.min(y0 + side, region.y1) },
      };
    });
  }
  return undefined;
}

function withoutRepeats(shapes: Shapes, members: Int32Array, onRepeat: Tiling["onRepeat"]): Int32Array {
  const firstAt = new Map<string, number>();
  return members.filter((shape) => {
    const { x0, y0, x1, y1 } = shapes.box(shape);
    const key = `${x0} ${y0} ${x1} ${y1} ${shapes.role(shape)}`;
    const kept = firstAt.get(key);
    if (kept === undefined) firstAt.set(key, shape);
    else onRepeat?.(kept, shape);
    return kept === undefined;
  });
}
