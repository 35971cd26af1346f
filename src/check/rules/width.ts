// Metal is too narrow either along a narrow shape, or at the neck between two shapes that barely meet.
import { type Box, grow, orient, overlaps, touches } from "../../model/geometry.js";
import { between, crossSection, quadrant, transpose, verticalEdges } from "../boxes.js";
import { file, type LayerInspection, metalOfNets, microns } from "../inspection.js";
import type { Tile } from "../tiles.js";

/** The orientation FN. */
const MIRRORED = 4;

/** Judges a shape that is narrower than the layer allows. Metal beside it may make up the rest. */
export function checkNarrowShape(inspection: LayerInspection, tile: Tile, shape: number): void {
  const { minWidth } = inspection.layer;
  const whole = tile.box(shape);
  const share = tile.share(whole);
  if (!share) return;
  checkNecks(inspection, tile, [shape], share);
  for (const view of [(box: Box): Box => box, transpose]) {
    const { x0, y0, x1, y1 } = view(share);
    const metal = tile.around(grow(share, minWidth)).map(view);
    const edges = [x0, ...verticalEdges(metal).filter((x) => x0 < x && x < x1), x1];
    for (let i = 0; i + 1 < edges.length; i++) {
      const [low, high] = crossSection(metal, edges[i]).find(([, top]) => top >= y1) ?? [y0, y1];
      if (high - low >= minWidth) continue;
      const box = view({ x0: edges[i], y0: low, x1: edges[i + 1], y1: high });
      fileWidth(inspection, tile, [shape], box, box, high - low);
    }
  }
}

/** Judges two shapes of one net whose overlap is shorter, corner to corner, than the layer's width. */
export function checkSmallOverlap(inspection: LayerInspection, tile: Tile, a: number, b: number): void {
  const [one, other] = [tile.box(a), tile.box(b)];
  const areStaggered = (one.x0 - other.x0) * (one.x1 - other.x1) > 0 && (one.y0 - other.y0) * (one.y1 - other.y1) > 0;
  const overlap = between(one, other);
  const share = tile.share(overlap);
  if (areStaggered && share) checkNecks(inspection, tile, [a, b], share, overlap);
}

/** Finds the inner corners at `place` that face each other across too little metal. Of an `overlap`, one must be its own. */
function checkNecks(inspection: LayerInspection, tile: Tile, shapes: number[], place: Box, overlap?: Box): void {
  const { minWidth } = inspection.layer;
  const near = metalOfNets(inspection, tile, shapes, grow(place, minWidth));
  for (const orientation of [0, MIRRORED]) {
    const metal = near.map((box) => orient(box, orientation));
    const own = overlap && orient(overlap, orientation);
    const upperRight = innerCorners(metal, 1);
    for (const [x0, y0] of innerCorners(metal, -1)) {
      for (const [x1, y1] of upperRight) {
        const width = Math.hypot(x1 - x0, y1 - y0);
        if (x1 < x0 || y1 < y0 || width >= minWidth) continue;
        if (own && (x0 !== own.x0 || y0 !== own.y0) && (x1 !== own.x1 || y1 !== own.y1)) continue;
        const box = orient({ x0, y0, x1, y1 }, orientation);
        if (touches(box, place)) fileWidth(inspection, tile, shapes, box, grow(box, 1), width);
      }
    }
  }
}

/** The inner corners that open up and to the right, or with a `sign` of -1, down and to the left. */
function innerCorners(metal: Box[], sign: number): [number, number][] {
  const corners: [number, number][] = [];
  for (const wall of metal) {
    for (const floor of metal) {
      if (!touches(wall, floor)) continue;
      const [x, y] = sign > 0 ? [wall.x1, floor.y1] : [wall.x0, floor.y0];
      if (!overlaps(wall, quadrant(x, y, -sign, sign)) || !overlaps(floor, quadrant(x, y, sign, -sign))) continue;
      if (!metal.some((box) => overlaps(box, quadrant(x, y, sign, sign)))) corners.push([x, y]);
    }
  }
  return corners;
}

function fileWidth(
  inspection: LayerInspection,
  tile: Tile,
  shapes: number[],
  box: Box,
  blame: Box,
  width: number,
): void {
  const explain = (name: string): string =>
    `${name} is ${microns(inspection, width)} wide, and needs ${microns(inspection, inspection.layer.minWidth)}`;
  file(inspection, tile, { kind: "width", shapes, box, blame, explain });
}
