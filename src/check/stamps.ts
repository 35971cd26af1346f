// What the cells, the vias, the ports and the blockages have on one layer.
import { contains, ORIENTATIONS, place, type Shape } from "../model/geometry.js";
import type { Layer } from "../model/technology.js";
import { hasArea } from "./boxes.js";
import type { Parts } from "./parts.js";
import { CONTACT, OBSTACLE, PIN, ROUTED, SHAPE_WORDS, Shapes } from "./shapes.js";

/** As the kernels' `Stamps`. */
export interface LayerStamps {
  shapes: Shapes;
  ofCell: Int32Array;
  ofVia: Int32Array;
  halfWidths: number[];
  /** The ports and the blockages, in place. */
  fixed: Shapes;
}

/** `kindUses` has a count for each cell and orientation. */
export function stampsOnLayer(parts: Parts, layer: number, kindUses: Int32Array): LayerStamps {
  const { blockages, ports, technology } = parts.design;
  const { cells, layers, vias } = technology;
  const shows = layers.map((_, other) => other === layer || isCutNextTo(layers, other, layer));
  /** Those of a part's shapes that count on the layer, each with its role. */
  const showing = (drawn: Shape[], part: number, role: number): [Shape, number, number][] => {
    const own = drawn.filter((shape) => shape.layer === layer && hasArea(shape));
    const isBare = (cut: Shape): boolean =>
      role !== OBSTACLE && cut.layer !== layer && shows[cut.layer] && !own.some((metal) => contains(metal, cut));
    return own.concat(drawn.filter(isBare)).map((shape) => [shape, part, shape.layer === layer ? role : CONTACT]);
  };
  const add = (to: Shapes, { x0, y0, x1, y1 }: Shape, part: number, role: number): void =>
    to.add(x0, y0, x1, y1, part, role);

  const shapes = new Shapes();
  const ofCell = new Int32Array(kindUses.length + 1);
  cells.forEach((cell, index) => {
    let drawn: ReturnType<typeof showing> | undefined;
    for (let orientation = 0, kind = index * ORIENTATIONS.length; orientation < ORIENTATIONS.length; orientation++) {
      if (kindUses[kind] > 0) {
        drawn ??= cell.pins
          .flatMap((pin, part) => showing(pin.shapes, part, PIN))
          .concat(showing(cell.obstructions, cell.pins.length, OBSTACLE));
        for (const each of drawn) add(shapes, place(each[0], cell, orientation, 0, 0), each[1], each[2]);
      }
      ofCell[++kind] = shapes.count * SHAPE_WORDS;
    }
  });
  const ofVia = new Int32Array(vias.length + 1).fill(shapes.count * SHAPE_WORDS);
  vias.forEach((via, index) => {
    for (const each of showing(via.shapes, 0, ROUTED)) add(shapes, ...each);
    ofVia[index + 1] = shapes.count * SHAPE_WORDS;
  });
  const fixed = new Shapes();
  const ofPorts = ports.flatMap((port, index) => showing(port.shapes, parts.firstPort + index, PIN));
  for (const each of ofPorts.concat(showing(blockages, parts.blockages, OBSTACLE))) add(fixed, ...each);
  return {
    shapes,
    ofCell,
    ofVia,
    halfWidths: layers.map(({ width }, other) => (shows[other] ? width >> 1 : -1)),
    fixed,
  };
}

function isCutNextTo(layers: Layer[], cut: number, metal: number): boolean {
  return Math.abs(cut - metal) === 1 && layers[cut].kind === "cut" && layers[metal].kind === "routing";
}
