// Over-the-cell channel routing of one row. The subnets take their tracks from left to right, within their bounds.
// The trunks that still collide then move, and shun the places where they collided.

import { atomicExchange, fillInts, i32, max, min, pick } from "../../arrays.js";
import { Chip, PITCH } from "../chip.js";
import { firstYOfHalf } from "../grid/nodes.js";
import { release } from "../pins/reserve.js";
import { allot, CORNER_POOL } from "../pool.js";
import { copyPieces } from "../routes/moves.js";
import { heatCollisions, markCollisions, occupy, startMarkers } from "../routes/occupancy.js";
import { boundTracks, orderByLeftEdge } from "./bounds.js";
import { Channel, HISTORY_WORDS, PLACES } from "./channel.js";
import { cutRow } from "./cut.js";
import { laySubnet } from "./lay.js";
import { prefetchNodes, prefetchPaths } from "./prefetch.js";
import { chooseTrack, historyOfLevel } from "./track-choice.js";

/** Collisions are noted in stretches of `1 << STRETCH_SHIFT` positions, so that a round skips the quiet ones. */
export const STRETCH_SHIFT: i32 = 6;
/** A subnet's metal reaches about this far past its branches. */
const OVERHANG: i32 = 3 * PITCH;
const FETCHED_AT_ONCE: i32 = 32;

function findCollisions(chip: Chip, channel: Channel, subnet: i32): i32 {
  startMarkers(channel.markers, 0);
  markCollisions(
    chip,
    channel.markers,
    channel.laid,
    channel.subnets.firstPiece[subnet],
    channel.subnets.endPiece[subnet],
  );
  return channel.markers.count;
}

function noteCollision(channel: Channel, stretch: i32, round: i32): void {
  channel.lastCollision[stretch] = round + 1;
  for (let at = stretch; round > 0 && at >= 0 && channel.nextCollision[at] > stretch; at--)
    channel.nextCollision[at] = stretch;
}

/** Forgets the collisions before the last round's. */
function startRound(channel: Channel, stretches: i32, round: i32): void {
  for (let at = stretches - 1, next = stretches; at >= 0; at--) {
    next = pick(channel.lastCollision[at] >= round, at, next);
    channel.nextCollision[at] = next;
  }
}

/** Gives a track to each trunk of a subnet that has none, and puts the subnet on the grid. Returns true if it collides. */
function place(chip: Chip, channel: Channel, subnet: i32, round: i32): boolean {
  const subnets = channel.subnets;
  const draft = channel.draft;
  for (let trunk = subnets.firstTrunk[subnet]; trunk < subnets.firstTrunk[subnet + 1]; trunk++)
    if (channel.trunks.track[trunk] < 0) chooseTrack(chip, channel, trunk);
  laySubnet(chip, channel, subnet);
  if (round === 0 || subnets.firstPiece[subnet] + draft.end > subnets.endPiece[subnet]) {
    if (channel.laidEnd + draft.end > draft.capacity) {
      draft.end = 0;
      draft.isBroken = 1;
    }
    subnets.firstPiece[subnet] = channel.laidEnd;
    channel.laidEnd += draft.end;
  }
  copyPieces(channel.laid, subnets.firstPiece[subnet], draft.pieces, 0, draft.end);
  subnets.endPiece[subnet] = subnets.firstPiece[subnet] + draft.end;
  subnets.isBroken[subnet] = draft.isBroken | subnets.isCutShort[subnet];
  subnets.hasCollided[subnet] = pick(occupy(chip, draft.pieces, 0, draft.end, 1), 1, 0);
  if (subnets.hasCollided[subnet] === 0) return false;
  const markers = channel.markers;
  for (let marker = findCollisions(chip, channel, subnet) - 1; marker >= 0; marker--)
    for (let at = markers.x0[marker] >> STRETCH_SHIFT; at <= markers.x1[marker] >> STRETCH_SHIFT; at++)
      noteCollision(channel, at, round);
  return true;
}

function isNearCollision(channel: Channel, subnet: i32): boolean {
  const first = max(0, channel.subnets.west[subnet] - OVERHANG) >> STRETCH_SHIFT;
  return channel.nextCollision[first] <= (channel.subnets.east[subnet] + OVERHANG) >> STRETCH_SHIFT;
}

