// The inner search of global routing: A* from a pin to its net's tree, over half rows.

import { abs, i32, max, min } from "../../arrays.js";
import { Chip, Scratch, VIA_PRICE } from "../chip.js";
import { fetchEdgesToAim } from "../fetch-ahead.js";
import { atX, IMPOSSIBLE, isHorizontal, POSITION, pair, STEP, xOf, yOf } from "../grid.js";
import { EMPTY, keep } from "../pool.js";
import {
  COST,
  dropSlots,
  ENTRY_WORDS,
  emptyQueue,
  FROM,
  GOAL,
  hasRoom,
  LAYER,
  outside,
  pop,
  push,
  SLOT_WORDS,
  startQueue,
  startSlots,
  XY,
} from "../search.js";
import {
  END_GATE,
  END_TERMINAL,
  FIRST_GATE,
  FIRST_TERMINAL,
  GATE_HEAD,
  GATE_WORDS,
  GATE_XY,
  gatePrice,
  LAYER_BITS,
  netField,
  PATH,
  PATH_ROWS,
  PROGRESS,
  pinField,
  ROW,
  STALE,
  setPinField,
} from "../terminals.js";
import { boundPath, edgeAt, point } from "./edges.js";
import { entryTracks, GOAL_ANCHOR, GOAL_PRICE, markGoals } from "./goals.js";
import { arrivalPrice, BRANCH, estimate, expand, FROM_NORTH, FROM_SOUTH, reach } from "./steps.js";

/** How much farther than the nearest goal another may be and still be marked. */
const GOAL_MARGIN: i32 = 16 * STEP;
/** Enough steps to get around a megacell. A pin that is walled in is left to the maze search. */
const PATIENCE: i32 = 30000;

function startAtPin(chip: Chip, scratch: Scratch, terminal: i32): void {
  const lower = 2 * pinField(chip, terminal, ROW);
  for (let gate = pinField(chip, terminal, FIRST_GATE); gate < pinField(chip, terminal, END_GATE); gate += GATE_WORDS) {
    const head = chip.gates[gate + GATE_HEAD];
    const layer = head & LAYER_BITS;
    const column = xOf(chip.gates[gate + GATE_XY]);
    for (let half = lower; half < lower + 2; half++) {
      const tracks = entryTracks(chip, terminal, gate, half);
      if (tracks === 0) continue;
      const dx = outside(atX(chip, layer, column, POSITION), scratch.aimX0, scratch.aimX1);
      const rest = estimate(
        chip,
        scratch,
        layer,
        isHorizontal(chip, layer),
        dx,
        outside(chip.halfPosition[half], scratch.aimY0, scratch.aimY1),
      );
      const cost = gatePrice(head, chip.settings[VIA_PRICE]);
      reach(
        scratch,
        edgeAt(chip, layer, column, half),
        layer,
        pair(column, half),
        cost,
        rest,
        0,
        tracks | (isHorizontal(chip, layer) ? 0 : half === lower ? FROM_NORTH : FROM_SOUTH),
      );
    }
  }
}

/** Returns the slot of the goal that it reaches first, or 0. It gives up after `limit` words of the queue. */
function search(chip: Chip, scratch: Scratch, limit: i32): i32 {
  const slots = scratch.slots;
  const goals = scratch.goals;
  while (scratch.waiting > 0 && scratch.entryEnd < limit && hasRoom(scratch)) {
    const slot = pop(scratch);
    if (slot < 0) return -slot;
    // An expanded slot keeps the complement of its cost.
    if ((slot & BRANCH) !== 0) {
      expand(chip, scratch, slot - BRANCH, ~slots[slot - BRANCH + COST], true);
      continue;
    }
    const cost = slots[slot + COST];
    if (cost < 0) continue;
    slots[slot + COST] = ~cost;
    const goal = slots[slot + GOAL];
    if (goal !== 0) {
      if (goals[goal + GOAL_ANCHOR] < 0) return slot;
      push(scratch, -slot, cost + goals[goal + GOAL_PRICE] + arrivalPrice(chip, scratch, slot));
    }
    expand(chip, scratch, slot, cost, false);
  }
  return 0;
}

function cornerOf(scratch: Scratch, slot: i32): i32 {
  const xy = scratch.slots[slot + XY];
  return point(scratch.slots[slot + LAYER], xOf(xy), yOf(xy));
}

/** Stores the corners of the path that ends at `last`, from the pin on. */
function keepPath(chip: Chip, scratch: Scratch, last: i32): i32 {
  const slots = scratch.slots;
  const corners = scratch.listA;
  let count = 0;
  let heading = 0;
  for (let slot = last; slot !== 0; slot = slots[slot + FROM]) {
    const corner = cornerOf(scratch, slot);
    const change = count > 0 ? corner - corners[count - 1] : 0;
    const step = abs(change) < 1 << 15 ? max(-1, min(1, change)) : change;
    if (step === heading && count > 1 && abs(step) <= 1 << 16) count--;
    corners[count++] = corner;
    heading = step;
  }
  scratch.out[0] = scratch.goals[slots[last + GOAL] + GOAL_ANCHOR];
  for (let i = 1; i <= count; i++) scratch.out[i] = corners[count - i];
  scratch.outEnd = count + 1;
  return keep(chip, scratch);
}

function findPath(chip: Chip, scratch: Scratch, first: i32, terminal: i32): i32 {
  const distance = markGoals(chip, scratch, first, terminal, GOAL_MARGIN);
  fetchEdgesToAim(chip, scratch, terminal);
  if (distance !== IMPOSSIBLE) startAtPin(chip, scratch, terminal);
  const last = search(chip, scratch, ENTRY_WORDS * (PATIENCE + 8 * distance));
  const path = last !== 0 ? keepPath(chip, scratch, last) : EMPTY;
  emptyQueue(scratch);
  dropSlots(scratch, SLOT_WORDS);
  return path;
}

/** Finds paths for a net's stale connections. It only reads the graph, so many nets can go at once. */
export function planNet(chip: Chip, scratch: Scratch, net: i32): void {
  const first = netField(chip, net, FIRST_TERMINAL);
  startSlots(scratch);
  startQueue(scratch);
  for (let terminal = first + 1; terminal < netField(chip, net, END_TERMINAL); terminal++) {
    if ((pinField(chip, terminal, PROGRESS) & STALE) === 0) continue;
    const path = findPath(chip, scratch, first, terminal);
    setPinField(chip, terminal, PATH, path);
    setPinField(chip, terminal, PATH_ROWS, boundPath(chip, net, path));
  }
}
