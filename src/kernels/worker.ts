// What a worker thread runs. The build embeds this file as text, so that no bundler has to know of it.

import type { Workshop } from "./chip.js";
import { instantiate, type Kernels } from "./instance.js";
import { DONE, drawItems, FAILED, ISSUED, listTasks, spinUntil } from "./work-items.js";

/** The words in a page of the system's. */
const PAGE_WORDS = 1024;

/** Only the TypeScript engine's workers get this text too, as it would double the time that one takes to start. */
declare const overcellKernels: Kernels;

export type Message = Assignment | { board: Int32Array; toTouch: Int32Array };

interface Assignment {
  /** None for the TypeScript engine. */
  module?: WebAssembly.Module;
  memory: WebAssembly.Memory;
  frame: Int32Array;
  board: Int32Array;
  shop: Workshop;
  tray: number;
}

/** Memory that is soon to be used. */
const untouched: Int32Array[] = [];

export function serve(message: Message): void {
  if ("shop" in message) work(message);
  else {
    untouched.push(message.toTouch);
    touchPages(message.board, 0);
  }
}

/**
 * Goes on until more work items are issued. It changes nothing, even where another thread is writing. A page must be
 * written before it is read, or the system maps it twice and stops every thread to do so.
 */
function touchPages(board: Int32Array, issued: number): void {
  for (let [words] = untouched; words; words = untouched[0]) {
    let at = 0;
    for (; at < words.length && Atomics.load(board, ISSUED) === issued; at += PAGE_WORDS)
      Atomics.compareExchange(words, at, 0, 0);
    untouched[0] = words.subarray(at);
    if (at < words.length) return;
    untouched.shift();
  }
}

/** Runs until the thread is ended. */
function work({ module, memory, frame, board, shop, tray }: Assignment): void {
  try {
    const kernels = module ? instantiate(module, memory, frame, [shop]) : overcellKernels;
    const hand = { board, kernels, tasks: listTasks(kernels), shop, tray };
    for (;;) {
      const issued = Atomics.load(board, ISSUED);
      if (drawItems(hand, Infinity) > 0) Atomics.notify(board, DONE);
      touchPages(board, issued);
      spinUntil(board, ISSUED, issued + 1);
      Atomics.wait(board, ISSUED, issued);
    }
  } finally {
    Atomics.store(board, FAILED, 1);
  }
}
