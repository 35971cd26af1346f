import { type Box, boundingBox } from "../../model/geometry.js";
import { crossSection, verticalEdges } from "../boxes.js";
import type { DisjointSets } from "../disjoint-sets.js";
import type { LayerInspection } from "../inspection.js";
import { PIN, ROUTED, type Shapes } from "../shapes.js";

/** Judges each piece of metal on a layer. A piece that has a pin in it is the library's business. */
export function checkAreas(
  { layer, parts, faults, notes }: LayerInspection,
  shapes: Shapes,
  pieces: DisjointSets,
): void {
  const settled = new Uint8Array(shapes.count);
  // Each piece's shapes are chained from its root, which is the first of them.
  const next = new Int32Array(shapes.count);
  for (let shape = 0; shape < shapes.count; shape++) {
    const root = pieces.root(shape);
    const { x0, y0, x1, y1 } = shapes.box(shape);
    if (shapes.role(shape) >= PIN || (x1 - x0) * (y1 - y0) >= layer.minArea) settled[root] = 1;
    if (root === shape) continue;
    next[shape] = next[root];
    next[root] = shape;
  }
  const squareMicrons = (area: number): string => `${Number((area / parts.design.unitsPerMicron ** 2).toFixed(6))} µm²`;
  for (let root = 0; root < shapes.count; root++) {
    if (settled[root] || pieces.root(root) !== root) continue;
    const members = [root];
    for (let shape = next[root]; shape !== 0; shape = next[shape]) members.push(shape);
    const boxes = members.map((shape) => shapes.box(shape));
    const area = areaUpTo(boxes, layer.minArea);
    if (area >= layer.minArea) continue;
    (members.some((shape) => shapes.role(shape) === ROUTED) ? faults : notes).add({
      kind: "area",
      layer,
      box: boundingBox(boxes),
      parts: [shapes.part(root)],
      explain: (name) => `a piece of ${name} has ${squareMicrons(area)}, and needs ${squareMicrons(layer.minArea)}`,
    });
  }
}

/** The area of the boxes' union. The sum stops once it is `enough`. */
function areaUpTo(boxes: Box[], enough: number): number {
  const edges = verticalEdges(boxes);
  let area = 0;
  for (let i = 0; i + 1 < edges.length && area < enough; i++) {
    for (const [low, high] of crossSection(boxes, edges[i])) area += (high - low) * (edges[i + 1] - edges[i]);
  }
  return area;
}
