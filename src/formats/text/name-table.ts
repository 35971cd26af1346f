import { PLAIN_ARRAYS } from "../../kernels/records.js";
import { addName, bucketOf, findName, type NameIndex } from "../../kernels/text.js";
import type { Names } from "../../model/design.js";
import type { Scanner } from "./scanner.js";

/** A `NameIndex` that grows. */
export class NameTable {
  index: NameIndex;

  constructor(
    private readonly text: Uint8Array,
    private readonly memory = PLAIN_ARRAYS,
    expected = 0,
    /** Without, every name is in space 0, and stands for its number. */
    private readonly hasValues = true,
  ) {
    this.index = this.makeIndex(expected + 64);
  }

  get count(): number {
    return this.index.count[0];
  }

  /** The number of the name at these bytes, or -1. */
  find(start: number, end: number, space = 0): number {
    return findName(this.index, space, start, end);
  }

  /** The same for a name that is given as a string. */
  findText(name: string): number {
    const { text, starts, ends, links, buckets } = this.index;
    const wanted = new TextEncoder().encode(name);
    const isSame = (start: number, end: number): boolean =>
      end - start === wanted.length && wanted.every((byte, at) => byte === text[start + at]);
    let found = buckets[bucketOf({ ...this.index, text: wanted }, 0, 0, wanted.length)] - 1;
    while (found >= 0 && !isSame(starts[found], ends[found])) found = links[found] - 1;
    return found;
  }

  /** The same as `find`, but a new name gets the next number. */
  add(start: number, end: number, space = 0): number {
    const known = this.find(start, end, space);
    return known >= 0 ? known : addName(this.withRoom(), space, start, end);
  }

  /** A new number that no name leads to. */
  addUnnamed(): number {
    return addName(this.withRoom(), 0, 0, 0);
  }

  /** The index, with room for another name. */
  withRoom(): NameIndex {
    const { starts, ends, spaces, values, capacity } = this.index;
    if (this.count < capacity) return this.index;
    this.index = this.makeIndex(4 * capacity);
    for (let name = 0; name < capacity; name++) addName(this.index, spaces[name] ?? 0, starts[name], ends[name]);
    this.index.values.set(values);
    return this.index;
  }

  toNames(): Names {
    const { starts, ends } = this.index;
    return { bytes: this.text, start: starts.subarray(0, this.count), end: ends.subarray(0, this.count) };
  }

  private makeIndex(capacity: number): NameIndex {
    const { ints } = this.memory;
    const buckets = ints(1 << (32 - Math.clz32(capacity + (capacity >> 1))));
    const [starts, ends, links] = [ints(capacity), ints(capacity), ints(capacity)];
    const [spaces, values] = [0, 1].map(() => ints(this.hasValues ? capacity : 0));
    return {
      text: this.text,
      starts,
      ends,
      spaces,
      links,
      values,
      buckets,
      mask: buckets.length - 1,
      capacity,
      count: ints(1),
    };
  }
}

/** Reads names that come again and again, such as those of cells and layers. Each is resolved once. */
export class NameCache {
  /** `resolve` is called with the scanner still on the name, so that it can fail there. Caches may share a table. */
  constructor(
    private readonly scanner: Scanner,
    private readonly resolve: (name: string) => number,
    private readonly table = new NameTable(scanner.bytes),
    private readonly space = 0,
  ) {}

  read(): number {
    const { scanner, table, space } = this;
    let name = table.find(scanner.start, scanner.end, space);
    if (name < 0) {
      scanner.requireName();
      const value = this.resolve(scanner.text());
      name = table.add(scanner.start, scanner.end, space);
      table.index.values[name] = value;
    }
    scanner.next();
    return table.index.values[name];
  }
}
