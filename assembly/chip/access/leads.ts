// Leads a pin out on its own centre line, where it lies off the tracks among others, or deep in a slot. The lead is kept
// free like the pin itself, and is drawn only as far as the via or the jog that the net takes from it.
import { abs, i32, max, min } from "../../arrays.js";
import { Chip } from "../chip.js";
import { isHorizontal, stopCoordinate, trackCoordinate } from "../grid/nodes.js";
import { NONE } from "../pairs.js";
import { isTooNear } from "../shapes/clearance.js";
import { snap } from "../shapes/lines.js";
import { addGrown, addShape, highEdge, lowEdge, OBSTRUCTION, Shapes, sizeOf } from "../shapes/shapes.js";
import { landsOn } from "./find-points.js";
import { addWire, enter, keepBest } from "./points.js";
import { beLenient, isLegal } from "./site.js";
import { addStubsAlong } from "./stub-points.js";
import { Study } from "./study.js";
import { lineAround, viaPoint } from "./via-points.js";

/** Each place on a lead gives about two. With a second place, a pin can leave the column that its neighbours need. */
const STAGGERED_VIAS: i32 = 4;

/** How far a shape reaches toward one of the four ways: west, east, south and north. @inline */
function edgeToward(shapes: Shapes, row: i32, way: i32): i32 {
  return (way & 1) === 0 ? -lowEdge(shapes, row, way < 2) : highEdge(shapes, row, way < 2);
}

/** Where a lead that goes a way from a target of the request has left its macro, and has its area if it is to. */
function exitToward(chip: Chip, study: Study, target: i32, way: i32, hasArea: boolean): i32 {
  const shapes = study.request.shapes;
  const level = chip.layers.level[shapes.layer[target]];
  let open = edgeToward(shapes, target, way);
  if (hasArea && chip.levels.minSpan[level] > 0)
    open += max(0, chip.levels.minLength[level] - sizeOf(shapes, target, way < 2));
  if (study.request.about.isOfMacro[0] !== 0) open = max(open, edgeToward(shapes, 0, way));
  return open + chip.levels.halfWidth[level];
}

/** The shortest way that is not among the bits of `tried`, with the layer's direction first; or `NONE`. */
export function nextWay(chip: Chip, study: Study, target: i32, hasArea: boolean, tried: i32): i32 {
  const shapes = study.request.shapes;
  const layer = shapes.layer[target];
  let best = NONE;
  let least = 0;
  for (let way = 0; way < 4; way++) {
    const isAgainst = way < 2 !== isHorizontal(chip, chip.layers.level[layer]);
    if (((tried >> way) & 1) !== 0 || (isAgainst && chip.layers.isOneWay[layer] !== 0)) continue;
    const rank =
      2 * (exitToward(chip, study, target, way, hasArea) - edgeToward(shapes, target, way)) + (isAgainst ? 1 : 0);
    if (best !== NONE && rank >= least) continue;
    best = way;
    least = rank;
  }
  return best;
}

/** Makes a row of `Study.leads` the lead that goes a way, and crosses so many tracks of the next layer in the open. */
export function setLead(
  chip: Chip,
  study: Study,
  lead: i32,
  target: i32,
  way: i32,
  hasArea: boolean,
  crossings: i32,
): void {
  const shapes = study.request.shapes;
  const leads = study.leads;
  const unit = chip.shapes.unit;
  const layer = shapes.layer[target];
  const level = chip.layers.level[layer];
  const side = (way & 1) === 0 ? -1 : 1;
  const crossing = max(
    level > 0 ? chip.levels.pitch[level - 1] : 0,
    level + 1 < chip.levelCount ? chip.levels.pitch[level + 1] : 0,
  );
  const exit = exitToward(chip, study, target, way, hasArea);
  leads.layer[lead] = layer;
  leads.isInX[lead] = way < 2 ? 1 : 0;
  leads.at[lead] = snap((lowEdge(shapes, target, way >= 2) + highEdge(shapes, target, way >= 2)) >> 1, unit);
  leads.start[lead] = snap(side * (edgeToward(shapes, target, way) - chip.levels.halfWidth[level]), unit);
  leads.exit[lead] = snap(side * exit, unit);
  leads.end[lead] = snap(side * (exit + crossings * crossing + chip.layers.spacing[layer]), unit);
}

/** A lead's wire, from a spot on it to its end. */
export function addLeadShape(chip: Chip, study: Study, lead: i32, from: i32): i32 {
  const leads = study.leads;
  return addWire(
    chip,
    study,
    leads.layer[lead],
    leads.isInX[lead] !== 0,
    from,
    leads.at[lead],
    leads.end[lead],
    leads.at[lead],
  );
}

