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
@inline export function countFlagged(nodes: Bytes, start: i32, count: i32, flags: i32): i32 {
  const wanted = i8x16.splat(<i8>flags), line = changetype<usize>(nodes) + <usize>(start & ~63);
  const plain = unflagged(line, wanted) | unflagged(line + 16, wanted) << 16 | unflagged(line + 32, wanted) << 32 | unflagged(line + 48, wanted) << 48;
  return <i32>popcnt(~plain >> <u64>start << <u64>(64 - count));
}

@inline export function mergeFlags(nodes: Bytes, start: i32, stamp: Bytes, stampStart: i32, count: i32): void {
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  let to = changetype<usize>(nodes) + <usize>start, from = changetype<usize>(stamp) + <usize>stampStart;
  for (let left = count; left > 0; left -= 16, to += 16, from += 16) {
    const inside = i8x16.lt_s(lanes, i8x16.splat(<i8>select(16, left, left > 16)));
    v128.store(to, v128.or(v128.load(to), v128.and(v128.load(from), inside)));
  }
}

// The bytes past the end may be another thread's. So it takes the first and the last of a size that fits, which may overlap.
@inline export function addToNodes(nodes: Bytes, start: i32, count: i32, amount: i32, flags: i32): boolean {
  const added = i8x16.splat(<i8>amount), at = changetype<usize>(nodes) + <usize>start, end = at + <usize>count;
  let seen = added;
  if (count >= 16) {
    const second = at + <usize>min(16, count - 16), third = at + <usize>min(32, count - 16);
    const a = i8x16.add(v128.load(at), added), b = i8x16.add(v128.load(second), added);
    const c = i8x16.add(v128.load(third), added), d = i8x16.add(v128.load(end - 16), added);
    v128.store(at, a); v128.store(second, b); v128.store(third, c); v128.store(end - 16, d);
    seen = v128.or(v128.or(a, b), v128.or(c, d));
  } else if (count >= 4) {
    const second = at + <usize>min(4, count - 4), third = at + <usize>min(8, count - 4);
    seen = i8x16.add(i32x4(load<i32>(at), load<i32>(second), load<i32>(third), load<i32>(end - 4)), added);
    v128.store32_lane(at, seen, 0); v128.store32_lane(second, seen, 1); v128.store32_lane(third, seen, 2); v128.store32_lane(end - 4, seen, 3);
  } else {
    const middle = at + <usize>(count >> 1);
    const a = <i32>load<u8>(at) + amount, b = <i32>load<u8>(middle) + amount, c = <i32>load<u8>(end - 1) + amount;
    store<u8>(at, a); store<u8>(middle, b); store<u8>(end - 1, c);
    return ((a | b | c) & flags) != 0;
  }
  return v128.any_true(v128.and(seen, i8x16.splat(<i8>flags)));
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
