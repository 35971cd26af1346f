// Text and numbers written straight into bytes.
import { putBytes, putInteger } from "../../kernels/text.js";

/** The most that `ByteWriter.integer` writes. */
export const INTEGER_BYTES = 12;

/** A text that is written often. */
export const phrase = (text: string): Uint8Array => new TextEncoder().encode(text);

/** A buffer that grows. */
export class ByteWriter {
  private at = 0;
  private bytes: Uint8Array;

  /** Capacity that is never written to takes no physical memory. */
  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
  }

  /** A 32-bit integer, and a space. */
  integer(value: number): void {
    this.reserve(INTEGER_BYTES);
    this.at = putInteger(this.bytes, this.at, value);
  }

  text(text: string): void {
    this.append(phrase(text));
  }

  append(bytes: Uint8Array, start = 0, end = bytes.length): void {
    this.reserve(end - start);
    // Making a view of a short piece costs more than copying it.
    if (end - start > 64) this.bytes.set(bytes.subarray(start, end), this.at);
    else putBytes(this.bytes, this.at, bytes, start, end);
    this.at += end - start;
  }

  /** Takes back the space after a number. */
  dropSpace(): void {
    this.at--;
  }

  toBytes(): Uint8Array {
    return this.bytes.subarray(0, this.at);
  }

  private reserve(count: number): void {
    if (this.at + count <= this.bytes.length) return;
    const larger = new Uint8Array(Math.ceil((this.at + count) * 1.5));
    larger.set(this.toBytes());
    this.bytes = larger;
  }
}
