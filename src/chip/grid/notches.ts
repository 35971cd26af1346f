// Gaps between the shapes of one net that are too narrow, and the patches that fill them.
import type { Design } from "../../model/design.js";
import { type Box, type Shape, touches } from "../../model/geometry.js";
import type { Layer } from "../../model/technology.js";
import { RECT, WIRE } from "../../model/wiring.js";
import { covers, isTooNear } from "./spacing.js";

/** DEF has had patches since this version. */
export const PATCH_VERSION = 5.8;

/** The gap between two shapes of a net if it is too narrow and none of `metal` fills it. */
export function notchBetween(rules: Layer, a: Shape, b: Box, metal: Box[]): Shape | undefined {
  if (touches(a, b) || !isTooNear(rules, a, b)) return undefined;
  const xa = Math.max(a.x0, b.x0);
  const xb = Math.min(a.x1, b.x1);
  const ya = Math.max(a.y0, b.y0);
  const yb = Math.min(a.y1, b.y1);
  const gap = {
    layer: a.layer,
    x0: Math.min(xa, xb),
    y0: Math.min(ya, yb),
    x1: Math.max(xa, xb),
    y1: Math.max(ya, yb),
  };
  return covers(metal, gap) ? undefined : gap;
}

/** True when a gap lies between sides of the two shapes, not corners. Only then is it safe to fill. */
export function isFacing(a: Box, b: Box): boolean {
  return (a.y0 < b.y1 && b.y0 < a.y1) || (a.x0 < b.x1 && b.x0 < a.x1);
}

/** Widens a patch to a wire's width along one axis, into metal that is there anyway. */
function widen(
  patch: Shape,
  width: number,
  unit: number,
  metal: Box[],
  low: "x0" | "y0",
  high: "x1" | "y1",
): Shape | undefined {
  const lack = width - (patch[high] - patch[low]);
  if (lack <= 0) return patch;
  return [0, lack, Math.floor(lack / 2 / unit) * unit]
    .map((below) => ({ ...patch, [low]: patch[low] - below, [high]: patch[high] + lack - below }))
    .find((wider) => covers([patch, ...metal], wider));
}

/** The wiring items for a patch. An older DEF has only wires for it, and those cannot fill every gap. */
export function patchItems(design: Design, unit: number, patch: Shape, metal: Box[]): number[] | undefined {
  const { layer } = patch;
  const isOnGrid = (values: number[]): boolean => values.every((value) => value % design.defUnit === 0);
  if (design.version >= PATCH_VERSION) {
    const corners = [patch.x0, patch.y0, patch.x1, patch.y1];
    return isOnGrid(corners) ? [RECT, layer, ...corners] : undefined;
  }
  const { width } = design.technology.layers[layer];
  const tall = widen(patch, width, unit, metal, "y0", "y1");
  const full = tall && widen(tall, width, unit, metal, "x0", "x1");
  if (!full) return undefined;
  const [x0, y0, x1, y1] = [full.x0 + width / 2, full.y0 + width / 2, full.x1 - width / 2, full.y1 - width / 2];
  const items: number[] = [];
  for (let y = y0; y < y1 + width; y += width) {
    if (x0 < x1) items.push(WIRE, layer, x0, Math.min(y, y1), x1, Math.min(y, y1));
  }
  if (x0 === x1) items.push(WIRE, layer, x0, y0, x1, y1);
  return isOnGrid([x0, y0, x1, y1, width]) ? items : undefined;
}
