// A* on the grid, from one part of a net's graph to another.
import { abs, highestBit, i32, lowestBit, max, min } from "../../arrays.js";
import { Chip, GREED, Scratch, VIA_PRICE } from "../chip.js";
import {
  ABOVE,
  across,
  atX,
  atY,
  BELOW,
  IMPOSSIBLE,
  INTRICATE,
  isHorizontal,
  layerField,
  NO_EAST,
  NO_NORTH,
  NO_VIA_DOWN,
  NO_VIA_UP,
  nodeOf,
  POSITION,
  STEP,
  WIDTH,
  X_WEIGHT,
  xOf,
  Y_WEIGHT,
  yOf,
} from "../grid.js";
import { nodePrice } from "../prices.js";
import {
  addSlot,
  aimAt,
  CLOSED,
  COST,
  dropSlots,
  emptyQueue,
  FROM,
  findSlot,
  GOAL,
  hasRoom,
  LAYER,
  NODE,
  NOTES,
  outside,
  pop,
  push,
  ENTRY_WORDS as QUEUE_WORDS,
  slotFor,
  XY,
} from "../search.js";
import {
  BY_VIA,
  END_GATE,
  FIRST_GATE,
  GATE_HEAD,
  GATE_NODES,
  GATE_WORDS,
  GATE_XY,
  LAYER_BITS,
  PIN_X,
  PIN_Y,
  pinField,
} from "../terminals.js";
import {
  clashesWithPath,
  ENTRY_GATE,
  ENTRY_PRICE,
  ENTRY_TERMINAL,
  ENTRY_WORDS,
  entryPrice,
  haloPrice,
  padPrice,
  runAreaPrice,
} from "./end-prices.js";
import { addArm, addLink, hasMetal, isTerminal, ownNode, PART, partOf } from "./net-graph.js";

/** @inline */
export function xPosition(chip: Chip, scratch: Scratch, slot: i32): i32 {
  const xy = scratch.slots[slot + XY];
  return isTerminal(scratch, slot)
    ? pinField(chip, xy, PIN_X)
    : atX(chip, scratch.slots[slot + LAYER], xOf(xy), POSITION);
}

/** @inline */
export function yPosition(chip: Chip, scratch: Scratch, slot: i32): i32 {
  const xy = scratch.slots[slot + XY];
  return isTerminal(scratch, slot)
    ? pinField(chip, xy, PIN_Y)
    : atY(chip, scratch.slots[slot + LAYER], yOf(xy), POSITION);
}

export function distance(chip: Chip, scratch: Scratch, a: i32, b: i32): i32 {
  return (
    abs(xPosition(chip, scratch, a) - xPosition(chip, scratch, b)) +
    abs(yPosition(chip, scratch, a) - yPosition(chip, scratch, b))
  );
}

/** Offers a slot to the search, unless no path through it can keep to the budget. @inline */
function enqueue(chip: Chip, scratch: Scratch, slot: i32, cost: i32, from: i32, length: i32, vias: i32): void {
  if (cost + vias + length >= scratch.budget) return;
  scratch.slots[slot + COST] = cost;
  scratch.slots[slot + FROM] = from;
  push(scratch, slot, cost + vias + ((length * chip.settings[GREED]) >> 4));
}

/** What the vias cost, at least, from a place `dx` and `dy` from the aim. @inline */
function viasLeft(chip: Chip, scratch: Scratch, layer: i32, dx: i32, dy: i32): i32 {
  const turn = (isHorizontal(chip, layer) ? dy : dx) > 2 * STEP;
  return max(layer - scratch.aimLayer, turn ? 1 : 0) * chip.settings[VIA_PRICE];
}

function startAt(chip: Chip, scratch: Scratch, slot: i32, cost: i32, from: i32): void {
  const dx = outside(xPosition(chip, scratch, slot), scratch.aimX0, scratch.aimX1);
  const dy = outside(yPosition(chip, scratch, slot), scratch.aimY0, scratch.aimY1);
  enqueue(chip, scratch, slot, cost, from, dx + dy, viasLeft(chip, scratch, scratch.slots[slot + LAYER], dx, dy));
}

