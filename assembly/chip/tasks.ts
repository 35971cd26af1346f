// The work that threads share out. Each task does the jobs `first..end`, which write nothing that another job reads.

import { atomicAdd, copyInts, divide, Ints, i32, min, prefetch } from "../arrays.js";
import { ITEM_WORDS } from "../items.js";
import { Study } from "./access/study.js";
import { startNet } from "./access/terminals.js";
import { placeInstance, studyInstance } from "./access/unique-instances.js";
import { Chip, IMPOSSIBLE, IN_CONFLICT, PITCH, UNDRAWN } from "./chip.js";
import { drawRoute } from "./drawing/draw.js";
import { fillNotches } from "./drawing/notches.js";
import { Sketch } from "./drawing/sketch.js";
import { measureEdges } from "./global/graph.js";
import { overflows } from "./global/paths.js";
import { planNet, planSameRow } from "./global/plan.js";
import { Planner } from "./global/planner.js";
import { Obstacles, placeObstacles } from "./grid/obstacles.js";
import { enterWindow, probeNet } from "./line-search/probe-net.js";
import { Prober } from "./line-search/prober.js";
import { listIfTroubled } from "./net-lists.js";
import { reserveRow } from "./pins/reserve.js";
import { growTree } from "./pins/spanning-tree.js";
import { findConflict } from "./repair/conflicts.js";
import { Mender } from "./repair/mender.js";
import { polish } from "./repair/polish.js";
import { reroute, stubbornness } from "./repair/reroute.js";
import { boundTerminals } from "./routes/occupancy.js";
import { noteShare } from "./row-index.js";
import { Channel } from "./rows/channel.js";
import { gatherRoute, layCrossings } from "./rows/gather.js";
import { routeRow } from "./rows/route-row.js";
import { Search } from "./search/search.js";
import { Canvas } from "./shapes/canvas.js";
import { boundWindow, dealToWindows, listBusyWindows, Windows, windowOfNet } from "./windows.js";

/** A job leaves its window after visiting this many nodes, so that the driver can look at the clock. */
const WORK_AT_ONCE: i32 = 1 << 19;
const WORK_OF_NET: i32 = 40;
const FETCHED_AT_ONCE: i32 = 16;
const MOST_FETCHED_WORDS: i32 = 256;
/** Of a cache line. */
const LINE_WORDS: i32 = 16;
const ROW_SHARING: i32 = 32 * PITCH;
const PROBE_SHARING: i32 = 48 * PITCH;

/** The wiring's items. Job j has drawn the words `spans[2 * j]..spans[2 * j + 1]`. @single */
export class Output {
  items!: Ints;
  capacity!: i32;
  /** One word: where the next net goes. */
  end!: Ints;
  spans!: Ints;
  /** As `Wiring.first`, once all is drawn. */
  first!: Ints;
}

/** What one thread works with: the records that all share, then its own for each stage. @single */
export class Workshop {
  chip!: Chip;
  obstacles!: Obstacles;
  windows!: Windows;
  output!: Output;
  /** How many nets of the window at hand it has taken. `Schedule.next` learns that at the end, as other threads read beside it. */
  taken!: i32;
  /** The planner and the mender have this one too. */
  search!: Search;
  canvas!: Canvas;
  /** For a tile's free tracks, and for each terminal's distance to its net's tree. */
  freeTracks!: Ints;
  distances!: Ints;
  study!: Study;
  planner!: Planner;
  prober!: Prober;
  channel!: Channel;
  mender!: Mender;
  sketch!: Sketch;
}

function prefetchNets(chip: Chip, list: Ints, first: i32, end: i32): void {
  const nets = chip.nets;
  for (let i = first; i < end; i++) prefetch(nets.firstTerminal, list[i]);
  for (let i = first; i < end; i++) {
    const last = min(nets.endTerminal[list[i]], nets.firstTerminal[list[i]] + MOST_FETCHED_WORDS);
    for (let word = nets.firstTerminal[list[i]]; word < last + LINE_WORDS - 1; word += LINE_WORDS)
      prefetch(chip.terminals.anchor, word);
  }
}

/** The next net of the window that is job `job`, or -1. The search's window is then set. */
function nextNet(shop: Workshop, job: i32, tiling: i32): i32 {
  const schedule = shop.chip.schedule;
  const window = schedule.jobs[job];
  const at = schedule.next[window] + shop.taken;
  shop.search.work += WORK_OF_NET;
  if (at === schedule.end[window] || shop.search.work > WORK_AT_ONCE) {
    schedule.next[window] = at;
    shop.taken = 0;
    shop.search.work = 0;
    return -1;
  }
  if (shop.taken % FETCHED_AT_ONCE === 0)
    prefetchNets(shop.chip, schedule.dealt, at, min(schedule.end[window], at + FETCHED_AT_ONCE));
  const net = schedule.dealt[at];
  shop.taken += 1;
  boundWindow(shop.chip, shop.windows, tiling, net, shop.search.window);
  return net;
}

