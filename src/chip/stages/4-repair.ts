// Stage 4: maze search with rip-up, for what the rows have left in conflict or unfinished.
import { GREED, MARGIN, RIP_LENGTH, SHARING_PRICE, WIDENINGS } from "../../../assembly/chip/chip.js";
import { IMPOSSIBLE, STEP } from "../../../assembly/chip/grid.js";
import { FIND_CONFLICT, REROUTE } from "../../../assembly/chip/tasks.js";
import { IN_CONFLICT, NET_WORDS, STATE, UNFINISHED } from "../../../assembly/chip/terminals.js";
import { knob } from "../effort.js";
import { inBatches, makeRoom, netsWith, poolLoad, type Routing } from "../routing.js";

const BATCHES = 32;

export async function rerouteNets(routing: Routing, nets: Int32Array): Promise<void> {
  const { chip, kernels, crew, clock } = routing;
  for (const size of inBatches(routing, nets, BATCHES, () => 1)) {
    if (clock.isLate) return;
    makeRoom(routing);
    const count = kernels.dropSettled(chip, size);
    await crew.run(REROUTE, count);
    poolLoad(routing);
    kernels.acceptProposals(chip, count);
  }
}

async function troubledNets(routing: Routing): Promise<Int32Array> {
  routing.kernels.sumHotTiles(routing.chip, routing.tilesHigh);
  await routing.crew.run(FIND_CONFLICT, routing.nets);
  return netsWith(routing, IN_CONFLICT | UNFINISHED);
}

/** Later passes share less readily, rip up more, and search farther. */
function setPrices({ chip: { settings }, tuning }: Routing, pass: number): void {
  settings[GREED] = tuning.mazeGreed;
  settings[WIDENINGS] = 2;
  settings[SHARING_PRICE] = Math.min(knob("SM", 32), knob("S0", 12) + knob("S1", 4) * pass) * STEP;
  settings[RIP_LENGTH] = Math.min(60, knob("RL", 6) + 2 * pass);
  settings[MARGIN] = Math.min(80, 16 + 2 * pass) * STEP;
}

/** Lets nets share nodes at a price that rises, until none does or passes stop helping. Returns those that still do. */
async function negotiate(routing: Routing): Promise<Int32Array> {
  const { chip, kernels, clock } = routing;
  let nets = await troubledNets(routing);
  const atFirst = nets.length;
  let fewest = nets.length;
  let wasted = 0;
  for (let pass = 0; nets.length > 0 && !clock.isLate; pass++) {
    if (knob("V", 0)) console.error("repair", pass, nets.length, performance.now());
    setPrices(routing, pass);
    await rerouteNets(routing, nets);
    nets = await troubledNets(routing);
    kernels.blameConflicts(chip, nets.length, knob("H", 6));
    wasted = nets.length < 0.97 * fewest ? 0 : wasted + 20 + nets.length;
    if (wasted === 0) fewest = nets.length;
    if (wasted > knob("W", 4000) + atFirst * 2) break;
    clock.progress(1 - Math.log(1 + fewest) / Math.log(1 + atFirst));
  }
  return nets;
}

/** Takes up the whole of some nets, for good. */
export function abandon({ chip, kernels }: Routing, nets: Int32Array): void {
  for (const net of nets) chip.nets[net * NET_WORDS + STATE] |= UNFINISHED;
  chip.jobs.set(nets);
  kernels.abandon(chip, nets.length);
}

/** Ends all sharing: each net in conflict goes around the others, or leaves a pin open. */
async function separate(routing: Routing, troubled: Int32Array): Promise<void> {
  const { chip, kernels, clock } = routing;
  chip.settings[SHARING_PRICE] = IMPOSSIBLE;
  chip.settings[WIDENINGS] = 0;
  let nets = troubled;
  for (let pass = 0; pass < 8 && nets.length > 0 && !clock.isLate; pass++) {
    await rerouteNets(routing, nets);
    nets = await troubledNets(routing);
  }
  chip.jobs.set(nets);
  kernels.abandon(chip, nets.length);
}

export async function repair(routing: Routing): Promise<void> {
  const left = await negotiate(routing);

  await separate(routing, left);
  setPrices(routing, 0);
}
