// A route is a list of pieces: its metal, and the nodes that it keeps other nets off.
import { Ints, i32 } from "../../arrays.js";
import { Chip, Pieces } from "../chip.js";
import { HAS_AREA, HIGH_GOES_ON, LOW_GOES_ON } from "../grid/line-ends.js";
import { highOf, lowOf, pair } from "../pairs.js";
import { coveredBy, excusesOf } from "../pins/access.js";

// The kinds of piece, in the order that a route has them.
/** Wire along a track: its `span` of stops, those that its `metal` covers, and those that it may `claim`. */
export const RUN: i32 = 0;
/** Wire across the tracks `span`, at the stop that stands in place of its track. Each of its nodes is on a run. */
export const JOG: i32 = 1;
/** From the stop `span` of its level up. */
export const VIA: i32 = 2;
/** From the stop `span` into a pin. */
export const ACCESS: i32 = 3;
/** Nodes that the net occupies with no wire on them: its `claim`. */
export const CLAIM: i32 = 4;
/** The parts of the runs and jogs that have the width of the net's class. */
export const WIDE_RUN: i32 = 5;
export const WIDE_JOG: i32 = 6;

// Flags, beside the excuses of grid/line-ends.ts.
export const EXCUSES: i32 = LOW_GOES_ON | HIGH_GOES_ON | HAS_AREA;
/** In a row: that end's node, or the whole run, is claimed by the wire that comes into the row. */
export const LOW_IS_LAID: i32 = 8;
export const HIGH_IS_LAID: i32 = 16;
export const ALL_IS_LAID: i32 = 32;
/** A via of the net's class. */
export const WIDE: i32 = 64;
/** A run that has no room for its ends or its area. */
export const MISFIT: i32 = 64;

export const NO_CLAIM: i32 = 1;
/** Pieces are sorted in blocks of so many. */
export const BLOCK_PIECES: i32 = 32;

/** A list that one thread is writing. */
export class Draft {
  pieces!: Pieces;
  end!: i32;
  capacity!: i32;
  /** 1 when something has been left out of it. */
  isBroken!: i32;
  /** Room to sort it: as many rows, and two keys for each piece of a block. */
  spare!: Pieces;
  keys!: Ints;
}

/** @inline */
export function headOf(kind: i32, level: i32, track: i32, flags: i32): i32 {
  return track | (level << 16) | (kind << 20) | (flags << 24);
}

/** @inline */
export function kindOf(head: i32): i32 {
  return (head >> 20) & 15;
}

/** @inline */
export function levelOf(head: i32): i32 {
  return (head >> 16) & 15;
}

/** @inline */
export function trackOf(head: i32): i32 {
  return head & 0xffff;
}

/** @inline */
export function flagsOf(head: i32): i32 {
  return head >> 24;
}

/** The kind, the level and the track together. Routes are sorted by it. @inline */
export function laneOf(head: i32): i32 {
  return head & 0xffffff;
}

/** @inline */
export function withFlags(head: i32, flags: i32): i32 {
  return laneOf(head) | (flags << 24);
}

/** @inline */
export function terminalOfAccess(pieces: Pieces, piece: i32): i32 {
  return pieces.metal[piece];
}

/** @inline */
export function groupOfAccess(pieces: Pieces, piece: i32): i32 {
  return pieces.claim[piece];
}

/** @inline */
export function startDraft(draft: Draft): void {
  draft.end = 0;
  draft.isBroken = 0;
}

/** @inline */
export function addPiece(draft: Draft, head: i32, span: i32, metal: i32, claim: i32): void {
  const pieces = draft.pieces;
  const at = draft.end;
  pieces.head[at] = head;
  pieces.span[at] = span;
  pieces.metal[at] = metal;
  pieces.claim[at] = claim;
  if (at < draft.capacity) draft.end = at + pieces.stride;
  else draft.isBroken = 1;
}

/** @inline */
export function addRun(draft: Draft, level: i32, track: i32, span: i32, flags: i32): void {
  addPiece(draft, headOf(RUN, level, track, flags), span, span, NO_CLAIM);
}

/** Where a jog is too short for the area, the wire on its lowest track makes up for that. */
export function addJog(draft: Draft, level: i32, stop: i32, tracks: i32, hasArea: i32): void {
  addPiece(draft, headOf(JOG, level, stop, 0), tracks, tracks, NO_CLAIM);
  for (let track = lowOf(tracks); track <= highOf(tracks); track++)
    addRun(draft, level, track, pair(stop, stop), hasArea !== 0 || track > lowOf(tracks) ? HAS_AREA : 0);
}

/** @inline */
export function addVia(draft: Draft, level: i32, track: i32, stop: i32, flags: i32): void {
  addPiece(draft, headOf(VIA, level, track, flags), pair(stop, stop), 0, NO_CLAIM);
}

/** @inline */
export function addClaim(draft: Draft, level: i32, track: i32, span: i32): void {
  addPiece(draft, headOf(CLAIM, level, track, 0), span, span, span);
}

export function addAccess(chip: Chip, draft: Draft, terminal: i32, group: i32, track: i32, stop: i32): void {
  const level = chip.groups.level[group];
  const covered = coveredBy(chip, group, stop);
  addPiece(draft, headOf(ACCESS, level, track, 0), pair(stop, stop), terminal, group);
  addPiece(draft, headOf(RUN, level, track, excusesOf(chip, group)), pair(stop, stop), covered, NO_CLAIM);
  if (chip.groups.side[group] !== 0) addClaim(draft, level, track + chip.groups.side[group], covered);
}
