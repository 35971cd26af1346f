// Turns wiring and placed cells into one layer's shapes.
import { Bytes, divide, fillInts, Ints, i32, max, min, wrappingMultiply } from "../arrays.js";
import { ITEM_WORDS, KIND_BITS, RULE_ITEM, VIA_ITEM, WIRE_ITEM } from "../items.js";
import { joinSharedSets } from "../sets.js";
import {
  addFlag,
  CONTACT,
  COVERED,
  EXPOSED,
  extentOf,
  hasFlag,
  moveShape,
  PIN,
  partOf,
  putShape,
  ROUTED,
  roleOf,
  SHAPE_WORDS,
  SIGNAL,
  SUPPLY,
  sideOf,
  TRAITS,
  traitsOf,
} from "./shapes.js";
import { Squares, touchesMark } from "./squares.js";

const ORIENTATION_COUNT: i32 = 8;
/** A power grid's via may have thousands of cuts. They are passed over so many at a time, where they do not matter. */
export const BLOCK_SHAPES: i32 = 32;

/** What the cells and the vias have on the layer, about their origins, with parts that count from 0. */
export class Stamps {
  layer!: i32;
  /** A cell's signal pins come first. */
  shapes!: Ints;
  /** Where the shapes start: per cell and orientation, and per via. Each has one more entry for the end. */
  ofCell!: Ints;
  ofVia!: Ints;
  /** Per layer: half the width of its wires. */
  halfWidths!: Ints;
  /** 1 at `2 * layer` if that layer's wires show on this one, and at `2 * via + 1` if that via does. */
  shows!: Ints;
  /** Per cell and orientation, a shape around all of its own. It is exposed if one of them is. */
  outlines!: Ints;
  /** A shape around each `BLOCK_SHAPES` of `shapes`. */
  blocks!: Ints;
}

export class Instances {
  count!: i32;
  cell!: Ints;
  orientation!: Bytes;
  x!: Ints;
  y!: Ints;
  firstPart!: Ints;
}

/** Its cell and orientation together. @inline */
export function kindOfInstance(instances: Instances, i: i32): i32 {
  return instances.cell[i] * ORIENTATION_COUNT + instances.orientation[i];
}

export function copyInstance(to: Instances, at: i32, from: Instances, i: i32): void {
  to.cell[at] = from.cell[i];
  to.orientation[at] = from.orientation[i];
  to.x[at] = from.x[i];
  to.y[at] = from.y[i];
  to.firstPart[at] = from.firstPart[i];
}

/** A run of wiring items. Each is a part. */
export class Items {
  words!: Ints;
  firstWord!: i32;
  count!: i32;
  firstPart!: i32;
  role!: i32;
  /** Per part, its net; and per net, the spacing class of its non-default rule. */
  owner!: Ints;
  classOfNet!: Ints;
  /** Scratch, with room for each item. */
  showing!: Ints;
  /** If `isClipped` is 1, shapes that touch no mark may be left out. */
  near!: Squares;
  isClipped!: i32;
  /** Past so many shapes, those of large vias are left out. The count then shows that room ran out. */
  room!: i32;
}

/** Adds the stamps `first..end` of the via that an item places. Returns the new count. @inline */
function putVia(stamps: Stamps, items: Items, item: i32, first: i32, end: i32, shapes: Ints, count: i32): i32 {
  const drawn = stamps.shapes;
  const at = items.firstWord + item * ITEM_WORDS;
  const part = items.firstPart + item;
  const x = items.words[at + 2];
  const y = items.words[at + 3];
  const spacingClass = items.words[at + 5] === 1 ? items.classOfNet[items.owner[part]] : 0;
  for (let stamp = first; stamp < end; stamp++) {
    putShape(
      shapes,
      count + stamp - first,
      x + sideOf(drawn, stamp, 0),
      y + sideOf(drawn, stamp, 1),
      x + sideOf(drawn, stamp, 2),
      y + sideOf(drawn, stamp, 3),
      part,
      traitsOf(max(items.role, roleOf(drawn, stamp)), 0, spacingClass),
    );
  }
  return count + end - first;
}

