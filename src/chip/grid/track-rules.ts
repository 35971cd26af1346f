// What a metal's rules mean for wires that keep to its tracks. This is the one place where they become tables.

import type { Kernels } from "../../kernels/engine.js";
import { beside } from "../../kernels/memory.js";
import { firstFrom } from "../../model/first-from.js";
import { requiredSpacing, type Technology } from "../../model/technology.js";
import { limitsOf } from "../../rules/limits.js";
import { endReachAcross, endSpacing, leastPitch, padReach, padsOf, sideSpacing, suitsLattice } from "./pads.js";
import { closestPair } from "./sorted.js";
import type { Metal } from "./stack.js";
import { reachOf } from "./vias.js";

/** Per stop. See `LineEnds` in the kernels. */
export interface EndTable {
  low: Int32Array;
  high: Int32Array;
  keepOut: Int32Array;
  /** How far a keep-out goes past its stop, at most. */
  reach: number;
}

/** See `Levels` in the kernels. */
export interface TrackRules {
  /** One table, or one for the even tracks and one for the odd. */
  ends: EndTable[];
  sideRoom: number;
  drawsEndsOut: boolean;
  hasLattice: boolean;
  allowsJogs: boolean;
  isIntricate: boolean;
  minSpan: number;
  stackHasArea: boolean;
  minLength: number;
  padSpacing: number;
  cutAlong: number;
  cutAcross: number;
  cutSpacing: number;
  crowdSpacing: number;
  crowdedCuts: number;
}

const snapUp = (length: number, unit: number): number => Math.ceil(length / unit) * unit;
const snapDown = (length: number, unit: number): number => Math.floor(length / unit) * unit;

/** `fill` finds the ends and their keep-outs. */
function endTable(stops: Int32Array, fill: (table: Omit<EndTable, "reach">, kernels: Kernels) => void): EndTable {
  return beside(stops, ({ kernels, ints }) => {
    const table = { low: ints(stops.length), high: ints(stops.length), keepOut: ints(stops.length) };
    fill(table, kernels);
    return { ...table, reach: kernels.longestKeepOut(table.keepOut, stops, stops.length) };
  });
}

function looseEnds(stops: Int32Array, pad: number, gap: number, unit: number): EndTable {
  return endTable(stops, ({ low, high, keepOut }, kernels) =>
    kernels.loosenEnds(low, high, keepOut, stops, stops.length, pad, gap, unit),
  );
}

/** Ends lie `overlap` past the nearest of the `cuts` that their pads allow. */
function latticeEnds(stops: Int32Array, cuts: number[], pad: number, overlap: number, gap: number): EndTable {
  return endTable(stops, ({ low, high, keepOut }, kernels) => {
    low.set(stops.map((at) => cuts[firstFrom(cuts, at - pad + overlap + 1) - 1] - overlap));
    high.set(stops.map((at) => cuts[firstFrom(cuts, at + pad - overlap)] + overlap));
    kernels.findKeepOuts(keepOut, low, high, stops.length, gap);
  });
}

/**
 * Where the rules tie the ends on neighbouring tracks together, ends lie only on a lattice on which any two are legal.
 * If a keep-out reaches the next track, even and odd tracks have lattices half a period apart. Otherwise all have one,
 * between the tracks that most of their vias lead to.
 */
function lattices(metal: Metal, stops: Int32Array, crossing: Int32Array, unit: number): EndTable[] {
  const { limits, rules, pitch } = metal;
  const pad = padReach(metal).along;
  const gap = endSpacing(metal);
  const apart = Math.max(gap, limits.cornerGap);
  const [first, last] = [stops[0] - pad, stops[stops.length - 1] + pad];
  if (pitch - rules.width < limits.keepOutSide) {
    const half = snapUp(Math.max(apart, limits.keepOutBehind), unit);
    return [0, half].map((shift) => {
      const start =
        snapUp(crossing[0] + half / 2, unit) -
        2 * half * (1 + Math.ceil((crossing[0] - first) / (2 * half) + 1)) +
        shift;
      const cuts = Array.from({ length: Math.ceil((last - start) / (2 * half)) + 2 }, (_, i) => start + 2 * half * i);
      return latticeEnds(stops, cuts, pad, 0, gap);
    });
  }
  const cuts: number[] = [];
  for (let i = 1; i < crossing.length; i++) {
    const middle = snapDown((crossing[i - 1] + crossing[i]) / 2, unit);
    if (cuts.length === 0 || middle - cuts[cuts.length - 1] >= apart) cuts.push(middle);
  }
  if (cuts.length === 0) cuts.push(snapDown(first, unit));
  const period = Math.max(snapUp(apart, unit), cuts.length > 1 ? closestPair(Int32Array.from(cuts)) : 0);
  while (cuts[0] > first - period) cuts.unshift(cuts[0] - period);
  while (cuts[cuts.length - 1] < last + period) cuts.push(cuts[cuts.length - 1] + period);
  return [latticeEnds(stops, cuts, pad, snapDown(Math.min((period - apart) / 2, pad / 4), unit), gap)];
}

