// A layer is swept in bands that run along its tracks, where a long wire is one entry and few shapes are in reach at once.
// In a band, axis 0 runs along the tracks and axis 1 across them.
import { divide, fillInts, Ints, i32, max, min } from "../arrays.js";
import { DEMANDING, hasFlag, partOf, roleOf, sideOf, spacingClassOf } from "./shapes.js";
import { shiftFor } from "./squares.js";
import { CORNER_GAP, extraReach, flagDemanding, GAP, gapRowOf, PairWatch } from "./watch.js";

export class Bands {
  /** The layer's axis that the bands run along: 0 for x, or 1 for y. */
  along!: i32;
  /** Band b starts at `low + (b << shift)`, and sees `margin` beyond its sides. */
  low!: i32;
  shift!: i32;
  count!: i32;
  margin!: i32;
  /** Entries are sorted by `(their start - start) >> keyShift`, which has 16 bits. */
  start!: i32;
  keyShift!: i32;
  /** Per band: where its shapes end in `dealt`. */
  ends!: Ints;
  dealt!: Ints;
}

// An entry's words: its four sides, and then these.
export const SHAPE: i32 = 4;
export const OWNER: i32 = 5;
export const ROLE: i32 = 6;
export const OWN_GAP: i32 = 7;
export const OWN_CORNER_GAP: i32 = 8;
/** What its neighbours show of it: see outline.ts. */
export const FLAGS: i32 = 9;
export const FIRST_JOINT: i32 = 10;
/** Where its reach ends along the band. */
export const STOP: i32 = 11;
export const ENTRY_WORDS: i32 = 12;

export const RADIX: i32 = 256;
/** How many bands may see a shape, on average. */
export const COPIES: i32 = 3;
/** A band is at least `1 << TRACK_BITS` tracks high, and has about `1 << SHAPE_BITS` shapes or more. */
const TRACK_BITS: i32 = 3;
const SHAPE_BITS: i32 = 7;

/** The band at hand. */
export class Band {
  entries!: Ints;
  /** Per entry, the sides of its reach: where it starts along the band, in rising order, and its low and high sides. */
  starts!: Ints;
  lows!: Ints;
  highs!: Ints;
  /** Scratch: the entries in reach of one. */
  neighbours!: Ints;
  /** Two tallies of `RADIX` words, for sorting. */
  tallies!: Ints;
  /** The band's own stretch of axis 1; and the stretch in which it has every shape. */
  low!: i32;
  high!: i32;
  seenLow!: i32;
  seenHigh!: i32;
}

/** Advances the end of each band that sees a shape, and if it `writes`, puts the shape there. */
function deal(bands: Bands, watch: PairWatch, shapes: Ints, count: i32, writes: boolean, most: i32): boolean {
  const ends = bands.ends;
  const dealt = bands.dealt;
  const across = 1 - bands.along;
  const shift = bands.shift;
  const lastBand = bands.count - 1;
  const below = bands.low + bands.margin;
  const above = bands.low - bands.margin - watch.reach + 1;
  let left = most;
  for (let shape = 0; shape < count && left >= 0; shape++) {
    const extra = extraReach(watch, shapes, shape);
    const first = max(0, (sideOf(shapes, shape, across) - extra - below) >> shift);
    const last = min(lastBand, (sideOf(shapes, shape, across + 2) + extra - above) >> shift);
    for (let band = first; band <= last; band++) {
      if (writes) dealt[ends[band]] = shape;
      ends[band] += 1;
    }
    left -= last - first + 1;
  }
  return left >= 0;
}

/** Lays the bands over a box with so many shapes, on a layer whose tracks are about `pitch` apart. */
export function fitBands(bands: Bands, x0: i32, y0: i32, x1: i32, y1: i32, pitch: i32, count: i32): void {
  const breadth = bands.along === 0 ? y1 - y0 : x1 - x0;
  bands.start = bands.along === 0 ? x0 : y0;
  bands.low = bands.along === 0 ? y0 : x0;
  bands.keyShift = max(0, shiftFor((bands.along === 0 ? x1 : y1) - bands.start + 1) - 16);
  bands.shift = min(30, max(shiftFor(pitch) + TRACK_BITS, shiftFor(divide(breadth, count) + 1) + SHAPE_BITS));
  bands.count = (breadth >>> bands.shift) + 1;
}

export function raiseBands(bands: Bands): void {
  bands.shift += 1;
  bands.count = (bands.count + 1) >> 1;
}

