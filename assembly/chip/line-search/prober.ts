// What one thread needs for line search. A probe is the free stretch of a track around the node where a path enters it.

import { Ints, i32 } from "../../arrays.js";
import { Costs } from "../grid/nodes.js";
import { Draft } from "../routes/pieces.js";
import { Search } from "../search/search.js";

/** A queued turn has eleven bits for its probe. */
export const MOST_PROBES: i32 = 2048;
/** Of each kind: a net's runs, the points of the pin that a path may end at, and of the one that it starts at. */
export const MOST_TERMINI: i32 = 64;

/** Probe 0 stands for none. @single */
export class Probes {
  level!: Ints;
  track!: Ints;
  /** The stop where the path enters it, what that has cost, and the stops that it can go to from there. */
  entry!: Ints;
  cost!: Ints;
  span!: Ints;
  /** The probe that the path comes from, and its stop there; or 0, and the access group that it starts at. */
  from!: Ints;
  turn!: Ints;
  /** What excuses a run from its entry: see grid/line-ends.ts. */
  excuses!: Ints;
  /** How many vias stand on each other at its entry, and the node of the path's last pad on this level, or -1. */
  stacked!: Ints;
  lastPad!: Ints;
  /** By hash, the latest probe; and per probe, the one before it. */
  heads!: Ints;
  chain!: Ints;
  end!: i32;
}

/** Where a path can start or end: access points, and runs of the net. */
export class Termini {
  stride!: i32;
  level!: Ints;
  track!: Ints;
  /** Its own stops, and the free ones around them. The second are `NONE` until they are needed. */
  span!: Ints;
  reach!: Ints;
  /** Its access group and what that costs; or -1 and 0 for a run. */
  group!: Ints;
  cost!: Ints;
  /** That cost, with the distance to the path's other end. */
  rank!: Ints;
}

/** @single */
export class Prober {
  probes!: Probes;
  /** The goals, and then the starts. */
  termini!: Termini;
  goalsEnd!: i32;
  terminiEnd!: i32;
  /** These two are the mender's too. The search's aim is a point. */
  search!: Search;
  draft!: Draft;
  costs!: Costs;
  /** Per level: the first stop from the aim on, or -1 until it is needed; and the stops that lie in the window. */
  aimStop!: Ints;
  inWindow!: Ints;
  /** The best end so far: its cost, its probe or 0, the stop where it leaves that, and its goal. */
  bestCost!: i32;
  bestProbe!: i32;
  bestStop!: i32;
  bestGoal!: i32;
}
