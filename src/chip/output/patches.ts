// Fills the notches that a net's own vias and wires leave between them.

import type { Metals } from "../../../assembly/chip/chip.js";
import type { Shape } from "../../model/geometry.js";
import { touches } from "../../model/geometry.js";
import { requiredSpacing } from "../../model/technology.js";
import { itemShapes } from "../../model/wiring.js";
import type { Grid } from "../grid/grid.js";
import { isFacing, notchBetween, patchItems } from "../grid/notches.js";
import { isTooNear, shapesNear, thickness } from "../grid/spacing.js";
import type { WiringBuilder } from "./wiring-builder.js";

/** Patches the items from `first` on, on the layers that have `notchWidths`. */
export function fillNotches(
  { design, unit, reaches }: Grid,
  notchWidths: Int32Array,
  out: WiringBuilder,
  first: number,
): void {
  const shapes: Shape[] = [];
  const patches: Shape[] = [];
  for (let item = first; item < out.count; item++) {
    for (const shape of itemShapes(design.technology, out, item)) if (notchWidths[shape.layer] > 0) shapes.push(shape);
  }
  shapes.sort((a, b) => a.layer - b.layer || a.x0 - b.x0);
  for (let i = 0; i < shapes.length; i++) {
    const a = shapes[i];
    const rules = design.technology.layers[a.layer];
    const reach = reaches[a.layer];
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

/** The kernels' `Metals`. Only the layers that can have notches are searched for them. */
export function metalTables({ design, layers: routed }: Grid, isPlain: boolean): Record<keyof Metals, number[]> {
  const { layers, vias } = design.technology;
  const notchWidths = layers.map(() => 0);
  for (const { index, rules, intricate, viasUp, viasDown } of routed) {
    const thickest = Math.max(
      rules.width,
      ...[...viasUp.map((via) => via.lower), ...viasDown.map((via) => via.upper)].map(thickness),
    );
    const ends = rules.endOfLine.map(({ spacing }) => spacing);
    if (intricate || !isPlain) notchWidths[index] = Math.max(requiredSpacing(rules, thickest, Infinity), ...ends);
  }
  const [viaStarts, viaBoxes] = [[0], [] as number[]];
  for (const { shapes } of vias) {
    for (const { layer, x0, y0, x1, y1 } of shapes) if (notchWidths[layer] > 0) viaBoxes.push(layer, x0, y0, x1, y1);
    viaStarts.push(viaBoxes.length);
  }
  return { halfWidths: layers.map(({ width }) => width / 2), notchWidths, viaStarts, viaBoxes };
}
