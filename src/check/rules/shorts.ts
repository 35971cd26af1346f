import { grow } from "../../model/geometry.js";
import { between } from "../boxes.js";
import { file, type LayerInspection } from "../inspection.js";
import { OBSTACLE } from "../shapes.js";
import type { Tile } from "../tiles.js";

const explainTouch = (a: string, b: string): string => `${a} touches ${b}`;

/** Two shapes of different owners touch: a short, or wiring on an obstruction. */
export function fileTouch(inspection: LayerInspection, tile: Tile, a: number, b: number): void {
  const box = between(tile.box(a), tile.box(b));
  const share = tile.share(box);
  if (!share) return;
  const kind = tile.role(a) === OBSTACLE || tile.role(b) === OBSTACLE ? "obstruction" : "short";
  file(inspection, tile, { kind, shapes: [a, b], box, blame: grow(share, 1), explain: explainTouch });
}
