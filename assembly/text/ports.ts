// The plain items of PINS: `- name + NET net + DIRECTION INPUT + USE SIGNAL + PORT + LAYER layer ( x y ) ( x y ) + PLACED ( x y ) N ;`.
// DIRECTION, USE and PORT may be missing.

import { Ints, i32, max } from "../arrays.js";
import { wordAt } from "./bytes.js";
import { AL, CTIO, DIRE, INPU, LAYE, N, NET, OUTP, PORT, R, SIGN, T, USE, UT } from "./keywords.js";
import { Placements, takePair, takePlacement } from "./placement.js";
import { LAYER_NAMES, MINUS, NOT_PLAIN, PLUS, PlainText, takeKeyword, takeKnown, takeMark, takeName } from "./plain.js";

/** What one call has read. */
export class PortRows {
  /** Offsets. */
  name!: Ints;
  net!: Ints;
  /** 1 for an input, 2 for an output, and 0 if none is stated. */
  direction!: Ints;
  /** 1 if it says USE SIGNAL. */
  isSignal!: Ints;
  layer!: Ints;
  /** Two corners. */
  x0!: Ints;
  y0!: Ints;
  x1!: Ints;
  y1!: Ints;
  placements!: Placements;
  /** One word. */
  count!: Ints;
  capacity!: i32;
}

/** The offset after a keyword that follows a plus sign. */
function takeOptionName(plain: PlainText, at: i32, length: i32, first: i32, second: i32): i32 {
  return takeKeyword(plain, takeMark(plain, at, PLUS), length, first, second);
}

function skipDirection(plain: PlainText, rows: PortRows, row: i32, from: i32): i32 {
  const keyword = takeMark(plain, from, PLUS);
  rows.direction[row] = 0;
  if (keyword === NOT_PLAIN || wordAt(plain.text, keyword) !== DIRE) return from;
  const value = takeKeyword(plain, keyword + 4, 5, CTIO, N);
  const input = takeKeyword(plain, value, 5, INPU, T);
  rows.direction[row] = input === NOT_PLAIN ? 2 : 1;
  return input === NOT_PLAIN ? takeKeyword(plain, value, 6, OUTP, UT) : input;
}

function readPort(plain: PlainText, rows: PortRows, row: i32, from: i32): i32 {
  rows.name[row] = takeMark(plain, from, MINUS);
  rows.net[row] = takeOptionName(plain, takeName(plain, rows.name[row]), 3, NET, 0);
  let at = skipDirection(plain, rows, row, takeName(plain, rows.net[row]));
  const signal = takeKeyword(plain, takeOptionName(plain, at, 3, USE, 0), 6, SIGN, AL);
  rows.isSignal[row] = signal === NOT_PLAIN ? 0 : 1;
  // What is missing is NOT_PLAIN, which comes before any offset.
  at = max(at, signal);
  at = max(at, takeOptionName(plain, at, 4, PORT, 0));
  at = takeKnown(plain, takeOptionName(plain, at, 5, LAYE, R), LAYER_NAMES);
  rows.layer[row] = plain.value;
  at = takePair(plain, rows.x1, rows.y1, row, takePair(plain, rows.x0, rows.y0, row, at));
  return takePlacement(plain, rows.placements, row, at);
}

/** Reads as many as there is room for, and returns the offset after them. */
export function readPorts(plain: PlainText, rows: PortRows, from: i32): i32 {
  let at = from;
  for (rows.count[0] = 0; rows.count[0] < rows.capacity; rows.count[0] += 1) {
    const next = readPort(plain, rows, rows.count[0], at);
    if (next === NOT_PLAIN) break;
    at = next;
  }
  return at;
}
