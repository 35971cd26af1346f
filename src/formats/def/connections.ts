// Works out each net's terminals, for the router and the checker alike, from all that the files say is connected.
import { type Design, PORT, type Supply, type Terminals } from "../../model/design.js";
import { joinAllSets } from "./must-join.js";
import type { Netlist } from "./netlist.js";
import { SupplyFinder } from "./supplies.js";

export type Connections = Pick<Design, "specialTerminals" | "supplies"> & { terminals: Terminals };

/** `readMustJoinNets` is called once every other statement has put its pins on their nets. */
export function connect(netlist: Netlist, readMustJoinNets: () => void): Connections {
  joinChipPins(netlist);
  const finder = new SupplyFinder(netlist);
  const supplies = finder.find();
  joinEveryPin(netlist, supplies);
  readMustJoinNets();
  for (const [index, port] of netlist.placed.ports.list.entries()) port.net = netlist.netOfPort(index);
  joinAllSets(netlist);
  sortTerminals(netlist, supplies, finder);
  const { count } = netlist.names;
  const [terminals, specialTerminals] = [netlist.wired.group(count), netlist.special.group(count)];
  finder.tieConstants(supplies, terminals);
  warnOfUnwired(netlist, supplies, specialTerminals);
  return { terminals, specialTerminals, supplies: [...supplies.values()].sort((a, b) => a.net - b.net) };
}

/** A pin of the chip that no net lists is on the net that PINS names. That net need not be listed anywhere. */
function joinChipPins(netlist: Netlist): void {
  const { names, file } = netlist;
  const { pins } = netlist.placed.ports;
  for (const pin of pins) {
    if (!pin.netName) continue;
    const { start, end } = pin.netName;
    const listedUnder = netlist.netOfPort(pin.ports[0]);
    if (listedUnder < 0) {
      const net = names.add(start, end);
      netlist.joinChipPin(net, pin, netlist.special, start);
      if (net >= netlist.listed && pin.use !== "signal") netlist.traitsOf(net).use ??= pin.use;
    } else if (![listedUnder, -1].includes(names.find(start, end))) {
      file.reading.warn(file.scanner, "a pin that a net lists is on that net, though PINS names another", start);
    }
  }
}

/** The `( * pin )` entries of SPECIALNETS. A supply has its rails by name, and gives way to a net that lists a pin. */
function joinEveryPin(netlist: Netlist, supplies: Map<number, Supply>): void {
  for (const [net, { everyPin }] of netlist.traits) {
    const supply = supplies.get(net);
    for (const name of everyPin.filter((pin) => !supply?.pinNames.includes(pin))) {
      netlist.forEveryPin(name, (component, pin) => {
        if (supply && netlist.netOf(component, pin) >= 0) return;
        netlist.join(net, component, pin, netlist.special, netlist.toNames().start[net]);
      });
    }
  }
}

/** Wiring joins all of a signal's pins, and those that are tied to a supply. The power grid feeds the rest. */
function sortTerminals(netlist: Netlist, supplies: Map<number, Supply>, finder: SupplyFinder): void {
  const { wired, special, traits, listed } = netlist;
  const { pinOf } = netlist.placed.ports;
  if ([...supplies.keys()].some((net) => net < listed)) {
    wired.moveTo(special, (net, component, pin) => {
      const supply = supplies.get(net);
      if (!supply) return false;
      if (component !== PORT) return finder.isRail(supply, component, pin);
      return netlist.traitsOf(net).hasSpecialWiring && finder.feeds(supply, pinOf[pin]);
    });
  }
  special.moveTo(wired, (net, component, pin) => {
    const supply = supplies.get(net);
    if (!supply) return net < listed || !(traits.get(net)?.isSpecial || traits.get(net)?.use);
    if (component === PORT) return pinOf[pin].direction === "output" && !finder.feeds(supply, pinOf[pin]);
    return finder.isTied(supply, component, pin);
  });
}

function warnOfUnwired(netlist: Netlist, supplies: Map<number, Supply>, special: Terminals): void {
  const { scanner, reading } = netlist.file;
  for (const [net, { isSpecial, hasSpecialWiring }] of netlist.traits) {
    const pins = special.firstTerminal[net + 1] - special.firstTerminal[net];
    if (hasSpecialWiring || pins < 2 || (supplies.has(net) ? net >= netlist.listed : !isSpecial)) continue;
    const what = supplies.has(net) ? "the supply pins of net" : "the pins of special net";
    const message = `${what} ${netlist.nameOf(net)} have no special wiring, and are neither routed nor checked for opens`;
    reading.warn(scanner, message, netlist.toNames().start[net]);
  }
}
