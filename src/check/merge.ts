// A spacing table's widths and run lengths are those of the metal, however it is drawn.

import { DisjointSets } from "../model/disjoint-sets.js";
import { type Box, contains, overlaps, touches } from "../model/geometry.js";
import { requiredSpacing } from "../model/technology.js";
import { maximalRectangles, uncovered } from "./boxes.js";
import { Focus } from "./focus.js";
import { type LayerInspection, tilesToCheck } from "./inspection.js";
import type { Parts } from "./parts.js";
import { tableWidth } from "./rules/spacing.js";
import { MERGED, PIN, ROUTED, SHAPE_WORDS, Shapes } from "./shapes.js";
import { doubtfulBatches } from "./sieve.js";
import { type Tile, wholeLayer } from "./tiles.js";

/** A piece of more shapes than this, such as a power mesh, is merged a tile at a time. */
const MOST_AT_ONCE = 64;

/** Adds the rectangles that shapes form together, where the table may ask more for them than the least spacing. */
export function* addMergedShapes(inspection: LayerInspection, shapes: Shapes): Generator<void> {
  const { layer } = inspection;
  if (!layer.spacingTable) return;
  const { widths, runLengths, spacings } = layer.spacingTable;
  const least = requiredSpacing(layer, 0, 0);
  const firstWideRow = spacings.findIndex((row) => row.some((spacing) => spacing > least));
  if (firstWideRow < 0) return;
  const wide = firstWideRow > 0 ? widths[firstWideRow] : 0;
  const halo = Math.max(...widths, ...runLengths) + 1;
  const merged = new Shapes();
  yield* mergeShapes(inspection, shapes, halo, wide, merged);
  // A narrow rectangle counts only by its length, and only where it faces wide metal.
  if (runLengths.length > 1 && wide > 0) {
    const wideMetal: Box[] = [];
    for (const list of [shapes, merged]) {
      for (let shape = 0; shape < list.count; shape++)
        if (tableWidth(list, shape) > wide) wideMetal.push(list.box(shape));
    }
    if (wideMetal.length === 0) return;
    merged.count = 0;
    yield* mergeShapes(inspection, new Focus(layer, wideMetal).seen(shapes), halo, 0, merged);
  }
  for (let shape = 0; shape < merged.count; shape++) shapes.copy(merged, shape);
}

/** Adds to `merged` the rectangles wider than `least` that no one shape covers. */
function* mergeShapes(
  inspection: LayerInspection,
  shapes: Shapes,
  halo: number,
  least: number,
  merged: Shapes,
): Generator<void> {
  const mergePiece = (from: Shapes, piece: number[], core?: Box): void => {
    if (!hasRoomFor(from, piece, least)) return;
    const drawn = piece.map((shape) => from.box(shape));
    for (const box of maximalRectangles(drawn, least)) {
      if ((core && !touches(box, core)) || drawn.some((other) => contains(other, box))) continue;
      merged.add(box.x0, box.y0, box.x1, box.y1, makerOf(from, piece, drawn, box), MERGED);
    }
  };
  const pieces = inspection.workspace.sets(inspection.workspace.pieces, shapes.count);
  for (const tile of tilesToCheck(inspection, shapes, doubtfulBatches(inspection, shapes, 1), 1)) {
    yield;
    forEachJoint(inspection.parts, tile, (a, b) => pieces.join(tile.source[a], tile.source[b]));
  }
  const large = new Shapes();
  pieces.forEachGroup((piece) => {
    if (piece.length <= MOST_AT_ONCE) mergePiece(shapes, piece);
    else if (hasRoomFor(shapes, piece, least)) for (const shape of piece) large.copy(shapes, shape);
  });
  for (const tile of tilesToCheck(inspection, large, [wholeLayer(large)], halo)) {
    yield;
    const inTile = new DisjointSets(tile.count);
    forEachJoint(inspection.parts, tile, (a, b) => inTile.join(a, b));
    inTile.forEachGroup((piece) => mergePiece(tile, piece, tile.core));
  }
}

/** Whether a piece is large enough, and has enough metal, to fill a square with sides longer than `least`. */
function hasRoomFor(shapes: Shapes, piece: number[], least: number): boolean {
  const { words } = shapes;
  const side = least + 1;
  let area = 0;
  let { x0, y0, x1, y1 } = shapes.box(piece[0]);
  for (let i = 0; i < piece.length; i++) {
    const at = piece[i] * SHAPE_WORDS;
    area += Math.min(words[at + 2] - words[at], side) * Math.min(words[at + 3] - words[at + 1], side);
    x0 = Math.min(x0, words[at]);
    y0 = Math.min(y0, words[at + 1]);
    x1 = Math.max(x1, words[at + 2]);
    y1 = Math.max(y1, words[at + 3]);
  }
  return area >= side * side && Math.min(x1 - x0, y1 - y0) >= side;
}

/** Visits the pairs of shapes of one net that touch. */
function forEachJoint({ owner }: Parts, tile: Tile, visit: (a: number, b: number) => void): void {
  tile.forEachPair(0, (a, b) => {
    if (tile.role(a) <= PIN && tile.role(b) <= PIN && owner[tile.part(a)] === owner[tile.part(b)]) visit(a, b);
  });
}

/** The part that answers for a rectangle in a piece: the router's, unless pins and supply wiring alone cover it. */
function makerOf(shapes: Shapes, piece: number[], drawn: Box[], box: Box): number {
  const given: Box[] = [];
  let firstGiven = -1;
  let firstRouted = -1;
  for (let i = piece.length - 1; i >= 0; i--) {
    if (!overlaps(drawn[i], box)) continue;
    if (shapes.role(piece[i]) === ROUTED) firstRouted = piece[i];
    else {
      firstGiven = piece[i];
      given.push(drawn[i]);
    }
  }
  return shapes.part(firstRouted < 0 || uncovered(box, given).length === 0 ? firstGiven : firstRouted);
}
