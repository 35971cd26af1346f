// How threads share out a task. Its jobs are cut into work items, and each thread draws the next item that is left.
import type { Workshop } from "./chip.js";
import type { Kernels } from "./engine.js";

export type Task = Extract<keyof Kernels, `${string}Task`>;
/** A kernel that a worker calls by itself, until it returns 0. Nobody waits for it, so its results must be optional. */
export type ErrandName = Extract<keyof Kernels, `${string}Errand`>;

// The board's words. The counters never go back, so a slow thread cannot draw an item of a task that is over.
export const ISSUED = 0;
export const FIRST_ITEM = 1;
export const TASK = 2;
export const JOBS = 3;
export const ITEMS = 4;
export const FAILED = 5;
/** 1 if the task takes the record in each thread's `Hand.tray`, and not its workshop. */
export const ON_TRAYS = 6;
/** The jobs from this one on are left undone. */
export const END_JOB = 7;
export const SETTINGS = 8;
const MOST_SETTINGS = 12;
/** How many messages the helper has been sent. It stops touching memory to read the next. */
export const SENT = 20;
const DRAWN = 32;
export const DONE = 48;
export const BOARD_WORDS = 64;
const SPINS = 20_000;

/** The board names a task by its place in this list. */
export function listTasks(kernels: Kernels): Task[] {
  return (Object.keys(kernels) as Task[]).filter((name) => name.endsWith("Task")).sort();
}

/** What one thread does its work items with. */
export interface Hand {
  board: Int32Array;
  kernels: Kernels;
  tasks: Task[];
  shop: Workshop;
  /** The address of room for a record. */
  tray: number;
}

/** Items shrink to a single job, so that the threads finish together. */
function firstJobOf(board: Int32Array, item: number): number {
  const place = item - board[FIRST_ITEM];
  const spare = Math.round((board[JOBS] - board[ITEMS]) * (1 - (1 - place / board[ITEMS]) ** 2));
  return Math.min(board[END_JOB], place + spare);
}

/** Does work items until none is left, or it has done `most`. Returns how many it did. */
export function drawItems({ board, kernels, tasks, shop, tray }: Hand, most: number): number {
  let done = 0;
  for (let item = Atomics.load(board, DRAWN); done < most && item < Atomics.load(board, ISSUED); ) {
    if (Atomics.compareExchange(board, DRAWN, item, item + 1) === item) {
      const task = kernels[tasks[board[TASK]]] as (record: unknown, ...numbers: number[]) => void;
      task(
        board[ON_TRAYS] ? tray : shop,
        firstJobOf(board, item),
        firstJobOf(board, item + 1),
        ...board.subarray(SETTINGS, SETTINGS + MOST_SETTINGS),
      );
      Atomics.add(board, DONE, 1);
      done++;
    }
    item = Atomics.load(board, DRAWN);
  }
  return done;
}

/** Waits a moment for a counter, which mostly gets there sooner than a sleeping thread could wake. */
export function spinUntil(board: Int32Array, counter: number, least: number): void {
  for (let spin = 0; spin < SPINS && Atomics.load(board, counter) < least; spin++);
}
