// Text as bytes. `bytes.wasm.ts` is the twin, which takes many at once, and may read or write 16 more than it is asked to.
import { Bytes, i32 } from "../arrays.js";

/** Four bytes, the first in the lowest place. */
export function wordAt(text: Bytes, at: i32): i32 {
  return text[at] | (text[at + 1] << 8) | (text[at + 2] << 16) | (text[at + 3] << 24);
}

export function putWord(text: Bytes, at: i32, word: i32): void {
  for (let i = 0; i < 4; i++) text[at + i] = word >> (8 * i);
}

/** The next space or control character. There must be one. */
export function nextSpace(text: Bytes, from: i32): i32 {
  let at = from;
  while (text[at] > 0x20) at++;
  return at;
}

/** How many digits stand here, up to eight; and the number that so many make. */
export function countDigits(text: Bytes, at: i32): i32 {
  let count = 0;
  while (count < 8 && text[at + count] >= 0x30 && text[at + count] <= 0x39) count++;
  return count;
}

export function valueOfDigits(text: Bytes, at: i32, count: i32): i32 {
  let value = 0;
  for (let i = 0; i < count; i++) value = 10 * value + text[at + i] - 0x30;
  return value;
}

/** Where `END ` first stands in `from..end`, in either case; or `end`. */
export function findEnd(text: Bytes, from: i32, end: i32): i32 {
  for (let at = from; at + 4 <= end; at++)
    if ((text[at] | 0x20) === 0x65 && (wordAt(text, at) | 0x202020) === 0x20646e65) return at;
  return end;
}

export function areSame(text: Bytes, a: i32, b: i32, count: i32): boolean {
  for (let i = count - 1; i >= 0; i--) if (text[a + i] !== text[b + i]) return false;
  return true;
}

/** This and the next return where they have ended. */
export function putBytes(text: Bytes, at: i32, from: Bytes, start: i32, end: i32): i32 {
  for (let i = start; i < end; i++) text[at + i - start] = from[i];
  return at + end - start;
}

/** A number above -2³¹, and a space. */
export function putInteger(text: Bytes, from: i32, value: i32): i32 {
  text[from] = 0x2d;
  let end = from + (value < 0 ? 2 : 1);
  for (let rest = Math.abs(value); rest > 9; rest = (rest / 10) | 0) end++;
  for (let at = end - 1, rest = Math.abs(value); at >= from + (value < 0 ? 1 : 0); at--, rest = (rest / 10) | 0)
    text[at] = 0x30 + (rest % 10);
  text[end] = 0x20;
  return end + 1;
}

/** The first of `from..end` that has a byte; or if none has, an offset from `end` on. */
export function nextByte(text: Bytes, from: i32, end: i32, byte: i32): i32 {
  let at = from;
  while (at < end && text[at] !== byte) at++;
  return at;
}
