// Nearly all of a routed chip is plainly in order. The sieve joins what touches in each square, and keeps only the squares
// where some rule in src/check/rules/ may find a fault. It may keep too many, but never too few.
import { Ints, i32, max, min } from "../arrays.js";
import { joinSets } from "../sets.js";
import { CONTACT, MERGED, OBSTACLE, PIN, ROLE_BITS, ROLE_MASK, ROUTED, SHAPE_WORDS, SUPPLY } from "./shapes.js";
import { Squares } from "./squares.js";

/** A square with more shapes than this is kept unseen. */
export const CROWD: i32 = 160;
/** The square of a longer length could overflow. */
const LONGEST_SQUARED: i32 = 30_000;

export class Sieve {
  /** 1 to do nothing but join the `pieces` of each net. */
  jointsOnly!: i32;
  /** 1 to pass over the faults that are the input's own. */
  routedOnly!: i32;
  isCut!: i32;
  minWidth!: i32;
  /** Shapes this far apart are in order. */
  reach!: i32;
  /** A width, and the most spacing that wider metal can need; in rising order, from a width of -1. */
  spacings!: Ints;
  spacingsEnd!: i32;
  /** Spacing, width and within of each end-of-line rule. */
  lineEnds!: Ints;
  lineEndsEnd!: i32;
  /** Boxes in which wiring may be off the die. */
  offDie!: Ints;
  offDieEnd!: i32;
  /** Per part: its owner; and its instance, from 1, or else 0. */
  owner!: Ints;
  cellOf!: Ints;
  /** The sets of parts, and of shapes, that metal joins. */
  connected!: Ints;
  pieces!: Ints;
  /** The shapes of the square at hand, each with its number in the layer. */
  near!: Ints;
  nearEnd!: i32;
}

export const NEAR_WORDS: i32 = 6;
const NUMBER: i32 = 5;

/** @inline */
function roleOf(near: Ints, shape: i32): i32 {
  return near[shape + 4] & ROLE_MASK;
}

/** @inline */
function partOf(near: Ints, shape: i32): i32 {
  return near[shape + 4] >>> ROLE_BITS;
}

/** @inline */
function widthOf(near: Ints, shape: i32): i32 {
  return min(near[shape + 2] - near[shape], near[shape + 3] - near[shape + 1]);
}

/** @inline */
function isShorter(dx: i32, dy: i32, length: i32): boolean {
  return max(dx, dy) < length && (length > LONGEST_SQUARED || dx * dx + dy * dy < length * length);
}

/** @inline */
function isGiven(role: i32): boolean {
  return role >= SUPPLY && role <= OBSTACLE;
}

function isPassedOver(sieve: Sieve, a: i32, b: i32): boolean {
  const near = sieve.near;
  if (sieve.routedOnly !== 0 && isGiven(roleOf(near, a)) && isGiven(roleOf(near, b))) return true;
  const cell = sieve.cellOf[partOf(near, a)];
  return cell !== 0 && cell === sieve.cellOf[partOf(near, b)];
}

/** Whether one shape of the net fills the gap between two others. */
function isFilled(sieve: Sieve, a: i32, b: i32): boolean {
  const near = sieve.near;
  const xa = max(near[a], near[b]);
  const xb = min(near[a + 2], near[b + 2]);
  const ya = max(near[a + 1], near[b + 1]);
  const yb = min(near[a + 3], near[b + 3]);
  for (let other = 0; other < sieve.nearEnd; other += NEAR_WORDS) {
    if (
      near[other] > min(xa, xb) ||
      near[other + 2] < max(xa, xb) ||
      near[other + 1] > min(ya, yb) ||
      near[other + 3] < max(ya, yb)
    )
      continue;
    const isAcross =
      near[other] < max(xa, xb) &&
      near[other + 2] > min(xa, xb) &&
      near[other + 1] < max(ya, yb) &&
      near[other + 3] > min(ya, yb);
    if (isAcross && roleOf(near, other) <= PIN && sieve.owner[partOf(near, other)] === sieve.owner[partOf(near, a)])
      return true;
  }
  return false;
}

