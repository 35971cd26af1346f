// One net's wiring as a graph in the thread's slots. Nodes of the grid join by arms, and join terminals by links.
import { countBits, i32, lowestBit } from "../../arrays.js";
import { Chip, Scratch } from "../chip.js";
import { ABOVE, across, BELOW, nodeOf, xOf } from "../grid.js";
import { ACCESS, CLAIMED, isLonePad, KIND_BITS, PAD, PATCH, PIECE_WORDS, VIA } from "../pieces.js";
import { endOf } from "../pool.js";
import { OWN_CLAIM, OWN_PAD } from "../prices.js";
import { findSlot, LAYER, NOTES, SLOT_WORDS, slotFor, startSlots, XY } from "../search.js";
import {
  BY_VIA,
  END_GATE,
  END_TERMINAL,
  FIRST_GATE,
  FIRST_TERMINAL,
  GATE_HEAD,
  GATE_WORDS,
  LAYER_BITS,
  netField,
  pinField,
} from "../terminals.js";

// Directions. `direction ^ 1` is the opposite one, and `1 << direction` its arm in a slot's notes.
export const EAST: i32 = 0;
export const NORTH: i32 = 2;
export const UP: i32 = 4;
export const ARMS: i32 = 63;
const VIA_ARMS: i32 = 48;
/** The slot's words in `listA` are in use. */
const KNOWN: i32 = 64;
const LINKED: i32 = 128;
export const NEW_CLAIM: i32 = 256;
export const TO_CUT: i32 = 512;

/** The `LAYER` of a terminal's slot. Its `XY` is the terminal. */
const TERMINAL: i32 = -1;

// More words of a slot, at the same index in `listA`.
export const PART: i32 = 0;
export const FIRST_LINK: i32 = 1;
export const VISIT: i32 = 2;

// A link in `listB`. Each of its two halves lists it for one of its ends, so `link ^ LINK_HALF` is the way back.
const LINK_HALF: i32 = 4;
const LINK_TO: i32 = 0;
export const NEXT_LINK: i32 = 1;
export const LINK_GATE: i32 = 2;

function ownSlot(scratch: Scratch, node: i32, layer: i32, xy: i32): i32 {
  const slot = slotFor(scratch, node, layer, xy);
  if ((scratch.slots[slot + NOTES] & KNOWN) === 0) {
    scratch.slots[slot + NOTES] |= KNOWN;
    scratch.listA[slot + PART] = 0;
    scratch.listA[slot + FIRST_LINK] = -1;
    scratch.listA[slot + VISIT] = 0;
  }
  return slot;
}

/** @inline */
export function ownNode(chip: Chip, scratch: Scratch, layer: i32, xy: i32): i32 {
  return ownSlot(scratch, nodeOf(chip, layer, xy), layer, xy);
}

export function terminalSlot(scratch: Scratch, terminal: i32): i32 {
  return ownSlot(scratch, ~terminal, TERMINAL, terminal);
}

/** @inline */
export function isTerminal(scratch: Scratch, slot: i32): boolean {
  return scratch.slots[slot + LAYER] === TERMINAL;
}

/** @inline */
export function hasMetal(notes: i32): boolean {
  return (notes & (ARMS | LINKED)) !== 0;
}

/** The slot at the end of an arm. @inline */
export function follow(chip: Chip, scratch: Scratch, slot: i32, direction: i32): i32 {
  const layer = scratch.slots[slot + LAYER];
  const xy = scratch.slots[slot + XY];
  const sign = 1 - 2 * (direction & 1);
  if (direction >= UP)
    return findSlot(scratch, nodeOf(chip, layer + sign, across(chip, layer, xy, sign > 0 ? ABOVE : BELOW)));
  return findSlot(scratch, nodeOf(chip, layer, xy + (direction >= NORTH ? sign << 16 : sign)));
}

