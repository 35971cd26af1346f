import type { Box } from "../../model/geometry.js";

/** A picture of `width` by `height` pixels, centred on (x, y), with `scale` pixels to a database unit. */
export interface Viewport {
  x: number;
  y: number;
  scale: number;
  width: number;
  height: number;
}

export function windowOf({ x, y, scale, width, height }: Viewport): Box {
  const [dx, dy] = [width / 2 / scale, height / 2 / scale];
  return { x0: x - dx, y0: y - dy, x1: x + dx, y1: y + dy };
}

/** The closest viewport of this size that shows all of `box`. */
export function fitted(box: Box, width: number, height: number): Viewport {
  const scale = Math.min(width / Math.max(1, box.x1 - box.x0), height / Math.max(1, box.y1 - box.y0));
  return { ...centreOf(box), scale, width, height };
}

export function centreOf(box: Box): { x: number; y: number } {
  return { x: (box.x0 + box.x1) / 2, y: (box.y0 + box.y1) / 2 };
}

export function toPixel(view: Viewport, x: number, y: number): [x: number, y: number] {
  return [view.width / 2 + (x - view.x) * view.scale, view.height / 2 - (y - view.y) * view.scale];
}

export function toChip(view: Viewport, x: number, y: number): [x: number, y: number] {
  return [view.x + (x - view.width / 2) / view.scale, view.y - (y - view.height / 2) / view.scale];
}

export function toPixels(view: Viewport, box: Box): [x: number, y: number, width: number, height: number] {
  return [...toPixel(view, box.x0, box.y1), (box.x1 - box.x0) * view.scale, (box.y1 - box.y0) * view.scale];
}
