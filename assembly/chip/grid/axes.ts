// Makes the grid's tables that have a row for each line: see src/chip/grid/. Lines come in rising order.

import { Ints, i32, max, min, toFloat, truncate } from "../../arrays.js";
import { PITCH } from "../chip.js";
import { snapDown } from "../shapes/lines.js";

export function spaceEvenly(lines: Ints, count: i32, start: i32, step: i32): void {
  for (let i = 0; i < count; i++) lines[i] = start + i * step;
}

/** The least distance between neighbours. There must be two lines. */
export function closestLines(lines: Ints, count: i32): i32 {
  let least = lines[1] - lines[0];
  for (let i = 2; i < count; i++) least = min(least, lines[i] - lines[i - 1]);
  return least;
}

/** The greatest distance from a line to the next. */
export function widestGap(lines: Ints, count: i32): i32 {
  let most = 0;
  for (let i = 1; i < count; i++) most = max(most, lines[i] - lines[i - 1]);
  return most;
}

/** Puts in `merged` all of `kept`, and each of `more` that lies at least `gap` from all there. Returns how many they are. */
export function mergeLines(merged: Ints, kept: Ints, keptCount: i32, more: Ints, moreCount: i32, gap: i32): i32 {
  let end = 0;
  let next = 0;
  for (let i = 0; i < moreCount; i++) {
    while (next < keptCount && kept[next] <= more[i]) merged[end++] = kept[next++];
    const isClear =
      (end === 0 || more[i] - merged[end - 1] >= gap) && (next === keptCount || kept[next] - more[i] >= gap);
    if (isClear) merged[end++] = more[i];
  }
  while (next < keptCount) merged[end++] = kept[next++];
  return end;
}

/** Gives each line its index in `others`, or -1. */
export function matchLines(indices: Ints, lines: Ints, count: i32, others: Ints, otherCount: i32): void {
  for (let line = 0, other = 0; line < count; line++) {
    while (other < otherCount && others[other] < lines[line]) other++;
    indices[line] = other < otherCount && others[other] === lines[line] ? other : -1;
  }
}

/** As `toPosition` in src/chip/grid/grid.ts. */
export function placeLines(positions: Ints, lines: Ints, count: i32, corner: i32, pitch: i32): void {
  for (let line = 0; line < count; line++)
    positions[line] = truncate(Math.floor((toFloat(lines[line] - corner) * toFloat(PITCH)) / toFloat(pitch) + 0.5));
}

/** For each high end, the last stop whose low end lies less than `gap` past it. */
export function findKeepOuts(keepOut: Ints, low: Ints, high: Ints, count: i32, gap: i32): void {
  for (let stop = 0, last = 0; stop < count; stop++) {
    last = max(last, stop);
    while (last + 1 < count && low[last + 1] < high[stop] + gap) last++;
    keepOut[stop] = last;
  }
}

/** How far a keep-out reaches past its stop, at most. */
export function longestKeepOut(keepOut: Ints, stops: Ints, count: i32): i32 {
  let most = 0;
  for (let stop = 0; stop < count; stop++) most = max(most, stops[keepOut[stop]] - stops[stop]);
  return most;
}

/** @inline */
function halfOfSpare(distance: i32, pad: i32, gap: i32, unit: i32): i32 {
  return snapDown(min((distance - 2 * pad - gap) >> 1, 2 * gap), unit);
}

/** Each end may have half of what the nearest end that can face it leaves to spare. */
export function loosenEnds(
  low: Ints,
  high: Ints,
  keepOut: Ints,
  stops: Ints,
  count: i32,
  pad: i32,
  gap: i32,
  unit: i32,
): void {
  findKeepOuts(keepOut, stops, stops, count, 2 * pad + gap);
  for (let stop = 0, before = -1; stop < count; stop++) {
    while (keepOut[before + 1] < stop) before++;
    const after = keepOut[stop] + 1;
    low[stop] = stops[stop] - pad - (before < 0 ? 0 : halfOfSpare(stops[stop] - stops[before], pad, gap, unit));
    high[stop] = stops[stop] + pad + (after === count ? 0 : halfOfSpare(stops[after] - stops[stop], pad, gap, unit));
  }
}
