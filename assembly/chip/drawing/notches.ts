// Fills the gaps that a net's own pads and wires leave between them, where those are narrower than the spacing.

import { divide, i32, max, min } from "../../arrays.js";
import { ITEM_WORDS, KIND_BITS, RECT_ITEM, VIA_ITEM, WIRE_ITEM } from "../../items.js";
import { ShapeTables } from "../chip.js";
import { snapDown } from "../shapes/lines.js";
import { hasNarrowGap } from "./gaps.js";
import { addItem, Sketch } from "./sketch.js";

const BOX_WORDS: i32 = 5;
const FEW_SHAPES: i32 = 256;

/** @inline */
function addShape(sketch: Sketch, layer: i32, x0: i32, y0: i32, x1: i32, y1: i32): void {
  const at = sketch.count;
  sketch.layer[at] = layer;
  sketch.x0[at] = x0;
  sketch.y0[at] = y0;
  sketch.x1[at] = x1;
  sketch.y1[at] = y1;
  sketch.order[at] = at;
  if (at * ITEM_WORDS < sketch.capacity) sketch.count = at + 1;
}

function listShapes(shapes: ShapeTables, sketch: Sketch): void {
  const items = sketch.items;
  const boxes = shapes.viaBoxes;
  sketch.count = 0;
  for (let at = 0; at < sketch.end; at += ITEM_WORDS) {
    const kind = items[at];
    const layer = items[at + 1];
    const x = items[at + 2];
    const y = items[at + 3];
    if (kind === VIA_ITEM) {
      for (let box = shapes.viaStart[layer]; box < shapes.viaStart[layer + 1]; box += BOX_WORDS)
        addShape(sketch, boxes[box], x + boxes[box + 1], y + boxes[box + 2], x + boxes[box + 3], y + boxes[box + 4]);
    } else if (shapes.notch[layer] !== 0) {
      const half = kind === WIRE_ITEM ? shapes.halfWidth[layer] : kind >> KIND_BITS;
      const x1 = items[at + 4];
      const y1 = items[at + 5];
      addShape(sketch, layer, min(x, x1) - half, min(y, y1) - half, max(x, x1) + half, max(y, y1) + half);
    }
  }
}

function sortShapes(sketch: Sketch): void {
  const order = sketch.order;
  let gap = 1;
  while (gap * 9 < sketch.count) gap = 3 * gap + 1;
  for (; gap > 0; gap = divide(gap, 3)) {
    for (let next = gap; next < sketch.count; next++) {
      const shape = order[next];
      let at = next;
      for (; at >= gap; at -= gap) {
        const other = order[at - gap];
        const rise = sketch.layer[other] - sketch.layer[shape];
        if (rise < 0 || (rise === 0 && sketch.x0[other] <= sketch.x0[shape])) break;
        order[at] = other;
      }
      order[at] = shape;
    }
  }
}

/** Whether one of the layer's shapes, which start at `first` in the order, or one of the patches covers a box. */
function isCovered(sketch: Sketch, first: i32, firstPatch: i32, x0: i32, y0: i32, x1: i32, y1: i32): boolean {
  const layer = sketch.layer[sketch.order[first]];
  for (let i = first; i < sketch.count; i++) {
    const shape = sketch.order[i];
    if (sketch.layer[shape] !== layer || sketch.x0[shape] > x0) break;
    if (sketch.x1[shape] >= x1 && sketch.y0[shape] <= y0 && sketch.y1[shape] >= y1) return true;
  }
  const items = sketch.items;
  for (let at = firstPatch; at < sketch.end; at += ITEM_WORDS) {
    const covers = items[at + 2] <= x0 && items[at + 3] <= y0 && items[at + 4] >= x1 && items[at + 5] >= y1;
    if (covers && items[at] === RECT_ITEM && items[at + 1] === layer) return true;
  }
  return false;
}

/** An old DEF has no patches, so wires fill the gap side by side. They reach into the metal on both its sides. */
function fillWithWires(
  shapes: ShapeTables,
  sketch: Sketch,
  layer: i32,
  x0: i32,
  y0: i32,
  x1: i32,
  y1: i32,
  isGapInX: boolean,
): void {
  const half = shapes.halfWidth[layer];
  const from = (isGapInX ? y0 : x0) + half;
  const to = (isGapInX ? y1 : x1) - half;
  if (from >= to || from % shapes.unit !== 0 || to % shapes.unit !== 0) return;
  const last = isGapInX ? x1 : y1;
  for (let edge = isGapInX ? x0 : y0; edge < last; ) {
    const at = snapDown(min(edge + half, (edge + last + shapes.unit) >> 1), shapes.unit);
    if (isGapInX) addItem(sketch, WIRE_ITEM, layer, at, from, at, to);
    else addItem(sketch, WIRE_ITEM, layer, from, at, to, at);
    edge = max(at + half, edge + 1);
  }
}

/** Of the two edges that face each other across a gap. */
function shorterEdge(sketch: Sketch, a: i32, b: i32, isGapInX: boolean): i32 {
  return isGapInX
    ? min(sketch.y1[a] - sketch.y0[a], sketch.y1[b] - sketch.y0[b])
    : min(sketch.x1[a] - sketch.x0[a], sketch.x1[b] - sketch.x0[b]);
}

export function fillNotches(shapes: ShapeTables, sketch: Sketch): void {
  listShapes(shapes, sketch);
  if (sketch.count <= FEW_SHAPES && !hasNarrowGap(sketch, shapes.notch)) return;
  sortShapes(sketch);
  let first = 0;
  let firstPatch = sketch.end;
  for (let i = 0; i < sketch.count; i++) {
    const a = sketch.order[i];
    const layer = sketch.layer[a];
    const notch = shapes.notch[layer];
    if (layer !== sketch.layer[sketch.order[first]]) {
      first = i;
      firstPatch = sketch.end;
    }
    for (let j = i + 1; j < sketch.count; j++) {
      const b = sketch.order[j];
      const dx = sketch.x0[b] - min(sketch.x1[a], sketch.x1[b]);
      if (sketch.layer[b] !== layer || dx >= notch) break;
      const low = max(sketch.y0[a], sketch.y0[b]);
      const high = min(sketch.y1[a], sketch.y1[b]);
      const dy = low - high;
      if (dy >= notch || !((dx > 0 && dy < 0) || (dy > 0 && dx < 0))) continue;
      // Filling a legal gap between two wires would make wide metal, which needs more room.
      if (max(dx, dy) >= shapes.sideNotch[layer] && shorterEdge(sketch, a, b, dx > 0) >= shapes.endWidth[layer])
        continue;
      const x0 = sketch.x0[b] - max(0, dx);
      const x1 = sketch.x0[b] - min(0, dx);
      const y0 = min(low, high);
      const y1 = max(low, high);
      if (isCovered(sketch, first, firstPatch, x0, y0, x1, y1)) continue;
      if (shapes.hasPatches !== 0) addItem(sketch, RECT_ITEM, layer, x0, y0, x1, y1);
      else fillWithWires(shapes, sketch, layer, x0, y0, x1, y1, dx > 0);
    }
  }
}
