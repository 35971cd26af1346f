// The kernels' types as the TypeScript engine sees them. `arrays.wasm.ts` is the AssemblyScript twin.

export type i32 = number;
export type Ints = Int32Array;
export type Shorts = Uint16Array;
export type Bytes = Uint8Array;
export type Floats = Float64Array;

export const min: (a: i32, b: i32) => i32 = Math.min;
export const max: (a: i32, b: i32) => i32 = Math.max;
export const abs: (a: i32) => i32 = Math.abs;
/** Multiplication that wraps at 32 bits in both engines. */
export const wrappingMultiply: (a: i32, b: i32) => i32 = Math.imul;

/** `condition ? a : b` with no branch, for a condition that the processor could not guess. */
export function pick(condition: boolean, a: i32, b: i32): i32 {
  return condition ? a : b;
}

/** Division toward zero: `/` alone differs between the engines. */
export function divide(a: i32, b: i32): i32 {
  return (a / b) | 0;
}

export function lowestBit(bits: i32): i32 {
  return 31 - Math.clz32(bits & -bits);
}

export function highestBit(bits: i32): i32 {
  return 31 - Math.clz32(bits);
}

export function countBits(bits: i32): i32 {
  const pairs = bits - ((bits >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function fillInts(array: Ints, value: i32, count: i32): void {
  array.fill(value, 0, count);
}

/** Adds to an entry that other threads add to as well, and returns what it held. */
export function atomicAdd(array: Ints, index: i32, value: i32): i32 {
  return Atomics.add(array, index, value);
}

/** Replaces an entry that other threads replace as well, and returns what it held. */
export function atomicExchange(array: Ints, index: i32, value: i32): i32 {
  return Atomics.exchange(array, index, value);
}

/** The same, but only if the entry holds `expected`. */
export function compareExchange(array: Ints, index: i32, expected: i32, value: i32): i32 {
  return Atomics.compareExchange(array, index, expected, value);
}

export function copyInts(to: Ints, toStart: i32, from: Ints, fromStart: i32, count: i32): void {
  for (let i = 0; i < count; i++) to[toStart + i] = from[fromStart + i];
}

/** There must be one from `from` on. It may read 15 entries past that. */
export function firstNonZero(array: Ints, from: i32): i32 {
  let at = from;
  while (array[at] === 0) at++;
  return at;
}

/**
 * Brings an entry into the cache. A kernel that finds its way by what it reads waits for each miss in turn, but a plain
 * loop of these waits for dozens at once. In JavaScript that would gain little.
 */
export function prefetch(_array: Ints | Bytes, _index: i32): void {}

/** A float as an integer: toward zero, and at most 2³⁰ either way. */
export function truncate(value: number): i32 {
  return Math.max(-(1 << 30), Math.min(1 << 30, value)) | 0;
}

export function toFloat(value: i32): number {
  return value;
}
