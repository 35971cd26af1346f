// Geometry on a handful of boxes, for the few places that need a closer look.
import { type Box, touches } from "../model/geometry.js";

/** True when the boxes share some area. */
export function overlaps(a: Box, b: Box): boolean {
  return a.x0 < b.x1 && b.x0 < a.x1 && a.y0 < b.y1 && b.y0 < a.y1;
}

export function contains(outer: Box, inner: Box): boolean {
  return outer.x0 <= inner.x0 && outer.y0 <= inner.y0 && inner.x1 <= outer.x1 && inner.y1 <= outer.y1;
}

export function hasArea(box: Box): boolean {
  return box.x0 < box.x1 && box.y0 < box.y1;
}

/** What two boxes share, or on an axis where they are apart, the gap between them. */
export function between(a: Box, b: Box): Box {
  const [xa, xb] = [Math.max(a.x0, b.x0), Math.min(a.x1, b.x1)];
  const [ya, yb] = [Math.max(a.y0, b.y0), Math.min(a.y1, b.y1)];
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
    rest = rest.flatMap((part) => {
      if (!overlaps(part, cover)) return [part];
      const { x0, y0, x1, y1 } = between(part, cover);
      const sides = [
        { ...part, y1: y0 },
        { ...part, y0: y1 },
        { x0: part.x0, y0, x1: x0, y1 },
        { x0: x1, y0, x1: part.x1, y1 },
      ];
      return sides.filter(hasArea);
    });
  }
  return rest;
}

/** The stretches of y, bottom up, that the boxes cover between x and x + 1. */
export function crossSection(boxes: Box[], x: number): [number, number][] {
  const stretches: [number, number][] = [];
  for (const { y0, y1 } of boxes.filter((box) => box.x0 <= x && x < box.x1).sort((a, b) => a.y0 - b.y0)) {
    const last = stretches.at(-1);
    if (last && y0 <= last[1]) last[1] = Math.max(last[1], y1);
    else stretches.push([y0, y1]);
  }
  return stretches;
}

/** Each x at which the cross-section may change, in order. */
export function verticalEdges(boxes: Box[]): number[] {
  return [...new Set(boxes.flatMap(({ x0, x1 }) => [x0, x1]))].sort((a, b) => a - b);
}

/** The largest rectangles inside the union of the boxes. A box that is one of them is returned itself. */
export function maximalRectangles(boxes: Box[]): Box[] {
  let maximal: Box[] = [];
  const waiting = [...boxes];
  for (let box = waiting.pop(); box; box = waiting.pop()) {
    const next = box;
    if (maximal.some((other) => contains(other, next))) continue;
    maximal = maximal.filter((other) => !contains(next, other));
    for (const other of maximal) {
      if (!touches(next, other)) continue;
      const { x0, y0, x1, y1 } = between(next, other);
      if (y0 < y1) waiting.push({ x0: Math.min(next.x0, other.x0), y0, x1: Math.max(next.x1, other.x1), y1 });
      if (x0 < x1) waiting.push({ x0, y0: Math.min(next.y0, other.y0), x1, y1: Math.max(next.y1, other.y1) });
    }
    maximal.push(next);
  }
  return maximal;
}