export function placeInstancesTask(shop: Workshop, first: i32, end: i32): void {
  for (let component = first; component < end; component++)
    if (shop.study.components.isInPlay[component] !== 0) placeInstance(shop.chip, shop.study, component);
}

export function studyInstancesTask(shop: Workshop, first: i32, end: i32): void {
  for (let job = first; job < end; job++)
    studyInstance(shop.chip, shop.study, (job + 1) * shop.obstacles.uniques.stride);
}

export function startNetsTask(shop: Workshop, first: i32, end: i32): void {
  for (let job = first; job < end; job++) startNet(shop.chip, shop.study, job);
}

export function placeObstaclesTask(shop: Workshop, first: i32, end: i32, stampedLevels: i32): void {
  for (let band = first; band < end; band++)
    placeObstacles(shop.chip, shop.obstacles, shop.canvas, band, stampedLevels);
}

export function measureEdgesTask(shop: Workshop, first: i32, end: i32): void {
  for (let line = first; line < end; line++)
    for (let level = 0; level < shop.chip.levelCount; level++) measureEdges(shop.chip, level, line, shop.freeTracks);
}

export function growTreesTask(shop: Workshop, first: i32, end: i32): void {
  for (let job = first; job < end; job++) growTree(shop.chip, shop.distances, job * shop.chip.nets.stride);
}

export function indexRowsTask(shop: Workshop, first: i32, end: i32, nets: i32, byPaths: i32, isFilling: i32): void {
  for (let share = first; share < end; share++) noteShare(shop.chip, share, nets, byPaths !== 0, isFilling !== 0);
}

/** Its jobs are `Schedule.nets`. */
export function findWindowsTask(shop: Workshop, first: i32, end: i32, margin: i32): void {
  const schedule = shop.chip.schedule;
  for (let job = first; job < end; job++)
    schedule.windowOf[job] = windowOfNet(shop.chip, shop.windows, schedule.nets[job], margin);
}

export function reserveTask(shop: Workshop, first: i32, end: i32): void {
  const costs = shop.channel.costs;
  costs.sharing = ROW_SHARING;
  costs.history = 6 * PITCH;
  for (let job = first; job < end; job++) reserveRow(shop.chip, costs, shop.chip.schedule.jobs[job]);
}

export function boundNetsTask(shop: Workshop, first: i32, end: i32): void {
  for (let job = first; job < end; job++) boundTerminals(shop.chip, job * shop.chip.nets.stride);
}

export function sameRowTask(shop: Workshop, first: i32, end: i32, tiling: i32): void {
  for (let job = first; job < end; job++)
    for (let net = nextNet(shop, job, tiling); net >= 0; net = nextNet(shop, job, tiling))
      planSameRow(shop.chip, shop.planner, net);
}

export function planTask(
  shop: Workshop,
  first: i32,
  end: i32,
  tiling: i32,
  sharingCost: i32,
  weight: i32,
  haste: i32,
  closeRange: i32,
  hindsight: i32,
  rebate: i32,
  slack: i32,
  pass: i32,
): void {
  const chip = shop.chip;
  shop.planner.sharingCost = sharingCost;
  shop.planner.haste = haste;
  shop.planner.closeRange = closeRange;
  shop.planner.hindsight = hindsight;
  shop.planner.rebate = rebate;
  shop.planner.slack = slack;
  shop.search.weight = weight;
  for (let job = first; job < end; job++) {
    for (let net = nextNet(shop, job, tiling); net >= 0; net = nextNet(shop, job, tiling)) {
      if (pass > 0) chip.nets.attempts[net] += 1;
      planNet(chip, shop.planner, net);
    }
  }
}

export function findOverflowTask(shop: Workshop, first: i32, end: i32): void {
  const chip = shop.chip;
  for (let net = first * chip.nets.stride; net < end * chip.nets.stride; net += chip.nets.stride) {
    const isOver = overflows(chip, net, shop.windows.border[0]);
    chip.nets.state[net] = (chip.nets.state[net] & ~IN_CONFLICT) | (isOver ? IN_CONFLICT : 0);
    listIfTroubled(chip, net);
  }
}

export function layCrossingsTask(shop: Workshop, first: i32, end: i32, tiling: i32): void {
  for (let job = first; job < end; job++)
    for (let net = nextNet(shop, job, tiling); net >= 0; net = nextNet(shop, job, tiling))
      layCrossings(shop.chip, shop.channel, net);
}

export function routeRowsTask(shop: Workshop, first: i32, end: i32, rounds: i32): void {
  shop.channel.costs.sharing = ROW_SHARING;
  shop.channel.costs.history = 0;
  for (let job = first; job < end; job++) routeRow(shop.chip, shop.channel, shop.chip.schedule.jobs[job], rounds);
}

/** Its jobs are `Schedule.nets`. */
export function gatherTask(shop: Workshop, first: i32, end: i32): void {
  for (let job = first; job < end; job++) gatherRoute(shop.chip, shop.channel, shop.chip.schedule.nets[job]);
}