/** Deals the shapes out to the bands. Returns 0 if too many lie across several, so that the bands must be raised. */
export function dealToBands(bands: Bands, watch: PairWatch, shapes: Ints, count: i32): i32 {
  const ends = bands.ends;
  const most = COPIES * count;
  flagDemanding(watch, shapes, count);
  fillInts(ends, 0, bands.count);
  if (!deal(bands, watch, shapes, count, false, most)) return 0;
  toStarts(ends, 0, bands.count);
  deal(bands, watch, shapes, count, true, most);
  return 1;
}

function toStarts(counts: Ints, first: i32, end: i32): void {
  for (let i = first, total = 0; i < end; i++) {
    const count = counts[i];
    counts[i] = total;
    total += count;
  }
}

/** Fills in the entries of one band, in the order of the sweep. Returns how many they are. */
export function loadBand(bands: Bands, index: i32, watch: PairWatch, shapes: Ints, owner: Ints, band: Band): i32 {
  const first = index > 0 ? bands.ends[index - 1] : 0;
  const count = bands.ends[index] - first;
  band.low = index > 0 ? bands.low + (index << bands.shift) : -0x3fffffff;
  band.high = bands.low + ((index + 1) << bands.shift) - 1;
  band.seenLow = bands.low + (index << bands.shift) - bands.margin - watch.reach + 1;
  band.seenHigh = band.high + bands.margin;
  sortBand(bands, first, count, watch, shapes, band);
  const entries = band.entries;
  const dealt = bands.dealt;
  const along = bands.along;
  const start = bands.start;
  const keyShift = bands.keyShift;
  const reach = watch.reach - 1;
  for (let i = 0, at = 0; i < count; i++, at += ENTRY_WORDS) {
    const shape = dealt[first + i];
    const u0 = sideOf(shapes, shape, along);
    const v0 = sideOf(shapes, shape, 1 - along);
    const u1 = sideOf(shapes, shape, 2 + along);
    const v1 = sideOf(shapes, shape, 3 - along);
    const isDemanding = hasFlag(shapes, shape, DEMANDING);
    const row = isDemanding ? gapRowOf(watch, shapes, shape) : 0;
    const extra = extraReach(watch, shapes, shape);
    entries[at] = u0;
    entries[at + 1] = v0;
    entries[at + 2] = u1;
    entries[at + 3] = v1;
    entries[at + SHAPE] = shape;
    entries[at + OWNER] = owner[partOf(shapes, shape)];
    entries[at + ROLE] = roleOf(shapes, shape);
    entries[at + OWN_GAP] = max(
      watch.gaps[row + GAP],
      isDemanding ? watch.classGaps[spacingClassOf(shapes, shape)] : 0,
    );
    entries[at + OWN_CORNER_GAP] = watch.gaps[row + CORNER_GAP];
    entries[at + FLAGS] = 0;
    entries[at + FIRST_JOINT] = -1;
    entries[at + STOP] = (u1 + extra + reach - start) >> keyShift;
    band.starts[i] = max(0, u0 - extra - start) >> keyShift;
    band.lows[i] = v0 - extra;
    band.highs[i] = v1 + extra + reach;
  }
  band.starts[count] = 0x7fffffff;
  return count;
}

/** A radix sort of the band's part of `dealt`. The arrays of the reaches serve as scratch. */
function sortBand(bands: Bands, first: i32, count: i32, watch: PairWatch, shapes: Ints, band: Band): void {
  const dealt = bands.dealt;
  const tallies = band.tallies;
  const keys = band.starts;
  const halfSorted = band.lows;
  const highDigits = band.highs;
  const along = bands.along;
  const start = bands.start;
  const keyShift = bands.keyShift;
  // On its own, this loop waits for many misses of the cache at once.
  for (let i = 0; i < count; i++) keys[i] = sideOf(shapes, dealt[first + i], along);
  fillInts(tallies, 0, 2 * RADIX);
  for (let i = 0; i < count; i++) {
    const key = max(0, keys[i] - extraReach(watch, shapes, dealt[first + i]) - start) >> keyShift;
    keys[i] = key;
    tallies[key & (RADIX - 1)] += 1;
    tallies[RADIX + (key >> 8)] += 1;
  }
  toStarts(tallies, 0, RADIX);
  toStarts(tallies, RADIX, 2 * RADIX);
  for (let i = 0; i < count; i++) {
    const to = tallies[keys[i] & (RADIX - 1)];
    tallies[keys[i] & (RADIX - 1)] = to + 1;
    halfSorted[to] = dealt[first + i];
    highDigits[to] = RADIX + (keys[i] >> 8);
  }
  for (let i = 0; i < count; i++) {
    const to = tallies[highDigits[i]];
    tallies[highDigits[i]] = to + 1;
    dealt[first + to] = halfSorted[i];
  }
}
