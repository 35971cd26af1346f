// The arithmetic of antenna ratios. Areas are in square microns.
import type { AreaRule, DiffusionTable, LayerAntenna, RatioLimit } from "../../model/antenna.js";

export const MEASURES = ["area", "sideArea"] as const;
export type Measure = (typeof MEASURES)[number];

/** A ratio for the plain rules, and one for the DIFF rules, which give credit for diffusion. */
export interface Ratios {
  plain: number;
  credited: number;
}

/** Beyond its points, a table goes on with the slope of its nearest span. */
export function tableAt(table: DiffusionTable, diffusion: number): number {
  let span = 0;
  for (let point = 1; point < table.length; point++) {
    if (table[point][0] === table[point - 1][0]) continue;
    span = point;
    if (diffusion < table[point][0]) break;
  }
  if (span === 0) return table[table.length - 1][1];
  const from = table[span - 1];
  const to = table[span];
  return from[1] + ((diffusion - from[0]) * (to[1] - from[1])) / (to[0] - from[0]);
}

export function partialRatios(
  layer: LayerAntenna,
  { factor, factorNeedsDiffusion }: AreaRule,
  area: number,
  gate: number,
  diffusion: number,
): Ratios {
  const scaled = diffusion > 0 || !factorNeedsDiffusion ? area * factor : area;
  const reduced = layer.areaDiffReduce ? scaled * tableAt(layer.areaDiffReduce, diffusion) : scaled;
  const bonus = layer.gatePlusDiff && diffusion > 0 ? Math.max(0, tableAt(layer.gatePlusDiff, diffusion)) : 0;
  return { plain: scaled / gate, credited: (reduced - layer.areaMinusDiff * diffusion) / (gate + bonus) };
}

/** The limit that holds at a diffusion area, with the ratio that it bounds. A limit of 0 is none. */
export function heldTo(limit: RatioLimit, ratios: Ratios, diffusion: number): { ratio: number; limit: number } {
  if (limit.plain && diffusion === 0) return { ratio: ratios.plain, limit: limit.plain };
  return { ratio: ratios.credited, limit: limit.withDiffusion ? tableAt(limit.withDiffusion, diffusion) : 0 };
}

export function isLimited({ plain, withDiffusion }: RatioLimit): boolean {
  return Boolean(plain || withDiffusion);
}

/** The most that a layer's factors can scale an area by, whatever the diffusion. */
export function greatestScale({ areaDiffReduce }: LayerAntenna, { factor, factorNeedsDiffusion }: AreaRule): number {
  const reduction = areaDiffReduce ? Math.max(1, ...extremes(areaDiffReduce)) : 1;
  return reduction * (factorNeedsDiffusion ? Math.max(1, factor) : factor);
}

/** The lowest that a limit can be, for a diffusion area of `from` or more. */
export function leastLimit({ plain, withDiffusion }: RatioLimit, from: number): number {
  const limits = withDiffusion ? extremes(withDiffusion, from) : [];
  return Math.max(0, Math.min((from === 0 && plain) || Infinity, ...limits));
}

/** Values of a table, among which are its least and its greatest, from an area up to a square metre of diffusion. */
function extremes(table: DiffusionTable, from = 0): number[] {
  return [
    tableAt(table, from),
    ...table.flatMap(([area, value]) => (area >= from ? [value] : [])),
    tableAt(table, 1e12),
  ];
}
