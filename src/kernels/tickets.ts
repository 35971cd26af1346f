// How threads share out a task. Its jobs come in chunks, and a thread draws a ticket for each chunk that it does.
import type { Chip, Scratch } from "../../assembly/chip/chip.js";
import type { Kernels } from "./engine.js";

// The board's words. The counters never go back, so a slow thread cannot draw a ticket of a task that is over.
export const ISSUED = 0;
export const FIRST_TICKET = 1;
export const TASK = 2;
export const JOBS = 3;
export const CHUNK = 4;
export const FAILED = 5;
const DRAWN = 16;
export const DONE = 32;
export const BOARD_WORDS = 48;

/** Does chunks until no ticket is left, or it has done `most`. Returns how many it did. */
export function drawTickets(board: Int32Array, kernels: Kernels, chip: Chip, scratch: Scratch, most: number): number {
  let done = 0;
  for (let ticket = Atomics.load(board, DRAWN); done < most && ticket < Atomics.load(board, ISSUED); ) {
    if (Atomics.compareExchange(board, DRAWN, ticket, ticket + 1) === ticket) {
      const first = (ticket - board[FIRST_TICKET]) * board[CHUNK];
      kernels.runTask(chip, scratch, board[TASK], first, Math.min(board[JOBS], first + board[CHUNK]));
      Atomics.add(board, DONE, 1);
      done++;
    }
    ticket = Atomics.load(board, DRAWN);
  }
  return done;
}
