// Pin access for the standard cells. It is worked out once for each unique instance: a cell in one orientation, at one
// offset to the tracks, and with the same fixed shapes near its pins.

import { i32 } from "../../arrays.js";
import { Chip } from "../chip.js";
import { addKey, clearKeys, findKey, mix, mixAnew } from "../key-map.js";
import { NONE } from "../pairs.js";
import { PIN_POOL, takeFromPool } from "../pool.js";
import { addBounds, addGrown, addShifted, areWithin, KEPT_FREE, sizeOf } from "../shapes/shapes.js";
import { addToSheet, startSheet } from "../shapes/sheet.js";
import { fileAccess, fileStamps } from "./catalogue.js";
import { findPoints, keepRicherPort } from "./find-points.js";
import { ensurePattern, shareRoom } from "./patterns.js";
import { setOthers } from "./site.js";
import { Study, startStudy } from "./study.js";
import { addAllPlaced, addFixedNear, addOutline, addPlaced, indexFixedShapes } from "./surroundings.js";
import { measureMargins, trackOffsetAt } from "./track-offsets.js";

/** How many pitches from its pin an access point's metal can lie. */
const POINT_PITCHES: i32 = 2;

/** Sets the site to a port. The shapes of the sheet are the fixed ones, and then the cell's in the library's order. */
function setSite(study: Study, component: i32, pin: i32, port: i32, margin: i32): void {
  const site = study.site;
  const list = study.list;
  const library = study.library;
  const shift = study.stamp.firstShape - library.masters.firstShape[study.components.cell[component]];
  const firstOwn = library.pins.firstShape[pin] + shift;
  const endOwn = library.pins.endShape[pin] + shift;
  const window = addBounds(list, firstOwn, endOwn, margin);
  site.firstTarget = list.end;
  addAllPlaced(study, component, library.ports.firstTarget[port], library.ports.endTarget[port]);
  site.endTarget = list.end;
  addAllPlaced(study, component, library.pins.firstShape[pin], library.pins.endShape[pin]);
  site.endOwn = list.end;
  for (let other = study.sheet.firstShape; other < study.sheet.endShape; other += list.shapes.stride)
    if ((other < firstOwn || other >= endOwn) && areWithin(list.shapes, other, window, 0))
      addShifted(list, list.shapes, other, 0, 0);
  setOthers(site, site.endOwn, list.end);
}

function findAllPoints(chip: Chip, study: Study, component: i32, margin: i32, isEager: boolean): void {
  const library = study.library;
  const firstPin = library.masters.firstPin[study.components.cell[component]];
  study.list.end = study.sheet.endShape;
  study.pointsEnd = 0;
  study.orderEnd = 0;
  study.itemsEnd = 0;
  study.site.isEager = isEager ? 1 : 0;
  for (let pin = 0; pin < study.pins.size; pin++) {
    study.pins.first[pin] = study.orderEnd;
    const isRouted = ((study.components.routedPins[component] >> (pin & 31)) & 1) !== 0;
    for (
      let port = library.pins.firstPort[firstPin + pin];
      isRouted && port < library.pins.endPort[firstPin + pin];
      port++
    ) {
      const first = study.orderEnd;
      setSite(study, component, firstPin + pin, port, margin);
      findPoints(chip, study);
      keepRicherPort(study, study.pins.first[pin], first);
    }
    study.pins.end[pin] = study.orderEnd;
  }
  shareRoom(chip, study);
}

function stampKeptFree(chip: Chip, study: Study): void {
  const points = study.points;
  const shapes = study.list.shapes;
  for (let at = 0; at < study.orderEnd; at++) {
    const point = study.order[at];
    for (let shape = points.firstShape[point]; shape < points.endShape[point]; shape += shapes.stride)
      if (points.isDropped[point] === 0 && shapes.role[shape] === KEPT_FREE) addToSheet(chip, study.stamp, shape);
  }
}

/** Adds the fixed shapes that a component's pins may mind, and returns the first. Cut to its surroundings, a rail looks the same to every cell. */
function addFixedAround(chip: Chip, study: Study, component: i32): i32 {
  const masters = study.library.masters;
  const cell = study.components.cell[component];
  const top = masters.top[cell];
  if (study.components.routedPins[component] === 0 || masters.bounds[cell] === NONE) return study.list.end;
  const near = addGrown(
    study.list,
    addPlaced(study, component, masters.bounds[cell]),
    POINT_PITCHES * chip.levels.pitch[top],
  );
  const first = study.list.end;
  addFixedNear(chip, study, near, masters.lowLayer[cell], masters.highLayer[cell], study.offsets.margins[top]);
  return first;
}

