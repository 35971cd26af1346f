// A worker that makes itself useful while the calling thread is busy alone. Nothing waits for it, so no result depends on it.

import { type Kernels, kernelModule } from "./engine.js";
import type { Heap } from "./heap.js";
import { FRAME_WORDS } from "./instance.js";
import type { Thread } from "./threads.js";
import { BOARD_WORDS, type ErrandName, SENT } from "./work-items.js";
import type { Request } from "./worker.js";

/** What a helper can do in one shared heap. */
export interface HeapHelper {
  /** Touches the arrays that have been made since the last call, before any other memory. */
  touchNewArrays(): void;
  sendOnErrand<Name extends ErrandName>(errand: Name, record: Parameters<Kernels[Name]>[0]): void;
}

export class Helper {
  readonly board: Int32Array;
  private warmBytes = 0;

  /** `warmHeap` is shared, and is to hold the chip. */
  constructor(
    private readonly thread: Thread,
    readonly warmHeap: Heap,
  ) {
    this.board = warmHeap.ints(BOARD_WORDS);
  }

  /** When it has nothing else to do. */
  touch(words: Int32Array): void {
    this.send({ toTouch: words, isUrgent: false });
  }

  /** Touches the first `bytes` of the warm heap, if that can grow so far. */
  warm(bytes: number): void {
    if (bytes <= this.warmBytes) return;
    try {
      this.warmHeap.grow(bytes);
    } catch {
      // There may still be room for a heap of just the right size.
      return;
    }
    this.touch(this.warmHeap.words.subarray(this.warmBytes >>> 2, bytes >>> 2));
    this.warmBytes = bytes;
  }

  within(heap: Heap): HeapHelper {
    let touched = heap.taken;
    return {
      touchNewArrays: () => {
        this.send({ toTouch: heap.words.subarray(touched / 4, heap.taken / 4), isUrgent: true });
        touched = heap.taken;
      },
      sendOnErrand: (errand, record) =>
        this.send({ errand, record, module: kernelModule(true), memory: heap.memory, frame: heap.ints(FRAME_WORDS) }),
    };
  }

  private send(request: Request): void {
    Atomics.add(this.board, SENT, 1);
    this.thread.send({ ...request, board: this.board });
  }
}
