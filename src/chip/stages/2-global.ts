// Stage 2: finds each net a tree over the half rows, and reroutes what overflows at rising prices.

import { GREED, SHARING_PRICE } from "../../../assembly/chip/chip.js";
import { STEP } from "../../../assembly/chip/grid.js";
import { FIND_OVERFLOW, PLAN_NET } from "../../../assembly/chip/tasks.js";
import { IN_CONFLICT, NET_WORDS, SPAN } from "../../../assembly/chip/terminals.js";
import { USUAL_GREED } from "../effort.js";
import { allNets, inBatches, netsWith, type Routing, spanOf } from "../routing.js";

/** The first pass takes this share of the time, as a rule. */
const FIRST_PASS = 0.85;
/** The more batches, the fewer nets collide unseen, and the more often the threads must wait for each other. */
const BATCHES = 1000;
const LATER_BATCHES = 100;
/** Paths may fill this share of the pool. */
const MOST_POOL = 0.3;

/** Shortest first. Long nets are planned first, while the way is clear, and short ones moved first, as that is cheap. */
function byLength({ chip }: Routing, nets: Int32Array): Int32Array {
  const classOf = (net: number): number => 32 - Math.clz32(chip.nets[net * NET_WORDS + SPAN]);
  const next = new Int32Array(34);
  for (let i = 0; i < nets.length; i++) next[classOf(nets[i]) + 1]++;
  for (let i = 1; i < next.length; i++) next[i] += next[i - 1];
  const order = new Int32Array(nets.length);
  for (let i = 0; i < nets.length; i++) order[next[classOf(nets[i])]++] = nets[i];
  return order;
}

export async function routeGlobally(routing: Routing): Promise<void> {
  const { chip, kernels, crew, tuning, clock, nets } = routing;
  const { settings } = chip;
  settings[GREED] = USUAL_GREED;
  settings[SHARING_PRICE] = 32 * STEP;
  const share = (net: number): number => spanOf(routing, net);
  let [planned, words] = [0, 0];
  for (const count of inBatches(routing, byLength(routing, allNets(routing)).reverse(), BATCHES, share)) {
    if (clock.isLate) return;
    await crew.run(PLAN_NET, count);
    words += kernels.takePaths(chip, count);
    planned += count;
    clock.progress((FIRST_PASS * planned) / nets);
  }
  for (
    let pass = 1, before = nets;
    pass <= tuning.globalPasses && !clock.isLate && words < MOST_POOL * chip.poolWords;
    pass++
  ) {
    kernels.sumHotTiles(chip, routing.tilesHigh);
    await crew.run(FIND_OVERFLOW, nets);
    const crowded = netsWith(routing, IN_CONFLICT);
    // Where there is no room, more passes only move the overflow about.
    if (crowded.length === 0 || (pass > 2 && crowded.length > 0.9 * before)) break;
    before = crowded.length;
    settings[SHARING_PRICE] += settings[SHARING_PRICE] >> 2;
    for (const count of inBatches(routing, byLength(routing, crowded), LATER_BATCHES, share)) {
      if (kernels.releaseOverflow(chip, count) === 0) continue;
      await crew.run(PLAN_NET, count);
      words += kernels.takePaths(chip, count);
    }
    clock.progress(FIRST_PASS + ((1 - FIRST_PASS) * pass) / tuning.globalPasses);
  }
  kernels.sumHotTiles(chip, routing.tilesHigh);
}
