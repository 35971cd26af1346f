// Puts routes on the grid, takes them off, and finds where they are in conflict.

import { Ints, i32, max, min } from "../../arrays.js";
import { Chip, PITCH, Pieces, UNDRAWN } from "../chip.js";
import { countInSpan, crossingStop, crossingTrack, nodeAt, nodeX, nodeY, occupySpan, SHARED } from "../grid/nodes.js";
import { castCut, castPad, cutClashes, padClashes } from "../grid/shadows.js";
import { HISTORY, ownNode } from "../grid/tiles.js";
import { heat } from "../hotspots.js";
import { highOf, lowOf } from "../pairs.js";
import { accessClashes, castAccess } from "../pins/access.js";
import { Allotment, allot, PIECE_POOL } from "../pool.js";
import { copyPieces } from "./moves.js";
import { ACCESS, CLAIM, Draft, groupOfAccess, kindOf, levelOf, RUN, trackOf, VIA } from "./pieces.js";

/** Conflicts this near each other are one marker. */
const NEAR: i32 = 4 * PITCH;

/** The places where a net is in conflict, as boxes of positions. */
export class Markers {
  x0!: Ints;
  y0!: Ints;
  x1!: Ints;
  y1!: Ints;
  count!: i32;
  capacity!: i32;
  /** What each node in conflict adds to its history. */
  blame!: i32;
}

export function startMarkers(markers: Markers, blame: i32): void {
  markers.count = 0;
  markers.blame = blame;
}

export function addMarker(markers: Markers, x0: i32, y0: i32, x1: i32, y1: i32): void {
  const last = markers.count - 1;
  const isNear =
    last >= 0 &&
    max(x0 - markers.x1[last], markers.x0[last] - x1) <= NEAR &&
    max(y0 - markers.y1[last], markers.y0[last] - y1) <= NEAR;
  const merges = isNear || markers.count === markers.capacity;
  const at = merges ? last : markers.count;
  markers.x0[at] = merges ? min(x0, markers.x0[at]) : x0;
  markers.y0[at] = merges ? min(y0, markers.y0[at]) : y0;
  markers.x1[at] = merges ? max(x1, markers.x1[at]) : x1;
  markers.y1[at] = merges ? max(y1, markers.y1[at]) : y1;
  markers.count = at + 1;
}

export function markNode(chip: Chip, markers: Markers, level: i32, track: i32, stop: i32): void {
  const x = nodeX(chip, level, track, stop);
  const y = nodeY(chip, level, track, stop);
  addMarker(markers, x, y, x, y);
  if (markers.blame === 0) return;
  const address = ownNode(chip, HISTORY, level, track, stop);
  chip.tileBytes[address] = min(255, chip.tileBytes[address] + markers.blame);
}

/** Adds `count` occupants for each piece. Returns true if a node is then shared, or a via in a shadow. */
export function occupy(chip: Chip, pieces: Pieces, first: i32, end: i32, count: i32): boolean {
  let clashes = 0;
  for (let at = first; at < end; at += pieces.stride) {
    const head = pieces.head[at];
    const kind = kindOf(head);
    const level = levelOf(head);
    const track = trackOf(head);
    const stop = lowOf(pieces.span[at]);
    if (kind === RUN || kind === CLAIM) {
      if (occupySpan(chip, level, track, lowOf(pieces.claim[at]), highOf(pieces.claim[at]), count)) clashes = 1;
    } else if (kind === VIA) {
      const upperTrack = crossingTrack(chip, level, stop, level + 1);
      const upperStop = crossingStop(chip, level, track, level + 1);
      castPad(chip, level, track, stop, count);
      castPad(chip, level + 1, upperTrack, upperStop, count);
      castCut(chip, level + 1, upperTrack, upperStop, count);
      clashes |= padClashes(chip, level, track, stop) | padClashes(chip, level + 1, upperTrack, upperStop);
      clashes |= cutClashes(chip, level + 1, upperTrack, upperStop);
    } else if (kind === ACCESS) {
      castAccess(chip, groupOfAccess(pieces, at), track, stop, count);
      clashes |= accessClashes(chip, groupOfAccess(pieces, at), track, stop);
    }
  }
  return clashes !== 0;
}

