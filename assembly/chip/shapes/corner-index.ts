// Finds the boxes that may lie in a window. A box is filed once, by its corner, in a hashed grid whose squares are at
// least as wide and as high as it is. So a rail costs no more than a pad, and empty space costs nothing.
import { divide, Ints, i32, lowestBit, min } from "../../arrays.js";
import { mix } from "../key-map.js";
import { Shapes, sizeOf } from "./shapes.js";

/** There are so many sizes of square each way, each eight times the last. The largest holds anything. */
const SIZES: i32 = 5;

/** It knows a box only by a number. */
export class CornerIndex {
  /** The smallest squares have `1 << shift` units a side. */
  shift!: i32;
  /** One less than the number of heads, which is a power of two. */
  mask!: i32;
  /** A head, and the next of each box, is a box's number plus one. */
  heads!: Ints;
  next!: Ints;
  /** Per box: the hash of its square. */
  square!: Ints;
  /** Per layer: a bit for each grid that has any of its boxes. */
  grids!: Ints;
}

/** What a search has found. */
export class Found {
  rows!: Ints;
  count!: i32;
  capacity!: i32;
}

/** @inline */
function shiftOf(index: CornerIndex, size: i32): i32 {
  return size === SIZES - 1 ? 30 : min(30, index.shift + 3 * size);
}

/** @inline */
function sizeFor(index: CornerIndex, length: i32): i32 {
  let size = 0;
  while (size < SIZES - 1 && length > 1 << shiftOf(index, size)) size++;
  return size;
}

/** A line's squares lie side by side. @inline */
function squareOf(layer: i32, grid: i32, column: i32, line: i32): i32 {
  return (mix(mix(32 * layer + grid, 1), line) + column) | 0;
}

/** Files the shape in a `row`, which need not last, under a `number`. */
export function fileCorner(index: CornerIndex, shapes: Shapes, row: i32, number: i32): void {
  const wide = sizeFor(index, sizeOf(shapes, row, true));
  const high = sizeFor(index, sizeOf(shapes, row, false));
  const grid = wide * SIZES + high;
  const column = shapes.x0[row] >> shiftOf(index, wide);
  const square = squareOf(shapes.layer[row], grid, column, shapes.y0[row] >> shiftOf(index, high));
  index.square[number] = square;
  index.next[number] = index.heads[square & index.mask];
  index.heads[square & index.mask] = number + 1;
  index.grids[shapes.layer[row]] |= 1 << grid;
}

/** Finds the numbers of all a layer's boxes that lie within `margin` of a window, and of some that lie further off. */
export function findCorners(
  index: CornerIndex,
  found: Found,
  layer: i32,
  windows: Shapes,
  window: i32,
  margin: i32,
): void {
  const x0 = windows.x0[window] - margin;
  const y0 = windows.y0[window] - margin;
  const x1 = windows.x1[window] + margin;
  const y1 = windows.y1[window] + margin;
  found.count = 0;
  for (let grids = index.grids[layer]; grids !== 0; grids &= grids - 1) {
    const grid = lowestBit(grids);
    const xShift = shiftOf(index, divide(grid, SIZES));
    const yShift = shiftOf(index, grid % SIZES);
    for (let line = (y0 >> yShift) - 1; line <= y1 >> yShift; line++) {
      for (let column = (x0 >> xShift) - 1; column <= x1 >> xShift; column++) {
        const square = squareOf(layer, grid, column, line);
        for (let at = index.heads[square & index.mask]; at !== 0; at = index.next[at - 1]) {
          if (index.square[at - 1] !== square) continue;
          found.rows[found.count] = at - 1;
          found.count = min(found.capacity, found.count + 1);
        }
      }
    }
  }
}
