// The placed standard cells and their masters, as pin access takes them.

import { type MasterPins, type Masters, type Ports, Shapes } from "../../kernels/chip.js";
import { beside } from "../../kernels/memory.js";
import { Rows } from "../../kernels/records.js";
import { boundingBox, type Shape } from "../../model/geometry.js";
import { maximalRectangles } from "../../rules/geometry/union.js";
import type { FixedShapes } from "../grid/fixed-shapes.js";
import type { Grid } from "../grid/grid.js";
import { addObstacle, cellObstacles, obstacleOf } from "../grid/obstacles.js";
import type { Region } from "../worklist/region.js";
import type { RoutedPins } from "../worklist/routed-pins.js";

type Entry<Record> = { [Field in keyof Record]: number };

export interface CellLibrary {
  masters: Entry<Masters>[];
  pins: Entry<MasterPins>[];
  ports: Entry<Ports>[];
  shapes: Rows<Shapes>;
  /** See `Components` in the kernels. */
  isInPlay: Uint8Array;
  routedPins: Int32Array;
}

export function largestRectangles(shapes: Shape[]): Shape[] {
  if (shapes.length < 2) return shapes;
  return [...new Set(shapes.map(({ layer }) => layer))].flatMap((layer) => {
    const own = shapes.filter((shape) => shape.layer === layer);
    return own.length === 1 ? own : maximalRectangles(own, 0).map((box) => ({ layer, ...box }));
  });
}

/** Adds a cell's shapes and pins to the library. `isRouted` has 1 for each pin that any instance has to route. */
function addMaster(
  { design, levels }: Grid,
  library: CellLibrary,
  number: number,
  isRouted?: Uint8Array,
): Entry<Masters> {
  const { pins, ports, shapes } = library;
  const cell = design.technology.cells[number];
  const lists = isRouted ? cellObstacles(design.technology, cell) : [[]];
  const starts = lists.map((list) => {
    const first = shapes.end;
    for (const obstacle of list) addObstacle(shapes, obstacle);
    return first;
  });
  const endShape = shapes.end;
  const firstPin = pins.length;
  const routed: Shape[] = [];
  for (let pin = 0; pin + 1 < lists.length; pin++) {
    const firstPort = ports.length;
    for (const port of isRouted?.[pin] ? cell.pins[pin].ports : []) {
      const firstTarget = shapes.end;
      for (const target of largestRectangles(port)) addObstacle(shapes, obstacleOf(target.layer, target));
      ports.push({ firstTarget, endTarget: shapes.end });
      routed.push(...port);
    }
    pins.push({ firstShape: starts[pin + 1], endShape: starts[pin + 2] ?? endShape, firstPort, endPort: ports.length });
  }
  const layers = routed.map(({ layer }) => layer);
  const highLayer = Math.max(-2, ...layers) + 2;
  const highest = lists.flat().reduce((most, { layer }) => Math.max(most, layer), highLayer);
  return {
    width: cell.width,
    height: cell.height,
    firstShape: starts[0],
    endShape,
    firstPin,
    endPin: pins.length,
    bounds: routed.length === 0 ? -1 : addObstacle(shapes, obstacleOf(0, boundingBox(routed))),
    lowLayer: Math.min(highLayer, ...layers) - 2,
    highLayer,
    top: Math.max(
      0,
      levels.findLastIndex(({ index }) => index <= highest),
    ),
  };
}

export function listCells(grid: Grid, routed: RoutedPins, fixed: FixedShapes, region?: Region): CellLibrary {
  const { components, technology } = grid.design;
  const { cell, count, uses } = components;
  const isInPlay = beside(cell, ({ kernels, bytes, take }) => {
    const isCore = bytes(count);
    kernels.lookUp(isCore, take(Uint8Array.from(technology.cells, ({ isCore }) => Number(isCore))), cell, count);
    return isCore;
  });
  const isUsed = technology.cells.map(({ isCore }, each) => isCore && !region && uses[each] > 0);
  for (let i = 0; region && i < count; i++) {
    if (isInPlay[i] && fixed.isNear(region, i)) isUsed[cell[i]] = true;
    else isInPlay[i] = 0;
  }
  const routedPins = routed.ofComponent;
  const library: CellLibrary = { masters: [], pins: [], ports: [], shapes: new Rows(Shapes), isInPlay, routedPins };
  library.masters = routed.ofCell.map((pins, cell) => addMaster(grid, library, cell, isUsed[cell] ? pins : undefined));
  return library;
}
