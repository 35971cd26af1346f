// Everything fixed that lies near a spot of the chip.
import Flatbush from "flatbush";
import type { Design } from "../../model/design.js";
import { type Box, boundingBox, grow, ORIENTATIONS, place, type Shape, shift, touches } from "../../model/geometry.js";
import type { Cell } from "../../model/technology.js";
import { FixedShapes } from "../grid/fixed-shapes.js";
import type { Grid } from "../grid/grid.js";
import { shapesIn } from "../grid/spacing.js";

/** How many pitches from its pin a way can lead. */
const WAY_PITCHES = 4;

export function shapesOf({ pins, obstructions }: Cell): Shape[] {
  return [...pins.flatMap((pin) => pin.shapes), ...obstructions];
}

export function outlineOf({ components, technology }: Design, component: number): Box {
  const { width, height } = technology.cells[components.cell[component]];
  const [x0, y0] = [components.x[component], components.y[component]];
  const turned = components.orientation[component] % 2 === 1;
  return { x0, y0, x1: x0 + (turned ? height : width), y1: y0 + (turned ? width : height) };
}

export class Surroundings {
  readonly fixed: FixedShapes;
  /** Per cell: how far its shapes reach out of its outline. */
  readonly overhangs: number[];
  private readonly grid: Grid;
  /** Around all instances. Most ports lie outside it, and then the index is never built. */
  private readonly core: Box;
  private instances?: Flatbush;
  /** Per cell and orientation: its shapes. */
  private readonly turned: Shape[][] = [];

  constructor(grid: Grid) {
    const { design } = grid;
    this.grid = grid;
    this.fixed = new FixedShapes(design);
    this.overhangs = design.technology.cells.map((cell) => {
      const { x0, y0, x1, y1 } = boundingBox(shapesOf(cell));
      return Math.max(0, -x0, -y0, x1 - cell.width, y1 - cell.height);
    });
    this.core = boundingBox([]);
    const { core } = this;
    for (let component = 0; component < design.components.count; component++) {
      const { x0, y0, x1, y1 } = outlineOf(design, component);
      const overhang = this.overhangs[design.components.cell[component]];
      core.x0 = Math.min(core.x0, x0 - overhang);
      core.y0 = Math.min(core.y0, y0 - overhang);
      core.x1 = Math.max(core.x1, x1 + overhang);
      core.y1 = Math.max(core.y1, y1 + overhang);
    }
  }

  /** The grid layer on which the ways into shapes up to the technology's `layer` end, at the highest. */
  levelAbove(layer: number): number {
    const level = this.grid.layers.findIndex(({ index }) => index > layer);
    return level < 0 ? this.grid.layers.length - 1 : level;
  }

  /** How far from a pin anything can matter to its ways, up to a grid layer. */
  margin(level: number): number {
    const layers = this.grid.layers.slice(0, level + 1);
    const steps = layers.slice(-2).map(({ tracks }) => tracks.step);
    return WAY_PITCHES * Math.max(...steps) + Math.max(...layers.map(({ index }) => this.grid.reaches[index]));
  }

  /** The instances whose shapes may touch a window. */
  componentsIn(window: Box): number[] {
    if (!touches(window, this.core)) return [];
    const { design } = this.grid;
    if (!this.instances) {
      this.instances = new Flatbush(design.components.count, undefined, Int32Array);
      for (let component = 0; component < design.components.count; component++) {
        const { x0, y0, x1, y1 } = grow(
          outlineOf(design, component),
          this.overhangs[design.components.cell[component]],
        );
        this.instances.add(x0, y0, x1, y1);
      }
      this.instances.finish();
    }
    return this.instances.search(window.x0, window.y0, window.x1, window.y1).sort((a, b) => a - b);
  }

  /** An instance's shapes that touch a window. */
  shapesOfInstance(component: number, window: Box): Shape[] {
    const { components, technology } = this.grid.design;
    const [cell, orientation] = [technology.cells[components.cell[component]], components.orientation[component]];
    const turn = ORIENTATIONS.length * components.cell[component] + orientation;
    this.turned[turn] ??= shapesOf(cell).map((shape) => place(shape, cell, orientation, 0, 0));
    const x = components.x[component];
    const y = components.y[component];
    return shapesIn(this.turned[turn], shift(window, -x, -y)).map((shape) => shift(shape, x, y));
  }
}
