// The plain items of COMPONENTS: `- name cell + SOURCE DIST + PLACED ( x y ) N ;`, or FIXED.
import { Ints, i32, min } from "../arrays.js";
import { D, ED, FIXE, PLAC } from "./keywords.js";
import { addName, findName, NameIndex } from "./names.js";
import {
  CELL_NAMES,
  CLOSE,
  MINUS,
  NOT_PLAIN,
  nextToken,
  OPEN,
  PLUS,
  PlainText,
  SEMICOLON,
  skipSource,
  takeCoordinate,
  takeKeyword,
  takeKnown,
  takeMark,
  takeName,
} from "./plain.js";

/** What one call has read. */
export class ComponentRows {
  cell!: Ints;
  x!: Ints;
  y!: Ints;
  orientation!: Ints;
  isFixed!: Ints;
  capacity!: i32;
}

/** In the order N, W, S, E, and then the same after F. @inline */
function takeOrientation(plain: PlainText, at: i32): i32 {
  const flips = plain.text[at] === 0x46 ? 1 : 0;
  const letter = plain.text[at + flips];
  const turns = letter === 0x4e ? 0 : letter === 0x53 ? 2 : letter === 0x57 ? 1 : letter === 0x45 ? 3 : -1;
  plain.value = 4 * flips + turns;
  return at === NOT_PLAIN || turns < 0 ? NOT_PLAIN : nextToken(plain, at + flips + 1);
}

function readComponent(plain: PlainText, names: NameIndex, rows: ComponentRows, row: i32, from: i32): i32 {
  const start = takeMark(plain, from, MINUS);
  let at = takeName(plain, start);
  const end = plain.nameEnd;
  at = takeMark(plain, skipSource(plain, takeKnown(plain, at, CELL_NAMES)), PLUS);
  rows.cell[row] = plain.value;
  const placed = takeKeyword(plain, at, 6, PLAC, ED);
  rows.isFixed[row] = placed === NOT_PLAIN ? 1 : 0;
  at = takeCoordinate(plain, takeMark(plain, placed === NOT_PLAIN ? takeKeyword(plain, at, 5, FIXE, D) : placed, OPEN));
  rows.x[row] = plain.value;
  at = takeCoordinate(plain, at);
  rows.y[row] = plain.value;
  at = takeMark(plain, takeOrientation(plain, takeMark(plain, at, CLOSE)), SEMICOLON);
  rows.orientation[row] = plain.value;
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
