// The broad phase of one layer, a tile at a time, for threads to share. It joins the chip's parts as a whole sweep would,
// and lists the squares that have a marker or a piece in doubt. It takes no notes.
import { atomicAdd, Bytes, copyInts, divide, fillInts, Ints, i32, min } from "../arrays.js";
import { countUp } from "../sets.js";
import { dealToBands, fitBands, raiseBands } from "./bands.js";
import { Deal, Tiles } from "./bundles.js";
import {
  Covers,
  copyInstance,
  flattenCells,
  flattenItems,
  Instances,
  Items,
  indexRails,
  kindOfInstance,
  landOnPins,
  Stamps,
} from "./flatten.js";
import { Sweep } from "./pairs.js";
import { listPieces, Pieces, PieceWatch } from "./pieces.js";
import { boundShapes, moveShape, ROUTED, SHAPE_WORDS, SUPPLY, sideOf, WIRED_ROLES } from "./shapes.js";
import { keepMarked, markBox, markShapes, Squares, spreadSquares } from "./squares.js";
import { sweepBands } from "./sweep.js";

/** A tile's markers have `1 << MARKER_BITS` squares a side. */
export const MARKER_BITS: i32 = 6;

/** One layer, as all threads see it. */
export class ScreenedLayer {
  stamps!: Stamps;
  /** The ports and the blockages. */
  fixed!: Ints;
  fixedCount!: i32;
  pieceWatch!: PieceWatch;
  /** See `LayerWatch` in src/check/watch.ts. */
  influence!: i32;
  wireWidth!: i32;
  /** 1 if the pads inside their own pins may be dropped; and if the supplies matter even far from other wiring. */
  dropsLandings!: i32;
  needsAllSupplies!: i32;
  /** How many squares are in doubt, and then the lower left corner of each. Past `mostDoubts`, the screening has failed. */
  doubts!: Ints;
  mostDoubts!: i32;
}

/** What one thread screens with. */
export class Screen {
  deal!: Deal;
  tiles!: Tiles;
  layer!: ScreenedLayer;
  sweep!: Sweep;
  pieces!: Pieces;
  covers!: Covers;
  items!: Items;
  picked!: Instances;
  /** How many shapes there is room for, and instances. */
  capacity!: i32;
  /** How many squares the map of what the tile sees may have. */
  mostSquares!: i32;
  /** The box that the tile sees; and that around the routed shapes so far. */
  seen!: Ints;
  routed!: Ints;
}

const OVERFLOW: i32 = -1;

/** Drops those of the shapes `first..end` that the tile does not see, and returns the new end. */
function keepSeen(screen: Screen, first: i32, end: i32): i32 {
  const shapes = screen.sweep.shapes;
  let kept = first;
  for (let shape = first; shape < end; shape++)
    if (isSeen(screen.seen, shapes, shape)) moveShape(shapes, shape, kept++);
  return kept;
}

/** @inline */
function isSeen(seen: Ints, shapes: Ints, shape: i32): boolean {
  const gapsX = (seen[2] - sideOf(shapes, shape, 0)) | (sideOf(shapes, shape, 2) - seen[0]);
  return (gapsX | (seen[3] - sideOf(shapes, shape, 1)) | (sideOf(shapes, shape, 3) - seen[1])) >= 0;
}

/** Adds a bundle's shapes on the layer to the `count` that there are, if its role is one of `roles`. Returns the new count. @inline */
function flattenBundle(screen: Screen, row: i32, roles: i32, count: i32): i32 {
  const bundles = screen.deal.bundles;
  const items = screen.items;
  if (((bundles.layers[row] >> (screen.layer.stamps.layer & 31)) & (roles >> bundles.role[row]) & 1) === 0)
    return count;
  items.firstWord = bundles.firstWord[row];
  items.count = bundles.count[row];
  items.firstPart = bundles.firstPart[row];
  items.role = bundles.role[row];
  return flattenItems(screen.layer.stamps, items, screen.sweep.shapes, count);
}

