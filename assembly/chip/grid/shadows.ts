// The rules between vias. A pad or a cut casts a shadow on the nodes where another would be too near, so a search
// reads one byte to know. A cut's shadow lies on the level above it.
import { abs, i32, max } from "../../arrays.js";
import { Chip } from "../chip.js";
import { highOf, lowOf } from "../pairs.js";
import { stopCoordinate, trackCoordinate } from "./nodes.js";
import { CUTS, nodeByte, ownNode, PADS } from "./tiles.js";

/** @inline */
function isWithin(gapA: i32, gapB: i32, spacing: i32): boolean {
  return gapA < spacing && gapB < spacing && gapA * gapA + gapB * gapB < spacing * spacing;
}

/** @inline */
function gapAlong(chip: Chip, level: i32, a: i32, b: i32, size: i32): i32 {
  return max(0, abs(stopCoordinate(chip, level, a) - stopCoordinate(chip, level, b)) - size);
}

/** @inline */
function gapAcross(chip: Chip, level: i32, a: i32, b: i32, size: i32): i32 {
  return max(0, abs(trackCoordinate(chip, level, a) - trackCoordinate(chip, level, b)) - size);
}

function cast(chip: Chip, plane: i32, level: i32, track: i32, stop: i32, spacing: i32, amount: i32): void {
  const levels = chip.levels;
  const along = plane === PADS ? levels.padAlong[level] : levels.cutAlong[level];
  const across = plane === PADS ? levels.padAcross[level] : levels.cutAcross[level];
  let first = track;
  while (first > 0 && gapAcross(chip, level, first - 1, track, across) < spacing) first--;
  for (let other = first; other < levels.tracks[level]; other++) {
    const gap = gapAcross(chip, level, other, track, across);
    if (gap >= spacing) break;
    // Along its own track, a pad has its wire's keep-out.
    if (plane === PADS && other === track) continue;
    let at = stop;
    while (at > 0 && isWithin(gapAlong(chip, level, at - 1, stop, along), gap, spacing)) at--;
    for (; at < levels.stops[level] && isWithin(gapAlong(chip, level, at, stop, along), gap, spacing); at++) {
      if (other === track && at === stop) continue;
      const address = ownNode(chip, plane, level, other, at);
      chip.tileBytes[address] += amount;
    }
  }
}

/** @inline */
function castBeside(chip: Chip, level: i32, track: i32, other: i32, stop: i32, amount: i32): void {
  const levels = chip.levels;
  if ((other | (levels.tracks[level] - 1 - other)) < 0) return;
  if (gapAcross(chip, level, other, track, levels.padAcross[level]) >= levels.padSpacing[level]) return;
  const address = ownNode(chip, PADS, level, other, stop);
  chip.tileBytes[address] += amount;
}

export function castPad(chip: Chip, level: i32, track: i32, stop: i32, count: i32): void {
  const spacing = chip.levels.padSpacing[level];
  if (spacing === 0) return;
  if (chip.levels.padsFaceOnly[level] === 0) cast(chip, PADS, level, track, stop, spacing, count);
  else {
    castBeside(chip, level, track, track - 1, stop, count);
    castBeside(chip, level, track, track + 1, stop, count);
  }
}

/** A cut that is too near counts as a whole crowd. @inline */
export function castCut(chip: Chip, level: i32, track: i32, stop: i32, count: i32): void {
  const levels = chip.levels;
  if (levels.crowdedCuts[level] === 0) return;
  if (levels.cutSpacing[level] !== 0)
    cast(chip, CUTS, level, track, stop, levels.cutSpacing[level], count * levels.crowdedCuts[level]);
  if (levels.crowdSpacing[level] !== 0) cast(chip, CUTS, level, track, stop, levels.crowdSpacing[level], count);
}

/** How many pads are too near a pad here. @inline */
export function padClashes(chip: Chip, level: i32, track: i32, stop: i32): i32 {
  return chip.levels.padSpacing[level] === 0 ? 0 : nodeByte(chip, PADS, level, track, stop);
}

/** 1 if a cut below this node would break a rule. @inline */
export function cutClashes(chip: Chip, level: i32, track: i32, stop: i32): i32 {
  const crowd = chip.levels.crowdedCuts[level];
  return crowd !== 0 && nodeByte(chip, CUTS, level, track, stop) >= crowd ? 1 : 0;
}

/** Whether pads at two nodes of a level clash, for pads that are not yet on the grid. */
export function padsClash(chip: Chip, level: i32, a: i32, b: i32): boolean {
  const levels = chip.levels;
  if (highOf(a) === highOf(b)) return false;
  const along = gapAlong(chip, level, lowOf(a), lowOf(b), levels.padAlong[level]);
  return isWithin(
    along,
    gapAcross(chip, level, highOf(a), highOf(b), levels.padAcross[level]),
    levels.padSpacing[level],
  );
}

export function cutsClash(chip: Chip, level: i32, a: i32, b: i32): boolean {
  const levels = chip.levels;
  if (a === b) return false;
  const along = gapAlong(chip, level, lowOf(a), lowOf(b), levels.cutAlong[level]);
  const across = gapAcross(chip, level, highOf(a), highOf(b), levels.cutAcross[level]);
  if (isWithin(along, across, levels.cutSpacing[level])) return true;
  if (!isWithin(along, across, levels.crowdSpacing[level])) return false;
  const crowd = max(nodeByte(chip, CUTS, level, highOf(a), lowOf(a)), nodeByte(chip, CUTS, level, highOf(b), lowOf(b)));
  return crowd + 1 >= levels.crowdedCuts[level];
}
