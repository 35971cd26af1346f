// What all threads share. A class with a `stride` is a table: its rows are numbered 0, stride, 2 * stride and so on.
// The other classes of arrays hold columns, with rows 0, 1, 2 and so on.
import { Bytes, Ints, i32 } from "../arrays.js";
import { Shapes } from "./shapes/shapes.js";

/** What a pitch of the finest layer measures as a position, and so what that much wire costs. */
export const PITCH: i32 = 8;
/** The weight of wire that costs its length. */
export const PLAIN: i32 = 8;
export const IMPOSSIBLE: i32 = 1 << 26;
export const MOST_LEVELS: i32 = 16;

/** @single */
export class Chip {
  readonly layerCount!: i32;
  readonly levelCount!: i32;
  /** Twice the number of rows. */
  readonly halves!: i32;
  readonly viaCost!: i32;
  /** The most vias that may stand on one another, or 0 for any number. */
  readonly viaStack!: i32;
  /** 0 if line search takes the place of stages 2 and 3. */
  readonly routesRows!: i32;
  /** In database units: the finest pitch, and the die. */
  readonly pitch!: i32;
  die!: Box;
  layers!: Layers;
  /** Each layer's widths, its run lengths, and then its spacings row by row. */
  spacingTables!: Ints;
  vias!: Vias;
  viaShapes!: Shapes;
  levels!: Levels;
  axes!: Axes;
  lineEnds!: LineEnds;
  /** Per level and half row: the first y in it. */
  halfStart!: Ints;
  halfPosition!: Ints;
  /** See grid/tiles.ts for these three. The last two are the same memory. */
  directory!: Ints;
  tileBytes!: Bytes;
  tileWords!: Ints;
  /** The tiles below this address are shared. */
  readonly firstOwnTile!: i32;
  /** By hash: the last entry that was seen to have such a tile. */
  seenTiles!: Ints;
  nets!: Nets;
  terminals!: Terminals;
  groups!: AccessGroups;
  points!: AccessPoints;
  /** Per instance's x, and per instance's y: the index on each level that its access groups count from. */
  origins!: Ints;
  classes!: WireClasses;
  /** Guides, and the boxes around gates that a net may leave only on higher metal. */
  guides!: Boxes;
  fences!: Boxes;
  /** See pool.ts for these. */
  pieces!: Pieces;
  corners!: Corners;
  /** What the rows have laid, until it is gathered by net. It lies among the corners, as the wiring later takes the room of both. */
  rowPieces!: Pieces;
  used!: Ints;
  capacity!: Ints;
  gcells!: Gcells;
  schedule!: Schedule;
  rowIndex!: RowIndex;
  shapes!: ShapeTables;
}

export class Box {
  x0!: i32;
  y0!: i32;
  x1!: i32;
  y1!: i32;
}

/** The technology's metals and cut layers, with the `Limits` of src/rules/rule.ts. Lengths are in database units. @single */
export class Layers {
  isCut!: Ints;
  isHorizontal!: Ints;
  /** The level whose nodes its shapes concern, or -1. For a cut layer, that is the one below. */
  level!: Ints;
  width!: Ints;
  minWidth!: Ints;
  spacing!: Ints;
  /** Its start in `Chip.spacingTables`, and its size. */
  table!: Ints;
  tableRows!: Ints;
  tableColumns!: Ints;
  cutSpacing!: Ints;
  centreSpacing!: Ints;
  endWidth!: Ints;
  endGap!: Ints;
  endWithin!: Ints;
  keepOutBehind!: Ints;
  keepOutSide!: Ints;
  keepOutAhead!: Ints;
  cornerGap!: Ints;
  /** The largest of those six; and the largest spacing of any kind. */
  endReach!: Ints;
  widestGap!: Ints;
  isOneWay!: Ints;
  minStep!: Ints;
  minArea!: Ints;
}

/** The vias from a level to a pin above it or below it. The first each way is also the grid's own. @single */
export class Vias {
  /** In the technology. */
  number!: Ints;
  lowerLayer!: Ints;
  /** Rows of `Chip.viaShapes`. */
  onPin!: Ints;
  cut!: Ints;
  atNode!: Ints;
}

