// Minimum spacing, notches, cut spacing and parallel-run spacing tables. Distances are Euclidean.
import { type Box, contains, grow, overlaps, touches } from "../../model/geometry.js";
import { type Layer, requiredSpacing } from "../../model/technology.js";
import { between, quadrant, uncovered } from "../boxes.js";
import { file, type LayerInspection, metalOfNets, microns } from "../inspection.js";
import { MERGED, OBSTACLE, PIN, SHAPE_WORDS, type Shapes } from "../shapes.js";
import type { Tile } from "../tiles.js";

/** The most spacing that any of the shapes can ask for. */
export function spacingReach(layer: Layer, shapes: Shapes): number {
  if (!layer.spacingTable) return layer.spacing;
  let widest = 0;
  for (let shape = 0; shape < shapes.count; shape++) widest = Math.max(widest, tableWidth(shapes, shape));
  const { widths, spacings } = layer.spacingTable;
  return Math.max(layer.spacing, ...spacings.filter((_, row) => row === 0 || widest > widths[row]).flat());
}

/** An obstruction stands for any wiring inside it, so it counts as narrow. */
export function tableWidth(shapes: Shapes, shape: number): number {
  return shapes.role(shape) === OBSTACLE ? 0 : shapes.width(shape);
}

/** Judges two shapes that do not touch, and are `dx` and `dy` apart. */
export function checkSpacing(
  inspection: LayerInspection,
  tile: Tile,
  a: number,
  b: number,
  dx: number,
  dy: number,
): void {
  const { layer, parts } = inspection;
  const squared = (dx > 0 ? dx * dx : 0) + (dy > 0 ? dy * dy : 0);
  const least = requiredSpacing(layer, 0, 0);
  const required = requiredSpacing(layer, Math.max(tableWidth(tile, a), tableWidth(tile, b)), -Math.min(dx, dy));
  if (squared >= required * required || parts.inOneCell(tile.part(a), tile.part(b))) return;
  const byTable = squared >= least * least;
  if (!byTable && (tile.role(a) === MERGED || tile.role(b) === MERGED)) return;
  const box = between(tile.box(a), tile.box(b));
  const sameNet = parts.owner[tile.part(a)] === parts.owner[tile.part(b)];
  if (!touches(box, tile.core) || (sameNet && isFilled(parts.owner, tile, a, box))) return;
  fileGap(inspection, tile, a, b, squared, byTable ? required : least, byTable);
}

/** Whether one shape of the same net covers a gap, as it does for most pairs along a wire. */
function isFilled(owner: Int32Array, tile: Tile, shape: number, { x0, y0, x1, y1 }: Box): boolean {
  const { count, words } = tile;
  const net = owner[tile.part(shape)];
  for (let other = 0, at = 0; other < count; other++, at += SHAPE_WORDS) {
    if (words[at] > x0 || words[at + 1] > y0 || words[at + 2] < x1 || words[at + 3] < y1) continue;
    const isAcross = words[at] < x1 && words[at + 1] < y1 && words[at + 2] > x0 && words[at + 3] > y0;
    if (isAcross && tile.role(other) <= PIN && owner[tile.part(other)] === net) return true;
  }
  return false;
}

/** Files the open parts of a gap that is narrower than `needed`. */
function fileGap(
  inspection: LayerInspection,
  tile: Tile,
  a: number,
  b: number,
  squared: number,
  needed: number,
  byTable: boolean,
): void {
  const { layer, parts } = inspection;
  const box = between(tile.box(a), tile.box(b));
  const sameNet = parts.owner[tile.part(a)] === parts.owner[tile.part(b)];
  const explain = (one: string, other: string): string =>
    `${one} is ${microns(inspection, Math.sqrt(squared))} from ${one === other ? "itself" : other}, and needs ${microns(inspection, needed)}`;
  const kind = byTable ? "parallel-run" : layer.kind === "cut" ? "cut-spacing" : sameNet ? "notch" : "spacing";
  // Where either net has more metal in the gap, the gap is filled, or a closer pair is at fault. But narrow metal
  // in front of wide metal does not lessen the spacing that the wide metal needs from another net.
  const inWay = byTable && !sameNet ? [] : metalOfNets(inspection, tile, [a, b], box);
  const open = openParts(tile, a, b, inWay);
  for (const part of open) file(inspection, tile, { kind, shapes: [a, b], box, blame: grow(part, 1), explain });
}

/** The parts of the gap across which two shapes face each other with none of `metal` between them. */
function openParts(tile: Tile, a: number, b: number, metal: Box[]): Box[] {
  const boxA = tile.box(a);
  const boxB = tile.box(b);
  const gap = between(boxA, boxB);
  const inGap = metal.filter((box) => overlaps(box, gap));
  const isApartInX = boxA.x1 <= boxB.x0 || boxB.x1 <= boxA.x0;
  if (isApartInX && (boxA.y1 <= boxB.y0 || boxB.y1 <= boxA.y0)) {
    const [right, up] = [boxA.x1 <= boxB.x0 ? 1 : -1, boxA.y1 <= boxB.y0 ? 1 : -1];
    const isCorner = (dx: number, dy: number): boolean => {
      const [x, y] = [dx > 0 ? gap.x0 : gap.x1, dy > 0 ? gap.y0 : gap.y1];
      const outside = [quadrant(x, y, dx, dy), quadrant(x, y, -dx, dy), quadrant(x, y, dx, -dy)];
      return !metal.some((box) => outside.some((square) => overlaps(box, square)));
    };
    return inGap.length === 0 && isCorner(right, up) && isCorner(-right, -up) ? [gap] : [];
  }
  const across = (box: Box): Box =>
    isApartInX
      ? { x0: gap.x0, y0: box.y0, x1: gap.x1, y1: box.y1 }
      : { x0: box.x0, y0: gap.y0, x1: box.x1, y1: gap.y1 };
  return uncovered(across(between(gap, grow(tile.core, 1))), inGap.map(across));
}

/** Two cuts of one net touch. That is legal only where they make one cut. */
export function checkCutOverlap(inspection: LayerInspection, tile: Tile, a: number, b: number): void {
  const [boxA, boxB] = [tile.box(a), tile.box(b)];
  const box = between(boxA, boxB);
  if (contains(boxA, boxB) || contains(boxB, boxA) || !tile.share(box)) return;
  const explain = (one: string): string => `two cuts of ${one} run into each other`;
  file(inspection, tile, { kind: "cut-spacing", shapes: [a, b], box, blame: grow(box, 1), explain });
}
