// The test of new metal against a pin and the shapes around it.
import { abs, i32, max, min } from "../../arrays.js";
import { Chip } from "../chip.js";
import { NONE } from "../pairs.js";
import { isTooNear, layerSpacing, spacingTo } from "../shapes/clearance.js";
import {
  addBetween,
  addGrown,
  addShifted,
  areWithin,
  BEYOND,
  contains,
  cutOut,
  gapBetween,
  highEdge,
  isShorter,
  lowEdge,
  OBSTRUCTION,
  Shapes,
  sizeOf,
  squaredDistance,
  swapShapes,
  thickness,
  touch,
} from "../shapes/shapes.js";
import { Site, Study } from "./study.js";

/** Takes the shapes from `first` to the list's end as the site's others, and makes it strict. */
export function setOthers(site: Site, first: i32, end: i32): void {
  site.firstStrict = first;
  site.endStrict = end;
  beStrict(site);
}

export function beStrict(site: Site): void {
  site.firstOther = site.firstStrict;
  site.endOther = site.endStrict;
  site.isLenient = 0;
}

function isCovered(study: Study, target: i32): boolean {
  const shapes = study.list.shapes;
  for (let other = study.site.firstStrict; other < study.site.endStrict; other += shapes.stride)
    if (shapes.role[other] === OBSTRUCTION && touch(shapes, other, target)) return true;
  return false;
}

/** Adds what is left of an obstruction beyond a width and so many spacings from the pins `firstPin..endPin`. Returns the first part. */
function addRemains(chip: Chip, study: Study, obstruction: i32, firstPin: i32, endPin: i32, spacings: i32): i32 {
  const list = study.list;
  const shapes = list.shapes;
  const first = addShifted(list, shapes, obstruction, 0, 0);
  const width = chip.layers.width[shapes.layer[obstruction]];
  for (let pin = firstPin; pin < endPin; pin += shapes.stride) {
    if (shapes.layer[pin] !== shapes.layer[obstruction]) continue;
    const grown = addGrown(list, pin, width + spacings * spacingTo(chip, shapes, obstruction, width, BEYOND));
    // The row after the pins is spare.
    swapShapes(shapes, endPin, grown);
    list.end = grown;
    cutOut(list, first, endPin);
  }
  return first;
}

/** A pin overrules an obstruction that touches or covers it: metal may reach a width and a spacing past the pin. */
export function beLenient(chip: Chip, study: Study): void {
  const site = study.site;
  const list = study.list;
  const shapes = list.shapes;
  const firstCovered = list.end;
  for (let target = site.firstTarget; target < site.endTarget; target += shapes.stride)
    if (isCovered(study, target)) addShifted(list, shapes, target, 0, 0);
  site.isLenient = 1;
  if (list.end === firstCovered) return;
  const endCovered = addShifted(list, shapes, firstCovered, 0, 0);
  site.firstOther = list.end;
  for (let other = site.firstStrict; other < site.endStrict; other += shapes.stride) {
    if (shapes.role[other] !== OBSTRUCTION) {
      addShifted(list, shapes, other, 0, 0);
      continue;
    }
    addRemains(chip, study, other, firstCovered, endCovered, 2);
    // Where the obstruction ends within the second spacing, nothing else would stop a wire from running through it.
    for (let part = addRemains(chip, study, other, firstCovered, endCovered, 1); part < list.end; part += shapes.stride)
      shapes.spacing[part] = 0;
  }
  site.endOther = list.end;
}

export function isInside(study: Study, shape: i32): boolean {
  const shapes = study.list.shapes;
  for (let own = study.site.firstTarget; own < study.site.endOwn; own += shapes.stride)
    if (shapes.layer[own] === shapes.layer[shape] && contains(shapes, own, shape)) return true;
  return false;
}

/** Takes from the shapes from `first` on what those of `from..to` cover on their layer. */
export function cutOutAll(study: Study, first: i32, from: i32, to: i32): void {
  const list = study.list;
  for (let cover = from; cover < to && list.end > first; cover += list.shapes.stride)
    if (list.shapes.layer[cover] === list.shapes.layer[first]) cutOut(list, first, cover);
}

function isNeck(chip: Chip, shapes: Shapes, a: i32, b: i32): boolean {
  const width = chip.layers.minWidth[shapes.layer[a]];
  return isShorter(gapBetween(shapes, a, b, true), abs(gapBetween(shapes, a, b, false)), width);
}

function isBridged(chip: Chip, shapes: Shapes, neck: i32, a: i32, b: i32, first: i32, end: i32): boolean {
  for (let bridge = first; bridge < end; bridge += shapes.stride) {
    if (shapes.layer[bridge] !== shapes.layer[a] || !contains(shapes, bridge, neck)) continue;
    if (!isNeck(chip, shapes, bridge, a) && !isNeck(chip, shapes, bridge, b)) return true;
  }
  return false;
}

