// The broad phase for the rules that judge a whole piece of metal, such as its area or its holes.
import { abs, Ints, i32, lowestBit, max, min } from "../arrays.js";
import { joinSharedSets, rootOf } from "../sets.js";
import { COVERED, extentOf, hasFlag, OBSTRUCTION, PIN, partOf, ROUTED, roleOf, SUPPLY, sideOf } from "./shapes.js";
import { fits } from "./union.js";

/** Why a piece is listed: its shapes may form a wide rectangle together; a rule may find a fault in it. */
export const MAY_BE_WIDE: i32 = 1;
export const MAY_BE_FAULTY: i32 = 2;
/** A piece of more shapes than a word has bits is listed unseen. */
export const MOST_MEMBERS: i32 = 30;
/** The product of longer sides could overflow. */
const LONGEST_SIDE: i32 = 32_767;
const MOST_SUMMED: i32 = 8;

/** src/rules/watch.ts says what these mean. */
export class PieceWatch {
  takesNotes!: i32;
  obstructionsAreNarrow!: i32;
  /** The axis of the layer's tracks. */
  along!: i32;
  /** Wider rectangles must be known, however they are drawn. */
  mergeWidth!: i32;
  /** But only those that are past both the width and the length of one of these pairs. */
  mergeSizes!: Ints;
  mergeSizeCount!: i32;
  area!: i32;
  shortSide!: i32;
  longSide!: i32;
  holes!: i32;
  bends!: i32;
  plainWidth!: i32;
  step!: i32;
  wideWidth!: i32;
}

export class Pieces {
  shapes!: Ints;
  /** The sets of shapes, and of parts, that metal joins. */
  pieces!: Ints;
  connected!: Ints;
  /** Per shape: the next of its piece, or 0. A piece starts at its least shape. */
  next!: Ints;
  /** The first shape of each piece in doubt, and why. */
  listed!: Ints;
  /** Of the piece at hand: the shapes that no other covers, and for each, those that touch it, as bits. */
  members!: Ints;
  touching!: Ints;
}

/** Joins the parts of each piece, and lists the pieces in doubt. Returns how many they are. */
export function listPieces(pieces: Pieces, watch: PieceWatch, count: i32): i32 {
  const shapes = pieces.shapes;
  const next = pieces.next;
  for (let shape = 0; shape < count; shape++) {
    const root = rootOf(pieces.pieces, shape);
    next[shape] = root === shape ? 0 : next[root];
    if (root === shape) continue;
    next[root] = shape;
    if (roleOf(shapes, shape) <= PIN) joinSharedSets(pieces.connected, partOf(shapes, root), partOf(shapes, shape));
  }
  if (watchesNothing(watch)) return 0;
  let found = 0;
  for (let root = 0; root < count; root++) {
    const doubts = pieces.pieces[root] === root ? doubtsOf(pieces, watch, root) : 0;
    if (doubts === 0) continue;
    pieces.listed[2 * found] = root;
    pieces.listed[2 * found++ + 1] = doubts;
  }
  return found;
}

/** As on most cut layers. */
function watchesNothing(watch: PieceWatch): boolean {
  const asked = watch.mergeSizeCount | watch.area | watch.longSide | watch.holes | watch.bends | watch.plainWidth;
  return (asked | watch.step) === 0 && watch.wideWidth === 0x7fffffff;
}

