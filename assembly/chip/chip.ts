// The records that every chip kernel takes. src/chip/memory.ts fills them, in this order.
import { Bytes, Ints, i32 } from "../arrays.js";

/** What all threads share. */
export class Chip {
  layerCount!: i32;
  /** Stages 2 and 3 use the layers below this one. The rest are too coarse for a row. */
  trunkLayers!: i32;
  /** Twice the number of rows. */
  halves!: i32;
  tilesWide!: i32;
  poolWords!: i32;
  /** See terminals.ts for these three. */
  terminals!: Ints;
  nets!: Ints;
  gates!: Ints;
  /** See grid.ts for `cells`, `layers` and `axes`. */
  cells!: Bytes;
  /** The global routing graph: see global/edges.ts. */
  edges!: Ints;
  /** Variable-length lists: see pool.ts. */
  pool!: Ints;
  layers!: Ints;
  axes!: Ints;
  /** See history.ts for these two. */
  historyBlocks!: Ints;
  history!: Bytes;
  /** Per node: the via pads on it. Kept only on layers where pads on neighbouring tracks clash. */
  pads!: Bytes;
  /** Per layer and half row: the first y in it. */
  halfStart!: Ints;
  halfPosition!: Ints;
  /** Per tile: whether a conflict arose there in this pass. */
  hot!: Ints;
  /** The summed-area table of `hot` as the last pass left it. */
  hotSums!: Ints;
  /** What the jobs of the running task stand for: nets or rows. */
  jobs!: Ints;
  settings!: Ints;
  templates!: Templates;
  metals!: Metals;
}

/** What wiring items are made of, by the technology's numbers. */
export class Metals {
  /** Per layer. A gap of `notchWidths` within a net is wide enough. */
  halfWidths!: Ints;
  notchWidths!: Ints;
  /** Via v has the words `viaStarts[v]..viaStarts[v + 1]` of `viaBoxes`: a layer and a box for each shape. */
  viaStarts!: Ints;
  viaBoxes!: Ints;
}

/** What instances are made from. Nodes are relative to an origin: per layer, an x in `origins` and a y. */
export class Templates {
  instanceCount!: i32;
  /** Per stamp: layer, x, y, width, height, and where its bytes start. */
  stamps!: Ints;
  stampBytes!: Bytes;
  /** Per pattern: a gate's head, x, y and nodes, and the first of its ways, one for each node. */
  patterns!: Ints;
  /** Way w has the words `ways[w]..ways[w + 1]` of `wayItems`, which count from its node. */
  ways!: Ints;
  wayItems!: Ints;
  origins!: Ints;
  /** Per instance: its first and end stamp, and where its x and its y origins start. */
  instances!: Ints;
  /** Per terminal: its first pattern, and its instance. */
  sources!: Ints;
}

/** The price of sharing a node or an edge with another net. */
export const SHARING_PRICE: i32 = 0;
/** How far a search may stray from its ends. */
export const MARGIN: i32 = 1;
/** The weight of the distance still to go, in sixteenths. Above 16, searches are quicker and less exact. */
export const GREED: i32 = 2;
/** How many nodes are ripped up on each side of a conflict. */
export const RIP_LENGTH: i32 = 3;
/** How often stage 3 revisits the trunks in conflict. */
export const ROUNDS: i32 = 4;
export const VIA_PRICE: i32 = 5;
/** Where the pool holds the current stage's connections, sorted by row. */
export const ROW_INDEX: i32 = 6;
/** How often a search that finds no way tries again with a wider margin. */
export const WIDENINGS: i32 = 7;
export const SETTINGS_WORDS: i32 = 8;

/** What one thread has to itself. Only its allotment means anything between two calls. */
export class Scratch {
  /** The free part of its allotment in the pool, and when it took that: see pool.ts. */
  allotted!: i32;
  allotmentEnd!: i32;
  compactions!: i32;
  slotWords!: i32;
  listWords!: i32;
  heads!: Ints;
  slots!: Ints;
  slotEnd!: i32;
  buckets!: Ints;
  entries!: Ints;
  entryEnd!: i32;
  lowestBucket!: i32;
  waiting!: i32;
  /** The box that a search heads for, in positions, and its layer. */
  aimX0!: i32;
  aimY0!: i32;
  aimX1!: i32;
  aimY1!: i32;
  aimLayer!: i32;
  /** What a path must cost less than. */
  budget!: i32;
  /** 1 when the last search was held back by its margin. */
  strayed!: i32;
  goals!: Ints;
  goalEnd!: i32;
  /** The list being written. */
  out!: Ints;
  outEnd!: i32;
  /** Room for whatever the kernel at work needs. The first is as long as `slots`, the others `listWords`. */
  listA!: Ints;
  listB!: Ints;
  listC!: Ints;
  listD!: Ints;
  endA!: i32;
  endB!: i32;
  endC!: i32;
  endD!: i32;
  /** Twelve more lists, each long enough for a row's columns, trunks or constraints. */
  row!: RowScratch;
}

export class RowScratch {
  capacity!: i32;
  left!: Ints;
  right!: Ints;
  zoneOf!: Ints;
  lower!: Ints;
  upper!: Ints;
  first!: Ints;
  successors!: Ints;
  lowest!: Ints;
  highest!: Ints;
  order!: Ints;
  spare!: Ints;
  prices!: Ints;
}
