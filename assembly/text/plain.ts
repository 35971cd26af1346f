// Most of a large DEF is cells, terminals and points, spelt as tools spell them: upper case, whole numbers, spaces between
// all tokens, and no comments. Kernels read that. They leave an item that has anything else to the reader in
// src/formats/def/, which also gives every error. Each function here takes the offset of a token, and returns that of
// the next.

import { Bytes, Ints, i32 } from "../arrays.js";
import { countDigits, nextSpace, valueOfDigits, wordAt } from "./bytes.js";
import { CE, SOUR } from "./keywords.js";
import { NameIndex, valueOfName } from "./names.js";

/** In place of an offset. Every function passes it on. */
export const NOT_PLAIN: i32 = 0;

// The spaces of `PlainText.known`. Each cell's pins have one, from `PIN_NAMES` on.
export const CELL_NAMES: i32 = 1;
export const LAYER_NAMES: i32 = 2;
export const VIA_NAMES: i32 = 3;
/** The pins of the chip that have just one port. */
export const PORT_NAMES: i32 = 4;
export const PIN_NAMES: i32 = 5;

export const OPEN: i32 = 0x28;
export const CLOSE: i32 = 0x29;
export const STAR: i32 = 0x2a;
export const PLUS: i32 = 0x2b;
export const MINUS: i32 = 0x2d;
export const SEMICOLON: i32 = 0x3b;
const SPACE: i32 = 0x20;
const ZERO: i32 = 0x30;

/** A section of a DEF. No token that starts in it runs to the file's end. */
export class PlainText {
  text!: Bytes;
  end!: i32;
  /** The names that the other reader has met. */
  known!: NameIndex;
  /** Database units in one of the file's, and the most of the file's that a coordinate may have. */
  scale!: i32;
  limit!: i32;
  /** Of the last token, and where the last name ended. */
  value!: i32;
  nameEnd!: i32;
  /** Two words: the offset of a name that was not `known`, and its space. */
  unknown!: Ints;
}

/** From the end of a token. @inline */
export function nextToken(plain: PlainText, end: i32): i32 {
  const text = plain.text;
  if (text[end] > SPACE || end >= plain.end) return NOT_PLAIN;
  let at = end + 1;
  while (text[at] <= SPACE) at++;
  return at;
}

/** @inline */
export function takeMark(plain: PlainText, at: i32, mark: i32): i32 {
  return at !== NOT_PLAIN && plain.text[at] === mark ? nextToken(plain, at + 1) : NOT_PLAIN;
}

/** A keyword of three to eight letters, as two words: see `wordAt`. @inline */
export function takeKeyword(plain: PlainText, at: i32, length: i32, first: i32, second: i32): i32 {
  if (at === NOT_PLAIN || (wordAt(plain.text, at) ^ first) << (length < 4 ? 8 : 0) !== 0) return NOT_PLAIN;
  if (length > 4 && (wordAt(plain.text, at + 4) ^ second) << (8 * (8 - length)) !== 0) return NOT_PLAIN;
  return nextToken(plain, at + length);
}

/** One that could be a comment, a string or punctuation is not plain. @inline */
export function takeName(plain: PlainText, at: i32): i32 {
  const text = plain.text;
  if (at === NOT_PLAIN || text[at] < ZERO || text[at] === SEMICOLON) return NOT_PLAIN;
  plain.nameEnd = nextSpace(text, at);
  return text[plain.nameEnd - 1] === SEMICOLON ? NOT_PLAIN : nextToken(plain, plain.nameEnd);
}

export function takeKnown(plain: PlainText, at: i32, space: i32): i32 {
  const next = takeName(plain, at);
  if (next === NOT_PLAIN) return NOT_PLAIN;
  plain.value = valueOfName(plain.known, space, at, plain.nameEnd);
  if (plain.value >= 0) return next;
  plain.unknown[0] = at;
  plain.unknown[1] = space;
  return NOT_PLAIN;
}

/** In database units. */
export function takeCoordinate(plain: PlainText, start: i32): i32 {
  const text = plain.text;
  const first = text[start] === MINUS ? start + 1 : start;
  let at = first + countDigits(text, first);
  if (start === NOT_PLAIN || at === first) return NOT_PLAIN;
  let value = valueOfDigits(text, first, at - first);
  if (text[at] > SPACE && countDigits(text, at) === 1) value = 10 * value + text[at++] - ZERO;
  if (value > plain.limit) return NOT_PLAIN;
  plain.value = (first > start ? 0 - value : value) * plain.scale;
  return nextToken(plain, at);
}

/** `+ SOURCE DIST` and the like, if that stands here. @inline */
export function skipSource(plain: PlainText, at: i32): i32 {
  const source = takeKeyword(plain, takeMark(plain, at, PLUS), 6, SOUR, CE);
  return source === NOT_PLAIN ? at : takeName(plain, source);
}
