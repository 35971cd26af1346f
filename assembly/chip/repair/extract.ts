// Turns a net's graph back into a route.
import { i32 } from "../../arrays.js";
import { Chip, Scratch } from "../chip.js";
import { atStop, HALO, isHorizontal, nodeOf, onTrack, pair, stopCount, stopOf, trackOf, xOf, yOf } from "../grid.js";
import { ACCESS, CLAIMED, emit, emitAlong, emitVia, PAD, PATCH, WIRE } from "../pieces.js";
import { keep } from "../pool.js";
import { lengthen, notesAt } from "../prices.js";
import { LAYER, NOTES, SLOT_WORDS, XY } from "../search.js";
import { BY_VIA, GATE_HEAD, SPILLS } from "../terminals.js";
import { spilledPad, spilledStops, spilledTrack } from "./end-prices.js";
import {
  EAST,
  FIRST_LINK,
  follow,
  hasMetal,
  isTerminal,
  LINK_GATE,
  NEW_CLAIM,
  NEXT_LINK,
  NORTH,
  ownNode,
  UP,
} from "./net-graph.js";

function claim(chip: Chip, scratch: Scratch, layer: i32, track: i32, from: i32, to: i32): void {
  for (let stop = from; stop <= to; stop++)
    scratch.slots[ownNode(chip, scratch, layer, onTrack(chip, layer, track, stop)) + NOTES] |= NEW_CLAIM;
}

/** Emits a node's ways into pins. Returns true if one is a stub, whose pin gives the wire its area. */
function emitAccesses(chip: Chip, scratch: Scratch, slot: i32): boolean {
  const layer = scratch.slots[slot + LAYER];
  const xy = scratch.slots[slot + XY];
  let stub = false;
  for (let link = scratch.listA[slot + FIRST_LINK]; link >= 0; link = scratch.listB[link + NEXT_LINK]) {
    const gate = scratch.listB[link + LINK_GATE];
    const head = chip.gates[gate + GATE_HEAD];
    emit(scratch, ACCESS | layer, xy, gate);
    if ((head & BY_VIA) === 0) stub = true;
    if ((head & SPILLS) === 0) continue;
    const stops = spilledStops(chip, head, stopOf(chip, layer, xy));
    const track = trackOf(chip, layer, xy);
    claim(chip, scratch, layer, track, xOf(stops), yOf(stops));
    claim(chip, scratch, layer, spilledTrack(head, track), xOf(stops), yOf(stops));
    if (spilledPad(chip, head, xy) !== xy) emit(scratch, PAD | layer, spilledPad(chip, head, xy), 0);
  }
  return stub;
}

/** Emits the wire that starts at a slot and runs along its track. Returns false if it cannot get its area. */
function emitRunFrom(chip: Chip, scratch: Scratch, first: i32): boolean {
  const slots = scratch.slots;
  const layer = slots[first + LAYER];
  const along = isHorizontal(chip, layer) ? EAST : NORTH;
  const jogArms = 3 << (along ^ 2);
  let hasArea = false;
  let last = first;
  for (;;) {
    slots[last + NOTES] |= NEW_CLAIM;
    if (emitAccesses(chip, scratch, last) || (slots[last + NOTES] & jogArms) !== 0) hasArea = true;
    if ((slots[last + NOTES] & (1 << UP)) !== 0) emitVia(chip, scratch, layer, slots[last + XY]);
    if ((slots[last + NOTES] & (1 << along)) === 0) break;
    last = follow(chip, scratch, last, along);
  }
  const track = trackOf(chip, layer, slots[first + XY]);
  const from = stopOf(chip, layer, slots[first + XY]);
  const to = stopOf(chip, layer, slots[last + XY]);
  const longer = hasArea ? pair(from, to) : lengthen(chip, scratch, layer, track, from, to);
  const metal = longer === -1 ? pair(from, to) : longer;
  emitAlong(chip, scratch, WIRE | layer, track, from, to);
  emitAlong(chip, scratch, PATCH | layer, track, xOf(metal), from);
  emitAlong(chip, scratch, PATCH | layer, track, to, yOf(metal));
  claim(chip, scratch, layer, track, xOf(metal), from - 1);
  claim(chip, scratch, layer, track, to + 1, atStop(chip, layer, yOf(metal), HALO));
  return longer !== -1;
}

function emitJogFrom(chip: Chip, scratch: Scratch, first: i32, direction: i32): void {
  let last = first;
  while ((scratch.slots[last + NOTES] & (1 << direction)) !== 0) last = follow(chip, scratch, last, direction);
  emit(scratch, WIRE | scratch.slots[first + LAYER], scratch.slots[first + XY], scratch.slots[last + XY]);
}

function isClaimed(chip: Chip, scratch: Scratch, layer: i32, track: i32, stop: i32): boolean {
  if (stop < 0 || stop >= stopCount(chip, layer)) return false;
  return (notesAt(scratch, nodeOf(chip, layer, onTrack(chip, layer, track, stop))) & NEW_CLAIM) !== 0;
}

function emitClaims(chip: Chip, scratch: Scratch): void {
  const slots = scratch.slots;
  for (let slot = SLOT_WORDS; slot < scratch.slotEnd; slot += SLOT_WORDS) {
    if ((slots[slot + NOTES] & NEW_CLAIM) === 0) continue;
    const layer = slots[slot + LAYER];
    const track = trackOf(chip, layer, slots[slot + XY]);
    const from = stopOf(chip, layer, slots[slot + XY]);
    if (isClaimed(chip, scratch, layer, track, from - 1)) continue;
    let to = from;
    while (isClaimed(chip, scratch, layer, track, to + 1)) to++;
    emitAlong(chip, scratch, CLAIMED | layer, track, from, to);
  }
}

export function extractRoute(chip: Chip, scratch: Scratch): i32 {
  const slots = scratch.slots;
  const end = scratch.slotEnd;
  scratch.outEnd = 0;
  for (let slot = SLOT_WORDS; slot < end; slot += SLOT_WORDS) {
    const notes = slots[slot + NOTES];
    if (!hasMetal(notes) || isTerminal(scratch, slot)) continue;
    const along = isHorizontal(chip, slots[slot + LAYER]) ? EAST : NORTH;
    // A wire that cannot get its area claims its first node twice, and so stays in conflict until it has moved.
    if ((notes & (2 << along)) === 0 && !emitRunFrom(chip, scratch, slot))
      emit(scratch, CLAIMED | slots[slot + LAYER], slots[slot + XY], slots[slot + XY]);
    if (((notes >> (along ^ 2)) & 3) === 1) emitJogFrom(chip, scratch, slot, along ^ 2);
  }
  emitClaims(chip, scratch);
  return keep(chip, scratch);
}
