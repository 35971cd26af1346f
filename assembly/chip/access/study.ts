// What pin access works with. A study is that of one unique instance, or of one lone pin: its shapes and its points lie
// on stacks that the next study starts anew.
import { Bytes, Ints, i32 } from "../../arrays.js";
import { Obstacles } from "../grid/obstacles.js";
import { KeyMap } from "../key-map.js";
import { Canvas } from "../shapes/canvas.js";
import { CornerIndex, Found } from "../shapes/corner-index.js";
import { ShapeIndex } from "../shapes/shape-index.js";
import { ShapeList, Shapes } from "../shapes/shapes.js";
import { Sheet } from "../shapes/sheet.js";

/** A pin among the shapes around it. All are rows of `Study.list`. @single */
export class Site {
  /** The rectangles by which the pin may be entered, and after them the rest of its own metal. */
  firstTarget!: i32;
  endTarget!: i32;
  endOwn!: i32;
  /** All other shapes; and the same again, as they are before a lenient site has overruled any. */
  firstOther!: i32;
  endOther!: i32;
  firstStrict!: i32;
  endStrict!: i32;
  /** The outline of a standard cell, or `NONE`. Its neighbours are not known, and keep half the spacing inside their own. */
  outline!: i32;
  /** It lies among standard cells, where a wire on its own layer would not get far. */
  isAmongCells!: i32;
  /** For a pin that has no access otherwise: the checker is left to judge line ends and steps. */
  isLenient!: i32;
  /** For a pin that is fought over: all ways to enter it count, not just a few. */
  isEager!: i32;
  /** For a pin whose points all led nowhere: wires on its own layer count too, in any direction. */
  isWalled!: i32;
  /** For a macro's pin with no room for a patch or a lead: the metal behind it, which its LEF does not show, is trusted for the area. */
  hasHiddenArea!: i32;
}

/** Access points: a node of the grid, and the metal that joins it to a pin. See `AccessGroups` and `AccessPoints`. */
export class Points {
  stride!: i32;
  level!: Ints;
  track!: Ints;
  stop!: Ints;
  kind!: Ints;
  /** Beyond that of its via. */
  cost!: Ints;
  behind!: Ints;
  ahead!: Ints;
  firstPad!: Ints;
  lastPad!: Ints;
  side!: Ints;
  offset!: Ints;
  /** Its words in `Study.items`, and all its new metal in `Study.list`. */
  firstItem!: Ints;
  endItem!: Ints;
  firstShape!: Ints;
  endShape!: Ints;
  /** 1 if its shapes that are `KEPT_FREE` still need room of their own. */
  needsRoom!: Ints;
  isDropped!: Ints;
  /** For the search for a pattern: the pad of a via on up, or `NONE`. For the catalogue: its group. */
  padUp!: Ints;
  group!: Ints;
}

/** The via that is being tried: a row of `Chip.vias`, from a level to a pin below it or above it. @single */
export class Landing {
  level!: i32;
  isBelow!: i32;
  via!: i32;
}

/** The pins of the cell at hand. Each has a stretch of `Study.order`. */
export class StudiedPins {
  first!: Ints;
  end!: Ints;
  /** For taking turns: where its next point is, and how many it has. */
  next!: Ints;
  count!: Ints;
  /** The pins in the order of the search for a pattern, and the point that each of those has in it. */
  ranked!: Ints;
  chosen!: Ints;
  size!: i32;
  tries!: i32;
}

/** The standard cells, by their number in the technology. Their shapes are rows of `Library.shapes`. @single */
export class Masters {
  width!: Ints;
  height!: Ints;
  /** Its obstructions, and then its pins' shapes. */
  firstShape!: Ints;
  endShape!: Ints;
  firstPin!: Ints;
  endPin!: Ints;
  /** The box around the pins that any instance has to route, or `NONE`; and the layers that their access concerns. */
  bounds!: Ints;
  lowLayer!: Ints;
  highLayer!: Ints;
  /** The highest level that its shapes or its access concern. */
  top!: Ints;
}

export class MasterPins {
  firstShape!: Ints;
  endShape!: Ints;
  /** It has none unless some instance has to route it. */
  firstPort!: Ints;
  endPort!: Ints;
}

/** Wiring uses one port of a pin. Its targets are its largest rectangles. */
export class Ports {
  firstTarget!: Ints;
  endTarget!: Ints;
}

/** @single */
export class Library {
  masters!: Masters;
  pins!: MasterPins;
  ports!: Ports;
  shapes!: Shapes;
}

/** @single */
export class Components {
  count!: i32;
  cell!: Ints;
  x!: Ints;
  y!: Ints;
  orientation!: Bytes;
  /** 1 for a standard cell that new wiring may come near. */
  isInPlay!: Bytes;
  /** Bit i is set if it has to route the pin i, or one that is a multiple of 32 later. */
  routedPins!: Ints;
}