function isMarked(channel: Channel, trunk: i32): boolean {
  const markers = channel.markers;
  const a = channel.branches.position[channel.ends.branch[2 * trunk]];
  const b = channel.branches.position[channel.ends.branch[2 * trunk + 1]];
  for (let marker = 0; marker < markers.count; marker++)
    if (markers.x1[marker] >= min(a, b) - OVERHANG && markers.x0[marker] <= max(a, b) + OVERHANG) return true;
  return false;
}

/** Takes their tracks from the trunks at the subnet's markers. Returns how many there were. */
function loosen(chip: Chip, channel: Channel, subnet: i32): i32 {
  const trunks = channel.trunks;
  let loosened = 0;
  for (let trunk = channel.subnets.firstTrunk[subnet]; trunk < channel.subnets.firstTrunk[subnet + 1]; trunk++) {
    if (trunks.track[trunk] < 0 || !isMarked(channel, trunk)) continue;
    if (trunks.history[trunk] === 0 && channel.historyEnd < HISTORY_WORDS * (channel.capacity >> 3)) {
      trunks.history[trunk] = channel.historyEnd;
      for (let i = 0; i < HISTORY_WORDS; i++) channel.history[channel.historyEnd + i] = 0;
      channel.historyEnd += HISTORY_WORDS;
    }
    const place = (trunks.track[trunk] - firstYOfHalf(chip, trunks.level[trunk], 2 * channel.row)) & (PLACES - 1);
    if (trunks.history[trunk] !== 0)
      channel.history[historyOfLevel(channel, trunk, trunks.level[trunk]) + place] += (3 * channel.costs.sharing) >> 3;
    trunks.track[trunk] = -1;
    loosened++;
  }
  return loosened;
}

/** Adds a subnet's pieces to its net's chain of lists. A list's first row says if it is broken, where it ends, and the next. */
function handOver(chip: Chip, channel: Channel, subnet: i32): void {
  const subnets = channel.subnets;
  const pieces = chip.rowPieces;
  const size = subnets.endPiece[subnet] - subnets.firstPiece[subnet] + pieces.stride;
  if (subnets.hasCollided[subnet] !== 0)
    heatCollisions(chip, channel.markers, channel.laid, subnets.firstPiece[subnet], subnets.endPiece[subnet]);
  const list = allot(chip, CORNER_POOL, channel.listAllotment, size);
  if (list === 0) return;
  copyPieces(pieces, list + pieces.stride, channel.laid, subnets.firstPiece[subnet], subnets.endPiece[subnet]);
  pieces.head[list] = subnets.isBroken[subnet];
  pieces.span[list] = list + size;
  pieces.metal[list] = atomicExchange(chip.nets.route, subnets.net[subnet], list);
}

export function routeRow(chip: Chip, channel: Channel, row: i32, rounds: i32): void {
  const subnets = channel.subnets;
  channel.row = row;
  channel.historyEnd = HISTORY_WORDS;
  channel.laidEnd = 0;
  prefetchPaths(chip, row);
  cutRow(chip, channel);
  if (subnets.count === 0) return;
  boundTracks(chip, channel);
  orderByLeftEdge(channel);
  const stretches = ((chip.gcells.wide + 1) << chip.gcells.shift) >> STRETCH_SHIFT;
  fillInts(channel.lastCollision, 0, stretches);
  let collisions = 0;
  for (let i = 0, fetched = 0; i < subnets.count; i++) {
    if (i % FETCHED_AT_ONCE === 0) fetched = prefetchNodes(chip, channel, i, i + FETCHED_AT_ONCE, fetched);
    const subnet = channel.order[i];
    for (let branch = subnets.firstBranch[subnet]; branch < subnets.firstBranch[subnet + 1]; branch++)
      if (channel.branches.terminal[branch] >= 0) release(chip, channel.branches.terminal[branch]);
    if (place(chip, channel, subnet, 0)) collisions++;
  }
  for (let round = 1; round <= rounds && collisions > 0; round++) {
    collisions = 0;
    startRound(channel, stretches, round);
    for (let i = 0; i < subnets.count; i++) {
      const subnet = channel.order[i];
      if (!isNearCollision(channel, subnet) || findCollisions(chip, channel, subnet) === 0) continue;
      if (loosen(chip, channel, subnet) === 0) continue;
      occupy(chip, channel.laid, subnets.firstPiece[subnet], subnets.endPiece[subnet], -1);
      if (place(chip, channel, subnet, round)) collisions++;
    }
  }
  for (let subnet = 0; subnet < subnets.count; subnet++) handOver(chip, channel, subnet);
}
