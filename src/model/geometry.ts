/** An axis-parallel rectangle in database units, with `x0 <= x1` and `y0 <= y1`. */
export interface Box {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

/** A rectangle on a layer, which is an index into `Technology.layers`. */
export interface Shape extends Box {
  layer: number;
}

/** The model stores an orientation as its index here. */
export const ORIENTATIONS = ["N", "W", "S", "E", "FN", "FW", "FS", "FE"] as const;

/** Per orientation, `[a, b, c, d]` of x' = ax + by, y' = cx + dy. */
const MATRICES = [
  [1, 0, 0, 1],
  [0, -1, 1, 0],
  [-1, 0, 0, -1],
  [0, 1, -1, 0],
  [-1, 0, 0, 1],
  [0, 1, 1, 0],
  [1, 0, 0, -1],
  [0, -1, -1, 0],
];

/** Turns a box about the origin. */
export function orient<Kind extends Box>(box: Kind, orientation: number): Kind {
  const [a, b, c, d] = MATRICES[orientation];
  const [xa, xb] = [a * box.x0 + b * box.y0, a * box.x1 + b * box.y1];
  const [ya, yb] = [c * box.x0 + d * box.y0, c * box.x1 + d * box.y1];
  return {
    ...box,
    x0: Math.min(xa, xb) + 0,
    y0: Math.min(ya, yb) + 0,
    x1: Math.max(xa, xb) + 0,
    y1: Math.max(ya, yb) + 0,
  };
}

export function shift<Kind extends Box>(box: Kind, dx: number, dy: number): Kind {
  return { ...box, x0: box.x0 + dx, y0: box.y0 + dy, x1: box.x1 + dx, y1: box.y1 + dy };
}

export function grow<Kind extends Box>(box: Kind, by: number): Kind {
  return { ...box, x0: box.x0 - by, y0: box.y0 - by, x1: box.x1 + by, y1: box.y1 + by };
}

/** Where a shape of a cell lands when the cell is placed with the lower left corner of its outline at (x, y). */
export function place<Kind extends Box>(
  box: Kind,
  cell: { width: number; height: number },
  orientation: number,
  x: number,
  y: number,
): Kind {
  const outline = orient({ x0: 0, y0: 0, x1: cell.width, y1: cell.height }, orientation);
  return shift(orient(box, orientation), x - outline.x0, y - outline.y0);
}

/** True when the boxes overlap or abut. */
export function touches(a: Box, b: Box): boolean {
  return a.x0 <= b.x1 && b.x0 <= a.x1 && a.y0 <= b.y1 && b.y0 <= a.y1;
}

export function boundingBox(boxes: Iterable<Box>): Box {
  const bounds = { x0: Infinity, y0: Infinity, x1: -Infinity, y1: -Infinity };
  for (const box of boxes) {
    bounds.x0 = Math.min(bounds.x0, box.x0);
    bounds.y0 = Math.min(bounds.y0, box.y0);
    bounds.x1 = Math.max(bounds.x1, box.x1);
    bounds.y1 = Math.max(bounds.y1, box.y1);
  }
  return bounds;
}
