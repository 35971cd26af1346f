import { type Components, type Names, nameAt, PORT, type Supply } from "../../model/design.js";
import type { Cell, CellPin } from "../../model/technology.js";
import { LIMITS, withCommas } from "../limits.js";
import { NameTable } from "../text/name-table.js";
import type { DefFile } from "./file.js";
import type { ChipPin, Ports } from "./ports.js";
import { TerminalList } from "./terminal-list.js";

/** What nets can connect. */
export interface Placed {
  components: Components;
  componentNames: NameTable;
  ports: Ports;
}

/** What the DEF says of a net that may be a supply. */
export interface Traits {
  use?: Supply["use"];
  /** SPECIALNETS lists it. */
  isSpecial: boolean;
  hasSpecialWiring: boolean;
  /** The pins of its `( * pin )` entries there. */
  everyPin: string[];
}

/** The nets and their pins, as they are gathered from all parts of the files. A pin is on one net at most. */
export class Netlist {
  readonly file: DefFile;
  readonly placed: Placed;
  readonly names: NameTable;
  /** How many nets NETS lists. They come first. */
  listed = 0;
  /** The terminals that wiring must join, and those that are left to a power grid or to other special wiring. */
  readonly wired: TerminalList;
  readonly special: TerminalList;
  readonly traits = new Map<number, Traits>();
  /** Per component, where its pins start in `owner`. */
  readonly firstPin: Int32Array;
  /** Per port, and then per pin of a component: its net plus one. */
  readonly owner: Int32Array;
  private readonly madeNames = new Map<number, string>();

  constructor(file: DefFile, placed: Placed, expectedNets: number) {
    this.file = file;
    this.placed = placed;
    this.names = new NameTable(file.scanner.bytes, file.memory, expectedNets, false);
    this.wired = new TerminalList(file.memory, expectedNets);
    this.special = new TerminalList(file.memory);
    const pinCounts = file.memory.intsFrom(file.library.technology.cells.map(({ pins }) => pins.length));
    const { count, cell, uses } = placed.components;
    const pins = uses.reduce((sum, each, cell) => sum + each * pinCounts[cell], 0);
    if (pins > LIMITS.pins) {
      const at = file.parts("COMPONENTS")[0].keyword;
      file.scanner.fail(`the components are past the limit of ${withCommas(LIMITS.pins)} pins`, at);
    }
    this.firstPin = file.memory.ints(count + 1);
    this.firstPin[0] = placed.ports.list.length;
    file.memory.kernels.layEndToEnd(this.firstPin, pinCounts, cell, count);
    this.owner = file.memory.ints(this.firstPin[count]);
  }

  traitsOf(net: number): Traits {
    const traits = this.traits.get(net) ?? { isSpecial: false, hasSpecialWiring: false, everyPin: [] };
    this.traits.set(net, traits);
    return traits;
  }

  /** A net whose name is not in the file. */
  addMadeNet(name: string): number {
    const net = this.names.addUnnamed();
    this.madeNames.set(net, name);
    return net;
  }

  toNames(): Names {
    return { ...this.names.toNames(), made: this.madeNames };
  }

  nameOf(net: number): string {
    return nameAt(this.toNames(), net);
  }

  cellOf(component: number): Cell {
    return this.file.library.technology.cells[this.placed.components.cell[component]];
  }

  pinOf(component: number, pin: number): CellPin {
    return this.cellOf(component).pins[pin];
  }

  /** -1 for a pin on no net. */
  netOf(component: number, pin: number): number {
    return this.owner[this.firstPin[component] + pin] - 1;
  }

  /** Puts a pin on a net, and in `list` unless it was on that net before. `at` is the place to blame. */
  join(net: number, component: number, pin: number, list: TerminalList, at: number): void {
    const owner = this.netOf(component, pin);
    if (owner < 0) {
      this.owner[this.firstPin[component] + pin] = net + 1;
      list.add(net, component, pin);
    } else if (owner !== net) this.failOnTwoNets(this.describe(component, pin), owner, net, at);
  }

  /** The same for a pin of the chip, with all its ports. */
  joinChipPin(net: number, { name, ports }: ChipPin, list: TerminalList, at: number): void {
    for (const index of ports) {
      const owner = this.netOfPort(index);
      if (owner < 0) list.add(net, PORT, index);
      else if (owner !== net) this.failOnTwoNets(`pin ${name}`, owner, net, at);
      this.owner[index] = net + 1;
    }
  }

  netOfPort(port: number): number {
    return this.owner[port] - 1;
  }

  /** Visits the pin of this name on each component that has one. */
  forEveryPin(name: string, visit: (component: number, pin: number) => void): void {
    const { count, cell } = this.placed.components;
    const pinOfCell = this.file.library.technology.cells.map((each) => findPin(each, name));
    for (let component = 0; component < count; component++) {
      if (pinOfCell[cell[component]] >= 0) visit(component, pinOfCell[cell[component]]);
    }
  }

  describe(component: number, pin: number): string {
    return `pin ${this.pinOf(component, pin).name} of component ${nameAt(this.placed.components.names, component)}`;
  }

  private failOnTwoNets(pin: string, first: number, second: number, at: number): never {
    return this.file.scanner.fail(`${pin} is on two nets: ${this.nameOf(first)} and ${this.nameOf(second)}`, at);
  }
}

/** LEF and DEF may differ in how they escape a name, and in their bus brackets. */
function plainName(name: string): string {
  return name.replaceAll("\\", "").replace(/[<{(]/g, "[").replace(/[>})]/g, "]");
}

export function findPin({ pins }: Cell, name: string): number {
  const exact = pins.findIndex((pin) => pin.name === name);
  if (exact >= 0 || /^\w*$/.test(name)) return exact;
  const plain = plainName(name.replace(/\.extra\d+/, ""));
  return pins.findIndex((pin) => plainName(pin.name) === plain);
}
