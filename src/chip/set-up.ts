// Builds the grid, finds the pins' access, and puts both into the kernels' memory.

import { BANDS, type Chip, FIRST_PATTERN_TILE, LARGE, swapTerminals, TILE_HALVES } from "../kernels/chip.js";
import { kernelModule } from "../kernels/engine.js";
import type { ThreadPool } from "../kernels/thread-pool.js";
import { availableThreads } from "../kernels/threads.js";
import { type Design, driverOf } from "../model/design.js";
import { ITEM_WORDS, type Wiring } from "../model/wiring.js";
import { limitsOf } from "../rules/limits.js";
import type { Clock } from "./clock.js";
import { tuningFor } from "./effort.js";
import { type Classes, classify } from "./grid/classes.js";
import { FixedShapes } from "./grid/fixed-shapes.js";
import { buildGrid, type Grid, toPosition } from "./grid/grid.js";
import { widestGap } from "./grid/sorted.js";
import { buildStack } from "./grid/stack.js";
import { layOutMemory, sizeWindows } from "./memory/layout.js";
import { warmForPins, warmPools } from "./memory/warm-up.js";
import { growLargeTrees } from "./pins/large-nets.js";
import { listCells } from "./pins/library.js";
import { PinAccess } from "./pins/pin-access.js";
import type { RouteOptions } from "./report.js";
import { demandRoom, netsToJoin, netsWith, type Routing } from "./routing.js";
import { pinLayers, routedPins } from "./worklist/routed-pins.js";
import type { Worklist } from "./worklist/worklist.js";

/** With fewer pins than this for each thread, a worker would start too late to help. */
const PINS_PER_THREAD = 6000;
/** A caller who asks for threads gets them sooner. */
const PINS_PER_THREAD_ASKED_FOR = 4000;

/** How far past its nodes a route can take room, as a position. */
function reachOf(grid: Grid, covered: number[], classes: Classes): number {
  const reaches = grid.levels.map(
    ({ stops, tracks, ends, minSpan, minLength, padSpacing, cutSpacing, crowdSpacing, cutAlong }, level) => {
      const keepOut = Math.max(...ends.map(({ reach }) => reach));
      const along = (covered[level] + 1) * widestGap(stops) + 2 * keepOut + (minSpan > 0 ? minLength : 0);
      return Math.max(along, widestGap(tracks) + Math.max(padSpacing, cutSpacing, crowdSpacing) + cutAlong);
    },
  );
  return toPosition(grid, Math.max(...reaches) + Math.max(...classes.rows.map(({ padKeepOut }) => padKeepOut)));
}

/** A critical net's tree grows from its driver. */
function rootAtDrivers(chip: Chip, { design }: Grid, work: Worklist, { isCritical }: Classes): void {
  const { stride } = chip.terminals;
  for (let job = 0; job < work.net.length; job++) {
    if (!isCritical[work.net[job]]) continue;
    const first = work.first[job];
    const driver = work.ends.subarray(first, work.first[job + 1]).indexOf(driverOf(design, work.net[job]));
    swapTerminals(chip, first * stride, (first + Math.max(0, driver)) * stride);
  }
}

function listGuides({ nets, guides }: Chip, grid: Grid, work: Worklist, { first, items }: Wiring): void {
  const { die } = grid.design;
  work.net.forEach((owner, job) => {
    for (let item = first[owner]; item < first[owner + 1]; item++) {
      const [, layer, x0, y0, x1, y1] = items.subarray(item * ITEM_WORDS);
      const guide = (item + 1) * guides.stride;
      guides.level[guide] = grid.levelOf[layer];
      [guides.x0[guide], guides.x1[guide]] = [x0, x1].map((x) => toPosition(grid, x - die.x0));
      [guides.y0[guide], guides.y1[guide]] = [y0, y1].map((y) => toPosition(grid, y - die.y0));
      guides.next[guide] = nets.firstGuide[job * nets.stride];
      nets.firstGuide[job * nets.stride] = guide;
    }
  });
}

