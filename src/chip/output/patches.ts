// Fills the notches that a net's own vias and wires leave between them.
import type { Shape } from "../../model/geometry.js";
import { itemShapes } from "../../model/wiring.js";
import type { Grid } from "../grid/grid.js";
import { isFacing, notchBetween, patchItems } from "../grid/notches.js";
import { widestSpacing } from "../grid/spacing.js";
import type { WiringBuilder } from "./wiring-builder.js";

/** Patches the items from `first` on, on the given layers. */
export function fillNotches({ design, unit }: Grid, layers: Set<number>, out: WiringBuilder, first: number): void {
  const shapes: Shape[] = [];
  for (let item = first; item < out.count; item++) {
    for (const shape of itemShapes(design.technology, out, item)) if (layers.has(shape.layer)) shapes.push(shape);
  }
  shapes.sort((a, b) => a.layer - b.layer || a.x0 - b.x0);
  const near = shapes.map((): Shape[] => []);
  const pairs: [number, number][] = [];
  let reach = 0;
  shapes.forEach((a, i) => {
    if (i === 0 || shapes[i - 1].layer !== a.layer) reach = widestSpacing(design.technology.layers[a.layer]);
    for (let j = i + 1; j < shapes.length && shapes[j].layer === a.layer && shapes[j].x0 < a.x1 + reach; j++) {
      if (shapes[j].y0 >= a.y1 + reach || a.y0 >= shapes[j].y1 + reach) continue;
      near[i].push(shapes[j]);
      near[j].push(a);
      pairs.push([i, j]);
    }
  });
  for (const [i, j] of pairs) {
    const [a, b] = [shapes[i], shapes[j]];
    const notch = notchBetween(design.technology.layers[a.layer], a, b, near[i]);
    const items = notch && isFacing(a, b) && patchItems(design, unit, notch, [a, ...near[i]]);
    if (!items) continue;
    out.addShifted(items, 0, items.length, 0, 0);
    near[i].push(notch);
    near[j].push(notch);
  }
}
