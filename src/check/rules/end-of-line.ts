import { type Box, grow, orient, overlaps } from "../../model/geometry.js";
import type { EndOfLineRule, Layer } from "../../model/technology.js";
import { between, crossSection } from "../boxes.js";
import { file, type LayerInspection, microns } from "../inspection.js";
import { PIN } from "../shapes.js";
import type { Tile } from "../tiles.js";

const QUARTER_TURNS = 4;

/** How far from a line's end another shape can be at fault. */
export function endOfLineReach({ endOfLine }: Layer): number {
  return Math.max(0, ...endOfLine.flatMap(({ spacing, within }) => [spacing, within]));
}

/** Judges the ends of `line` against a shape that does not touch it, and is `dx` and `dy` away. */
export function checkEndOfLine(
  inspection: LayerInspection,
  tile: Tile,
  line: number,
  other: number,
  dx: number,
  dy: number,
): void {
  if (tile.role(line) > PIN) return;
  for (const rule of inspection.layer.endOfLine) {
    if (Math.max(dx, dy) >= Math.max(rule.spacing, rule.within) || Math.min(dx, dy) >= rule.within) continue;
    if (tile.width(line) >= rule.width || inspection.parts.inOneCell(tile.part(line), tile.part(other))) continue;
    for (let turns = 0; turns < QUARTER_TURNS; turns++) checkEnd(inspection, tile, line, other, rule, turns);
  }
}

/** Judges the end that points right once the tile is turned. */
function checkEnd(
  inspection: LayerInspection,
  tile: Tile,
  line: number,
  other: number,
  rule: EndOfLineRule,
  turns: number,
): void {
  const turn = (box: Box): Box => orient(box, turns);
  const turnBack = (box: Box): Box => orient(box, (QUARTER_TURNS - turns) % QUARTER_TURNS);
  const { x1: x, y0, y1 } = turn(tile.box(line));
  const ahead = { x0: x, y0: y0 - rule.within, x1: x + rule.spacing, y1: y1 + rule.within };
  const intruder = turn(tile.box(other));
  if (y1 - y0 >= rule.width || !overlaps(ahead, intruder)) return;
  const edge = { x0: x, y0, x1: x, y1 };
  if (!tile.share(turnBack(edge))) return;

  // The drawn edge may be part of a longer one, or lie inside other metal.
  const metal = tile.around(grow(turnBack(edge), rule.width)).map(turn);
  const [low, high] = crossSection(metal, x - 1).find(([, top]) => top >= y1) ?? [y0, y1];
  if (high - low >= rule.width || crossSection(metal, x).some(([bottom, top]) => bottom <= high && top >= low)) return;

  const inside = between(ahead, intruder);
  const box = turnBack({ ...inside, x0: x, x1: inside.x0 });
  const blame = turnBack({ ...ahead, x0: x - 1, x1: inside.x0 + 1 });
  const explain = (one: string, two: string): string =>
    `a line's end leaves ${microns(inspection, inside.x0 - x)} between ${one} and ${one === two ? "itself" : two}, and needs ${microns(inspection, rule.spacing)}`;
  file(inspection, tile, { kind: "end-of-line", shapes: [line, other], box, blame, explain });
}