function isTooNear(sieve: Sieve, a: i32, b: i32, dx: i32, dy: i32): boolean {
  const near = sieve.near;
  const width = max(
    roleOf(near, a) === OBSTACLE ? 0 : widthOf(near, a),
    roleOf(near, b) === OBSTACLE ? 0 : widthOf(near, b),
  );
  for (let row = 0; row < sieve.spacingsEnd && width > sieve.spacings[row]; row += 2) {
    if (isShorter(max(0, dx), max(0, dy), sieve.spacings[row + 1])) return true;
  }
  const rules = sieve.lineEnds;
  for (let rule = 0; rule < sieve.lineEndsEnd; rule += 3) {
    const high = min(near[a + 3] - near[a + 1], near[b + 3] - near[b + 1]);
    const wide = min(near[a + 2] - near[a], near[b + 2] - near[b]);
    if (dx < rules[rule] && dy < rules[rule + 2] && high < rules[rule + 1]) return true;
    if (dy < rules[rule] && dx < rules[rule + 2] && wide < rules[rule + 1]) return true;
  }
  return false;
}

function doubtsGap(sieve: Sieve, a: i32, b: i32, dx: i32, dy: i32): boolean {
  const near = sieve.near;
  const partA = partOf(near, a);
  const partB = partOf(near, b);
  if (roleOf(near, a) === CONTACT || roleOf(near, b) === CONTACT) return false;
  if (roleOf(near, a) === OBSTACLE && roleOf(near, b) === OBSTACLE) return false;
  if (isPassedOver(sieve, a, b) || !isTooNear(sieve, a, b, dx, dy)) return false;
  return sieve.owner[partA] !== sieve.owner[partB] || !isFilled(sieve, a, b);
}

/** Whether `a` starts and ends before `b` on an axis, or both after. @inline */
function isStaggered(near: Ints, a: i32, b: i32): boolean {
  return (near[a] < near[b] && near[a + 2] < near[b + 2]) || (near[a] > near[b] && near[a + 2] > near[b + 2]);
}

/** Whether one shape of the net of `shape` covers the box from (x, y) to (x + dx, y + dy). */
function isCovered(sieve: Sieve, shape: i32, x: i32, y: i32, dx: i32, dy: i32): boolean {
  const near = sieve.near;
  for (let other = 0; other < sieve.nearEnd; other += NEAR_WORDS) {
    if (
      near[other] > x + min(0, dx) ||
      near[other + 2] < x + max(0, dx) ||
      near[other + 1] > y + min(0, dy) ||
      near[other + 3] < y + max(0, dy)
    )
      continue;
    if (roleOf(near, other) <= PIN && sieve.owner[partOf(near, other)] === sieve.owner[partOf(near, shape)])
      return true;
  }
  return false;
}

/** Whether a corner is open, and the metal across from it, toward `east` and `north`, may be too narrow. */
function mayBeNeck(sieve: Sieve, shape: i32, x: i32, y: i32, east: i32, north: i32): boolean {
  return (
    !isCovered(sieve, shape, x, y, -east, -north) &&
    !isCovered(sieve, shape, x, y, east * sieve.minWidth, north * sieve.minWidth)
  );
}

