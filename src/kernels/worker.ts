// What a worker thread runs. The build embeds this file as text, so that no bundler has to know of it.

import type { Workshop } from "./chip.js";
import { instantiate, type Kernels } from "./instance.js";
import { DONE, drawItems, type ErrandName, FAILED, ISSUED, listTasks, SENT, spinUntil } from "./work-items.js";

/** The words in a page of the system's. */
const PAGE_WORDS = 1024;

/** Only the TypeScript engine's workers get this text too, as it would double the time that one takes to start. */
declare const overcellKernels: Kernels;

export type Request = Assignment | Errand | { toTouch: Int32Array; isUrgent: boolean };
export type Message = Request & { board: Int32Array };

interface Binding {
  /** None for the TypeScript engine. */
  module?: WebAssembly.Module;
  memory: WebAssembly.Memory;
  frame: Int32Array;
}

interface Assignment extends Binding {
  shop: Workshop;
  tray: number;
}

interface Errand extends Binding {
  errand: ErrandName;
  record: Parameters<Kernels[ErrandName]>[0];
}

/** Memory that is soon to be used. */
const untouched: Int32Array[] = [];
let received = 0;

export function serve(message: Message): void {
  if ("shop" in message) work(message, message.board);
  else if ("errand" in message) runErrand(message);
  else if (message.isUrgent) untouched.unshift(message.toTouch);
  else untouched.push(message.toTouch);
  touchPages(message.board, SENT, ++received);
}

function kernelsOf({ module, memory, frame }: Binding, lasting: object): Kernels {
  return module ? instantiate(module, memory, frame, [lasting]) : overcellKernels;
}

function runErrand(message: Errand): void {
  const kernel = kernelsOf(message, message.record)[message.errand];
  while (kernel(message.record));
}

/**
 * Goes on until a counter has moved on from `seen`. It changes nothing, even where another thread is writing. A page must
 * be written before it is read, or the system maps it twice and stops every thread to do so.
 */
function touchPages(board: Int32Array, counter: number, seen: number): void {
  for (let [words] = untouched; words; words = untouched[0]) {
    let at = 0;
    for (; at < words.length && Atomics.load(board, counter) === seen; at += PAGE_WORDS)
      Atomics.compareExchange(words, at, 0, 0);
    untouched[0] = words.subarray(at);
    if (at < words.length) return;
    untouched.shift();
  }
}

/** Runs until the thread is ended. */
function work({ shop, tray, ...binding }: Assignment, board: Int32Array): void {
  try {
    const kernels = kernelsOf(binding, shop);
    const hand = { board, kernels, tasks: listTasks(kernels), shop, tray };
    for (;;) {
      const issued = Atomics.load(board, ISSUED);
      if (drawItems(hand, Infinity) > 0) Atomics.notify(board, DONE);
      touchPages(board, ISSUED, issued);
      spinUntil(board, ISSUED, issued + 1);
      Atomics.wait(board, ISSUED, issued);
    }
  } finally {
    Atomics.store(board, FAILED, 1);
  }
}
