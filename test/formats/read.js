// Shorthands for the tests of the readers.

import { vi } from "vitest";
import { readChip } from "../../src/formats/chip.js";
import { DefFile } from "../../src/formats/def/file.js";
import { nameAt, PORT } from "../../src/model/design.js";
import { place } from "../../src/model/geometry.js";
import { ITEM_WORDS, itemShapes } from "../../src/model/wiring.js";
import { defText, lefText } from "../support/texts.js";

/** `def` and `lef` are texts, bytes, or the options of `defText` and `lefText`. */
export function readSmall(def = {}, lef = {}) {
  const text = (given, build) => (given.constructor === Object ? build(given) : given);
  return readChip({ name: "a.def", data: text(def, defText) }, [{ name: "a.lef", data: text(lef, lefText) }]);
}

export const designOf = async (def, lef) => (await readSmall(def, lef)).design;

/** Runs `work` with every item of a DEF left to the scanner. */
export async function withoutKernels(work) {
  const spy = vi.spyOn(DefFile.prototype, "plainReader").mockReturnValue(() => {});
  return work().finally(() => spy.mockRestore());
}

export const textOf = (bytes) => new TextDecoder().decode(bytes);

export const corners = ({ x0, y0, x1, y1 }) => [x0, y0, x1, y1];

/** Shapes as texts such as "M1 0 0 10 10". */
export const spelt = ({ technology }, shapes) =>
  shapes.map((shape) => [technology.layers[shape.layer].name, ...corners(shape)].join(" "));

export function netShapes(design, wiring, net) {
  const { first } = wiring;
  return Array.from({ length: first[net + 1] - first[net] }, (_, at) =>
    itemShapes(design.technology, wiring, first[net] + at),
  ).flat();
}

/** Each net's terminals, as in `{ a: ["u1/Y", "PIN/out"] }`. */
export function netlist(design, { firstTerminal, component, pin } = design.nets) {
  const { nets, components, ports, technology } = design;
  const terminal = (at) =>
    component[at] === PORT
      ? `PIN/${ports[pin[at]].name}`
      : `${nameAt(components.names, component[at])}/${technology.cells[components.cell[component[at]]].pins[pin[at]].name}`;
  const terminals = (net) =>
    Array.from({ length: firstTerminal[net + 1] - firstTerminal[net] }, (_, at) => terminal(firstTerminal[net] + at));
  return Object.fromEntries(Array.from({ length: nets.count }, (_, net) => [nameAt(nets.names, net), terminals(net)]));
}

/** Every rectangle of a design. */
export function allShapes(design) {
  const { components, technology, nets } = design;
  const cells = Array.from(components.cell, (index, at) => {
    const cell = technology.cells[index];
    const shapes = [...cell.obstructions, ...cell.pins.flatMap((pin) => pin.shapes)];
    return shapes.map((shape) => place(shape, cell, components.orientation[at], components.x[at], components.y[at]));
  });
  const wires = [design.wiring, design.specialWiring].flatMap((wiring) =>
    Array.from({ length: nets.count }, (_, net) => netShapes(design, wiring, net)),
  );
  return [...cells, ...wires, ...design.ports.map((port) => port.shapes), design.blockages].flat();
}

/** All that routing depends on, in a form that compares equal however the files were spelt. */
export function essence(design) {
  const { technology, die, rows, tracks, supplies } = design;
  return JSON.stringify([technology, die, rows, tracks, supplies, netlist(design), spelt(design, allShapes(design))]);
}

/** A `Wiring` from each net's list of items. */
export function wiringOf(design, itemsOfNets) {
  const lists = Array.from({ length: design.nets.count }, (_, net) => itemsOfNets[net] ?? []);
  const first = new Int32Array(lists.length + 1);
  lists.forEach((items, net) => {
    first[net + 1] = first[net] + items.length;
  });
  const items = new Int32Array(first.at(-1) * ITEM_WORDS);
  items.set(lists.flat(2));
  return { first, items };
}
