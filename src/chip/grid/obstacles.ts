// Marks the steps and the vias that a fixed shape forbids.
import { NO_EAST, NO_NORTH, NO_VIA_DOWN, NO_VIA_UP } from "../../../assembly/chip/grid.js";
import { type Box, FAR, type Shape } from "../../model/geometry.js";
import { requiredSpacing } from "../../model/technology.js";
import { firstFrom, type Grid, type GridLayer } from "./grid.js";
import { lineEnds, thickness } from "./spacing.js";

/** Sets `flag` on the nodes `x0..x1` of line `y` of a grid layer. */
export type Mark = (level: number, y: number, x0: number, x1: number, flag: number) => void;

/** What the router may put at a node, on one layer of the technology. */
interface Footprint {
  level: number;
  flag: number;
  /** About the node. A step reaches on to the next node. */
  box: Box;
  /** How long it can run beside an obstacle. */
  run: number;
  endZones: Box[];
}

function footprintsOn({ layers, design }: Grid, index: number): Footprint[] {
  const rules = design.technology.layers[index];
  const footprints: Footprint[] = [];
  const add = (level: number, flag: number, box: Box): void => {
    const run = Math.max(box.x1 - box.x0, box.y1 - box.y0);
    footprints.push({ level, flag, box, run, endZones: lineEnds(rules, box) });
  };
  layers.forEach((layer, level) => {
    const [down, up] = [layer.viasDown[0], layer.viasUp[0]];
    if (down?.cutLayer === index) add(level, NO_VIA_DOWN, down.cut);
    if (up?.cutLayer === index) add(level, NO_VIA_UP, up.cut);
    if (layer.index !== index) return;
    const half = rules.width / 2;
    const box = { x0: -half, y0: -half, x1: half, y1: half };
    const zones = lineEnds(rules, box);
    footprints.push({ level, flag: NO_EAST, box, run: FAR, endZones: zones.filter((_, i) => i % 2 === 0) });
    footprints.push({ level, flag: NO_NORTH, box, run: FAR, endZones: zones.filter((_, i) => i % 2 === 1) });
    if (down) add(level, NO_VIA_DOWN, down.upper);
    if (up) add(level, NO_VIA_UP, up.lower);
  });
  return footprints;
}

/** Marks the nodes at which `box` is nearer to the obstacle than `spacing`, or with a spacing of 0, overlaps it. */
function block(
  layer: GridLayer,
  { level, flag }: Footprint,
  box: Box,
  obstacle: Box,
  spacing: number,
  mark: Mark,
): void {
  const { xs, ys } = layer;
  const east = flag === NO_EAST ? 1 : 0;
  const north = flag === NO_NORTH ? 1 : 0;
  const end = firstFrom(ys, obstacle.y1 + spacing - box.y0);
  let lastDy = -1;
  let x0 = 0;
  let x1 = 0;
  for (let y = Math.max(0, firstFrom(ys, obstacle.y0 - spacing - box.y1 + 1) - north); y < end; y++) {
    const top = ys[Math.min(y + north, ys.length - 1)] + box.y1;
    const dy = Math.max(0, obstacle.y0 - top, ys[y] + box.y0 - obstacle.y1);
    if (dy !== lastDy) {
      const dx = dy === 0 ? spacing : Math.ceil(Math.sqrt(Math.max(0, spacing * spacing - dy * dy)));
      x0 = Math.max(0, firstFrom(xs, obstacle.x0 - dx - box.x1 + 1) - east);
      x1 = firstFrom(xs, obstacle.x1 + dx - box.x0) - 1;
      lastDy = dy;
    }
    if (x0 <= x1) mark(level, y, x0, x1, flag);
  }
}

export class Obstacles {
  private readonly grid: Grid;
  private readonly footprints: Footprint[][];

  constructor(grid: Grid) {
    this.grid = grid;
    this.footprints = grid.design.technology.layers.map((_, index) => footprintsOn(grid, index));
  }

  keepClearOf(shape: Shape, mark: Mark): void {
    const rules = this.grid.design.technology.layers[shape.layer];
    const length = Math.max(shape.x1 - shape.x0, shape.y1 - shape.y0);
    const itsEnds = lineEnds(rules, shape);
    const footprints = this.footprints[shape.layer];
    for (let i = 0; i < footprints.length; i++) {
      const footprint = footprints[i];
      const layer = this.grid.layers[footprint.level];
      const { box, run, endZones } = footprint;
      const spacing = requiredSpacing(rules, Math.max(thickness(shape), thickness(box)), Math.min(run, length));
      block(layer, footprint, box, shape, Math.max(1, spacing), mark);
      if (rules.endOfLine.length === 0) continue;
      for (const zone of endZones) block(layer, footprint, zone, shape, 0, mark);
      for (const zone of itsEnds) block(layer, footprint, box, zone, 0, mark);
    }
  }

  /** Keeps all layers out of an area. */
  keepOutOf(area: Box, mark: Mark): void {
    for (const footprint of this.footprints.flat()) {
      block(this.grid.layers[footprint.level], footprint, footprint.box, area, 0, mark);
    }
  }
}
