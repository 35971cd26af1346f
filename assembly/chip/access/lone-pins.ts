// Pin access for what is studied one by one: ports, the pins of macros, rails and old wiring. A first pass over them all
// keeps room for their leads, and a second gives each its points.
import { i32, max, min } from "../../arrays.js";
import { Chip, VIA_ABOVE } from "../chip.js";
import { NONE } from "../pairs.js";
import { isTooNear } from "../shapes/clearance.js";
import { rasterise } from "../shapes/raster.js";
import {
  addBounds,
  addShape,
  addShifted,
  areWithin,
  BEYOND,
  HALO,
  KEPT_FREE,
  METAL,
  OBSTRUCTION,
  SUPPLY,
  swapShapes,
  touch,
} from "../shapes/shapes.js";
import { addToSheet, startSheet } from "../shapes/sheet.js";
import { fileLonePin } from "./catalogue.js";
import { findPoints, keepRicherPort } from "./find-points.js";
import {
  addLeadObstacles,
  addLeadShape,
  addPointsOnLead,
  isLeadLegal,
  needsStagger,
  nextWay,
  setLead,
} from "./leads.js";
import { removeDropped } from "./points.js";
import { setOthers } from "./site.js";
import { Study, startStudy } from "./study.js";
import { addCellsNear, addFixedNear, addKeptNear, keepFree } from "./surroundings.js";

/** How many half pitches around a pin are looked at. */
const MARGIN: i32 = 16;
const MARGIN_AMONG_CELLS: i32 = 5;
/** Pins that are no more than this many half pitches apart may each need the same track. A port is slower to get a lead, which may cover a cell's pins. */
const CROWDED: i32 = 3;
const CROWDED_ON_MACRO: i32 = 4;
/** A port with so many points is as good as any. */
const AMPLE: i32 = 4;
/** How many tracks of the next layer a lead crosses in the open, if it can. With many, neighbouring pins need not share one. */
const CROSSINGS: i32 = 5;

/** Moves the metal that touches the targets, directly or not, next to them: it is the pin's own. Halos go to the end. */
function sortOut(study: Study): void {
  const site = study.site;
  const shapes = study.list.shapes;
  const lastRole = study.request.about.isOfSupply[0] !== 0 ? SUPPLY : METAL;
  let end = study.list.end;
  for (let other = end - shapes.stride; other >= site.endTarget; other -= shapes.stride) {
    if (shapes.role[other] !== HALO) continue;
    end -= shapes.stride;
    swapShapes(shapes, other, end);
  }
  site.endOwn = site.endTarget;
  for (let own = site.firstTarget; own < site.endOwn; own += shapes.stride) {
    for (let other = site.endOwn; other < end; other += shapes.stride) {
      if (shapes.role[other] > lastRole || !touch(shapes, own, other)) continue;
      swapShapes(shapes, other, site.endOwn);
      site.endOwn += shapes.stride;
    }
  }
  setOthers(site, site.endOwn, end);
}

/** Sets the site to a port of the request, with room for a lead unless that is `NONE`. It sees what was kept free before the row `keptEnd`. */
function setSite(chip: Chip, study: Study, port: i32, lead: i32, keptEnd: i32): void {
  const site = study.site;
  const list = study.list;
  const request = study.request;
  const firstTarget = request.ports.firstTarget[port];
  const endTarget = request.ports.endTarget[port];
  const first = list.end;
  let low = BEYOND;
  let high = 0;
  let longest = 0;
  for (let target = firstTarget; target < endTarget; target += list.shapes.stride) {
    const layer = list.shapes.layer[addShifted(list, request.shapes, target, 0, 0)];
    low = min(low, layer - 2);
    high = max(high, layer + 2);
    if (chip.layers.level[layer] >= 0) longest = max(longest, chip.levels.minLength[chip.layers.level[layer]]);
  }
  if (lead !== NONE) addLeadShape(chip, study, lead, study.leads.start[lead]);
  let pitch = chip.pitch;
  for (let level = 0; level < chip.levelCount; level++)
    if (chip.levels.metal[level] >= low && chip.levels.metal[level] <= high)
      pitch = max(pitch, chip.levels.pitch[level]);
  site.isAmongCells = lead === NONE ? request.about.isAmongCells[0] : 0;
  site.outline = NONE;
  const margin = (((site.isAmongCells !== 0 ? MARGIN_AMONG_CELLS : MARGIN) * pitch) >> 1) + longest;
  const window = addBounds(list, first, list.end, margin);
  site.firstTarget = list.end;
  for (let target = firstTarget; target < endTarget; target += list.shapes.stride)
    addShifted(list, request.shapes, target, 0, 0);
  site.endTarget = list.end;
  addFixedNear(chip, study, window, low, high, margin);
  addCellsNear(chip, study, window, low, high);
  addKeptNear(chip, study, window, keptEnd);
  sortOut(study);
  startSheet(study.sheet, window, site.endTarget, list.end);
}