/** The routing layers, from the lowest. Lengths are in database units. @single */
export class Levels {
  isHorizontal!: Ints;
  pitch!: Ints;
  tracks!: Ints;
  stops!: Ints;
  /** Where its tracks and its stops start in `Axes`; and the same two by direction. */
  trackAxis!: Ints;
  stopAxis!: Ints;
  xAxis!: Ints;
  yAxis!: Ints;
  /** Where its stops start in `LineEnds`, and how much later they do for odd tracks. */
  endAxis!: Ints;
  oddEnds!: Ints;
  /** The mean distance between its columns, as a position. */
  columnPitch!: Ints;
  /** What wire costs along the tracks, and across them. The second is 0 where that is forbidden. */
  weight!: Ints;
  jogWeight!: Ints;
  /** A connection at least this long shuns the levels below. */
  floorFrom!: Ints;
  /** 1 if a jog from one track to the next has enough metal by itself. */
  jogHasArea!: Ints;
  /** Two vias on one track of it are too near each other below this distance, as a position. */
  leastTrunk!: Ints;
  /** What it costs a global path to end in a half row where another ends in the same column. */
  facingCost!: Ints;
  /** 1 when a wire's end or its area can concern any node but its own. */
  isIntricate!: Ints;
  /** 1 when every wire is drawn out to `LineEnds`, which keeps the rules between ends on neighbouring tracks. */
  hasLattice!: Ints;
  /** Two vias this far apart give their wire its area. */
  minSpan!: Ints;
  stackHasArea!: Ints;
  /** The length, from end to end, of a bare wire that has its area. */
  minLength!: Ints;
  /** The size of a via's pad, and the spacing of pads on neighbouring tracks; 0 where they never clash. */
  padAlong!: Ints;
  padAcross!: Ints;
  padSpacing!: Ints;
  /** 1 if only those at one stop of neighbouring tracks can. */
  padsFaceOnly!: Ints;
  /** The same for the cuts below the level. A cut may not have `crowdedCuts` others within `crowdSpacing`. */
  cutAlong!: Ints;
  cutAcross!: Ints;
  cutSpacing!: Ints;
  crowdSpacing!: Ints;
  crowdedCuts!: Ints;
  /** Its number, and that of its via up, in the technology. */
  metal!: Ints;
  viaUp!: Ints;
  halfWidth!: Ints;
  /** Its rows in `Chip.vias`. */
  firstViaDown!: Ints;
  endViaDown!: Ints;
  firstViaUp!: Ints;
  endViaUp!: Ints;
  /** 1 if its rules allow jogs; and if its wires can reach past their last via, for a lattice or for their area. */
  allowsJogs!: Ints;
  drawsEndsOut!: Ints;
  /** How far from the next track's centre metal must stay. */
  sideRoom!: Ints;
}

/** @single */
export class Axes {
  coordinate!: Ints;
  /** The coordinate in units of cost. */
  position!: Ints;
  /** The same line's index on the level above, and below; or -1. */
  above!: Ints;
  below!: Ints;
}

/** The rules along a track, by the stop at which a wire ends. @single */
export class LineEnds {
  /** How far its metal may reach at its low end, and at its high end. */
  low!: Ints;
  high!: Ints;
  /** A high end keeps other nets off the track up to this stop. */
  keepOut!: Ints;
}

// Bits of `Nets.state`.
/** Its route is not a tree over all its terminals. */
export const UNFINISHED: i32 = 1;
export const IN_CONFLICT: i32 = 2;
export const REPAIRED: i32 = 4;
/** Its searches need the whole die, and a corridor to follow. */
export const ROAMS: i32 = 8;
/** It stayed open even where it was free to cross other nets. */
export const WALLED: i32 = 16;
/** It only keeps its pin's access free for a later run. */
export const LEFT_OUT: i32 = 32;
/** Its route has changed, or the rules for it have. */
export const SUSPECT: i32 = 64;
/** Its route has changed since it was drawn. */
export const UNDRAWN: i32 = 256;
/** It has just chosen to share nodes, so the other nets there get their turn before it does again. */
export const INTRUDES: i32 = 128;
/** It has too many pins for the kernels to find its spanning tree. */
export const LARGE: i32 = 512;
/** A pin of it has no access, and lies past its `endTerminal`. */
export const LACKS_PINS: i32 = 1024;

export class Nets {
  stride!: i32;
  firstTerminal!: Ints;
  endTerminal!: Ints;
  state!: Ints;
  /** The length of its spanning tree. */
  span!: Ints;
  /** The positions of a box around its pins and all that it uses. */
  x0!: Ints;
  y0!: Ints;
  x1!: Ints;
  y1!: Ints;
  /** Its pieces, and the end of the room that it has for them. */
  route!: Ints;
  routeEnd!: Ints;
  roomEnd!: Ints;
  /** How often it has been taken up in the current stage. */
  attempts!: Ints;
  /** A terminal that its route leaves unjoined, or -1. */
  stranded!: Ints;
  /** Its first row in `WireClasses`. */
  wireClass!: Ints;
  /** The first of its `Chip.guides` and of its `Chip.fences`, or 0. */
  firstGuide!: Ints;
  firstFence!: Ints;
}

// Bits of `Terminals.state`.
/** Its connection waits for a global path. */
export const STALE: i32 = 1;
/** Its reserved access point is occupied on its behalf. */
export const HELD: i32 = 2;

/** Each but a net's first also stands for its connection to an earlier one. */
export class Terminals {
  stride!: i32;
  net!: Ints;
  /** Its number in the worklist. */
  identity!: Ints;
  firstGroup!: Ints;
  /** Bit i is set while it may use its group i. */
  openGroups!: Ints;
  xOrigins!: Ints;
  yOrigins!: Ints;
  /** Positions. */
  x!: Ints;
  y!: Ints;
  row!: Ints;
  parent!: Ints;
  /** The group and the y of its reserved access point. The group is -1 for none. */
  assigned!: Ints;
  assignedY!: Ints;
  /** The stops that are occupied for that point. */
  held!: Ints;
  state!: Ints;
  /** The corners of its connection's global path. */
  path!: Ints;
  pathEnd!: Ints;
  /** The terminal at which that path ends, or ~terminal if it ends on that terminal's path. */
  anchor!: Ints;
}

