// Fetches what a row is about to read. On a large chip, all of it is far from the cache.
import { i32, max, min, prefetch } from "../../arrays.js";
import { Chip, PITCH } from "../chip.js";
import { firstLineFrom, firstYOfHalf, isHorizontal } from "../grid/nodes.js";
import { CUTS, lastInTile, NODES, nodeAddress } from "../grid/tiles.js";
import { Channel } from "./channel.js";

/** How far the tracks are fetched for the subnets' west ends at most, and beyond those. */
const FARTHEST_SWEEP: i32 = 256 * PITCH;
const TRUNK_REACH: i32 = 64 * PITCH;

export function prefetchPaths(chip: Chip, row: i32): void {
  const index = chip.rowIndex;
  const terminals = chip.terminals;
  for (let entry = index.first[row]; entry < index.first[row + 1]; entry++) {
    prefetch(terminals.anchor, index.entries[entry]);
    prefetch(terminals.yOrigins, index.entries[entry]);
  }
  for (let entry = index.first[row]; entry < index.first[row + 1]; entry++) {
    const terminal = index.entries[entry];
    prefetch(chip.corners.level, terminals.path[terminal]);
    prefetch(chip.corners.level, terminals.pathEnd[terminal]);
    prefetch(terminals.anchor, max(0, terminals.anchor[terminal]));
    prefetch(terminals.yOrigins, max(0, terminals.anchor[terminal]));
    prefetch(chip.nets.route, terminals.net[terminal]);
  }
}

/** @inline */
function prefetchNode(chip: Chip, level: i32, track: i32, stop: i32): void {
  const last = chip.levels.isIntricate[level] === 0 ? NODES : CUTS;
  for (let plane = NODES; plane <= last; plane++)
    prefetch(chip.tileBytes, nodeAddress(chip, plane, level, track, stop));
}

function prefetchTracks(chip: Chip, row: i32, level: i32, west: i32, east: i32): void {
  const axis = chip.levels.xAxis[level];
  const stops = chip.levels.stops[level];
  const top = firstYOfHalf(chip, level, 2 * row + 2);
  for (let stop = firstLineFrom(chip, axis, stops, west); stop < stops; stop = lastInTile(stop) + 1) {
    if (chip.axes.position[axis + stop] > east) break;
    for (let track = firstYOfHalf(chip, level, 2 * row); track < top; track++) prefetchNode(chip, level, track, stop);
  }
}

/** The nodes for the subnets `first..end` of the sweep. The tracks are there already up to `fetched`. Returns how far they are then. */
export function prefetchNodes(chip: Chip, channel: Channel, first: i32, end: i32, fetched: i32): i32 {
  const subnets = channel.subnets;
  const branches = channel.branches;
  let top = 0;
  for (let i = first; i < min(end, subnets.count); i++) {
    const subnet = channel.order[i];
    for (let branch = subnets.firstBranch[subnet]; branch < subnets.firstBranch[subnet + 1]; branch++) {
      const level = branches.level[branch];
      top = max(top, level + 1);
      if (level >= 0) prefetchNode(chip, level, branches.column[branch], firstYOfHalf(chip, level, 2 * channel.row));
    }
  }
  const west = max(fetched, subnets.west[channel.order[first]]);
  const east = min(subnets.west[channel.order[min(end, subnets.count) - 1]], west + FARTHEST_SWEEP) + TRUNK_REACH;
  for (let level = 0; level <= min(top, chip.levelCount - 1); level++)
    if (isHorizontal(chip, level)) prefetchTracks(chip, channel.row, level, west, east);
  return east;
}
