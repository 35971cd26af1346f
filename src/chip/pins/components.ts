// Which of a net's pins are joined already, by its wiring, by its rails or by touching.

import Flatbush from "flatbush";
import { type Design, PORT, type Supply } from "../../model/design.js";
import { DisjointSets } from "../../model/disjoint-sets.js";
import { place, type Shape, touches } from "../../model/geometry.js";
import { itemShapes, type Wiring } from "../../model/wiring.js";

/** Up to this many shapes, trying all pairs is quicker than an index. */
const FEW_SHAPES = 60;

/** Metal that is in one piece. */
export interface Component {
  terminals: number[];
  shapes: Shape[];
  /** True for a single pin with nothing on it. */
  bare: boolean;
}

export function placeShapes({ components, technology }: Design, component: number, shapes: Shape[]): Shape[] {
  const { cell, orientation, x, y } = components;
  const master = technology.cells[cell[component]];
  return shapes.map((shape) => place(shape, master, orientation[component], x[component], y[component]));
}

export function terminalShapes(design: Design, terminal: number): Shape[] {
  const [component, pin] = [design.nets.component[terminal], design.nets.pin[terminal]];
  if (component === PORT) return design.ports[pin].shapes;
  return placeShapes(design, component, design.technology.cells[design.components.cell[component]].pins[pin].shapes);
}

function wiringOf(design: Design, wiring: Wiring, net: number): Shape[][] {
  const length = wiring.first[net + 1] - wiring.first[net];
  return Array.from({ length }, (_, i) => itemShapes(design.technology, wiring, wiring.first[net] + i));
}

/** The rails of a supply inside the cell of one of its terminals. */
function railsBeside(design: Design, supply: Supply, terminal: number): Shape[] {
  const component = design.nets.component[terminal];
  if (component === PORT) return [];
  const alone = design.supplies.every((other) => other === supply || other.use !== supply.use);
  const rails = design.technology.cells[design.components.cell[component]].pins.filter(
    ({ name, use }) => supply.pinNames.includes(name) || (alone && use === supply.use),
  );
  return placeShapes(
    design,
    component,
    rails.flatMap((pin) => pin.shapes),
  );
}

/** Visits the pairs that touch, but for those within the shapes `joinedFrom..joinedTo`. */
function forTouchingPairs(
  shapes: Shape[],
  [joinedFrom, joinedTo]: number[],
  visit: (a: number, b: number) => void,
): void {
  const index = shapes.length > FEW_SHAPES ? new Flatbush(shapes.length, undefined, Int32Array) : undefined;
  for (const { x0, y0, x1, y1 } of index ? shapes : []) index?.add(x0, y0, x1, y1);
  index?.finish();
  const all = index ? [] : [...shapes.keys()];
  shapes.forEach((shape, a) => {
    if (a >= joinedFrom && a < joinedTo) return;
    for (const b of index?.search(shape.x0, shape.y0, shape.x1, shape.y1) ?? all)
      if (shapes[b].layer === shape.layer && touches(shape, shapes[b])) visit(a, b);
  });
}

/** The pieces of a net that have to be joined: those with a pin, and a supply's rails. */
export function findComponents(design: Design, net: number, supply?: Supply): Component[] {
  const first = design.nets.firstTerminal[net];
  const terminals = Array.from({ length: design.nets.firstTerminal[net + 1] - first }, (_, i) => first + i);
  const special = wiringOf(design, design.specialWiring, net);
  const rails = supply ? [...special.flat(), ...terminals.flatMap((pin) => railsBeside(design, supply, pin))] : [];
  // The shapes of a group are joined whether they touch or not.
  const groups = [
    ...terminals.map((terminal) => terminalShapes(design, terminal)),
    rails,
    ...(supply ? [] : special),
    ...wiringOf(design, design.wiring, net),
  ];
  const groupOf = groups.flatMap((shapes, group) => shapes.map(() => group));
  const joined = new DisjointSets(groups.length);
  const firstRail = groupOf.indexOf(terminals.length);
  forTouchingPairs(groups.flat(), [firstRail, firstRail + rails.length], (a, b) => joined.join(groupOf[a], groupOf[b]));

  const components = new Map<number, Component>();
  groups.forEach((shapes, group) => {
    const isPin = group < terminals.length;
    let component = components.get(joined.root(group));
    if (component) component.bare = false;
    else if (isPin || (shapes === rails && rails.length > 0)) {
      component = { terminals: [], shapes: [], bare: isPin };
      components.set(joined.root(group), component);
    } else return;
    if (isPin) component.terminals.push(terminals[group]);
    for (const shape of shapes) component.shapes.push(shape);
  });
  return [...components.values()];
}
