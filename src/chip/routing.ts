// What the stages of one run share.
import type { Chip } from "../../assembly/chip/chip.js";
import { POOL_USED } from "../../assembly/chip/pool.js";
import type { Crew } from "../kernels/crew.js";
import type { Kernels } from "../kernels/engine.js";
import type { Clock } from "./clock.js";
import type { Tuning } from "./effort.js";
import { type Grid, tooLarge } from "./grid/grid.js";
import type { PinTemplates } from "./pins/templates.js";
import type { Worklist } from "./pins/worklist.js";

export interface Routing {
  grid: Grid;
  work: Worklist;
  pins: PinTemplates;
  /** The kernels' nets are the worklist's jobs. */
  nets: number;
  chip: Chip;
  tilesHigh: number;
  kernels: Kernels;
  crew: Crew;
  tuning: Tuning;
  clock: Clock;
}

/** The nets that have any of the state `bits`. */
export function netsWith({ kernels, chip, nets }: Routing, bits: number): Int32Array {
  return chip.jobs.slice(0, kernels.listNets(chip, nets, bits));
}

/** Puts the nets in `Chip.jobs` a batch at a time, and yields each batch's size. Nets of a batch do not see each other. */
export function* inBatches({ chip }: Routing, nets: Int32Array, size: number): Generator<number> {
  for (let first = 0; first < nets.length; first += size) {
    const batch = nets.subarray(first, first + size);
    chip.jobs.set(batch);
    yield batch.length;
  }
}

/** How full the pool is, from 0 to 1. Throws if a kernel has found it full. */
export function poolLoad({ chip }: Routing): number {
  if (chip.pool[POOL_USED] >= chip.poolWords) throw tooLarge("its wires do not fit in memory");
  return chip.pool[POOL_USED] / chip.poolWords;
}
