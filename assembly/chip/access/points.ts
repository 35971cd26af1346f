// Makes an access point of some new metal, and keeps the list of those that are still in the running.
import { abs, divide, i32, max, min } from "../../arrays.js";
import { ITEM_WORDS, putItem, WIRE_ITEM } from "../../items.js";
import { sortByKey } from "../../sort.js";
import { Chip, PITCH, VIA_ABOVE } from "../chip.js";
import { endRow } from "../grid/line-ends.js";
import { isHorizontal, stopCoordinate, trackCoordinate } from "../grid/nodes.js";
import { addKey, clearKeys, findKey } from "../key-map.js";
import { NONE, pair } from "../pairs.js";
import { addShape, BEYOND, highEdge, isShorter, lowEdge, sizeOf } from "../shapes/shapes.js";
import { Points, Study } from "./study.js";

/** No point has more, even with a patch. */
export const POINT_SHAPES: i32 = 8;
export const POINT_WORDS: i32 = 5 * ITEM_WORDS;
/** For each stop that a point covers beyond its own, and for taking a second track. */
const STOP_COST: i32 = PITCH;
const SIDE_COST: i32 = 4 * PITCH;

/** @inline */
export function lengthCost(chip: Chip, dx: i32, dy: i32): i32 {
  return divide(2 * PITCH * (abs(dx) + abs(dy)) + chip.pitch, 2 * chip.pitch);
}

/** A wire's shape between two spots, each given first in x if `inX`, or else first in y. */
export function addWire(chip: Chip, study: Study, layer: i32, inX: boolean, a: i32, b: i32, toA: i32, toB: i32): i32 {
  const half = chip.layers.width[layer] >> 1;
  const lowA = min(a, toA) - half;
  const lowB = min(b, toB) - half;
  const highA = max(a, toA) + half;
  const highB = max(b, toB) + half;
  return inX
    ? addShape(study.list, layer, lowA, lowB, highA, highB)
    : addShape(study.list, layer, lowB, lowA, highB, highA);
}

export function addItem(study: Study, kind: i32, which: i32, x: i32, y: i32, third: i32, fourth: i32): void {
  putItem(study.items, study.itemsEnd, kind, which, x, y, third, fourth);
  study.itemsEnd += ITEM_WORDS;
}

/** Adds an item for the same wire to the latest point, unless it has no length. */
export function addWireItem(study: Study, layer: i32, inX: boolean, a: i32, b: i32, toA: i32, toB: i32): void {
  if (a === toA && b === toB) return;
  if (inX) addItem(study, WIRE_ITEM, layer, a, b, toA, toB);
  else addItem(study, WIRE_ITEM, layer, b, a, toB, toA);
  study.points.endItem[study.pointsEnd - study.points.stride] = study.itemsEnd;
}

export function hasRoomForPoint(study: Study): boolean {
  const list = study.list;
  return study.pointsEnd < study.pointCapacity && list.end + 8 * POINT_SHAPES * list.shapes.stride < list.capacity;
}

/** @inline */
export function overhangs(points: Points, point: i32): boolean {
  return points.kind[point] <= VIA_ABOVE && (points.behind[point] | points.ahead[point] | points.side[point]) !== 0;
}

/** Whether a pad at a stop of the next track would be too near this one. */
function clashesAt(chip: Chip, study: Study, level: i32, pad: i32, stop: i32): boolean {
  const levels = chip.levels;
  const shapes = study.list.shapes;
  const inX = isHorizontal(chip, level);
  const at = 2 * stopCoordinate(chip, level, stop);
  const beyond = max(at - 2 * highEdge(shapes, pad, inX), 2 * lowEdge(shapes, pad, inX) - at) - levels.padAlong[level];
  const aside = 2 * levels.pitch[level] - levels.padAcross[level] - sizeOf(shapes, pad, !inX);
  return isShorter(max(0, beyond), max(0, aside), 2 * levels.padSpacing[level]);
}

/** How many tracks toward `side` other nets' wires and vias would be too near metal that reaches out to `edge`, up to two. */
function tracksTaken(chip: Chip, level: i32, track: i32, side: i32, edge: i32): i32 {
  if (2 * side * (edge - trackCoordinate(chip, level, track)) <= chip.levels.padAcross[level]) return 0;
  let taken = 0;
  for (let next = track + side; taken < 2 && next >= 0 && next < chip.levels.tracks[level]; next += side)
    if (side * (trackCoordinate(chip, level, next) - edge) < chip.levels.sideRoom[level]) taken++;
    else break;
  return taken;
}

