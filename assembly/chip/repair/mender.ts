// What one thread needs to take up a net and route it by maze search.
import { Ints, i32 } from "../../arrays.js";
import { Costs } from "../grid/nodes.js";
import { Allotment } from "../pool.js";
import { Markers } from "../routes/occupancy.js";
import { Draft } from "../routes/pieces.js";
import { NodeMap } from "../search/node-map.js";
import { Search } from "../search/search.js";

/**
 * The net at hand, node by node. Slot i + 1 stands for its terminal i, and its nodes follow. A node that is not
 * `ALIVE` is only there for a door.
 * @single
 */
export class Tree {
  net!: i32;
  nodes!: NodeMap;
  firstNode!: i32;
  /** Per slot: see tree.ts. */
  links!: Ints;
  /** Positions. */
  x!: Ints;
  y!: Ints;
  /** Per slot: its parent in a union-find, which has a set for each part that is in one piece. */
  part!: Ints;
  firstDoor!: Ints;
  /** Per slot: the last walk that met it, and how far that had come. */
  walk!: Ints;
  depth!: Ints;
  walks!: i32;
  waiting!: Ints;
  /** The nodes at which something was cut off. */
  stumps!: Ints;
  stumpCount!: i32;
}

/** The access points of the net's terminals. Door 0 stands for none. A terminal's doors follow each other. @single */
export class Doors {
  /** The slots of its terminal and of its node, and the next door at that node. */
  owner!: Ints;
  slot!: Ints;
  next!: Ints;
  group!: Ints;
  isUsed!: Ints;
  end!: i32;
  capacity!: i32;
}

/** @single */
export class Mender {
  tree!: Tree;
  doors!: Doors;
  search!: Search;
  costs!: Costs;
  markers!: Markers;
  /** The markers near the piece at hand. */
  near!: Ints;
  draft!: Draft;
  allotment!: Allotment;
  viaCost!: i32;
  /** `Search.weight` at the start of a search, and at most: one that floods grows greedier. */
  weight!: i32;
  mostWeight!: i32;
  /** The part that the search starts from, and what a path from it must cost less than. */
  source!: i32;
  budget!: i32;
  /** The best end of a path so far: its cost, the search's slot, and its door or 0. */
  bestCost!: i32;
  bestSlot!: i32;
  bestDoor!: i32;
  /** That of the slot at hand, or -1 until it is needed. */
  closingCost!: i32;
  /** The two slots of the tree that the search is to join. */
  gapFrom!: i32;
  gapTo!: i32;
}
