// Finds where a net's route cannot stay: it collides, or breaks a rule that was set after it was laid.
import { divide, i32 } from "../../arrays.js";
import { Chip, IN_CONFLICT, SUSPECT } from "../chip.js";
import {
  countInSpan,
  crossingStop,
  crossingTrack,
  NO_ACROSS,
  NO_AHEAD,
  NO_VIA_DOWN,
  NO_VIA_UP,
  nodeAt,
  nodeX,
  nodeY,
} from "../grid/nodes.js";
import { isHot, isNetHot } from "../hotspots.js";
import { highOf, lowOf } from "../pairs.js";
import { isByVia } from "../pins/access.js";
import { addMarker, Markers, markCollisions, markNode, startMarkers } from "../routes/occupancy.js";
import {
  ACCESS,
  CLAIM,
  flagsOf,
  groupOfAccess,
  headOf,
  JOG,
  kindOf,
  laneOf,
  levelOf,
  MISFIT,
  RUN,
  terminalOfAccess,
  trackOf,
  VIA,
} from "../routes/pieces.js";
import { crossesFence } from "./fences.js";

/** Marks the steps of a run or a jog that a fence or a flag forbids. */
function markForbiddenSteps(chip: Chip, markers: Markers, net: i32, head: i32, span: i32): void {
  const level = levelOf(head);
  const isRun = kindOf(head) === RUN;
  const line = trackOf(head);
  const isFenced = chip.nets.firstFence[net] !== 0;
  if (isRun && !isFenced && countInSpan(chip, level, line, lowOf(span), highOf(span) - 1, NO_AHEAD) === 0) return;
  for (let i = lowOf(span); i < highOf(span); i++) {
    const track = isRun ? line : i;
    const stop = isRun ? i : line;
    const x = nodeX(chip, level, track, stop);
    const y = nodeY(chip, level, track, stop);
    const nextX = isRun ? nodeX(chip, level, track, stop + 1) : nodeX(chip, level, track + 1, stop);
    const nextY = isRun ? nodeY(chip, level, track, stop + 1) : nodeY(chip, level, track + 1, stop);
    const isFlagged = (nodeAt(chip, level, track, stop) & (isRun ? NO_AHEAD : NO_ACROSS)) !== 0;
    if (isFlagged || crossesFence(chip, net, level, x, y, nextX, nextY)) addMarker(markers, x, y, nextX, nextY);
  }
}

/** Whether the route has a via up from a node, or a via into a pin there. */
function hasPiece(chip: Chip, net: i32, kind: i32, level: i32, track: i32, stop: i32): boolean {
  const pieces = chip.pieces;
  for (let at = chip.nets.route[net]; at < chip.nets.routeEnd[net]; at += pieces.stride) {
    if (laneOf(pieces.head[at]) !== headOf(kind, level, track, 0) || lowOf(pieces.span[at]) !== stop) continue;
    const group = groupOfAccess(pieces, at);
    if (kind === VIA || isByVia(chip, group)) return true;
  }
  return false;
}

/** How many vias stand on each other from a via up, with that into a pin at either end. */
function stackHeight(chip: Chip, net: i32, bottom: i32, firstTrack: i32, firstStop: i32): i32 {
  let height = hasPiece(chip, net, ACCESS, bottom, firstTrack, firstStop) ? 1 : 0;
  let level = bottom;
  let track = firstTrack;
  let stop = firstStop;
  for (; hasPiece(chip, net, VIA, level, track, stop); level++) {
    const above = crossingTrack(chip, level, stop, level + 1);
    stop = crossingStop(chip, level, track, level + 1);
    track = above;
    height++;
  }
  return height + (hasPiece(chip, net, ACCESS, level, track, stop) ? 1 : 0);
}

/** Marks where a piece of a route breaks a rule by itself. */
function markBreaches(chip: Chip, markers: Markers, net: i32, at: i32): void {
  const pieces = chip.pieces;
  const head = pieces.head[at];
  const kind = kindOf(head);
  const level = levelOf(head);
  const track = trackOf(head);
  const stop = lowOf(pieces.span[at]);
  if (kind === RUN && (flagsOf(head) & MISFIT) !== 0) {
    markNode(chip, markers, level, track, stop);
    markNode(chip, markers, level, track, highOf(pieces.span[at]));
  }
  if (kind <= JOG) markForbiddenSteps(chip, markers, net, head, pieces.span[at]);
  else if (kind === VIA) {
    const isTall = chip.viaStack !== 0 && stackHeight(chip, net, level, track, stop) > chip.viaStack;
    const above = nodeAt(
      chip,
      level + 1,
      crossingTrack(chip, level, stop, level + 1),
      crossingStop(chip, level, track, level + 1),
    );
    if (isTall || ((nodeAt(chip, level, track, stop) & NO_VIA_UP) | (above & NO_VIA_DOWN)) !== 0)
      markNode(chip, markers, level, track, stop);
  } else if (kind === ACCESS) {
    const terminal = terminalOfAccess(pieces, at);
    const bit = divide(groupOfAccess(pieces, at) - chip.terminals.firstGroup[terminal], chip.groups.stride);
    if (bit < 0 || ((chip.terminals.openGroups[terminal] >> bit) & 1) === 0)
      markNode(chip, markers, level, track, stop);
  }
}

export function markConflicts(chip: Chip, markers: Markers, net: i32): void {
  const end = chip.nets.routeEnd[net];
  markCollisions(chip, markers, chip.pieces, chip.nets.route[net], end);
  for (let at = chip.nets.route[net]; at < end; at += chip.pieces.stride) markBreaches(chip, markers, net, at);
}

/** Whether a piece lies where the last pass had a conflict. A via's shadow has a `reach`. @inline */
function isPieceHot(chip: Chip, at: i32, reach: i32): boolean {
  const head = chip.pieces.head[at];
  const level = levelOf(head);
  const isVia = kindOf(head) === VIA || kindOf(head) === ACCESS;
  if (!isVia && kindOf(head) !== RUN && kindOf(head) !== CLAIM) return false;
  const span = isVia ? chip.pieces.span[at] : chip.pieces.claim[at];
  const x0 = nodeX(chip, level, trackOf(head), lowOf(span));
  const y0 = nodeY(chip, level, trackOf(head), lowOf(span));
  const x1 = nodeX(chip, level, trackOf(head), highOf(span));
  return isHot(chip, x0, y0, x1, nodeY(chip, level, trackOf(head), highOf(span)), isVia ? reach : 0);
}

/** Sets whether a net is in conflict, if that may have changed. `reach` is how far its claims lie past its bounds. */
export function findConflict(chip: Chip, markers: Markers, net: i32, reach: i32): void {
  const state = chip.nets.state[net];
  const isSuspect = (state & (SUSPECT | IN_CONFLICT)) !== 0;
  if (!isSuspect && !isNetHot(chip, net, reach)) return;
  startMarkers(markers, 0);
  if (isSuspect) markConflicts(chip, markers, net);
  else {
    for (let at = chip.nets.route[net]; at < chip.nets.routeEnd[net] && markers.count === 0; at += chip.pieces.stride)
      if (isPieceHot(chip, at, reach)) markCollisions(chip, markers, chip.pieces, at, at + chip.pieces.stride);
  }
  chip.nets.state[net] = (state & ~(SUSPECT | IN_CONFLICT)) | (markers.count > 0 ? IN_CONFLICT : 0);
}
