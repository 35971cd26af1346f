// Flattens one layer of the chip to rectangles.
import { type Box, contains, ORIENTATIONS, place, type Shape } from "../model/geometry.js";
import type { Cell, Layer } from "../model/technology.js";
import { ITEM_WORDS, VIA, WIRE } from "../model/wiring.js";
import { hasArea } from "./boxes.js";
import type { Parts } from "./parts.js";

// A shape's role. Those up to PIN are metal.
export const ROUTED = 0;
export const SUPPLY = 1;
export const PIN = 2;
export const OBSTACLE = 3;
/** A cut above or below that has no metal of its own around it here. It joins what it touches, and follows no rule. */
export const CONTACT = 4;
/** A rectangle that several shapes form together. It counts for the spacing table alone. */
export const MERGED = 5;

export const ROLE_BITS = 3;
export const ROLE_MASK = (1 << ROLE_BITS) - 1;
export const SHAPE_WORDS = 5;

/** Rectangles as `[x0, y0, x1, y1, part << ROLE_BITS | role]`. */
export class Shapes {
  words: Int32Array;
  count = 0;

  constructor(capacity = 4) {
    this.words = new Int32Array(capacity * SHAPE_WORDS);
  }

  add(x0: number, y0: number, x1: number, y1: number, part: number, role: number): void {
    const at = this.count++ * SHAPE_WORDS;
    if (at === this.words.length) {
      const full = this.words;
      this.words = new Int32Array(Math.ceil(1.5 * this.count) * SHAPE_WORDS);
      this.words.set(full);
    }
    const { words } = this;
    words[at] = x0;
    words[at + 1] = y0;
    words[at + 2] = x1;
    words[at + 3] = y1;
    words[at + 4] = (part << ROLE_BITS) | role;
  }

  copy(from: Shapes, shape: number): void {
    const { words } = from;
    const at = shape * SHAPE_WORDS;
    this.add(words[at], words[at + 1], words[at + 2], words[at + 3], from.part(shape), from.role(shape));
  }

  /** Adds a cell's or a via's shapes at (x, y), with their parts counted from `firstPart`. */
  stamp({ words, count }: Shapes, x: number, y: number, firstPart: number): void {
    for (let at = 0; at < count * SHAPE_WORDS; at += SHAPE_WORDS) {
      const part = firstPart + (words[at + 4] >>> ROLE_BITS);
      this.add(words[at] + x, words[at + 1] + y, words[at + 2] + x, words[at + 3] + y, part, words[at + 4] & ROLE_MASK);
    }
  }

  box(shape: number): Box {
    const { words } = this;
    const at = shape * SHAPE_WORDS;
    return { x0: words[at], y0: words[at + 1], x1: words[at + 2], y1: words[at + 3] };
  }

  part(shape: number): number {
    return this.words[shape * SHAPE_WORDS + 4] >>> ROLE_BITS;
  }

  role(shape: number): number {
    return this.words[shape * SHAPE_WORDS + 4] & ROLE_MASK;
  }

  /** The shorter side. */
  width(shape: number): number {
    const { words } = this;
    const at = shape * SHAPE_WORDS;
    return Math.min(words[at + 2] - words[at], words[at + 3] - words[at + 1]);
  }
}

export function shapesOnLayer(parts: Parts, layer: number): Shapes {
  const { blockages, components, ports, technology } = parts.design;
  const { cells, layers, vias } = technology;
  const addPart = (to: Shapes, drawn: Shape[], part: number, role: number): Shapes => {
    const own = drawn.filter((shape) => shape.layer === layer && hasArea(shape));
    for (const { x0, y0, x1, y1 } of own) to.add(x0, y0, x1, y1, part, role);
    if (role === OBSTACLE) return to;
    for (const cut of drawn) {
      if (!isCutNextTo(layers, cut.layer, layer) || own.some((metal) => contains(metal, cut))) continue;
      to.add(cut.x0, cut.y0, cut.x1, cut.y1, part, CONTACT);
    }
    return to;
  };
  const cellStamp = (cell: Cell, orientation: number): Shapes => {
    const stamp = new Shapes();
    const turned = (drawn: Shape[]): Shape[] =>
      drawn.filter((shape) => Math.abs(shape.layer - layer) <= 1).map((shape) => place(shape, cell, orientation, 0, 0));
    for (const [pin, { shapes }] of cell.pins.entries()) addPart(stamp, turned(shapes), pin, PIN);
    return addPart(stamp, turned(cell.obstructions), cell.pins.length, OBSTACLE);
  };
  const cellStamps = new Array<Shapes>(cells.length * ORIENTATIONS.length);
  const stampOf = (component: number): Shapes => {
    const kind = components.cell[component] * ORIENTATIONS.length + components.orientation[component];
    cellStamps[kind] ??= cellStamp(cells[components.cell[component]], components.orientation[component]);
    return cellStamps[kind];
  };
  const viaStamps = [ROUTED, SUPPLY].map((role) => vias.map((via) => addPart(new Shapes(), via.shapes, 0, role)));

  // Room that nothing is written to costs nothing, and most parts have one shape on a layer at most.
  let capacity = parts.count - parts.firstPort;
  for (let component = 0; component < components.count; component++) capacity += stampOf(component).count;
  const shapes = new Shapes(capacity);

  for (let component = 0; component < components.count; component++) {
    shapes.stamp(
      stampOf(component),
      components.x[component],
      components.y[component],
      parts.firstOfComponent[component],
    );
  }
  for (const [index, port] of ports.entries()) addPart(shapes, port.shapes, parts.firstPort + index, PIN);
  addPart(shapes, blockages, parts.blockages, OBSTACLE);

  addWiring(shapes, parts, layer, viaStamps);
  return shapes;
}

/** `viaStamps` are by role, then by via. */
function addWiring(shapes: Shapes, parts: Parts, layer: number, viaStamps: Shapes[][]): void {
  const { layers } = parts.design.technology;
  const shows = layers.map((_, other) => other === layer || isCutNextTo(layers, other, layer));
  for (const { wiring, firstPart } of parts.wirings) {
    const { first, items } = wiring;
    for (let net = 0; net + 1 < first.length; net++) {
      const role = parts.isRouted(firstPart + first[net]) ? ROUTED : SUPPLY;
      for (let item = first[net]; item < first[net + 1]; item++) {
        const at = item * ITEM_WORDS;
        const which = items[at + 1];
        if (items[at] === VIA) {
          const stamp = viaStamps[role][which];
          if (stamp.count > 0) shapes.stamp(stamp, items[at + 2], items[at + 3], firstPart + item);
        } else if (shows[which]) {
          const half = items[at] === WIRE ? layers[which].width >> 1 : 0;
          const x0 = Math.min(items[at + 2], items[at + 4]) - half;
          const y0 = Math.min(items[at + 3], items[at + 5]) - half;
          const x1 = Math.max(items[at + 2], items[at + 4]) + half;
          const y1 = Math.max(items[at + 3], items[at + 5]) + half;
          if (x0 < x1 && y0 < y1) shapes.add(x0, y0, x1, y1, firstPart + item, which === layer ? role : CONTACT);
        }
      }
    }
  }
}

function isCutNextTo(layers: Layer[], cut: number, metal: number): boolean {
  return Math.abs(cut - metal) === 1 && layers[cut].kind === "cut" && layers[metal].kind === "routing";
}
