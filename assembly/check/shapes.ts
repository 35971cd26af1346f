// One layer of the chip as a list of rectangles. A shape is known by its number in the list.
import { Ints, i32, max, min } from "../arrays.js";

// A shape's role. Those up to PIN are the metal of a net.
export const ROUTED: i32 = 0;
export const SUPPLY: i32 = 1;
export const PORT: i32 = 2;
export const PIN: i32 = 3;
export const OBSTRUCTION: i32 = 4;
/** A cut above or below that has no metal of its own around it here. It joins what it touches, and follows no rule. */
export const CONTACT: i32 = 5;
/** A wide rectangle that several shapes form together: without the router's help, and with it. */
export const MERGED: i32 = 6;
export const MERGED_ROUTED: i32 = 7;

/** A bit for each role that the cells must be seen around. */
export const WIRED_ROLES: i32 = (1 << ROUTED) | (1 << SUPPLY) | (1 << PORT) | (1 << CONTACT);

/** The owner of obstructions and blockages. A pin on no net is an owner of its own, below this. */
export const NOBODY: i32 = -1;

// A shape's words: x0, y0, x1, y1, its part, and its traits. Those are its role, some flags, and its spacing class.
export const SHAPE_WORDS: i32 = 6;
export const PART: i32 = 4;
export const TRAITS: i32 = 5;
const ROLE_MASK: i32 = 7;
/** It lies inside another shape of its net, which answers for it. */
export const COVERED: i32 = 8;
/** Of a cell's shapes: one of a signal pin; and one that is needed even far from any wiring, as it may abut another pin. */
export const SIGNAL: i32 = 16;
export const EXPOSED: i32 = 32;
/** It needs more room than a plain shape does. */
export const DEMANDING: i32 = 64;
const CLASS_SHIFT: i32 = 7;

/** Spacing class 0 is that of a shape with no spacing of its own. @inline */
export function traitsOf(role: i32, flags: i32, spacingClass: i32): i32 {
  return role | flags | (spacingClass << CLASS_SHIFT);
}

/** Sides 0 to 3 are x0, y0, x1 and y1. @inline */
export function sideOf(shapes: Ints, shape: i32, side: i32): i32 {
  return shapes[shape * SHAPE_WORDS + side];
}

/** @inline */
export function partOf(shapes: Ints, shape: i32): i32 {
  return shapes[shape * SHAPE_WORDS + PART];
}

/** @inline */
export function roleOf(shapes: Ints, shape: i32): i32 {
  return shapes[shape * SHAPE_WORDS + TRAITS] & ROLE_MASK;
}

/** @inline */
export function spacingClassOf(shapes: Ints, shape: i32): i32 {
  return shapes[shape * SHAPE_WORDS + TRAITS] >> CLASS_SHIFT;
}

/** @inline */
export function hasFlag(shapes: Ints, shape: i32, flag: i32): boolean {
  return (shapes[shape * SHAPE_WORDS + TRAITS] & flag) !== 0;
}

/** @inline */
export function addFlag(shapes: Ints, shape: i32, flag: i32): void {
  shapes[shape * SHAPE_WORDS + TRAITS] |= flag;
}

/** Along x for an `axis` of 0, and along y for 1. @inline */
export function extentOf(shapes: Ints, shape: i32, axis: i32): i32 {
  return sideOf(shapes, shape, axis + 2) - sideOf(shapes, shape, axis);
}

/** @inline */
export function widthOf(shapes: Ints, shape: i32): i32 {
  return min(extentOf(shapes, shape, 0), extentOf(shapes, shape, 1));
}

/** @inline */
export function putShape(shapes: Ints, shape: i32, x0: i32, y0: i32, x1: i32, y1: i32, part: i32, traits: i32): void {
  const at = shape * SHAPE_WORDS;
  shapes[at] = x0;
  shapes[at + 1] = y0;
  shapes[at + 2] = x1;
  shapes[at + 3] = y1;
  shapes[at + PART] = part;
  shapes[at + TRAITS] = traits;
}

/** @inline */
export function moveShape(shapes: Ints, from: i32, to: i32): void {
  for (let word = 0; word < SHAPE_WORDS; word++) shapes[to * SHAPE_WORDS + word] = shapes[from * SHAPE_WORDS + word];
}

/** @inline */
export function widenBounds(bounds: Ints, x0: i32, y0: i32, x1: i32, y1: i32): void {
  bounds[0] = min(bounds[0], x0);
  bounds[1] = min(bounds[1], y0);
  bounds[2] = max(bounds[2], x1);
  bounds[3] = max(bounds[3], y1);
}

/** Widens the box in `bounds` to hold the shapes whose role is at most `lastRole`. */
export function boundShapes(shapes: Ints, count: i32, lastRole: i32, bounds: Ints): void {
  let x0 = 0x3fffffff;
  let y0 = x0;
  let x1 = -x0;
  let y1 = -x0;
  for (let shape = 0; shape < count; shape++) {
    if (roleOf(shapes, shape) > lastRole) continue;
    x0 = min(x0, sideOf(shapes, shape, 0));
    y0 = min(y0, sideOf(shapes, shape, 1));
    x1 = max(x1, sideOf(shapes, shape, 2));
    y1 = max(y1, sideOf(shapes, shape, 3));
  }
  widenBounds(bounds, x0, y0, x1, y1);
}

/** Lists the routed shapes that have an edge that is no multiple of `grid`, and returns how many they are. */
export function listOffGrid(shapes: Ints, count: i32, grid: i32, listed: Ints): i32 {
  let off = 0;
  for (let shape = 0; shape < count && grid > 1; shape++) {
    const at = shape * SHAPE_WORDS;
    const rest = (shapes[at] % grid) | (shapes[at + 1] % grid) | (shapes[at + 2] % grid) | (shapes[at + 3] % grid);
    if (rest !== 0 && roleOf(shapes, shape) === ROUTED) listed[off++] = shape;
  }
  return off;
}