/** All the metal that can lie around a pin. @single */
export class Surroundings {
  fixed!: ShapeIndex;
  /** The standard cells' outlines, by component. */
  cells!: CornerIndex;
  /** What is kept free for lone pins, each shape for its `owner`. */
  kept!: ShapeList;
  keptIndex!: ShapeIndex;
  owner!: Ints;
  found!: Found;
}

/** The ways in which the tracks can lie over a cell, as far as one thread has met them: see track-offsets.ts. */
export class TrackOffsets {
  /** Its values are places in `Chip.origins`. */
  known!: KeyMap;
  capacity!: i32;
  /** Per slot of that map. */
  hash!: Ints;
  otherHash!: Ints;
  /** Per level: how far around a cell the lines up to that level matter. */
  margins!: Ints;
}

/** What a pin has in `Chip.groups`. */
export class PinAccess {
  stride!: i32;
  firstGroup!: Ints;
  groups!: Ints;
}

/** What one thread has found, per level, for the driver to read. */
export class Findings {
  /** 1 once a point is neither a via nor a straight stub on the grid, or has metal of its own beside the pin. */
  isIrregular!: Ints;
  /** 1 if any cell has a stamp there. */
  isStamped!: Ints;
  /** The most stops that a point's metal covers on one side of its node. */
  covered!: Ints;
}

/** The access of all pins. Threads fill it in any order, and no result depends on where a pin's rows lie. @single */
export class Catalogue {
  pins!: PinAccess;
  /** The hashes of the unique instances. A slot is the number of one. */
  uniques!: KeyMap;
}

/** The worklist, and the design's terminals that it names: see src/chip/worklist/worklist.ts. @single */
export class Jobs {
  first!: Ints;
  ends!: Ints;
  component!: Ints;
  pin!: Ints;
  /** Per job: its net in the design. Per such net: 1 if it is left out, and its class. */
  net!: Ints;
  leftOut!: Ints;
  classOfNet!: Ints;
}

/** Points that are alike and lie in one column, on their way into the catalogue. */
export class Columns {
  leader!: Ints;
  lowY!: Ints;
  highY!: Ints;
  rank!: Ints;
  /** The points of one of them, from its lowest y. */
  byY!: Ints;
}

/** The lone pin to be studied. */
export class Request {
  ports!: Ports;
  /** The outline of its macro, with its halo; and then its targets. */
  shapes!: Shapes;
  about!: LonePin;
}

/** One row. */
export class LonePin {
  stride!: i32;
  /** Its number, which marks what is kept free for it. */
  owner!: Ints;
  ports!: Ints;
  isOfMacro!: Ints;
  isOfSupply!: Ints;
  isAmongCells!: Ints;
}

/** What the first pass over the lone pins leaves for the second, by owner. See leads.ts. */
export class Leads {
  stride!: i32;
  port!: Ints;
  /** How much was kept free when it had its turn. */
  keptBefore!: Ints;
  /** The lead's layer, or `NONE`. It runs in x or in y, on the line `at`. */
  layer!: Ints;
  isInX!: Ints;
  at!: Ints;
  /** In the pin; where it comes into the open; and its end. */
  start!: Ints;
  exit!: Ints;
  end!: Ints;
  /** The next pin is too near for a pad on each lead, side by side. So this one has room for just a few. */
  isStaggered!: Ints;
  /** Its row in `Catalogue.pins` if no room comes to be kept in the window that its study saw; or 0. */
  access!: Ints;
  x0!: Ints;
  y0!: Ints;
  x1!: Ints;
  y1!: Ints;
}

/** Each thread has one. Only the calling thread studies lone pins. @single */
export class Study {
  list!: ShapeList;
  site!: Site;
  /** What the shapes around the site forbid; and what a cell is to stamp on the grid. */
  sheet!: Sheet;
  stamp!: Sheet;
  points!: Points;
  pointsEnd!: i32;
  pointCapacity!: i32;
  /** The points that are still in the running. */
  order!: Ints;
  orderEnd!: i32;
  items!: Ints;
  itemsEnd!: i32;
  /** From a node to a place in `order`. */
  nodes!: KeyMap;
  landing!: Landing;
  pins!: StudiedPins;
  columns!: Columns;
  library!: Library;
  components!: Components;
  obstacles!: Obstacles;
  surroundings!: Surroundings;
  offsets!: TrackOffsets;
  catalogue!: Catalogue;
  findings!: Findings;
  jobs!: Jobs;
  request!: Request;
  leads!: Leads;
  /** How many places of the worklist wait to be studied as lone pins, and then those. */
  lone!: Ints;
  /** The whole grid. */
  canvas!: Canvas;
}

export function startStudy(study: Study): void {
  study.list.end = 0;
  study.pointsEnd = 0;
  study.orderEnd = 0;
  study.itemsEnd = 0;
}
