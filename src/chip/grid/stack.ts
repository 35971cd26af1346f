// Which metals the router uses, in which direction, and with which vias.
import type { Design } from "../../model/design.js";
import { InputError } from "../../model/errors.js";
import type { Layer } from "../../model/technology.js";
import type { RouteOptions } from "../report.js";
import { givenTracks, leastPitch, legalTracks, type TrackSet } from "./tracks.js";
import { type ViaModel, viasBetween } from "./vias.js";

/** A bottom layer this many times as resistive as the next is for pin access only. */
const RESISTIVE = 10;
const MOST_LAYERS = 16;
/** Below this many layers, a via that is too large for the tracks thins them out; above, it ends the stack. */
const ESSENTIAL_LAYERS = 3;

export interface Metal {
  /** Index into `Technology.layers`. */
  index: number;
  rules: Layer;
  horizontal: boolean;

  /** False outside the layers to route on: wires only pass through, on their way to a pin. */
  inRange: boolean;
  tracks: TrackSet;
  /** To the metals below and above, best first. The grid uses the first; pins may need another. */
  viasDown: ViaModel[];
  viasUp: ViaModel[];
}

function findMetal(metals: Layer[], wanted: string | number): number {
  let level = metals.findIndex(({ name }) => name === wanted);
  if (level < 0) level = metals.findIndex(({ name }) => name.toLowerCase() === String(wanted).toLowerCase());
  if (level < 0 && /^\d+$/.test(String(wanted))) level = Number(wanted) - 1;
  if (level >= 0 && level < metals.length) return level;
  throw new InputError(`there is no routing layer ${wanted}; the LEF has ${metals.map(({ name }) => name).join(", ")}`);
}

/** The lowest and the highest metal to route on, counted from 0. */
export function layerRange({ technology }: Design, wanted: RouteOptions["layers"] = {}): [number, number] {
  const metals = technology.layers.filter(({ kind }) => kind === "routing");
  const [first, second] = metals;
  const resistive = metals.length > 2 && second.resistance > 0 && first.resistance >= RESISTIVE * second.resistance;
  const high = wanted.high === undefined ? metals.length - 1 : findMetal(metals, wanted.high);
  const low = wanted.low === undefined ? Number(resistive) : findMetal(metals, wanted.low);
  if (high > low) return [low, high];
  if (metals.length < 2) throw new InputError("routing takes two layers, and the LEF has only one");
  throw new InputError(
    `routing takes two layers or more, the lower first, not ${metals[low].name}:${metals[high].name}`,
  );
}

/** `pinLayers` are the layers, as in `Technology.layers`, on which a pin must be entered. */
export function buildStack(design: Design, wanted: RouteOptions["layers"], pinLayers: Set<number>): Metal[] {
  const { technology } = design;
  const indices = technology.layers.flatMap(({ kind }, index) => (kind === "routing" ? [index] : []));
  const [low, high] = layerRange(design, wanted);
  const pinLevels = indices.flatMap((index, level) => (pinLayers.has(index) ? [level] : []));
  const bottom = Math.min(low, ...pinLevels.map((level) => level + 1));
  const needed = Math.max(low + 1, ...pinLevels);
  // Directions must alternate. The lower layers, which carry the most, have the most say in how.
  const votes = indices.map((index, level) =>
    level < low ? 0 : (technology.layers[index].horizontal === (level % 2 === 0) ? 1 : -1) / (1 + level),
  );
  const evenIsHorizontal = votes.reduce((sum, vote) => sum + vote) >= 0;
  const isHorizontal = (level: number): boolean => (level % 2 === 0) === evenIsHorizontal;
  const viasAbove = (level: number): ViaModel[] =>
    level < 0 || level + 1 >= indices.length
      ? []
      : viasBetween(technology, indices[level], indices[level + 1], isHorizontal(level));

  const stack: Metal[] = [];
  for (let level = bottom; ; level++) {
    const index = indices[level];
    const inRange = level >= low && level <= high;
    const viasUp = level < Math.max(high, needed) && stack.length + 1 < MOST_LAYERS ? viasAbove(level) : [];
    const horizontal = isHorizontal(level);
    const metal = {
      index,
      rules: technology.layers[index],
      horizontal,
      inRange,
      viasDown: viasAbove(level - 1),
      viasUp,
    };
    const given = givenTracks(design, index, horizontal);
    const alone = { ...metal, viasUp: [] };
    const optional = level >= needed && level + 1 - low >= ESSENTIAL_LAYERS && wanted?.high === undefined;
    const last = optional && leastPitch(metal) > legalTracks(design, alone, given).step ? alone : metal;
    stack.push({ ...last, tracks: legalTracks(design, last, given) });
    if (last.viasUp.length === 0) break;
  }
  if (stack.length < 2) throw new InputError(`the LEF has no via up from ${stack[0].rules.name}`);
  return stack;
}