function doubtsOf(pieces: Pieces, watch: PieceWatch, root: i32): i32 {
  const shapes = pieces.shapes;
  if (roleOf(shapes, root) > OBSTRUCTION - watch.obstructionsAreNarrow) return 0;
  let roles = 0;
  let count = 0;
  let x0 = sideOf(shapes, root, 0);
  let y0 = sideOf(shapes, root, 1);
  let x1 = x0;
  let y1 = y0;
  let shortestX = 0x7fffffff;
  let shortestY = shortestX;
  let largest = 0;
  let shape = root;
  do {
    roles |= 1 << roleOf(shapes, shape);
    if (!hasFlag(shapes, shape, COVERED)) {
      pieces.members[min(count++, MOST_MEMBERS)] = shape;
      x0 = min(x0, sideOf(shapes, shape, 0));
      y0 = min(y0, sideOf(shapes, shape, 1));
      x1 = max(x1, sideOf(shapes, shape, 2));
      y1 = max(y1, sideOf(shapes, shape, 3));
      shortestX = min(shortestX, extentOf(shapes, shape, 0));
      shortestY = min(shortestY, extentOf(shapes, shape, 1));
      largest = max(
        largest,
        min(extentOf(shapes, shape, 0), LONGEST_SIDE) * min(extentOf(shapes, shape, 1), LONGEST_SIDE),
      );
    }
    shape = pieces.next[shape];
  } while (shape !== 0);

  const isRectangle = shortestX === x1 - x0 || shortestY === y1 - y0;
  const shortSide = min(x1 - x0, y1 - y0);
  const isLarge = count > MOST_MEMBERS;
  const mayBeWide = !isRectangle && shortSide > min(watch.mergeWidth, watch.wideWidth);
  const mayHaveHole = !isRectangle && watch.holes !== 0 && count >= 4;
  if (!isLarge && (mayBeWide || mayHaveHole)) findTouching(pieces, count);
  const width = mayBeWide && !isLarge ? min(shortSide, mostWidth(pieces, count)) : shortSide;
  // Shapes that lie end to end are no wider together than each alone.
  const isAsDrawn = isRectangle && min(shortestX, shortestY) === shortSide;
  const merges = !isAsDrawn && width > watch.mergeWidth && (isLarge || holdsMergeSize(pieces, watch, count, width));
  const doubts = merges ? MAY_BE_WIDE : 0;
  const isRouted = (roles & (1 << ROUTED)) !== 0;
  const isSized = (roles & (1 << PIN)) === 0 && (isRouted || (watch.takesNotes !== 0 && roles === 1 << SUPPLY));
  if (isSized && largest < watch.area && !hasArea(pieces, count, watch.area)) return doubts | MAY_BE_FAULTY;
  if (!isRouted) return doubts;
  const across = watch.along === 0 ? y1 - y0 : x1 - x0;
  const isFaulty =
    width > watch.wideWidth ||
    (watch.bends !== 0 && !isRectangle) ||
    (watch.plainWidth !== 0 && (!isRectangle || across !== watch.plainWidth || shortSide < across)) ||
    (isSized && watch.longSide > 0 && !holdsSize(pieces, watch, min(count, MOST_MEMBERS))) ||
    (watch.step > 0 && (isRectangle ? shortSide < watch.step : isLarge || mayHaveStep(pieces, count, watch.step))) ||
    (mayHaveHole && (isLarge || hasRing(pieces, count)));
  return isFaulty ? doubts | MAY_BE_FAULTY : doubts;
}

/** @inline */
function gapOn(shapes: Ints, a: i32, b: i32, axis: i32): i32 {
  return (
    max(sideOf(shapes, a, axis), sideOf(shapes, b, axis)) -
    min(sideOf(shapes, a, axis + 2), sideOf(shapes, b, axis + 2))
  );
}

function findTouching(pieces: Pieces, count: i32): void {
  const members = pieces.members;
  for (let i = 0; i < count; i++) {
    pieces.touching[i] = 1 << i;
    for (let j = 0; j < i; j++) {
      if (max(gapOn(pieces.shapes, members[i], members[j], 0), gapOn(pieces.shapes, members[i], members[j], 1)) > 0)
        continue;
      pieces.touching[i] |= 1 << j;
      pieces.touching[j] |= 1 << i;
    }
  }
}

/**
 * No wider square fits in the piece. As in the game of Hex, if shapes cover a square, then either a chain of lying ones
 * joins its top to its bottom, or a chain of standing ones joins its sides.
 */
function mostWidth(pieces: Pieces, count: i32): i32 {
  const shapes = pieces.shapes;
  let standing = 0;
  for (let i = 0; i < count; i++) {
    if (extentOf(shapes, pieces.members[i], 1) > extentOf(shapes, pieces.members[i], 0)) standing |= 1 << i;
  }
  let most = 0;
  for (let left = (1 << count) - 1; left !== 0; ) {
    let chain = left & -left;
    const across = (standing & chain) !== 0 ? 0 : 1;
    const alike = across === 0 ? standing : ~standing;
    let low = 0x3fffffff;
    let high = -low;
    while ((chain & left) !== 0) {
      const i = lowestBit(chain & left);
      left &= ~(1 << i);
      chain |= pieces.touching[i] & alike;
      low = min(low, sideOf(shapes, pieces.members[i], across));
      high = max(high, sideOf(shapes, pieces.members[i], across + 2));
    }
    most = max(most, high - low);
  }
  return most;
}

