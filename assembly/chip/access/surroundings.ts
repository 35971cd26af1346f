// All the metal around a place: fixed shapes, standard cells, and what has been kept free for lone pins.
import { divide, i32, max, min } from "../../arrays.js";
import { MIRRORS_X, MIRRORS_Y, SWAPS } from "../../orientations.js";
import { Chip } from "../chip.js";
import { reachFrom } from "../shapes/clearance.js";
import { fileCorner, findCorners } from "../shapes/corner-index.js";
import { fileShape, findShapes } from "../shapes/shape-index.js";
import { addLike, addShape, addShifted, areWithin, KEPT_FREE } from "../shapes/shapes.js";
import { Study } from "./study.js";

/** A component's size as it is placed. @inline */
function extentOf(study: Study, component: i32, inX: boolean): i32 {
  const masters = study.library.masters;
  const swaps = ((SWAPS >> study.components.orientation[component]) & 1) !== 0;
  return (swaps === inX ? masters.height : masters.width)[study.components.cell[component]];
}

export function addOutline(study: Study, component: i32): i32 {
  const x = study.components.x[component];
  const y = study.components.y[component];
  return addShape(study.list, 0, x, y, x + extentOf(study, component, true), y + extentOf(study, component, false));
}

export function indexFixedShapes(chip: Chip, study: Study): void {
  const obstacles = study.obstacles;
  for (let shape = 0; shape < obstacles.fixedEnd; shape += obstacles.fixed.stride) {
    const layer = obstacles.fixed.layer[shape];
    obstacles.reaches[layer] = max(obstacles.reaches[layer], reachFrom(chip, obstacles.fixed, shape));
    fileShape(study.surroundings.fixed, shape);
  }
}

/** For the lone pins. */
export function indexCells(study: Study, first: i32, end: i32): void {
  const list = study.list;
  for (let component = first; component < end; component++) {
    if (study.components.isInPlay[component] === 0) continue;
    list.end = addOutline(study, component);
    fileCorner(study.surroundings.cells, list.shapes, list.end, component);
  }
}

/** Adds a shape of the library to the list, as a component has it. */
export function addPlaced(study: Study, component: i32, shape: i32): i32 {
  const from = study.library.shapes;

  const orientation = study.components.orientation[component];
  const swaps = ((SWAPS >> orientation) & 1) !== 0;
  const x0 = swaps ? from.y0[shape] : from.x0[shape];
  const y0 = swaps ? from.x0[shape] : from.y0[shape];
  const x1 = swaps ? from.y1[shape] : from.x1[shape];
  const y1 = swaps ? from.x1[shape] : from.y1[shape];
  const left =
    study.components.x[component] +
    (((MIRRORS_X >> orientation) & 1) !== 0 ? extentOf(study, component, true) - x1 : x0);
  const bottom =
    study.components.y[component] +
    (((MIRRORS_Y >> orientation) & 1) !== 0 ? extentOf(study, component, false) - y1 : y0);
  return addLike(study.list, from, shape, left, bottom, left + x1 - x0, bottom + y1 - y0);
}

export function addAllPlaced(study: Study, component: i32, first: i32, end: i32): void {
  for (let shape = first; shape < end; shape += study.library.shapes.stride) addPlaced(study, component, shape);
}

/** Adds the fixed shapes on the layers `low..high` whose rules reach into a window. Each is cut off `margin` past that reach. */
export function addFixedNear(chip: Chip, study: Study, window: i32, low: i32, high: i32, margin: i32): void {
  const shapes = study.list.shapes;
  const fixed = study.obstacles.fixed;
  const found = study.surroundings.found;
  for (let layer = max(0, low); layer <= min(high, chip.layerCount - 1); layer++) {
    const reach = study.obstacles.reaches[layer];
    findShapes(study.surroundings.fixed, found, layer, shapes, window, reach);
    for (let i = 0; i < found.count; i++) {
      const row = found.rows[i];
      const x0 = max(fixed.x0[row], shapes.x0[window] - reach - margin);
      const y0 = max(fixed.y0[row], shapes.y0[window] - reach - margin);
      const x1 = min(fixed.x1[row], shapes.x1[window] + reach + margin);
      const near = addLike(study.list, fixed, row, x0, y0, x1, min(fixed.y1[row], shapes.y1[window] + reach + margin));
      if (!areWithin(shapes, near, window, reachFrom(chip, fixed, row))) study.list.end = near;
    }
  }
}

/** Adds the standard cells' shapes on those layers that touch a window. */
export function addCellsNear(chip: Chip, study: Study, window: i32, low: i32, high: i32): void {
  const library = study.library;
  const found = study.surroundings.found;
  findCorners(study.surroundings.cells, found, 0, study.list.shapes, window, chip.pitch);
  for (let i = 0; i < found.count; i++) {
    const component = found.rows[i];
    const outline = addOutline(study, component);
    study.list.end = outline;
    if (!areWithin(study.list.shapes, outline, window, chip.pitch)) continue;
    const cell = study.components.cell[component];
    for (
      let shape = library.masters.firstShape[cell];
      shape < library.masters.endShape[cell];
      shape += library.shapes.stride
    ) {
      if (library.shapes.layer[shape] < low || library.shapes.layer[shape] > high) continue;
      const placed = addPlaced(study, component, shape);
      if (!areWithin(study.list.shapes, placed, window, 0)) study.list.end = placed;
    }
  }
}

/** Keeps a shape of the list free for the lone pin at hand. */
export function keepFree(study: Study, shape: i32): void {
  const surroundings = study.surroundings;
  const row = addShifted(surroundings.kept, study.list.shapes, shape, 0, 0);
  if (row === surroundings.kept.end) return;
  surroundings.owner[divide(row, surroundings.kept.shapes.stride)] = study.request.about.owner[0];
  fileShape(surroundings.keptIndex, row);
}

/** Adds what was kept free in a window, before the row `end`, for other pins. Room beyond the spacing is kept from wires alone. */
export function addKeptNear(chip: Chip, study: Study, window: i32, end: i32): void {
  const surroundings = study.surroundings;
  const shapes = study.list.shapes;
  const found = surroundings.found;
  for (let layer = 0; layer < chip.layerCount; layer++) {
    findShapes(surroundings.keptIndex, found, layer, shapes, window, 0);
    for (let i = 0; i < found.count; i++) {
      const row = found.rows[i];
      if (row >= end || surroundings.owner[divide(row, shapes.stride)] === study.request.about.owner[0]) continue;
      const kept = addShifted(study.list, surroundings.kept.shapes, row, 0, 0);
      shapes.spacing[kept] = -1;
      shapes.role[kept] = KEPT_FREE;
    }
  }
}
