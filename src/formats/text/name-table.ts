import type { Names } from "../../model/design.js";
import { IntList } from "./int-list.js";
import type { Scanner } from "./scanner.js";

/** One step of a name's hash, which starts at 0. */
export function hashByte(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, 0x2c1b3c6d);
}

function firstSlot(hash: number, mask: number): number {
  return ((hash ^ (hash >>> 15)) << 1) & mask;
}

/** Numbers the distinct names of one file in the order they come, by hashing their bytes in place. */
export class NameTable {
  private readonly bytes: Uint8Array;
  private readonly starts: IntList;
  private readonly ends: IntList;
  /** Open addressing. A slot is two words: the hash, and the name's number plus one. */
  private slots: Int32Array;

  constructor(bytes: Uint8Array, expected = 0) {
    this.bytes = bytes;
    this.starts = new IntList(expected);
    this.ends = new IntList(expected);
    this.slots = new Int32Array(2 << (32 - Math.clz32(Math.max(8, expected * 1.5))));
  }

  get count(): number {
    return this.starts.length;
  }

  /** The number of the name at these bytes, or -1. */
  find(start: number, end: number, hash = this.hash(start, end)): number {
    return this.slots[this.slotOf(start, end, hash) + 1] - 1;
  }

  /** The number of the name at these bytes. A new name gets the next one. */
  add(start: number, end: number, hash = this.hash(start, end)): number {
    const slot = this.slotOf(start, end, hash);
    if (this.slots[slot + 1] !== 0) return this.slots[slot + 1] - 1;
    this.starts.push(start);
    this.ends.push(end);
    const count = this.starts.length;
    this.slots[slot] = hash;
    this.slots[slot + 1] = count;
    if (count * 3 > this.slots.length) this.grow();
    return count - 1;
  }

  toNames(): Names {
    return { bytes: this.bytes, start: this.starts.toArray(), end: this.ends.toArray() };
  }

  private hash(start: number, end: number): number {
    const { bytes } = this;
    let hash = 0;
    for (let at = start; at < end; at++) hash = hashByte(hash, bytes[at]);
    return hash;
  }

  /** The slot that holds the name, or the empty one where it belongs. */
  private slotOf(start: number, end: number, hash: number): number {
    const { bytes, slots } = this;
    const mask = slots.length - 1;
    for (let slot = firstSlot(hash, mask); ; slot = (slot + 2) & mask) {
      const index = slots[slot + 1] - 1;
      if (index < 0) return slot;
      if (slots[slot] !== hash) continue;
      const shift = this.starts.values[index] - start;
      if (this.ends.values[index] !== end + shift) continue;
      let at = start;
      while (at < end && bytes[at] === bytes[at + shift]) at++;
      if (at === end) return slot;
    }
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * 2);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = firstSlot(old[from], mask);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}

/** Reads names that come again and again, such as those of cells and layers. Each is resolved once. */
export class NameCache {
  private readonly scanner: Scanner;
  private readonly resolve: (name: string) => number;
  private readonly table: NameTable;
  private readonly values = new IntList();

  /** `resolve` is called with the scanner still on the name, so that it can fail there. */
  constructor(scanner: Scanner, resolve: (name: string) => number) {
    this.scanner = scanner;
    this.resolve = resolve;
    this.table = new NameTable(scanner.bytes);
  }

  /** The value of a name that was read before, or -1. */
  known(start: number, end: number, hash: number): number {
    const index = this.table.find(start, end, hash);
    return index < 0 ? -1 : this.values.values[index];
  }

  read(): number {
    const { scanner, values } = this;
    const index = this.table.add(scanner.start, scanner.end);
    if (index === values.length) {
      scanner.requireName();
      values.push(this.resolve(scanner.text()));
    }
    scanner.next();
    return values.values[index];
  }
}
