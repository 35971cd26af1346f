// A terminal's access points, on the grid.
import { countBits, highestBit, i32, lowestBit, max, min } from "../../arrays.js";
import { Chip, IMPOSSIBLE, STUB_ACROSS, STUB_FROM_HIGH, STUB_FROM_LOW, VIA_ABOVE, VIA_BELOW } from "../chip.js";
import { HAS_AREA, HIGH_GOES_ON, keepOutOf, LOW_GOES_ON, metalSpan } from "../grid/line-ends.js";
import { Costs, clashCost, isHorizontal, NO_AHEAD, nodeAt, spanCost } from "../grid/nodes.js";
import { castCut, castPad, cutClashes, padClashes } from "../grid/shadows.js";
import { highOf, lowOf, NONE, pair } from "../pairs.js";

/** The group that the lowest of some bits of `openGroups` stands for. @inline */
export function groupAt(chip: Chip, terminal: i32, bits: i32): i32 {
  return chip.terminals.firstGroup[terminal] + lowestBit(bits) * chip.groups.stride;
}

/** @inline */
export function groupX(chip: Chip, terminal: i32, group: i32): i32 {
  return chip.groups.x[group] + chip.origins[chip.terminals.xOrigins[terminal] + chip.groups.level[group]];
}

/** The y of the group's bit 0. @inline */
export function groupY(chip: Chip, terminal: i32, group: i32): i32 {
  return chip.groups.y[group] + chip.origins[chip.terminals.yOrigins[terminal] + chip.groups.level[group]];
}

/** A group's points among the `count` (at most 31) from `firstY` up, as bits from 0. @inline */
export function pointsFrom(chip: Chip, terminal: i32, group: i32, firstY: i32, count: i32): i32 {
  const shift = groupY(chip, terminal, group) - firstY;
  const ys = chip.groups.ys[group];
  if (shift >= count || shift < -30) return 0;
  return (shift >= 0 ? ys << shift : ys >> -shift) & ~(-1 << count);
}

/** A node as its stop and track. @inline */
export function nodeOf(chip: Chip, level: i32, x: i32, y: i32): i32 {
  return isHorizontal(chip, level) ? pair(x, y) : pair(y, x);
}

/** The row in `Chip.points` of a group's point at a node. */
export function pointAt(chip: Chip, terminal: i32, group: i32, track: i32, stop: i32): i32 {
  const y = isHorizontal(chip, chip.groups.level[group]) ? track : stop;
  const below = chip.groups.ys[group] & ~(-1 << (y - groupY(chip, terminal, group)));
  return chip.groups.firstPoint[group] + countBits(below);
}

/** The set bit nearest to bit `to`. @inline */
export function nearestBit(bits: i32, to: i32): i32 {
  const at = max(0, min(30, to));
  const above = bits & (-1 << at);
  const below = bits ^ above;
  if (above === 0) return highestBit(below);
  if (below === 0) return lowestBit(above);
  return lowestBit(above) - at <= at - highestBit(below) ? lowestBit(above) : highestBit(below);
}

/** @inline */
export function isByVia(chip: Chip, group: i32): boolean {
  return chip.groups.kind[group] <= VIA_ABOVE;
}

/** What a group's metal excuses the wire at its node from. */
export function excusesOf(chip: Chip, group: i32): i32 {
  const kind = chip.groups.kind[group];
  if (kind === STUB_FROM_LOW) return LOW_GOES_ON | HAS_AREA;
  if (kind === STUB_FROM_HIGH) return HIGH_GOES_ON | HAS_AREA;
  return kind === STUB_ACROSS ? HAS_AREA : 0;
}

/** The stops that the metal of an access point covers. @inline */
export function coveredBy(chip: Chip, group: i32, stop: i32): i32 {
  return pair(stop - chip.groups.behind[group], stop + chip.groups.ahead[group]);
}

/** Adds `count` to the shadows of an access point's via. */
export function castAccess(chip: Chip, group: i32, track: i32, stop: i32, count: i32): void {
  const groups = chip.groups;
  const level = groups.level[group];
  if (groups.kind[group] === VIA_BELOW) castCut(chip, level, track, stop, count);
  if (chip.levels.padSpacing[level] === 0) return;
  for (let at = stop + groups.firstPad[group]; at <= stop + groups.lastPad[group]; at++)
    castPad(chip, level, track, at, count);
}

/** How many vias are too near an access point's. @inline */
export function accessClashes(chip: Chip, group: i32, track: i32, stop: i32): i32 {
  const groups = chip.groups;
  const level = groups.level[group];
  let clashes = groups.kind[group] === VIA_BELOW ? cutClashes(chip, level, track, stop) : 0;
  if (chip.levels.padSpacing[level] === 0) return clashes;
  for (let at = stop + groups.firstPad[group]; at <= stop + groups.lastPad[group]; at++)
    clashes += padClashes(chip, level, track, at);
  return clashes;
}

/** What an access point costs in other nets' room, but for its own node. */
export function accessCost(chip: Chip, costs: Costs, group: i32, track: i32, stop: i32): i32 {
  const groups = chip.groups;
  const level = groups.level[group];
  const kind = groups.kind[group];
  if (
    kind > VIA_ABOVE &&
    (nodeAt(chip, level, track, stop) & nodeAt(chip, level, track, max(0, stop - 1)) & NO_AHEAD) !== 0
  )
    return kind === STUB_ACROSS ? 0 : IMPOSSIBLE;
  let cost = clashCost(chip, costs, level, track, stop, accessClashes(chip, group, track, stop));
  if ((groups.behind[group] | groups.ahead[group] | groups.side[group]) === 0) return min(IMPOSSIBLE, cost);
  const covered = coveredBy(chip, group, stop);
  const span = metalSpan(chip, costs, level, track, covered, covered, excusesOf(chip, group) | HAS_AREA);
  if (span === NONE) return IMPOSSIBLE;
  const last = kind === STUB_FROM_HIGH ? highOf(span) : keepOutOf(chip, level, track, highOf(span));
  cost += spanCost(chip, costs, level, track, lowOf(span), stop - 1);
  if (groups.ahead[group] !== 0) cost += spanCost(chip, costs, level, track, stop + 1, last);
  if (groups.side[group] !== 0) cost += spanCost(chip, costs, level, track + groups.side[group], lowOf(span), last);
  return min(IMPOSSIBLE, cost);
}

/** Whether a terminal's access was studied for it alone, and not for a unique instance. @inline */
export function isLone(chip: Chip, terminal: i32): boolean {
  return chip.terminals.xOrigins[terminal] === 0;
}
