// What the DEF says. What there may be millions of is kept in columns of typed arrays.
import type { Box, FixedShape } from "./geometry.js";
import type { Direction, Technology, Use } from "./technology.js";
import type { Wiring } from "./wiring.js";

/** Name i is `bytes[start[i]..end[i]]`, exactly as the file spells it. */
export interface Names {
  bytes: Uint8Array;
  start: Int32Array;
  end: Int32Array;
  /** The names that are not in the file: those of MUSTJOIN nets. */
  made?: Map<number, string>;
}

const decoder = /* @__PURE__ */ new TextDecoder();

export function nameAt({ bytes, start, end, made }: Names, index: number): string {
  return made?.get(index) ?? decoder.decode(bytes.slice(start[index], end[index]));
}

/** Placed cells. (x, y) is the lower left corner of the outline as placed. */
export interface Components {
  count: number;
  names: Names;
  /** Index into `Technology.cells`. */
  cell: Int32Array;
  x: Int32Array;
  y: Int32Array;
  /** Index into `ORIENTATIONS`. */
  orientation: Uint8Array;
  /** 1 for FIXED or COVER. */
  isFixed: Uint8Array;
  /** Per cell of the technology: how many there are of it. */
  uses: Int32Array;
}

/** ROUTEHALO: on the layers from `low` to `high`, only wires to the component's pins may come within `distance` of it. */
export interface RouteHalo {
  component: number;
  distance: number;
  low: number;
  high: number;
}

export interface Row extends Box {
  /** The name of its SITE. */
  site: string;
  /** From one site to the next, in x. */
  siteWidth: number;
  /** Index into `ORIENTATIONS`. */
  orientation: number;
}

/** A pin of the chip itself, as placed. Each separate PORT or `.extra` pin is one of these, under the pin's name. */
export interface Port {
  name: string;
  /** Index into `Nets`, or -1. */
  net: number;
  /** As seen from outside: an input drives its net. "inout" if the DEF gives none. */
  direction: Direction;
  shapes: FixedShape[];
}

/** In `Nets.component`, marks a terminal that is a port. */
export const PORT = -1;

/** Net n has the terminals `firstTerminal[n]` up to `firstTerminal[n + 1]`, each once. */
export interface Terminals {
  firstTerminal: Int32Array;
  /** Per terminal: a component, or `PORT`. */
  component: Int32Array;
  /** Per terminal: an index into the cell's pins, or into `Design.ports`. */
  pin: Int32Array;
}

/**
 * The nets of NETS in file order, then those that only SPECIALNETS, PINS or a MUSTJOIN makes. A name that is in several
 * is one net. The terminals are all that wiring must join, whichever statement connects them, so any net may have some.
 */
export interface Nets extends Terminals {
  count: number;
  /** How many of them NETS lists. */
  listed: number;
  names: Names;
  /** Per net: its non-default rule, as an index into `Technology.wireRules`, or -1. */
  rule: Int32Array;
  /** Per net: 1 for USE CLOCK. */
  isClock: Uint8Array;
}

/** A power or ground net. Its terminals in `Nets`, if any, are pins to be tied to its rails, which supplies.ts finds. */
export interface Supply {
  net: number;
  use: Exclude<Use, "signal">;
  /** The cell pins that join it unless a net lists them: those of its `( * PIN )` entries, and its own name. */
  pinNames: string[];
  /** For a constant such as `one_`, the supply whose rails it uses. Itself, with no rails, if several would fit. */
  tiedTo?: number;
}

/** Tracks at `start + i * step`; `horizontal` ones are TRACKS Y. */
export interface Tracks {
  layer: number;
  horizontal: boolean;
  start: number;
  step: number;
  count: number;
}

export interface Design {
  name: string;
  technology: Technology;
  /** Database units in a micron: fine enough for both the LEF and the DEF. */
  unitsPerMicron: number;
  /** Database units in one unit of the DEF. New wiring must lie on multiples of it. */
  defUnit: number;
  /** The DEF's VERSION, such as 5.8. */
  version: number;
  /** The bounding box of DIEAREA. */
  die: Box;
  /** The parts of `die` that lie outside a polygonal DIEAREA. */
  offDie: Box[];
  rows: Row[];
  tracks: Tracks[];
  components: Components;
  routeHalos: RouteHalo[];
  ports: Port[];
  nets: Nets;
  supplies: Supply[];
  /** Pins and ports that are on a net, but are left to special wiring. Rails that a supply has by name are not listed. */
  specialTerminals: Terminals;
  /** Routing blockages and fills. */
  blockages: FixedShape[];
  /** Where no cell may be added; and by component, the widest side of a HALO that says the same. */
  placementBlockages: Box[];
  placementHalos: Map<number, number>;
  /** The wiring in NETS. */
  wiring: Wiring;
  /** The wiring in SPECIALNETS, by the same net numbers. */
  specialWiring: Wiring;
  /** Centre-line length and via count of the wiring in NETS, whatever its width. */
  wireLength: number;
  viaCount: number;
  /** One line for each kind of rule or statement in the input that Overcell does not enforce. */
  warnings: string[];
}

/** The terminal that drives a net: a cell's output or the chip's input, or else one that may be either. -1 for none. */
export function driverOf({ nets, ports, components, technology }: Design, net: number): number {
  let driver = -1;
  for (let terminal = nets.firstTerminal[net]; terminal < nets.firstTerminal[net + 1]; terminal++) {
    const component = nets.component[terminal];
    const pins = component === PORT ? ports : technology.cells[components.cell[component]].pins;
    const { direction } = pins[nets.pin[terminal]];
    if (direction === (component === PORT ? "input" : "output")) return terminal;
    if (direction === "inout" && driver < 0) driver = terminal;
  }
  return driver;
}
