// Where a global path may end: on the pins and the paths that the net has so far.
import { abs, i32, max, min } from "../../arrays.js";
import { Chip, Scratch, VIA_PRICE } from "../chip.js";
import { atX, firstYOfHalf, IMPOSSIBLE, isHorizontal, POSITION, pair, xOf } from "../grid.js";
import { endOf } from "../pool.js";
import { aimAt, GOAL, outside, slotFor } from "../search.js";
import {
  CROSSWISE,
  END_GATE,
  FIRST_GATE,
  GATE_HEAD,
  GATE_WORDS,
  GATE_XY,
  gateNodesFrom,
  gatePrice,
  HOME,
  JOINED,
  LAYER_BITS,
  PARENT,
  PATH,
  PIN_X,
  PIN_Y,
  PROGRESS,
  pinField,
  ROW,
} from "../terminals.js";
import { edgeAt, FIRST_POINT, halfOf, layerOf, TRACK_BITS } from "./edges.js";

// A goal in `Scratch.goals`.
const GOAL_WORDS: i32 = 3;
export const GOAL_ANCHOR: i32 = 0;
export const GOAL_PRICE: i32 = 1;
const GOAL_TRACKS: i32 = 2;

/** Only this many of the latest connections, and the parent's, offer goals, so that a huge net takes linear time. */
const RECENT: i32 = 24;

/** The tracks of a half row by which a gate offers a way into its pin; 0 if stages 2 and 3 cannot use it. */
export function entryTracks(chip: Chip, terminal: i32, gate: i32, half: i32): i32 {
  const head = chip.gates[gate + GATE_HEAD];
  const layer = head & LAYER_BITS;
  if (layer >= chip.trunkLayers || (head & CROSSWISE) !== 0) return 0;
  const bottom = firstYOfHalf(chip, layer, half);
  const nodes = gateNodesFrom(chip, gate, bottom, min(31, firstYOfHalf(chip, layer, half + 1) - bottom));
  if (isHorizontal(chip, layer)) return nodes;
  if (gate !== pinField(chip, terminal, HOME)) return 0;
  const crossable = (chip.edges[edgeAt(chip, layer, xOf(chip.gates[gate + GATE_XY]), half & ~1)] & TRACK_BITS) !== 0;
  return nodes !== 0 || crossable ? TRACK_BITS : 0;
}

/** True when a path that can lie on `tracks` may end at a goal. @inline */
export function opensGoal(scratch: Scratch, goal: i32, tracks: i32): boolean {
  return (scratch.goals[goal + GOAL_TRACKS] & tracks) !== 0;
}

function addGoal(scratch: Scratch, anchor: i32, price: i32, tracks: i32): i32 {
  const goal = scratch.goalEnd;
  scratch.goals[goal + GOAL_ANCHOR] = anchor;
  scratch.goals[goal + GOAL_PRICE] = price;
  scratch.goals[goal + GOAL_TRACKS] = tracks;
  scratch.goalEnd = goal + GOAL_WORDS;
  return goal;
}

/** @inline */
function mark(chip: Chip, scratch: Scratch, layer: i32, x: i32, half: i32, goal: i32): void {
  scratch.slots[slotFor(scratch, edgeAt(chip, layer, x, half), layer, pair(x, half)) + GOAL] = goal;
}

function markPin(chip: Chip, scratch: Scratch, terminal: i32): void {
  const lower = 2 * pinField(chip, terminal, ROW);
  for (let gate = pinField(chip, terminal, FIRST_GATE); gate < pinField(chip, terminal, END_GATE); gate += GATE_WORDS) {
    const head = chip.gates[gate + GATE_HEAD];
    for (let half = lower; half < lower + 2; half++) {
      const tracks = entryTracks(chip, terminal, gate, half);
      if (tracks === 0) continue;
      const goal = addGoal(scratch, terminal, gatePrice(head, chip.settings[VIA_PRICE]), tracks);
      mark(chip, scratch, head & LAYER_BITS, xOf(chip.gates[gate + GATE_XY]), half, goal);
    }
  }
}

