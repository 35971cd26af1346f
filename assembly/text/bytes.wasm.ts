// The twin of `bytes.ts`.
import { abs, Bytes, i32 } from "../arrays";

@inline function addressOf(text: Bytes, at: i32): usize { return changetype<usize>(text) + <usize>at; }

@inline export function wordAt(text: Bytes, at: i32): i32 { return load<i32>(addressOf(text, at)); }
@inline export function putWord(text: Bytes, at: i32, word: i32): void { store<i32>(addressOf(text, at), word); }

@inline export function nextSpace(text: Bytes, from: i32): i32 {
  let at = from - 16, spaces = 0;
  do {
    at += 16;
    spaces = i8x16.bitmask(i8x16.le_u(v128.load(addressOf(text, at)), i8x16.splat(0x20)));
  } while (spaces == 0);
  return at + ctz(spaces);
}

@inline export function countDigits(text: Bytes, at: i32): i32 {
  const values = load<u64>(addressOf(text, at)) ^ 0x3030303030303030;
  return <i32>ctz(((values & 0x7f7f7f7f7f7f7f7f) + 0x7676767676767676 | values) & 0x8080808080808080) >> 3;
}

// Each step joins all the numbers in the word in pairs. There must be a digit.
@inline export function valueOfDigits(text: Bytes, at: i32, count: i32): i32 {
  const ones = (load<u64>(addressOf(text, at)) & 0x0f0f0f0f0f0f0f0f) << <u64>(64 - 8 * count);
  const twos = (ones * 10 + (ones >> 8)) & 0x00ff00ff00ff00ff, fours = (twos * 100 + (twos >> 16)) & 0x0000ffff0000ffff;
  return <i32>(fours * 10000 + (fours >> 32));
}

@inline function isLetter(text: Bytes, at: i32, letter: i8): v128 { return i8x16.eq(v128.or(v128.load(addressOf(text, at)), i8x16.splat(0x20)), i8x16.splat(letter)); }

export function findEnd(text: Bytes, from: i32, end: i32): i32 {
  for (let at = from; at + 4 <= end; at += 16) {
    const spaces = i8x16.eq(v128.load(addressOf(text, at + 3)), i8x16.splat(0x20));
    const found = i8x16.bitmask(v128.and(v128.and(isLetter(text, at, 0x65), isLetter(text, at + 1, 0x6e)), v128.and(isLetter(text, at + 2, 0x64), spaces)));
    if (found != 0) return select(at + ctz(found), end, at + ctz(found) + 4 <= end);
  }
  return end;
}

@inline export function areSame(text: Bytes, a: i32, b: i32, count: i32): boolean {
  let at = -16, unlike = 0;
  do {
    at += 16;
    unlike = i8x16.bitmask(i8x16.eq(v128.load(addressOf(text, a + at)), v128.load(addressOf(text, b + at)))) ^ 0xffff;
  } while ((unlike | (count - at - 17) >> 31) == 0);
  return at + ctz(unlike | 0x10000) >= count;
}

@inline export function putBytes(text: Bytes, at: i32, from: Bytes, start: i32, end: i32): i32 {
  let i = start;
  do v128.store(addressOf(text, at + i - start), v128.load(addressOf(from, i)));
  while ((i += 16) < end);
  return at + end - start;
}

/** The values of eight digits, the first in the lowest byte: each step halves all the numbers in the word at once. */
@inline function eightDigits(value: u32): u64 {
  const high = value / 10000, fours = <u64>high | <u64>(value - high * 10000) << 32;
  const hundreds = (fours * 10486 >> 20) & 0x0000007f0000007f, twos = hundreds | (fours - hundreds * 100) << 16;
  const tens = (twos * 103 >> 10) & 0x000f000f000f000f;
  return tens | (twos - tens * 10) << 8;
}

@inline function putDigits(text: Bytes, at: i32, digits: u64, skipped: i32): i32 {
  store<u64>(addressOf(text, at), (digits | 0x3030303030303030) >> <u64>(8 * skipped));
  return at + 8 - skipped;
}

@inline export function putInteger(text: Bytes, from: i32, value: i32): i32 {
  // The sign is always written, and stepped over only if it is meant.
  text[from] = 0x2d;
  const size = <u32>abs(value), isLong = size >= 100_000_000, first = eightDigits(isLong ? size / 100_000_000 : size);
  let at = putDigits(text, from + (value >>> 31), first, <i32>ctz(first | 1 << 56) >> 3);
  if (isLong) at = putDigits(text, at, eightDigits(size % 100_000_000), 0);
  text[at] = 0x20;
  return at + 1;
}

@inline export function nextByte(text: Bytes, from: i32, end: i32, byte: i32): i32 {
  let at = from, found = 0;
  for (; at < end; at += 32) {
    const wanted = i8x16.splat(<i8>byte);
    found = i8x16.bitmask(i8x16.eq(v128.load(addressOf(text, at)), wanted)) | i8x16.bitmask(i8x16.eq(v128.load(addressOf(text, at), 16), wanted)) << 16;
    if (found != 0) break;
  }
  return at + ctz(found);
}
