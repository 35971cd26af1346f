import { type Design, PORT } from "../../model/design.js";
import { place, type Shape } from "../../model/geometry.js";
import type { Inspection } from "../inspection.js";

/** Finds the nets whose pins are not all joined, once every layer is traced. Returns how many pins have no metal to reach. */
export function checkOpens(inspection: Inspection): number {
  const { parts, connected, faults } = inspection;
  const { design } = parts;
  const { nets } = design;
  const rails = railsOfSupplies(inspection);
  let shapeless = 0;
  for (let net = 0; net < nets.count; net++) {
    const ownRails = rails.get(net);
    const terminals: number[] = [];
    for (let terminal = nets.firstTerminal[net]; terminal < nets.firstTerminal[net + 1]; terminal++) {
      // Feeding the rails from the supply's ports is the power grid's job.
      if (ownRails && nets.component[terminal] === PORT) continue;
      if (drawnShapes(design, terminal).length > 0) terminals.push(terminal);
      else shapeless++;
    }
    const pieces = terminals.map((terminal) => connected.root(parts.ofTerminal(terminal)));
    if (pieces.every((piece) => (ownRails ? ownRails.has(piece) : piece === pieces[0]))) continue;

    const main = ownRails ?? new Set([mostCommon(pieces)]);
    const cutOff = terminals.filter((_, i) => !main.has(pieces[i]));
    const joined = terminals[pieces.findIndex((piece) => main.has(piece))];
    const box = placedShape(design, cutOff[0]);
    const others = cutOff.length > 1 ? `, one of ${cutOff.length} pins that are cut off` : "";
    faults.add({
      kind: "open",
      layer: design.technology.layers[box.layer],
      box,
      parts: [parts.ofTerminal(cutOff[0])],
      explain: (pin) =>
        `no metal joins ${ownRails ? "a rail" : `pin ${parts.pinName(parts.ofTerminal(joined))}`} to ${pin}${others}`,
    });
  }
  return shapeless;
}

/** Per supply, the pieces that hold one of its cells' supply pins; or where it has no such pins, its special wiring. */
function railsOfSupplies({ parts, connected }: Inspection): Map<number, Set<number>> {
  const { components, specialWiring, technology } = parts.design;
  const rails = new Map([...parts.supplyNets].map((net) => [net, new Set<number>()]));
  for (let component = 0; component < components.count; component++) {
    const { pins } = technology.cells[components.cell[component]];
    for (let pin = 0; pin < pins.length; pin++) {
      const part = parts.firstOfComponent[component] + pin;
      if (pins[pin].use !== "signal" && pins[pin].shapes.length > 0)
        rails.get(parts.owner[part])?.add(connected.root(part));
    }
  }
  for (const [net, pieces] of rails) {
    if (pieces.size > 0) continue;
    for (let item = specialWiring.first[net]; item < specialWiring.first[net + 1]; item++) {
      pieces.add(connected.root(parts.wirings[0].firstPart + item));
    }
    if (pieces.size === 0) rails.delete(net);
  }
  return rails;
}

function drawnShapes({ components, nets, ports, technology }: Design, terminal: number): Shape[] {
  const component = nets.component[terminal];
  const pins = component === PORT ? ports : technology.cells[components.cell[component]].pins;
  return pins[nets.pin[terminal]].shapes;
}

function placedShape(design: Design, terminal: number): Shape {
  const [shape] = drawnShapes(design, terminal);
  const component = design.nets.component[terminal];
  if (component === PORT) return shape;
  const { cell, orientation, x, y } = design.components;
  return place(shape, design.technology.cells[cell[component]], orientation[component], x[component], y[component]);
}

function mostCommon(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}
