// The inner search of global routing: A* from a pin to its net's tree, over half rows.
import { abs, countBits, i32, max } from "../../arrays.js";
import { Chip, GREED, MARGIN, Scratch, SHARING_PRICE, VIA_PRICE } from "../chip.js";
import {
  ABOVE,
  atX,
  BELOW,
  IMPOSSIBLE,
  isHorizontal,
  layerField,
  POSITION,
  pair,
  STEP,
  WIDTH,
  X_WEIGHT,
  xOf,
  Y_WEIGHT,
  yOf,
} from "../grid.js";
import { EMPTY, keep } from "../pool.js";
import {
  addSlot,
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
  PROGRESS,
  pinField,
  ROW,
  STALE,
  setPinField,
} from "../terminals.js";
import { boundPath, edgeAt, historyOf, PIN_COLUMN, point, TRACK_BITS, useOf } from "./edges.js";
import { entryTracks, GOAL_ANCHOR, GOAL_PRICE, GOAL_TRACKS, markGoals } from "./goals.js";

// A slot's notes are the tracks that have been free all along its trunk, and how it was entered.
const BY_VIA: i32 = 1 << 16;
const BY_JOG: i32 = 1 << 17;

/** How much farther than the nearest goal another may be and still be marked. */
const GOAL_MARGIN: i32 = 16 * STEP;

/** @inline */
function reach(
  chip: Chip,
  scratch: Scratch,
  node: i32,
  layer: i32,
  xy: i32,
  x: i32,
  y: i32,
  cost: i32,
  from: i32,
  notes: i32,
): void {
  const slots = scratch.slots;
  let slot = findSlot(scratch, node);
  if (slot === 0) slot = addSlot(scratch, node, layer, xy);
  else if (slots[slot + COST] <= cost) return;
  slots[slot + COST] = cost;
  slots[slot + FROM] = from;
  slots[slot + NOTES] = notes;
  const dx = outside(x, scratch.aimX0, scratch.aimX1);
  const dy = outside(y, scratch.aimY0, scratch.aimY1);
  const turn = isHorizontal(chip, layer) ? dy > 0 : dx > 2 * STEP;
  const vias = max(abs(layer - scratch.aimLayer), turn ? 2 : 0) - (layer < scratch.aimLayer && !turn ? 1 : 0);
  push(scratch, slot, cost + (((dx + dy) * chip.settings[GREED]) >> 4) + vias * chip.settings[VIA_PRICE]);
}

/** What it costs to cross from one half row into the next, beyond the length. @inline */
function crossingPrice(edge: i32, sharing: i32): i32 {
  if ((edge & (TRACK_BITS | PIN_COLUMN)) !== 1) return IMPOSSIBLE;
  return useOf(edge) * sharing + historyOf(edge) * 3 * STEP;
}

/** The same for a step along a trunk that can lie on `tracks`. It rises before the edge is full, to spread the load. @inline */
function trunkPrice(edge: i32, tracks: i32, sharing: i32): i32 {
  const use = useOf(edge);
  const room = countBits(edge & TRACK_BITS) - use;
  const crowding =
    room <= 0
      ? (1 - room) * (sharing >> 2)
      : use >= countBits(tracks)
        ? STEP
        : use === 0
          ? 0
          : room === 1
            ? 3
            : room === 2
              ? 1
              : 0;
  return crowding + historyOf(edge) * 2;
}

