import { NOBODY } from "../kernels/check.js";
import { beside } from "../kernels/memory.js";
import { type Design, nameAt, PORT, type Terminals } from "../model/design.js";
import { terminalsOf } from "../model/placed.js";
import { feedOf, suppliesOfPins } from "../model/supplies.js";
import type { CellPin } from "../model/technology.js";
import type { Wiring } from "../model/wiring.js";

/**
 * Numbers everything that has shapes, and knows whose it is. A part is in one piece by itself: a cell's pin with all its ports,
 * a wire, a via. In order: each component's pins and its obstructions, the ports, the blockages, the items of wiring.
 */
export class Parts {
  count = 0;
  /** Per component, and one more. */
  readonly firstOfComponent: Int32Array;
  readonly firstPort: number;
  readonly blockages: number;
  wirings: { wiring: Wiring; firstPart: number }[] = [];
  /** Per part: a net, a number past the nets for a supply that only the cells know, or a negative number. See `assignFixed`. */
  owner!: Int32Array;
  readonly supplyNets: Set<number>;
  /** Whether a pin may have to reach its net through wiring that is not a router's. */
  readonly hasTies: boolean;
  /** A constant is one with its supply. */
  private readonly feeds: Map<number, number>;
  /** The terminals of constants keep their own net's name. */
  private readonly constantOf = new Map<number, number>();
  private readonly unlistedSupplies: string[] = [];

  constructor(
    readonly design: Design,
    added?: Wiring,
  ) {
    const { components, ports, technology } = design;
    this.firstOfComponent = beside(components.cell, ({ kernels, ints, intsFrom }) => {
      const [starts, sizes] = [
        ints(components.count + 1),
        intsFrom(technology.cells.map(({ pins }) => pins.length + 1)),
      ];
      kernels.layEndToEnd(starts, sizes, components.cell, components.count);
      return starts;
    });
    this.firstPort = this.firstOfComponent[components.count];
    this.blockages = this.firstPort + ports.length;
    this.supplyNets = new Set(design.supplies.map(({ net }) => net));
    const { firstTerminal, listed, count } = design.nets;
    const hasTerminals = (net: number): boolean => firstTerminal[net + 1] > firstTerminal[net];
    const { first } = design.specialWiring;
    this.hasTies = [...this.supplyNets].some(hasTerminals);
    for (let net = listed; net < count; net++) this.hasTies ||= hasTerminals(net) && first[net + 1] > first[net];
    const constants = design.supplies.filter((supply) => feedOf(supply) !== supply.net);
    this.feeds = new Map(constants.map((supply) => [supply.net, feedOf(supply)]));
    this.number([design.specialWiring, design.wiring, ...(added ? [added] : [])]);
  }

  /** For use without a workspace, which would hold the owners. */
  static withOwners(design: Design, added: Wiring): Parts {
    const parts = new Parts(design, added);
    parts.assignFixed(new Int32Array(parts.count));
    parts.assignWiring();
    return parts;
  }

  /** Takes these in place of the special wiring, that in NETS, and the added. */
  number(wirings: Wiring[]): void {
    this.count = this.blockages + 1;
    this.wirings = wirings.map((wiring) => {
      const firstPart = this.count;
      this.count += wiring.first.at(-1) ?? 0;
      return { wiring, firstPart };
    });
  }

  ofTerminal(terminal: number, { component, pin }: Terminals = this.design.nets): number {
    return (component[terminal] === PORT ? this.firstPort : this.firstOfComponent[component[terminal]]) + pin[terminal];
  }

