// Names what keeps wires from a pin.
import { findShapes, OBSTRUCTION, Shapes, SUPPLY } from "../../kernels/chip.js";
import { Rows } from "../../kernels/records.js";
import { nameAt } from "../../model/design.js";
import { type Box, boundingBox, grow, type Shape, touches } from "../../model/geometry.js";
import { placeShapes } from "../../model/placed.js";
import { requiredSpacing } from "../../model/technology.js";
import { distance, widthOf } from "../../rules/geometry/boxes.js";
import { addObstacle, obstacleOf } from "../grid/obstacles.js";
import type { Routing } from "../routing.js";

const MOST_BLOCKERS = 4;

const isSame = (a: Shape, b: Shape): boolean =>
  a.layer === b.layer && a.x0 === b.x0 && a.y0 === b.y0 && a.x1 === b.x1 && a.y1 === b.y1;

function componentShapes({ grid: { design } }: Routing, window: Box): [Shape, string][] {
  const { technology, components } = design;
  const { x, y } = components;
  const sides = technology.cells.map(({ width, height }) => Math.max(width, height));
  const named: [Shape, string][] = [];
  for (let component = 0; component < components.count; component++) {
    const side = sides[components.cell[component]];
    if (x[component] > window.x1 || x[component] + side < window.x0) continue;
    if (y[component] > window.y1 || y[component] + side < window.y0) continue;
    const cell = technology.cells[components.cell[component]];
    const parts = [
      { what: "an obstruction", shapes: cell.obstructions },
      ...cell.pins.map(({ name, shapes }) => ({ what: `pin ${name}`, shapes })),
    ];
    for (const { what, shapes } of parts)
      for (const shape of placeShapes(design, component, shapes))
        if (touches(shape, window)) named.push([shape, `${what} of ${nameAt(components.names, component)}`]);
  }
  return named;
}

/** Those of ports, blockages and wiring, and those of macros again. */
function fixedShapes({ grid: { design }, pins }: Routing, window: Box, layer: number): [Shape, string][] {
  const { fixed: index, found } = pins.study.surroundings;
  const { x0, y0, x1, y1, role } = index.shapes;
  const windows = new Rows(Shapes);
  const row = addObstacle(windows, obstacleOf(layer, window));
  findShapes(index, found, layer, windows.view, row, 0);
  return [...found.rows.slice(0, found.count).sort()].map((at) => {
    const shape = { layer, x0: x0[at], y0: y0[at], x1: x1[at], y1: y1[at] };
    const port = design.ports.find(({ shapes }) => shapes.some((its) => isSame(its, shape)));
    return [
      shape,
      port
        ? `port ${port.name}`
        : role[at] >= OBSTRUCTION
          ? "a blockage"
          : role[at] === SUPPLY
            ? "supply wiring"
            : "wiring",
    ];
  });
}

/** What lies on a pin or too near it, on its layer and on the next one up. */
export function blockersOf(routing: Routing, shapes: Shape[]): string[] {
  const { levels, design } = routing.grid;
  const low = shapes[0].layer;
  const above = levels.find(({ index }) => index > low) ?? levels[levels.length - 1];
  const window = grow(boundingBox(shapes), 4 * above.pitch);
  const named = componentShapes(routing, window);
  for (let layer = low; layer <= above.index; layer++)
    named.push(
      ...fixedShapes(routing, window, layer).filter(([shape]) => !named.some(([other]) => isSame(other, shape))),
    );
  const names = new Set<string>();
  for (const [shape, what] of named) {
    const rules = design.technology.layers[shape.layer];
    const reach = requiredSpacing(rules, widthOf(shape), Infinity);
    const counts = shape.layer >= low && shape.layer <= above.index && !shapes.some((own) => isSame(own, shape));
    if (counts && shapes.some((own) => distance(grow(own, rules.width), shape) < Math.max(1, reach)))
      names.add(`${what} on ${rules.name}`);
  }
  return [...names].slice(0, MOST_BLOCKERS);
}
