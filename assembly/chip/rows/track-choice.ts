// Chooses one trunk's level and track: the place where it, its branches and its vias cost least.

import { abs, divide, i32, max, min, pick } from "../../arrays.js";
import { Chip, PITCH, PLAIN } from "../chip.js";
import { edgeAt } from "../global/graph.js";
import { endsCost, HAS_AREA, keepOutOf } from "../grid/line-ends.js";
import {
  countInSpan,
  firstLineFrom,
  firstYOfHalf,
  isHorizontal,
  NO_ACROSS,
  NO_AHEAD,
  nodeAt,
  OCCUPIED,
  weighted,
  xPosition,
} from "../grid/nodes.js";
import { padsClash } from "../grid/shadows.js";
import { pair } from "../pairs.js";
import { excusesOf, groupAt, groupX, isByVia } from "../pins/access.js";
import { tracksInBounds } from "./bounds.js";
import { branchEndsCost, priceBranch, stopOnBranch } from "./branches.js";
import { Channel, FORBIDDEN, MOST_STOPS, ON_BRANCH, PLACES, TURN_BITS } from "./channel.js";
import { columnOfBranch, priceEnd, priceJogEnds, viaCost } from "./ends.js";
import { collectBids, nextBid } from "./tables.js";

const LONGEST_JOG: i32 = 3;
/** At how many columns a trunk is probed for obstacles before its tracks are priced. */
const PROBES: i32 = 4;
/** Access points can lie this many columns inward of their pins. */
const INSET: i32 = 3;

/** Where a level's places start in a trunk's history. @inline */
export function historyOfLevel(channel: Channel, trunk: i32, level: i32): i32 {
  return channel.trunks.history[trunk] + (level % 3) * PLACES;
}

/** @inline */
function columnOfEnd(chip: Chip, channel: Channel, end: i32, level: i32, group: i32): i32 {
  const branch = channel.ends.branch[end];
  return group === ON_BRANCH
    ? columnOfBranch(chip, channel, branch, level)
    : groupX(chip, channel.branches.terminal[branch], group);
}

/** @inline */
function sharingCost(channel: Channel, nodes: i32): i32 {
  return nodes === 0 ? 0 : channel.costs.sharing + 2 * min(nodes, 64);
}

/** What the nodes between a jog's branches cost. */
function jogCost(chip: Chip, channel: Channel, level: i32, stop: i32, west: i32, east: i32): i32 {
  let shared = 0;
  for (let track = west; track < east; track++) {
    if ((nodeAt(chip, level, track, stop) & NO_ACROSS) !== 0) return FORBIDDEN;
    if (track > west) shared += countInSpan(chip, level, track, stop, keepOutOf(chip, level, track, stop), OCCUPIED);
  }
  return sharingCost(channel, shared);
}

/** @inline */
function excusesOfEnd(chip: Chip, channel: Channel, at: i32, track: i32): i32 {
  const group = channel.tables.group[at];
  // An end that costs nothing merges with another trunk.
  if (channel.tables.cost[at] === 0) return HAS_AREA;
  if (group === ON_BRANCH) return 0;
  return channel.tables.pinTrack[at] === track ? excusesOf(chip, group) : HAS_AREA;
}

/** The node of an end's pad, or -1. @inline */
function padOfEnd(chip: Chip, channel: Channel, at: i32, column: i32, track: i32): i32 {
  const group = channel.tables.group[at];
  if (group === ON_BRANCH) return pair(column, track);
  return isByVia(chip, group) ? pair(column, channel.tables.pinTrack[at]) : -1;
}

/** @inline */
function areTooNear(chip: Chip, level: i32, a: i32, b: i32): boolean {
  return a !== b && abs(xPosition(chip, level, a) - xPosition(chip, level, b)) < chip.levels.leastTrunk[level];
}

/** What a trunk between the columns `a` and `b` costs in nodes. `i` is its track's row in the tables. */
function trunkCost(chip: Chip, channel: Channel, level: i32, track: i32, i: i32, a: i32, b: i32): i32 {
  const west = min(a, b);
  const east = max(a, b);
  if (countInSpan(chip, level, track, west, east - 1, NO_AHEAD) > 0) return FORBIDDEN;
  const cost = sharingCost(channel, countInSpan(chip, level, track, west, east, OCCUPIED));
  if (chip.levels.isIntricate[level] === 0) return cost;
  const excuses = excusesOfEnd(chip, channel, i, track) | excusesOfEnd(chip, channel, MOST_STOPS + i, track);
  const padA = padOfEnd(chip, channel, i, a, track);
  const padB = padOfEnd(chip, channel, MOST_STOPS + i, b, track);
  const clash =
    padA !== -1 && padB !== -1 && (padsClash(chip, level, padA, padB) || areTooNear(chip, level, a, b))
      ? 2 * channel.costs.sharing
      : 0;
  return cost + clash + min(FORBIDDEN, endsCost(chip, channel.costs, level, track, pair(west, east), excuses));
}

