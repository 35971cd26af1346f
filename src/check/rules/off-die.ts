import { type Box, contains, grow, touches } from "../../model/geometry.js";
import type { Layer } from "../../model/technology.js";
import { uncovered } from "../boxes.js";
import { givenMetal, type LayerInspection } from "../inspection.js";
import { ROUTED } from "../shapes.js";
import type { Tile } from "../tiles.js";

/** Wiring may overhang the die a little, as it must to reach a pin on the edge. */
export function overhang({ width, spacing }: Layer): number {
  return 2 * width + spacing;
}

/** Makes the test of a tile for wiring off the die. */
export function offDieRule({ layer, parts, faults }: LayerInspection): (tile: Tile) => void {
  const { die, offDie } = parts.design;
  const allowed: Box[] = uncovered(die, offDie).map((box) => grow(box, overhang(layer)));
  const explain = (name: string): string => `${name} lies off the die`;
  return (tile) => {
    const near = allowed.filter((box) => touches(box, grow(tile.core, 1)));
    if (near.some((box) => contains(box, tile.core))) return;
    for (let shape = 0; shape < tile.count; shape++) {
      const share = tile.role(shape) === ROUTED && tile.share(tile.box(shape));
      if (!share || near.some((box) => contains(box, share))) continue;
      for (const box of uncovered(share, [...near, ...givenMetal(parts, tile, shape, share)])) {
        faults.add({ kind: "off-die", layer, box, parts: [tile.part(shape)], explain });
      }
    }
  };
}
