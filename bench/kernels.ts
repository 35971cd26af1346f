// Each kernel as WebAssembly and as plain TypeScript, on the same inputs and on one thread.

import { Bench } from "tinybench";
import { checkDesign } from "../src/check/design.js";
import { readChip } from "../src/formats/chip.js";
import { generate } from "../src/generate/generate.js";
import { bindKernels, type EngineName, type Kernels } from "../src/kernels/engine.js";
import { Heap } from "../src/kernels/heap.js";
import { ThreadPool } from "../src/kernels/thread-pool.js";
import { randomStream } from "../src/model/random.js";
import { route } from "../src/route.js";
import type { Setup } from "./setup.js";
import { median } from "./table.js";

const ENGINES: EngineName[] = ["wasm", "ts"];
const TITLE = "Kernels";
const MILLISECONDS = 200;
/** The kernels take turns on so many inputs, as a processor would learn the branches of one by heart. */
const INPUTS = 16;
const [COLUMNS, TRACKS, TRUNKS, VERTICES, CHORDS, CELLS] = [4000, 16, 2000, 200, 600, 16_000];
const CHIP_NETS = 10_000;

type Case = [kernel: string, input: string, call: (kernels: Kernels) => unknown];

/** A long channel, a circle graph and a row of the grid. */
function makeCases(heap: Heap, seed: number): Case[] {
  const random = randomStream(seed);
  const pick = (below: number): number => Math.floor(random() * below);
  const ints = (length: number, value: (i: number) => number) =>
    heap.intsFrom(Array.from({ length }, (_, i) => value(i)));
  const [out, order, waiting] = [0, 1, 2].map(() => heap.ints(COLUMNS + 4));

  const left = ints(TRUNKS, () => pick(COLUMNS - 100)).sort();
  const right = left.map((column) => column + 1 + pick(99));
  const rank = Array.from(left, random);
  const pairs = Array.from({ length: TRUNKS - 20 }, (_, i) => [i, i + 1 + pick(19)].sort((a, b) => rank[a] - rank[b]));
  const [from, to] = [0, 1].map((end) => ints(pairs.length, (edge) => pairs[edge][end]));
  const [first, successors] = [heap.ints(TRUNKS + 1), heap.ints(pairs.length)];
  bindKernels("ts", heap).linkConstraints(from, to, pairs.length, TRUNKS, first, successors);
  const trunks = { count: TRUNKS, left, right: heap.intsFrom(right), net: ints(TRUNKS, (i) => i), first, successors };

  const perVertex = CHORDS / VERTICES;
  const chords = {
    first: ints(VERTICES + 1, (vertex) => Math.max(vertex - 1, 0) * perVertex),
    left: ints(CHORDS, (chord) => pick(1 + Math.floor(chord / perVertex))),
    weight: ints(CHORDS, () => 1 + pick(20)),
    exclusive: heap.bytes(VERTICES),
    best: heap.ints((VERTICES * (VERTICES + 1)) / 2),
    nest: heap.ints(CHORDS),
    ranges: heap.ints(3 * CHORDS + 3),
  };

  const [cells, scratch] = [heap.bytes(COLUMNS * TRACKS), heap.bytes(CELLS)];
  for (let at = 0, flag = 0; at < cells.length; at++) cells[at] = flag = random() < 0.1 ? pick(2) : flag;

  const [channel, run] = [`${TRUNKS} trunks`, `${CELLS} nodes`];
  return [
    ["zones", channel, (kernels) => kernels.sweepZones(left, trunks.right, TRUNKS, COLUMNS, out)],
    ["density", channel, (kernels) => kernels.sweepDensity(left, trunks.right, TRUNKS, COLUMNS, out)],
    [
      "longest paths",
      channel,
      (kernels) => kernels.longestPaths(first, successors, TRUNKS, out.fill(0), order, waiting),
    ],
    ["left-edge", channel, (kernels) => kernels.leftEdge(trunks, 1, out, waiting)],
    ["MWICS", `${VERTICES} vertices`, (kernels) => kernels.heaviestChords(chords, VERTICES, out)],
    [
      "scan: free tracks",
      `${COLUMNS} × ${TRACKS} nodes`,
      (kernels) => kernels.sweepFreeTracks(cells, 0, COLUMNS, COLUMNS, TRACKS, 1, out),
    ],
    ["scan: merge", run, (kernels) => kernels.mergeFlags(scratch, 0, cells, 0, CELLS)],
    ["scan: claim", run, (kernels) => kernels.addToNodes(scratch, 0, CELLS, 1, 1)],
  ];
}