function studyPort(chip: Chip, study: Study, port: i32, keptEnd: i32): void {
  startStudy(study);
  study.site.isEager = 0;
  study.site.isWalled = 0;
  setSite(chip, study, port, NONE, keptEnd);
  findPoints(chip, study);
}

/** Whether no straight wire enters the pin, and another pin is so near that it will want the tracks beside it. */
function isHemmedIn(chip: Chip, study: Study): boolean {
  const site = study.site;
  const points = study.points;
  const shapes = study.list.shapes;
  const crowded = study.request.about.isOfMacro[0] !== 0 ? CROWDED_ON_MACRO : CROWDED;
  let modest = 0;
  for (let at = 0; at < study.orderEnd; at++) {
    const point = study.order[at];
    if (points.side[point] !== 0) continue;
    if (points.kind[point] <= VIA_ABOVE) modest += 1 - points.needsRoom[point];
    else if (points.firstItem[point] === points.endItem[point]) return false;
  }
  for (let target = site.firstTarget; target < site.endTarget && modest < 3; target += shapes.stride) {
    const level = chip.layers.level[shapes.layer[target]];
    const gap = level < 0 ? 0 : (crowded * chip.levels.pitch[level]) >> 1;
    for (let other = site.firstOther; other < site.endOther; other += shapes.stride) {
      const isPin = shapes.role[other] !== OBSTRUCTION && shapes.layer[other] === shapes.layer[target];
      if (isPin && areWithin(shapes, target, other, gap)) return true;
    }
  }
  return false;
}

/** A macro has more metal behind its pin than its LEF shows, so the last resort is a lead that is short of the area. */
function findLeadFrom(chip: Chip, study: Study, lead: i32, target: i32): boolean {
  const layer = study.request.shapes.layer[target];
  if (chip.layers.isCut[layer] !== 0 || chip.layers.level[layer] < 0) return false;
  for (let turn = 0; turn < 2 + 2 * study.request.about.isOfMacro[0]; turn++) {
    for (
      let tried = 0, way = nextWay(chip, study, target, turn < 2, 0);
      way !== NONE;
      way = nextWay(chip, study, target, turn < 2, tried)
    ) {
      tried |= 1 << way;
      setLead(chip, study, lead, target, way, turn < 2, (turn & 1) === 0 ? CROSSINGS : 1);
      startStudy(study);
      setSite(chip, study, study.leads.port[lead], lead, BEYOND);
      if (isLeadLegal(chip, study, lead)) return true;
    }
  }
  return false;
}

/** Keeps a shape free from the other lone pins, and from all wires. */
function reserve(chip: Chip, study: Study, shape: i32): void {
  keepFree(study, shape);
  rasterise(chip, study.canvas, study.list.shapes, shape);
}

/** Most pins need no room of their own, and lie far from any that does. Those are spared a second study. */
function fileEarly(chip: Chip, study: Study, lead: i32): void {
  const shapes = study.list.shapes;
  const leads = study.leads;
  dropNeedless(study);
  for (let at = 0; at < study.orderEnd; at++) if (study.points.needsRoom[study.order[at]] !== 0) return;
  leads.access[lead] = fileLonePin(chip, study);
  leads.x0[lead] = shapes.x0[study.sheet.window];
  leads.y0[lead] = shapes.y0[study.sheet.window];
  leads.x1[lead] = shapes.x1[study.sheet.window];
  leads.y1[lead] = shapes.y1[study.sheet.window];
}

function isUndisturbed(chip: Chip, study: Study, lead: i32): boolean {
  const leads = study.leads;
  const window = addShape(study.list, 0, leads.x0[lead], leads.y0[lead], leads.x1[lead], leads.y1[lead]);
  addKeptNear(chip, study, window, BEYOND);
  return study.list.end === window + study.list.shapes.stride;
}

/** The first pass: chooses the request's port, and gives it a lead if it needs one. */
export function planLonePin(chip: Chip, study: Study): void {
  const leads = study.leads;
  const request = study.request;
  const lead = request.about.owner[0] * leads.stride;
  const keptEnd = study.surroundings.kept.end;
  let best = NONE;
  let port = 0;
  for (let most = -1; port < request.about.ports[0] && most < AMPLE; port++) {
    studyPort(chip, study, port, keptEnd);
    if (study.orderEnd > most) best = port;
    most = max(most, study.orderEnd);
  }
  leads.port[lead] = best;
  leads.keptBefore[lead] = keptEnd;
  leads.layer[lead] = NONE;
  if (best === NONE) return;
  if (best !== port - 1) studyPort(chip, study, best, keptEnd);
  if (study.orderEnd > 0 && (request.about.isAmongCells[0] !== 0 || !isHemmedIn(chip, study))) {
    fileEarly(chip, study, lead);
    return;
  }
  for (
    let target = request.ports.firstTarget[best];
    target < request.ports.endTarget[best];
    target += request.shapes.stride
  ) {
    if (!findLeadFrom(chip, study, lead, target)) continue;
    leads.isStaggered[lead] = needsStagger(chip, study, leads.layer[lead]) ? 1 : 0;
    for (let shape = addLeadObstacles(chip, study, lead); shape < study.list.end; shape += request.shapes.stride)
      reserve(chip, study, shape);
    return;
  }
  leads.layer[lead] = NONE;
}