function holdsMergeSize(pieces: Pieces, watch: PieceWatch, count: i32, mostWidth: i32): boolean {
  for (let at = 0; at < 2 * watch.mergeSizeCount; at += 2) {
    const width = watch.mergeSizes[at] + 1;
    const length = watch.mergeSizes[at + 1] + 1;
    if (width > mostWidth) continue;
    if (fits(pieces.shapes, pieces.members, count, width, length)) return true;
    if (fits(pieces.shapes, pieces.members, count, length, width)) return true;
  }
  return false;
}

/** Whether the shapes may close a ring. One can be taken away without opening a hole if another touches all that it does. */
function hasRing(pieces: Pieces, count: i32): boolean {
  const touching = pieces.touching;
  let left = (1 << count) - 1;
  for (let before = 0; left !== before; ) {
    before = left;
    for (let rest = left; rest !== 0; rest &= rest - 1) {
      const i = lowestBit(rest);
      let others = touching[i] & left & ~(1 << i);
      while (others !== 0 && (touching[i] & left & ~touching[lowestBit(others)]) !== 0) others &= others - 1;
      if (others !== 0) left &= ~(1 << i);
    }
  }
  return (left & (left - 1)) !== 0;
}

/** Whether two parallel sides of shapes that are near each other lie less than `step` apart, yet not in line. */
function mayHaveStep(pieces: Pieces, count: i32, step: i32): boolean {
  const shapes = pieces.shapes;
  for (let i = 0; i < count; i++) {
    for (let j = 0; j <= i; j++) {
      const a = pieces.members[i];
      const b = pieces.members[j];
      if (max(gapOn(shapes, a, b, 0), gapOn(shapes, a, b, 1)) >= step) continue;
      for (let side = 0; side < 4; side++) {
        const same = abs(sideOf(shapes, a, side) - sideOf(shapes, b, side));
        const opposite = abs(sideOf(shapes, a, side) - sideOf(shapes, b, side ^ 2));
        if ((same > 0 && same < step) || (opposite > 0 && opposite < step)) return true;
      }
    }
  }
  return false;
}

function holdsSize(pieces: Pieces, watch: PieceWatch, count: i32): boolean {
  for (let i = 0; i < count; i++) {
    const width = extentOf(pieces.shapes, pieces.members[i], 0);
    const height = extentOf(pieces.shapes, pieces.members[i], 1);
    if (min(width, height) >= watch.shortSide && max(width, height) >= watch.longSide) return true;
  }
  return false;
}

/** Whether the first few members together are sure to have `area`. */
function hasArea(pieces: Pieces, count: i32, area: i32): boolean {
  const shapes = pieces.shapes;
  let missing = area;
  for (let i = 0; i < min(count, MOST_SUMMED) && missing > 0; i++) {
    const shape = pieces.members[i];
    const x0 = sideOf(shapes, shape, 0);
    const y0 = sideOf(shapes, shape, 1);
    const x1 = min(sideOf(shapes, shape, 2), x0 + LONGEST_SIDE);
    missing -= areaLeft(pieces, i, x0, y0, x1, min(sideOf(shapes, shape, 3), y0 + LONGEST_SIDE));
  }
  // The watch has no room for a larger area, so it stands for any.
  return missing <= 0 && area < 0x7fffffff;
}

/** The area of a box that the first `count` members leave free. */
function areaLeft(pieces: Pieces, count: i32, x0: i32, y0: i32, x1: i32, y1: i32): i32 {
  if (x1 <= x0 || y1 <= y0) return 0;
  const shapes = pieces.shapes;
  let area = (x1 - x0) * (y1 - y0);
  for (let i = 0; i < count; i++) {
    const shape = pieces.members[i];
    area -= areaLeft(
      pieces,
      i,
      max(x0, sideOf(shapes, shape, 0)),
      max(y0, sideOf(shapes, shape, 1)),
      min(x1, sideOf(shapes, shape, 2)),
      min(y1, sideOf(shapes, shape, 3)),
    );
  }
  return area;
}
