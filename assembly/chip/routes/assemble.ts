// Turns the loose pieces of a draft into a route: sorted, each once, with what the rules add to each run.

import { i32, max, min } from "../../arrays.js";
import { Chip, Pieces } from "../chip.js";
import { HIGH_GOES_ON, keepOutOf, LOW_GOES_ON, metalSpan } from "../grid/line-ends.js";
import { Costs, countInSpan, NO_AHEAD } from "../grid/nodes.js";
import { highOf, lowOf, NONE, pair } from "../pairs.js";
import { copyPiece } from "./moves.js";
import {
  ACCESS,
  ALL_IS_LAID,
  addClaim,
  CLAIM,
  Draft,
  EXCUSES,
  flagsOf,
  HIGH_IS_LAID,
  headOf,
  JOG,
  kindOf,
  LOW_IS_LAID,
  laneOf,
  levelOf,
  MISFIT,
  NO_CLAIM,
  RUN,
  trackOf,
  VIA,
  withFlags,
} from "./pieces.js";
import { sortPieces } from "./sort.js";

const LOW_FLAGS: i32 = LOW_GOES_ON | LOW_IS_LAID;
const HIGH_FLAGS: i32 = HIGH_GOES_ON | HIGH_IS_LAID;

/** @inline */
function hull(a: i32, b: i32): i32 {
  return pair(min(lowOf(a), lowOf(b)), max(highOf(a), highOf(b)));
}

/** Makes one run of two. An end's flags count only if that end is still an end. */
export function mergeRuns(pieces: Pieces, kept: i32, next: i32): void {
  const a = pieces.span[kept];
  const b = pieces.span[next];
  let flagsA = flagsOf(pieces.head[kept]);
  let flagsB = flagsOf(pieces.head[next]);
  if (lowOf(b) > lowOf(a)) flagsB &= ~LOW_FLAGS;
  if (highOf(b) > highOf(a)) flagsA &= ~HIGH_FLAGS;
  if (highOf(a) > highOf(b)) flagsB &= ~HIGH_FLAGS;
  pieces.head[kept] = withFlags(pieces.head[kept], flagsA | flagsB);
  pieces.span[kept] = hull(a, b);
  pieces.metal[kept] = hull(pieces.metal[kept], pieces.metal[next]);
}

/** Two runs on one track that are too near to be apart become one, if nothing lies between them. */
function meets(chip: Chip, pieces: Pieces, kept: i32, next: i32): boolean {
  const head = pieces.head[kept];
  const end = highOf(pieces.span[kept]);
  const start = lowOf(pieces.span[next]);
  if (start <= end) return true;
  if (kindOf(head) !== RUN || (flagsOf(head) & HIGH_GOES_ON) !== 0) return false;
  if (lowOf(pieces.metal[next]) > keepOutOf(chip, levelOf(head), trackOf(head), highOf(pieces.metal[kept])))
    return false;
  return countInSpan(chip, levelOf(head), trackOf(head), end, start - 1, NO_AHEAD) === 0;
}

function mergePieces(chip: Chip, draft: Draft): void {
  const pieces = draft.pieces;
  let kept = 0;
  for (let next = pieces.stride; next < draft.end; next += pieces.stride) {
    const head = pieces.head[next];
    if (laneOf(head) === laneOf(pieces.head[kept]) && meets(chip, pieces, kept, next)) {
      if (kindOf(head) === VIA) continue;
      if (kindOf(head) !== ACCESS) {
        mergeRuns(pieces, kept, next);
        continue;
      }
      if (pieces.metal[next] === pieces.metal[kept]) continue;
    }
    kept += pieces.stride;
    copyPiece(pieces, kept, pieces, next);
  }
  draft.end = min(draft.end, kept + pieces.stride);
}

