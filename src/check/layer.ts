// One sweep over a layer: joins what touches, and hands each close pair to the rules.

import { type LayerInspection, tilesToCheck } from "./inspection.js";
import { addMergedShapes } from "./merge.js";
import { checkAreas } from "./rules/area.js";
import { checkEndOfLine, endOfLineReach } from "./rules/end-of-line.js";
import { offDieRule } from "./rules/off-die.js";
import { fileTouch } from "./rules/shorts.js";
import { checkCutOverlap, checkSpacing, spacingReach } from "./rules/spacing.js";
import { checkNarrowShape, checkSmallOverlap } from "./rules/width.js";
import { CONTACT, MERGED, OBSTACLE, PIN, type Shapes } from "./shapes.js";
import { doubtfulBatches } from "./sieve.js";
import type { Tile } from "./tiles.js";

/** Yields how much of the layer is done, from 0 to 1. */
export function* checkLayer(inspection: LayerInspection, shapes: Shapes): Generator<number> {
  const { layer, parts, workspace, connected, faults, notes } = inspection;
  const { owner } = parts;
  const isCut = layer.kind === "cut";
  const minWidth = isCut ? 0 : layer.minWidth;
  for (const _ of addMergedShapes(inspection, shapes)) yield 0;
  const pieces = workspace.sets(workspace.pieces, shapes.count);
  const checkOffDie = offDieRule(inspection);
  const lineEnds = endOfLineReach(layer);
  const lineWidth = Math.max(0, ...layer.endOfLine.map(({ width }) => width));
  const widest = spacingReach(layer, shapes);
  const halo = Math.max(widest, lineEnds + lineWidth, minWidth) + 3;

  const isGivenUp = (partA: number, partB: number): boolean =>
    (faults.isSwamped() || notes.isSwamped()) &&
    (parts.isRouted(partA) || parts.isRouted(partB) ? faults : notes).isSwamped();

  const touching = (tile: Tile, a: number, b: number, dx: number, dy: number): void => {
    const roleA = tile.role(a);
    const roleB = tile.role(b);
    if (roleA === MERGED || roleB === MERGED || (roleA > PIN && roleB > PIN)) return;
    const partA = tile.part(a);
    const partB = tile.part(b);
    if (roleA !== OBSTACLE && roleB !== OBSTACLE) connected.join(partA, partB);
    const areMetal = roleA <= PIN && roleB <= PIN;
    if (areMetal) pieces.join(tile.source[a], tile.source[b]);
    if (isGivenUp(partA, partB)) return;
    if (owner[partA] !== owner[partB]) fileTouch(inspection, tile, a, b);
    else if (!areMetal || (partA === partB && roleA === PIN)) return;
    else if (isCut) checkCutOverlap(inspection, tile, a, b);
    else if (dx * dx + dy * dy < minWidth * minWidth) checkSmallOverlap(inspection, tile, a, b);
  };

  const apart = (tile: Tile, a: number, b: number, dx: number, dy: number): void => {
    const roleA = tile.role(a);
    const roleB = tile.role(b);
    if (roleA === CONTACT || roleB === CONTACT || (roleA === OBSTACLE && roleB === OBSTACLE)) return;
    const partA = tile.part(a);
    const partB = tile.part(b);
    if ((partA === partB && partA < parts.firstPort) || isGivenUp(partA, partB)) return;
    checkSpacing(inspection, tile, a, b, dx, dy);
    if (Math.max(dx, dy) >= lineEnds || roleA === MERGED || roleB === MERGED) return;
    checkEndOfLine(inspection, tile, a, b, dx, dy);
    checkEndOfLine(inspection, tile, b, a, dx, dy);
  };

  for (const tile of tilesToCheck(inspection, shapes, doubtfulBatches(inspection, shapes, halo, widest), halo)) {
    yield tile.done;
    faults.startTile();
    notes.startTile();
    const reach = Math.max(spacingReach(layer, tile), lineEnds, 1) - 1;
    tile.forEachPair(reach, (a, b, dx, dy) =>
      dx > 0 || dy > 0 ? apart(tile, a, b, dx, dy) : touching(tile, a, b, dx, dy),
    );
    for (let shape = 0; shape < tile.count; shape++) {
      const isNarrow = tile.role(shape) < PIN && tile.width(shape) < minWidth;
      if (isNarrow && !isGivenUp(tile.part(shape), tile.part(shape))) checkNarrowShape(inspection, tile, shape);
    }
    checkOffDie(tile);
  }
  if (layer.minArea > 0) checkAreas(inspection, shapes, pieces);
}
