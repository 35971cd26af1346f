import { isOffGrid } from "../../../assembly/check/shapes.js";
import type { LayerInspection } from "../inspection.js";
import type { Shapes } from "../shapes.js";

export interface OffGrid {
  count: number;
  /** Where the first one is. */
  example?: string;
}

/** Adds a layer's wiring that has an edge off the manufacturing grid to the tally. */
export function tallyOffGrid({ layer, parts, workspace }: LayerInspection, shapes: Shapes, tally: OffGrid): void {
  const { unitsPerMicron, technology } = parts.design;
  const count = workspace.kernels.countOffGrid(shapes.words, shapes.count, technology.manufacturingGrid);
  tally.count += count;
  if (count === 0 || tally.example) return;
  let shape = 0;
  while (!isOffGrid(shapes.words, shape, technology.manufacturingGrid)) shape++;
  const { x0, y0 } = shapes.box(shape);
  tally.example = `${parts.describe(shapes.part(shape))} on ${layer.name} at (${x0 / unitsPerMicron}, ${y0 / unitsPerMicron})`;
}
