const PAGE = 65536;
/** WebAssembly's address space, less a page so that every end address fits in 32 bits. */
export const MAX_HEAP_BYTES = 65535 * PAGE;
/** Arrays start on their own cache line, and a vector may read past the end of one. */
const LINE = 64;

function pagesFor(bytes: number): number {
  return Math.ceil(Math.min(bytes + 2 * PAGE, MAX_HEAP_BYTES) / PAGE);
}

export class OutOfMemory extends Error {}

/**
 * The memory that kernels work in. Its arrays come zeroed, and stay valid. Pages that nothing touches cost nothing.
 */
export class Heap {
  readonly memory: WebAssembly.Memory;
  readonly shared: boolean;
  private buffer: ArrayBuffer;
  // The first page is the module's own.
  private top = PAGE;

  /** Only a shared heap may have room to grow: another would lose its arrays. */
  constructor(bytes: number, shared = false, mostBytes = bytes) {
    this.memory = new WebAssembly.Memory({ initial: pagesFor(bytes), maximum: pagesFor(mostBytes), shared });
    this.buffer = this.memory.buffer;
    this.shared = shared;
  }

  grow(bytes: number): this {
    this.memory.grow(Math.max(0, pagesFor(bytes) - this.buffer.byteLength / PAGE));
    this.buffer = this.memory.buffer;
    return this;
  }

  /** All of it. */
  get words(): Int32Array {
    return new Int32Array(this.buffer);
  }

  /** In bytes. */
  get taken(): number {
    return this.top;
  }

  holds({ buffer }: ArrayBufferView): boolean {
    return buffer === this.buffer;
  }

  ints(count: number): Int32Array {
    return new Int32Array(this.buffer, this.reserve(4 * count), count);
  }

  shorts(count: number): Uint16Array {
    return new Uint16Array(this.buffer, this.reserve(2 * count), count);
  }

  bytes(count: number): Uint8Array {
    return new Uint8Array(this.buffer, this.reserve(count), count);
  }

  intsFrom(values: ArrayLike<number>): Int32Array {
    const array = this.ints(values.length);
    array.set(values);
    return array;
  }

  /** Runs `work`, then takes back every array that it made. */
  scope<Result>(work: () => Result): Result {
    const start = this.top;
    try {
      return work();
    } finally {
      new Uint8Array(this.buffer, start, this.top - start).fill(0);
      this.top = start;
    }
  }

  private reserve(bytes: number): number {
    const start = this.top;
    const end = start + Math.ceil((bytes + 16) / LINE) * LINE;
    if (end > this.buffer.byteLength) throw new OutOfMemory(`needs more than ${this.buffer.byteLength >>> 20} MiB`);
    this.top = end;
    return start;
  }
}

/** Gives nothing if a heap is too small for `work`. */
export function ifRoom<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof OutOfMemory) return undefined;
    throw error;
  }
}
