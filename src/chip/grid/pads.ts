// The pads of a metal's vias, and how near each other its tracks can lie for them.
import type { Box } from "../../model/geometry.js";
import { type Layer, requiredSpacing } from "../../model/technology.js";
import { type Limits, limitsOf } from "../../rules/limits.js";
import { reachOf, type ViaModel } from "./vias.js";

/** A metal of the stack, before it has its tracks. */
export interface Untracked {
  index: number;
  rules: Layer;
  limits: Limits;
  horizontal: boolean;
  viasDown: ViaModel[];
  viasUp: ViaModel[];
}

/** A layer's limits, without those that its default wires are exempt from. */
export function wireLimits(layer: Layer): Limits {
  const limits = limitsOf(layer);
  return layer.width < limits.cornerExemptWidth ? { ...limits, cornerGap: 0 } : limits;
}

/** Those of the grid's vias. */
export function padsOf({ viasDown, viasUp }: Untracked): Box[] {
  return [...viasDown.slice(0, 1).map((via) => via.upper), ...viasUp.slice(0, 1).map((via) => via.lower)];
}

/** How far metal can reach from a node. */
export function padReach(metal: Untracked): { along: number; across: number } {
  const reaches = padsOf(metal).map((pad) => reachOf(pad, metal.horizontal));
  const half = metal.rules.width / 2;
  return {
    along: Math.max(half, ...reaches.map(({ along }) => along)),
    across: Math.max(half, ...reaches.map(({ across }) => across)),
  };
}

/** The spacing between the router's own shapes, side by side. */
export function sideSpacing(metal: Untracked): number {
  const { rules, limits } = metal;
  const { along, across } = padReach(metal);
  const pads = requiredSpacing(rules, 2 * Math.min(along, across), 2 * along);
  return Math.max(1, pads, requiredSpacing(rules, rules.width, Infinity), limits.sameNetSpacing);
}

/** The spacing between two wires' ends on one track. */
export function endSpacing(metal: Untracked): number {
  const { rules, limits } = metal;
  const { along, across } = padReach(metal);
  const plain = requiredSpacing(rules, 2 * Math.min(along, across), 2 * across);
  return Math.max(1, plain, limits.endGap, limits.keepOutAhead, limits.sameNetSpacing);
}

/** Whether line ends can be kept apart by drawing them out to a lattice: all metal has one width and one direction. */
export function suitsLattice(metal: Untracked): boolean {
  const { limits, rules } = metal;
  const isMeant = limits.oneWay || limits.cornerGap > 0 || limits.keepOutSide > 0;
  return isMeant && !limits.keepsOutAll && padReach(metal).across === rules.width / 2;
}

/** How far to the side a line's end concerns the ends of other lines. */
export function endReachAcross({ limits }: Untracked): number {
  return Math.max(limits.endWithin, limits.keepOutSide, limits.cornerGap);
}

/** Tracks this far apart let a wire pass a via. */
export function leastPitch(metal: Untracked): number {
  const { limits, rules } = metal;
  // The side of a short pad that sticks out of its wire is a line's end too, and faces the next track.
  const facesSideways = padsOf(metal)
    .map((pad) => reachOf(pad, metal.horizontal))
    .some(({ along, across }) => across > rules.width / 2 && 2 * along < limits.endWidth);
  const ends = suitsLattice(metal) ? 0 : Math.max(endReachAcross(metal), facesSideways ? limits.endGap : 0);
  return padReach(metal).across + rules.width / 2 + Math.max(sideSpacing(metal), ends);
}

/** Whether a line's end needs more room than its side. */
export const hasEndRules = (metal: Untracked): boolean => endSpacing(metal) > metal.rules.spacing;
