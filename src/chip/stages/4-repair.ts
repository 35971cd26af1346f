// Stage 4: maze search with rip-up, for what the rows have left in conflict or unfinished.

import { GREED, MARGIN, RIP_LENGTH, SHARING_PRICE, WIDENINGS } from "../../../assembly/chip/chip.js";
import { CLAIM, IMPOSSIBLE, STEP } from "../../../assembly/chip/grid.js";
import { historyAt } from "../../../assembly/chip/history.js";
import { FIND_CONFLICT, REROUTE } from "../../../assembly/chip/tasks.js";
import { IN_CONFLICT, NET_WORDS, STATE, STRANDS, UNFINISHED } from "../../../assembly/chip/terminals.js";
import { USUAL_GREED } from "../effort.js";
import { inBatches, makeRoom, netsWith, poolLoad, type Routing, spanOf } from "../routing.js";
import { Headway } from "./headway.js";
import { nodesAroundKnots } from "./knots.js";
import { yieldLandings } from "./landings.js";

const BATCHES = 32;
/** What a pass adds to the price of a node that is still shared, in pitches. */
const BLAME = 6;
/** More nets than this in lasting conflict mean that there is no room for all, and this share of them is put aside. */
const CROWD = 40;
const PUT_ASIDE = 0.15;

async function rerouteNets(routing: Routing, nets: Int32Array): Promise<void> {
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

/** Cuts every net that uses one of the nodes, and reroutes it clear of them as far as it can be. */
export async function vacate(routing: Routing, nodes: Set<number>): Promise<void> {
  const { cells, hot } = routing.chip;
  // One more claim makes a node look shared.
  for (const node of nodes) cells[node] += CLAIM;
  hot.fill(1);
  await rerouteNets(routing, await troubledNets(routing));
  for (const node of nodes) cells[node] -= CLAIM;
}

function markUnfinished({ chip }: Routing, nets: Int32Array): void {
  for (const net of nets) chip.nets[net * NET_WORDS + STATE] |= UNFINISHED;
}

/** Takes up the whole of some nets, and leaves them open. */
export function abandon(routing: Routing, nets: Int32Array): void {
  markUnfinished(routing, nets);
  routing.chip.jobs.set(nets);
  routing.kernels.abandon(routing.chip, nets.length);
}

function shortestFirst(routing: Routing, nets: Iterable<number>): Int32Array {
  return Int32Array.from(nets).sort((a, b) => spanOf(routing, a) - spanOf(routing, b) || a - b);
}

/** Later passes share less readily, rip up more, and search farther. */
function setPrices({ chip: { settings } }: Routing, pass: number): void {
  settings[GREED] = USUAL_GREED;
  settings[WIDENINGS] = 2;
  settings[SHARING_PRICE] = Math.min(32, 12 + 4 * pass) * STEP;
  settings[RIP_LENGTH] = Math.min(60, 6 + 2 * pass);
  settings[MARGIN] = Math.min(48, 16 + 2 * pass) * STEP;
}

/** Clears the surroundings of the last conflicts, and forgets what was fought over there. */
async function loosenKnots(routing: Routing, nets: Int32Array, pitches: number): Promise<void> {
  const nodes = nodesAroundKnots(routing, nets, pitches);
  for (const node of nodes) routing.chip.history[historyAt(routing.chip, node)] = 0;
  await vacate(routing, nodes);
}

/** Takes up the longest of some nets, as those take the room of the most others, and returns them. */
function putAside(routing: Routing, nets: Int32Array): Int32Array {
  const longest = shortestFirst(routing, nets).subarray(Math.floor(nets.length * (1 - PUT_ASIDE)));
  abandon(routing, longest);
  return longest;
}

/** Lets nets share nodes at a price that rises, until none does or passes stop helping. Returns the nets put aside. */
async function negotiate(routing: Routing): Promise<number[]> {
  const { chip, kernels, clock } = routing;
  const aside: number[] = [];
  let nets = await troubledNets(routing);
  const headway = new Headway(nets.length);
  for (let pass = 0, knots = 0; nets.length > 0 && !clock.isLate; pass++) {
    setPrices(routing, pass);
    // A short net is quicker to move, and may spare a long one the trouble.
    await rerouteNets(routing, shortestFirst(routing, nets));
    nets = await troubledNets(routing);
    kernels.blameConflicts(chip, nets.length, BLAME);
    headway.notePass(nets.length);
    clock.progress(headway.done);
    if (nets.length <= CROWD && headway.isKnotted) {
      await loosenKnots(routing, nets, 2 + (++knots % 5));
      nets = await troubledNets(routing);
    }
    if (!headway.hasStalled) continue;
    if (nets.length <= CROWD) break;
    for (const net of putAside(routing, nets)) aside.push(net);
    nets = await troubledNets(routing);
    headway.noteOvercrowding(nets.length);
  }
  return aside;
}

/** Ends all sharing: each net in conflict goes around the others, or leaves a pin open. */
async function separate(routing: Routing): Promise<void> {
  const { chip, kernels, clock } = routing;
  let nets = await troubledNets(routing);
  for (let pass = 0; pass < 8 && nets.length > 0 && !clock.isLate; pass++) {
    await rerouteNets(routing, nets);
    nets = await troubledNets(routing);
  }
  chip.jobs.set(nets);
  kernels.abandon(chip, nets.length);
}

/** Gives the nets that were put aside what room is left. One that cannot be finished takes none. */
async function fillIn(routing: Routing, aside: number[]): Promise<void> {
  const isOpen = (net: number): boolean => routing.chip.nets[net * NET_WORDS + STRANDS] >= 0;
  const nets = shortestFirst(routing, aside);
  const size = Math.ceil(nets.length / BATCHES);
  for (let first = 0; first < nets.length && !routing.clock.isLate; first += size) {
    const batch = nets.subarray(first, first + size);
    markUnfinished(routing, batch);
    await separate(routing);
    abandon(routing, batch.filter(isOpen));
  }
}

export async function repair(routing: Routing): Promise<void> {
  const aside = await negotiate(routing);
  yieldLandings(routing);
  routing.chip.settings[SHARING_PRICE] = IMPOSSIBLE;
  routing.chip.settings[WIDENINGS] = 0;
  await separate(routing);
  await fillIn(routing, aside);
  setPrices(routing, 0);
}
