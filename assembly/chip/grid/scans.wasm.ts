// The SIMD twin of `scans.ts`.
import { Bytes, Ints, i32, min } from "../../arrays";

export function sweepFreeTracks(nodes: Bytes, start: i32, stride: i32, columns: i32, tracks: i32, flags: i32, free: Ints): void {
  const wanted = i32x4.splat(flags), zero = i32x4.splat(0);
  for (let column = 0; column < columns; column += 4) {
    let bits = zero;
    let at = changetype<usize>(nodes) + <usize>(start + (tracks - 1) * stride + column);
    for (let track = 0; track < tracks; track++, at -= <usize>stride) {
      const four = i32x4.extend_low_i16x8_u(v128.load8x8_u(at));
      bits = i32x4.sub(i32x4.add(bits, bits), i32x4.eq(v128.and(four, wanted), zero));
    }
    v128.store(changetype<usize>(free) + (<usize>column << 2), bits);
  }
}

@inline function unflagged(at: usize, wanted: v128): u64 {
  return <u64><u32>i8x16.bitmask(i8x16.eq(v128.and(v128.load(at), wanted), i8x16.splat(0)));
}

// A whole cache line at once: a loop that is as long as the span would end where the processor cannot guess.
@inline function flaggedInLine(nodes: Bytes, start: i32, flags: i32): u64 {
  const wanted = i8x16.splat(<i8>flags), line = changetype<usize>(nodes) + <usize>(start & ~63);
  return ~(unflagged(line, wanted) | unflagged(line + 16, wanted) << 16 | unflagged(line + 32, wanted) << 32 | unflagged(line + 48, wanted) << 48);
}

@inline export function countFlagged(nodes: Bytes, start: i32, count: i32, flags: i32): i32 {
  return <i32>popcnt(flaggedInLine(nodes, start, flags) >> <u64>start << <u64>(64 - count));
}

@inline export function clearAround(nodes: Bytes, start: i32, flags: i32): i32 {
  const flagged = flaggedInLine(nodes, start, flags), ahead = <u64>-1 << <u64>start;
  return (64 - <i32>clz(flagged & ~ahead)) | (<i32>ctz(flagged & ahead) << 16);
}

// A store writes all its lanes back. Aligned, it keeps to its own track: the bytes past that may be another thread's.
@inline export function mergeFlags(nodes: Bytes, start: i32, stamp: Bytes, stampStart: i32, count: i32): void {
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  for (let at = -(start & 15); at < count; at += 16) {
    const to = changetype<usize>(nodes) + <usize>(start + at), flags = v128.load(changetype<usize>(stamp) + <usize>(stampStart + at));
    const inside = v128.andnot(i8x16.lt_s(lanes, i8x16.splat(<i8>min(16, count - at))), i8x16.lt_s(lanes, i8x16.splat(<i8>-min(0, at))));
    v128.store(to, v128.or(v128.load(to), v128.and(flags, inside)));
  }
}

// Only whole vectors: the bytes past the end may be another thread's.
@inline export function addToNodes(nodes: Bytes, start: i32, count: i32, amount: i32, flags: i32): boolean {
  const added = i8x16.splat(<i8>amount);
  let at = changetype<usize>(nodes) + <usize>start;
  let left = count, seen = 0;
  let lanes = i8x16.splat(0);
  for (; left >= 16; left -= 16, at += 16) {
    const sum = i8x16.add(v128.load(at), added);
    v128.store(at, sum);
    lanes = v128.or(lanes, sum);
  }
  for (; left > 0; left--, at++) {
    const sum = <i32>load<u8>(at) + amount;
    store<u8>(at, sum);
    seen |= sum;
  }
  return (seen & flags) != 0 || v128.any_true(v128.and(lanes, i8x16.splat(<i8>flags)));
}

export function setFlag(nodes: Bytes, start: i32, count: i32, flag: i32): void {
  const flags = i8x16.splat(<i8>flag);
  let at = changetype<usize>(nodes) + <usize>start;
  let left = count;
  for (; left >= 16; left -= 16, at += 16) v128.store(at, v128.or(v128.load(at), flags));
  for (; left > 0; left--, at++) store<u8>(at, load<u8>(at) | flag);
}

@inline export function countAlikeEdges(edges: Ints, start: i32, side: i32, most: i32, mostUses: i32): i32 {
  const first = i32x4.splat(edges[start]), limit = i32x4.splat(mostUses + 1);
  // Going west, each vector ends at the edge that comes first.
  let at = changetype<usize>(edges) + (<usize>(start + side + 3 * (side >> 1)) << 2);
  let count = 1, unlike = 0;
  do {
    const four = v128.load(at);
    const isSpare = v128.and(i32x4.eq(i32x4.shl(four, 16), i32x4.shl(first, 16)), i32x4.lt_s(i32x4.shr_s(four, 16), limit));
    unlike = i32x4.bitmask(v128.or(i32x4.eq(four, first), isSpare)) ^ 15;
    count += select(min(4, clz(unlike << 28)), ctz(unlike | 16), side < 0);
    at += <usize>(side << 4);
  } while ((unlike | ((most - 1 - count) >> 31)) == 0);
  return min(count, most);
}
