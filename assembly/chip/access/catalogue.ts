// Puts the points of a pin into the chip's access groups, and a cell's sheet into its stamps.

import { countBits, i32, lowestBit, max, min } from "../../arrays.js";
import { ITEM_WORDS, VIA_ITEM } from "../../items.js";
import { Chip, VIA_ABOVE } from "../chip.js";
import { isHorizontal, stopCoordinate, trackCoordinate } from "../grid/nodes.js";
import { ENDS, NODES } from "../grid/tiles.js";
import { NONE } from "../pairs.js";
import {
  GROUP_POOL,
  PIN_POOL,
  POINT_ITEM_POOL,
  POINT_POOL,
  STAMP_BYTE_POOL,
  STAMP_POOL,
  takeFromPool,
} from "../pool.js";
import { addressOn } from "../shapes/canvas.js";
import { drawLevel } from "../shapes/sheet.js";
import { Points, Study } from "./study.js";

/** A terminal has a bit for each group, and a group for each point. */
const MOST_GROUPS: i32 = 24;
const MOST_POINTS: i32 = 31;
/** A pool that is full gives 0. So each starts after so much, which then takes what is written to no purpose. */
export const SPARE_PINS: i32 = 8;
// What the catalogue has room for, for each pin of its capacity.
export const GROUPS_PER_PIN: i32 = 12;
export const POINTS_PER_PIN: i32 = 32;
export const WORDS_PER_PIN: i32 = 40 * ITEM_WORDS;
export const STAMPS_PER_PIN: i32 = 4;
export const BYTES_PER_PIN: i32 = 512;
const TAKEN: i32 = 1 << 30;

/** @inline */
function xOf(chip: Chip, points: Points, point: i32): i32 {
  return isHorizontal(chip, points.level[point]) ? points.stop[point] : points.track[point];
}

/** @inline */
function yOf(chip: Chip, points: Points, point: i32): i32 {
  return isHorizontal(chip, points.level[point]) ? points.track[point] : points.stop[point];
}

function areAlike(chip: Chip, points: Points, a: i32, b: i32): boolean {
  return (
    xOf(chip, points, a) === xOf(chip, points, b) &&
    points.level[a] === points.level[b] &&
    points.kind[a] === points.kind[b] &&
    points.cost[a] >> 2 === points.cost[b] >> 2 &&
    points.behind[a] === points.behind[b] &&
    points.ahead[a] === points.ahead[b] &&
    points.firstPad[a] === points.firstPad[b] &&
    points.lastPad[a] === points.lastPad[b] &&
    points.side[a] === points.side[b]
  );
}

/** Deals the points to columns, and returns how many there are. A terminal lies where its first group does, which is best a via with many points. */
function dealToColumns(chip: Chip, study: Study, first: i32, end: i32): i32 {
  const points = study.points;
  const columns = study.columns;
  let count = 0;
  for (let at = first; at < end; at++) {
    const point = study.order[at];
    points.group[point] = NONE;
    if (points.isDropped[point] !== 0) continue;
    const y = yOf(chip, points, point);
    let column = 0;
    while (column < count && !areAlike(chip, points, columns.leader[column], point)) column++;
    if (column === count) {
      count++;
      columns.leader[column] = point;
      columns.lowY[column] = y;
      columns.highY[column] = y;
      columns.rank[column] = points.cost[point] + (points.kind[point] > VIA_ABOVE ? chip.viaCost >> 1 : 0);
    }
    if (max(y, columns.highY[column]) - min(y, columns.lowY[column]) >= MOST_POINTS) continue;
    points.group[point] = column;
    columns.lowY[column] = min(y, columns.lowY[column]);
    columns.highY[column] = max(y, columns.highY[column]);
    columns.rank[column] -= 1;
  }
  return count;
}

function isRegular(chip: Chip, study: Study, point: i32): boolean {
  const points = study.points;
  const words = points.endItem[point] - points.firstItem[point];
  if (points.kind[point] > VIA_ABOVE) return words === 0;
  const level = points.level[point];
  const usual = points.kind[point] === VIA_ABOVE ? chip.levels.firstViaUp[level] : chip.levels.firstViaDown[level];
  const isAtNode = words === ITEM_WORDS && (points.offset[point] | points.needsRoom[point]) === 0;
  return isAtNode && study.items[points.firstItem[point] + 1] === chip.vias.number[usual];
}

/** Its items come to count from its node. */
function filePoint(chip: Chip, study: Study, point: i32, row: i32): void {
  const points = study.points;
  const items = chip.points.items;
  const level = points.level[point];
  const along = stopCoordinate(chip, level, points.stop[point]);
  const across = trackCoordinate(chip, level, points.track[point]);
  const x = isHorizontal(chip, level) ? along : across;
  const y = isHorizontal(chip, level) ? across : along;
  let to = takeFromPool(chip, POINT_ITEM_POOL, points.endItem[point] - points.firstItem[point]);
  chip.points.firstItem[row] = to;
  for (let at = points.firstItem[point]; at < points.endItem[point]; at += ITEM_WORDS, to += ITEM_WORDS) {
    const isVia = study.items[at] === VIA_ITEM;
    items[to] = study.items[at];
    items[to + 1] = study.items[at + 1];
    items[to + 2] = study.items[at + 2] - x;
    items[to + 3] = study.items[at + 3] - y;
    items[to + 4] = study.items[at + 4] - (isVia ? 0 : x);
    items[to + 5] = study.items[at + 5] - (isVia ? 0 : y);
  }
  chip.points.offset[row] = points.offset[point];
  chip.points.endItem[row] = to;
  if (!isRegular(chip, study, point)) study.findings.isIrregular[level] = 1;
}

