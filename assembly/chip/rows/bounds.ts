// The vertical constraint graph of a row, the track bounds that follow from it, and the order of the sweep.
import { divide, fillInts, highestBit, Ints, i32, lowestBit, max } from "../../arrays.js";
import { linkConstraints, longestPaths } from "../../constraints.js";
import { Chip } from "../chip.js";
import { keepOutOf } from "../grid/line-ends.js";
import { firstYOfHalf, isHorizontal } from "../grid/nodes.js";
import { pointsOnBranch, stopOnBranch } from "./branches.js";
import { BOTTOM, Channel, TOP } from "./channel.js";

/** The lowest vertical level. It has the most branches, and the bounds count in its stops. @inline */
function branchLevel(chip: Chip): i32 {
  return isHorizontal(chip, 0) ? 1 : 0;
}

/** How many stops apart two trunks must be whose branches share a column. @inline */
function stopsPerTrunk(chip: Chip, channel: Channel): i32 {
  const centre = firstYOfHalf(chip, branchLevel(chip), 2 * channel.row);
  return max(1, keepOutOf(chip, branchLevel(chip), 0, centre) - centre + 1);
}

function raise(channel: Channel, bounds: Ints, branch: i32, least: i32): void {
  for (let end = channel.branches.firstEnd[branch]; end >= 0; end = channel.ends.next[end])
    bounds[end >> 1] = max(bounds[end >> 1], least);
}

/** Two branches share a column: all trunks of `upper` must lie above those of `lower`, and clear of its pin. Returns the edge count. */
function constrain(chip: Chip, channel: Channel, lower: i32, upper: i32, count: i32): i32 {
  const branches = channel.branches;
  const next = channel.ends.next;
  const level = branchLevel(chip);
  const step = stopsPerTrunk(chip, channel);
  const stops = firstYOfHalf(chip, level, 2 * channel.row + 2) - firstYOfHalf(chip, level, 2 * channel.row);
  if (branches.terminal[lower] >= 0)
    raise(channel, channel.trunks.below, upper, divide(lowestBit(pointsOnBranch(chip, channel, lower)), step) + 1);
  if (branches.terminal[upper] >= 0)
    raise(
      channel,
      channel.trunks.above,
      lower,
      divide(stops - 1 - highestBit(pointsOnBranch(chip, channel, upper)), step) + 1,
    );
  let edges = count;
  for (let below = branches.firstEnd[lower]; below >= 0; below = next[below]) {
    for (let above = branches.firstEnd[upper]; above >= 0 && edges < channel.capacity; above = next[above]) {
      channel.constraints.lower[edges] = below >> 1;
      channel.constraints.upper[edges++] = above >> 1;
    }
  }
  return edges;
}

/** @inline */
function heightRank(crosses: i32): i32 {
  return crosses === BOTTOM ? 0 : crosses === TOP ? 2 : 1;
}

/** Fills each trunk's `below` and `above`. */
export function boundTracks(chip: Chip, channel: Channel): void {
  const branches = channel.branches;
  const trunks = channel.trunks;
  const graph = channel.constraints;
  const level = branchLevel(chip);
  fillInts(trunks.below, 0, trunks.count);
  fillInts(trunks.above, 0, trunks.count);
  let edges = 0;
  for (let branch = 0; branch < branches.count; branch++) {
    const crosses = branches.crosses[branch];
    if (branches.level[branch] !== level || crosses > TOP) continue;
    const column = branches.column[branch];
    for (let other = graph.lastInColumn[column] - 1; other >= 0; other = branches.nextInColumn[other]) {
      const rise = heightRank(crosses) - heightRank(branches.crosses[other]);
      if (rise !== 0) edges = constrain(chip, channel, rise > 0 ? other : branch, rise > 0 ? branch : other, edges);
    }
    branches.nextInColumn[branch] = graph.lastInColumn[column] - 1;
    graph.lastInColumn[column] = branch + 1;
  }
  for (let branch = 0; branch < branches.count; branch++) graph.lastInColumn[branches.column[branch]] = 0;
  linkConstraints(graph.lower, graph.upper, edges, trunks.count, graph.first, graph.successors);
  longestPaths(graph.first, graph.successors, trunks.count, trunks.below, graph.sorted, graph.waiting);
  linkConstraints(graph.upper, graph.lower, edges, trunks.count, graph.first, graph.successors);
  longestPaths(graph.first, graph.successors, trunks.count, trunks.above, graph.sorted, graph.waiting);
}

/** The tracks of a level that leave room for the trunks that must lie below this one and above, as bits from the row's first. */
export function tracksInBounds(chip: Chip, channel: Channel, trunk: i32, level: i32): i32 {
  const below = channel.trunks.below[trunk];
  const above = channel.trunks.above[trunk];
  const own = branchLevel(chip);
  if ((below | above) === 0 || level > own + 1) return -1;
  const step = stopsPerTrunk(chip, channel);
  const low = firstYOfHalf(chip, own, 2 * channel.row) + below * step;
  const high = firstYOfHalf(chip, own, 2 * channel.row + 2) - above * step - 1;
  const bottom = firstYOfHalf(chip, level, 2 * channel.row);
  let outside = 0;
  for (let track = firstYOfHalf(chip, level, 2 * channel.row + 2) - 1; track >= bottom; track--) {
    const stop = stopOnBranch(chip, level, track, own);
    outside = (outside << 1) | (((stop - low) | (high - stop)) >>> 31);
  }
  return ~outside;
}

/** Fills `order` with the subnets by their west ends, as the left-edge algorithm takes them. */
export function orderByLeftEdge(channel: Channel): void {
  const subnets = channel.subnets;
  const graph = channel.constraints;
  let east = 0;
  for (let subnet = 0; subnet < subnets.count; subnet++) east = max(east, subnets.west[subnet]);
  const width = divide(east, 2 * subnets.count + 1) + 1;
  for (let subnet = 0; subnet < subnets.count; subnet++) {
    graph.lower[subnet] = divide(subnets.west[subnet], width);
    graph.upper[subnet] = subnet;
  }
  linkConstraints(graph.lower, graph.upper, subnets.count, divide(east, width) + 1, graph.first, channel.order);
}
