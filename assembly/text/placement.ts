// `+ PLACED ( x y ) N`, or FIXED, as components and ports have it.
import { Ints, i32 } from "../arrays.js";
import { D, ED, FIXE, PLAC } from "./keywords.js";
import {
  CLOSE,
  NOT_PLAIN,
  nextToken,
  OPEN,
  PLUS,
  PlainText,
  SEMICOLON,
  takeCoordinate,
  takeKeyword,
  takeMark,
} from "./plain.js";

/** In the order N, W, S, E, and then the same after F. @inline */
function takeOrientation(plain: PlainText, at: i32): i32 {
  const flips = plain.text[at] === 0x46 ? 1 : 0;
  const letter = plain.text[at + flips];
  const turns = letter === 0x4e ? 0 : letter === 0x53 ? 2 : letter === 0x57 ? 1 : letter === 0x45 ? 3 : -1;
  plain.value = 4 * flips + turns;
  return at === NOT_PLAIN || turns < 0 ? NOT_PLAIN : nextToken(plain, at + flips + 1);
}

/** Per item of one call. */
export class Placements {
  x!: Ints;
  y!: Ints;
  orientation!: Ints;
  isFixed!: Ints;
}

/** @inline */
export function takePair(plain: PlainText, xs: Ints, ys: Ints, row: i32, from: i32): i32 {
  let at = takeCoordinate(plain, takeMark(plain, from, OPEN));
  xs[row] = plain.value;
  at = takeCoordinate(plain, at);
  ys[row] = plain.value;
  return takeMark(plain, at, CLOSE);
}

/** It must end its item. @inline */
export function takePlacement(plain: PlainText, rows: Placements, row: i32, from: i32): i32 {
  const keyword = takeMark(plain, from, PLUS);
  const placed = takeKeyword(plain, keyword, 6, PLAC, ED);
  rows.isFixed[row] = placed === NOT_PLAIN ? 1 : 0;
  const point = placed === NOT_PLAIN ? takeKeyword(plain, keyword, 5, FIXE, D) : placed;
  const end = takeOrientation(plain, takePair(plain, rows.x, rows.y, row, point));
  rows.orientation[row] = plain.value;
  return takeMark(plain, end, SEMICOLON);
}
