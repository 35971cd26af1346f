// The global routing graph: the grid with each half row shrunk to one point in y. A place is a column and a half row.
// Its word describes the edge that leaves it: eastward on a horizontal level, with room for as many wires as it has free
// tracks; northward on a vertical one, with room for one.
import { countBits, divide, Ints, i32, max, min } from "../../arrays.js";
import { Chip } from "../chip.js";
import { countInSpan, firstYOfHalf, isHorizontal, NO_AHEAD } from "../grid/nodes.js";
import { sweepFreeTracks } from "../grid/scans.js";
import {
  BLOCKED_EDGES_TILE,
  edgeAddress,
  entryOfEdge,
  entryOfNode,
  NODES,
  nodeAddress,
  ownEdge,
  TILE_BYTES,
  TILE_COLUMNS,
  TILE_HALVES,
  TILE_STOPS,
  TILE_TRACKS,
} from "../grid/tiles.js";
import { highOf, lowOf } from "../pairs.js";
import { CLAIM, kindOf, levelOf, RUN, trackOf } from "../routes/pieces.js";

/** On a horizontal level, a bit for each blocked track of the half row. */
export const ALL_TRACKS: i32 = 0x7fff;
/** On a vertical level. The edge across a row's centre line counts the pins that need its column, and that would like it. */
export const BLOCKED: i32 = 1;
export const WISH: i32 = 2;
export const WISHES: i32 = 0xfe;
export const PIN: i32 = 0x100;
export const PINS: i32 = 0xff00;
export const USE: i32 = 1 << 16;
export const USES: i32 = 0xff0000;
export const BLAME: i32 = 1 << 24;
export const MOST_BLAME: i32 = 127;

/** @inline */
export function edgeAt(chip: Chip, level: i32, column: i32, half: i32): i32 {
  return chip.tileWords[edgeAddress(chip, level, column, half)];
}

/** @inline */
export function usesOf(edge: i32): i32 {
  return (edge >> 16) & 0xff;
}

/** @inline */
export function historyOf(edge: i32): i32 {
  return edge >> 24;
}

/** A bit for each track that a half row has. @inline */
export function tracksOfHalf(chip: Chip, level: i32, half: i32): i32 {
  return ~(-1 << (firstYOfHalf(chip, level, half + 1) - firstYOfHalf(chip, level, half)));
}

/** The tracks on which a wire can leave a place eastward or westward. @inline */
export function openAt(chip: Chip, level: i32, column: i32, half: i32): i32 {
  const blocked = edgeAt(chip, level, column, half) & edgeAt(chip, level, max(0, column - 1), half);
  return tracksOfHalf(chip, level, half) & ~blocked;
}

/** @inline */
export function roomOnTrunkEdge(edge: i32, tracks: i32): i32 {
  return countBits(tracks & ~edge) - usesOf(edge);
}

/** @inline */
export function columnsOf(chip: Chip, level: i32): i32 {
  return isHorizontal(chip, level) ? chip.levels.stops[level] : chip.levels.tracks[level];
}

/** The half row that a y of a level lies in. */
export function halfOfY(chip: Chip, level: i32, y: i32): i32 {
  let low = 0;
  let high = chip.halves - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (firstYOfHalf(chip, level, middle) <= y) low = middle;
    else high = middle - 1;
  }
  return low;
}

function middleOfHalf(chip: Chip, level: i32, half: i32): i32 {
  return max(0, (firstYOfHalf(chip, level, half) + firstYOfHalf(chip, level, half + 1) - 1) >> 1);
}

const MIXED: i32 = -1;

/** `NO_AHEAD` or 0 if a box of nodes lies in shared tiles that agree on that. */
function uniformBlockage(chip: Chip, level: i32, firstTrack: i32, lastTrack: i32, firstStop: i32, lastStop: i32): i32 {
  let seen = 0;
  for (let track = firstTrack; track <= lastTrack; track = (track | (TILE_TRACKS - 1)) + 1) {
    for (let stop = firstStop; stop <= lastStop; stop = (stop | (TILE_STOPS - 1)) + 1) {
      const tile = chip.directory[entryOfNode(chip, NODES, level, track, stop)];
      if (tile >= BLOCKED_EDGES_TILE) return MIXED;
      seen |= 1 << (divide(tile, TILE_BYTES) & NO_AHEAD);
    }
  }
  return seen === 3 ? MIXED : seen >> 1;
}

