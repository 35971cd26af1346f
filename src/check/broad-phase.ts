// Runs the kernels that join a layer's metal and find the few places and pieces that are in doubt.
import {
  COVERED,
  fitBands,
  hasFlag,
  MAY_BE_FAULTY,
  MAY_BE_WIDE,
  MERGED,
  MERGED_ROUTED,
  putShape,
  ROUTED,
  raiseBands,
  roleOf,
  traitsOf,
} from "../kernels/check.js";
import { type Box, contains } from "../model/geometry.js";
import { maximalRectangles } from "../rules/geometry/union.js";
import type { Solid } from "../rules/site.js";
import type { Focus } from "./focus.js";
import type { LayerInspection } from "./inspection.js";
import { bandsIn, piecesIn, sweepIn } from "./scratch.js";
import { mergedSolid, Solids } from "./solids.js";
import { reportHeap } from "./verdict.js";
import type { LayerWatch } from "./watch.js";

/** A marker's square is about so many tracks across. */
const MARKER_TRACKS = 3;
/** Between turns of the caller. */
const SHAPES_AT_ONCE = 1 << 17;

export interface Doubts {
  solids: Solids;
  markers: Focus;
  /** The shapes of each piece in doubt. */
  pieces: number[][];
}

/** Yields how much is done, from 0 to 1. */
export function* broadPhase(inspection: LayerInspection, watch: LayerWatch): Generator<number, Doubts> {
  const { workspace, setting } = inspection;
  const solids = new Solids(inspection);
  const bounds = workspace.bounds();
  const markers = workspace.focus(bounds, MARKER_TRACKS * (setting.layer.width + watch.pairs.reach));
  yield* sweep(inspection, watch, bounds, markers, 0);

  const drawn = workspace.count;
  const pieces: number[][] = [];
  for (const { members, doubts } of piecesInDoubt(inspection, watch)) {
    if (doubts & MAY_BE_FAULTY) pieces.push(members);
    if (doubts & MAY_BE_WIDE) addMergedShapes(inspection, solids, members, watch);
  }
  if (workspace.count > drawn) for (const _ of sweep(inspection, watch, bounds, markers, drawn)) yield 1;
  markSuspects(inspection, solids, markers);
  return { solids, markers, pieces };
}

function* sweep(
  inspection: LayerInspection,
  watch: LayerWatch,
  bounds: Box,
  markers: Focus,
  firstShape: number,
): Generator<number> {
  const { workspace, setting } = inspection;
  const { memory, scratch, count } = workspace;
  const bands = bandsIn(scratch, setting.layer, watch.pairs);
  fitBands(bands, bounds.x0, bounds.y0, bounds.x1, bounds.y1, setting.layer.width + watch.pairs.reach, count);
  while (!memory.kernels.dealToBands(bands, watch.pairs, scratch.shapes, count)) raiseBands(bands);
  if (watch.pairs.crowdGap > 0) scratch.pairs.fill(0, 0, 2 * count);
  const record = sweepIn(workspace, scratch, watch.pairs, bands, markers.squares);
  const atOnce = Math.ceil((bands.count * SHAPES_AT_ONCE) / count);
  for (let next = 0; next < bands.count; ) {
    const end = Math.min(bands.count, next + atOnce);
    next = memory.kernels.sweepBands(record, next, end, firstShape);
    if (next < end) {
      const [x0, y0, x1, y1, leastRole] = scratch.heap;
      reportHeap(inspection, { x0, y0, x1, y1 }, leastRole === ROUTED);
      next++;
    }
    yield next / bands.count;
  }
}

function* piecesInDoubt(
  { workspace }: LayerInspection,
  watch: LayerWatch,
): Generator<{ members: number[]; doubts: number }> {
  const record = piecesIn(workspace, workspace.scratch);
  const { next, listed } = record;
  const found = workspace.memory.kernels.listPieces(record, watch.pieces, workspace.count);
  for (let at = 0; at < 2 * found; at += 2) {
    const piece = [listed[at]];
    for (let shape = next[listed[at]]; shape !== 0; shape = next[shape]) piece.push(shape);
    yield { members: piece.sort((a, b) => a - b), doubts: listed[at + 1] };
  }
}

/** Adds the wide rectangles that a piece's shapes form together. */
function addMergedShapes(inspection: LayerInspection, solids: Solids, members: number[], watch: LayerWatch): void {
  const { workspace } = inspection;
  const piece = members.map((shape) => solids.at(shape));
  const merges = ({ spacing, designRuleWidth }: Solid, i: number): boolean =>
    spacing === undefined && designRuleWidth === undefined && !hasFlag(workspace.scratch.shapes, members[i], COVERED);
  // A piece has several owners only where they are shorted.
  const byOwner = new Map<number, { own: Solid[]; drawn: Solid[] }>();
  piece.forEach((shape, i) => {
    const lists = byOwner.get(shape.owner) ?? { own: [], drawn: [] };
    byOwner.set(shape.owner, lists);
    lists.own.push(shape);
    if (merges(shape, i)) lists.drawn.push(shape);
  });
  const merged = [...byOwner.values()].flatMap(({ own, drawn }) => {
    return maximalRectangles(drawn, watch.pieces.mergeWidth)
      .filter((box) => watch.isDemanding(box) && !drawn.some((shape) => contains(shape, box)))
      .map((box) => mergedSolid(box, own));
  });
  for (const box of merged) {
    const { role, part } = box;
    if (workspace.count === workspace.capacity) {
      reportHeap(inspection, box, role === "routed");
      return;
    }
    workspace.scratch.pieces[workspace.count] = members[0];
    const traits = traitsOf(role === "routed" ? MERGED_ROUTED : MERGED, 0, 0);
    putShape(workspace.scratch.shapes, workspace.count++, box.x0, box.y0, box.x1, box.y1, part, traits);
  }
}

/** Asks the rules that have a test of their own about each routed shape. */
function markSuspects({ rules, setting, workspace }: LayerInspection, solids: Solids, markers: Focus): void {
  const wiring = workspace.bounds(ROUTED);
  const tests = rules.flatMap(({ rule, terms }) => rule.suspect?.(terms, setting, wiring) ?? []);
  for (let shape = 0; shape < workspace.count && tests.length > 0; shape++) {
    if (roleOf(workspace.scratch.shapes, shape) !== ROUTED) continue;
    const solid = solids.at(shape);
    for (const test of tests) for (const box of test(solid)) markers.mark(box);
  }
}
