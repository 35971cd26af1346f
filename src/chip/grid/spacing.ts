// The spacing rules between two rectangles, as the router reads them: never more leniently than a checker would.

import type { Box, Shape } from "../../model/geometry.js";
import { contains, overlaps } from "../../model/geometry.js";
import { type Layer, requiredSpacing } from "../../model/technology.js";

export function thickness({ x0, y0, x1, y1 }: Box): number {
  return Math.min(x1 - x0, y1 - y0);
}

/** True when the boxes together cover all of `box`. */
export function covers(boxes: Box[], box: Box): boolean {
  const part = boxes.find((other) => overlaps(other, box) || contains(other, box));
  if (!part) return false;
  const x0 = Math.max(box.x0, part.x0);
  const x1 = Math.min(box.x1, part.x1);
  return (
    (box.x0 >= part.x0 || covers(boxes, { x0: box.x0, y0: box.y0, x1: part.x0, y1: box.y1 })) &&
    (box.x1 <= part.x1 || covers(boxes, { x0: part.x1, y0: box.y0, x1: box.x1, y1: box.y1 })) &&
    (box.y0 >= part.y0 || covers(boxes, { x0, y0: box.y0, x1, y1: part.y0 })) &&
    (box.y1 <= part.y1 || covers(boxes, { x0, y0: part.y1, x1, y1: box.y1 }))
  );
}

/** The box with what the end-of-line rules keep clear ahead of its short sides. Empty if it has none. */
export function lineEnds({ endOfLine }: Layer, { x0, y0, x1, y1 }: Box): Box[] {
  const zones: Box[] = [];
  for (const { spacing, width, within } of endOfLine) {
    if (y1 - y0 < width) zones.push({ x0: x0 - spacing, y0: y0 - within, x1: x1 + spacing, y1: y1 + within });
    if (x1 - x0 < width) zones.push({ x0: x0 - within, y0: y0 - spacing, x1: x1 + within, y1: y1 + spacing });
  }
  return zones;
}

/** No rule of the layer reaches farther than this. */
export function widestSpacing(layer: Layer): number {
  return Math.max(
    1,
    requiredSpacing(layer, Infinity, Infinity),
    ...layer.endOfLine.flatMap(({ spacing, within }) => [spacing, within]),
  );
}

export function isTooNear(layer: Layer, a: Box, b: Box): boolean {
  const dx = Math.max(a.x0, b.x0) - Math.min(a.x1, b.x1);
  const dy = Math.max(a.y0, b.y0) - Math.min(a.y1, b.y1);
  const spacing = Math.max(1, requiredSpacing(layer, Math.max(thickness(a), thickness(b)), -Math.min(dx, dy)));
  if (dx < spacing && dy < spacing && (dx <= 0 || dy <= 0 || dx * dx + dy * dy < spacing * spacing)) return true;
  for (const { spacing: ahead, width, within } of layer.endOfLine) {
    if (dx < ahead && dy < within && Math.min(a.y1 - a.y0, b.y1 - b.y0) < width) return true;
    if (dy < ahead && dx < within && Math.min(a.x1 - a.x0, b.x1 - b.x0) < width) return true;
  }
  return false;
}

/** The shapes of `layer` that are less than `reach` from a box, in x and in y. */
export function shapesNear(shapes: Shape[], layer: number, { x0, y0, x1, y1 }: Box, reach: number): Shape[] {
  const near: Shape[] = [];
  for (let i = 0; i < shapes.length; i++) {
    const shape = shapes[i];
    if (shape.layer !== layer || shape.x0 - x1 >= reach || x0 - shape.x1 >= reach) continue;
    if (shape.y0 - y1 < reach && y0 - shape.y1 < reach) near.push(shape);
  }
  return near;
}

/** The shapes that touch a window. */
export function shapesIn(shapes: Shape[], { x0, y0, x1, y1 }: Box): Shape[] {
  const inside: Shape[] = [];
  for (let i = 0; i < shapes.length; i++) {
    const shape = shapes[i];
    if (shape.y0 <= y1 && y0 <= shape.y1 && shape.x0 <= x1 && x0 <= shape.x1) inside.push(shape);
  }
  return inside;
}