/** Joins two neighbouring nodes. */
export function addArm(scratch: Scratch, a: i32, b: i32): void {
  const slots = scratch.slots;
  const rise = slots[b + LAYER] - slots[a + LAYER];
  const step = slots[b + XY] - slots[a + XY];
  const direction = rise !== 0 ? UP + (rise < 0 ? 1 : 0) : (xOf(step) !== 0 ? EAST : NORTH) + (step < 0 ? 1 : 0);
  slots[a + NOTES] |= 1 << direction;
  slots[b + NOTES] |= 1 << (direction ^ 1);
}

function addHalfLink(scratch: Scratch, from: i32, to: i32, gate: i32): void {
  const link = scratch.endB;
  scratch.endB = link + LINK_HALF;
  scratch.listB[link + LINK_TO] = to;
  scratch.listB[link + LINK_GATE] = gate;
  scratch.listB[link + NEXT_LINK] = scratch.listA[from + FIRST_LINK];
  scratch.listA[from + FIRST_LINK] = link;
  scratch.slots[from + NOTES] |= LINKED;
}

export function addLink(scratch: Scratch, node: i32, terminal: i32, gate: i32): void {
  addHalfLink(scratch, node, terminal, gate);
  addHalfLink(scratch, terminal, node, gate);
}

function removeHalfLink(scratch: Scratch, slot: i32, link: i32): void {
  const links = scratch.listB;
  let before = scratch.listA[slot + FIRST_LINK];
  if (before === link) scratch.listA[slot + FIRST_LINK] = links[link + NEXT_LINK];
  else {
    while (links[before + NEXT_LINK] !== link) before = links[before + NEXT_LINK];
    links[before + NEXT_LINK] = links[link + NEXT_LINK];
  }
  if (scratch.listA[slot + FIRST_LINK] < 0) scratch.slots[slot + NOTES] &= ~LINKED;
}

export function removeArm(chip: Chip, scratch: Scratch, slot: i32, direction: i32): i32 {
  const other = follow(chip, scratch, slot, direction);
  scratch.slots[slot + NOTES] &= ~(1 << direction);
  scratch.slots[other + NOTES] &= ~(1 << (direction ^ 1));
  return other;
}

export function removeLink(scratch: Scratch, slot: i32, link: i32): i32 {
  const other = scratch.listB[link + LINK_TO];
  removeHalfLink(scratch, slot, link);
  removeHalfLink(scratch, other, link ^ LINK_HALF);
  return other;
}

/** Removes one arm or link of a slot, and returns the slot at its other end. */
export function detach(chip: Chip, scratch: Scratch, slot: i32): i32 {
  const arms = scratch.slots[slot + NOTES] & ARMS;
  return arms !== 0
    ? removeArm(chip, scratch, slot, lowestBit(arms))
    : removeLink(scratch, slot, scratch.listA[slot + FIRST_LINK]);
}

export function degree(scratch: Scratch, slot: i32): i32 {
  let count = countBits(scratch.slots[slot + NOTES] & ARMS);
  for (let link = scratch.listA[slot + FIRST_LINK]; link >= 0; link = scratch.listB[link + NEXT_LINK]) count++;
  return count;
}

/** Removes up to `most` nodes of a dead end, and returns the slot where that stopped. */
export function prune(chip: Chip, scratch: Scratch, start: i32, most: i32): i32 {
  let slot = start;
  for (let left = most; left > 0 && !isTerminal(scratch, slot) && degree(scratch, slot) === 1; left--)
    slot = detach(chip, scratch, slot);
  return slot;
}

export function pruneAll(chip: Chip, scratch: Scratch): void {
  for (let slot = SLOT_WORDS; slot < scratch.slotEnd; slot += SLOT_WORDS) prune(chip, scratch, slot, scratch.slotWords);
}

/** True when the net has a via on the node. */
export function hasPad(chip: Chip, scratch: Scratch, slot: i32): boolean {
  const notes = scratch.slots[slot + NOTES];
  if ((notes & VIA_ARMS) !== 0) return true;
  if ((notes & LINKED) === 0) return false;
  for (let link = scratch.listA[slot + FIRST_LINK]; link >= 0; link = scratch.listB[link + NEXT_LINK]) {
    if ((chip.gates[scratch.listB[link + LINK_GATE] + GATE_HEAD] & BY_VIA) !== 0) return true;
  }
  return false;
}

