// Which nets are supplies, and which of their pins are rails.
import { PORT, type Supply, type Terminals } from "../../model/design.js";
import { suppliesOfPins } from "../../model/supplies.js";
import type { CellPin } from "../../model/technology.js";
import type { Netlist } from "./netlist.js";
import type { ChipPin } from "./ports.js";

export class SupplyFinder {
  private readonly netlist: Netlist;
  /** The use of each name that a placed cell gives to a supply pin. */
  private readonly pinUses = new Map<string, Supply["use"]>();
  private readonly signalPins = new Map<string, CellPin[]>();

  constructor(netlist: Netlist) {
    this.netlist = netlist;
    const wanted = new Set([...netlist.traits.values()].flatMap(({ everyPin }) => everyPin));
    for (const name of wanted) this.signalPins.set(name, []);
    const { uses } = netlist.placed.components;
    for (const { pins } of netlist.file.library.technology.cells.filter((_, index) => uses[index] > 0)) {
      for (const pin of pins) {
        if (pin.use !== "signal") this.pinUses.set(pin.name, pin.use);
        else this.signalPins.get(pin.name)?.push(pin);
      }
    }
  }

  /** The nets with rails of their own: special wiring, or the supply pins of their name. qflow states no USE. */
  find(): Map<number, Supply> {
    const { netlist, pinUses } = this;
    for (const name of pinUses.keys()) {
      const net = netlist.names.findText(name);
      if (net >= 0 && !netlist.traits.has(net) && !this.listsMacroPin(net, name)) netlist.traitsOf(net);
    }
    const starred = new Set([...netlist.traits.values()].flatMap(({ everyPin }) => everyPin));
    const supplies = new Map<number, Supply>();
    for (const [net, traits] of netlist.traits) {
      const name = netlist.nameOf(net);
      const pinUse = [...traits.everyPin, name].map((pin) => pinUses.get(pin)).find(Boolean);
      const use = traits.use ?? pinUse;
      const isListedOnly = net < netlist.listed && !traits.isSpecial;
      // A special net has the pins of this name, so this net is at most a constant.
      if (isListedOnly && starred.has(name)) traits.use = use;
      else if (use && (pinUse || !isListedOnly)) {
        const rails = traits.everyPin.filter((pin) => this.namesRails(pin, use));
        supplies.set(net, { net, use, pinNames: [...new Set([...rails, name])] });
      }
    }
    return supplies;
  }

  /** Whether a cell's pin on a supply is the power grid's to feed. */
  isRail({ pinNames }: Supply, component: number, pin: number): boolean {
    const { name, use } = this.netlist.pinOf(component, pin);
    return use !== "signal" || pinNames.includes(name);
  }

  /** Whether a pin that SPECIALNETS puts on a supply is a signal's, and tied to it. Not every LEF gives a rail its USE. */
  isTied(supply: Supply, component: number, pin: number): boolean {
    const { pins } = this.netlist.cellOf(component);
    if (this.isRail(supply, component, pin) || pins[pin].shapes.length === 0) return false;
    return pins[pin].direction !== "inout" || pins.some(({ use }) => use === supply.use);
  }

  /** Whether a pin of the chip is where a supply comes in. */
  feeds({ pinNames }: Supply, { name, use, isSpecial }: ChipPin): boolean {
    return use !== "signal" || isSpecial || pinNames.includes(name);
  }

  /**
   * A net of NETS with USE POWER or USE GROUND and nothing to drive it, such as `one_`, is a constant. It becomes a
   * supply that is tied to the one beside its pins. If the DEF has none of its use, it takes the cells' rails itself.
   */
  tieConstants(supplies: Map<number, Supply>, terminals: Terminals): void {
    const { netlist } = this;
    for (const [net, { use }] of netlist.traits) {
      if (!use || supplies.has(net)) continue;
      const pins = pinsOf(terminals, net);
      if (pins.length === 0 || !pins.every(([component, pin]) => this.isSink(component, pin))) continue;
      const alike = [...supplies.values()].filter((other) => other.use === use && other.tiedTo === undefined);
      const components = pins.map(([component]) => component).filter((component) => component !== PORT);
      const found = alike.length > 1 ? this.suppliesBeside(components, alike) : alike.map((one) => one.net);
      if (found.length === 1) supplies.set(net, { net, use, pinNames: [], tiedTo: found[0] });
      else if (alike.length === 0) supplies.set(net, { net, use, pinNames: [] });
      else supplies.set(net, { net, use, pinNames: [], tiedTo: net });
    }
  }

  /** A net that only has the name of macros' supply pins, and lists them, asks for wires between them. */
  private listsMacroPin(net: number, name: string): boolean {
    const { netlist } = this;
    let isListed = false;
    netlist.forEveryPin(name, (component, pin) => {
      isListed ||= !netlist.cellOf(component).isCore && netlist.netOf(component, pin) === net;
    });
    return isListed;
  }

  /** Whether `( * name )` on a supply stands for rails, and not for inputs that are tied to it. */
  private namesRails(name: string, use: Supply["use"]): boolean {
    if (this.pinUses.has(name) || ![...this.pinUses.values()].includes(use)) return true;
    return !this.signalPins.get(name)?.some(({ direction, shapes }) => direction === "input" && shapes.length > 0);
  }

  private isSink(component: number, pin: number): boolean {
    if (component === PORT) return this.netlist.placed.ports.list[pin].direction === "output";
    const { use, direction } = this.netlist.pinOf(component, pin);
    return use === "signal" && direction === "input";
  }

  /** Those of some supplies that have a rail in one of the components. */
  private suppliesBeside(components: number[], supplies: Supply[]): number[] {
    const { netlist } = this;
    const byName = suppliesOfPins({ supplies, technology: netlist.file.library.technology });
    const nets = components.flatMap((component) =>
      netlist.cellOf(component).pins.flatMap(({ use, shapes }, pin) => {
        const listed = netlist.netOf(component, pin);
        if (use === "signal" || shapes.length === 0) return [];
        return listed >= 0 ? listed : byName[netlist.placed.components.cell[component]][pin];
      }),
    );
    return supplies.map(({ net }) => net).filter((net) => nets.includes(net));
  }
}

function pinsOf({ firstTerminal, component, pin }: Terminals, net: number): [component: number, pin: number][] {
  const first = firstTerminal[net];
  return Array.from({ length: firstTerminal[net + 1] - first }, (_, at) => [component[first + at], pin[first + at]]);
}
