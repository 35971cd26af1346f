// Collects a net's pieces from all its rows into its route, and joins the wires that were cut at the rows' edges.
import { abs, i32 } from "../../arrays.js";
import { Chip, Scratch } from "../chip.js";
import { nodeOf, xOf, yOf } from "../grid.js";
import { boundRoute, CAME_IN, emit, GOES_ON, LEFT_OVER, PIECE_WORDS, WIRE } from "../pieces.js";
import { EMPTY, endOf, keep } from "../pool.js";
import { isTooShort } from "../prices.js";
import { rowsOfPath } from "../row-index.js";
import { addSlot, dropSlots, findSlot, NOTES, SLOT_WORDS, startSlots } from "../search.js";
import {
  END_TERMINAL,
  FIRST_TERMINAL,
  IN_CONFLICT,
  JOINED,
  LAYER_BITS,
  netField,
  PATH,
  PROGRESS,
  pinField,
  ROUTE,
  ROW_PIECES,
  STATE,
  setNetField,
  UNFINISHED,
} from "../terminals.js";

/** Copies a list's pieces, but only files the wires that come in from below. Returns false if the list is incomplete. */
function collect(chip: Chip, scratch: Scratch, list: i32): boolean {
  const pool = chip.pool;
  const end = endOf(chip, list);
  let complete = true;
  for (let piece = list + 1; piece < end; piece += PIECE_WORDS) {
    const head = pool[piece];
    if (head === LEFT_OVER) complete = false;
    else if ((head & CAME_IN) === 0) emit(scratch, head, pool[piece + 1], pool[piece + 2]);
    else scratch.slots[addSlot(scratch, nodeOf(chip, head & LAYER_BITS, pool[piece + 1]), 0, 0) + NOTES] = piece;
  }
  return complete;
}

/** Returns false if a wire finds no sequel, or stays too short. */
function joinCutWires(chip: Chip, scratch: Scratch): boolean {
  const out = scratch.out;
  let sequels = 0;
  let complete = true;
  for (let piece = 0; piece < scratch.outEnd; piece += PIECE_WORDS) {
    if ((out[piece] & GOES_ON) === 0) continue;
    const layer = out[piece] & LAYER_BITS;
    while ((out[piece] & GOES_ON) !== 0) {
      const slot = findSlot(scratch, nodeOf(chip, layer, out[piece + 2]));
      if (slot === 0) {
        complete = false;
        break;
      }
      const sequel = scratch.slots[slot + NOTES];
      out[piece] = chip.pool[sequel];
      out[piece + 2] = chip.pool[sequel + 2];
      sequels++;
    }
    out[piece] = WIRE | layer;
    if (isTooShort(chip, layer, yOf(out[piece + 1]), yOf(out[piece + 2]))) complete = false;
  }
  return complete && scratch.slotEnd === (sequels + 1) * SLOT_WORDS;
}

export function gatherRoute(chip: Chip, scratch: Scratch, net: i32): void {
  startSlots(scratch);
  scratch.outEnd = 0;
  let complete = true;
  let conflict = false;
  for (
    let terminal = netField(chip, net, FIRST_TERMINAL) + 1;
    terminal < netField(chip, net, END_TERMINAL);
    terminal++
  ) {
    const path = pinField(chip, terminal, PATH);
    if (path === EMPTY) complete = false;
    else if ((pinField(chip, terminal, PROGRESS) & JOINED) !== 0) collect(chip, scratch, path);
    const rows = rowsOfPath(chip, terminal);
    for (let row = xOf(rows); row <= yOf(rows); row++) {
      const pieces = chip.pool[pinField(chip, terminal, ROW_PIECES) + row];
      if (pieces < 0) conflict = true;
      if (!collect(chip, scratch, abs(pieces))) complete = false;
    }
  }
  if (!joinCutWires(chip, scratch)) complete = false;
  dropSlots(scratch, SLOT_WORDS);
  const route = keep(chip, scratch);
  setNetField(chip, net, ROUTE, route);
  boundRoute(chip, net, route);
  setNetField(chip, net, STATE, (complete ? 0 : UNFINISHED) | (conflict ? IN_CONFLICT : 0));
}
