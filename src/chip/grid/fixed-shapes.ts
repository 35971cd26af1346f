// The metal that is there before routing, other than that of standard cells.

import { HALO, METAL, OBSTRUCTION, Shapes, SUPPLY } from "../../kernels/chip.js";
import type { EngineName } from "../../kernels/engine.js";
import { Rows } from "../../kernels/records.js";
import { boundingBox, contains, grow, type Shape } from "../../model/geometry.js";
import { outlineOf } from "../../model/placed.js";
import { type Cell, requiredSpacing, type Technology, type Via } from "../../model/technology.js";
import { indexOf } from "../../model/touching.js";
import { followsRule, ITEM_WORDS, itemShapes, VIA, type Wiring, wiredNets } from "../../model/wiring.js";
import { uncovered, widthOf } from "../../rules/geometry/boxes.js";
import type { Region } from "../worklist/region.js";
import type { Grid } from "./grid.js";
import { addObstacle, cellObstacles, type Obstacle, obstacleOf, obstaclesOf, placeObstacle } from "./obstacles.js";
import { endReachAcross, endSpacing } from "./pads.js";

/** One box for an array of cuts; none if the via's own metal keeps other cuts far enough away. */
function simplified({ design, limits }: Grid, { shapes }: Via): Shape[] {
  const { layers } = design.technology;
  return [...new Set(shapes.map(({ layer }) => layer))].flatMap((layer) => {
    const own = shapes.filter((shape) => shape.layer === layer);
    if (layers[layer].kind === "routing") return own;
    const box = boundingBox(own);
    const needed = Math.max(
      layers[layer].spacing,
      limits[layer].cutSpacing,
      limits[layer].centreSpacing,
      limits[layer].crowdedCutSpacing,
    );
    const shields = (pad: Shape): boolean =>
      layers[pad.layer].kind === "routing" && contains(pad, grow(box, Math.max(0, needed - layers[pad.layer].spacing)));
    return shapes.some(shields) ? [] : [{ layer, ...box }];
  });
}

/** The wires of one layer. Pads come in the order of their wires, so it first tries the one that it found last, and the next. */
class Wires {
  private readonly index: ReturnType<typeof indexOf>;
  private last = 0;

  constructor(private readonly shapes: Shape[]) {
    this.index = indexOf(shapes);
  }

  hold(pad: Shape): boolean {
    const { shapes, last } = this;
    if (contains(shapes[last], pad)) return true;
    const next = (last + 1) % shapes.length;
    const found = contains(shapes[next], pad)
      ? next
      : this.index.search(pad.x0, pad.y0, pad.x0, pad.y0).find((i) => contains(shapes[i], pad));
    this.last = found ?? last;
    return found !== undefined;
  }
}

function wiresByLayer(technology: Technology, wiring: Wiring): (Wires | undefined)[] {
  const shapes = technology.layers.map((): Shape[] => []);
  for (let item = 0, end = wiring.first[wiring.first.length - 1]; item < end; item++) {
    const at = item * ITEM_WORDS;
    if (wiring.items[at] !== VIA) shapes[wiring.items[at + 1]].push(itemShapes(technology, wiring, item)[0]);
  }
  return shapes.map((own, layer) =>
    own.length > 0 && technology.layers[layer].kind !== "cut" ? new Wires(own) : undefined,
  );
}

/** A routed chip has millions, so they are kept as numbers. */
export class FixedShapes {
  readonly rows = new Rows(Shapes);
  private readonly lowest: number;
  /** How far outside the region a shape may still concern new wiring. */
  private readonly rim: number;