export function studyInstance(chip: Chip, study: Study, unique: i32): void {
  const masters = study.library.masters;
  const instances = study.obstacles.instances;
  const component = study.obstacles.uniques.component[unique];
  const instance = component * instances.stride;
  const cell = study.components.cell[component];
  const margin = study.offsets.margins[masters.top[cell]];
  startStudy(study);
  const outline = addOutline(study, component);
  const window = addGrown(study.list, outline, margin);
  const firstFixed = addFixedAround(chip, study, component);
  const firstShape = study.list.end;
  addAllPlaced(study, component, masters.firstShape[cell], masters.endShape[cell]);
  startSheet(study.sheet, window, firstFixed, study.list.end);
  startSheet(study.stamp, window, firstShape, study.list.end);
  study.site.outline = outline;
  study.site.isAmongCells = 1;
  study.site.isWalled = 0;
  study.pins.size = masters.endPin[cell] - masters.firstPin[cell];
  findAllPoints(chip, study, component, margin, false);
  if (!ensurePattern(chip, study)) {
    findAllPoints(chip, study, component, margin, true);
    if (!ensurePattern(chip, study)) findAllPoints(chip, study, component, margin, false);
  }
  stampKeptFree(chip, study);
  fileStamps(chip, study, unique, masters.top[cell]);
  const stride = study.catalogue.pins.stride;
  const firstPin = takeFromPool(chip, PIN_POOL, study.pins.size * stride);
  study.obstacles.uniques.firstPin[unique] = firstPin;
  for (let pin = 0; pin < study.pins.size && firstPin !== 0; pin++)
    fileAccess(
      chip,
      study,
      firstPin + pin * stride,
      study.pins.first[pin],
      study.pins.end[pin],
      instances.xOrigins[instance],
      instances.yOrigins[instance],
    );
}

/** A hash of the shapes from `first` on, as they lie to an outline, that does not depend on their order. */
function hashShapes(study: Study, first: i32, outline: i32, isOther: boolean): i32 {
  const shapes = study.list.shapes;
  let sum = 0;
  for (let shape = first; shape < study.list.end; shape += shapes.stride) {
    let hash = mix(mix(shapes.layer[shape] + (shapes.role[shape] << 8), shapes.width[shape]), shapes.spacing[shape]);
    hash = mix(
      mix(isOther ? mixAnew(hash, 1) : hash, shapes.x0[shape] - shapes.x0[outline]),
      shapes.y0[shape] - shapes.y0[outline],
    );
    sum = (sum + mixAnew(mix(hash, sizeOf(shapes, shape, true)), sizeOf(shapes, shape, false))) | 0;
  }
  return sum;
}

/** Fills a standard cell's row of `Obstacles.instances`, but for its unique instance. */
export function placeInstance(chip: Chip, study: Study, component: i32): void {
  const list = study.list;
  const offsets = study.offsets;
  const instances = study.obstacles.instances;
  const instance = component * instances.stride;
  const cell = study.components.cell[component];
  const top = study.library.masters.top[cell];
  startStudy(study);
  if (offsets.known.count + 2 > offsets.capacity) clearKeys(offsets.known);
  const outline = addOutline(study, component);
  const x = trackOffsetAt(chip, offsets, true, list.shapes.x0[outline], sizeOf(list.shapes, outline, true), top);
  const y = trackOffsetAt(chip, offsets, false, list.shapes.y0[outline], sizeOf(list.shapes, outline, false), top);
  instances.xOrigins[instance] = offsets.known.value[x];
  instances.yOrigins[instance] = offsets.known.value[y];

  const firstFixed = addFixedAround(chip, study, component);
  const routedPins = study.components.routedPins[component];
  const kind = 8 * cell + study.components.orientation[component];
  instances.hash[instance] = mix(
    mix(mix(mix(mix(1, kind), routedPins), offsets.hash[x]), offsets.hash[y]),
    hashShapes(study, firstFixed, outline, false),
  );
  instances.otherHash[instance] = mixAnew(
    mixAnew(mixAnew(mixAnew(mixAnew(1, kind), routedPins), offsets.otherHash[x]), offsets.otherHash[y]),
    hashShapes(study, firstFixed, outline, true),
  );
}

export function startPinAccess(chip: Chip, study: Study): void {
  indexFixedShapes(chip, study);
  measureMargins(chip, study);
}

/** Gives the components `first..end`, in their order, their unique instances. Returns how many there are so far. They count from 1. */
export function findUniques(study: Study, first: i32, end: i32): i32 {
  const known = study.catalogue.uniques;
  const instances = study.obstacles.instances;
  const uniques = study.obstacles.uniques;
  for (let component = first; component < end; component++) {
    if (study.components.isInPlay[component] === 0) continue;
    const instance = component * instances.stride;
    let slot = findKey(known, instances.hash[instance], instances.otherHash[instance]);
    if (slot === 0) {
      slot = addKey(known, instances.hash[instance], instances.otherHash[instance], 0);
      uniques.component[slot * uniques.stride] = component;
    }
    instances.unique[instance] = slot * uniques.stride;
  }
  return known.count;
}
