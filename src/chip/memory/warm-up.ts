// On a large chip, threads with nothing else to do get the heap's pages from the system. They are given only what is all
// but sure to be used, and more of it as more is known.

import type { Workshop } from "../../kernels/chip.js";
import { wordsOf } from "../../kernels/records.js";
import type { ThreadPool } from "../../kernels/thread-pool.js";
import { availableThreads } from "../../kernels/threads.js";
import { ITEM_WORDS } from "../../model/wiring.js";
import type { RouteOptions } from "../report.js";

/** About 30,000 pins. */
const LARGE_DEF = 1 << 20;
/** At the start of the heap: the terminals, the nets, the components and the first tiles. */
const HEAP_PER_DEF_BYTE = 4;
const HEAP_PER_PIN = 256;
/** Few chips have fewer of either. */
const PINS_PER_NET = 3;
const DEF_BYTES_PER_PIN = 32;
const MOST_WARMED = 1 << 30;
const PIECES_PER_PIN = 4;
const ITEMS_PER_PIN = 4;

export async function warmForDef(
  pool: ThreadPool,
  defBytes: number,
  { threads, engine = "wasm" }: RouteOptions,
): Promise<void> {
  if (defBytes >= LARGE_DEF && (await availableThreads(threads)) > 1) await pool.startHelper(engine);
  pool.helper?.warm(Math.min(HEAP_PER_DEF_BYTE * defBytes, MOST_WARMED));
}

/** The count of nets that a DEF states may be far too high. */
export function warmForNets(pool: ThreadPool, nets: number, defBytes: number): void {
  warmForPins(pool, Math.min(PINS_PER_NET * nets, Math.floor(defBytes / DEF_BYTES_PER_PIN)));
}

export function warmForPins({ helper }: ThreadPool, pins: number): void {
  helper?.warm(Math.min(HEAP_PER_PIN * pins, MOST_WARMED));
}

export function warmPools(
  { helper, untouched }: ThreadPool,
  { chip: { pieces }, output }: Workshop,
  pins: number,
): void {
  if (!helper) return;
  const routes = wordsOf(pieces).subarray(0, PIECES_PER_PIN * pins * pieces.stride);
  helper.touch(output.items.subarray(0, ITEMS_PER_PIN * pins * ITEM_WORDS));
  helper.touch(routes);
  untouched.push(routes);
}
