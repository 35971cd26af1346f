// A metal's tracks, and what its rules mean for wires that keep to them.
import type { Design } from "../../model/design.js";
import { InputError } from "../../model/errors.js";
import type { Box } from "../../model/geometry.js";
import { requiredSpacing, type Technology } from "../../model/technology.js";
import type { Metal } from "./stack.js";
import { reachOf } from "./vias.js";

export interface TrackSet {
  start: number;
  step: number;
  count: number;
}

type Untracked = Omit<Metal, "tracks">;

/** New wiring lies on multiples of this: the DEF can write them, and the foundry can make them. */
export function wiringUnit({ defUnit, technology }: Design): number {
  let unit = technology.manufacturingGrid;
  while (unit % defUnit !== 0) unit += technology.manufacturingGrid;
  return unit;
}

/** The pads of the grid's vias on this metal. */
function padsOf({ viasDown, viasUp }: Untracked): Box[] {
  return [...viasDown.slice(0, 1).map((via) => via.upper), ...viasUp.slice(0, 1).map((via) => via.lower)];
}

/** How far metal can reach from a node. */
function padReach(metal: Untracked): { along: number; across: number } {
  const reaches = padsOf(metal).map((pad) => reachOf(pad, metal.horizontal));
  const half = metal.rules.width / 2;
  return {
    along: Math.max(half, ...reaches.map(({ along }) => along)),
    across: Math.max(half, ...reaches.map(({ across }) => across)),
  };
}

/** The spacing between the router's own shapes, side by side. */
function sideSpacing(metal: Untracked): number {
  const { rules } = metal;
  const { along, across } = padReach(metal);
  const pads = requiredSpacing(rules, 2 * Math.min(along, across), 2 * along);
  return Math.max(1, pads, requiredSpacing(rules, rules.width, Infinity));
}

/** Tracks this far apart let a wire pass a via. */
export function leastPitch(metal: Untracked): number {
  // The side of a short pad that sticks out of its wire is a line's end too, and faces the next track.
  const bulges = padsOf(metal)
    .map((pad) => reachOf(pad, metal.horizontal))
    .filter(({ across }) => across > metal.rules.width / 2);
  const ends = metal.rules.endOfLine.map(({ spacing, width, within }) =>
    bulges.some(({ along }) => 2 * along < width) ? Math.max(spacing, within) : within,
  );
  const gap = Math.max(sideSpacing(metal), ...ends);
  return padReach(metal).across + metal.rules.width / 2 + gap;
}

/** The DEF's fullest set of tracks for a layer, or else the LEF's. Only the start and the step count. */
export function givenTracks(design: Design, index: number, horizontal: boolean): { start: number; step: number } {
  const sets = design.tracks.filter((set) => set.layer === index && set.horizontal === horizontal && set.step > 0);
  if (sets.length > 0) return sets.reduce((best, set) => (set.count > best.count ? set : best));
  const { pitch, offset, width, spacing } = design.technology.layers[index];
  // Pins are drawn for tracks that start at a cell's corner.
  const { components, rows, technology, die } = design;
  const first = components.cell.findIndex((cell) => technology.cells[cell].isCore);
  const corner = rows[0] ?? (first < 0 ? die : { x0: components.x[first], y0: components.y[first] });
  return { start: (horizontal ? corner.y0 : corner.x0) + offset, step: pitch || width + spacing };
}

/** Spreads tracks over the die, and leaves out some where they are too close to be legal. */
export function legalTracks(design: Design, metal: Untracked, given: { start: number; step: number }): TrackSet {
  const unit = wiringUnit(design);
  const snapped = Math.ceil(given.step / unit) * unit;
  const step = snapped * Math.ceil(leastPitch(metal) / snapped);
  const { die } = design;
  const margin = padReach(metal).across;
  const [low, high] = metal.horizontal ? [die.y0, die.y1] : [die.x0, die.x1];
  const anchor = Math.round(given.start / unit) * unit;
  const start = anchor + Math.ceil((low + margin - anchor) / step) * step;
  const count = Math.floor((high - margin - start) / step) + 1;
  if (count < 1) throw new InputError(`the die has no room for a track on ${metal.rules.name}`);
  return { start, step, count };
}

export interface TrackRules {
  /** Two nets on one track keep their nodes this far apart. */
  clearance: number;
  /** Vias on neighbouring tracks clash when they are nearer than this along the track; 0 if they never do. */
  clashReach: number;
  /** The shortest centre line that gives a wire its area. */
  minLength: number;
}

/** How near two like boxes on neighbouring tracks must be, along the track, to break a spacing. */
function clash(along: number, across: number, step: number, spacing: number): number {
  const gap = step - 2 * across;
  return gap < spacing ? 2 * along + Math.ceil(Math.sqrt(spacing ** 2 - Math.max(0, gap) ** 2)) : 0;
}

function minLength(metal: Metal, closestStops: number): number {
  const { minArea, width } = metal.rules;
  const pads = padsOf(metal).map(({ x0, y0, x1, y1 }) => ({
    area: (x1 - x0) * (y1 - y0),
    length: metal.horizontal ? x1 - x0 : y1 - y0,
  }));
  // A pad at one end, and what of the wire sticks out of it.
  const needed = Math.max(...pads.map(({ area, length }) => (minArea - area) / width + (length - width) / 2));
  const stackSuffices = pads.some(({ area }) => area >= minArea);
  return minArea === 0 || (stackSuffices && needed <= closestStops) ? 0 : Math.max(1, Math.ceil(needed));
}

export function trackRules({ layers }: Technology, metal: Metal, closestStops: number): TrackRules {
  const { along, across } = padReach(metal);
  const spacing = sideSpacing(metal);
  let clearance = 2 * along + Math.max(spacing, ...metal.rules.endOfLine.map((rule) => rule.spacing));
  let clashReach = clash(along, across, metal.tracks.step, spacing);
  for (const via of [...metal.viasDown.slice(0, 1), ...metal.viasUp.slice(0, 1)]) {
    const cut = reachOf(via.cut, metal.horizontal);
    const cutSpacing = layers[via.cutLayer].spacing;
    clearance = Math.max(clearance, 2 * cut.along + cutSpacing);
    clashReach = Math.max(clashReach, clash(cut.along, cut.across, metal.tracks.step, cutSpacing));
  }
  return { clearance, clashReach, minLength: minLength(metal, closestStops) };
}