function doubtsTouch(sieve: Sieve, a: i32, b: i32, dx: i32, dy: i32): boolean {
  const near = sieve.near;
  const lower = min(roleOf(near, a), roleOf(near, b));
  const higher = max(roleOf(near, a), roleOf(near, b));
  if (lower > PIN || higher === MERGED) return false;
  const partA = partOf(near, a);
  const partB = partOf(near, b);
  const isOneNet = sieve.owner[partA] === sieve.owner[partB];
  if (higher <= PIN && (isOneNet || sieve.jointsOnly === 0)) joinSets(sieve.pieces, near[a + NUMBER], near[b + NUMBER]);
  if (sieve.jointsOnly !== 0) return false;
  if (higher !== OBSTACLE && partA !== partB) joinSets(sieve.connected, partA, partB);
  if (isPassedOver(sieve, a, b)) return false;
  if (!isOneNet) return true;
  if (higher > PIN || (partA === partB && lower === PIN)) return false;
  if (sieve.isCut !== 0) return true;
  if (!isShorter(-dx, -dy, sieve.minWidth) || !isStaggered(near, a, b) || !isStaggered(near, a + 1, b + 1))
    return false;
  const west = max(near[a], near[b]);
  const south = max(near[a + 1], near[b + 1]);
  // The two inner corners lie on the diagonal of the overlap that the shapes do not.
  const east = near[a] < near[b] === near[a + 1] < near[b + 1] ? -1 : 1;
  return (
    mayBeNeck(sieve, a, east > 0 ? west : west - dx, south, east, 1) ||
    mayBeNeck(sieve, a, east > 0 ? west - dx : west, south - dy, -east, -1)
  );
}

function doubtsShape(sieve: Sieve, shape: i32): boolean {
  const near = sieve.near;
  if (roleOf(near, shape) <= SUPPLY - sieve.routedOnly && widthOf(near, shape) < sieve.minWidth) return true;
  const boxes = sieve.offDie;
  for (let box = 0; box < sieve.offDieEnd && roleOf(near, shape) === ROUTED; box += 4) {
    if (
      near[shape] <= boxes[box + 2] &&
      near[shape + 2] >= boxes[box] &&
      near[shape + 1] <= boxes[box + 3] &&
      near[shape + 3] >= boxes[box + 1]
    )
      return true;
  }
  return false;
}

/** Stops at the first doubt, as the square is then traced again. */
function doubtsSquare(sieve: Sieve): boolean {
  const near = sieve.near;
  const end = sieve.nearEnd;
  for (let a = 0; a < end; a += NEAR_WORDS) {
    if (doubtsShape(sieve, a)) return true;
    // The shapes of one pin, or the obstructions of one cell, have nothing to do with each other.
    const alike = sieve.jointsOnly === 0 && sieve.cellOf[partOf(near, a)] !== 0 ? near[a + 4] : -1;
    const west = near[a] - sieve.reach;
    const south = near[a + 1] - sieve.reach;
    const east = near[a + 2] + sieve.reach;
    const north = near[a + 3] + sieve.reach;
    for (let b = a + NEAR_WORDS; b < end; b += NEAR_WORDS) {
      if (((near[b] - east) & (near[b + 1] - north) & (west - near[b + 2]) & (south - near[b + 3])) >= 0) continue;
      if (near[b + 4] === alike) continue;
      const dx = max(near[a], near[b]) - min(near[a + 2], near[b + 2]);
      const dy = max(near[a + 1], near[b + 1]) - min(near[a + 3], near[b + 3]);
      if (max(dx, dy) > 0 ? doubtsGap(sieve, a, b, dx, dy) : doubtsTouch(sieve, a, b, dx, dy)) return true;
    }
  }
  return false;
}

/** Returns the first of the squares `first..end` that is in doubt, or `end`. */
export function sift(sieve: Sieve, squares: Squares, words: Ints, dealt: Ints, first: i32, end: i32): i32 {
  const near = sieve.near;
  for (let square = first; square < end; square++) {
    const start = square > 0 ? squares.ends[square - 1] : 0;
    const count = squares.ends[square] - start;
    if (count > CROWD) return square;
    for (let i = 0; i < count; i++) {
      const shape = dealt[start + i];
      for (let word = 0; word < SHAPE_WORDS; word++) near[i * NEAR_WORDS + word] = words[shape * SHAPE_WORDS + word];
      near[i * NEAR_WORDS + NUMBER] = shape;
    }
    sieve.nearEnd = count * NEAR_WORDS;
    if (doubtsSquare(sieve)) return square;
  }
  return end;
}
