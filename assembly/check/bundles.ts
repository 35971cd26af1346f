// Deals a chip's wiring and cells out to the tiles of a screening. Wiring goes in bundles: a few items of one net.
import { fillInts, Ints, i32, max, min } from "../arrays.js";
import { ITEM_WORDS, VIA_ITEM } from "../items.js";
import { Instances, kindOfInstance, reachOfItem } from "./flatten.js";
import { ROUTED, sideOf, widenBounds } from "./shapes.js";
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
  /** Per tile: what it got last, or 1, which is no row of a bundle. */
  last!: Ints;
}

/** A side of the box around the item at a word. A via's one point serves as both ends. @inline */
function edgeOfItem(deal: Deal, at: i32, side: i32): i32 {
  const isVia = deal.words[at] === VIA_ITEM ? 1 : 0;
  const from = deal.words[at + 2 + (side & 1)];
  const to = deal.words[at + 4 - 2 * isVia + (side & 1)];
  const reach = reachOfItem(deal.reaches, deal.words, at, isVia);
  return side < 2 ? min(from, to) - reach : max(from, to) + reach;
}

/** Cuts a wiring, whose items start at a word and a part, into routed bundles from the row `from` on. Returns their end. */
export function listBundles(bundles: Bundles, from: i32, first: Ints, nets: i32, firstWord: i32, firstPart: i32): i32 {
  let row = from;
  for (let net = 0; net < nets; net++) {
    for (let item = first[net]; item < first[net + 1]; item += BUNDLE_ITEMS, row += bundles.stride) {
      bundles.firstWord[row] = firstWord + item * ITEM_WORDS;
      bundles.count[row] = min(BUNDLE_ITEMS, first[net + 1] - item);
      bundles.firstPart[row] = firstPart + item;
      bundles.owner[row] = net;
      bundles.role[row] = ROUTED;
    }
  }
  return row;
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
      x0 = min(x0, edgeOfItem(deal, at, 0));
      y0 = min(y0, edgeOfItem(deal, at, 1));
      x1 = max(x1, edgeOfItem(deal, at, 2));
      y1 = max(y1, edgeOfItem(deal, at, 3));
      layers |= deal.layers[2 * words[at + 1] + (words[at] === VIA_ITEM ? 1 : 0)];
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

/** While counting, `ends` is one tile ahead. */
function dealBox(tiles: Tiles, entry: i32, x0: i32, y0: i32, x1: i32, y1: i32, writes: boolean): void {
  const squares = tiles.squares;
  const west = max(0, (x0 - tiles.margin - squares.x0) >> squares.shift);
  const east = min(squares.columns - 1, (x1 + tiles.margin - squares.x0) >> squares.shift);
  const south = max(0, (y0 - tiles.margin - squares.y0) >> squares.shift);
  const north = min(squares.rows - 1, (y1 + tiles.margin - squares.y0) >> squares.shift);
  for (let row = south; row <= north; row++) {
    for (let tile = row * squares.columns + west; tile <= row * squares.columns + east; tile++) {
      if (tiles.last[tile] === entry) continue;
      tiles.last[tile] = entry;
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

function dealItems(deal: Deal, tiles: Tiles, row: i32, writes: boolean): void {
  for (let item = 0, at = deal.bundles.firstWord[row]; item < deal.bundles.count[row]; item++, at += ITEM_WORDS)
    dealBox(
      tiles,
      row,
      edgeOfItem(deal, at, 0),
      edgeOfItem(deal, at, 1),
      edgeOfItem(deal, at, 2),
      edgeOfItem(deal, at, 3),
      writes,
    );
}

function dealAll(deal: Deal, tiles: Tiles, writes: boolean): void {
  const bundles = deal.bundles;
  fillInts(tiles.last, 1, tiles.squares.columns * tiles.squares.rows);
  for (let row = 0; row < deal.bundleCount * bundles.stride; row += bundles.stride) {
    // The box around a long net is mostly empty.
    if (min(bundles.x1[row] - bundles.x0[row], bundles.y1[row] - bundles.y0[row]) >> tiles.squares.shift > 0)
      dealItems(deal, tiles, row, writes);
    else dealBox(tiles, row, bundles.x0[row], bundles.y0[row], bundles.x1[row], bundles.y1[row], writes);
  }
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

/** Widens the box in `bounds` to hold the bundles and the instances. Returns the `layers` of the routed ones together. */
export function boundDeal(deal: Deal, bounds: Ints): i32 {
  let routedLayers = 0;
  const bundles = deal.bundles;
  for (let row = 0; row < deal.bundleCount * bundles.stride; row += bundles.stride) {
    widenBounds(bounds, bundles.x0[row], bundles.y0[row], bundles.x1[row], bundles.y1[row]);
    if (bundles.role[row] === ROUTED) routedLayers |= bundles.layers[row];
  }
  for (let i = 0; i < deal.instances.count; i++)
    widenBounds(bounds, edgeOf(deal, i, 0), edgeOf(deal, i, 1), edgeOf(deal, i, 2), edgeOf(deal, i, 3));
  return routedLayers;
}