function putLargeVia(stamps: Stamps, items: Items, item: i32, first: i32, end: i32, shapes: Ints, count: i32): i32 {
  const blocks = stamps.blocks;
  const x = items.words[items.firstWord + item * ITEM_WORDS + 2];
  const y = items.words[items.firstWord + item * ITEM_WORDS + 3];
  let next = count;
  for (let block = divide(first, BLOCK_SHAPES); block * BLOCK_SHAPES < end && next <= items.room; block++) {
    const west = x + sideOf(blocks, block, 0);
    const south = y + sideOf(blocks, block, 1);
    if (items.isClipped !== 0)
      if (!touchesMark(items.near, west, south, x + sideOf(blocks, block, 2), y + sideOf(blocks, block, 3))) continue;
    const start = block * BLOCK_SHAPES;
    next = putVia(stamps, items, item, max(first, start), min(end, start + BLOCK_SHAPES), shapes, next);
  }
  return next;
}

/** Adds the items' shapes to the `count` that there are, and returns the new count. */
export function flattenItems(stamps: Stamps, items: Items, shapes: Ints, count: i32): i32 {
  const words = items.words;
  const showing = items.showing;
  // Most items are on other layers. Picking out the rest takes no branch that the processor could guess wrong.
  let found = 0;
  for (let item = 0, at = items.firstWord; item < items.count; item++, at += ITEM_WORDS) {
    showing[found] = item;
    found += stamps.shows[2 * words[at + 1] + (words[at] === VIA_ITEM ? 1 : 0)];
  }
  let next = count;
  for (let i = 0; i < found; i++) {
    const at = items.firstWord + showing[i] * ITEM_WORDS;
    const part = items.firstPart + showing[i];
    const kind = words[at];
    const which = words[at + 1];
    const x = words[at + 2];
    const y = words[at + 3];
    if (kind === VIA_ITEM) {
      const first = stamps.ofVia[which];
      const end = stamps.ofVia[which + 1];
      if (end - first > BLOCK_SHAPES) next = putLargeVia(stamps, items, showing[i], first, end, shapes, next);
      else next = putVia(stamps, items, showing[i], first, end, shapes, next);
    } else {
      const half = kind === WIRE_ITEM ? stamps.halfWidths[which] : kind >> KIND_BITS;
      const x0 = min(x, words[at + 4]) - half;
      const y0 = min(y, words[at + 5]) - half;
      const x1 = max(x, words[at + 4]) + half;
      const y1 = max(y, words[at + 5]) + half;
      const spacingClass = kind >= RULE_ITEM ? items.classOfNet[items.owner[part]] : 0;
      const traits = traitsOf(which === stamps.layer ? items.role : CONTACT, 0, spacingClass);
      if (x0 < x1 && y0 < y1) putShape(shapes, next++, x0, y0, x1, y1, part, traits);
    }
  }
  return next;
}

/** How far an item goes past its points. `reaches` has that at `2 * layer`, and at `2 * via + 1`. @inline */
export function reachOfItem(reaches: Ints, words: Ints, at: i32, isVia: i32): i32 {
  return reaches[2 * words[at + 1] + isVia] + (words[at] >> KIND_BITS);
}

/** Lists the items that may touch a marked square, and returns how many they are. */
export function pickItems(squares: Squares, reaches: Ints, words: Ints, count: i32, picked: Ints): i32 {
  let found = 0;
  for (let item = 0, at = 0; item < count; item++, at += ITEM_WORDS) {
    // A via's one point serves as both ends.
    const isVia = words[at] === VIA_ITEM ? 1 : 0;
    const reach = reachOfItem(reaches, words, at, isVia);
    const x = words[at + 2];
    const y = words[at + 3];
    const toX = words[at + 4 - 2 * isVia];
    const toY = words[at + 5 - 2 * isVia];
    if (touchesMark(squares, min(x, toX) - reach, min(y, toY) - reach, max(x, toX) + reach, max(y, toY) + reach))
      picked[found++] = item;
  }
  return found;
}

/** For finding the shapes that lie inside others of their net. */
export class Covers {
  /** Per part: its net, and the sets of parts that metal joins. */
  owner!: Ints;
  connected!: Ints;
  /** Chains of shapes: the first of each slot, and per shape, the next. */
  first!: Ints;
  next!: Ints;
}

