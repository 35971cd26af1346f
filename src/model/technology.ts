// What the LEF files say. Lengths are integers, in the design's database units.
import type { LayerAntenna, PinAntenna } from "./antenna.js";
import type { FixedShape, Shape } from "./geometry.js";

/** `spacings[w][r]` holds when the wider shape is wider than `widths[w]` and they run side by side for more than `runLengths[r]`. Row 0 and column 0 always hold. */
export interface SpacingTable {
  widths: number[];
  runLengths: number[];
  spacings: number[][];
}

/** A metal or a cut layer. A rule that the LEF does not give is 0. */
export interface Layer {
  name: string;
  kind: "routing" | "cut";
  horizontal: boolean;
  /** Of the tracks in the preferred direction. */
  pitch: number;
  offset: number;
  /** Of a default wire, or of a cut. Always even, so that a wire's edges are integers. */
  width: number;
  minWidth: number;
  /** The least spacing between any two shapes. */
  spacing: number;
  spacingTable?: SpacingTable;
  /** What the LEF says of each rule in src/rules/, under the rule's name. Routers read it through `limitsOf`. */
  rules: Record<string, unknown[]>;
  /** False for a capacitor's plate (MIMCAP). */
  isForWires: boolean;
  antenna?: LayerAntenna;
  /** Ohms per square, or per cut. */
  resistance: number;
  /** To ground, in picofarads: per square micron, and per micron of each edge. */
  areaCapacitance?: number;
  edgeCapacitance?: number;
}

/** A via's shapes about its origin. Generated vias are expanded to shapes. */
export interface Via {
  name: string;
  isDefault: boolean;
  /** Its pads fall short of its cut layer's ENCLOSURE, so the router takes any other first. */
  lacksEnclosure?: boolean;
  /** In ohms, where the LEF gives one for the whole via. */
  resistance?: number;
  shapes: Shape[];
}

export type Use = "signal" | "power" | "ground";

export type Direction = "input" | "output" | "inout";

export interface CellPin {
  name: string;
  use: Use;
  direction: Direction;
  antenna?: PinAntenna;
  /** Of all its ports. */
  shapes: FixedShape[];
  /**
   * The same shapes by PORT, with ports that touch as one. A signal may enter one shape of a port and leave by
   * another. Separate ports are joined only weakly, so wiring uses just one. A supply pin has one port.
   */
  ports: FixedShape[][];
}

/** A LEF macro. Shapes are relative to the lower left corner of its outline: ORIGIN is already applied. */
export interface Cell {
  name: string;
  /** CLASS CORE: a standard cell, which stands in a row. */
  isCore: boolean;
  /** The second word of its CLASS, in upper case, or "". A filler's is SPACER, and a diode's ANTENNACELL. */
  subclass: string;
  /** The name of its SITE, or "". */
  site: string;
  width: number;
  height: number;
  pins: CellPin[];
  /** MUSTJOIN: sets of signal pins that wiring must join. */
  mustJoin: number[][];
  obstructions: FixedShape[];
}

/** A non-default rule. Its lists have an entry for each layer. */
export interface WireRule {
  name: string;
  /** Even, if a net names the rule. The layer's own width where the rule gives none. */
  widths: number[];
  /** To the metal of other nets. 0 where the rule gives none. The layer's own rules hold too. */
  spacings: number[];
  /** HARDSPACING: the spacings are rules, not only wishes. */
  hasHardSpacing: boolean;
  /** The fewest cuts of a via on a cut layer. 1 where the rule gives none. */
  minCuts: number[];
  /** The vias that it names, as indices into `Technology.vias`. Between other layers, the default vias serve. */
  vias: number[];
}

export interface Technology {
  /** Bottom up, from the lowest metal to the highest, with one cut layer between each two. Shapes on any other layer are dropped. */
  layers: Layer[];
  /** Those of the LEF files, then those of the DEF. */
  vias: Via[];
  /** How many of them the LEF files define. */
  lefVias: number;
  /** Those that the chip places, unless the reader is asked for all. */
  cells: Cell[];
  /** Those of the LEF files, then those of the DEF. */
  wireRules: WireRule[];
  /** 1 when the LEF has none. */
  manufacturingGrid: number;
  /** USEMINSPACING OBS, which is on unless the LEF turns it off: in a spacing table, an obstruction or a blockage counts as narrow metal. */
  obstructionsAreMinWidth: boolean;
}

/** The spacing between two shapes on a layer, where the wider has `width` and they run side by side for `runLength`. */
export function requiredSpacing({ spacing, spacingTable }: Layer, width: number, runLength: number): number {
  if (!spacingTable) return spacing;
  const { widths, runLengths, spacings } = spacingTable;
  let row = widths.length - 1;
  while (row > 0 && width <= widths[row]) row--;
  let column = runLengths.length - 1;
  while (column > 0 && runLength <= runLengths[column]) column--;
  return Math.max(spacing, spacings[row][column]);
}

/** New wiring lies on multiples of this: of the manufacturing grid, and of the DEF's unit. */
export function wiringGrid({ manufacturingGrid }: Technology, defUnit: number): number {
  let grid = manufacturingGrid;
  while (grid % defUnit !== 0) grid += manufacturingGrid;
  return grid;
}

/** The lowest and the highest metal that a via has a shape on, or -1 for both if it has none. */
export function viaMetals({ layers }: Technology, { shapes }: Via): [lower: number, upper: number] {
  const isMetalOfVia = ({ kind }: Layer, index: number) =>
    kind === "routing" && shapes.some(({ layer }) => layer === index);
  return [layers.findIndex(isMetalOfVia), layers.findLastIndex(isMetalOfVia)];
}

/** Numbers the pins of all cells in a row: per cell its first pin's number, and then how many there are. */
export function firstPinsOf({ cells }: Technology): Int32Array {
  const first = new Int32Array(cells.length + 1);
  cells.forEach(({ pins }, cell) => {
    first[cell + 1] = first[cell] + pins.length;
  });
  return first;
}
