// Geometry on a handful of boxes, for the few places that need a closer look.

import type { Box } from "../model/geometry.js";
import { overlaps } from "../model/geometry.js";

export function hasArea(box: Box): boolean {
  return box.x0 < box.x1 && box.y0 < box.y1;
}

/** What two boxes share, or on an axis where they are apart, the gap between them. */
export function between(a: Box, b: Box): Box {
  const xa = Math.max(a.x0, b.x0);
  const xb = Math.min(a.x1, b.x1);
  const ya = Math.max(a.y0, b.y0);
  const yb = Math.min(a.y1, b.y1);
  return { x0: Math.min(xa, xb), y0: Math.min(ya, yb), x1: Math.max(xa, xb), y1: Math.max(ya, yb) };
}

export function transpose({ x0, y0, x1, y1 }: Box): Box {
  return { x0: y0, y0: x0, x1: y1, y1: x1 };
}

/** The unit square that lies next to a point, towards the signs of `dx` and `dy`. */
export function quadrant(x: number, y: number, dx: number, dy: number): Box {
  const [x0, y0] = [dx < 0 ? x - 1 : x, dy < 0 ? y - 1 : y];
  return { x0, y0, x1: x0 + 1, y1: y0 + 1 };
}

/** The parts of `box` that none of `covers` covers. */
export function uncovered(box: Box, covers: Box[]): Box[] {
  let rest = hasArea(box) ? [box] : [];
  for (const cover of covers) {
    const left: Box[] = [];
    for (const part of rest) {
      if (!overlaps(part, cover)) {
        left.push(part);
        continue;
      }
      const { x0, y0, x1, y1 } = between(part, cover);
      if (part.y0 < y0) left.push({ x0: part.x0, y0: part.y0, x1: part.x1, y1: y0 });
      if (y1 < part.y1) left.push({ x0: part.x0, y0: y1, x1: part.x1, y1: part.y1 });
      if (part.x0 < x0 && y0 < y1) left.push({ x0: part.x0, y0, x1: x0, y1 });
      if (x1 < part.x1 && y0 < y1) left.push({ x0: x1, y0, x1: part.x1, y1 });
    }
    rest = left;
  }
  return rest;
}

/** The stretches of y, bottom up, that the boxes cover between x and x + 1. */
export function crossSection(boxes: Box[], x: number): [number, number][] {
  const upwards = boxes.filter((box) => box.x0 <= x && x < box.x1).sort((a, b) => a.y0 - b.y0);
  return upwards.length === 0 ? [] : longStretches(upwards, x, 0).map(({ y0, y1 }) => [y0, y1]);
}

/** Each x at which the cross-section may change, in order. */
export function verticalEdges(boxes: Box[]): number[] {
  return [...new Set(boxes.flatMap(({ x0, x1 }) => [x0, x1]))].sort((a, b) => a - b);
}

/** The largest rectangles inside the union of the boxes, of those whose sides are both longer than `least`. */
export function maximalRectangles(boxes: Box[], least: number): Box[] {
  const upwards = sortedUpwards(boxes);
  const maximal: Box[] = [];
  // A sweep to the right. These rectangles reach the sweep line, and are in the order of their left sides.
  let growing: Box[] = [];
  for (let x = nextEdge(boxes, -Infinity); x < Infinity; x = nextEdge(boxes, x)) {
    const stretches = longStretches(upwards, x, least);
    if (growing.length === 0) {
      growing = stretches;
      continue;
    }
    const next: Box[] = [];
    for (const box of growing) {
      let goesOn = false;
      for (const stretch of stretches) {
        const y0 = Math.max(box.y0, stretch.y0);
        const y1 = Math.min(box.y1, stretch.y1);
        goesOn ||= y0 === box.y0 && y1 === box.y1;
        if (y1 - y0 > least && !hasStretch(next, y0, y1)) next.push({ x0: box.x0, y0, x1: x, y1 });
      }
      if (!goesOn && x - box.x0 > least) maximal.push({ x0: box.x0, y0: box.y0, x1: x, y1: box.y1 });
    }
    for (const stretch of stretches) if (!hasStretch(next, stretch.y0, stretch.y1)) next.push(stretch);
    growing = next;
  }
  return maximal;
}

/** The area of the boxes' union. The sum stops once it is `enough`. */
export function areaUpTo(boxes: Box[], enough: number): number {
  const upwards = sortedUpwards(boxes);
  let area = 0;
  for (let x = nextEdge(boxes, -Infinity); x < Infinity && area < enough; ) {
    const next = nextEdge(boxes, x);
    for (const { y0, y1 } of longStretches(upwards, x, 0)) area += (y1 - y0) * (next - x);
    x = next;
  }
  return area;
}

/** By insertion, which for a handful is several times faster than `toSorted`. */
function sortedUpwards(boxes: Box[]): Box[] {
  const sorted = boxes.slice();
  for (let i = 1; i < sorted.length; i++) {
    let at = i;
    for (; at > 0 && sorted[at - 1].y0 > boxes[i].y0; at--) sorted[at] = sorted[at - 1];
    sorted[at] = boxes[i];
  }
  return sorted;
}

function nextEdge(boxes: Box[], after: number): number {
  let next = Infinity;
  for (let i = 0; i < boxes.length; i++) {
    const edge = boxes[i].x0 > after ? boxes[i].x0 : boxes[i].x1;
    if (edge > after && edge < next) next = edge;
  }
  return next;
}

function hasStretch(boxes: Box[], y0: number, y1: number): boolean {
  for (let i = 0; i < boxes.length; i++) if (boxes[i].y0 === y0 && boxes[i].y1 === y1) return true;
  return false;
}

/** The stretches of y longer than `least` that boxes, sorted by their lower sides, cover between x and x + 1. */
function longStretches(upwards: Box[], x: number, least: number): Box[] {
  const stretches: Box[] = [];
  let y0 = upwards[0].y0;
  let y1 = y0;
  for (let i = 0; i < upwards.length; i++) {
    const box = upwards[i];
    if (box.x0 > x || box.x1 <= x) continue;
    if (box.y0 > y1) {
      if (y1 - y0 > least) stretches.push({ x0: x, y0, x1: x, y1 });
      y0 = box.y0;
    }
    y1 = Math.max(y1, box.y1);
  }
  if (y1 - y0 > least) stretches.push({ x0: x, y0, x1: x, y1 });
  return stretches;
}