/** Steps onto a node `dx` and `dy` from the aim. @inline */
function step(
  chip: Chip,
  scratch: Scratch,
  node: i32,
  layer: i32,
  xy: i32,
  dx: i32,
  dy: i32,
  before: i32,
  from: i32,
): void {
  const vias = viasLeft(chip, scratch, layer, dx, dy);
  if (before + vias + dx + dy >= scratch.budget) return;
  const slots = scratch.slots;
  let slot = findSlot(scratch, node);
  if (slot !== 0 && slots[slot + COST] <= before) return;
  const cost = before + nodePrice(chip, node, slot !== 0 ? slots[slot + NOTES] : 0);
  if (cost >= IMPOSSIBLE) return;
  if (slot === 0) slot = addSlot(scratch, node, layer, xy);
  else if (slots[slot + COST] <= cost) return;
  enqueue(chip, scratch, slot, cost, from, dx + dy, vias);
}

function expand(chip: Chip, scratch: Scratch, slot: i32, cost: i32, x: i32, y: i32): void {
  const cells = chip.cells;
  const node = scratch.slots[slot + NODE];
  const layer = scratch.slots[slot + LAYER];
  const xy = scratch.slots[slot + XY];
  const width = layerField(chip, layer, WIDTH);
  const intricate = layerField(chip, layer, INTRICATE) !== 0;
  const dx = outside(x, scratch.aimX0, scratch.aimX1);
  const dy = outside(y, scratch.aimY0, scratch.aimY1);
  const from = scratch.slots[slot + FROM];
  const behind = from > 0 ? scratch.slots[from + NODE] : -1;
  const halo = intricate ? haloPrice(chip, scratch, layer, xy) : 0;
  for (let side = -1; side <= 1; side += 2) {
    if (node + side !== behind && xOf(xy) + side >= 0 && (cells[side < 0 ? node - 1 : node] & NO_EAST) === 0) {
      const next = atX(chip, layer, xOf(xy) + side, POSITION);
      const jog = intricate && !isHorizontal(chip, layer) ? halo + haloPrice(chip, scratch, layer, xy + side) : 0;
      step(
        chip,
        scratch,
        node + side,
        layer,
        xy + side,
        outside(next, scratch.aimX0, scratch.aimX1),
        dy,
        cost + jog + abs(next - x) * layerField(chip, layer, X_WEIGHT),
        slot,
      );
    }
    if (
      node + side * width !== behind &&
      yOf(xy) + side >= 0 &&
      (cells[side < 0 ? node - width : node] & NO_NORTH) === 0
    ) {
      const next = atY(chip, layer, yOf(xy) + side, POSITION);
      const jog =
        intricate && isHorizontal(chip, layer) ? halo + haloPrice(chip, scratch, layer, xy + (side << 16)) : 0;
      step(
        chip,
        scratch,
        node + side * width,
        layer,
        xy + (side << 16),
        dx,
        outside(next, scratch.aimY0, scratch.aimY1),
        cost + jog + abs(next - y) * layerField(chip, layer, Y_WEIGHT),
        slot,
      );
    }
  }
  let leaving = -1;
  for (let side = -1; side <= 1; side += 2) {
    const there = across(chip, layer, xy, side < 0 ? BELOW : ABOVE);
    if (there === -1 || (cells[node] & (side < 0 ? NO_VIA_DOWN : NO_VIA_UP)) !== 0) continue;
    const other = nodeOf(chip, layer + side, there);
    if (other === behind || (cells[other] & (side < 0 ? NO_VIA_UP : NO_VIA_DOWN)) !== 0) continue;
    if (leaving < 0)
      leaving =
        cost +
        chip.settings[VIA_PRICE] +
        (intricate ? padPrice(chip, scratch, layer, xy, slot) + runAreaPrice(chip, scratch, slot) : 0);
    const arriving =
      layerField(chip, layer + side, INTRICATE) !== 0 ? padPrice(chip, scratch, layer + side, there, slot) : 0;
    step(chip, scratch, other, layer + side, there, dx, dy, leaving + arriving, slot);
  }
}

