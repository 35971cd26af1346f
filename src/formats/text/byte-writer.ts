/** A short text, packed so that it can be written four bytes at a time. */
export interface Phrase {
  words: Uint32Array;
  length: number;
}

export function phrase(text: string | Uint8Array): Phrase {
  const bytes = typeof text === "string" ? new TextEncoder().encode(text) : text;
  const padded = new DataView(new ArrayBuffer(bytes.length + 3));
  new Uint8Array(padded.buffer).set(bytes);
  const words = Uint32Array.from({ length: (bytes.length + 3) >> 2 }, (_, word) => padded.getUint32(word * 4, true));
  return { words, length: bytes.length };
}

/** The four digits of each number below 10,000, the first in the lowest byte. */
function digitTable(): Uint32Array {
  const table = new Uint32Array(10_000);
  table[0] = 0x30303030;
  for (let value = 1; value < 10_000; value++)
    table[value] = (table[(value / 10) | 0] >>> 8) | ((0x30 + (value % 10)) << 24);
  return table;
}

/** Writes text and numbers straight into bytes. The caller reserves room first. */
export class ByteWriter {
  private bytes: Uint8Array;
  private view: DataView;
  private at = 0;
  private readonly digits = digitTable();

  /** Capacity that is never written to takes no physical memory. */
  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity + 8);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    // A write may spill a few bytes past its end.
    if (this.at + count + 8 <= this.bytes.length) return;
    const larger = new Uint8Array(Math.ceil((this.at + count) * 1.5) + 8);
    larger.set(this.toBytes());
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  phrase({ words, length }: Phrase): void {
    const { view, at } = this;
    for (let word = 0; word < words.length; word++) view.setUint32(at + word * 4, words[word], true);
    this.at = at + length;
  }

  /** Up to four characters, as packed by `ascii`. */
  short(word: number, length: number): void {
    this.view.setUint32(this.at, word, true);
    this.at += length;
  }

  /** Reserves its own room. */
  text(text: string): void {
    this.reserve(text.length * 3);
    this.at += new TextEncoder().encodeInto(text, this.bytes.subarray(this.at, this.at + text.length * 3)).written;
  }

  copy(source: Uint8Array, start: number, end: number): void {
    this.bytes.set(source.subarray(start, end), this.at);
    this.at += end - start;
  }

  /** A 32-bit integer and a space: at most 12 bytes. */
  integer(signed: number): void {
    const { view, digits } = this;
    let { at } = this;
    let value = signed | 0;
    if (value < 0) {
      view.setUint8(at++, 0x2d);
      value = -value | 0;
    }
    const high = (value / 10_000) | 0;
    const top = (high / 10_000) | 0;
    const lead = top > 0 ? top : high > 0 ? high : value;
    const length = lead > 99 ? (lead > 999 ? 4 : 3) : lead > 9 ? 2 : 1;
    view.setUint32(at, digits[lead] >>> (32 - 8 * length), true);
    at += length;
    if (top > 0) {
      view.setUint32(at, digits[high - top * 10_000], true);
      at += 4;
    }
    if (high > 0) {
      view.setUint32(at, digits[value - high * 10_000], true);
      at += 4;
    }
    view.setUint8(at, 0x20);
    this.at = at + 1;
  }

  /** Takes back the last bytes, such as the space after a number. */
  unwrite(count: number): void {
    this.at -= count;
  }

  toBytes(): Uint8Array {
    return this.bytes.subarray(0, this.at);
  }
}

/** Packs up to four ASCII characters for `ByteWriter.short`. */
export function ascii(text: string): number {
  return phrase(text).words[0];
}
