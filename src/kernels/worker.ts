// What a worker thread runs. The build embeds this file as text, so that no bundler has to know of it.

import type { Workshop } from "./chip.js";
import { instantiate, type Kernels } from "./instance.js";
import { touchPages } from "./touch.js";
import { DONE, drawItems, type ErrandName, FAILED, ISSUED, listTasks, SENT, spinUntil } from "./work-items.js";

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

const untouched: Int32Array[] = [];
let received = 0;

export function serve(message: Message): void {
  if ("shop" in message) work(message, message.board);
  else if ("errand" in message) runErrand(message);
  else if (message.isUrgent) untouched.unshift(message.toTouch);
  else untouched.push(message.toTouch);
  touchPages(untouched, message.board, SENT, ++received);
}

function kernelsOf({ module, memory, frame }: Binding, lasting: object): Kernels {
  return module ? instantiate(module, memory, frame, [lasting]) : overcellKernels;
}

function runErrand(message: Errand): void {
  const kernel = kernelsOf(message, message.record)[message.errand];
  while (kernel(message.record));
}

/** Runs until the thread is ended. */
function work({ shop, tray, ...binding }: Assignment, board: Int32Array): void {
  try {
    const kernels = kernelsOf(binding, shop);
    const hand = { board, kernels, tasks: listTasks(kernels), shop, tray };
    for (;;) {
      const issued = Atomics.load(board, ISSUED);
      if (drawItems(hand, Infinity) > 0) Atomics.notify(board, DONE);
      touchPages(untouched, board, ISSUED, issued);
      spinUntil(board, ISSUED, issued + 1);
      Atomics.wait(board, ISSUED, issued);
    }
  } finally {
    Atomics.store(board, FAILED, 1);
  }
}
