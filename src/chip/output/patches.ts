// Fills the notches that a net's own vias and wires leave between them.

import type { Shape } from "../../model/geometry.js";
import { touches } from "../../model/geometry.js";
import { itemShapes } from "../../model/wiring.js";
import type { Grid } from "../grid/grid.js";
import { isFacing, notchBetween, patchItems } from "../grid/notches.js";
import { isTooNear, shapesNear, widestSpacing } from "../grid/spacing.js";
import type { WiringBuilder } from "./wiring-builder.js";

/** Patches the items from `first` on, on the given layers. */
export function fillNotches({ design, unit }: Grid, layers: Set<number>, out: WiringBuilder, first: number): void {
  const shapes: Shape[] = [];
  const patches: Shape[] = [];
  for (let item = first; item < out.count; item++) {
    for (const shape of itemShapes(design.technology, out, item)) if (layers.has(shape.layer)) shapes.push(shape);
  }
  shapes.sort((a, b) => a.layer - b.layer || a.x0 - b.x0);
  let reach = 0;
  for (let i = 0; i < shapes.length; i++) {
    const a = shapes[i];
    const rules = design.technology.layers[a.layer];
    if (i === 0 || shapes[i - 1].layer !== a.layer) reach = widestSpacing(rules);
    for (let j = i + 1; j < shapes.length && shapes[j].layer === a.layer && shapes[j].x0 < a.x1 + reach; j++) {
      const b = shapes[j];
      if (touches(a, b) || !isFacing(a, b) || !isTooNear(rules, a, b)) continue;
      const metal = shapesNear(shapes, a.layer, a, reach).concat(shapesNear(patches, a.layer, a, reach));
      const notch = notchBetween(rules, a, b, metal);
      const items = notch && patchItems(design, unit, notch, metal);
      if (!items) continue;
      out.addAll(items);
      patches.push(notch);
    }
  }
}
