// What the edges of the global graph cost a path.
import { countBits, i32, max, min, pick } from "../../arrays.js";
import { Chip, IMPOSSIBLE, PITCH } from "../chip.js";
import { weighted } from "../grid/nodes.js";
import {
  ALL_TRACKS,
  BLOCKED,
  edgeAt,
  historyOf,
  PINS,
  roomOnTrunkEdge,
  tracksOfHalf,
  USES,
  usesOf,
  WISHES,
} from "./graph.js";
import { Planner } from "./planner.js";

/**
 * Two branches that end in one column of a half row put a vertical constraint on their trunks. Only a trunk with one at
 * both ends can close a cycle or lengthen a chain.
 */
export const CHAIN_COST: i32 = 50 * PITCH;
export const JOG_COST: i32 = 20;
/** For crossing a row in the column above another net's pin. */
export const WISH_COST: i32 = 3 * PITCH;
/** For each time that the crossing has overflowed. */
export const HISTORY_COST: i32 = 3 * PITCH;
/** For a pitch of a half row's last free track on the lowest level, where trunks need the very tracks that their pins lie on. */
export const LAST_TRACK_COST: i32 = 3 * PITCH;

/** @inline */
export function wireCost(planner: Planner, level: i32, length: i32): i32 {
  return weighted(length, planner.fares.weight[level * planner.fares.stride]);
}

/** What it costs to cross from one half row into the next, beyond the length. @inline */
export function crossingCost(edge: i32, sharing: i32): i32 {
  if ((edge & (BLOCKED | PINS)) !== 0) return IMPOSSIBLE;
  return usesOf(edge) * sharing + historyOf(edge) * HISTORY_COST + ((edge & WISHES) !== 0 ? WISH_COST : 0);
}

/** The same for a pitch of a trunk that can lie on `tracks`. It rises before the edge is full, to spread the load. @inline */
export function trunkCost(level: i32, edge: i32, all: i32, tracks: i32, sharing: i32): i32 {
  const room = roomOnTrunkEdge(edge, all);
  const uses = usesOf(edge);
  const scarcity = pick(room === 1, LAST_TRACK_COST, pick(room === 2, PITCH, 0)) >> pick(level === 0, 0, 3);
  const crowding = pick(uses === 0, 0, max(scarcity, pick(uses >= countBits(tracks), PITCH, 0)));
  return historyOf(edge) * 2 + pick(room <= 0, (1 - room) * (sharing >> 2), crowding);
}

/** What the end of a trunk takes beyond its wire. @inline */
export function trunkEndCost(chip: Chip, planner: Planner, level: i32, column: i32, half: i32): i32 {
  if (chip.levels.isIntricate[level] === 0) return 0;
  const edge = edgeAt(chip, level, column, half);
  const all = tracksOfHalf(chip, level, half);
  return pick((all & ~edge) === 0, 0, trunkCost(level, edge, all, ALL_TRACKS, planner.sharingCost));
}

/** Where an edge costs nothing, so do the next ones that have no more uses than this. @inline */
export function mostFreeUses(edge: i32, all: i32, tracks: i32, cost: i32): i32 {
  return pick(cost === 0, max(0, min(countBits(all & ~edge) - 3, countBits(tracks) - 1)), -1);
}

/** Whether a branch ends in a half row from the side of a vertical level's edge. @inline */
export function isTaken(edge: i32): boolean {
  return (edge & (USES | PINS)) !== 0;
}

/** For the end of a branch that faces `edge`, when the trunk's other end `isConstrained` or not. @inline */
export function facingCost(chip: Chip, level: i32, edge: i32, isConstrained: boolean): i32 {
  return pick(isTaken(edge), chip.levels.facingCost[level] + pick(isConstrained, CHAIN_COST, 0), 0);
}