/** Returns the lowest. @inline */
function bidForTracks(chip: Chip, channel: Channel, trunk: i32, level: i32, tracks: i32): i32 {
  const trunks = channel.trunks;
  const bottom = firstYOfHalf(chip, level, 2 * channel.row);
  const count = firstYOfHalf(chip, level, 2 * channel.row + 2) - bottom;
  const centre = firstYOfHalf(chip, level, 2 * channel.row + 1) - bottom;
  const positions = channel.branches.position;
  const length = abs(positions[channel.ends.branch[2 * trunk]] - positions[channel.ends.branch[2 * trunk + 1]]);
  const weight = isHorizontal(chip, level) ? chip.levels.weight[level] : chip.levels.jogWeight[level];
  const base = weighted(length, weight - PLAIN) + (level === trunks.plannedLevel[trunk] ? 0 : PITCH);
  const turned = (trunks.plannedHalf[trunk] & 1) - 1;
  const inBounds = tracksInBounds(chip, channel, trunk, level);
  return collectBids(channel, count, tracks, inBounds, base, historyOfLevel(channel, trunk, level), centre, turned);
}

/** What a track costs beyond its bid, or as much of that as shows it to be over `most`. `i` is its row in the tables. */
function restOfCost(chip: Chip, channel: Channel, trunk: i32, level: i32, i: i32, most: i32): i32 {
  const track = firstYOfHalf(chip, level, 2 * channel.row) + i;
  const a = columnOfEnd(chip, channel, 2 * trunk, level, channel.tables.group[i]);
  const b = columnOfEnd(chip, channel, 2 * trunk + 1, level, channel.tables.group[MOST_STOPS + i]);
  let cost = isHorizontal(chip, level)
    ? trunkCost(chip, channel, level, track, i, a, b)
    : jogCost(chip, channel, level, track, min(a, b), max(a, b));
  for (let side = 0; side < 2 && cost <= most; side++) {
    const branch = channel.ends.branch[2 * trunk + side];
    const own = channel.branches.level[branch];
    if (channel.tables.group[side * MOST_STOPS + i] !== ON_BRANCH) continue;
    // An end that costs nothing shares the via of another trunk.
    if (own !== level && channel.tables.cost[side * MOST_STOPS + i] !== 0)
      cost += viaCost(chip, channel, branch, level, track, side === 0 ? a : b);
    cost += branchEndsCost(chip, channel, branch, stopOnBranch(chip, level, track, own));
  }
  return cost;
}

/** Tries some tracks of a level, the lowest bid first, and gives the trunk any that costs less than `limit`. Returns the least cost. */
function tryLevel(chip: Chip, channel: Channel, trunk: i32, level: i32, tracks: i32, limit: i32): i32 {
  const trunks = channel.trunks;
  const tables = channel.tables;
  const ends = channel.ends;
  const bottom = firstYOfHalf(chip, level, 2 * channel.row);
  const count = firstYOfHalf(chip, level, 2 * channel.row + 2) - bottom;
  const centre = firstYOfHalf(chip, level, 2 * channel.row + 1) - bottom;
  let least = limit << TURN_BITS;
  let best = -1;
  for (let bid = bidForTracks(chip, channel, trunk, level, tracks); bid < least; ) {
    const isLower = ((bid >> 6) ^ trunks.plannedHalf[trunk] ^ 1) & 1;
    const i = centre + ((bid & (MOST_STOPS - 1)) ^ -isLower);
    const rest = restOfCost(chip, channel, trunk, level, i, (least - bid) >> TURN_BITS);
    const total = bid + (min(rest, FORBIDDEN) << TURN_BITS);
    best = pick(total < least, i, best);
    least = min(least, total);
    if (rest === 0) break;
    bid = nextBid(channel, count, i);
  }
  if (best < 0) return limit;
  trunks.level[trunk] = level;
  channel.bestTrack = bottom + best;
  for (let side = 0; side < 2; side++) {
    const end = 2 * trunk + side;
    ends.group[end] = tables.group[side * MOST_STOPS + best];
    ends.pinTrack[end] = tables.pinTrack[side * MOST_STOPS + best];
    ends.column[end] = columnOfEnd(chip, channel, end, level, ends.group[end]);
  }
  return least >> TURN_BITS;
}