function expand(chip: Chip, scratch: Scratch, slot: i32, cost: i32): void {
  const slots = scratch.slots;
  const edges = chip.edges;
  const node = slots[slot + NODE];
  const layer = slots[slot + LAYER];
  const notes = slots[slot + NOTES];
  const xy = slots[slot + XY];
  const column = xOf(xy);
  const half = yOf(xy);
  const width = layerField(chip, layer, WIDTH);
  const x = atX(chip, layer, column, POSITION);
  const y = chip.halfPosition[half];
  const sharing = chip.settings[SHARING_PRICE];
  let viaCost = cost + chip.settings[VIA_PRICE];
  if (isHorizontal(chip, layer)) {
    for (let side = -1; side <= 1; side += 2) {
      if (column + side < 0) continue;
      const edge = edges[side < 0 ? node - 1 : node];
      const tracks = edge & notes & TRACK_BITS;
      if (tracks === 0) continue;
      const next = atX(chip, layer, column + side, POSITION);
      const length = abs(next - x);
      const price =
        length * layerField(chip, layer, X_WEIGHT) + ((length * trunkPrice(edge, tracks, sharing) + STEP - 1) >> 3);
      reach(chip, scratch, node + side, layer, xy + side, next, y, cost + price, slot, tracks);
    }
  } else {
    const north = crossingPrice(edges[node], sharing);
    const south = half > 0 ? crossingPrice(edges[node - width], sharing) : IMPOSSIBLE;
    for (let side = -1; side <= 1; side += 2) {
      const price = side < 0 ? south : north;
      if (price === IMPOSSIBLE) continue;
      const next = chip.halfPosition[half + side];
      reach(
        chip,
        scratch,
        node + side * width,
        layer,
        xy + (side << 16),
        x,
        next,
        cost + abs(next - y) * layerField(chip, layer, Y_WEIGHT) + price,
        slot,
        TRACK_BITS,
      );
    }
    // A jog saves two vias. It may pass over a column only where nothing else is in it.
    if ((notes & BY_VIA) === 0 && ((notes & BY_JOG) === 0 || north + south === 0)) {
      for (let side = -1; side <= 1; side += 2) {
        if (column + side < 0 || column + side >= width) continue;
        const next = atX(chip, layer, column + side, POSITION);
        reach(
          chip,
          scratch,
          node + side,
          layer,
          xy + side,
          next,
          y,
          cost + abs(next - x) * layerField(chip, layer, X_WEIGHT) + STEP,
          slot,
          TRACK_BITS | BY_JOG,
        );
      }
    }
    if ((notes & BY_JOG) !== 0) return;
    if ((notes & BY_VIA) !== 0) viaCost += (half & 1) === 0 ? north : south;
    if (viaCost >= IMPOSSIBLE) return;
  }
  for (let side = -1; side <= 1; side += 2) {
    const other = atX(chip, layer, column, side < 0 ? BELOW : ABOVE);
    if (other < 0 || layer + side >= chip.trunkLayers) continue;
    reach(
      chip,
      scratch,
      edgeAt(chip, layer + side, other, half),
      layer + side,
      pair(other, half),
      x,
      y,
      viaCost,
      slot,
      TRACK_BITS | BY_VIA,
    );
  }
}

function startAtPin(chip: Chip, scratch: Scratch, terminal: i32): void {
  const lower = 2 * pinField(chip, terminal, ROW);
  for (let gate = pinField(chip, terminal, FIRST_GATE); gate < pinField(chip, terminal, END_GATE); gate += GATE_WORDS) {
    const head = chip.gates[gate + GATE_HEAD];
    const layer = head & LAYER_BITS;
    const column = xOf(chip.gates[gate + GATE_XY]);
    for (let half = lower; half < lower + 2; half++) {
      const tracks = entryTracks(chip, terminal, gate, half);
      if (tracks === 0) continue;
      const cost = gatePrice(head, chip.settings[VIA_PRICE]);
      reach(
        chip,
        scratch,
        edgeAt(chip, layer, column, half),
        layer,
        pair(column, half),
        atX(chip, layer, column, POSITION),
        chip.halfPosition[half],
        cost,
        0,
        tracks,
      );
    }
  }
}

/** Returns the slot of the goal that it reaches first, or 0. It keeps within `limit` of its aim. */
function search(chip: Chip, scratch: Scratch, limit: i32): i32 {
  const slots = scratch.slots;
  const goals = scratch.goals;
  while (scratch.waiting > 0 && hasRoom(scratch)) {
    const slot = pop(scratch);
    if (slot < 0) return -slot;
    const cost = slots[slot + COST];
    if (cost === CLOSED) continue;
    slots[slot + COST] = CLOSED;
    const goal = slots[slot + GOAL];
    if (goal !== 0 && (goals[goal + GOAL_TRACKS] & slots[slot + NOTES]) !== 0) {
      if (goals[goal + GOAL_ANCHOR] < 0) return slot;
      push(scratch, -slot, cost + goals[goal + GOAL_PRICE]);
    }
    const xy = slots[slot + XY];
    const dx = outside(atX(chip, slots[slot + LAYER], xOf(xy), POSITION), scratch.aimX0, scratch.aimX1);
    if (dx + outside(chip.halfPosition[yOf(xy)], scratch.aimY0, scratch.aimY1) <= limit)
      expand(chip, scratch, slot, cost);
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
    const step = count > 0 ? corner - corners[count - 1] : 0;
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
  let path = EMPTY;
  // A wall, such as a megacell, can call for a wider search.
  for (let margin = chip.settings[MARGIN], tries = 0; tries < 3 && path === EMPTY; margin *= 6, tries++) {
    const distance = markGoals(chip, scratch, first, terminal, GOAL_MARGIN);
    if (distance !== IMPOSSIBLE) startAtPin(chip, scratch, terminal);
    const last = search(chip, scratch, distance + margin);
    if (last !== 0) path = keepPath(chip, scratch, last);
    emptyQueue(scratch);
    dropSlots(scratch, SLOT_WORDS);
  }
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
    boundPath(chip, net, path);
  }
}