/**
 * A point with the shapes from `first` to the list's end. Those from `atNode` on lie at its node, a via's pad first. It
 * takes just the stops and the track on which other nets would be too near those; `NONE` if that is two tracks more.
 */
export function addPoint(
  chip: Chip,
  study: Study,
  level: i32,
  track: i32,
  stop: i32,
  kind: i32,
  first: i32,
  atNode: i32,
): i32 {
  const shapes = study.list.shapes;
  const points = study.points;
  const inX = isHorizontal(chip, level);
  let from = BEYOND;
  let low = BEYOND;
  let to = -BEYOND;
  let high = -BEYOND;
  for (let shape = atNode; shape < study.list.end; shape += shapes.stride) {
    from = min(from, lowEdge(shapes, shape, inX));
    low = min(low, lowEdge(shapes, shape, !inX));
    to = max(to, highEdge(shapes, shape, inX));
    high = max(high, highEdge(shapes, shape, !inX));
  }
  const below = tracksTaken(chip, level, track, -1, low);
  const above = tracksTaken(chip, level, track, 1, high);
  if (below + above > 1) return NONE;
  const row = endRow(chip, level, track, 0);
  let firstStop = stop;
  let lastStop = stop;
  while (firstStop > 0 && chip.lineEnds.low[row + firstStop] > from) firstStop--;
  while (lastStop + 1 < chip.levels.stops[level] && chip.lineEnds.high[row + lastStop] < to) lastStop++;
  const point = study.pointsEnd;
  study.pointsEnd = point + points.stride;
  points.level[point] = level;
  points.track[point] = track;
  points.stop[point] = stop;
  points.kind[point] = kind;
  points.cost[point] = (lastStop - firstStop) * STOP_COST + (below + above) * SIDE_COST;
  points.behind[point] = stop - firstStop;
  points.ahead[point] = lastStop - stop;
  points.side[point] = above - below;
  const castsPad = kind <= VIA_ABOVE && chip.levels.padSpacing[level] > 0;
  while (castsPad && firstStop < lastStop && !clashesAt(chip, study, level, atNode, firstStop)) firstStop++;
  while (castsPad && lastStop > firstStop && !clashesAt(chip, study, level, atNode, lastStop)) lastStop--;
  points.firstPad[point] = castsPad ? firstStop - stop : 1;
  points.lastPad[point] = castsPad ? lastStop - stop : 0;
  points.offset[point] = 0;
  points.firstItem[point] = study.itemsEnd;
  points.endItem[point] = study.itemsEnd;
  points.firstShape[point] = first;
  points.endShape[point] = study.list.end;
  points.needsRoom[point] = 0;
  points.isDropped[point] = 0;
  return point;
}

/** @inline */
export function enter(study: Study, point: i32): void {
  study.order[study.orderEnd] = point;
  study.orderEnd += 1;
}

/** Takes the dropped points out of the order from `first` on. */
export function removeDropped(study: Study, first: i32): void {
  const end = study.orderEnd;
  study.orderEnd = first;
  for (let at = first; at < end; at++) if (study.points.isDropped[study.order[at]] === 0) enter(study, study.order[at]);
}

/** Leaves from `first` on the cheapest point of each kind at each node, cheapest first, and only so many that need room. */
export function keepBest(study: Study, first: i32, mostNeedingRoom: i32): void {
  const points = study.points;
  sortByKey(study.order, first, study.orderEnd, points.cost);
  clearKeys(study.nodes);
  let needing = 0;
  for (let at = first; at < study.orderEnd; at++) {
    const point = study.order[at];
    const node = pair(points.stop[point], points.track[point]);
    const manner = pair(points.level[point], points.kind[point]);
    const isNew = findKey(study.nodes, node, manner) === 0;
    if (isNew) addKey(study.nodes, node, manner, at);
    if (!isNew || (points.needsRoom[point] !== 0 && needing++ >= mostNeedingRoom)) points.isDropped[point] = 1;
  }
  removeDropped(study, first);
}