/** Makes the nodes of a terminal's gates sources of the search, or its goals. */
function offerGates(chip: Chip, scratch: Scratch, terminal: i32, asSource: boolean): void {
  const slots = scratch.slots;
  const goals = scratch.goals;
  const number = slots[terminal + XY];
  for (let gate = pinField(chip, number, FIRST_GATE); gate < pinField(chip, number, END_GATE); gate += GATE_WORDS) {
    const layer = chip.gates[gate + GATE_HEAD] & LAYER_BITS;
    for (let rest = chip.gates[gate + GATE_NODES]; rest !== 0; rest &= rest - 1) {
      const xy = chip.gates[gate + GATE_XY] + (lowestBit(rest) << 16);
      const node = nodeOf(chip, layer, xy);
      const slot = slotFor(scratch, node, layer, xy);
      const price = entryPrice(chip, scratch, gate, xy) + (asSource ? nodePrice(chip, node, slots[slot + NOTES]) : 0);
      const goal = slots[slot + GOAL];
      if (price >= (asSource ? slots[slot + COST] : goal !== 0 ? goals[goal + ENTRY_PRICE] : IMPOSSIBLE)) continue;
      const entry = scratch.goalEnd;
      scratch.goalEnd = entry + ENTRY_WORDS + 1;
      goals[entry + ENTRY_GATE] = gate;
      goals[entry + ENTRY_TERMINAL] = terminal;
      goals[entry + ENTRY_PRICE] = price;
      goals[entry + ENTRY_WORDS] = slot;
      if (asSource) startAt(chip, scratch, slot, price, -entry);
      else slots[slot + GOAL] = entry;
    }
  }
}

/** Aims at a node, or at the box around a terminal's gates. */
function aim(chip: Chip, scratch: Scratch, slot: i32): void {
  const x = xPosition(chip, scratch, slot);
  const y = yPosition(chip, scratch, slot);
  aimAt(scratch, max(0, scratch.slots[slot + LAYER]), x, y, x, y);
  if (!isTerminal(scratch, slot)) return;
  const terminal = scratch.slots[slot + XY];
  for (let gate = pinField(chip, terminal, FIRST_GATE); gate < pinField(chip, terminal, END_GATE); gate += GATE_WORDS) {
    const layer = chip.gates[gate + GATE_HEAD] & LAYER_BITS;
    const xy = chip.gates[gate + GATE_XY];
    const nodes = chip.gates[gate + GATE_NODES];
    if (nodes === 0) continue;
    const gateX = atX(chip, layer, xOf(xy), POSITION);
    const y0 = min(scratch.aimY0, atY(chip, layer, yOf(xy) + lowestBit(nodes), POSITION));
    const y1 = max(scratch.aimY1, atY(chip, layer, yOf(xy) + highestBit(nodes), POSITION));
    aimAt(scratch, max(layer, scratch.aimLayer), min(scratch.aimX0, gateX), y0, max(scratch.aimX1, gateX), y1);
  }
}

/** Returns the slot of another part's wiring that it reaches, the negative of one where it enters a pin, or 0. */
function search(chip: Chip, scratch: Scratch, part: i32, limit: i32): i32 {
  const slots = scratch.slots;
  // A search for something better, unlike one for any way at all, can give up.
  const patience =
    scratch.budget < IMPOSSIBLE ? scratch.entryEnd + QUEUE_WORDS * (100 + (scratch.budget >> 1)) : scratch.slotWords;
  while (scratch.waiting > 0 && scratch.entryEnd < patience && hasRoom(scratch)) {
    const slot = pop(scratch);

    if (slot < 0) return slot;
    const cost = slots[slot + COST];
    if (cost === CLOSED) continue;
    slots[slot + COST] = CLOSED;
    if (hasMetal(slots[slot + NOTES])) {
      if (partOf(scratch, slot) !== part) return slot;
      if (slots[slot + FROM] !== 0) continue;
    }
    const layer = slots[slot + LAYER];
    const xy = slots[slot + XY];
    const goal = slots[slot + GOAL];
    if (goal !== 0) {
      const byVia = (chip.gates[scratch.goals[goal + ENTRY_GATE] + GATE_HEAD] & BY_VIA) !== 0;
      const ending = !byVia
        ? 0
        : clashesWithPath(chip, scratch, layer, xy, slot)
          ? IMPOSSIBLE
          : runAreaPrice(chip, scratch, slot);
      const total = cost + ending + scratch.goals[goal + ENTRY_PRICE];
      if (total < scratch.budget) push(scratch, -slot, total);
    }
    const x = atX(chip, layer, xOf(xy), POSITION);
    const y = atY(chip, layer, yOf(xy), POSITION);
    if (outside(x, scratch.aimX0, scratch.aimX1) + outside(y, scratch.aimY0, scratch.aimY1) <= limit)
      expand(chip, scratch, slot, cost, x, y);
    else scratch.strayed = 1;
  }
  return 0;
}