function settleRun(chip: Chip, costs: Costs, draft: Draft, run: i32): void {
  const pieces = draft.pieces;
  const head = pieces.head[run];
  const level = levelOf(head);
  const flags = flagsOf(head);
  const span = pieces.span[run];
  let metal = pieces.metal[run];
  if ((flags & LOW_IS_LAID) !== 0) metal = pair(lowOf(span), highOf(metal));
  if ((flags & HIGH_IS_LAID) !== 0) metal = pair(lowOf(metal), highOf(span));
  let last = highOf(metal);
  if (chip.levels.isIntricate[level] !== 0) {
    const needed = metalSpan(chip, costs, level, trackOf(head), span, metal, flags & EXCUSES);
    if (needed === NONE) pieces.head[run] = withFlags(head, flags | MISFIT);
    else metal = needed;
    last = (flags & HIGH_GOES_ON) !== 0 ? highOf(metal) : keepOutOf(chip, level, trackOf(head), highOf(metal));
  }
  const first = lowOf(metal) + ((flags & LOW_IS_LAID) !== 0 ? 1 : 0);
  if ((flags & HIGH_IS_LAID) !== 0) last--;
  pieces.metal[run] = metal;
  pieces.claim[run] = (flags & ALL_IS_LAID) !== 0 || last < first ? NO_CLAIM : pair(first, last);
}

/** Gives the claims from `first` on their keep-outs, and takes from them what the net's runs or other claims have. */
function trimClaims(chip: Chip, draft: Draft, first: i32): void {
  const pieces = draft.pieces;
  const end = draft.end;
  let run = 0;
  let lane = -1;
  let from = 0;
  let claim = first;
  for (; claim < end && kindOf(pieces.head[claim]) === CLAIM; claim += pieces.stride) {
    const level = levelOf(pieces.head[claim]);
    const track = trackOf(pieces.head[claim]);
    const to = keepOutOf(chip, level, track, highOf(pieces.span[claim]));
    if (lane !== headOf(RUN, level, track, 0)) from = 0;
    lane = headOf(RUN, level, track, 0);
    from = max(from, lowOf(pieces.span[claim]));
    while (laneOf(pieces.head[run]) < lane) run += pieces.stride;
    for (let other = run; laneOf(pieces.head[other]) === lane; other += pieces.stride) {
      const taken = pieces.claim[other];
      if (taken === NO_CLAIM || highOf(taken) < from || lowOf(taken) > to) continue;
      if (lowOf(taken) > from) addClaim(draft, level, track, pair(from, lowOf(taken) - 1));
      from = highOf(taken) + 1;
    }
    if (from <= to) addClaim(draft, level, track, pair(from, to));
    from = max(from, to + 1);
  }
  for (let at = claim; at < draft.end; at += pieces.stride) copyPiece(pieces, first + at - claim, pieces, at);
  draft.end -= claim - first;
}

/** The net must be off the grid. */
export function assemble(chip: Chip, costs: Costs, draft: Draft): void {
  const pieces = draft.pieces;
  sortPieces(draft);
  mergePieces(chip, draft);
  let at = 0;
  for (; at < draft.end && kindOf(pieces.head[at]) === RUN; at += pieces.stride) settleRun(chip, costs, draft, at);
  while (at < draft.end && kindOf(pieces.head[at]) < CLAIM) at += pieces.stride;
  if (at < draft.end && kindOf(pieces.head[at]) === CLAIM) trimClaims(chip, draft, at);
}

/** How many more links than a tree a connected route has, whose runs are whole. */
export function countLoops(draft: Draft, terminals: i32): i32 {
  const pieces = draft.pieces;
  let loops = 1 - terminals;
  for (let at = 0; at < draft.end; at += pieces.stride) {
    const kind = kindOf(pieces.head[at]);
    if (kind === RUN) loops--;
    else if (kind === JOG) loops += highOf(pieces.span[at]) - lowOf(pieces.span[at]);
    else if (kind <= ACCESS) loops++;
  }
  return loops;
}

export function hasMisfit(draft: Draft): boolean {
  let flags = 0;
  for (let at = 0; at < draft.end; at += draft.pieces.stride) flags |= flagsOf(draft.pieces.head[at]);
  return (flags & MISFIT) !== 0;
}