/** Marks the part of a path within `reach` of (x, y) in x. */
function markPath(chip: Chip, scratch: Scratch, connection: i32, x: i32, y: i32, reach: i32): void {
  const path = pinField(chip, connection, PATH);
  const goal = addGoal(scratch, ~connection, 0, TRACK_BITS);
  const end = endOf(chip, path);
  for (let at = path + FIRST_POINT; at < end; at++) {
    const a = chip.pool[at];
    const layer = layerOf(a);
    const b = at + 1 < end && layerOf(chip.pool[at + 1]) === layer ? chip.pool[at + 1] : a;
    const jog = !isHorizontal(chip, layer) && xOf(a) !== xOf(b);
    const last = jog ? xOf(a) : max(xOf(a), xOf(b));
    for (let half = min(halfOf(a), halfOf(b)); half <= max(halfOf(a), halfOf(b)); half++) {
      const left = reach - abs(chip.halfPosition[half] - y);
      if (left < 0) continue;
      for (let column = jog ? last : min(xOf(a), xOf(b)); column <= last; column++) {
        if (abs(atX(chip, layer, column, POSITION) - x) <= left) mark(chip, scratch, layer, column, half, goal);
      }
    }
  }
}

/** Aims at the path's nearest segment if that is nearer to (x, y) than `distance`. Returns the smaller distance. */
function aimAtPath(chip: Chip, scratch: Scratch, path: i32, x: i32, y: i32, distance: i32): i32 {
  let least = distance;
  const end = endOf(chip, path);
  for (let at = path + FIRST_POINT; at < end - 1; at++) {
    const a = chip.pool[at];
    const b = chip.pool[at + 1];
    const layer = layerOf(a);
    if (layerOf(b) !== layer) continue;
    const x0 = atX(chip, layer, min(xOf(a), xOf(b)), POSITION);
    const x1 = atX(chip, layer, max(xOf(a), xOf(b)), POSITION);
    const y0 = chip.halfPosition[min(halfOf(a), halfOf(b))];
    const y1 = chip.halfPosition[max(halfOf(a), halfOf(b))];
    const gap = outside(x, x0, x1) + outside(y, y0, y1);
    if (gap >= least) continue;
    least = gap;
    aimAt(scratch, layer, x0, y0, x1, y1);
  }
  return least;
}

/** The `i`th connection that offers goals to `terminal`: the recent ones, with the parent's last. */
function offering(chip: Chip, terminal: i32, recent: i32, i: i32): i32 {
  return i < recent ? terminal - 1 - i : pinField(chip, terminal, PARENT);
}

/** Marks the goals for a terminal's connection, and aims at the nearest. Returns its distance, or `IMPOSSIBLE`. */
export function markGoals(chip: Chip, scratch: Scratch, first: i32, terminal: i32, margin: i32): i32 {
  const parent = pinField(chip, terminal, PARENT);
  const x = pinField(chip, terminal, PIN_X);
  const y = pinField(chip, terminal, PIN_Y);
  const recent = min(RECENT, terminal - first);
  const count = parent < terminal - recent ? recent + 1 : recent;
  const home = pinField(chip, parent, HOME);
  const gate = home >= 0 ? home : pinField(chip, parent, FIRST_GATE);
  const layer = chip.gates[gate + GATE_HEAD] & LAYER_BITS;
  const parentX = atX(chip, layer, xOf(chip.gates[gate + GATE_XY]), POSITION);
  const half = 2 * pinField(chip, parent, ROW);
  aimAt(scratch, layer, parentX, chip.halfPosition[half], parentX, chip.halfPosition[half + 1]);
  let distance = abs(parentX - x) + outside(y, scratch.aimY0, scratch.aimY1);
  for (let i = 0; i < count; i++) {
    const other = offering(chip, terminal, recent, i);
    if ((pinField(chip, other, PROGRESS) & JOINED) === 0)
      distance = aimAtPath(chip, scratch, pinField(chip, other, PATH), x, y, distance);
  }
  scratch.goalEnd = GOAL_WORDS;
  const reach = distance + margin;
  for (let i = 0; i < count; i++) {
    const other = offering(chip, terminal, recent, i);
    if (other === parent || abs(pinField(chip, other, PIN_X) - x) + abs(pinField(chip, other, PIN_Y) - y) <= reach)
      markPin(chip, scratch, other);
  }
  for (let i = 0; i < count; i++) {
    const other = offering(chip, terminal, recent, i);
    if ((pinField(chip, other, PROGRESS) & JOINED) === 0) markPath(chip, scratch, other, x, y, reach);
  }
  return scratch.slotEnd > 8 ? distance : IMPOSSIBLE;
}