/** A column of a level that lies at a branch, or near it. */
function columnNear(chip: Chip, channel: Channel, branch: i32, level: i32): i32 {
  const own = channel.branches.level[branch];
  if (own >= 0 && abs(own - level) === 1) return columnOfBranch(chip, channel, branch, level);
  const terminal = channel.branches.terminal[branch];
  if (terminal < 0) return -1;
  const group = chip.terminals.assigned[terminal];
  if (chip.groups.level[group] === level) return groupX(chip, terminal, group);
  return firstLineFrom(chip, chip.levels.xAxis[level], chip.levels.stops[level], channel.branches.position[branch]);
}

/** The tracks of a horizontal level that no obstacle blocks, at a few columns between the ends. */
function openTracks(chip: Chip, channel: Channel, trunk: i32, level: i32): i32 {
  const a = columnNear(chip, channel, channel.ends.branch[2 * trunk], level);
  const b = a < 0 ? -1 : columnNear(chip, channel, channel.ends.branch[2 * trunk + 1], level);
  if (b < 0) return 0;
  const lower = 2 * channel.row;
  const bottom = firstYOfHalf(chip, level, lower);
  const centre = firstYOfHalf(chip, level, lower + 1) - bottom;
  let tracks = ~(-1 << (firstYOfHalf(chip, level, lower + 2) - bottom));
  if (level === channel.trunks.plannedLevel[trunk]) return tracks;
  const stride = 1 + divide(abs(b - a), PROBES);
  for (let column = min(a, b) + INSET; column < max(a, b) - INSET && tracks !== 0; column += stride) {
    const blocked = edgeAt(chip, level, column, lower) & ~(-1 << centre);
    tracks &= ~(blocked | (edgeAt(chip, level, column, lower + 1) << centre));
  }
  return tracks;
}

function tryTracks(chip: Chip, channel: Channel, trunk: i32, level: i32, limit: i32): i32 {
  const tracks = openTracks(chip, channel, trunk, level);
  if (tracks === 0) return limit;
  priceEnd(chip, channel, 2 * trunk, level, tracks);
  priceEnd(chip, channel, 2 * trunk + 1, level, tracks);
  return tryLevel(chip, channel, trunk, level, tracks, limit);
}

/** Whether a trunk on a level could merge with another of its branch, or run into the pin. */
function savesVia(chip: Chip, channel: Channel, branch: i32, level: i32): boolean {
  const trunks = channel.trunks;
  for (let end = channel.branches.firstEnd[branch]; end >= 0; end = channel.ends.next[end])
    if (trunks.track[end >> 1] >= 0 && trunks.level[end >> 1] === level) return true;
  const terminal = channel.branches.terminal[branch];
  for (let open = terminal < 0 ? 0 : chip.terminals.openGroups[terminal]; open !== 0; open &= open - 1)
    if (chip.groups.level[groupAt(chip, terminal, open)] === level) return true;
  return false;
}

/** The trunk's net must be off the grid. Its track stays -1 where obstacles leave none. */
export function chooseTrack(chip: Chip, channel: Channel, trunk: i32): void {
  const branches = channel.branches;
  const west = channel.ends.branch[2 * trunk];
  const east = channel.ends.branch[2 * trunk + 1];
  const planned = channel.trunks.plannedLevel[trunk];
  priceBranch(chip, channel, west, 0);
  priceBranch(chip, channel, east, 1);
  channel.bestTrack = -1;
  let least = FORBIDDEN >> 1;
  const own = branches.level[west];
  const isShort =
    own >= 0 && own === branches.level[east] && abs(branches.column[west] - branches.column[east]) <= LONGEST_JOG;
  if (chip.levels.jogWeight[max(0, own)] !== 0 && (isShort || (planned === own && own === branches.level[east]))) {
    priceJogEnds(channel, firstYOfHalf(chip, own, 2 * channel.row + 2) - firstYOfHalf(chip, own, 2 * channel.row));
    least = tryLevel(chip, channel, trunk, own, -1, least);
  }
  // Where neither end has a pin, any trunk takes two vias, so a good jog is not beaten.
  if (least >= 2 * chip.viaCost || (branches.terminal[west] & branches.terminal[east]) >= 0) {
    if (isHorizontal(chip, planned)) least = tryTracks(chip, channel, trunk, planned, least);
    for (let level = max(0, planned - 2); level <= min(chip.levelCount - 1, planned + 2); level++) {
      if (level === planned || !isHorizontal(chip, level)) continue;
      const isWorthTrying =
        least >= 2 * chip.viaCost + (channel.costs.sharing >> 1) ||
        savesVia(chip, channel, west, level) ||
        savesVia(chip, channel, east, level);
      if (isWorthTrying) least = tryTracks(chip, channel, trunk, level, least);
    }
  }
  channel.trunks.track[trunk] = channel.bestTrack;
}