/**
 * Lists in `listD`, from `start`, up to about `most` slots that are joined to `from`, nearest first, and notes `visit`
 * on each. Returns the end of the list.
 */
export function flood(chip: Chip, scratch: Scratch, from: i32, start: i32, most: i32, visit: i32): i32 {
  const found = scratch.listD;
  const more = scratch.listA;
  let end = start + 1;
  found[start] = from;
  more[from + VISIT] = visit;
  for (let at = start; at < end && end - start < most; at++) {
    const slot = found[at];
    let arms = scratch.slots[slot + NOTES] & ARMS;
    let link = more[slot + FIRST_LINK];
    while (arms !== 0 || link >= 0) {
      const next = arms !== 0 ? follow(chip, scratch, slot, lowestBit(arms)) : scratch.listB[link + LINK_TO];
      if (arms !== 0) arms &= arms - 1;
      else link = scratch.listB[link + NEXT_LINK];
      if (more[next + VISIT] === visit) continue;
      more[next + VISIT] = visit;
      found[end++] = next;
    }
  }
  return end;
}

/** The slot that stands for a slot's connected part. */
export function partOf(scratch: Scratch, slot: i32): i32 {
  const more = scratch.listA;
  let part = slot;
  while (more[part + PART] !== part) {
    more[part + PART] = more[more[part + PART] + PART];
    part = more[part + PART];
  }
  return part;
}

/** Starts the graph: the net's terminals, its route, and what that route claims. */
export function drawNet(chip: Chip, scratch: Scratch, net: i32, route: i32): void {
  startSlots(scratch);
  scratch.endB = 0;
  const first = netField(chip, net, FIRST_TERMINAL);
  const end = netField(chip, net, END_TERMINAL);
  let firstGate = pinField(chip, first, FIRST_GATE);
  for (let terminal = first; terminal < end; terminal++)
    if (pinField(chip, terminal, FIRST_GATE) < firstGate) firstGate = pinField(chip, terminal, FIRST_GATE);
  // A net's gates stand together, so a short table finds each one's terminal.
  const terminalOfGate = scratch.listC;
  for (let terminal = first; terminal < end; terminal++) {
    const slot = terminalSlot(scratch, terminal);
    for (let gate = pinField(chip, terminal, FIRST_GATE); gate < pinField(chip, terminal, END_GATE); gate += GATE_WORDS)
      terminalOfGate[gate - firstGate] = slot;
  }
  const pool = chip.pool;
  const slots = scratch.slots;
  for (let piece = route + 1; piece < endOf(chip, route); piece += PIECE_WORDS) {
    const kind = pool[piece] & KIND_BITS;
    const layer = pool[piece] & LAYER_BITS;
    const a = pool[piece + 1];
    const b = pool[piece + 2];
    if (kind === PATCH) continue;
    let slot = ownNode(chip, scratch, layer, a);
    if (kind === ACCESS || kind === PAD) {
      if (kind === ACCESS) addLink(scratch, slot, terminalOfGate[b - firstGate], b);
      if (isLonePad(chip, kind, b)) slots[slot + NOTES] += OWN_PAD;
    } else if (kind === VIA) {
      const upper = ownNode(chip, scratch, layer + 1, b);
      addArm(scratch, slot, upper);
      slots[slot + NOTES] += OWN_PAD;
      slots[upper + NOTES] += OWN_PAD;
    } else {
      const step = xOf(a) === xOf(b) ? 1 << 16 : 1;
      if (kind === CLAIMED) slots[slot + NOTES] += OWN_CLAIM;
      for (let xy = a; xy !== b; xy += step) {
        const next = ownNode(chip, scratch, layer, xy + step);
        if (kind === CLAIMED) slots[next + NOTES] += OWN_CLAIM;
        else addArm(scratch, slot, next);
        slot = next;
      }
    }
  }
}
