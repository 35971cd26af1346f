// What the global and the maze search share: state for only the nodes that they touch, and a bucket queue.
import { i32, max, min } from "../arrays.js";
import { Scratch } from "./chip.js";
import { IMPOSSIBLE } from "./grid.js";

export const HEADS: i32 = 1 << 17;
export const BUCKETS: i32 = 1 << 19;

// A slot in `Scratch.slots`. Slot 0 stands for none.
export const SLOT_WORDS: i32 = 8;
export const NODE: i32 = 0;
const CHAIN: i32 = 1;
export const XY: i32 = 2;
export const LAYER: i32 = 3;
/** `CLOSED` once the search has expanded it. */
export const COST: i32 = 4;
export const FROM: i32 = 5;
/** The search's own notes. */
export const NOTES: i32 = 6;
/** An entry of `Scratch.goals`, or 0. */
export const GOAL: i32 = 7;
export const CLOSED: i32 = -1;

export const ENTRY_WORDS: i32 = 3;

/** @inline */
export function startSlots(scratch: Scratch): void {
  scratch.slotEnd = SLOT_WORDS;
}

/** Neighbours in x hash to neighbours in memory. @inline */
function headOf(node: i32): i32 {
  return node & (HEADS - 1);
}

/** @inline */
export function findSlot(scratch: Scratch, node: i32): i32 {
  const slots = scratch.slots;
  let slot = scratch.heads[headOf(node)];
  while (slot !== 0 && slots[slot + NODE] !== node) slot = slots[slot + CHAIN];
  return slot;
}

/** @inline */
export function addSlot(scratch: Scratch, node: i32, layer: i32, xy: i32): i32 {
  const slots = scratch.slots;
  const heads = scratch.heads;
  const slot = scratch.slotEnd;
  scratch.slotEnd = slot + SLOT_WORDS;
  slots[slot + NODE] = node;
  slots[slot + CHAIN] = heads[headOf(node)];
  slots[slot + XY] = xy;
  slots[slot + LAYER] = layer;
  slots[slot + COST] = IMPOSSIBLE;
  slots[slot + NOTES] = 0;
  slots[slot + GOAL] = 0;
  heads[headOf(node)] = slot;
  return slot;
}

/** @inline */
export function slotFor(scratch: Scratch, node: i32, layer: i32, xy: i32): i32 {
  const slot = findSlot(scratch, node);
  return slot !== 0 ? slot : addSlot(scratch, node, layer, xy);
}

/** Forgets every slot from `start` on. */
export function dropSlots(scratch: Scratch, start: i32): void {
  const slots = scratch.slots;
  const heads = scratch.heads;
  for (let slot = scratch.slotEnd - SLOT_WORDS; slot >= start; slot -= SLOT_WORDS) {
    heads[headOf(slots[slot + NODE])] = slots[slot + CHAIN];
  }
  scratch.slotEnd = start;
}

/** A search gives up while half the room is left, for the path it found before and the wiring it writes. @inline */
export function hasRoom(scratch: Scratch): boolean {
  return max(scratch.slotEnd, scratch.entryEnd) < scratch.slotWords >> 1;
}

export function startQueue(scratch: Scratch): void {
  scratch.entryEnd = ENTRY_WORDS;
  scratch.lowestBucket = BUCKETS;
  scratch.waiting = 0;
}

/** @inline */
export function push(scratch: Scratch, item: i32, priority: i32): void {
  const bucket = min(priority >> 1, BUCKETS - 1);
  const entries = scratch.entries;
  const buckets = scratch.buckets;
  const entry = scratch.entryEnd;
  scratch.entryEnd = entry + ENTRY_WORDS;
  entries[entry] = item;
  entries[entry + 1] = buckets[bucket];
  entries[entry + 2] = bucket;
  buckets[bucket] = entry;
  scratch.lowestBucket = min(scratch.lowestBucket, bucket);
  scratch.waiting += 1;
}

/** Takes the newest of the cheapest items. The queue must not be empty. @inline */
export function pop(scratch: Scratch): i32 {
  const buckets = scratch.buckets;
  let bucket = scratch.lowestBucket;
  while (buckets[bucket] === 0) bucket++;
  const entry = buckets[bucket];
  buckets[bucket] = scratch.entries[entry + 1];
  scratch.lowestBucket = bucket;
  scratch.waiting -= 1;
  return scratch.entries[entry];
}

export function emptyQueue(scratch: Scratch): void {
  const entries = scratch.entries;
  const buckets = scratch.buckets;
  for (let entry = scratch.entryEnd - ENTRY_WORDS; entry > 0; entry -= ENTRY_WORDS) buckets[entries[entry + 2]] = 0;
  startQueue(scratch);
}

/** How far `value` lies outside `low..high`. @inline */
export function outside(value: i32, low: i32, high: i32): i32 {
  return max(0, max(low - value, value - high));
}

export function aimAt(scratch: Scratch, layer: i32, x0: i32, y0: i32, x1: i32, y1: i32): void {
  scratch.aimLayer = layer;
  scratch.aimX0 = x0;
  scratch.aimY0 = y0;
  scratch.aimX1 = x1;
  scratch.aimY1 = y1;
}
