// Runs assembly/check/sieve.ts over a layer, so that the rules see only the few places that are in doubt.
import { CROWD, NEAR_WORDS, type Sieve } from "../../assembly/check/sieve.js";
import type { Box } from "../model/geometry.js";
import type { LayerInspection } from "./inspection.js";
import { endOfLineReach } from "./rules/end-of-line.js";
import { overhang } from "./rules/off-die.js";
import type { Shapes } from "./shapes.js";
import { type Batch, batchOf, wholeLayer } from "./tiles.js";

const SQUARE_SHAPES = 8;
/** Between turns of the caller. */
const SQUARES_AT_ONCE = 1 << 15;
/** Across a larger region, the kernels' sums could overflow. */
const WIDEST = 2 ** 30;

/** The boxes in `bounds` that wiring must not touch to be plainly on the die. */
function offDieBoxes(inspection: LayerInspection, bounds: Box): number[] {
  const { die, offDie } = inspection.parts.design;
  const margin = overhang(inspection.layer) + 1;
  const { x0, y0, x1, y1 } = bounds;
  return [
    { x0, y0, x1: die.x0 - margin, y1 },
    { x0, y0, x1, y1: die.y0 - margin },
    { x0: die.x1 + margin, y0, x1, y1 },
    { x0, y0: die.y1 + margin, x1, y1 },
    ...offDie,
  ].flatMap((box) => (box.x0 <= box.x1 && box.y0 <= box.y1 ? [box.x0, box.y0, box.x1, box.y1] : []));
}

function sieveFor(inspection: LayerInspection, bounds: Box, reach: number, jointsOnly: boolean): Sieve {
  const { layer, workspace } = inspection;
  const { widths = [], spacings: table = [] } = layer.spacingTable ?? {};
  const rows = [-1, layer.spacing, ...table.flatMap((row, i) => [i > 0 ? widths[i] : -1, Math.max(...row)])];
  const ends = layer.endOfLine.flatMap(({ spacing, width, within }) => [spacing, width, within]);
  const boxes = jointsOnly ? [] : offDieBoxes(inspection, bounds);
  return {
    jointsOnly: Number(jointsOnly),
    routedOnly: Number(!inspection.takesNotes),
    isCut: Number(layer.kind === "cut"),
    minWidth: jointsOnly || layer.kind === "cut" ? 0 : layer.minWidth,
    reach: jointsOnly ? 1 : Math.max(1, reach, endOfLineReach(layer)),
    spacings: workspace.intsFrom(rows),
    spacingsEnd: rows.length,
    lineEnds: workspace.intsFrom(ends),
    lineEndsEnd: ends.length,
    offDie: workspace.intsFrom(boxes),
    offDieEnd: boxes.length,
    owner: workspace.owner,
    cellOf: workspace.cellOf,
    connected: workspace.connected,
    pieces: workspace.pieces,
    near: workspace.intsFrom(new Int32Array(CROWD * NEAR_WORDS)),
    nearEnd: 0,
  };
}

/**
 * Joins the parts that touch, and the shapes in the workspace's `pieces`, and yields the batches that are still to be
 * traced and judged. Shapes `reach` apart are in order. With no `reach`, it only joins the shapes of each net.
 */
export function* doubtfulBatches(
  inspection: LayerInspection,
  shapes: Shapes,
  halo: number,
  reach?: number,
): Generator<Batch> {
  const { workspace } = inspection;
  const { kernels, everyShape, squareEnds: ends, dealt } = workspace;
  const { words, count } = shapes;
  if (count === 0) return;
  if (words !== workspace.words) return yield wholeLayer(shapes);
  const corners = workspace.intsFrom([0, 0, 0, 0]);
  kernels.boundShapes(words, count, corners);
  const [x0, y0, x1, y1] = corners;
  const [region, longer] = [{ x0, y0, x1, y1 }, Math.max(x1 - x0, y1 - y0)];
  if (longer + 2 * halo > WIDEST) return yield wholeLayer(shapes);
  kernels.countUp(everyShape, count);
  const ideal = Math.max(
    Math.sqrt(((x1 - x0) * (y1 - y0) * SQUARE_SHAPES) / count),
    (longer * SQUARE_SHAPES) / count,
    2 * halo,
  );
  for (let side = Math.min(WIDEST, Math.ceil(ideal)); ; side = Math.min(WIDEST, 2 * side)) {
    const [columns, rows] = [x1 - x0, y1 - y0].map((length) => Math.ceil(length / side) || 1);
    const squares = { x0, y0, side, columns, rows, halo, ends };
    const total = kernels.countDealt(squares, words, everyShape, count, dealt.length);
    if (total < 0) continue;
    kernels.dealShapes(squares, words, everyShape, count, dealt, total);
    const sieve = sieveFor(inspection, region, reach ?? 0, reach === undefined);
    for (let square = 0; square < columns * rows; ) {
      const end = Math.min(columns * rows, square + SQUARES_AT_ONCE);
      square = kernels.sift(sieve, squares, words, dealt, square, end);
      const done = square / (columns * rows);
      yield square < end
        ? batchOf(squares, dealt, square++, region, done)
        : { members: dealt.subarray(0, 0), region, done };
    }
    return;
  }
}