  /** The component that a part below `firstPort` is in. */
  componentOf(part: number): number {
    let [low, high] = [0, this.design.components.count - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.firstOfComponent[middle] <= part) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  inOneCell(a: number, b: number): boolean {
    const last = Math.max(a, b);
    return last < this.firstPort && (a === b || this.firstOfComponent[this.componentOf(last)] <= Math.min(a, b));
  }

  /** Whether a part is a router's work: wiring in NETS, or special wiring under the name of a signal net in NETS. */
  isRouted(part: number): boolean {
    if (part >= this.wirings[1].firstPart) return true;
    return part > this.blockages && this.isSignal(this.owner[part]);
  }

  isSignal(owner: number): boolean {
    return owner < this.design.nets.listed && !this.supplyNets.has(owner);
  }

  get hasConstants(): boolean {
    return this.feeds.size > 0;
  }

  ownerOfWiring(net: number): number {
    return this.feeds.get(net) ?? net;
  }

  netOf(part: number): number {
    return this.constantOf.get(part) ?? this.owner[part];
  }

  netName(part: number): string | undefined {
    const { nets } = this.design;
    const owner = this.netOf(part);
    if (owner < 0) return undefined;
    return owner < nets.count ? nameAt(nets.names, owner) : this.unlistedSupplies[owner - nets.count];
  }

  /** A pin as `u1/A`, or a port by its name. */
  pinName(part: number): string {
    const { components, ports } = this.design;
    if (part >= this.firstPort) return ports[part - this.firstPort].name;
    return `${nameAt(components.names, this.componentOf(part))}/${this.cellPin(part)?.name}`;
  }

  describe(part: number): string {
    const net = this.netName(part);
    if (part > this.blockages) return `net ${net}`;
    if (part === this.blockages) return "a blockage";
    if (part < this.firstPort && !this.cellPin(part)) {
      return `an obstruction of ${nameAt(this.design.components.names, this.componentOf(part))}`;
    }
    return `pin ${this.pinName(part)} (${net === undefined ? "on no net" : `net ${net}`})`;
  }

  private cellPin(part: number): CellPin | undefined {
    const { components, technology } = this.design;
    const component = this.componentOf(part);
    return technology.cells[components.cell[component]].pins[part - this.firstOfComponent[component]];
  }

  /** Keeps the owners in `owner` from now on, and fills in all but the wiring's. */
  assignFixed(owner: Int32Array): void {
    const { components, nets, ports, specialTerminals, technology } = this.design;
    this.owner = owner;
    const orItself = (net: number, part: number): number => (net >= 0 ? net : NOBODY - 1 - part);
    const suppliesOfCell = suppliesOfPins(this.design).map((pins, cell) =>
      pins.map((net, pin) => (net >= 0 ? net : this.unlistedSupply(technology.cells[cell].pins[pin]))),
    );
    for (let component = 0; component < components.count; component++) {
      const supplies = suppliesOfCell[components.cell[component]];
      const first = this.firstOfComponent[component];
      for (let pin = 0; pin < supplies.length; pin++) owner[first + pin] = orItself(supplies[pin], first + pin);
      owner[first + supplies.length] = NOBODY;
    }
    for (const [port, { net }] of ports.entries()) owner[this.firstPort + port] = orItself(net, this.firstPort + port);
    owner[this.blockages] = NOBODY;
    for (const terminals of [specialTerminals, nets]) {
      const first = terminals.firstTerminal;
      for (let net = 0; net + 1 < first.length; net++) {
        for (let at = first[net]; at < first[net + 1]; at++) owner[this.ofTerminal(at, terminals)] = net;
      }
    }
    for (const [constant, feed] of this.feeds) {
      for (const terminal of terminalsOf(this.design, constant))
        this.constantOf.set(this.ofTerminal(terminal), constant);
      for (let part = 0; part < this.blockages; part++) if (owner[part] === constant) owner[part] = feed;
    }
  }

  assignWiring(): void {
    const { owner } = this;
    for (const {
      wiring: { first },
      firstPart,
    } of this.wirings) {
      for (let net = 0; net + 1 < first.length; net++) {
        for (let item = first[net]; item < first[net + 1]; item++) owner[firstPart + item] = net;
      }
      for (const [constant, feed] of this.feeds)
        owner.fill(feed, firstPart + first[constant], firstPart + first[constant + 1]);
    }
  }

  /** A supply pin that joins no net is still one with the others of its name. */
  private unlistedSupply({ name, use }: CellPin): number {
    if (use === "signal") return NOBODY;
    if (!this.unlistedSupplies.includes(name)) this.unlistedSupplies.push(name);
    return this.design.nets.count + this.unlistedSupplies.indexOf(name);
  }
}
