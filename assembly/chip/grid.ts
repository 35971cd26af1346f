// The routing grid. Each layer has its own tracks, and a stop wherever a track of the layer above or below crosses them.
// A node is a stop on a track; (x, y) are its indices in the layer's two axes.
import { i32 } from "../arrays.js";
import { Chip } from "./chip.js";

// A layer's entry in `Chip.layers`.
export const LAYER_WORDS: i32 = 16;
export const FIRST_NODE: i32 = 0;
export const WIDTH: i32 = 1;
export const HEIGHT: i32 = 2;
export const X_AXIS: i32 = 3;
export const Y_AXIS: i32 = 4;
export const HORIZONTAL: i32 = 5;
/** What a unit of length costs in x, and in y. */
export const X_WEIGHT: i32 = 6;
export const Y_WEIGHT: i32 = 7;
/** Pads on neighbouring tracks clash when they are nearer than this along the track. 0 when they never do. */
export const PAD_REACH: i32 = 8;
/** A shorter wire has too little area. */
export const MIN_LENGTH: i32 = 9;
export const FIRST_EDGE: i32 = 10;
/** 1 when a wire's end, its area or its pad can concern any node but its own. */
export const INTRICATE: i32 = 11;
/** Its number, and that of its via up, in the technology. */
export const METAL: i32 = 12;
export const VIA_UP: i32 = 13;
/** Half a wire's width; or 0 where the DEF has no patches, and wires stand for them. */
export const PATCH_MARGIN: i32 = 14;
/** The mean distance between its columns, in units of cost, rounded up. */
export const COLUMN_PITCH: i32 = 15;

// `Chip.axes` has a plane for each of these, so that what a kernel reads of an axis stays in the cache.
/** Room for two axes of each of 16 layers. */
const PLANE: i32 = 1_024_080;
export const COORDINATE: i32 = 0;
/** The coordinate in units of cost. */
export const POSITION: i32 = PLANE;
/** The same point's index on the layer above, and below; or -1. */
export const ABOVE: i32 = 2 * PLANE;
export const BELOW: i32 = 3 * PLANE;
/** A wire that ends here keeps other nets off its track up to this stop. */
export const HALO: i32 = 4 * PLANE;
export const HALF: i32 = 5 * PLANE;
export const AXES_WORDS: i32 = 6 * PLANE;

/** The cost of one track pitch of wire. */
export const STEP: i32 = 8;
export const IMPOSSIBLE: i32 = 1 << 24;

// A node's byte in `Chip.cells`: what fixed shapes forbid, then how many nets claim it.
export const NO_EAST: i32 = 1;
export const NO_NORTH: i32 = 2;
export const NO_VIA_UP: i32 = 4;
export const NO_VIA_DOWN: i32 = 8;
export const CLAIM: i32 = 16;
export const CLAIMS: i32 = 240;
export const SHARED: i32 = 224;

/** @inline */
export function layerField(chip: Chip, layer: i32, field: i32): i32 {
  return chip.layers[layer * LAYER_WORDS + field];
}

/** @inline */
export function isHorizontal(chip: Chip, layer: i32): boolean {
  return layerField(chip, layer, HORIZONTAL) !== 0;
}

/** @inline */
export function atX(chip: Chip, layer: i32, x: i32, field: i32): i32 {
  return chip.axes[layerField(chip, layer, X_AXIS) + x + field];
}

/** @inline */
export function atY(chip: Chip, layer: i32, y: i32, field: i32): i32 {
  return chip.axes[layerField(chip, layer, Y_AXIS) + y + field];
}

/** @inline */
export function atStop(chip: Chip, layer: i32, stop: i32, field: i32): i32 {
  return chip.axes[layerField(chip, layer, Y_AXIS - layerField(chip, layer, HORIZONTAL)) + stop + field];
}

/** @inline */
export function nodeAt(chip: Chip, layer: i32, x: i32, y: i32): i32 {
  return layerField(chip, layer, FIRST_NODE) + y * layerField(chip, layer, WIDTH) + x;
}

/** @inline */
export function firstYOfHalf(chip: Chip, layer: i32, half: i32): i32 {
  return chip.halfStart[layer * (chip.halves + 1) + half];
}

/** Packs two indices in a word. @inline */
export function pair(x: i32, y: i32): i32 {
  return x | (y << 16);
}

/** @inline */
export function xOf(xy: i32): i32 {
  return xy & 0xffff;
}

/** @inline */
export function yOf(xy: i32): i32 {
  return (xy >> 16) & 0xffff;
}

/** @inline */
export function nodeOf(chip: Chip, layer: i32, xy: i32): i32 {
  return nodeAt(chip, layer, xOf(xy), yOf(xy));
}

/** @inline */
export function stopOf(chip: Chip, layer: i32, xy: i32): i32 {
  return isHorizontal(chip, layer) ? xOf(xy) : yOf(xy);
}

/** @inline */
export function trackOf(chip: Chip, layer: i32, xy: i32): i32 {
  return isHorizontal(chip, layer) ? yOf(xy) : xOf(xy);
}

/** @inline */
export function onTrack(chip: Chip, layer: i32, track: i32, stop: i32): i32 {
  return isHorizontal(chip, layer) ? pair(stop, track) : pair(track, stop);
}

/** @inline */
export function stopCount(chip: Chip, layer: i32): i32 {
  return layerField(chip, layer, isHorizontal(chip, layer) ? WIDTH : HEIGHT);
}

/** @inline */
export function trackCount(chip: Chip, layer: i32): i32 {
  return layerField(chip, layer, isHorizontal(chip, layer) ? HEIGHT : WIDTH);
}

/** The same place on the layer above or below, or -1 where that layer has no node. @inline */
export function across(chip: Chip, layer: i32, xy: i32, side: i32): i32 {
  const x = atX(chip, layer, xOf(xy), side);
  const y = atY(chip, layer, yOf(xy), side);
  return (x | y) < 0 ? -1 : pair(x, y);
}