/** How long a wire must be for its area: between two vias, and from end to end with one. */
function lengths(
  metal: Metal,
  unit: number,
): Pick<TrackRules, "minSpan" | "stackHasArea" | "minLength" | "allowsJogs"> {
  const { width } = metal.rules;
  const { minArea, oneWay, minStep } = metal.limits;
  const pads = padsOf(metal).map(({ x0, y0, x1, y1 }) => ({
    area: (x1 - x0) * (y1 - y0),
    length: metal.horizontal ? x1 - x0 : y1 - y0,
  }));
  const suffices = ({ area, length }: { area: number; length: number }): boolean =>
    area >= minArea && length >= metal.limits.minLength;
  const spans = pads.map(({ area, length }) => Math.max((minArea - area) / width, metal.limits.minLength - length));
  const minSpan = pads.every(suffices) ? 0 : Math.max(1, Math.ceil(Math.max(...spans)));
  const minLength = snapUp(Math.max(...pads.map(({ length }, i) => length + Math.max(0, spans[i]))), unit);
  const allowsJogs = !oneWay && minStep <= width / 2;
  return { minSpan, stackHasArea: pads.some(suffices), minLength, allowsJogs };
}

/** The spacing of boxes on the grid, or 0 if no two that matter lie near enough to break it. */
function clashing(spacing: number, gapAlong: number, gapAcross: number): number {
  return Math.min(gapAlong, gapAcross) < spacing ? spacing : 0;
}

/** `crossing` are the tracks of the metal below, or of the one above the lowest. */
export function trackRules(
  { layers }: Technology,
  metal: Metal,
  stops: Int32Array,
  crossing: Int32Array,
  unit: number,
): TrackRules {
  const { rules, pitch } = metal;
  const pad = padReach(metal);
  const closestStops = closestPair(stops);
  const hasLattice = suitsLattice(metal) && pitch - rules.width < endReachAcross(metal);
  const [via] = metal.viasDown;
  const cut = via ? reachOf(via.cut, metal.horizontal) : { along: 0, across: 0 };
  const cutLimits = limitsOf(via ? layers[via.cutLayer] : rules);
  const betweenCuts = via
    ? Math.max(
        layers[via.cutLayer].spacing,
        cutLimits.cutSpacing,
        cutLimits.centreSpacing - 2 * Math.min(cut.along, cut.across),
      )
    : 0;
  const gap = Math.max(endSpacing(metal), betweenCuts - 2 * (pad.along - cut.along));
  const ends = hasLattice ? lattices(metal, stops, crossing, unit) : [looseEnds(stops, pad.along, gap, unit)];

  const area = lengths(metal, unit);
  if (hasLattice && ends.every(({ low, high }) => low.every((at, stop) => high[stop] - at >= area.minLength)))
    area.minSpan = 0;
  const padGap = pitch - 2 * pad.across;
  const endsClash = !hasLattice && padGap < endReachAcross(metal);
  const betweenPads = Math.max(sideSpacing(metal), endsClash ? Math.ceil(Math.hypot(gap, padGap)) + 1 : 0);
  const padSpacing = clashing(betweenPads, Infinity, padGap);
  const cutGaps = [closestPair(crossing) - 2 * cut.along, pitch - 2 * cut.across] as const;
  // How far along the next track another box must stay. Most often the pads' shadows cover the cuts'.
  const shadow = (spacing: number, { along, across }: typeof pad): number =>
    2 * along + Math.sqrt(Math.max(0, spacing ** 2 - (pitch - 2 * across) ** 2));
  const isCovered =
    padSpacing > 0 &&
    Math.min(cutGaps[0], cutGaps[1] + pitch) >= betweenCuts &&
    shadow(betweenCuts, cut) <= shadow(padSpacing, pad);
  const cutSpacing = isCovered ? 0 : clashing(betweenCuts, ...cutGaps);
  const crowdSpacing = via ? clashing(cutLimits.crowdedCutSpacing, ...cutGaps) : 0;
  const lacksArea = area.minSpan > 0 && !(area.stackHasArea && area.minSpan <= closestStops);
  const keepsOut = ends.some(({ reach }) => reach > 0);
  // A jog's corner is no line end, but the sides of its wire are spaced as those of any other.
  const jogsFit = requiredSpacing(rules, rules.width, 2 * pitch) + rules.width <= 2 * pad.along + gap;
  return {
    ...area,
    ends,
    // Where pads cast shadows, those keep other pads away.
    sideRoom: Math.max(
      leastPitch(metal) - pad.across,
      sideSpacing(metal) + (padSpacing > 0 ? rules.width / 2 : pad.across),
    ),
    drawsEndsOut: hasLattice || lacksArea,
    hasLattice,
    allowsJogs: area.allowsJogs && !hasLattice && jogsFit,
    isIntricate: hasLattice || lacksArea || keepsOut || padSpacing > 0,
    padSpacing,
    cutAlong: 2 * cut.along,
    cutAcross: 2 * cut.across,
    cutSpacing,
    crowdSpacing,
    crowdedCuts: crowdSpacing > 0 ? cutLimits.crowdedCuts : Number(cutSpacing > 0),
  };
}