function measureTrunkTile(chip: Chip, level: i32, firstHalf: i32, firstColumn: i32, free: Ints): void {
  for (let half = firstHalf; half < min(chip.halves, firstHalf + TILE_HALVES); half++) {
    const bottom = firstYOfHalf(chip, level, half);
    const top = firstYOfHalf(chip, level, half + 1);
    for (let track = bottom; track < top; track = (track | (TILE_TRACKS - 1)) + 1) {
      const tracks = min(top, (track | (TILE_TRACKS - 1)) + 1) - track;
      const address = nodeAddress(chip, NODES, level, track, firstColumn);
      sweepFreeTracks(chip.tileBytes, address, TILE_STOPS, TILE_COLUMNS, tracks, NO_AHEAD, free);
      const all = ~(-1 << tracks);
      let open = all;
      for (let i = 0; i < TILE_COLUMNS; i++) open &= free[i];
      if (open === all) continue;
      const first = ownEdge(chip, level, firstColumn, half);
      for (let i = 0; i < TILE_COLUMNS; i++) chip.tileWords[first + i] |= (all ^ free[i]) << (track - bottom);
    }
  }
}

function measureBranchTile(chip: Chip, level: i32, firstColumn: i32, firstHalf: i32): void {
  const endHalf = min(chip.halves - 1, firstHalf + TILE_HALVES);
  const bottom = middleOfHalf(chip, level, firstHalf);
  const top = middleOfHalf(chip, level, endHalf) - 1;
  for (let column = firstColumn; column < min(chip.levels.tracks[level], firstColumn + TILE_COLUMNS); column++) {
    if (countInSpan(chip, level, column, bottom, top, NO_AHEAD) === 0) continue;
    for (let half = firstHalf; half < endHalf; half++) {
      const from = middleOfHalf(chip, level, half);
      const to = middleOfHalf(chip, level, half + 1) - 1;
      if (countInSpan(chip, level, column, from, to, NO_AHEAD) === 0) continue;
      const address = ownEdge(chip, level, column, half);
      chip.tileWords[address] |= BLOCKED;
    }
  }
}

/** Finds the edges that fixed shapes block, in one line of a level's tiles. */
export function measureEdges(chip: Chip, level: i32, line: i32, free: Ints): void {
  const horizontal = isHorizontal(chip, level);
  const half = line * TILE_HALVES;
  const end = min(horizontal ? chip.halves : chip.halves - 1, half + TILE_HALVES);
  const bottom = horizontal ? firstYOfHalf(chip, level, half) : middleOfHalf(chip, level, half);
  const top = horizontal ? firstYOfHalf(chip, level, end) - 1 : middleOfHalf(chip, level, end);
  const columns = columnsOf(chip, level);
  for (let column = 0; column < columns && half < end; column += TILE_COLUMNS) {
    const blockage = horizontal
      ? uniformBlockage(chip, level, bottom, top, column, column)
      : uniformBlockage(chip, level, column, min(columns, column + TILE_COLUMNS) - 1, bottom, top);
    if (blockage === NO_AHEAD) chip.directory[entryOfEdge(chip, level, column, half)] = BLOCKED_EDGES_TILE;
    else if (blockage === MIXED && horizontal) measureTrunkTile(chip, level, half, column, free);
    else if (blockage === MIXED) measureBranchTile(chip, level, column, half);
  }
}

/** Blocks the edges that lead over some nodes of a track. */
export function blockSpan(chip: Chip, level: i32, track: i32, span: i32): void {
  if (isHorizontal(chip, level)) {
    const half = halfOfY(chip, level, track);
    for (let column = max(0, lowOf(span) - 1); column <= highOf(span); column++) {
      const address = ownEdge(chip, level, column, half);
      chip.tileWords[address] |= 1 << (track - firstYOfHalf(chip, level, half));
    }
    return;
  }
  for (let half = max(0, halfOfY(chip, level, lowOf(span)) - 1); half + 1 < chip.halves; half++) {
    if (middleOfHalf(chip, level, half) > highOf(span)) break;
    if (middleOfHalf(chip, level, half + 1) < lowOf(span)) continue;
    const address = ownEdge(chip, level, track, half);
    chip.tileWords[address] |= BLOCKED;
  }
}

/** Keeps global paths off a net that has its wires already. */
export function blockRoute(chip: Chip, net: i32): void {
  const pieces = chip.pieces;
  for (let at = chip.nets.route[net]; at < chip.nets.routeEnd[net]; at += pieces.stride) {
    const head = pieces.head[at];
    if (kindOf(head) === RUN || kindOf(head) === CLAIM) blockSpan(chip, levelOf(head), trackOf(head), pieces.claim[at]);
  }
}