/** Drops the points that lie where room has been kept free for other pins. */
function dropIntruders(chip: Chip, study: Study): void {
  const list = study.list;
  const points = study.points;
  const firstKept = list.end;
  addKeptNear(chip, study, study.sheet.window, BEYOND);
  for (let at = 0; at < study.orderEnd; at++) {
    const point = study.order[at];
    for (let shape = points.firstShape[point]; shape < points.endShape[point]; shape += list.shapes.stride)
      for (let kept = firstKept; kept < list.end; kept += list.shapes.stride)
        if (isTooNear(chip, list.shapes, shape, kept, false)) points.isDropped[point] = 1;
  }
  removeDropped(study, 0);
}

/** Room that is kept for a via would block a stub, which needs none. */
function dropNeedless(study: Study): void {
  const points = study.points;
  let worth = 0;
  for (let at = 0; at < study.orderEnd; at++)
    if (points.needsRoom[study.order[at]] === 0) worth += points.kind[study.order[at]] > VIA_ABOVE ? 2 : 1;
  for (let at = 0; at < study.orderEnd && worth >= 2; at++)
    points.isDropped[study.order[at]] = points.needsRoom[study.order[at]];
  removeDropped(study, 0);
}

/** With `blocksWires`, the room is kept from the wires too. */
function keepRoom(chip: Chip, study: Study, blocksWires: boolean): void {
  const points = study.points;
  const shapes = study.list.shapes;
  for (let at = 0; at < study.orderEnd; at++) {
    const point = study.order[at];
    for (
      let shape = points.firstShape[point];
      shape < points.endShape[point] && points.needsRoom[point] !== 0;
      shape += shapes.stride
    ) {
      if (shapes.role[shape] !== KEPT_FREE) continue;
      if (blocksWires) reserve(chip, study, shape);
      else keepFree(study, shape);
    }
  }
}

/** The second pass. Returns the request's row in `Catalogue.pins`. */
export function studyLonePin(chip: Chip, study: Study): i32 {
  const leads = study.leads;
  const points = study.points;
  const lead = study.request.about.owner[0] * leads.stride;
  const hasLead = leads.layer[lead] !== NONE;
  startStudy(study);
  if (leads.port[lead] === NONE) return fileLonePin(chip, study);
  if (leads.access[lead] !== 0 && isUndisturbed(chip, study, lead)) return leads.access[lead];
  studyPort(chip, study, leads.port[lead], leads.keptBefore[lead]);
  if (hasLead) {
    for (let at = 0; at < study.orderEnd; at++)
      if (points.kind[study.order[at]] > VIA_ABOVE || points.needsRoom[study.order[at]] !== 0)
        points.isDropped[study.order[at]] = 1;
    setSite(chip, study, leads.port[lead], lead, BEYOND);
    for (let shape = addLeadObstacles(chip, study, lead); shape < study.list.end; shape += study.list.shapes.stride)
      addToSheet(chip, study.sheet, shape);
    addPointsOnLead(chip, study, lead);
  }
  if (study.orderEnd === 0 && study.request.about.isOfMacro[0] !== 0) {
    study.site.hasHiddenArea = 1;
    studyPort(chip, study, leads.port[lead], BEYOND);
    study.site.hasHiddenArea = 0;
  }
  dropIntruders(chip, study);
  if (!hasLead || leads.isStaggered[lead] === 0) dropNeedless(study);
  keepRoom(chip, study, true);
  return fileLonePin(chip, study);
}

/** Every point that a cell's pin can have among the shapes that are really around it. Returns its row in `Catalogue.pins`. */
export function studyPinAgain(chip: Chip, study: Study, isWalled: i32): i32 {
  startStudy(study);
  study.site.isEager = 1;
  study.site.isWalled = isWalled;
  for (let port = 0; port < study.request.about.ports[0]; port++) {
    const first = study.orderEnd;
    setSite(chip, study, port, NONE, BEYOND);
    findPoints(chip, study);
    keepRicherPort(study, 0, first);
  }
  keepRoom(chip, study, false);
  return fileLonePin(chip, study);
}