export const RAIL_SLOTS: i32 = 1 << 11;
/** How far a chain is searched. What is not found only costs time later. */
const LONGEST_CHAIN: i32 = 64;

/** @inline */
function railSlot(y: i32): i32 {
  return wrappingMultiply(y, 0x2545f491) >>> 21;
}

/** Chains the long shapes of the special wiring by their lower sides. */
export function indexRails(rails: Covers, shapes: Ints, count: i32): void {
  fillInts(rails.first, -1, RAIL_SLOTS);
  for (let shape = 0; shape < count; shape++) {
    if (roleOf(shapes, shape) !== SUPPLY || extentOf(shapes, shape, 0) >> 4 < extentOf(shapes, shape, 1)) continue;
    rails.next[shape] = rails.first[railSlot(sideOf(shapes, shape, 1))];
    rails.first[railSlot(sideOf(shapes, shape, 1))] = shape;
  }
}

/** Joins a supply pin to the rail that covers its shape, if there is one. @inline */
function joinRail(rails: Covers, shapes: Ints, pin: i32, x0: i32, y0: i32, x1: i32, y1: i32): boolean {
  let rail = rails.first[railSlot(y0)];
  for (let seen = 0; rail >= 0 && seen < LONGEST_CHAIN; seen++, rail = rails.next[rail]) {
    const leastMargin =
      (x0 - sideOf(shapes, rail, 0)) |
      (y0 - sideOf(shapes, rail, 1)) |
      (sideOf(shapes, rail, 2) - x1) |
      (sideOf(shapes, rail, 3) - y1);
    if (leastMargin < 0 || rails.owner[partOf(shapes, rail)] !== rails.owner[pin]) continue;
    joinSharedSets(rails.connected, pin, partOf(shapes, rail));
    return true;
  }
  return false;
}

/** @inline */
function isNeeded(squares: Squares, drawn: Ints, stamp: i32, x: i32, y: i32): boolean {
  return hasFlag(drawn, stamp, EXPOSED) || isNear(squares, drawn, stamp, x, y);
}

/** @inline */
function isNear(squares: Squares, drawn: Ints, stamp: i32, x: i32, y: i32): boolean {
  return touchesMark(
    squares,
    x + sideOf(drawn, stamp, 0),
    y + sideOf(drawn, stamp, 1),
    x + sideOf(drawn, stamp, 2),
    y + sideOf(drawn, stamp, 3),
  );
}

/** Copies the instances that have a shape on the layer near a marked square, and returns how many they are. That is -1 if they have more shapes than there is `room` for. */
export function pickInstances(
  stamps: Stamps,
  instances: Instances,
  squares: Squares,
  picked: Instances,
  room: i32,
): i32 {
  let count = 0;
  for (let i = 0, shapes = 0; i < instances.count; i++) {
    const kind = kindOfInstance(instances, i);
    if (stamps.ofCell[kind + 1] === stamps.ofCell[kind]) continue;
    if (!isNear(squares, stamps.outlines, kind, instances.x[i], instances.y[i])) continue;
    shapes += stamps.ofCell[kind + 1] - stamps.ofCell[kind];
    if (shapes > room) return -1;
    copyInstance(picked, count++, instances, i);
  }
  return count;
}

/**
 * Adds the instances' shapes that touch a marked square or are exposed, or with `takesAll`, every one.
 * A supply pin under a rail adds no metal, and is left out.
 */
export function flattenCells(
  stamps: Stamps,
  instances: Instances,
  squares: Squares,
  takesAll: i32,
  rails: Covers,
  shapes: Ints,
  count: i32,
): i32 {
  const drawn = stamps.shapes;
  let next = count;
  for (let i = 0; i < instances.count; i++) {
    const kind = kindOfInstance(instances, i);
    const x = instances.x[i];
    const y = instances.y[i];
    const end = stamps.ofCell[kind + 1];
    if (end === stamps.ofCell[kind] || (takesAll === 0 && !isNeeded(squares, stamps.outlines, kind, x, y))) continue;
    for (let stamp = stamps.ofCell[kind]; stamp < end; stamp++) {
      if (takesAll === 0 && !isNeeded(squares, drawn, stamp, x, y)) continue;
      const x0 = x + sideOf(drawn, stamp, 0);
      const y0 = y + sideOf(drawn, stamp, 1);
      const x1 = x + sideOf(drawn, stamp, 2);
      const y1 = y + sideOf(drawn, stamp, 3);
      const part = instances.firstPart[i] + partOf(drawn, stamp);
      const traits = drawn[stamp * SHAPE_WORDS + TRAITS];
      if (traits !== traitsOf(PIN, 0, 0) || !joinRail(rails, shapes, part, x0, y0, x1, y1))
        putShape(shapes, next++, x0, y0, x1, y1, part, traits);
    }
  }
  return next;
}