/** For a maze search that goes by no history. */
function priceMaze(shop: Workshop, sharingCost: i32, weight: i32): void {
  shop.mender.costs.sharing = sharingCost;
  shop.mender.costs.history = 0;
  shop.mender.viaCost = shop.chip.viaCost;
  shop.mender.weight = weight;
  shop.mender.mostWeight = weight;
}

export function probeTask(shop: Workshop, first: i32, end: i32, tiling: i32, weight: i32): void {
  priceMaze(shop, PROBE_SHARING, weight);
  for (let job = first; job < end; job++)
    for (let net = nextNet(shop, job, tiling); net >= 0; net = nextNet(shop, job, tiling)) {
      if (shop.taken === 1) enterWindow(shop.chip, shop.prober);
      probeNet(shop.chip, shop.prober, shop.mender, net);
    }
}

export function findConflictsTask(shop: Workshop, first: i32, end: i32): void {
  const chip = shop.chip;
  for (let net = first * chip.nets.stride; net < end * chip.nets.stride; net += chip.nets.stride) {
    findConflict(chip, shop.mender.markers, net, shop.windows.border[0]);
    listIfTroubled(chip, net);
  }
}

export function repairTask(
  shop: Workshop,
  first: i32,
  end: i32,
  tiling: i32,
  sharingCost: i32,
  historyCost: i32,
  weight: i32,
  mostWeight: i32,
): void {
  const mender = shop.mender;
  mender.costs.history = historyCost;
  mender.viaCost = shop.chip.viaCost;
  mender.weight = weight;
  for (let job = first; job < end; job++)
    for (let net = nextNet(shop, job, tiling); net >= 0; net = nextNet(shop, job, tiling)) {
      // A net of a class is worth the best way.
      mender.mostWeight = shop.chip.nets.wireClass[net] === 0 ? mostWeight : weight;
      mender.costs.sharing = sharingCost * stubbornness(shop.chip, net);
      reroute(shop.chip, mender, net, 1, false);
    }
}

/** Routes nets through free nodes alone. Without `goesFar`, it takes up those that have no way nearby. */
export function separateTask(shop: Workshop, first: i32, end: i32, tiling: i32, weight: i32, goesFar: i32): void {
  priceMaze(shop, IMPOSSIBLE, weight);
  for (let job = first; job < end; job++)
    for (let net = nextNet(shop, job, tiling); net >= 0; net = nextNet(shop, job, tiling))
      reroute(shop.chip, shop.mender, net, 0, goesFar === 0);
}

export function polishTask(shop: Workshop, first: i32, end: i32, tiling: i32, weight: i32, radius: i32): void {
  priceMaze(shop, IMPOSSIBLE, weight);
  for (let job = first; job < end; job++)
    for (let net = nextNet(shop, job, tiling); net >= 0; net = nextNet(shop, job, tiling))
      polish(shop.chip, shop.mender, net, radius);
}

/** Its jobs are `Schedule.nets`, past those `done`. Each net's items go wherever the output ends, if there is room. */
export function drawTask(shop: Workshop, first: i32, end: i32, done: i32, hasNotches: i32): void {
  const output = shop.output;
  const sketch = shop.sketch;
  for (let job = done + first; job < done + end; job++) {
    drawRoute(shop.chip, sketch, shop.chip.schedule.nets[job]);
    shop.chip.nets.state[shop.chip.schedule.nets[job]] &= ~UNDRAWN;
    if (hasNotches !== 0) fillNotches(shop.chip.shapes, sketch);
    const start = atomicAdd(output.end, 0, sketch.end);
    output.spans[2 * job] = start;
    output.spans[2 * job + 1] = start + sketch.end;
    if (start + sketch.end <= output.capacity) copyInts(output.items, start, sketch.items, 0, sketch.end);
  }
}

// The steps that the driver takes alone, between tasks.

/**
 * Puts the items of the jobs `first..end`, which fill so many words from `start` on, in order. It needs as much room at
 * the output's end. Counts them in `Output.first`, by the jobs' `owners` in the design.
 */
export function orderItems(shop: Workshop, first: i32, end: i32, start: i32, size: i32, owners: Ints): void {
  const items = shop.output.items;
  const spans = shop.output.spans;
  const shift = shop.output.capacity - size - start;
  let isCopied = false;
  for (let job = first, next = start; job < end; job++) {
    const from = spans[2 * job];
    const words = spans[2 * job + 1] - from;
    if (words !== 0 && from !== next && !isCopied) copyInts(items, next + shift, items, next, start + size - next);
    isCopied = isCopied || (words !== 0 && from !== next);
    if (from !== next) copyInts(items, next, items, from + shift, words);
    shop.output.first[owners[job] + 1] += divide(words, ITEM_WORDS);
    next += words;
  }
}

export function dealNets(shop: Workshop, count: i32): void {
  dealToWindows(shop.chip, shop.windows, count);
}

export function listWindows(shop: Workshop, tiling: i32): i32 {
  return listBusyWindows(shop.chip, shop.windows, tiling);
}
