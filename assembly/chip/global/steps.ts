// The steps that a global path can take, and their prices.
import { abs, countBits, divide, i32, max, min } from "../../arrays.js";
import { Chip, GREED, Scratch, SHARING_PRICE, VIA_PRICE } from "../chip.js";
import {
  ABOVE,
  atX,
  BELOW,
  COLUMN_PITCH,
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
import { addSlot, COST, FROM, findSlot, GOAL, LAYER, NODE, NOTES, outside, push, XY } from "../search.js";
import { edgeAt, historyOf, PIN_COLUMN, TRACK_BITS, USES, useOf } from "./edges.js";
import { opensGoal } from "./goals.js";

// A slot's notes are the tracks that have been free all along its trunk, and how it was entered.
const BY_VIA: i32 = 1 << 16;
const BY_JOG: i32 = 1 << 17;
export const FROM_SOUTH: i32 = 1 << 18;
export const FROM_NORTH: i32 = 1 << 19;
/** The trunk or jog began in a column where another stem ends too. */
const CONSTRAINED: i32 = 1 << 20;
const FROM_WEST: i32 = 1 << 21;
const FROM_EAST: i32 = 1 << 22;

/**
 * Two stems that end in one column of a half row put a vertical constraint on their trunks. Only a trunk with one at
 * both ends can close a cycle or lengthen a chain, so only that has a price.
 */
const CHAIN_PRICE: i32 = 22 * STEP;
const JOG_PRICE: i32 = 20;
const LONGEST_STRIDE: i32 = 24;
export const BRANCH: i32 = 1;
const BRANCH_DELAY: i32 = 8 * STEP;
/** A stride that crowding makes no dearer than this counts as free. */
const SLIGHT: i32 = 3 * STEP;

/** @inline */
export function reach(
  scratch: Scratch,
  node: i32,
  layer: i32,
  xy: i32,
  cost: i32,
  rest: i32,
  from: i32,
  notes: i32,
): void {
  const slots = scratch.slots;
  let slot = findSlot(scratch, node);
  if (slot === 0) slot = addSlot(scratch, node, layer, xy);
  else if (slots[slot + COST] <= cost) return;
  // A path on tracks that do not lead into a pin must not take the place of one that does.
  else if (slots[slot + GOAL] !== 0 && !opensGoal(scratch, slots[slot + GOAL], notes)) return;
  slots[slot + COST] = cost;
  slots[slot + FROM] = from;
  slots[slot + NOTES] = notes;
  push(scratch, slot, cost + rest);
}

/** A guess at the cost from a place `dx` and `dy` from the aim. Going north or south takes jogs, so it counts for more. @inline */
export function estimate(chip: Chip, scratch: Scratch, layer: i32, horizontal: boolean, dx: i32, dy: i32): i32 {
  const turn = horizontal ? dy > 0 : dx > 2 * STEP;
  const rise = scratch.aimLayer - layer;
  const vias = turn ? max(abs(rise), 2) : rise > 0 ? rise - 1 : -rise;
  return (((dx + dy) * chip.settings[GREED]) >> 4) + (dy >> 2) + vias * chip.settings[VIA_PRICE];
}

/** What it costs to cross from one half row into the next, beyond the length. @inline */
function crossingPrice(edge: i32, sharing: i32): i32 {
  if ((edge & (TRACK_BITS | PIN_COLUMN)) !== 1) return IMPOSSIBLE;
  return useOf(edge) * sharing + historyOf(edge) * 3 * STEP;
}

/** The same for a pitch of a trunk that can lie on `tracks`. It rises before the edge is full, to spread the load. @inline */
function trunkPrice(edge: i32, tracks: i32, sharing: i32): i32 {
  const use = useOf(edge);
  const room = countBits(edge & TRACK_BITS) - use;
  const past = historyOf(edge) * 2;
  if (room <= 0) return past + (1 - room) * (sharing >> 2);
  if (use === 0) return past;
  return past + (use >= countBits(tracks) ? STEP : room === 1 ? 3 : room === 2 ? 1 : 0);
}

/** @inline */
function chainPrice(edge: i32, notes: i32): i32 {
  return (edge & (USES | PIN_COLUMN)) !== 0 && (notes & CONSTRAINED) !== 0 ? CHAIN_PRICE : 0;
}

/** For ending in the column of a pin. */
export function arrivalPrice(chip: Chip, scratch: Scratch, slot: i32): i32 {
  const layer = scratch.slots[slot + LAYER];
  const notes = scratch.slots[slot + NOTES];
  const half = yOf(scratch.slots[slot + XY]);
  if (isHorizontal(chip, layer) || (notes & (BY_VIA | BY_JOG)) === 0 || half === 0) return 0;
  const node = scratch.slots[slot + NODE];
  return chainPrice(chip.edges[(half & 1) !== 0 ? node : node - layerField(chip, layer, WIDTH)], notes);
}

/** @inline */
function changeLayer(chip: Chip, scratch: Scratch, slot: i32, cost: i32, dx: i32, dy: i32, bound: i32): void {
  const layer = scratch.slots[slot + LAYER];
  const xy = scratch.slots[slot + XY];
  const from = scratch.slots[slot + FROM];
  const horizontal = !isHorizontal(chip, layer);
  for (let other = layer - 1; other <= layer + 1 && other < chip.trunkLayers; other += 2) {
    const column = atX(chip, layer, xOf(xy), other < layer ? BELOW : ABOVE);
    if (column < 0 || (from !== 0 && scratch.slots[from + LAYER] === other)) continue;
    const rest = estimate(chip, scratch, other, horizontal, dx, dy);
    const node = edgeAt(chip, other, column, yOf(xy));
    reach(
      scratch,
      node,
      other,
      pair(column, yOf(xy)),
      cost + chip.settings[VIA_PRICE],
      rest,
      slot,
      TRACK_BITS | BY_VIA | bound,
    );
  }
}

/** The columns to the one before an aim that is `dx` away. @inline */
function strideToward(chip: Chip, layer: i32, dx: i32): i32 {
  return min(LONGEST_STRIDE, max(1, divide(dx, layerField(chip, layer, COLUMN_PITCH)) - 1));
}

/** Far from its aim, a trunk strides over up to `most` columns, but stops where the tracks run out. Returns true if the way was free. */
function stepAlongTrunk(chip: Chip, scratch: Scratch, slot: i32, cost: i32, side: i32, most: i32, dy: i32): boolean {
  const edges = chip.edges;
  const node = scratch.slots[slot + NODE];
  const layer = scratch.slots[slot + LAYER];
  const xy = scratch.slots[slot + XY];
  const notes = scratch.slots[slot + NOTES];
  if ((notes & (side < 0 ? FROM_WEST : FROM_EAST)) !== 0) return false;
  const sharing = chip.settings[SHARING_PRICE];
  const stride = side < 0 ? min(most, xOf(xy)) : most;
  let tracks = notes & TRACK_BITS;
  let crowding = 0;
  let steps = 0;
  let last = -1;
  let price = 0;
  for (let index = side < 0 ? node - 1 : node; steps < stride; index += side) {
    const edge = edges[index];
    if (edge !== last) {
      if ((edge & tracks) === 0) break;
      price = trunkPrice(edge, edge & tracks, sharing);
      if (steps > 0 && price > STEP && crowding <= steps * STEP) break;
      tracks &= edge;
      last = edge;
    }
    crowding += price;
    steps++;
  }
  if (steps === 0) return false;
  const next = atX(chip, layer, xOf(xy) + side * steps, POSITION);
  const length = abs(next - atX(chip, layer, xOf(xy), POSITION));
  const extra = crowding === 0 ? 0 : divide(length * crowding + STEP - 1, STEP * steps);
  const rest = estimate(chip, scratch, layer, true, outside(next, scratch.aimX0, scratch.aimX1), dy);
  const entered = tracks | (notes & CONSTRAINED) | (side < 0 ? FROM_EAST : FROM_WEST);
  reach(
    scratch,
    node + side * steps,
    layer,
    xy + side * steps,
    cost + length * layerField(chip, layer, X_WEIGHT) + extra,
    rest,
    slot,
    entered,
  );
  return extra <= SLIGHT;
}

/** Returns true if the way was free. */
function stepAlongStem(chip: Chip, scratch: Scratch, slot: i32, cost: i32, side: i32, dx: i32): boolean {
  const node = scratch.slots[slot + NODE];
  const layer = scratch.slots[slot + LAYER];
  const notes = scratch.slots[slot + NOTES];
  const xy = scratch.slots[slot + XY];
  if ((notes & (side < 0 ? FROM_SOUTH : FROM_NORTH)) !== 0) return false;
  const width = layerField(chip, layer, WIDTH);
  const north = chip.edges[node];
  const south = yOf(xy) > 0 ? chip.edges[node - width] : 0;
  let price = crossingPrice(side < 0 ? south : north, chip.settings[SHARING_PRICE]);
  if (price === IMPOSSIBLE) return false;
  price += chainPrice(side < 0 ? north : south, notes);
  const next = chip.halfPosition[yOf(xy) + side];
  const length = abs(next - chip.halfPosition[yOf(xy)]) * layerField(chip, layer, Y_WEIGHT);
  const rest = estimate(chip, scratch, layer, false, dx, outside(next, scratch.aimY0, scratch.aimY1));
  reach(
    scratch,
    node + side * width,
    layer,
    xy + (side << 16),
    cost + length + price,
    rest,
    slot,
    TRACK_BITS | (side < 0 ? FROM_NORTH : FROM_SOUTH),
  );
  return price === 0;
}

/** Ends a stem with a jog, which saves two vias, or with a via. */
function leaveStem(chip: Chip, scratch: Scratch, slot: i32, cost: i32, dx: i32, dy: i32): void {
  const node = scratch.slots[slot + NODE];
  const layer = scratch.slots[slot + LAYER];
  const notes = scratch.slots[slot + NOTES];
  const xy = scratch.slots[slot + XY];
  const half = yOf(xy);
  const width = layerField(chip, layer, WIDTH);
  const north = chip.edges[node];
  const south = half > 0 ? chip.edges[node - width] : 0;
  const facing = (notes & FROM_SOUTH) !== 0 ? north : (notes & FROM_NORTH) !== 0 ? south : 0;
  const bound = (facing & (USES | PIN_COLUMN)) !== 0 ? CONSTRAINED : notes & CONSTRAINED;
  // A jog may pass over a column only where nothing else is in it.
  if ((notes & BY_VIA) === 0 && ((notes & BY_JOG) === 0 || (north === 1 && south === 1))) {
    const x = atX(chip, layer, xOf(xy), POSITION);
    for (let side = -1; side <= 1; side += 2) {
      const column = xOf(xy) + side;
      if (column < 0 || column >= width || (notes & (side < 0 ? FROM_WEST : FROM_EAST)) !== 0) continue;
      const next = atX(chip, layer, column, POSITION);
      const price = abs(next - x) * layerField(chip, layer, X_WEIGHT) + JOG_PRICE;
      const rest = estimate(chip, scratch, layer, false, outside(next, scratch.aimX0, scratch.aimX1), dy);
      reach(
        scratch,
        node + side,
        layer,
        xy + side,
        cost + price,
        rest,
        slot,
        TRACK_BITS | BY_JOG | bound | (side < 0 ? FROM_EAST : FROM_WEST),
      );
    }
  }
  if ((notes & BY_JOG) !== 0) return;
  // Two vias with no wire between them still take the column.
  const price =
    (notes & BY_VIA) === 0 ? 0 : crossingPrice((half & 1) === 0 ? north : south, chip.settings[SHARING_PRICE]);
  if (price < IMPOSSIBLE) changeLayer(chip, scratch, slot, cost + price, dx, dy, bound);
}

/**
 * Takes the step toward the aim. If that way is free, the other steps seldom matter, so the slot is queued again, as
 * `slot + BRANCH`, and takes them only if the search comes back to it.
 */
export function expand(chip: Chip, scratch: Scratch, slot: i32, cost: i32, branching: boolean): void {
  const layer = scratch.slots[slot + LAYER];
  const xy = scratch.slots[slot + XY];
  const x = atX(chip, layer, xOf(xy), POSITION);
  const y = chip.halfPosition[yOf(xy)];
  const dx = outside(x, scratch.aimX0, scratch.aimX1);
  const dy = outside(y, scratch.aimY0, scratch.aimY1);
  const horizontal = isHorizontal(chip, layer);
  const ahead = (horizontal ? x < scratch.aimX0 : y < scratch.aimY0) ? 1 : -1;
  if (!branching) {
    const free = horizontal
      ? stepAlongTrunk(chip, scratch, slot, cost, ahead, strideToward(chip, layer, dx), dy) && dx > 0
      : stepAlongStem(chip, scratch, slot, cost, ahead, dx) && dy > 0;
    if (free) {
      push(scratch, slot + BRANCH, cost + estimate(chip, scratch, layer, horizontal, dx, dy) + BRANCH_DELAY);
      return;
    }
  }
  if (horizontal) {
    stepAlongTrunk(chip, scratch, slot, cost, -ahead, 1, dy);
    changeLayer(chip, scratch, slot, cost, dx, dy, scratch.slots[slot + NOTES] & CONSTRAINED);
  } else {
    stepAlongStem(chip, scratch, slot, cost, -ahead, dx);
    leaveStem(chip, scratch, slot, cost, dx, dy);
  }
}
