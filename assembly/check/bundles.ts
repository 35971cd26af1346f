// Deals a chip's wiring and cells out to the tiles of a screening. Wiring goes in bundles: a few items of one net.
import { fillInts, Ints, i32, max, min } from "../arrays.js";
import { ITEM_WORDS, VIA_ITEM } from "../items.js";
import { Instances, kindOfInstance, reachOfItem } from "./flatten.js";
import { sideOf, widenBounds } from "./shapes.js";
import { Squares } from "./squares.js";

export const BUNDLE_ITEMS: i32 = 32;

export class Bundles {
  stride!: i32;
  /** In `Deal.words`. */
  firstWord!: Ints;
  count!: Ints;
  firstPart!: Ints;
  owner!: Ints;
  role!: Ints;
  /** A bit for each layer that it shows on, modulo 32. */
  layers!: Ints;
  x0!: Ints;
  y0!: Ints;
  x1!: Ints;
  y1!: Ints;
}

export class Deal {
  /** All memory, as the wirings lie apart. */
  words!: Ints;
  bundles!: Bundles;
  bundleCount!: i32;
  instances!: Instances;
  /** Per cell and orientation, a shape around all that it has. */
  extents!: Ints;
  /** As for `pickItems`; and in the same order, the `Bundles.layers` of each layer's wires and of each via. */
  reaches!: Ints;
  layers!: Ints;
  /** Per part. */
  owner!: Ints;
  connected!: Ints;
}

/** Tile t has the bundles, and then the complements of the instances, `dealt[ends[t]..ends[t + 1]]`. */
export class Tiles {
  squares!: Squares;
  /** A tile gets what lies this near. */
  margin!: i32;
  ends!: Ints;
  dealt!: Ints;
}

/** Fills in the bundles `first..end`, and gives their parts an owner and a set of their own. */
export function measureBundlesTask(deal: Deal, first: i32, end: i32): void {
  const bundles = deal.bundles;
  const words = deal.words;
  for (let row = first * bundles.stride; row < end * bundles.stride; row += bundles.stride) {
    let x0 = 0x3fffffff;
    let y0 = x0;
    let x1 = -x0;
    let y1 = -x0;
    let layers = 0;
    for (let item = 0, at = bundles.firstWord[row]; item < bundles.count[row]; item++, at += ITEM_WORDS) {
      const isVia = words[at] === VIA_ITEM ? 1 : 0;
      const reach = reachOfItem(deal.reaches, words, at, isVia);
      const far = at + 4 - 2 * isVia;
      x0 = min(x0, min(words[at + 2], words[far]) - reach);
      y0 = min(y0, min(words[at + 3], words[far + 1]) - reach);
      x1 = max(x1, max(words[at + 2], words[far]) + reach);
      y1 = max(y1, max(words[at + 3], words[far + 1]) + reach);
      layers |= deal.layers[2 * words[at + 1] + isVia];
      deal.owner[bundles.firstPart[row] + item] = bundles.owner[row];
      deal.connected[bundles.firstPart[row] + item] = bundles.firstPart[row] + item;
    }
    bundles.x0[row] = x0;
    bundles.y0[row] = y0;
    bundles.x1[row] = x1;
    bundles.y1[row] = y1;
    bundles.layers[row] = layers;
  }
}

/** While counting, `ends` is one tile ahead. @inline */
function dealBox(tiles: Tiles, entry: i32, x0: i32, y0: i32, x1: i32, y1: i32, writes: boolean): void {
  const squares = tiles.squares;
  const west = max(0, (x0 - tiles.margin - squares.x0) >> squares.shift);
  const east = min(squares.columns - 1, (x1 + tiles.margin - squares.x0) >> squares.shift);
  const south = max(0, (y0 - tiles.margin - squares.y0) >> squares.shift);
  const north = min(squares.rows - 1, (y1 + tiles.margin - squares.y0) >> squares.shift);
  for (let row = south; row <= north; row++) {
    for (let tile = row * squares.columns + west; tile <= row * squares.columns + east; tile++) {
      if (writes) tiles.dealt[tiles.ends[tile + 1]] = entry;
      tiles.ends[writes ? tile + 1 : tile + 2] += 1;
    }
  }
}

/** A side of an instance's extent. @inline */
function edgeOf(deal: Deal, i: i32, side: i32): i32 {
  const origin = (side & 1) === 0 ? deal.instances.x[i] : deal.instances.y[i];
  return origin + sideOf(deal.extents, kindOfInstance(deal.instances, i), side);
}

function dealAll(deal: Deal, tiles: Tiles, writes: boolean): void {
  const bundles = deal.bundles;
  for (let row = 0; row < deal.bundleCount * bundles.stride; row += bundles.stride)
    dealBox(tiles, row, bundles.x0[row], bundles.y0[row], bundles.x1[row], bundles.y1[row], writes);
  for (let i = 0; i < deal.instances.count; i++)
    dealBox(tiles, ~i, edgeOf(deal, i, 0), edgeOf(deal, i, 1), edgeOf(deal, i, 2), edgeOf(deal, i, 3), writes);
}

/** Returns 0 if the tiles would get more than `most` in all. */
export function dealToTiles(deal: Deal, tiles: Tiles, most: i32): i32 {
  const count = tiles.squares.columns * tiles.squares.rows;
  fillInts(tiles.ends, 0, count + 2);
  dealAll(deal, tiles, false);
  for (let tile = 1; tile <= count; tile++) {
    tiles.ends[tile + 1] += tiles.ends[tile];
    if (tiles.ends[tile + 1] > most) return 0;
  }
  dealAll(deal, tiles, true);
  return 1;
}

/** Widens the box in `bounds` to hold the bundles and the instances. */
export function boundDeal(deal: Deal, bounds: Ints): void {
  const bundles = deal.bundles;
  for (let row = 0; row < deal.bundleCount * bundles.stride; row += bundles.stride)
    widenBounds(bounds, bundles.x0[row], bundles.y0[row], bundles.x1[row], bundles.y1[row]);
  for (let i = 0; i < deal.instances.count; i++)
    widenBounds(bounds, edgeOf(deal, i, 0), edgeOf(deal, i, 1), edgeOf(deal, i, 2), edgeOf(deal, i, 3));
}
