// What the trunks of a pattern really cost.
import { abs, i32, max, min } from "../../arrays.js";
import { Chip } from "../chip.js";
import { crossingCost, mostFreeUses, trunkCost, trunkEndCost, wireCost } from "../global/costs.js";
import { roomOnTrunkEdge, tracksOfHalf } from "../global/graph.js";
import { Planner } from "../global/planner.js";
import { crossingStop, xPosition } from "../grid/nodes.js";
import { countAlikeEdges } from "../grid/scans.js";
import { edgeAddress, TILE_COLUMNS } from "../grid/tiles.js";
import { highOf, lowOf } from "../pairs.js";
import { COST_SHIFT, centreEdge, columnOfLane, NO_WAY, Swath } from "./swath.js";

/** For a trunk between two columns, or `NO_WAY` if it would overflow. */
export function priceTrunk(chip: Chip, planner: Planner, level: i32, half: i32, a: i32, b: i32, open: i32): i32 {
  const all = tracksOfHalf(chip, level, half);
  const east = max(a, b);
  let tracks = open & all;
  let crowding = 0;
  for (let column = min(a, b); column < east; ) {
    const address = edgeAddress(chip, level, column, half);
    const edge = chip.tileWords[address];
    tracks &= ~edge;
    if (tracks === 0 || roomOnTrunkEdge(edge, all) <= 0) return NO_WAY;
    const unit = trunkCost(level, edge, all, tracks, 0);
    const inTile = min(east - column, TILE_COLUMNS - (column & (TILE_COLUMNS - 1)));
    const alike =
      inTile === 1 ? 1 : countAlikeEdges(chip.tileWords, address, 1, inTile, mostFreeUses(edge, all, tracks, unit));
    crowding += unit * alike;
    column += alike;
  }
  const length = abs(xPosition(chip, level, a) - xPosition(chip, level, b));
  return wireCost(planner, level, length) + ((crowding * chip.levels.columnPitch[level]) >> 3);
}

/**
 * Fills `Swath.trunk` for a trunk from a place to each lane from `first` to `last`, which lie toward `side`. Returns
 * the first lane that it cannot reach.
 */
export function priceLanes(
  chip: Chip,
  planner: Planner,
  level: i32,
  start: i32,
  open: i32,
  first: i32,
  last: i32,
  side: i32,
): i32 {
  const swath = planner.swath;
  const half = highOf(start);
  const all = tracksOfHalf(chip, level, half);
  const x = xPosition(chip, level, lowOf(start));
  let column = lowOf(start);
  let tracks = open & all;
  let crowding = 0;
  let lane = first;
  for (; lane !== last + side; lane += side) {
    const end = stopOfLane(chip, swath, lane, level);
    while (column !== end) {
      const place = column + (side >> 1);
      const address = edgeAddress(chip, level, place, half);
      const edge = chip.tileWords[address];
      tracks &= ~edge;
      if (min(tracks, roomOnTrunkEdge(edge, all)) <= 0) return lane;
      const unit = trunkCost(level, edge, all, tracks, 0);
      const most = min((end - column) * side, ((place ^ ~(side >> 1)) & (TILE_COLUMNS - 1)) + 1);
      let alike = 1;
      if (most > 2) alike = countAlikeEdges(chip.tileWords, address, side, most, mostFreeUses(edge, all, tracks, unit));
      crowding += unit * alike;
      column += side * alike;
    }
    const wire = wireCost(planner, level, abs(swath.x[lane] - x)) + ((crowding * chip.levels.columnPitch[level]) >> 3);
    swath.trunk[lane] = wire + trunkEndCost(chip, planner, level, end, half);
  }
  return lane;
}

/** The column of a level beside the swath's in which a lane lies. @inline */
export function stopOfLane(chip: Chip, swath: Swath, lane: i32, level: i32): i32 {
  return crossingStop(chip, swath.level, columnOfLane(swath, lane), level);
}

/** What a label gains by two vias in a cell with no wire between them. @inline */
export function stackCost(swath: Swath, cell: i32): i32 {
  return min(NO_WAY, crossingCost(centreEdge(swath, cell), NO_WAY)) << COST_SHIFT;
}
