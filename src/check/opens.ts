import { PORT } from "../model/design.js";
import { hasMetal, terminalShapes, terminalsOf } from "../model/placed.js";
import { feedOf, forEachRailPin, hasSource } from "../model/supplies.js";
import type { Inspection } from "./inspection.js";

type Traced = Pick<Inspection, "parts" | "connected" | "faults">;

/** Finds the nets whose terminals are not all joined, once every layer is traced. Returns how many have no metal to reach. */
export function checkOpens(inspection: Traced, nets?: number[]): number {
  const { parts, connected, faults } = inspection;
  const { design } = parts;
  const supplies = new Map(design.supplies.map((supply) => [supply.net, supply]));
  let shapeless = 0;
  for (const net of netsInDoubt(inspection, nets)) {
    const all = terminalsOf(design, net);
    const terminals = all.filter((terminal) => hasMetal(design, terminal));
    if (all.length > 1) shapeless += all.length - terminals.length;
    if (terminals.length === 0) continue;
    const supply = supplies.get(net);
    let rails = supply && railsOf(inspection, feedOf(supply));
    if (rails?.size === 0 && hasSource(design, net)) rails = undefined;
    const pieces = terminals.map((terminal) => connected.root(parts.ofTerminal(terminal)));
    if (pieces.every((piece) => (rails ? rails.has(piece) : piece === pieces[0]))) continue;

    const main = rails ?? new Set([mostCommon(pieces)]);
    const cutOff = terminals.filter((_, i) => !main.has(pieces[i]));
    const joined = terminals[pieces.findIndex((piece) => main.has(piece))];
    const [box] = terminalShapes(design, cutOff[0]);
    const others = cutOff.length > 1 ? `, one of ${cutOff.length} pins that are cut off` : "";
    const lack =
      supply?.tiedTo === net ? ": it is not clear which supply is meant" : main.size === 0 ? ": there is no rail" : "";
    const target = () => (rails ? "a rail" : `pin ${parts.pinName(parts.ofTerminal(joined))}`);
    faults.add({
      kind: "open",
      layer: design.technology.layers[box.layer],
      box,
      parts: [parts.ofTerminal(cutOff[0])],
      explain: (pin) => `no metal joins ${target()} to ${pin}${others}${lack}`,
    });
  }
  return shapeless;
}

/** The supplies, and the nets whose terminals lie in more than one piece. */
function netsInDoubt({ parts, connected }: Traced, nets?: number[]): number[] {
  const { firstTerminal, count } = parts.design.nets;
  const found: number[] = [];
  for (let i = 0; i < (nets ? nets.length : count); i++) {
    const net = nets ? nets[i] : i;
    let at = firstTerminal[net];
    const piece = at < firstTerminal[net + 1] ? connected.root(parts.ofTerminal(at++)) : 0;
    while (at < firstTerminal[net + 1] && connected.root(parts.ofTerminal(at)) === piece) at++;
    if (at < firstTerminal[net + 1] || parts.supplyNets.has(net)) found.push(net);
  }
  return found;
}

/** The pieces that hold one of a supply's rail pins; or where it has no such pins, its special wiring and its ports. */
function railsOf({ parts, connected }: Traced, net: number): Set<number> {
  const { specialWiring, specialTerminals, ports } = parts.design;
  const rails = new Set<number>();
  forEachRailPin(parts.design, net, (component, pin) => {
    rails.add(connected.root(parts.firstOfComponent[component] + pin));
  });
  if (rails.size > 0) return rails;
  for (let item = specialWiring.first[net]; item < specialWiring.first[net + 1]; item++) {
    rails.add(connected.root(parts.wirings[0].firstPart + item));
  }
  const { firstTerminal, component, pin } = specialTerminals;
  for (let at = firstTerminal[net]; at < firstTerminal[net + 1]; at++) {
    if (component[at] === PORT && ports[pin[at]].shapes.length > 0)
      rails.add(connected.root(parts.firstPort + pin[at]));
  }
  return rails;
}

function mostCommon(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}