function addRow({ tables }: Setup, kernel: string, input: string, [wasm, ts]: number[]): void {
  tables.add(TITLE, { kernel, input, "WASM µs": 1000 * wasm, "TypeScript µs": 1000 * ts, timesAsFast: ts / wasm });
}

function benchSmallKernels(setup: Setup): void {
  const heap = new Heap(2 ** 26);
  const engines = ENGINES.map((engine) => bindKernels(engine, heap));
  const inputs = Array.from({ length: INPUTS }, (_, seed) => makeCases(heap, seed + 1));
  for (const [index, [kernel, input]] of inputs[0].entries()) {
    const bench = new Bench({
      time: MILLISECONDS * setup.repeats,
      iterations: 8,
      warmupTime: MILLISECONDS,
      throws: true,
    });
    for (const [i, kernels] of engines.entries()) {
      bench.add(ENGINES[i], () => {
        for (const cases of inputs) cases[index][2](kernels);
      });
    }
    const times = bench.runSync().map(({ result }) => ("latency" in result ? result.latency.p50 / INPUTS : Number.NaN));
    addRow(setup, kernel, input, times);
  }
}

const CHIP_TASKS = {
  "spanning trees": "growTreesTask",
  "same-row patterns": "sameRowTask",
  "global patterns and search": "planTask",
  "row track assignment": "routeRowsTask",
  "line search": "probeTask",
  maze: "repairTask",
};

/** Milliseconds by task in a run at normal effort and one at fast. A task changes the chip, so it cannot be repeated alone. */
async function timeTasks(chip: { def: Uint8Array; lef: string }, engine: EngineName): Promise<Map<string, number>> {
  const spent = new Map<string, number>();
  const { run } = ThreadPool.prototype;
  ThreadPool.prototype.run = async function (task, jobs, ...settings) {
    const start = performance.now();
    await Reflect.apply(run, this, [task, jobs, ...settings]);
    spent.set(task, (spent.get(task) ?? 0) + performance.now() - start);
  };
  try {
    for (const effort of ["normal", "fast"] as const) await route({ ...chip, engine, effort, threads: 1 });
  } finally {
    ThreadPool.prototype.run = run;
  }
  return spent;
}

/** Milliseconds by engine, after a round to warm up. */
async function timeEngines(repeats: number, work: (engine: EngineName) => unknown): Promise<number[]> {
  const times = ENGINES.map((): number[] => []);
  for (let round = 0; round <= repeats; round++) {
    for (const [at, engine] of ENGINES.entries()) {
      const start = performance.now();
      await work(engine);
      times[at].push(performance.now() - start);
    }
  }
  return times.map((rounds) => median(rounds.slice(1)));
}

export async function benchKernels(setup: Setup): Promise<void> {
  benchSmallKernels(setup);
  const nets = Math.min(CHIP_NETS, setup.maxNets);
  const chip = generate({ nets });
  const rounds: Map<string, number>[][] = [];
  for (let round = 0; round <= setup.repeats; round++)
    rounds.push([await timeTasks(chip, "wasm"), await timeTasks(chip, "ts")]);
  const warm = rounds.slice(1);
  for (const [name, task] of Object.entries(CHIP_TASKS).filter(([, task]) => warm[0][0].has(task))) {
    const times = ENGINES.map((_, engine) => median(warm.map((round) => round[engine].get(task) ?? 0)));
    addRow(setup, name, `${nets} nets`, times);
  }
  const { def } = await route(chip);
  const { design } = await readChip(def, [chip.lef]);
  const wholes: Record<string, (engine: EngineName) => unknown> = {
    "reading a routed DEF": (engine) => readChip(def, [chip.lef], { engine }),
    // On a clean chip, a check is nearly all flattening and sifting.
    "the checker's broad phase": (engine) => checkDesign(design, undefined, undefined, { engine }),
  };
  for (const [name, work] of Object.entries(wholes)) {
    addRow(setup, name, `${nets} nets`, await timeEngines(setup.repeats, work));
  }
}