export function isLeadLegal(chip: Chip, study: Study, lead: i32): boolean {
  const leads = study.leads;
  const x = leads.isInX[lead] !== 0 ? leads.end[lead] : leads.at[lead];
  const y = leads.isInX[lead] !== 0 ? leads.at[lead] : leads.end[lead];
  if (x <= chip.die.x0 || x >= chip.die.x1 || y <= chip.die.y0 || y >= chip.die.y1) return false;
  beLenient(chip, study);
  const shape = addLeadShape(chip, study, lead, leads.start[lead]);
  return isLegal(chip, study, shape, shape);
}

export function needsStagger(chip: Chip, study: Study, layer: i32): boolean {
  const site = study.site;
  const shapes = study.list.shapes;
  const overhang = chip.levels.padAcross[chip.layers.level[layer]] - chip.layers.width[layer];
  for (let target = site.firstTarget; target < site.endTarget && overhang > 0; target += shapes.stride) {
    const padded = addGrown(study.list, target, overhang);
    shapes.layer[padded] = layer;
    for (let other = site.firstStrict; other < site.endStrict; other += shapes.stride)
      if (shapes.role[other] !== OBSTRUCTION && isTooNear(chip, shapes, padded, other, false)) return true;
  }
  return false;
}

/** Adds what other nets keep clear of, and returns the first: the lead, and any pad on its open part. Its end may come to lie anywhere on that. */
export function addLeadObstacles(chip: Chip, study: Study, lead: i32): i32 {
  const leads = study.leads;
  const layers = chip.layers;
  const shapes = study.list.shapes;
  const layer = leads.layer[lead];
  const level = layers.level[layer];
  const first = addLeadShape(chip, study, lead, leads.start[lead]);
  const pads = addLeadShape(chip, study, lead, leads.exit[lead]);
  const along = (chip.levels.padAlong[level] - layers.width[layer]) >> 1;
  const across = leads.isStaggered[lead] !== 0 ? 0 : (chip.levels.padAcross[level] - layers.width[layer]) >> 1;
  const dx = isHorizontal(chip, level) ? along : across;
  const dy = isHorizontal(chip, level) ? across : along;
  shapes.x0[pads] -= dx;
  shapes.x1[pads] += dx;
  shapes.y0[pads] -= dy;
  shapes.y1[pads] += dy;
  const aside = max(layers.endWithin[layer], max(layers.keepOutSide[layer], layers.cornerGap[layer]));
  if (chip.levels.hasLattice[level] !== 0)
    shapes.spacing[pads] = max(aside, max(layers.spacing[layer], layers.keepOutAhead[layer]));
  return first;
}

function addViasOnLead(chip: Chip, study: Study, lead: i32, open: i32): void {
  const leads = study.leads;
  const level = study.landing.level;
  const crosses = (leads.isInX[lead] !== 0) !== isHorizontal(chip, level);
  const at = leads.at[lead];
  const low = min(leads.exit[lead], leads.end[lead]);
  const high = low + abs(leads.end[lead] - leads.exit[lead]);
  const endTrack = lineAround(chip, study, open, true, crosses ? 0 : 1, true);
  const endStop = lineAround(chip, study, open, false, crosses ? 1 : 0, true);
  for (let track = lineAround(chip, study, open, true, crosses ? 0 : 1, false); track < endTrack; track++) {
    for (let stop = lineAround(chip, study, open, false, crosses ? 1 : 0, false); stop < endStop; stop++) {
      const spot = max(
        low,
        min(high, crosses ? trackCoordinate(chip, level, track) : stopCoordinate(chip, level, stop)),
      );
      const point = crosses
        ? viaPoint(chip, study, track, stop, at, spot, at, leads.start[lead], true)
        : viaPoint(chip, study, track, stop, spot, at, leads.start[lead], at, true);
      if (point === NONE) continue;
      study.points.needsRoom[point] &= leads.isStaggered[lead];
      enter(study, point);
    }
  }
}

/** The site's sheet has the lead on it, and its other shapes do not. */
export function addPointsOnLead(chip: Chip, study: Study, lead: i32): void {
  const leads = study.leads;
  const layer = leads.layer[lead];
  const first = study.orderEnd;
  const inX = leads.isInX[lead] !== 0;
  const at = leads.at[lead];
  const low = min(leads.exit[lead], leads.end[lead]);
  const high = max(leads.exit[lead], leads.end[lead]);
  beLenient(chip, study);
  const open = inX ? addShape(study.list, layer, low, at, high, at) : addShape(study.list, layer, at, low, at, high);
  for (let level = 0; level < chip.levelCount; level++)
    if (landsOn(chip, study, level, layer, true)) addViasOnLead(chip, study, lead, open);
  if (inX === isHorizontal(chip, chip.layers.level[layer]))
    addStubsAlong(chip, study, addLeadShape(chip, study, lead, leads.start[lead]), true, leads.start[lead]);
  keepBest(study, first, STAGGERED_VIAS);
}