/** Marks where pieces that are on the grid collide with others. */
export function markCollisions(chip: Chip, markers: Markers, pieces: Pieces, first: i32, end: i32): void {
  for (let at = first; at < end; at += pieces.stride) {
    const head = pieces.head[at];
    const kind = kindOf(head);
    const level = levelOf(head);
    const track = trackOf(head);
    const stop = lowOf(pieces.span[at]);
    if (kind === RUN || kind === CLAIM) {
      const claim = pieces.claim[at];
      if (countInSpan(chip, level, track, lowOf(claim), highOf(claim), SHARED) === 0) continue;
      for (let node = lowOf(claim); node <= highOf(claim); node++)
        if ((nodeAt(chip, level, track, node) & SHARED) !== 0) markNode(chip, markers, level, track, node);
    } else if (kind === VIA) {
      const upperTrack = crossingTrack(chip, level, stop, level + 1);
      const upperStop = crossingStop(chip, level, track, level + 1);
      if (padClashes(chip, level, track, stop) !== 0) markNode(chip, markers, level, track, stop);
      if (
        (padClashes(chip, level + 1, upperTrack, upperStop) | cutClashes(chip, level + 1, upperTrack, upperStop)) !==
        0
      )
        markNode(chip, markers, level + 1, upperTrack, upperStop);
    } else if (kind === ACCESS && accessClashes(chip, groupOfAccess(pieces, at), track, stop) !== 0)
      markNode(chip, markers, level, track, stop);
  }
}

/** Makes those places the markers, and heats them, so that the other nets there are looked at again. */
export function heatCollisions(chip: Chip, markers: Markers, pieces: Pieces, first: i32, end: i32): void {
  startMarkers(markers, 0);
  markCollisions(chip, markers, pieces, first, end);
  for (let i = 0; i < markers.count; i++) heat(chip, markers.x0[i], markers.y0[i], markers.x1[i], markers.y1[i]);
}

export function widenBounds(chip: Chip, net: i32, x: i32, y: i32): void {
  const nets = chip.nets;
  nets.x0[net] = min(nets.x0[net], x);
  nets.y0[net] = min(nets.y0[net], y);
  nets.x1[net] = max(nets.x1[net], x);
  nets.y1[net] = max(nets.y1[net], y);
}

export function boundTerminals(chip: Chip, net: i32): void {
  const nets = chip.nets;
  const terminals = chip.terminals;
  const first = nets.firstTerminal[net];
  nets.x0[net] = terminals.x[first];
  nets.x1[net] = terminals.x[first];
  nets.y0[net] = terminals.y[first];
  nets.y1[net] = terminals.y[first];
  for (let terminal = first + terminals.stride; terminal < nets.endTerminal[net]; terminal += terminals.stride)
    widenBounds(chip, net, terminals.x[terminal], terminals.y[terminal]);
}

/** Makes a draft the net's route. A route that has outgrown its room gets some to spare, as it may do so again. */
export function keepRoute(chip: Chip, allotment: Allotment, net: i32, draft: Draft): void {
  const nets = chip.nets;
  const pieces = draft.pieces;
  if (nets.route[net] + draft.end > nets.roomEnd[net]) {
    const size = draft.end + (nets.roomEnd[net] === 0 ? 0 : (draft.end >> 4) * pieces.stride + 4 * pieces.stride);
    nets.route[net] = allot(chip, PIECE_POOL, allotment, size);
    if (nets.route[net] === 0) draft.end = 0;
    nets.roomEnd[net] = nets.route[net] === 0 ? 0 : nets.route[net] + size;
  }
  copyPieces(chip.pieces, nets.route[net], pieces, 0, draft.end);
  nets.routeEnd[net] = nets.route[net] + draft.end;
  nets.state[net] |= UNDRAWN;
  boundTerminals(chip, net);
  for (let at = 0; at < draft.end && kindOf(pieces.head[at]) === RUN; at += pieces.stride) {
    const level = levelOf(pieces.head[at]);
    const track = trackOf(pieces.head[at]);
    const low = lowOf(pieces.metal[at]);
    const high = highOf(pieces.metal[at]);
    widenBounds(chip, net, nodeX(chip, level, track, low), nodeY(chip, level, track, low));
    widenBounds(chip, net, nodeX(chip, level, track, high), nodeY(chip, level, track, high));
  }
}