export async function setUp(
  design: Design,
  work: Worklist,
  options: RouteOptions,
  pool: ThreadPool,
  clock: Clock,
  warn: (warning: string) => void,
): Promise<Routing> {
  const share = options.threads ? PINS_PER_THREAD_ASKED_FOR : PINS_PER_THREAD;
  const threads = Math.min(await availableThreads(options.threads), Math.ceil(work.ends.length / share));
  const { engine = "wasm", guideBoxes } = options;
  await pool.start(threads - 1, engine);
  warmForPins(pool, work.ends.length);
  // Now, as the engine may go on compiling in the background.
  if (engine === "wasm") kernelModule(pool.size > 1);
  const routed = routedPins(design, work);
  const stack = buildStack(design, options.layers, pinLayers(design, work, routed), warn);
  const cutsOverCuts = stack.slice(1, -1).map(({ index }) => design.technology.layers[index + 1]);
  const viaStack = cutsOverCuts.some((cut) => limitsOf(cut).forbidsStacks) ? 1 : (options.viaStack ?? 0);
  const grid = buildGrid(design, stack);
  const tuning = tuningFor(grid, options);
  const classes = classify(grid, options, warn);
  const fixed = new FixedShapes(grid, work.region, engine);
  const guides = guideBoxes?.first.at(-1) ?? 0;
  const { heap, shops } = layOutMemory(
    { grid, work, fixed, cells: listCells(grid, routed, fixed, work.region), classes, guides, tuning, viaStack },
    threads,
    pool.helper?.warmHeap,
  );
  const [shop] = shops;
  const { chip } = shop;
  warmPools(pool, shop, work.ends.length);
  const kernels = pool.assign(engine, heap, shops);
  for (const field of ["cell", "x", "y", "orientation"] as const)
    pool.assigned.memory.copies.set(design.components[field], shop.study.components[field]);
  const pins = new PinAccess(grid, work, shops, pool, clock);
  await pins.findAll();
  if (options.critical) rootAtDrivers(chip, grid, work, classes);
  if (guideBoxes) listGuides(chip, grid, work, guideBoxes);
  // Plain points and default wires leave no notches on a simple level.
  if (pins.isPlain && classes.rows.length === grid.levels.length)
    chip.shapes.notch.set(
      chip.shapes.notch.map((notch, layer) => (grid.levels[grid.levelOf[layer]]?.isIntricate ? notch : 0)),
    );
  const reach = reachOf(grid, pins.finding("covered"), classes);
  const { halfPosition } = chip;
  const highestHalf = halfPosition.reduce((most, at, half) => Math.max(most, at - (halfPosition[half - 1] ?? 0)), 0);
  sizeWindows(shop.windows, grid, reach + highestHalf);
  const routing: Routing = {
    grid,
    work,
    pins,
    nets: work.net.length,
    plainNets: new Int32Array(0),
    classedNets: new Int32Array(0),
    chip,
    shop,
    reach,
    engine,
    kernels,
    pool,
    tuning,
    clock,
    setbacks: new Map(),
  };
  if (pins.isCutShort) return routing;
  const stampedLevels = pins.finding("isStamped").reduce((bits, isStamped, level) => bits | (isStamped << level));
  await pool.run("placeObstaclesTask", BANDS, stampedLevels);
  const shareTiles = (): void => {
    if (chip.firstOwnTile > FIRST_PATTERN_TILE && !clock.isLate) kernels.shareTiles(chip, chip.directory.length);
  };
  shareTiles();
  await pool.run("measureEdgesTask", Math.ceil(chip.halves / TILE_HALVES));
  shareTiles();
  await pool.run("growTreesTask", routing.nets);
  growLargeTrees(chip, netsWith(routing, LARGE));
  demandRoom(routing);
  return { ...routing, plainNets: netsToJoin(routing, false), classedNets: netsToJoin(routing, true) };
}
