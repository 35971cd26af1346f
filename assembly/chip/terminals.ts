// The nets to route, their terminals, and the gates by which wires reach those.
import { i32 } from "../arrays.js";
import { Chip } from "./chip.js";
import { yOf } from "./grid.js";

// A net in `Chip.nets`.
export const NET_WORDS: i32 = 11;
export const FIRST_TERMINAL: i32 = 0;
export const END_TERMINAL: i32 = 1;
/** The pool's list of its pieces: see pieces.ts. */
export const ROUTE: i32 = 2;
/** A new route, made while other threads still read the old one. */
export const PROPOSAL: i32 = 3;
export const STATE: i32 = 4;
/** The corners, in tiles, of a box around all that the net has used. */
export const LOW_TILE: i32 = 5;
export const HIGH_TILE: i32 = 6;
/** The length of its spanning tree. */
export const SPAN: i32 = 7;
/** A terminal that the route, or the proposal, leaves unjoined; or -1. */
export const STRANDS: i32 = 8;
export const PROPOSAL_STRANDS: i32 = 9;
/** See items.ts. */
export const ITEMS: i32 = 10;

// Bits of `STATE`.
/** Stage 4 has to look at it. */
export const UNFINISHED: i32 = 1;
export const IN_CONFLICT: i32 = 2;

export const REPAIRED: i32 = 4;
/** It stayed open even where it was free to cross other nets. */
export const WALLED: i32 = 8;
/** See notches.ts. */
export const NOTCHED: i32 = 16;

// A terminal in `Chip.terminals`. Each but a net's first also stands for its connection to an earlier one.
export const TERMINAL_WORDS: i32 = 13;
export const NET: i32 = 0;
/** Its number before the net's terminals were put in tree order. */
export const IDENTITY: i32 = 1;
export const FIRST_GATE: i32 = 2;
export const END_GATE: i32 = 3;
/** Positions. */
export const PIN_X: i32 = 4;
export const PIN_Y: i32 = 5;
export const ROW: i32 = 6;
export const PARENT: i32 = 7;
/** The gate of the column that is kept for it in its row, or -1. */
export const HOME: i32 = 8;
export const PROGRESS: i32 = 9;
/** The pool's list for its connection: pieces if `JOINED`, else a global path. */
export const PATH: i32 = 10;
/** Where the pool holds, for each row that its path visits, the list of pieces laid there; negated if in conflict. */
export const ROW_PIECES: i32 = 11;
/** The lowest and the highest row of its global path, as a pair. */
export const PATH_ROWS: i32 = 12;

// Bits of `PROGRESS`.
/** Stage 1 has made its connection. */
export const JOINED: i32 = 1;
/** Its connection waits for a global path. */
export const STALE: i32 = 2;
/** A global path starts here, or may have to end here. */
export const NEEDS_PATH: i32 = 4;

// A gate in `Chip.gates`: up to 31 nodes of one column, each with a way of its own into the pin.
export const GATE_WORDS: i32 = 3;
/** The layer, then the flags below, then from `PATTERN_SHIFT` the gate's pattern. */
export const GATE_HEAD: i32 = 0;
export const GATE_XY: i32 = 1;
/** Bit i stands for the node i above `GATE_XY`. */
export const GATE_NODES: i32 = 2;
export const LAYER_BITS: i32 = 15;
/** The way in is a via from the layer below, or above; without either, a stub on the gate's layer. */
export const FROM_BELOW: i32 = 16;
export const FROM_ABOVE: i32 = 32;
export const BY_VIA: i32 = 48;
/** A stub against the layer's direction. */
export const CROSSWISE: i32 = 64;
/** The via stands off the grid, so it needs the next or the previous stop, or track, too. */
export const SPILLS_AHEAD: i32 = 128;
export const SPILLS_BEHIND: i32 = 256;
export const SPILLS_NEXT_TRACK: i32 = 512;
export const SPILLS_PREVIOUS_TRACK: i32 = 1024;
export const SPILLS: i32 = 1920;
/** The length of the stub, in half pitches. */
export const STUB_SHIFT: i32 = 11;
export const LONGEST_STUB: i32 = 7;
export const PATTERN_SHIFT: i32 = 14;

/** @inline */
export function netField(chip: Chip, net: i32, field: i32): i32 {
  return chip.nets[net * NET_WORDS + field];
}

/** @inline */
export function setNetField(chip: Chip, net: i32, field: i32, value: i32): void {
  chip.nets[net * NET_WORDS + field] = value;
}

export function setState(chip: Chip, net: i32, bits: i32, on: boolean): void {
  const state = netField(chip, net, STATE);
  setNetField(chip, net, STATE, on ? state | bits : state & ~bits);
}

/** @inline */
export function pinField(chip: Chip, terminal: i32, field: i32): i32 {
  return chip.terminals[terminal * TERMINAL_WORDS + field];
}

/** @inline */
export function setPinField(chip: Chip, terminal: i32, field: i32, value: i32): void {
  chip.terminals[terminal * TERMINAL_WORDS + field] = value;
}

/** A gate's nodes among the `count` (at most 31) from `firstY` up, as bits from 0. @inline */
export function gateNodesFrom(chip: Chip, gate: i32, firstY: i32, count: i32): i32 {
  const shift = yOf(chip.gates[gate + GATE_XY]) - firstY;
  const nodes = chip.gates[gate + GATE_NODES];
  if (shift >= count || shift < -30) return 0;
  return (shift >= 0 ? nodes << shift : nodes >> -shift) & ~(-1 << count);
}

/** @inline */
export function gatePrice(head: i32, viaPrice: i32): i32 {
  return (
    ((head & BY_VIA) !== 0 ? viaPrice : 0) +
    ((head & SPILLS) !== 0 ? viaPrice : 0) +
    ((head >> STUB_SHIFT) & LONGEST_STUB) * ((head & CROSSWISE) !== 0 ? 12 : 4)
  );
}
