// Global paths on the graph: puts them on, takes them off, and finds where they overflow.
import { countBits, i32, max, min } from "../../arrays.js";
import { Chip } from "../chip.js";
import { keepOutOf } from "../grid/line-ends.js";
import { isHorizontal, stopCoordinate, xPosition } from "../grid/nodes.js";
import { edgeAddress, ownEdge, TILE_COLUMNS, TILE_HALVES } from "../grid/tiles.js";
import { heat, isHot, isNetHot } from "../hotspots.js";
import { highOf, lowOf } from "../pairs.js";
import { BLAME, historyOf, MOST_BLAME, tracksOfHalf, USE, usesOf } from "./graph.js";

// What `visitPath` does to each edge.
export const LOOK: i32 = 0;
export const TAKE: i32 = 1;
/** Gives the edges back, and blames those that overflowed. */
export const RELEASE: i32 = -1;

/** @inline */
export function hasPath(chip: Chip, terminal: i32): boolean {
  return chip.terminals.pathEnd[terminal] > chip.terminals.path[terminal];
}

function visitEdges(chip: Chip, level: i32, lane: i32, first: i32, end: i32, action: i32): i32 {
  const words = chip.tileWords;
  const horizontal = isHorizontal(chip, level);
  const tracks = horizontal ? tracksOfHalf(chip, level, lane) : 1;
  let overflow = 0;
  const step = horizontal ? 1 : TILE_COLUMNS;
  const inTile = horizontal ? TILE_COLUMNS - 1 : TILE_HALVES - 1;
  let address = 0;
  for (let place = first; place < end; place++, address += step) {
    const column = horizontal ? place : lane;
    const half = horizontal ? lane : place;
    if (place === first || (place & inTile) === 0)
      address = action === LOOK ? edgeAddress(chip, level, column, half) : ownEdge(chip, level, column, half);
    const edge = words[address];
    if (action !== LOOK) words[address] = edge + action * USE;
    const room = countBits(tracks & ~edge);
    // Only a keep-out lies on an edge with no room at all, and an obstacle does not mind that.
    if (usesOf(edge) + max(0, action) <= room || room === 0) continue;
    overflow++;
    if (action === RELEASE && historyOf(edge) < MOST_BLAME) words[address] += BLAME;
    if (action !== TAKE) continue;
    const x = xPosition(chip, level, column);
    const y = chip.halfPosition[half];
    heat(chip, x, y, x, y);
  }
  return overflow;
}

/** The last column that a trunk takes, with its area and its keep-out. */
function lastColumnTaken(chip: Chip, level: i32, west: i32, east: i32): i32 {
  const least = stopCoordinate(chip, level, west) + chip.levels.minSpan[level];
  let last = east;
  if (west < east || chip.levels.stackHasArea[level] === 0)
    while (last + 1 < chip.levels.stops[level] && stopCoordinate(chip, level, last) < least) last++;
  return keepOutOf(chip, level, 0, last);
}

/** Returns how many of the edges of a terminal's path overflow, with the path on them. */
export function visitPath(chip: Chip, terminal: i32, action: i32): i32 {
  const corners = chip.corners;
  const first = chip.terminals.path[terminal];
  const last = chip.terminals.pathEnd[terminal] - corners.stride;
  let overflow = 0;
  for (let at = first; at < last; at += corners.stride) {
    const level = corners.level[at];
    const a = corners.place[at];
    const b = corners.place[at + corners.stride];
    const horizontal = isHorizontal(chip, level);
    if (corners.level[at + corners.stride] !== level) {
      // Two vias with no wire between them still take room. In a column, they count as crossing the centre line.
      if (at === first || corners.level[at - corners.stride] === level) continue;
      if (horizontal) {
        const end = lastColumnTaken(chip, level, lowOf(a), lowOf(a)) + 1;
        overflow += visitEdges(chip, level, highOf(a), lowOf(a), end, action);
      } else overflow += visitEdges(chip, level, lowOf(a), highOf(a) & ~1, (highOf(a) & ~1) + 1, action);
    } else if (horizontal) {
      const west = min(lowOf(a), lowOf(b));
      const east = max(lowOf(a), lowOf(b));
      const endsAtPin = east === lowOf(a) ? at === first : at + corners.stride === last;
      const isPlain = endsAtPin || chip.levels.isIntricate[level] === 0;
      const end = isPlain ? east : lastColumnTaken(chip, level, west, east) + 1;
      overflow += visitEdges(chip, level, highOf(a), west, end, action);
    } else overflow += visitEdges(chip, level, lowOf(a), min(highOf(a), highOf(b)), max(highOf(a), highOf(b)), action);
  }
  return overflow;
}

function crossesHotspot(chip: Chip, terminal: i32, margin: i32): boolean {
  const corners = chip.corners;
  let lastX = chip.terminals.x[terminal];
  let lastY = chip.terminals.y[terminal];
  for (let at = chip.terminals.path[terminal]; at < chip.terminals.pathEnd[terminal]; at += corners.stride) {
    const x = xPosition(chip, corners.level[at], lowOf(corners.place[at]));
    const y = chip.halfPosition[highOf(corners.place[at])];
    if (isHot(chip, min(x, lastX), min(y, lastY), max(x, lastX), max(y, lastY), margin)) return true;
    lastX = x;
    lastY = y;
  }
  return false;
}

/** `margin` is how far past its corners a path can take room. */
export function overflows(chip: Chip, net: i32, margin: i32): boolean {
  const stride = chip.terminals.stride;
  if (!isNetHot(chip, net, margin)) return false;
  for (let terminal = chip.nets.firstTerminal[net] + stride; terminal < chip.nets.endTerminal[net]; terminal += stride)
    if (crossesHotspot(chip, terminal, margin) && visitPath(chip, terminal, LOOK) > 0) return true;
  return false;
}
