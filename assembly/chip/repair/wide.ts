// The room of a wire or a via of a non-default class: the nodes around its own.
import { abs, i32, min } from "../../arrays.js";
import { Chip, IMPOSSIBLE } from "../chip.js";
import { keepOutOf } from "../grid/line-ends.js";
import { countInSpan, NO_AHEAD, spanCost } from "../grid/nodes.js";
import { highOf, lowOf, pair } from "../pairs.js";
import { addClaim } from "../routes/pieces.js";
import { Mender } from "./mender.js";

/** The lines of an axis around `span` that are nearer than `reach`; with `beyond`, out to the first that is not. */
function linesAround(chip: Chip, axis: i32, count: i32, span: i32, reach: i32, beyond: i32): i32 {
  const at = chip.axes.coordinate;
  let low = lowOf(span);
  let high = highOf(span);
  while (low > 0 && at[axis + lowOf(span)] - at[axis + low - 1 + beyond] < reach) low--;
  while (high + 1 < count && at[axis + high + 1 - beyond] - at[axis + highOf(span)] < reach) high++;
  return pair(low, high);
}

/** @inline */
function tracksAround(chip: Chip, level: i32, track: i32, reach: i32, beyond: i32): i32 {
  return linesAround(chip, chip.levels.trackAxis[level], chip.levels.tracks[level], pair(track, track), reach, beyond);
}

/** The stops whose own metal would cover a wide end's, with its spacing. @inline */
function stopsAround(chip: Chip, level: i32, span: i32, clearance: i32): i32 {
  return linesAround(chip, chip.levels.stopAxis[level], chip.levels.stops[level], span, clearance, 1);
}

export function claimWide(chip: Chip, mender: Mender, level: i32, track: i32, span: i32, isPad: boolean): void {
  const classes = chip.classes;
  const row = chip.nets.wireClass[mender.tree.net] + level;
  const tracks = tracksAround(chip, level, track, isPad ? classes.padKeepOut[row] : classes.keepOut[row], 0);
  const stops = stopsAround(chip, level, span, isPad ? classes.padClearance[row] : classes.clearance[row]);
  for (let other = lowOf(tracks); other <= highOf(tracks); other++) addClaim(mender.draft, level, other, stops);
}

/** What that room costs at one node, or `IMPOSSIBLE` where a fixed shape is too near. */
export function wideCost(chip: Chip, mender: Mender, level: i32, track: i32, stop: i32, isPad: boolean): i32 {
  const classes = chip.classes;
  const row = chip.nets.wireClass[mender.tree.net] + level;
  const clearance = isPad ? classes.padClearance[row] : classes.clearance[row];
  const stops = stopsAround(chip, level, pair(stop, stop), clearance);
  const clear = tracksAround(chip, level, track, clearance, 1);
  for (let other = lowOf(clear); other <= highOf(clear); other++)
    if (countInSpan(chip, level, other, lowOf(stops), highOf(stops) - 1, NO_AHEAD) > 0) return IMPOSSIBLE;
  const tracks = tracksAround(chip, level, track, isPad ? classes.padKeepOut[row] : classes.keepOut[row], 0);
  let cost = 0;
  for (let other = lowOf(tracks); other <= highOf(tracks); other++) {
    const last = keepOutOf(chip, level, other, highOf(stops));
    cost = min(IMPOSSIBLE, cost + spanCost(chip, mender.costs, level, other, lowOf(stops), last));
  }
  // The next node's room overlaps this one's.
  return cost === IMPOSSIBLE ? cost : (cost + 1) >> 1;
}

/** Whether a point is near enough to one of the net's pins for default wire. */
export function mayTaper(chip: Chip, mender: Mender, level: i32, x: i32, y: i32): boolean {
  const tree = mender.tree;
  const taper = chip.classes.taper[chip.nets.wireClass[tree.net] + level];
  for (let slot = 1; slot < tree.firstNode; slot++)
    if (abs(tree.x[slot] - x) <= taper && abs(tree.y[slot] - y) <= taper) return true;
  return false;
}