  /** With a `region`, the rest of the die is one obstruction, and what lies there is left out. */
  constructor(
    private readonly grid: Grid,
    private readonly region?: Region,
    engine?: EngineName,
  ) {
    const { design, levels } = grid;
    const { technology, components } = design;
    this.lowest = levels[0].viasDown[0]?.lowerLayer ?? levels[0].index;
    const ruleSpacings = technology.wireRules.flatMap(({ spacings }) => spacings.filter(Boolean));
    const reaches = levels.map((level) =>
      Math.max(requiredSpacing(level.rules, 3 * level.rules.width, Infinity), endSpacing(level), endReachAcross(level)),
    );
    this.rim = Math.max(...reaches, ...ruleSpacings) + Math.max(...levels.map(({ pitch }) => pitch));
    for (const box of [...(region?.outside() ?? []), ...design.offDie])
      for (const { index } of levels) this.add(obstacleOf(index, box, OBSTRUCTION, 0, 0));
    this.addAll(obstaclesOf(technology, design.blockages, OBSTRUCTION));
    for (const port of design.ports) this.addAll(obstaclesOf(technology, port.shapes, METAL));
    const wirings = [design.specialWiring, design.wiring];
    const [special, signals] = region?.excerpt(wirings, this.rim, engine) ?? wirings;
    this.addWiring(special, true);
    this.addWiring(signals, false);
    for (const { component, distance, low, high } of design.routeHalos) {
      const outline = outlineOf(design, component);
      for (const box of uncovered(grow(outline, distance), [outline]))
        for (const { index } of levels) if (index >= low && index <= high) this.add(obstacleOf(index, box, HALO, 0, 0));
    }
    const macros = new Map<Cell, Obstacle[]>();
    const hasMacros = technology.cells.some(({ isCore }, cell) => !isCore && components.uses[cell] > 0);
    for (let i = 0; hasMacros && i < components.count; i++) {
      const cell = technology.cells[components.cell[i]];
      if (cell.isCore) continue;
      if (!macros.has(cell)) macros.set(cell, cellObstacles(technology, cell).flat());
      for (const shape of macros.get(cell) ?? [])
        this.add(placeObstacle(shape, cell, components.orientation[i], components.x[i], components.y[i]));
    }
  }

  /** Whether a standard cell is near enough to the region to matter. */
  isNear(region: Region, component: number): boolean {
    const { components, technology } = this.grid.design;
    const { width, height } = technology.cells[components.cell[component]];
    const x = components.x[component];
    const y = components.y[component];
    const side = Math.max(width, height);
    return region.isWithin(this.rim, x, y, x + side, y + side);
  }

  /** Most pads of a power grid's vias lie inside its wires, and forbid nothing more. */
  private addWiring(wiring: Wiring, isSpecial: boolean): void {
    const { technology, nets, supplies } = this.grid.design;
    const { items, first } = wiring;
    const wires = isSpecial && !this.region ? wiresByLayer(technology, wiring) : [];
    const vias: Shape[][] = [];
    const supplyNets = new Set(supplies.map(({ net }) => net));
    for (const net of wiredNets(wiring)) {
      const rule = technology.wireRules[nets.rule[net]];
      const role = supplyNets.has(net) ? SUPPLY : METAL;
      for (let item = first[net], at = item * ITEM_WORDS; item < first[net + 1]; item++, at += ITEM_WORDS) {
        const spacings = rule && followsRule(wiring, item) ? rule.spacings : undefined;
        if (items[at] !== VIA) {
          this.addMetal(itemShapes(technology, wiring, item)[0], role, spacings);
          continue;
        }
        vias[items[at + 1]] ??= simplified(this.grid, technology.vias[items[at + 1]]);
        const shapes = vias[items[at + 1]];
        const x = items[at + 2];
        const y = items[at + 3];
        for (let i = 0; i < shapes.length; i++) {
          const { layer, x0, y0, x1, y1 } = shapes[i];
          const pad = { layer, x0: x0 + x, y0: y0 + y, x1: x1 + x, y1: y1 + y };
          if (layer >= this.lowest && !wires[layer]?.hold(pad)) this.addMetal(pad, role, spacings);
        }
      }
    }
  }

  /** `spacings` are those of the non-default rule that it follows. */
  private addMetal(shape: Shape, role: number, spacings?: number[]): void {
    this.add(obstacleOf(shape.layer, shape, role));
    if (spacings?.[shape.layer]) this.add(obstacleOf(shape.layer, shape, role, widthOf(shape), spacings[shape.layer]));
  }

  private addAll(obstacles: Obstacle[]): void {
    for (const obstacle of obstacles) this.add(obstacle);
  }

  private add(obstacle: Obstacle): void {
    if (obstacle.layer >= this.lowest) addObstacle(this.rows, obstacle);
  }
}
