// A coarse map of a layer, on which places are marked.
import { Bytes, divide, highestBit, Ints, i32, max, min } from "../arrays.js";
import { moveShape, roleOf, sideOf } from "./shapes.js";

/** A region cut into squares of side `1 << shift`, row by row. */
export class Squares {
  x0!: i32;
  y0!: i32;
  shift!: i32;
  columns!: i32;
  rows!: i32;
  marks!: Bytes;
}

/** The least shift that gives a length. */
export function shiftFor(length: i32): i32 {
  return length <= 1 ? 0 : min(30, highestBit(length - 1) + 1);
}

/** Covers a box with no more than `most` squares, of at least `side`. */
export function spreadSquares(squares: Squares, x0: i32, y0: i32, x1: i32, y1: i32, side: i32, most: i32): void {
  squares.x0 = x0;
  squares.y0 = y0;
  for (squares.shift = shiftFor(side); ; squares.shift += 1) {
    squares.columns = (max(0, x1 - x0) >>> squares.shift) + 1;
    squares.rows = (max(0, y1 - y0) >>> squares.shift) + 1;
    if (squares.columns <= divide(most, squares.rows)) return;
  }
}

/** Marks each square that a box touches. */
export function markBox(squares: Squares, x0: i32, y0: i32, x1: i32, y1: i32): void {
  const marks = squares.marks;
  const west = max(0, (x0 - squares.x0) >> squares.shift);
  const east = min(squares.columns - 1, (x1 - squares.x0) >> squares.shift);
  const north = min(squares.rows - 1, (y1 - squares.y0) >> squares.shift);
  for (let row = max(0, (y0 - squares.y0) >> squares.shift); row <= north; row++) {
    const first = row * squares.columns;
    for (let column = west; column <= east; column++) marks[first + column] = 1;
  }
}

/** @inline */
export function touchesMark(squares: Squares, x0: i32, y0: i32, x1: i32, y1: i32): boolean {
  const marks = squares.marks;
  const west = max(0, (x0 - squares.x0) >> squares.shift);
  const east = min(squares.columns - 1, (x1 - squares.x0) >> squares.shift);
  const north = min(squares.rows - 1, (y1 - squares.y0) >> squares.shift);
  const south = max(0, (y0 - squares.y0) >> squares.shift);
  if (east < west || north < south) return false;
  // Most boxes are small, and their corners tell all.
  const low = south * squares.columns;
  const high = north * squares.columns;
  let found = marks[low + west] | marks[low + east] | marks[high + west] | marks[high + east];
  if (max(east - west, north - south) < 2) return found !== 0;
  for (let first = low; first <= high && found === 0; first += squares.columns) {
    for (let column = west; column <= east; column++) found |= marks[first + column];
  }
  return found !== 0;
}

/** @inline */
function isMarked(squares: Squares, shapes: Ints, shape: i32): boolean {
  return touchesMark(
    squares,
    sideOf(shapes, shape, 0),
    sideOf(shapes, shape, 1),
    sideOf(shapes, shape, 2),
    sideOf(shapes, shape, 3),
  );
}

/** Marks the surroundings of the shapes whose roles are in the set `roles`, as bits. */
export function markShapes(squares: Squares, shapes: Ints, count: i32, roles: i32, margin: i32): void {
  for (let shape = 0; shape < count; shape++) {
    if (((roles >> roleOf(shapes, shape)) & 1) === 0) continue;
    const x0 = sideOf(shapes, shape, 0) - margin;
    const y0 = sideOf(shapes, shape, 1) - margin;
    markBox(squares, x0, y0, sideOf(shapes, shape, 2) + margin, sideOf(shapes, shape, 3) + margin);
  }
}

/** Lists the shapes that touch a marked square, and returns how many they are. */
export function listMarked(squares: Squares, shapes: Ints, count: i32, listed: Ints): i32 {
  let found = 0;
  for (let shape = 0; shape < count; shape++) if (isMarked(squares, shapes, shape)) listed[found++] = shape;
  return found;
}

/** Drops those of the shapes `first..end` that touch no marked square, and returns the new end. */
export function keepMarked(squares: Squares, shapes: Ints, first: i32, end: i32): i32 {
  let kept = first;
  for (let shape = first; shape < end; shape++) if (isMarked(squares, shapes, shape)) moveShape(shapes, shape, kept++);
  return kept;
}
