// The plain items of COMPONENTS: `- name cell + SOURCE DIST + PLACED ( x y ) N ;`, or FIXED.

import { Ints, i32, min } from "../arrays.js";
import { addName, findName, NameIndex } from "./names.js";
import { Placements, takePlacement } from "./placement.js";
import { CELL_NAMES, MINUS, NOT_PLAIN, PlainText, skipSource, takeKnown, takeMark, takeName } from "./plain.js";

/** What one call has read. */
export class ComponentRows {
  cell!: Ints;
  placements!: Placements;
  capacity!: i32;
}

function readComponent(plain: PlainText, names: NameIndex, rows: ComponentRows, row: i32, from: i32): i32 {
  const start = takeMark(plain, from, MINUS);
  let at = takeName(plain, start);
  const end = plain.nameEnd;
  at = takeKnown(plain, at, CELL_NAMES);
  rows.cell[row] = plain.value;
  at = takePlacement(plain, rows.placements, row, skipSource(plain, at));
  if (at === NOT_PLAIN || findName(names, 0, start, end) >= 0) return NOT_PLAIN;
  addName(names, 0, start, end);
  return at;
}

/** Reads as many as there is room for, and returns the offset after them. `names` tells how many that were. */
export function readComponents(plain: PlainText, names: NameIndex, rows: ComponentRows, from: i32): i32 {
  const room = min(rows.capacity, names.capacity - names.count[0]);
  let at = from;
  for (let row = 0; row < room; row++) {
    const next = readComponent(plain, names, rows, row, at);
    if (next === NOT_PLAIN) break;
    at = next;
  }
  return at;
}
