// Finds the shapes in a window.
import { divide, i32 } from "../../arrays.js";
import { CornerIndex, Found, fileCorner, findCorners } from "./corner-index.js";
import { Shapes } from "./shapes.js";

export class ShapeIndex {
  shapes!: Shapes;
  corners!: CornerIndex;
}

export function fileShape(index: ShapeIndex, row: i32): void {
  fileCorner(index.corners, index.shapes, row, divide(row, index.shapes.stride));
}

/** Finds the rows of a layer's shapes that lie within `margin` of a window, which is a row of another table. Returns how many. */
export function findShapes(
  index: ShapeIndex,
  found: Found,
  layer: i32,
  windows: Shapes,
  window: i32,
  margin: i32,
): i32 {
  const shapes = index.shapes;
  findCorners(index.corners, found, layer, windows, window, margin);
  let count = 0;
  for (let i = 0; i < found.count; i++) {
    const row = found.rows[i] * shapes.stride;
    if (shapes.x0[row] > windows.x1[window] + margin || shapes.x1[row] < windows.x0[window] - margin) continue;
    if (shapes.y0[row] > windows.y1[window] + margin || shapes.y1[row] < windows.y0[window] - margin) continue;
    if (shapes.layer[row] === layer) found.rows[count++] = row;
  }
  found.count = count;
  return count;
}