/** Undoes what a search did to the net's own slots, and drops the others. */
function endSearch(scratch: Scratch, ownEnd: i32): void {
  for (let entry = QUEUE_WORDS; entry < scratch.entryEnd; entry += QUEUE_WORDS) {
    const slot = scratch.entries[entry];
    if (slot > 0 && slot < ownEnd) scratch.slots[slot + COST] = IMPOSSIBLE;
  }
  for (let entry = ENTRY_WORDS + 1; entry < scratch.goalEnd; entry += ENTRY_WORDS + 1)
    scratch.slots[scratch.goals[entry + ENTRY_WORDS] + GOAL] = 0;
  emptyQueue(scratch);
  dropSlots(scratch, ownEnd);
}

/** Adds to the graph the path that `out` holds, from its last node back, and merges the parts that it joins. */
function addPath(chip: Chip, scratch: Scratch, part: i32, firstEntry: i32, lastEntry: i32): void {
  const goals = scratch.goals;
  let previous = 0;
  for (let at = 0; at < scratch.outEnd; at += 2) {
    const slot = ownNode(chip, scratch, scratch.out[at], scratch.out[at + 1]);
    if (previous === 0) {
      const reached = lastEntry !== 0 ? goals[lastEntry + ENTRY_TERMINAL] : slot;
      scratch.listA[partOf(scratch, reached) + PART] = part;
      if (lastEntry !== 0) addLink(scratch, slot, reached, goals[lastEntry + ENTRY_GATE]);
    } else addArm(scratch, previous, slot);
    scratch.listA[slot + PART] = part;
    previous = slot;
  }
  if (firstEntry !== 0) addLink(scratch, previous, goals[firstEntry + ENTRY_TERMINAL], goals[firstEntry + ENTRY_GATE]);
}

/**
 * Joins the slots that `listD` holds up to `sources` to another part, heading for `target`, at less than `budget`.
 * The terminals that follow in `listD` up to `end` can be entered. Returns false if there is no such way within `limit`.
 */
export function connect(
  chip: Chip,
  scratch: Scratch,
  sources: i32,
  end: i32,
  target: i32,
  limit: i32,
  budget: i32,
): boolean {
  const slots = scratch.slots;
  const ownEnd = scratch.slotEnd;
  const part = partOf(scratch, scratch.listD[0]);
  aim(chip, scratch, target);
  scratch.strayed = 0;
  scratch.budget = budget;
  scratch.goalEnd = ENTRY_WORDS + 1;
  for (let at = 0; at < end; at++) {
    const slot = scratch.listD[at];
    const x = xPosition(chip, scratch, slot);
    const y = yPosition(chip, scratch, slot);
    if (outside(x, scratch.aimX0, scratch.aimX1) + outside(y, scratch.aimY0, scratch.aimY1) > limit) continue;
    if (isTerminal(scratch, slot)) offerGates(chip, scratch, slot, at < sources);
    else if (at < sources) startAt(chip, scratch, slot, 0, 0);
  }
  const last = search(chip, scratch, part, limit);
  const lastEntry = last < 0 ? slots[GOAL - last] : 0;
  let slot = abs(last);
  for (scratch.outEnd = 0; slot > 0; slot = slots[slot + FROM]) {
    scratch.out[scratch.outEnd++] = slots[slot + LAYER];
    scratch.out[scratch.outEnd++] = slots[slot + XY];
  }
  endSearch(scratch, ownEnd);
  if (last !== 0) addPath(chip, scratch, part, -slot, lastEntry);
  return last !== 0;
}
