// What one thread needs for global routing.
import { Ints, i32 } from "../../arrays.js";
import { Finish, Swath, Targets } from "../patterns/swath.js";
import { Allotment } from "../pool.js";
import { Search } from "../search/search.js";

/** The places by which a global path can reach one pin. */
export class Entries {
  level!: Ints;
  place!: Ints;
  cost!: Ints;
  tracks!: Ints;
  count!: i32;
}

/** Where a path may end. Goal 0 stands for none. @single */
export class Goals {
  /** As `Terminals.anchor`. */
  anchor!: Ints;
  cost!: Ints;
  tracks!: Ints;
  end!: i32;
}

/** What each level costs the search at hand. */
export class Fares {
  stride!: i32;
  /** Of its wire. */
  weight!: Ints;
  /** The vias from there to the aim: with no turn, and with one. */
  straight!: Ints;
  turning!: Ints;
  /** The most that it loses by lying below the floor. */
  climb!: Ints;
}

/** @single */
export class Planner {
  swath!: Swath;
  targets!: Targets;
  finish!: Finish;
  /** What a pattern may cost beyond a fair price before better ones are looked for. */
  slack!: i32;
  search!: Search;
  fares!: Fares;
  /** Of the pin that a path starts at, and of one that it may end at. */
  entries!: Entries;
  goalEntries!: Entries;
  goals!: Goals;
  allotment!: Allotment;
  /** What it costs to use a column that another path has. */
  sharingCost!: i32;
  /** What the steps that seldom matter wait for, in sixteenths of the distance that is left. */
  haste!: i32;
  /** The search ends at a pin without looking for a way that is cheaper by less than this. */
  rebate!: i32;
  /** How far from its aim the search still looks: any distance at first, and `closeRange` once it has been there. */
  range!: i32;
  closeRange!: i32;
  /** How far behind its foremost place a search in a corridor still looks. */
  hindsight!: i32;
  /** Wire below this level costs more. */
  floor!: i32;
  /** The search keeps to the levels below this one. */
  endLevel!: i32;
  /** The first of the net's guides, or 0. */
  firstGuide!: i32;
}
