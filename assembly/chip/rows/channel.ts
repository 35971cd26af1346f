// One row's channel problem: vertical branches, and the horizontal trunks that join them. One thread has it to itself.
import { Ints, i32 } from "../../arrays.js";
import { PITCH, Pieces } from "../chip.js";
import { Costs } from "../grid/nodes.js";
import { Allotment } from "../pool.js";
import { Markers } from "../routes/occupancy.js";
import { Draft } from "../routes/pieces.js";

// Bits of `Branches.crosses`.
export const BOTTOM: i32 = 1;
export const TOP: i32 = 2;
/** One wire passes the whole row, and is on the grid already. */
export const THROUGH: i32 = 4;

/** In `Ends.group`: the trunk meets the branch's wire, not its pin. */
export const ON_BRANCH: i32 = -1;
/** No row has more stops on a level. */
export const MOST_STOPS: i32 = 64;
export const FORBIDDEN: i32 = 1 << 20;
/** A bid's low bits are its track's turn: from the centre outward, the planned half first. */
export const TURN_BITS: i32 = 7;
export const NO_BID: i32 = 0x7fffffff;
/** A trunk leaves its bounds only if no track within them is open to it. */
export const CONSTRAINT_COST: i32 = 4000 * PITCH;
/** A trunk's history has this many places on each of three levels. */
export const PLACES: i32 = 32;
export const HISTORY_WORDS: i32 = 3 * PLACES;

/** @single */
export class Branches {
  /** -1 for a pin that has no column, and that trunks enter directly. */
  level!: Ints;
  column!: Ints;
  position!: Ints;
  crosses!: Ints;
  /** Its pin, or -1. */
  terminal!: Ints;
  firstEnd!: Ints;
  nextInColumn!: Ints;
  count!: i32;
}

/** @single */
export class Trunks {
  level!: Ints;
  /** -1 until it has one. */
  track!: Ints;
  plannedLevel!: Ints;
  plannedHalf!: Ints;
  /** Where `Channel.history` has what each place has cost it in collisions. The first words there stay 0, for the trunks that have had none. */
  history!: Ints;
  /** How many trunks the vertical constraints put below it, and above. */
  below!: Ints;
  above!: Ints;
  count!: i32;
}

/** Trunk t has the ends 2t and 2t + 1. @single */
export class Ends {
  branch!: Ints;
  /** The next end on that branch, or -1. */
  next!: Ints;
  /** On the trunk's level. */
  column!: Ints;
  /** The access point by which it enters the branch's pin. A jog leads there from another track. */
  group!: Ints;
  pinTrack!: Ints;
}

/** What one net has in the row. Subnet s has the branches and trunks from its first ones up to those of s + 1. @single */
export class Subnets {
  net!: Ints;
  firstBranch!: Ints;
  firstTrunk!: Ints;
  /** Positions. */
  west!: Ints;
  east!: Ints;
  /** Its pieces in `Channel.laid`. */
  firstPiece!: Ints;
  endPiece!: Ints;
  /** 1 if the row could not take something of it; and if its pieces then lack something. */
  isCutShort!: Ints;
  isBroken!: Ints;
  /** 1 if it collided when it was last placed. Of any two that collide, the later did. */
  hasCollided!: Ints;
  count!: i32;
}

/** The ends of one net's horizontal runs, by level, half row and column. @single */
export class Taps {
  lane!: Ints;
  column!: Ints;
  /** 1 where a run starts, -1 where it ends. */
  opens!: Ints;
  /** -1 where the run ends on another. */
  branch!: Ints;
  count!: i32;
}

/** What each stop or track costs each end of the trunk at hand. The second end's start at `MOST_STOPS`. @single */
export class EndTables {
  /** What its branch costs up to each stop; and that with a via up from there, and down. */
  branchCost!: Ints;
  viaUpCost!: Ints;
  viaDownCost!: Ints;
  /** What the branch at hand costs from the row's first stop to each. */
  ascent!: Ints;
  cost!: Ints;
  group!: Ints;
  pinTrack!: Ints;
  /** Per track of the level at hand: the least that it can cost the trunk, and then its turn. */
  bid!: Ints;
}

/** The vertical constraint graph, and room to sort. @single */
export class Constraints {
  lower!: Ints;
  upper!: Ints;
  first!: Ints;
  successors!: Ints;
  sorted!: Ints;
  waiting!: Ints;
  /** Per column of a level: its last branch plus one. */
  lastInColumn!: Ints;
}

/** @single */
export class Channel {
  row!: i32;
  /** How many branches, trunks, taps or constraints there is room for. */
  readonly capacity!: i32;
  branches!: Branches;
  trunks!: Trunks;
  ends!: Ends;
  subnets!: Subnets;
  taps!: Taps;
  tables!: EndTables;
  /** The best track so far for the trunk at hand. */
  bestTrack!: i32;
  constraints!: Constraints;
  /** The subnets in the order of the sweep. */
  order!: Ints;
  history!: Ints;
  historyEnd!: i32;
  /** Per stretch of the row: the last round with a collision there, and the first stretch from there on with a recent one. */
  lastCollision!: Ints;
  nextCollision!: Ints;
  laid!: Pieces;
  laidEnd!: i32;
  costs!: Costs;
  draft!: Draft;
  markers!: Markers;
  /** For the rows' lists of pieces, and for the nets' routes. */
  listAllotment!: Allotment;
  allotment!: Allotment;
}
