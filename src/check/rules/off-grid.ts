import type { LayerInspection } from "../inspection.js";
import { ROUTED, SHAPE_WORDS, type Shapes } from "../shapes.js";

export interface OffGrid {
  count: number;
  /** Where the first one is. */
  example?: string;
}

/** Adds a layer's wiring that has an edge off the manufacturing grid to the tally. */
export function tallyOffGrid({ layer, parts }: LayerInspection, shapes: Shapes, tally: OffGrid): void {
  const { unitsPerMicron, technology } = parts.design;
  // As an integer: the remainder of floating-point numbers is many times slower.
  const grid = technology.manufacturingGrid | 0;
  const { words, count } = shapes;
  for (let shape = 0, at = 0; shape < count; shape++, at += SHAPE_WORDS) {
    if (shapes.role(shape) !== ROUTED) continue;
    if (((words[at] % grid) | (words[at + 1] % grid) | (words[at + 2] % grid) | (words[at + 3] % grid)) === 0) continue;
    tally.count++;
    tally.example ??= `${parts.describe(shapes.part(shape))} on ${layer.name} at (${words[at] / unitsPerMicron}, ${words[at + 1] / unitsPerMicron})`;
  }
}
