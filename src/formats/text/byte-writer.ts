// Text and numbers written straight into bytes. The `put` functions take an offset and return the next one,
// so that a hot loop can keep it in a register. Each may spill up to `SPILL` bytes past its end.

const SPILL = 16;
/** The most that `putInteger` writes. */
export const INTEGER_BYTES = 12;

/** A short text, packed so that it can be written eight bytes at a time. No UTF-8 reads as a NaN, so a copy is exact. */
export interface Phrase {
  words: Float64Array;
  length: number;
}

export function phrase(text: string): Phrase {
  const bytes = new TextEncoder().encode(text);
  const padded = new DataView(new ArrayBuffer(bytes.length + SPILL));
  new Uint8Array(padded.buffer).set(bytes);
  const length = Math.max(2, Math.ceil(bytes.length / 8));
  return { words: Float64Array.from({ length }, (_, word) => padded.getFloat64(word * 8, true)), length: bytes.length };
}

export function putPhrase(view: DataView, at: number, { words, length }: Phrase): number {
  view.setFloat64(at, words[0], true);
  view.setFloat64(at + 8, words[1], true);
  for (let word = 2; word * 8 < length; word++) view.setFloat64(at + word * 8, words[word], true);
  return at + length;
}

/** The four digits of each number below 10,000, the first in the lowest byte. The first `ByteWriter` fills it. */
const DIGITS = /* @__PURE__ */ new Int32Array(10_000);

/** A 32-bit integer, and a space. */
export function putInteger(view: DataView, from: number, signed: number): number {
  // The sign is always written, and stepped over only if it is meant.
  view.setUint8(from, 0x2d);
  let at = from + (signed >>> 31);
  const value = Math.abs(signed) | 0;
  const high = (value / 10_000) | 0;
  const top = (high / 10_000) | 0;
  const lead = DIGITS[top > 0 ? top : high > 0 ? high : value];
  // The lowest set bit of the digits' values tells how many leading zeros there are.
  const values = (lead & 0x0f0f0f0f) | 0x01000000;
  const zeros = (31 - Math.clz32(values & -values)) >> 3;
  view.setInt32(at, lead >> (zeros << 3), true);
  at += 4 - zeros;
  view.setInt32(at, DIGITS[high - top * 10_000], true);
  at += top > 0 ? 4 : 0;
  view.setInt32(at, DIGITS[value - high * 10_000], true);
  at += high > 0 ? 4 : 0;
  view.setUint8(at, 0x20);
  return at + 1;
}

/** A buffer that grows. Only `text` and `copy` reserve their own room. */
export class ByteWriter {
  view: DataView;
  at = 0;
  private bytes: Uint8Array;

  /** Capacity that is never written to takes no physical memory. */
  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity + SPILL);
    this.view = new DataView(this.bytes.buffer);
    if (DIGITS[0] !== 0) return;
    DIGITS[0] = 0x30303030;
    for (let value = 1; value < DIGITS.length; value++) {
      DIGITS[value] = (DIGITS[(value / 10) | 0] >> 8) | ((0x30 + (value % 10)) << 24);
    }
  }

  /** Makes room for `count` more bytes. It may replace `view`. */
  reserve(count: number): void {
    if (this.at + count + SPILL <= this.bytes.length) return;
    const larger = new Uint8Array(Math.ceil((this.at + count) * 1.5) + SPILL);
    larger.set(this.toBytes());
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  phrase(text: Phrase): void {
    this.at = putPhrase(this.view, this.at, text);
  }

  integer(value: number): void {
    this.at = putInteger(this.view, this.at, value);
  }

  text(text: string): void {
    this.reserve(text.length * 3);
    this.at += new TextEncoder().encodeInto(text, this.bytes.subarray(this.at, this.at + text.length * 3)).written;
  }

  copy(source: DataView, start: number, end: number): void {
    this.reserve(end - start);
    const { view, at } = this;
    this.at += end - start;
    // Making a view of a short piece costs more than copying it.
    if (end - start > 256 || end + 4 > source.byteLength) {
      this.bytes.set(new Uint8Array(source.buffer, source.byteOffset + start, end - start), at);
    } else
      for (let from = start; from < end; from += 4) view.setInt32(at + from - start, source.getInt32(from, true), true);
  }

  /** Takes back the space after a number. */
  dropSpace(): void {
    this.at--;
  }

  toBytes(): Uint8Array {
    return this.bytes.subarray(0, this.at);
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
