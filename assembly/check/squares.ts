// Deals shapes out to the squares of a grid.
import { divide, fillInts, Ints, i32, max, min } from "../arrays.js";
import { SHAPE_WORDS } from "./shapes.js";

/** A region cut into squares, row by row. Each square sees `halo` beyond its sides. */
export class Squares {
  x0!: i32;
  y0!: i32;
  side!: i32;
  columns!: i32;
  rows!: i32;
  halo!: i32;
  /** Per square: where the shapes that it sees end in `dealt`. */
  ends!: Ints;
}

/** Advances the end of each square that sees a shape, and if it `writes`, puts the shape there. Returns false past `most`. */
function deal(
  squares: Squares,
  words: Ints,
  members: Ints,
  count: i32,
  dealt: Ints,
  writes: boolean,
  most: i32,
): boolean {
  const ends = squares.ends;
  const columns = squares.columns;
  const halo = squares.halo;
  let left = most;
  for (let i = 0; i < count && left >= 0; i++) {
    const at = members[i] * SHAPE_WORDS;
    const west = divide(max(0, words[at] - halo - squares.x0), squares.side);
    const south = divide(max(0, words[at + 1] - halo - squares.y0), squares.side);
    const east = min(columns - 1, divide(words[at + 2] + halo - squares.x0, squares.side));
    const north = min(squares.rows - 1, divide(words[at + 3] + halo - squares.y0, squares.side));
    for (let row = south; row <= north; row++) {
      for (let square = row * columns + west; square <= row * columns + east; square++) {
        if (writes) dealt[ends[square]] = members[i];
        ends[square] += 1;
        left--;
      }
    }
  }
  return left >= 0;
}

/** Returns how many shapes the squares see in all, or -1 if that is more than `most`. It readies `dealShapes`. */
export function countDealt(squares: Squares, words: Ints, members: Ints, count: i32, most: i32): i32 {
  const ends = squares.ends;
  fillInts(ends, 0, squares.columns * squares.rows);
  if (!deal(squares, words, members, count, members, false, most)) return -1;
  let total = 0;
  for (let square = 0; square < squares.columns * squares.rows; square++) {
    total += ends[square];
    ends[square] = total - ends[square];
  }
  return total;
}

export function dealShapes(squares: Squares, words: Ints, members: Ints, count: i32, dealt: Ints, total: i32): void {
  deal(squares, words, members, count, dealt, true, total);
}
