// What a worker thread runs. The build embeds this file as text, so that no bundler has to know of it.
import type { Chip, Scratch } from "../../assembly/chip/chip.js";
import * as source from "../../assembly/index.js";
import { instantiate } from "./engine.js";
import { drawTickets, FAILED, ISSUED } from "./tickets.js";

/** The next task mostly comes sooner than a sleeping thread could wake. */
const SPINS = 20_000;

export interface Assignment {
  /** None for the TypeScript engine. */
  module?: WebAssembly.Module;
  memory: WebAssembly.Memory;
  frame: Int32Array;
  board: Int32Array;
  chip: Chip;
  scratch: Scratch;
}

/** Runs until the thread is ended. */
export function serve({ module, memory, frame, board, chip, scratch }: Assignment): void {
  try {
    const kernels = module ? instantiate(module, memory, frame, [chip, scratch]) : source;
    for (;;) {
      const issued = Atomics.load(board, ISSUED);
      drawTickets(board, kernels, chip, scratch, Infinity);
      for (let spin = 0; spin < SPINS && Atomics.load(board, ISSUED) === issued; spin++);
      Atomics.wait(board, ISSUED, issued);
    }
  } finally {
    Atomics.store(board, FAILED, 1);
  }
}
