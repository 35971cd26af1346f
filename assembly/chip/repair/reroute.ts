// Takes up what of a net is in conflict, and joins the rest again.
import { divide, i32, max, min } from "../../arrays.js";
import {
  Chip,
  IMPOSSIBLE,
  IN_CONFLICT,
  INTRUDES,
  LEFT_OUT,
  PITCH,
  REPAIRED,
  ROAMS,
  SUSPECT,
  UNDRAWN,
  UNFINISHED,
  WALLED,
} from "../chip.js";
import { release } from "../pins/reserve.js";
import { assemble, countLoops } from "../routes/assemble.js";
import { heatCollisions, keepRoute, occupy, startMarkers } from "../routes/occupancy.js";
import { marginOf } from "../windows.js";
import { markConflicts } from "./conflicts.js";
import { closeGap, findGap, HEMMED_IN, JOINED, SHUT_IN } from "./connect.js";
import { Mender } from "./mender.js";
import { castTree } from "./own-shadows.js";
import { draftTree, loadTree, pruneStumps } from "./rip-up.js";
import { hasTreeRoom, IS_SHUT_IN, partOf, terminalOfSlot } from "./tree.js";

export const LEAST_MARGIN: i32 = 12 * PITCH;
/** How far around a conflict wire is ripped up: at first, for each further attempt, and at most. */
const LEAST_RADIUS: i32 = 2 * PITCH;
const RADIUS_STEP: i32 = PITCH;
const WIDEST_RADIUS: i32 = 24 * PITCH;
/** How many nodes more are taken from each stump, at first and for each further attempt. */
const LEAST_PRUNED: i32 = 6;
const PRUNED_STEP: i32 = 4;
const MOST_STUBBORN: i32 = 12;

/**
 * 1 at first, and more for a net whose conflict outlasts many attempts. Two nets that must cross where there is one
 * level only move the crossing about, until one of them gives up much of its way and pays for a long way round.
 */
export function stubbornness(chip: Chip, net: i32): i32 {
  return max(1, min(MOST_STUBBORN, chip.nets.attempts[net] >> 4));
}

/** Takes a net off the grid. */
export function lift(chip: Chip, net: i32): void {
  const nets = chip.nets;
  occupy(chip, chip.pieces, nets.route[net], nets.routeEnd[net], -1);
  for (let terminal = nets.firstTerminal[net]; terminal < nets.endTerminal[net]; terminal += chip.terminals.stride)
    release(chip, terminal);
}

/** Joins all that it can of the tree. Returns `UNFINISHED` and more if another pass may do better, or `WALLED`, or 0. */
export function joinParts(chip: Chip, mender: Mender, margin: i32, isLocal: boolean): i32 {
  const tree = mender.tree;
  let outcome = 0;
  chip.nets.stranded[tree.net] = -1;
  castTree(chip, mender, 1);
  for (let terminal = 2; terminal < tree.firstNode && !(isLocal && outcome !== 0); terminal++) {
    // The least slot of a part is its root, so a terminal is a root until it is joined to an earlier one.
    while (partOf(tree, terminal) === terminal && (tree.links[terminal] & IS_SHUT_IN) === 0) {
      const length = findGap(mender, terminal);
      if (length === IMPOSSIBLE) break;
      const ending = hasTreeRoom(tree, length) ? closeGap(chip, mender, length, margin, isLocal) : SHUT_IN;
      if (ending === JOINED) continue;
      const part = ending === HEMMED_IN ? terminal : mender.source;
      tree.links[part] |= IS_SHUT_IN;
      if (part >= tree.firstNode) continue;
      if (chip.nets.stranded[tree.net] < 0) chip.nets.stranded[tree.net] = terminalOfSlot(chip, tree, part);
      outcome |= isLocal ? UNFINISHED : ending === HEMMED_IN ? UNFINISHED | ROAMS : WALLED;
    }
  }
  castTree(chip, mender, -1);
  return outcome;
}

/** Makes the tree the net's draft. Returns true if that is a whole and legal tree. */
export function draftRoute(chip: Chip, mender: Mender): boolean {
  draftTree(chip, mender);
  assemble(chip, mender.costs, mender.draft);
  return mender.draft.isBroken === 0 && countLoops(mender.draft, mender.tree.firstNode - 1) === 0;
}

/** Puts the draft on the grid as the net's route, and heats the places where it collides. */
export function commit(chip: Chip, mender: Mender, net: i32): void {
  keepRoute(chip, mender.allotment, net, mender.draft);
  chip.nets.state[net] |= SUSPECT;
  occupy(chip, mender.draft.pieces, 0, mender.draft.end, 1);
  heatCollisions(chip, mender.markers, mender.draft.pieces, 0, mender.draft.end);
  if (mender.markers.count > 0) chip.nets.state[net] |= INTRUDES;
}

/**
 * With `isLocal`, it searches only near each gap, and takes up a net that it cannot finish. `blame` is what each node
 * in conflict adds to its history.
 */
export function reroute(chip: Chip, mender: Mender, net: i32, blame: i32, isLocal: boolean): void {
  const nets = chip.nets;
  if ((nets.state[net] & LEFT_OUT) !== 0) return;
  startMarkers(mender.markers, blame);
  markConflicts(chip, mender.markers, net);
  nets.state[net] &= ~IN_CONFLICT;
  if (mender.markers.count === 0 && (nets.state[net] & UNFINISHED) === 0) return;
  const attempts = nets.attempts[net];
  const margin = marginOf(chip, net, LEAST_MARGIN);
  // Wide and narrow cuts take turns: a wide one finds other ways, and a narrow one keeps what was won.
  const turn = attempts < 8 ? attempts : (attempts * 5) % 24;
  const stubborn = stubbornness(chip, net);
  lift(chip, net);
  loadTree(chip, mender, net, min(WIDEST_RADIUS, LEAST_RADIUS + turn * RADIUS_STEP));
  pruneStumps(chip, mender, (LEAST_PRUNED + turn * PRUNED_STEP) * stubborn * stubborn);
  mender.budget = IMPOSSIBLE;
  mender.search.guide = 0;
  let outcome = joinParts(chip, mender, margin, isLocal);
  if (!draftRoute(chip, mender) && outcome === 0) outcome = UNFINISHED;
  if (isLocal && outcome !== 0) mender.draft.end = 0;
  commit(chip, mender, net);
  nets.attempts[net] = attempts + 1;
  nets.state[net] = (nets.state[net] & ~(UNFINISHED | WALLED)) | REPAIRED | outcome;
}

/** Takes up the whole of a net, and leaves it open. */
export function abandon(chip: Chip, net: i32): void {
  const nets = chip.nets;
  lift(chip, net);
  nets.routeEnd[net] = nets.route[net];
  nets.state[net] = (nets.state[net] & ~(UNFINISHED | IN_CONFLICT)) | UNDRAWN;
  if (nets.stranded[net] < 0 && divide(nets.endTerminal[net] - nets.firstTerminal[net], chip.terminals.stride) > 1)
    nets.stranded[net] = nets.firstTerminal[net];
}