/** Whether one of the new shapes `first..end` leaves a gap or a neck that is too narrow between itself and the pin. */
function spoilsPin(chip: Chip, study: Study, shape: i32, first: i32, end: i32): boolean {
  const site = study.site;
  const list = study.list;
  const shapes = list.shapes;
  for (let own = site.firstTarget; own < site.endOwn; own += shapes.stride) {
    const touches = touch(shapes, own, shape);
    if (!touches && !isTooNear(chip, shapes, shape, own, false)) continue;
    if (chip.layers.isCut[shapes.layer[shape]] !== 0) return true;
    if (touches && !isNeck(chip, shapes, own, shape)) continue;
    const between = addBetween(list, own, shape);
    let isMended = false;
    if (touches) {
      isMended =
        isBridged(chip, shapes, between, own, shape, site.firstTarget, site.endOwn) ||
        isBridged(chip, shapes, between, own, shape, first, end);
    } else {
      const gap = addGrown(list, between, thickness(shapes, between) === 0 ? 1 : 0);
      cutOutAll(study, gap, site.firstTarget, site.endOwn);
      cutOutAll(study, gap, first, end);
      isMended = list.end === gap;
    }
    list.end = between;
    if (!isMended) return true;
  }
  return false;
}

/** @inline */
function runBeside(shapes: Shapes, a: i32, b: i32): i32 {
  return max(0, -min(gapBetween(shapes, a, b, true), gapBetween(shapes, a, b, false)));
}

/** Some pins lie too near a shape themselves. A wire that comes no nearer, and runs no farther beside it, adds nothing to that. */
function isBehindPin(chip: Chip, study: Study, shape: i32, other: i32): boolean {
  const shapes = study.list.shapes;
  if (study.site.isLenient === 0 || areWithin(shapes, shape, other, 0)) return false;
  for (let pin = study.site.firstTarget; pin < study.site.endTarget; pin += shapes.stride) {
    const isNearer = squaredDistance(shapes, pin, other) <= squaredDistance(shapes, shape, other);
    const addsRun = runBeside(shapes, shape, other) > runBeside(shapes, pin, other);
    if (isNearer && !addsRun && isTooNear(chip, shapes, pin, other, false)) return true;
  }
  return false;
}

/** On a one-way layer, new metal must go on from a narrow pin with no step to the side. */
function bendsPin(chip: Chip, study: Study, shape: i32): boolean {
  const shapes = study.list.shapes;
  const layer = shapes.layer[shape];
  if (chip.layers.isOneWay[layer] === 0) return false;
  const inX = chip.layers.isHorizontal[layer] === 0;
  for (let pin = study.site.firstTarget; pin < study.site.endTarget; pin += shapes.stride) {
    if (sizeOf(shapes, pin, inX) !== chip.layers.width[layer] || !touch(shapes, pin, shape)) continue;
    if (lowEdge(shapes, pin, inX) !== lowEdge(shapes, shape, inX)) return true;
    if (highEdge(shapes, pin, inX) !== highEdge(shapes, shape, inX)) return true;
  }
  return false;
}

/** @inline */
function insetOf(shapes: Shapes, outline: i32, shape: i32, inX: boolean): i32 {
  const low = lowEdge(shapes, shape, inX) - lowEdge(shapes, outline, inX);
  const high = highEdge(shapes, outline, inX) - highEdge(shapes, shape, inX);
  return min(low, high);
}

/** Whether a shape keeps its half of the gap to whatever the next cell has. */
function keepsInside(chip: Chip, study: Study, shape: i32): boolean {
  const shapes = study.list.shapes;
  const layer = shapes.layer[shape];
  const spacing = layerSpacing(chip, shapes, shape, 0, 0, 0);
  const isLineEnd = study.site.isLenient === 0 && sizeOf(shapes, shape, false) < chip.layers.endWidth[layer];
  const aside = max(spacing, isLineEnd ? chip.layers.endGap[layer] : 0);
  const outline = study.site.outline;
  return 2 * insetOf(shapes, outline, shape, true) >= aside && 2 * insetOf(shapes, outline, shape, false) >= spacing;
}

/** Whether the new shapes from `first` to the list's end keep the rules. Those from `firstOnGrid` on lie at a node. */
export function isLegal(chip: Chip, study: Study, first: i32, firstOnGrid: i32): boolean {
  const site = study.site;
  const shapes = study.list.shapes;
  const end = study.list.end;
  const isStrict = site.isLenient === 0;
  for (let shape = first; shape < end; shape += shapes.stride) {
    if (isInside(study, shape)) continue;
    if (bendsPin(chip, study, shape)) return false;
    if (shape < firstOnGrid && isStrict && chip.layers.minStep[shapes.layer[shape]] > 0) return false;
    if (shape < firstOnGrid && site.outline !== NONE && !keepsInside(chip, study, shape)) return false;
    for (let other = site.firstOther; other < site.endOther; other += shapes.stride)
      if (isTooNear(chip, shapes, shape, other, isStrict) && !isBehindPin(chip, study, shape, other)) return false;
    if (spoilsPin(chip, study, shape, first, end)) return false;
  }
  return true;
}
