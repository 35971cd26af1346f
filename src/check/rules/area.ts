import type { DisjointSets } from "../../model/disjoint-sets.js";
import { boundingBox } from "../../model/geometry.js";
import { areaUpTo } from "../boxes.js";
import type { LayerInspection } from "../inspection.js";
import { PIN, ROUTED, SHAPE_WORDS, type Shapes } from "../shapes.js";

/** Judges each piece of metal on a layer. A piece that has a pin in it is the library's business. */
export function checkAreas(inspection: LayerInspection, shapes: Shapes, pieces: DisjointSets): void {
  const { minArea } = inspection.layer;
  const { words, count } = shapes;
  const settled = new Uint8Array(count);
  // Each piece's shapes are chained from its root, which is the first of them.
  const next = new Int32Array(count);
  for (let shape = 0, at = 0; shape < count; shape++, at += SHAPE_WORDS) {
    const root = pieces.root(shape);
    if (shapes.role(shape) >= PIN || (words[at + 2] - words[at]) * (words[at + 3] - words[at + 1]) >= minArea)
      settled[root] = 1;
    if (root === shape) continue;
    settled[shape] = 1;
    next[shape] = next[root];
    next[root] = shape;
  }
  for (let root = settled.indexOf(0); root >= 0; root = settled.indexOf(0, root + 1)) {
    const members = [root];
    for (let shape = next[root]; shape !== 0; shape = next[shape]) members.push(shape);
    checkPiece(inspection, shapes, members);
  }
}

function checkPiece({ layer, parts, faults, notes }: LayerInspection, shapes: Shapes, members: number[]): void {
  const boxes = members.map((shape) => shapes.box(shape));
  const area = areaUpTo(boxes, layer.minArea);
  if (area >= layer.minArea) return;
  const squareMicrons = (units: number): string =>
    `${Number((units / parts.design.unitsPerMicron ** 2).toFixed(6))} µm²`;
  (members.some((shape) => shapes.role(shape) === ROUTED) ? faults : notes).add({
    kind: "area",
    layer,
    box: boundingBox(boxes),
    parts: [shapes.part(members[0])],
    explain: (name) => `a piece of ${name} has ${squareMicrons(area)}, and needs ${squareMicrons(layer.minArea)}`,
  });
}
