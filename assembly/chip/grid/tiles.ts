// The grid's storage. Each level has planes of a byte a node, and a plane of a word for each edge of the global graph.
// A plane is cut into tiles. Tiles that are the same all over are shared, and are copied when first written to, so
// empty space and the inside of a macro cost no memory.
import { compareExchange, copyInts, i32 } from "../../arrays.js";
import { Chip } from "../chip.js";
import { FREE_TILES, TILE_POOL, takeFromPool } from "../pool.js";

/** Obstacles and occupancy: see nodes.ts. */
export const NODES: i32 = 0;
/** Where fixed shapes forbid a line's end. */
export const ENDS: i32 = 1;
/** How many pads, and cuts, are too near for another: see shadows.ts. */
export const PADS: i32 = 2;
export const CUTS: i32 = 3;
/** How often the node has been fought over. */
export const HISTORY: i32 = 4;
export const EDGES: i32 = 5;
/** The directory starts with a header for each level: where each plane's tiles start, and how many lie in a line. */
export const NODE_TILES_ALONG: i32 = 6;
export const EDGE_TILES_ALONG: i32 = 7;
export const HEADER_WORDS: i32 = 8;

export const TILE_BYTES: i32 = 1024;
export const TILE_STOPS: i32 = 64;
export const TILE_TRACKS: i32 = 16;
/** A tile of edges is so many columns wide, and so many half rows high. */
export const TILE_COLUMNS: i32 = 32;
export const TILE_HALVES: i32 = 8;
/** Shared tile k holds the byte k. Then comes one of blocked edges, and one that takes writes once the pool is full. */
export const BLOCKED_EDGES_TILE: i32 = 16 * TILE_BYTES;
export const SPARE_TILE: i32 = 17 * TILE_BYTES;
/** See sharing.ts. */
export const FIRST_PATTERN_TILE: i32 = 18 * TILE_BYTES;

/** The directory's entry for the tile of a node. @inline */
export function entryOfNode(chip: Chip, plane: i32, level: i32, track: i32, stop: i32): i32 {
  const directory = chip.directory;
  const header = level * HEADER_WORDS;
  return directory[header + plane] + (track >> 4) * directory[header + NODE_TILES_ALONG] + (stop >> 6);
}

/** @inline */
export function offsetInTile(track: i32, stop: i32): i32 {
  return ((track & 15) << 6) | (stop & 63);
}

/** Where in `Chip.tileBytes` to read a node. @inline */
export function nodeAddress(chip: Chip, plane: i32, level: i32, track: i32, stop: i32): i32 {
  return chip.directory[entryOfNode(chip, plane, level, track, stop)] + offsetInTile(track, stop);
}

/** @inline */
export function nodeByte(chip: Chip, plane: i32, level: i32, track: i32, stop: i32): i32 {
  return chip.tileBytes[nodeAddress(chip, plane, level, track, stop)];
}

/** A tile to overwrite, or 0 if there is none. */
function takeTile(chip: Chip): i32 {
  for (let free = chip.used[FREE_TILES]; free !== 0; ) {
    const seen = compareExchange(chip.used, FREE_TILES, free, chip.tileWords[free >> 2]);
    if (seen === free) return free;
    free = seen;
  }
  return takeFromPool(chip, TILE_POOL, TILE_BYTES);
}

function copyTile(chip: Chip, entry: i32, shared: i32): i32 {
  const tile = takeTile(chip);
  if (tile === 0) return SPARE_TILE;
  // A blank tile too, as a page that is read before it is written costs the system far more.
  copyInts(chip.tileWords, tile >> 2, chip.tileWords, shared >> 2, TILE_BYTES >> 2);
  // Another thread may be copying the same tile, to write to another part of it.
  const seen = compareExchange(chip.directory, entry, shared, tile);
  return seen === shared ? tile : seen;
}

/** @inline */
export function ownTile(chip: Chip, entry: i32): i32 {
  const tile = chip.directory[entry];
  return tile >= chip.firstOwnTile ? tile : copyTile(chip, entry, tile);
}

/** Where in `Chip.tileBytes` to write a node. @inline */
export function ownNode(chip: Chip, plane: i32, level: i32, track: i32, stop: i32): i32 {
  return ownTile(chip, entryOfNode(chip, plane, level, track, stop)) + offsetInTile(track, stop);
}

/** The last stop of the tile that `stop` is in. @inline */
export function lastInTile(stop: i32): i32 {
  return stop | (TILE_STOPS - 1);
}

/** @inline */
export function entryOfEdge(chip: Chip, level: i32, column: i32, half: i32): i32 {
  const directory = chip.directory;
  const header = level * HEADER_WORDS;
  return directory[header + EDGES] + (half >> 3) * directory[header + EDGE_TILES_ALONG] + (column >> 5);
}

/** Where in `Chip.tileWords` to read an edge. @inline */
export function edgeAddress(chip: Chip, level: i32, column: i32, half: i32): i32 {
  return (chip.directory[entryOfEdge(chip, level, column, half)] >> 2) + (((half & 7) << 5) | (column & 31));
}

/** @inline */
export function ownEdge(chip: Chip, level: i32, column: i32, half: i32): i32 {
  return (ownTile(chip, entryOfEdge(chip, level, column, half)) >> 2) + (((half & 7) << 5) | (column & 31));
}