/**
 * A via's pad that lies inside its own pin adds no metal. Joins each such shape to its pin and drops it, so that the
 * cell around it need not be looked at. Each shape must touch `squares`. Returns how many are left.
 */
export function landOnPins(
  stamps: Stamps,
  instances: Instances,
  squares: Squares,
  landings: Covers,
  shapes: Ints,
  count: i32,
): i32 {
  const first = landings.first;
  const shift = squares.shift;
  fillInts(first, -1, squares.columns * squares.rows);
  for (let shape = 0; shape < count; shape++) {
    if (roleOf(shapes, shape) !== ROUTED) continue;
    const square =
      max(0, (sideOf(shapes, shape, 1) - squares.y0) >> shift) * squares.columns +
      max(0, (sideOf(shapes, shape, 0) - squares.x0) >> shift);
    landings.next[shape] = first[square];
    first[square] = shape;
  }
  const drawn = stamps.shapes;
  for (let i = 0; i < instances.count; i++) {
    const kind = kindOfInstance(instances, i);
    for (let stamp = stamps.ofCell[kind]; stamp < stamps.ofCell[kind + 1] && hasFlag(drawn, stamp, SIGNAL); stamp++) {
      const x0 = instances.x[i] + sideOf(drawn, stamp, 0);
      const y0 = instances.y[i] + sideOf(drawn, stamp, 1);
      const x1 = instances.x[i] + sideOf(drawn, stamp, 2);
      const y1 = instances.y[i] + sideOf(drawn, stamp, 3);
      landOnPin(squares, landings, shapes, instances.firstPart[i] + partOf(drawn, stamp), x0, y0, x1, y1);
    }
  }
  let kept = 0;
  for (let shape = 0; shape < count; shape++) if (!hasFlag(shapes, shape, COVERED)) moveShape(shapes, shape, kept++);
  return kept;
}

/** @inline */
function landOnPin(
  squares: Squares,
  landings: Covers,
  shapes: Ints,
  pin: i32,
  x0: i32,
  y0: i32,
  x1: i32,
  y1: i32,
): void {
  const east = min(squares.columns - 1, (x1 - squares.x0) >> squares.shift);
  const north = min(squares.rows - 1, (y1 - squares.y0) >> squares.shift);
  for (let row = max(0, (y0 - squares.y0) >> squares.shift); row <= north; row++) {
    for (let column = max(0, (x0 - squares.x0) >> squares.shift); column <= east; column++) {
      let shape = landings.first[row * squares.columns + column];
      for (let seen = 0; shape >= 0 && seen < LONGEST_CHAIN; seen++, shape = landings.next[shape]) {
        const leastMargin =
          (sideOf(shapes, shape, 0) - x0) |
          (sideOf(shapes, shape, 1) - y0) |
          (x1 - sideOf(shapes, shape, 2)) |
          (y1 - sideOf(shapes, shape, 3));
        if (leastMargin < 0 || landings.owner[partOf(shapes, shape)] !== landings.owner[pin]) continue;
        joinSharedSets(landings.connected, pin, partOf(shapes, shape));
        addFlag(shapes, shape, COVERED);
      }
    }
  }
}

/** Gives the parts of each instance a number of their own, from 1. */
export function markCells(instances: Instances, cellOf: Ints): void {
  for (let i = 0; i < instances.count; i++) {
    for (let part = instances.firstPart[i]; part < instances.firstPart[i + 1]; part++) cellOf[part] = i + 1;
  }
}