function fileGroup(
  chip: Chip,
  study: Study,
  group: i32,
  column: i32,
  first: i32,
  end: i32,
  xOrigins: i32,
  yOrigins: i32,
): void {
  const points = study.points;
  const groups = chip.groups;
  const covered = study.findings.covered;
  const lowY = study.columns.lowY[column];
  let ys = 0;
  for (let at = end - 1; at >= first; at--) {
    const point = study.order[at];
    if (points.group[point] !== column) continue;
    ys |= 1 << (yOf(chip, points, point) - lowY);
    study.columns.byY[yOf(chip, points, point) - lowY] = point;
  }
  const lowest = study.columns.byY[0];
  const level = points.level[lowest];

  groups.level[group] = level;
  groups.kind[group] = points.kind[lowest];
  groups.behind[group] = points.behind[lowest];
  groups.ahead[group] = points.ahead[lowest];
  groups.firstPad[group] = points.firstPad[lowest];
  groups.lastPad[group] = points.lastPad[lowest];
  groups.side[group] = points.side[lowest];
  groups.x[group] = xOf(chip, points, lowest) - chip.origins[xOrigins + level];
  groups.y[group] = lowY - chip.origins[yOrigins + level];
  groups.ys[group] = ys;
  groups.cost[group] = points.cost[lowest] + (points.kind[lowest] <= VIA_ABOVE ? chip.viaCost : 0);
  groups.firstPoint[group] = takeFromPool(chip, POINT_POOL, countBits(ys));
  covered[level] = max(covered[level], max(points.behind[lowest], points.ahead[lowest]));
  for (let row = groups.firstPoint[group]; ys !== 0; ys &= ys - 1)
    filePoint(chip, study, study.columns.byY[lowestBit(ys)], row++);
}

/** Files the points at `first..end` of the order in the row `pin` of `Catalogue.pins`. */
export function fileAccess(
  chip: Chip,
  study: Study,
  pin: i32,
  first: i32,
  end: i32,
  xOrigins: i32,
  yOrigins: i32,
): void {
  const pins = study.catalogue.pins;
  const rank = study.columns.rank;
  const count = dealToColumns(chip, study, first, end);
  const kept = min(count, MOST_GROUPS);
  const firstGroup = takeFromPool(chip, GROUP_POOL, kept * chip.groups.stride);
  for (let filed = 0; filed < kept; filed++) {
    let best = 0;
    for (let column = 1; column < count; column++) if (rank[column] < rank[best]) best = column;
    rank[best] = TAKEN;
    fileGroup(chip, study, firstGroup + filed * chip.groups.stride, best, first, end, xOrigins, yOrigins);
  }
  pins.firstGroup[pin] = firstGroup;
  pins.groups[pin] = kept;
}

/** The same for all of the order, in a row of its own, which it returns. */
export function fileLonePin(chip: Chip, study: Study): i32 {
  const pin = takeFromPool(chip, PIN_POOL, study.catalogue.pins.stride);
  fileAccess(chip, study, pin, 0, study.orderEnd, 0, 0);
  return pin;
}

/** The tracks `first..end` of a plane of the cell's sheet, cut down to the stops `from..to`. */
function fileStamp(
  chip: Chip,
  study: Study,
  plane: i32,
  level: i32,
  first: i32,
  end: i32,
  from: i32,
  to: i32,
  unique: i32,
): void {
  const obstacles = study.obstacles;
  const stamps = obstacles.stamps;
  const canvas = study.stamp.canvas;
  const stamp = takeFromPool(chip, STAMP_POOL, stamps.stride);
  let byte = takeFromPool(chip, STAMP_BYTE_POOL, (end - first) * (to - from));
  if (stamp === 0 || byte === 0) return;
  const instance = obstacles.uniques.component[unique] * obstacles.instances.stride;
  const x = chip.origins[obstacles.instances.xOrigins[instance] + level];
  const y = chip.origins[obstacles.instances.yOrigins[instance] + level];
  study.findings.isStamped[level] = 1;
  stamps.next[stamp] = obstacles.uniques.firstStamp[unique];
  obstacles.uniques.firstStamp[unique] = stamp;
  stamps.plane[stamp] = plane;
  stamps.level[stamp] = level;
  stamps.firstTrack[stamp] = first - (isHorizontal(chip, level) ? y : x);
  stamps.tracks[stamp] = end - first;
  stamps.firstStop[stamp] = from - (isHorizontal(chip, level) ? x : y);
  stamps.stops[stamp] = to - from;
  stamps.firstByte[stamp] = byte;
  for (let track = first; track < end; track++)
    for (let stop = from; stop < to; stop++)
      obstacles.stampBytes[byte++] = canvas.bytes[addressOn(canvas, plane, level, track, stop)];
}

/** Files each stretch of tracks that has any flags on the cell's sheet as a stamp of a unique instance. */
export function fileStamps(chip: Chip, study: Study, unique: i32, top: i32): void {
  const canvas = study.stamp.canvas;

  for (let level = 0; level <= top; level++) {
    drawLevel(chip, study.stamp, level);
    for (let plane = NODES; plane <= ENDS; plane++) {
      for (let first = canvas.firstTrack[level], end = 0; first < canvas.endTrack[level]; first = end + 1) {
        let from = canvas.endStop[level];
        let to = 0;
        for (end = first; end < canvas.endTrack[level]; end++) {
          const line = addressOn(canvas, plane, level, end, 0);
          let last = -1;
          for (let stop = canvas.firstStop[level]; stop < canvas.endStop[level]; stop++) {
            if (canvas.bytes[line + stop] === 0) continue;
            from = min(from, stop);
            last = stop;
          }
          if (last < 0) break;
          to = max(to, last + 1);
        }
        if (end > first) fileStamp(chip, study, plane, level, first, end, from, to, unique);
      }
    }
  }
}
