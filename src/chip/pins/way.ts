// A way into a pin: the metal that joins it to one node of the grid.
import { type Box, boundingBox, type Shape, touches } from "../../model/geometry.js";
import { WIRE } from "../../model/wiring.js";
import type { Grid } from "../grid/grid.js";
import { isFacing, notchBetween, patchItems } from "../grid/notches.js";
import { isTooNear, shapesNear, thickness } from "../grid/spacing.js";

export interface Way {
  /** The grid layer and the flags, as in a gate's head. */
  head: number;
  x: number;
  y: number;
  /** Wiring items, in the chip's coordinates. */
  items: number[];
  /** Its metal on the pin's layer that lies outside the pin and off the grid. Other nets must keep clear of it. */
  reserved: Shape[];
}

/** A pin in its place. */
export interface Site {
  grid: Grid;
  /** Where to enter it. */
  targets: Shape[];
  /** All the metal that is joined to it. */
  own: Shape[];
  /** Every other shape that is near. */
  others: Shape[];
  /** For a pin of a standard cell: what lies beyond this outline is unknown. */
  outline?: Box;
  /** True where cells have shapes on its layer, so that it may be walled in there. */
  amidCells: boolean;
  /** True once the pin is so short of ways that one may count on the next cell to keep its distance. */
  bold?: boolean;
}

export interface Stub {
  items: number[];
  shapes: Shape[];
}

export interface Point {
  x: number;
  y: number;
}

/** Wires through the points, which must be in line with each other. */
export function stubThrough({ design }: Grid, layer: number, ...points: Point[]): Stub {
  const half = design.technology.layers[layer].width / 2;
  const stub: Stub = { items: [], shapes: [] };
  for (let i = 1; i < points.length; i++) {
    const { x0, y0, x1, y1 } = between(points[i - 1], points[i]);
    if (x0 === x1 && y0 === y1) continue;
    stub.items.push(WIRE, layer, x0, y0, x1, y1);
    stub.shapes.push({ layer, x0: x0 - half, y0: y0 - half, x1: x1 + half, y1: y1 + half });
  }
  return stub;
}

function between(a: Point, b: Point): Box {
  return { x0: Math.min(a.x, b.x), y0: Math.min(a.y, b.y), x1: Math.max(a.x, b.x), y1: Math.max(a.y, b.y) };
}

export function isClear({ design, reaches }: Grid, shape: Shape, of: Shape[]): boolean {
  const { layer } = shape;
  const x0 = shape.x0 - reaches[layer];
  const y0 = shape.y0 - reaches[layer];
  const x1 = shape.x1 + reaches[layer];
  const y1 = shape.y1 + reaches[layer];
  for (let i = 0; i < of.length; i++) {
    const other = of[i];
    if (other.layer !== layer || other.x0 >= x1 || other.x1 <= x0 || other.y0 >= y1 || other.y1 <= y0) continue;
    if (isTooNear(design.technology.layers[layer], shape, other)) return false;
  }
  return true;
}

/** True when new metal overlaps a pin's rectangle with no neck that is too narrow. */
export function joins({ design }: Grid, shape: Shape, pin: Box): boolean {
  const { width } = design.technology.layers[shape.layer];
  const dx = Math.min(shape.x1, pin.x1) - Math.max(shape.x0, pin.x0);
  const dy = Math.min(shape.y1, pin.y1) - Math.max(shape.y0, pin.y0);
  return dx > 0 && dy > 0 && (dx >= Math.min(width, pin.x1 - pin.x0) || dy >= Math.min(width, pin.y1 - pin.y0));
}

/** The rectangles that two shapes make together and that are wider than either: they may need more spacing. */
function joint(a: Shape, b: Shape): Shape[] {
  if (a === b || !touches(a, b)) return [];
  const { layer } = a;
  const { x0, y0, x1, y1 } = boundingBox([a, b]);
  return [
    { layer, x0: Math.max(a.x0, b.x0), y0, x1: Math.min(a.x1, b.x1), y1 },
    { layer, x0, y0: Math.max(a.y0, b.y0), x1, y1: Math.min(a.y1, b.y1) },
  ].filter((shape) => thickness(shape) > Math.max(thickness(a), thickness(b)));
}

/** Completes new metal on a pin's layer with patches for the notches that it leaves. Undefined if it cannot be legal. */
export function legalise({ grid, own, others }: Site, { items, shapes }: Stub, mayPatch: boolean): Stub | undefined {
  if (!shapes.every((shape) => isClear(grid, shape, others))) return undefined;
  const { layer } = shapes[0];
  const rules = grid.design.technology.layers[layer];
  const metal = shapesNear(own, layer, boundingBox(shapes), grid.reaches[layer]).concat(shapes);
  const fitted = { items: items.slice(), shapes: shapes.slice() };
  for (const shape of fitted.shapes) {
    for (const other of metal) {
      const notch = notchBetween(rules, shape, other, metal);
      if (!notch) continue;
      const isBacked = metal.some((third) => third !== shape && third !== other && touches(third, notch));
      const patch = mayPatch && isBacked && isFacing(shape, other) && patchItems(grid.design, grid.unit, notch, metal);
      if (!patch || !isClear(grid, notch, others)) return undefined;
      fitted.items.push(...patch);
      fitted.shapes.push(notch);
      metal.push(notch);
    }
  }
  for (const shape of rules.spacingTable ? fitted.shapes.slice() : []) {
    for (const other of metal) {
      for (const wider of joint(shape, other)) {
        if (!isClear(grid, wider, others)) return undefined;
        fitted.shapes.push(wider);
      }
    }
  }
  return fitted;
}
