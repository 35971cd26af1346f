// Gives each instance its stamps, and each end of a job the patterns of its gates.

import { INSTANCE_WORDS, PATTERN_WORDS } from "../../../assembly/chip/pins/stamp.js";
import { boundingBox, grow, type Shape, shift, touches } from "../../model/geometry.js";
import type { Grid } from "../grid/grid.js";
import { shapesNear } from "../grid/spacing.js";
import { findWays } from "./access.js";
import { Catalogue } from "./catalogue.js";
import { CellKinds, isPlain, type Kind, pinBit } from "./cell-kinds.js";
import { Surroundings } from "./surroundings.js";
import type { Site } from "./way.js";
import type { Island, Worklist } from "./worklist.js";

export interface PinTemplates {
  catalogue: Catalogue;
  surroundings: Surroundings;
  /** These three as in the kernels' `Templates`. The last instance is the chip itself, which holds the islands. */
  origins: number[];
  instances: Int32Array;
  sources: Int32Array;
  /** Per end: how many gates it can have. */
  gateCounts: Int32Array;
  /** What the ways into islands reserve. */
  reserved: Shape[];
  /** True when each way is a via inside its pin or a straight stub. */
  plain: boolean;
}

/** Of the shapes near an island, those that are joined to it on their own layer are its own. */
function siteOf(grid: Grid, { targets }: Island, near: Shape[]): Site {
  const own = targets.slice();
  const others = new Set(near);
  for (const shape of own) {
    if (grid.design.technology.layers[shape.layer].kind === "cut") continue;
    for (const other of shapesNear(near, shape.layer, shape, 1)) if (others.delete(other)) own.push(other);
  }
  return { grid, targets, own, others: [...others] };
}

export function makeTemplates(grid: Grid, { ends, islands }: Worklist): PinTemplates {
  const { components, nets, technology } = grid.design;
  const catalogue = new Catalogue(grid);
  const surroundings = new Surroundings(grid);
  const cellKinds = new CellKinds(grid, catalogue, surroundings);
  const { xPlaces, yPlaces } = cellKinds;

  const pins = new Int32Array(components.count);
  const cellPins = new Int32Array(technology.cells.length);
  for (let end = 0; end < ends.length; end++) {
    if (ends[end] < 0) continue;
    const component = nets.component[ends[end]];
    pins[component] |= pinBit(nets.pin[ends[end]]);
    cellPins[components.cell[component]] |= pins[component];
  }
  const kinds = new Array<Kind>(components.count);
  const instances = new Int32Array((components.count + 1) * INSTANCE_WORDS);
  for (let component = 0; component < components.count; component++) {
    const xPlace = xPlaces.find(components.x[component]);
    const yPlace = yPlaces.find(components.y[component]);
    const kind = cellKinds.kindOf(component, xPlace, yPlace, pins[component], cellPins[components.cell[component]]);
    const at = component * INSTANCE_WORDS;
    kinds[component] = kind;
    instances[at] = kind.stamps[0];
    instances[at + 1] = kind.stamps[1];
    instances[at + 2] = xPlace;
    instances[at + 3] = yPlace;
  }
  for (let at = 3; at < instances.length; at += INSTANCE_WORDS) instances[at] += xPlaces.origins.length;

  const reserved: Shape[] = [];
  let { plain } = cellKinds;
  const origin = { x: xPlaces.originAt(0), y: yPlaces.originAt(0) };
  const islandPatterns = islands.map((island) => {
    const level = surroundings.levelAbove(Math.max(0, ...island.targets.map(({ layer }) => layer)));
    const window = grow(boundingBox(island.targets), surroundings.margin(level));
    const ofCells = surroundings
      .componentsIn(window)
      .flatMap((component) => [
        ...surroundings.shapesOfInstance(component),
        ...kinds[component].reserved.map((shape) => shift(shape, components.x[component], components.y[component])),
      ]);
    const near = [...ofCells, ...reserved].filter((shape) => touches(shape, window));
    const [ways] = findWays([
      siteOf(grid, island, [...near, ...surroundings.fixed.within(window, 0, grid.layers[level].index)]),
    ]);
    reserved.push(...ways.flatMap((way) => way.reserved));
    plain &&= ways.every(isPlain);
    return catalogue.addPatterns(ways, origin);
  });

  const sources = new Int32Array(2 * ends.length);
  const gateCounts = new Int32Array(ends.length);
  for (let end = 0; end < ends.length; end++) {
    const terminal = ends[end];
    const instance = terminal < 0 ? components.count : nets.component[terminal];
    const patterns = terminal < 0 ? islandPatterns[~terminal] : kinds[instance].patterns[nets.pin[terminal]];
    sources[2 * end] = patterns[0];
    sources[2 * end + 1] = instance;
    gateCounts[end] = (patterns[1] - patterns[0]) / PATTERN_WORDS;
  }
  const origins = xPlaces.origins.concat(yPlaces.origins);
  return { catalogue, surroundings, origins, instances, sources, gateCounts, reserved, plain };
}
