// The kernels' types as WebAssembly sees them: an array is just a pointer. Twin of `arrays.ts`.

type Word = u32;
export type i32 = valueof<Int32Array>;

@unmanaged @final export class Ints {
  [key: number]: i32;
  @inline @operator("[]") get(i: i32): i32 { return load<i32>(changetype<usize>(this) + (<Word>i << 2)); }
  @inline @operator("[]=") set(i: i32, value: i32): void { store<i32>(changetype<usize>(this) + (<Word>i << 2), value); }
}

@unmanaged @final export class Shorts {
  [key: number]: i32;
  @inline @operator("[]") get(i: i32): i32 { return load<u16>(changetype<usize>(this) + (<Word>i << 1)); }
  @inline @operator("[]=") set(i: i32, value: i32): void { store<u16>(changetype<usize>(this) + (<Word>i << 1), value); }
}

@unmanaged @final export class Bytes {
  [key: number]: i32;
  @inline @operator("[]") get(i: i32): i32 { return load<u8>(changetype<usize>(this) + <Word>i); }
  @inline @operator("[]=") set(i: i32, value: i32): void { store<u8>(changetype<usize>(this) + <Word>i, value); }
}

@unmanaged @final export class Floats {
  [key: number]: f64;
  @inline @operator("[]") get(i: i32): f64 { return load<f64>(changetype<usize>(this) + (<Word>i << 3)); }
  @inline @operator("[]=") set(i: i32, value: f64): void { store<f64>(changetype<usize>(this) + (<Word>i << 3), value); }
}

@inline export function toFloat(value: i32): f64 { return <f64>value; }
@inline export function min(a: i32, b: i32): i32 { return select(a, b, a < b); }
@inline export function max(a: i32, b: i32): i32 { return select(a, b, a > b); }
@inline export function abs(a: i32): i32 { return select(-a, a, a < 0); }
@inline export function pick(condition: boolean, a: i32, b: i32): i32 { return select(a, b, condition); }
@inline export function wrappingMultiply(a: i32, b: i32): i32 { return a * b; }
@inline export function divide(a: i32, b: i32): i32 { return a / b; }
@inline export function lowestBit(bits: i32): i32 { return ctz(bits); }
@inline export function highestBit(bits: i32): i32 { return 31 - clz(bits); }
@inline export function countBits(bits: i32): i32 { return popcnt(bits); }

export function fillInts(array: Ints, value: i32, count: i32): void {
  const four = i32x4.splat(value);
  let i = 0;
  for (; i + 4 <= count; i += 4) v128.store(changetype<usize>(array) + (<Word>i << 2), four);
  for (; i < count; i++) array[i] = value;
}

@inline export function atomicAdd(array: Ints, index: i32, value: i32): i32 {
  return atomic.add<i32>(changetype<usize>(array) + (<Word>index << 2), value);
}

@inline export function atomicExchange(array: Ints, index: i32, value: i32): i32 {
  return atomic.xchg<i32>(changetype<usize>(array) + (<Word>index << 2), value);
}

@inline export function compareExchange(array: Ints, index: i32, expected: i32, value: i32): i32 {
  return atomic.cmpxchg<i32>(changetype<usize>(array) + (<Word>index << 2), expected, value);
}

export function copyInts(to: Ints, toStart: i32, from: Ints, fromStart: i32, count: i32): void {
  const target = changetype<usize>(to) + (<Word>toStart << 2), source = changetype<usize>(from) + (<Word>fromStart << 2);
  let i = 0;
  for (; i + 4 <= count; i += 4) v128.store(target + (<Word>i << 2), v128.load(source + (<Word>i << 2)));
  for (; i < count; i++) to[toStart + i] = from[fromStart + i];
}

@inline export function firstNonZero(array: Ints, from: i32): i32 {
  const zero = i8x16.splat(0);
  let at = from - 16, found = 0;
  do {
    at += 16;
    const address = changetype<usize>(array) + (<Word>at << 2);
    const low = i16x8.narrow_i32x4_s(v128.load(address), v128.load(address, 16));
    const high = i16x8.narrow_i32x4_s(v128.load(address, 32), v128.load(address, 48));
    found = i8x16.bitmask(i8x16.eq(i8x16.narrow_i16x8_s(low, high), zero)) ^ 0xffff;
  } while (found == 0);
  return at + ctz(found);
}

// The compilers keep an atomic load whose value is unused, but only from a memory that `asconfig.json` calls shared.
@inline export function prefetch<Array>(array: Array, index: i32): void {
  atomic.load<u8>(changetype<usize>(array) + (<Word>index << (array instanceof Ints ? 2 : 0)));
}

@inline export function truncate(value: f64): i32 { return <i32>Math.max(-1073741824.0, Math.min(1073741824.0, value)); }
