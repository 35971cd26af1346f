// Makes the records of assembly/ from their classes, so that each is declared only there.

/** A `Heap`, or something that only counts what one would need. */
export interface Allocator {
  ints(count: number): Int32Array;
  bytes(count: number): Uint8Array;
}

export const PLAIN_ARRAYS: Pick<Allocator, "ints"> = { ints: (count) => new Int32Array(count) };

type Class<Record> = new () => Record;
/** The fields of a record that are not arrays of words. */
type Others<Record> = { [Field in keyof Record as Record[Field] extends Int32Array ? never : Field]: Record[Field] };

/** A record whose arrays each have `rows` words, unless they are `given`. Its other fields must all be given. */
export function columns<Record extends object>(
  heap: Allocator,
  declaration: Class<Record>,
  rows: number,
  given: NoInfer<Others<Record> & Partial<Record>>,
): Record {
  const fields = Object.keys(new declaration()) as (keyof Record)[];
  return Object.fromEntries(
    fields.map((field) => [field, (given as Partial<Record>)[field] ?? heap.ints(rows)]),
  ) as Record;
}

/** A record whose numbers are all 0, unless they are `given`. Its other fields must all be given. */
export function numbers<Record extends object>(
  declaration: Class<Record>,
  given: NoInfer<
    { [Field in keyof Record as Record[Field] extends number ? never : Field]: Record[Field] } & Partial<Record>
  >,
): Record {
  return { ...Object.fromEntries(Object.keys(new declaration()).map((field) => [field, 0])), ...given } as Record;
}

/** In the order in which a row holds them. */
function columnsOf(declaration: Class<{ stride: number }>): string[] {
  return Object.keys(new declaration())
    .filter((field) => field !== "stride")
    .sort();
}

/** A table, whose columns are views of one array. Row i is at `i * stride` in each. */
export function table<Table extends { stride: number }>(
  heap: Pick<Allocator, "ints">,
  declaration: Class<Table>,
  rows: number,
): Table {
  const fields = columnsOf(declaration);
  const words = heap.ints((rows + 1) * fields.length);
  return Object.fromEntries([["stride", fields.length], ...fields.map((field, i) => [field, words.subarray(i)])]);
}

/** A table's rows, one after another. That is its first column, which alone has every word. */
export function wordsOf(rows: { stride: number }): Int32Array {
  const columns = Object.values<unknown>(rows).filter((column) => column instanceof Int32Array);
  return columns.reduce((first, column) => (column.length > first.length ? column : first));
}

export type Row<Table> = { [Field in Exclude<keyof Table, "stride">]: number };

export function strideOf(declaration: Class<{ stride: number }>): number {
  return columnsOf(declaration).length;
}

/** Collects a table's rows before there is a heap for them. */
export class Rows<Table extends { stride: number }> {
  readonly stride: number;
  /** The row that comes next. */
  end = 0;
  view: Table;
  private words = new Int32Array(0);

  constructor(private readonly declaration: Class<Table>) {
    this.stride = strideOf(declaration);
    this.view = this.enlarge(64);
  }

  /** Returns the new row, for the caller to fill through `view`. */
  next(): number {
    if (this.end + 2 * this.stride > this.words.length) this.view = this.enlarge((4 * this.end) / this.stride);
    this.end += this.stride;
    return this.end - this.stride;
  }

  copyTo(heap: Allocator): Table {
    const filled = (count: number): Int32Array => copyOf(heap, this.words.subarray(0, this.end), count - this.end);
    return table({ ints: filled }, this.declaration, this.end / this.stride);
  }

  private enlarge(rows: number): Table {
    const ints = (count: number): Int32Array => {
      const more = new Int32Array(count);
      more.set(this.words);
      this.words = more;
      return more;
    };
    return table({ ints }, this.declaration, rows);
  }
}

export function copyOf(heap: Allocator, values: ArrayLike<number>, spare = 0): Int32Array {
  const array = heap.ints(values.length + spare);
  if (array.length > 0) array.set(values);
  return array;
}

export function bytesFrom(heap: Allocator, values: Uint8Array): Uint8Array {
  const array = heap.bytes(values.length);
  if (array.length > 0) array.set(values);
  return array;
}

/** How many bytes of a heap `layOut` takes. The arrays that it gets are empty. */
export function bytesFor(layOut: (heap: Allocator) => unknown): number {
  const PADDING = 80;
  let total = 0;
  const [ints, bytes] = [new Int32Array(0), new Uint8Array(0)];
  const take = <Array>(size: number, array: Array): Array => {
    total += size + PADDING;
    return array;
  };
  layOut({ ints: (count) => take(4 * count, ints), bytes: (count) => take(count, bytes) });
  return total;
}
