// What the stages of one run share, and how they hand work to the threads. A net here is a job of the worklist, as its
// row in `Chip.nets`.
import {
  type Chip,
  CORNER_POOL,
  countTilings,
  INDEX_SHARES,
  PIECE_POOL,
  TILE_POOL,
  type Workshop,
} from "../kernels/chip.js";
import type { EngineName, Kernels } from "../kernels/engine.js";
import type { Settings, ThreadPool } from "../kernels/thread-pool.js";
import type { Task } from "../kernels/work-items.js";
import type { Clock } from "./clock.js";
import type { Tuning } from "./effort.js";
import { type Grid, toPosition } from "./grid/grid.js";
import { tooLarge } from "./grid/tracks.js";
import type { PinAccess } from "./pins/pin-access.js";
import type { OpenNet } from "./report.js";
import type { Worklist } from "./worklist/worklist.js";

export interface Routing {
  grid: Grid;
  work: Worklist;
  pins: PinAccess;
  /** How many there are. */
  nets: number;
  /** Those with more than one terminal: the ones that stages 1 to 3 route, and the ones that have a class of their own. */
  plainNets: Int32Array;
  classedNets: Int32Array;
  chip: Chip;
  /** The calling thread's. */
  shop: Workshop;
  /** How far past its nodes a route can take room, as a position. */
  reach: number;
  engine: EngineName;
  kernels: Kernels;
  pool: ThreadPool;
  tuning: Tuning;
  clock: Clock;
  /** Why each net that was given up had to be, and where. */
  setbacks: Map<number, Setback>;
}

export interface Setback {
  cause: OpenNet["cause"];
  /** Positions. */
  x: number;
  y: number;
  detail?: string;
}

/** The nets that have any of the state `bits`. */
export function netsWith({ chip, kernels, nets }: Routing, bits: number): Int32Array {
  return chip.schedule.windowOf.slice(0, kernels.listNetsWith(chip, nets * chip.nets.stride, bits));
}

/** The nets here that make up one of the design's. The worklist is in the design's order. */
export function jobsOf({ work, chip }: Routing, owner: number): number[] {
  let [job, end] = [0, work.net.length];
  while (job < end) {
    const middle = (job + end) >> 1;
    if (work.net[middle] < owner) job = middle + 1;
    else end = middle;
  }
  const nets: number[] = [];
  for (; work.net[job] === owner; job++) nets.push(job * chip.nets.stride);
  return nets;
}

export const terminalCount = ({ nets, terminals }: Chip, net: number): number =>
  (nets.endTerminal[net] - nets.firstTerminal[net]) / terminals.stride;

export function netsToJoin({ chip, kernels, nets }: Routing, isClassed: boolean): Int32Array {
  return chip.schedule.windowOf.slice(0, kernels.listNetsToJoin(chip, nets * chip.nets.stride, Number(isClassed)));
}

/** Runs a task over all nets, and gives those that it has found. */
export async function netsFoundBy(
  { chip, kernels, pool, nets }: Routing,
  task: "findOverflowTask" | "findConflictsTask",
): Promise<Int32Array> {
  const { found, windowOf } = chip.schedule;
  kernels.sumHotspots(chip);
  found[0] = 0;
  await pool.run(task, nets);
  return windowOf.slice(0, found[0]).sort();
}

/** Fills `Chip.rowIndex`. */
export async function indexRows({ chip, kernels, pool, nets }: Routing, by: "pins" | "paths"): Promise<void> {
  await pool.run("indexRowsTask", INDEX_SHARES, nets, Number(by === "paths"), 0);
  kernels.sumRowIndex(chip);
  await pool.run("indexRowsTask", INDEX_SHARES, nets, Number(by === "paths"), 1);
}

/** By the length of the spanning tree, to within a factor of two. */
export function shortestFirst({ chip, kernels }: Routing, nets: Int32Array): Int32Array {
  chip.schedule.nets.set(nets);
  return chip.schedule.windowOf.slice(0, kernels.sortBySpan(chip, nets.length));
}

/** The nets whose routes leave a terminal unjoined. */
export function strandedNets({ chip, kernels, nets }: Routing): Int32Array {
  return chip.schedule.windowOf.slice(0, kernels.listStrandedNets(chip, nets * chip.nets.stride));
}

export function demandRoom({ chip: { used, capacity } }: Routing): void {
  if ([TILE_POOL, PIECE_POOL, CORNER_POOL].some((pool) => used[pool] > capacity[pool]))
    throw tooLarge("its wires do not fit in 4 GiB");
}

export interface Sweep {
  nets: Int32Array;
  /** How far a search may need to stray from a net. */
  margin: number;
  /** The large windows first, and so the long nets. */
  largeFirst?: boolean;

  onProgress?: (done: number) => void;
}

type Rest<List> = List extends [unknown, ...infer Tail] ? Tail : never;

/** Runs a task on some nets, window by window. */
export async function inWindows<Name extends Task>(
  routing: Routing,
  sweep: Sweep,
  task: Name,
  ...settings: Rest<Settings<Name>>
): Promise<void> {
  const { chip, shop, kernels, pool, clock } = routing;
  chip.schedule.nets.set(sweep.nets);
  await pool.run("findWindowsTask", sweep.nets.length, sweep.margin);
  kernels.dealNets(shop, sweep.nets.length);
  const tilings = countTilings(shop.windows);
  for (let turn = 0; turn < tilings; turn++) {
    const tiling = sweep.largeFirst ? tilings - 1 - turn : turn;
    for (let jobs = kernels.listWindows(shop, tiling); jobs > 0; jobs = kernels.listWindows(shop, tiling)) {
      if (clock.isLate) return;
      await pool.run(task, jobs, ...([tiling, ...(settings as number[])] as Settings<Name>));
      demandRoom(routing);
    }
    sweep.onProgress?.((turn + 1) / tilings);
  }
}

/** Runs a task on every row, until the time is up. The rows that go at once lie so far apart that their routes cannot meet. */
export async function inRows<Name extends Task>(
  routing: Routing,
  task: Name,
  ...settings: Settings<Name>
): Promise<void> {
  const { grid, chip, pool, reach, clock } = routing;
  const edges = grid.halfEdges.filter((_, half) => half % 2 === 0);
  const rows = edges.length - 1;
  const areApart = (colours: number): boolean =>
    edges.every(
      (edge, row) =>
        row === 0 || row + colours > rows || toPosition(grid, edges[row + colours - 1] - edge) >= 2 * reach,
    );
  let colours = 2;
  while (!areApart(colours)) colours++;
  for (let colour = 0; colour < colours; colour++) {
    let count = 0;
    for (let row = colour; row < rows; row += colours) chip.schedule.jobs[count++] = row;
    if (clock.isLate) return;
    await pool.run(task, count, ...settings);
    demandRoom(routing);
  }
}