/** The routed shapes of the bundles `first..end`, wherever they lie. Returns how many they are, or `OVERFLOW`. */
export function flattenRouted(screen: Screen, first: i32, end: i32): i32 {
  let count = 0;
  screen.items.isClipped = 0;
  for (let i = first; i < end; i++) {
    count = flattenBundle(screen, i * screen.deal.bundles.stride, 1 << ROUTED, count);
    if (count > screen.items.room) return OVERFLOW;
  }
  countUp(screen.sweep.pieces, count);
  return count;
}

/** Adds the tile's wiring that has one of the `roles` to the `first` shapes. Returns the new count, or `OVERFLOW`. */
function addWiring(screen: Screen, tile: i32, roles: i32, first: i32): i32 {
  const tiles = screen.tiles;
  let count = first;
  if (count > screen.items.room) return OVERFLOW;
  for (let at = tiles.ends[tile]; at < tiles.ends[tile + 1] && tiles.dealt[at] >= 0; at++) {
    const end = flattenBundle(screen, tiles.dealt[at], roles, count);
    if (end > screen.items.room) return OVERFLOW;
    count = keepSeen(screen, count, end);
  }
  return count;
}

function addFixed(screen: Screen, first: i32): i32 {
  const fixed = screen.layer.fixed;
  let count = first;
  for (let shape = 0; shape < screen.layer.fixedCount; shape++) {
    if (!isSeen(screen.seen, fixed, shape)) continue;
    if (count === screen.capacity) return OVERFLOW;
    copyInts(screen.sweep.shapes, SHAPE_WORDS * count++, fixed, SHAPE_WORDS * shape, SHAPE_WORDS);
  }
  return count;
}

/** Picks the tile's instances that have shapes on the layer. Returns how many shapes, or more than there is room for. */
function pickCells(screen: Screen, tile: i32): i32 {
  const tiles = screen.tiles;
  const ofCell = screen.layer.stamps.ofCell;
  let shapes = 0;
  screen.picked.count = 0;
  if (screen.layer.stamps.ofVia[0] === 0) return 0;
  for (let at = tiles.ends[tile]; at < tiles.ends[tile + 1] && shapes < screen.capacity; at++) {
    if (tiles.dealt[at] >= 0) continue;
    const kind = kindOfInstance(screen.deal.instances, ~tiles.dealt[at]);
    if (ofCell[kind + 1] === ofCell[kind]) continue;
    shapes += ofCell[kind + 1] - ofCell[kind];
    copyInstance(screen.picked, screen.picked.count, screen.deal.instances, ~tiles.dealt[at]);
    screen.picked.count += 1;
  }
  return shapes;
}

function clearMarks(marks: Bytes, count: i32): void {
  for (let square = 0; square < count; square++) marks[square] = 0;
}

/** As src/check/flatten.ts does for a whole layer. Returns how many shapes there are, or `OVERFLOW`. */
function flattenTile(screen: Screen, tile: i32): i32 {
  const layer = screen.layer;
  const shapes = screen.sweep.shapes;
  const near = screen.items.near;
  const seen = screen.seen;
  spreadSquares(near, seen[0], seen[1], seen[2], seen[3], 1, 1);
  near.marks[0] = 1;
  screen.items.isClipped = 1;
  let count = addWiring(screen, tile, (1 << ROUTED) | (layer.needsAllSupplies << SUPPLY), 0);
  if (count !== OVERFLOW) count = addFixed(screen, count);
  if (count === OVERFLOW) return OVERFLOW;
  boundShapes(shapes, count, ROUTED, screen.routed);
  const ofCells = pickCells(screen, tile);
  if (layer.dropsLandings !== 0 && ofCells > 0 && count > 0) {
    spreadSquares(near, seen[0], seen[1], seen[2], seen[3], 1, 2 * count + 4);
    count = landOnPins(layer.stamps, screen.picked, near, screen.covers, shapes, count);
  }
  spreadSquares(near, seen[0], seen[1], seen[2], seen[3], layer.influence, min(screen.mostSquares, 16 * (count + 64)));
  clearMarks(near.marks, near.columns * near.rows);
  markShapes(near, shapes, count, WIRED_ROLES, layer.influence);
  if (layer.needsAllSupplies === 0) {
    const end = addWiring(screen, tile, 1 << SUPPLY, count);
    if (end === OVERFLOW) return OVERFLOW;
    count = keepMarked(near, shapes, count, end);
  }
  if (count + ofCells >= screen.capacity) return OVERFLOW;
  if (ofCells === 0) return count;
  indexRails(screen.covers, shapes, count);
  return keepSeen(screen, count, flattenCells(layer.stamps, screen.picked, near, 0, screen.covers, shapes, count));
}

