// One row as a channel problem. A stem is a net's vertical wire in one column: from a pin, from an edge of the row,
// or between trunks. A trunk joins two stems, and needs a layer and a track. Stems are in `listA`, trunks in `listB`.
import { i32 } from "../../arrays.js";
import { Scratch } from "../chip.js";

export const STEM_WORDS: i32 = 12;
/** -1 for a pin with no column of its own, which its trunks must reach directly. */
export const STEM_LAYER: i32 = 0;
export const COLUMN: i32 = 1;
export const STEM_POSITION: i32 = 2;
/** The edges of the row that it crosses. */
export const CROSSES: i32 = 3;
export const BOTTOM: i32 = 1;
export const TOP: i32 = 2;
/** A terminal, or -1. */
export const PIN: i32 = 4;
/** The stops at which the pin can be entered, as bits from the bottom of the row. */
export const PIN_STOPS: i32 = 5;
/** The first of the trunk ends on it, or -1. An end is its trunk plus its side, 0 or 1. */
export const FIRST_END: i32 = 6;
/** As pairs of stops, or `NO_SPAN`: its wire, and that wire with its least area. */
export const STEM_SPAN: i32 = 7;
export const STEM_METAL: i32 = 8;
export const PIN_STOP: i32 = 9;
export const NEXT_IN_COLUMN: i32 = 10;
/** The word of the pool that is to name its net's pieces in the row. It is the same for all the net's stems. */
export const OWNER: i32 = 11;
export const NO_SPAN: i32 = -1;

export const TRUNK_WORDS: i32 = 16;
// Fields of an end.
export const STEM: i32 = 0;
export const NEXT_END: i32 = 2;
/** The gate by which it enters its pin directly, or one of the two values below. */
export const END_GATE_USED: i32 = 4;
export const ON_STEM: i32 = -1;
export const PLANNED_DIRECT: i32 = -2;
/** On the trunk's layer. */
export const END_COLUMN: i32 = 6;
// Fields of the trunk.
export const TRUNK_LAYER: i32 = 8;
/** A y of its layer, or -1 while it has none. */
export const TRACK: i32 = 9;
/** What global routing counted on. */
export const PLANNED_LAYER: i32 = 10;
export const PLANNED_HALF: i32 = 11;
export const TRUNK_METAL: i32 = 12;
/** Where `listC` counts how often each of its places was in conflict, or -1. */
export const GRUDGES: i32 = 13;
/** While its track is being chosen: the best so far. */
export const BEST_TRACK: i32 = 14;

/** @inline */
export function trunkOf(end: i32): i32 {
  return end & ~1;
}

/** True when the end is laid, and meets its stem. @inline */
export function isOnStem(scratch: Scratch, end: i32): boolean {
  return scratch.listB[trunkOf(end) + TRACK] >= 0 && scratch.listB[end + END_GATE_USED] === ON_STEM;
}