// Values of `AccessGroups.kind`.
export const VIA_BELOW: i32 = 0;
export const VIA_ABOVE: i32 = 1;
/** A stub on the group's level, from a pin that lies toward the track's low end, its high end, or beside it. */
export const STUB_FROM_LOW: i32 = 2;
export const STUB_FROM_HIGH: i32 = 3;
export const STUB_ACROSS: i32 = 4;

/** Up to 31 access points in one column of a level, alike in what they cost and take. */
export class AccessGroups {
  stride!: i32;
  level!: Ints;
  /** From the terminal's origins. Bit i of `ys` stands for the node at `y + i`. */
  x!: Ints;
  y!: Ints;
  ys!: Ints;
  kind!: Ints;
  cost!: Ints;
  /** How many stops the metal covers before the node, and after it. */
  behind!: Ints;
  ahead!: Ints;
  /** The stops, counted from the node, at which its pad is too near one on the next track. */
  firstPad!: Ints;
  lastPad!: Ints;
  /** -1 or 1 if the metal takes the previous or the next track too. */
  side!: Ints;
  /** The first of its `AccessPoints`, one for each bit. */
  firstPoint!: Ints;
}

/** @single */
export class AccessPoints {
  /** How far along the track from its node the access really meets the wire. */
  offset!: Ints;
  /** Its words of `items`, which count from its node. */
  firstItem!: Ints;
  endItem!: Ints;
  items!: Ints;
}

/** A row for each class and level. Class 0 is that of default wires. Lengths are in database units. @single */
export class WireClasses {
  weight!: Ints;
  /** Half a wide wire's width, and its via up. */
  halfWidth!: Ints;
  viaUp!: Ints;
  /** A wide wire takes the nodes nearer than `keepOut`, and needs the tracks out to `clearance` free of obstacles. */
  keepOut!: Ints;
  clearance!: Ints;
  /** The same for its vias' pads. */
  padKeepOut!: Ints;
  padClearance!: Ints;
  /** It may be narrow within this distance of its pins, as a position. */
  taper!: Ints;
  /** What a unit of path from the driver costs, beside `PLAIN` for one of new wire. */
  delayWeight!: Ints;
}

/** Lists of boxes in positions, each on a level. */
export class Boxes {
  stride!: i32;
  level!: Ints;
  x0!: Ints;
  y0!: Ints;
  x1!: Ints;
  y1!: Ints;
  /** The next of the list, or 0. */
  next!: Ints;
}

/** See routes/pieces.ts. */
export class Pieces {
  stride!: i32;
  head!: Ints;
  span!: Ints;
  metal!: Ints;
  claim!: Ints;
}

/** The corners of global paths. */
export class Corners {
  stride!: i32;
  level!: Ints;
  /** A column and a half row. */
  place!: Ints;
}

/** Squares of `1 << shift` positions a side. @single */
export class Gcells {
  readonly shift!: i32;
  readonly wide!: i32;
  readonly high!: i32;
  /** 1 where a conflict has arisen in this pass; and the summed-area table of that, as the last pass left it. */
  hot!: Ints;
  hotSums!: Ints;
  /** Two words a gcell, for its edges east and north: see search/corridor.ts. */
  room!: Ints;
}

/** The nets of a pass, by window: see windows.ts. @single */
export class Schedule {
  /** The nets to be dealt out, and then the same by window. */
  nets!: Ints;
  dealt!: Ints;
  windowOf!: Ints;
  /** Window w has `dealt[next[w]..end[w]]` still to do. */
  next!: Ints;
  end!: Ints;
  /** One word: how many nets a task has listed in `windowOf`, in any order. */
  found!: Ints;
  /** The windows or rows of the running task. */
  jobs!: Ints;
}

/** Row r has the terminals `entries[first[r]..first[r + 1]]`, in the order of their nets. @single */
export class RowIndex {
  first!: Ints;
  entries!: Ints;
  /** See row-index.ts. */
  tallies!: Ints;
}

/** What wiring items are made of, by the technology's numbers. @single */
export class ShapeTables {
  /** New wiring lies on multiples of this. */
  readonly unit!: i32;
  /** 0 for a DEF so old that patches must be drawn as wires. */
  readonly hasPatches!: i32;
  /** Per layer. A gap within a net that is narrower than `notch` is filled. */
  halfWidth!: Ints;
  notch!: Ints;
  /** The same between edges that are at least `endWidth` long, and so are no line's end. */
  sideNotch!: Ints;
  endWidth!: Ints;
  /** Via v has the words `viaStart[v]..viaStart[v + 1]` of `viaBoxes`: a layer and a box for each shape. */
  viaStart!: Ints;
  viaBoxes!: Ints;
}