/** Returns false if the shapes lie in a heap. */
function sweepTile(screen: Screen, count: i32): boolean {
  const sweep = screen.sweep;
  const shapes = sweep.shapes;
  const seen = screen.seen;
  countUp(sweep.pieces, count);
  if (sweep.watch.crowdGap > 0) fillInts(sweep.crowds, 0, 2 * count);
  fitBands(sweep.bands, seen[0], seen[1], seen[2], seen[3], screen.layer.wireWidth + sweep.watch.reach, count);
  while (dealToBands(sweep.bands, sweep.watch, shapes, count) === 0) raiseBands(sweep.bands);
  if (sweepBands(sweep, 0, sweep.bands.count, 0) < sweep.bands.count) return false;
  for (let piece = listPieces(screen.pieces, screen.layer.pieceWatch, count) - 1; piece >= 0; piece--) {
    let shape = screen.pieces.listed[2 * piece];
    do {
      const x1 = sideOf(shapes, shape, 2);
      markBox(sweep.markers, sideOf(shapes, shape, 0), sideOf(shapes, shape, 1), x1, sideOf(shapes, shape, 3));
      shape = screen.pieces.next[shape];
    } while (shape !== 0);
  }
  return true;
}

function listDoubts(layer: ScreenedLayer, markers: Squares): void {
  for (let square = 0; square < markers.columns * markers.rows; square++) {
    if (markers.marks[square] === 0) continue;
    markers.marks[square] = 0;
    const doubt = atomicAdd(layer.doubts, 0, 1);
    if (doubt >= layer.mostDoubts) continue;
    layer.doubts[1 + 2 * doubt] = markers.x0 + ((square % markers.columns) << markers.shift);
    layer.doubts[2 + 2 * doubt] = markers.y0 + (divide(square, markers.columns) << markers.shift);
  }
}

/** Its jobs are the tiles. */
export function screenTask(screen: Screen, first: i32, end: i32): void {
  const layer = screen.layer;
  const squares = screen.tiles.squares;
  const markers = screen.sweep.markers;
  const margin = min(2 * layer.influence, screen.tiles.margin);
  for (let tile = first; tile < end && layer.doubts[0] <= layer.mostDoubts; tile++) {
    // The markers cover the tile alone: beyond it, shapes are missing.
    markers.x0 = squares.x0 + ((tile % squares.columns) << squares.shift);
    markers.y0 = squares.y0 + (divide(tile, squares.columns) << squares.shift);
    screen.seen[0] = markers.x0 - margin;
    screen.seen[1] = markers.y0 - margin;
    screen.seen[2] = markers.x0 + (1 << squares.shift) + margin;
    screen.seen[3] = markers.y0 + (1 << squares.shift) + margin;
    const count = flattenTile(screen, tile);
    if (count === 0) continue;
    if (count === OVERFLOW || !sweepTile(screen, count)) atomicAdd(layer.doubts, 0, layer.mostDoubts + 1);
    listDoubts(layer, markers);
  }
}
