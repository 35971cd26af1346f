// The calling thread and its workers, as one machine that runs tasks.

import type { Workshop } from "./chip.js";
import { bindKernels, type EngineName, type Kernels, kernelModule } from "./engine.js";
import { Heap, MAX_HEAP_BYTES } from "./heap.js";
import { Helper } from "./helper.js";
import { FRAME_WORDS, storeRecord } from "./instance.js";
import { heapMemory, type KernelMemory } from "./memory.js";
import { inNode, startThread, type Thread } from "./threads.js";
import { touchPages } from "./touch.js";
import {
  BOARD_WORDS,
  DONE,
  drawItems,
  END_JOB,
  FAILED,
  FIRST_ITEM,
  type Hand,
  ISSUED,
  ITEMS,
  JOBS,
  listTasks,
  ON_TRAYS,
  SENT,
  SETTINGS,
  spinUntil,
  TASK,
  type Task,
} from "./work-items.js";

/** Milliseconds between turns of the event loop, which bring aborts and the news of a dead worker. */
const BREATH = 40;
/** Work items for each thread: enough to even out their work. */
const ITEMS_PER_THREAD = 24;

/** A task's own arguments. */
export type Settings<Name extends Task> =
  Parameters<Kernels[Name]> extends [Workshop, number, number, ...infer Rest] ? Rest : never;

interface Work extends Hand {
  engine: EngineName;
  heap: Heap;
  memory: KernelMemory;
  trays: Int32Array[];
}

export class ThreadPool {
  helper?: Helper;
  /** For the calling thread to touch while it waits for the others. */
  readonly untouched: Int32Array[] = [];
  private readonly threads: Thread[] = [];
  private readonly signal?: AbortSignal;
  private hasEnded = false;
  private death?: string;
  private lastBreath = performance.now();
  private work?: Work;
  private chore?: { task: Task; run: () => void };

  constructor(signal?: AbortSignal) {
    this.signal = signal;
  }

  get size(): number {
    return this.threads.length + 1;
  }

  /** What `assign` has given the calling thread. */
  get assigned(): Work {
    if (!this.work) throw new Error("the thread pool has no chip");
    return this.work;
  }

  /** Workers take a while to start, so call this early. Tasks do not wait for them. */
  async start(workers: number, engine: EngineName): Promise<void> {
    const onDeath = (cause: string): void => {
      this.death ??= cause;
    };
    while (this.threads.length < workers) this.threads.push(await startThread(engine, onDeath));
    if (this.hasEnded) this.end();
  }

  /** Starts the first worker as a helper, unless the system refuses a heap that can grow. */
  async startHelper(engine: EngineName): Promise<void> {
    let heap: Heap;
    try {
      heap = new Heap(0, true, MAX_HEAP_BYTES);
    } catch {
      return;
    }
    await this.start(1, engine);
    if (!this.hasEnded) this.helper = new Helper(this.threads[0], heap);
  }

  /** Gives each thread one of the `shops`, and returns the calling thread's kernels. */
  assign(engine: EngineName, heap: Heap, [shop, ...others]: Workshop[]): Kernels {
    const board = this.helper?.board ?? heap.ints(BOARD_WORDS);
    const kernels = bindKernels(engine, heap, [shop]);
    const trays = [shop, ...others].map(() => heap.ints(FRAME_WORDS));
    Atomics.add(board, SENT, 1);
    others.forEach((theirs, i) => {
      const module = engine === "wasm" ? kernelModule(true) : undefined;
      const [frame, tray] = [heap.ints(FRAME_WORDS), trays[i + 1].byteOffset];
      this.threads[i].send({ module, memory: heap.memory, frame, board, shop: theirs, tray });
    });
    for (const idle of this.threads.splice(others.length)) idle.end();
    this.work = {
      board,
      kernels,
      tasks: listTasks(kernels),
      shop,
      tray: trays[0].byteOffset,
      trays,
      heap,
      memory: heapMemory(heap, kernels),
      engine,
    };
    return kernels;
  }

  /** When a `task` is next issued, the calling thread does a chore before it joins in. */
  meanwhile(task: Task, run: () => void): void {
    this.chore = { task, run };
  }

  /** Does the jobs `0..jobs` of a task, but leaves the rest undone once it `isTooLate`. */
  runUntil(isTooLate: () => boolean, task: Task, jobs: number): Promise<void> {
    return this.issue(task, jobs, [], false, isTooLate);
  }

  /** Does the jobs `0..jobs` of a task. */
  run<Name extends Task>(task: Name, jobs: number, ...settings: Settings<Name>): Promise<void> {
    return this.issue(task, jobs, settings as number[], false);
  }

  /** The same for a task that takes a record of its own, one for each thread. Only WebAssembly can hand a worker one. */
  async runOn<Name extends Task>(task: Name, records: Parameters<Kernels[Name]>[0][], jobs: number): Promise<void> {
    const { engine, kernels, trays } = this.assigned;
    if (engine === "ts")
      return (kernels[task] as (record: object, first: number, end: number) => void)(records[0], 0, jobs);
    for (const [thread, record] of records.entries()) storeRecord(record, trays[thread]);
    return this.issue(task, jobs, [], true);
  }

  private async issue(
    task: Task,
    jobs: number,
    settings: number[],
    isOnTrays: boolean,
    isTooLate?: () => boolean,
  ): Promise<void> {
    const hand = this.assigned;
    const { board, tasks } = hand;
    board[ITEMS] = Math.min(jobs, ITEMS_PER_THREAD * this.size);
    const last = board[ISSUED] + board[ITEMS];
    board[FIRST_ITEM] = board[ISSUED];
    board[TASK] = tasks.indexOf(task);
    board[ON_TRAYS] = Number(isOnTrays);
    board[JOBS] = jobs;
    board[END_JOB] = jobs;
    board.set(settings, SETTINGS);
    Atomics.store(board, ISSUED, last);
    if (this.threads.length > 0 && jobs > 1) Atomics.notify(board, ISSUED);
    const { chore } = this;
    if (chore?.task === task) {
      this.chore = undefined;
      chore.run();
    }
    while (Atomics.load(board, DONE) < last) {
      if (isTooLate?.()) Atomics.store(board, END_JOB, 0);
      if (drawItems(hand, 1) === 0) waitForWorkers(board, last, this.untouched);
      if (performance.now() - this.lastBreath > BREATH) await this.breathe();
    }
  }

  /** Lets the event loop turn. Throws if the call was aborted or a worker has died. */
  async breathe(): Promise<void> {
    await nextTurn();
    this.lastBreath = performance.now();
    this.signal?.throwIfAborted();
    if (this.death !== undefined || this.work?.board[FAILED]) {
      throw new Error(`a worker thread died (${this.death ?? "a kernel failed"}); try again with one thread`);
    }
  }

  end(): void {
    this.hasEnded = true;
    for (const thread of this.threads.splice(0)) thread.end();
  }
}

/** Asleep, it leaves its core to a worker that a compiler has pushed aside. A browser's main thread may not sleep. */
function waitForWorkers(board: Int32Array, last: number, untouched: Int32Array[]): void {
  const before = Atomics.load(board, DONE);
  if (before < last) touchPages(untouched, board, DONE, before);
  spinUntil(board, DONE, last);
  const done = Atomics.load(board, DONE);
  if (done < last && inNode) Atomics.wait(board, DONE, done, BREATH);
}

/** A browser delays timers, by up to a second in a hidden tab, but not messages. */
function nextTurn(): Promise<unknown> {
  if (typeof setImmediate === "function") return new Promise((resolve) => setImmediate(resolve));
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(0);
  }).finally(() => port1.close());
}
