// One thread's own memory. Its sizes depend on the chip alone, so the result cannot depend on the threads.
import * as kernel from "../../kernels/chip.js";
import { type Allocator, columns, numbers, table } from "../../kernels/records.js";
import { ITEM_WORDS } from "../../model/wiring.js";
import { canvas } from "./study.js";

export interface WorkshopSize {
  /** How many nodes a search may visit, and a net may have. */
  search: number;
  tree: number;
  /** The pieces of a route. */
  pieces: number;
  /** Of the largest net. */
  terminals: number;
  /** Of the widest level. */
  columns: number;
  /** How many branches or trunks a row may have. */
  channel: number;
}

export type Shared = Pick<kernel.Workshop, "chip" | "obstacles" | "windows" | "output">;

/** A search takes a step, or starts at all of a pin's points, before it looks at its room. */
const SPARE_SLOTS = 1 << 12;
const DOORS_PER_TERMINAL = 64;
const MOST_ENTRIES = 256;
const MOST_GOALS = 32 * MOST_ENTRIES;
const MOST_TARGETS = 1024;
const MOST_MARKERS = 4096;

const box = (): kernel.Box => ({ x0: 0, y0: 0, x1: 0, y1: 0 });

function draft(heap: Allocator, rows: number): kernel.Draft {
  const pieces = table(heap, kernel.Pieces, rows);
  return {
    pieces,
    end: 0,
    capacity: rows * pieces.stride,
    isBroken: 0,
    spare: table(heap, kernel.Pieces, rows),
    keys: heap.ints(4 * kernel.BLOCK_PIECES),
  };
}

function markers(heap: Allocator): kernel.Markers {
  return columns(heap, kernel.Markers, MOST_MARKERS, { count: 0, capacity: MOST_MARKERS, blame: 0 });
}

function makeSearch(heap: Allocator, capacity: number, gcells: number): kernel.Search {
  return {
    visits: table(heap, kernel.Visits, capacity + SPARE_SLOTS),
    visitsEnd: 0,
    heads: heap.ints(kernel.HEADS),
    capacity,
    queue: numbers(kernel.Queue, {
      buckets: heap.ints(kernel.BUCKETS + 16),
      entries: table(heap, kernel.QueueEntries, capacity + SPARE_SLOTS),
    }),
    corridor: columns(heap, kernel.Corridor, gcells + 2, { count: 0, turn: 0 }),
    aim: numbers(kernel.Aim, {}),
    aimLevel: 0,
    aimRest: 0,
    weight: 0,
    bounds: box(),
    wasHeldBack: 0,
    window: box(),
    guide: 0,
    work: 0,
  };
}

function makeChannel(heap: Allocator, size: WorkshopSize, { gcells }: kernel.Chip): kernel.Channel {
  const capacity = size.channel;
  const rows = Math.max(size.pieces, 8 * capacity);
  const stretches = ((gcells.wide + 2) << gcells.shift) >> kernel.STRETCH_SHIFT;
  return {
    row: 0,
    capacity,
    branches: columns(heap, kernel.Branches, capacity, { count: 0 }),
    trunks: columns(heap, kernel.Trunks, 2 * capacity, { count: 0 }),
    ends: columns(heap, kernel.Ends, 4 * capacity, {}),
    subnets: columns(heap, kernel.Subnets, 2 * capacity, { count: 0 }),
    taps: columns(heap, kernel.Taps, capacity, { count: 0 }),
    tables: columns(heap, kernel.EndTables, 2 * kernel.MOST_STOPS, {}),
    bestTrack: 0,
    constraints: columns(heap, kernel.Constraints, 4 * capacity + 4, { lastInColumn: heap.ints(size.columns) }),
    order: heap.ints(2 * capacity),
    history: heap.ints(kernel.HISTORY_WORDS * ((capacity >> 3) + 1)),
    historyEnd: 0,
    lastCollision: heap.ints(stretches),
    nextCollision: heap.ints(stretches),
    laid: table(heap, kernel.Pieces, rows),
    laidEnd: 0,
    costs: { sharing: 0, history: 0 },
    draft: draft(heap, rows),
    markers: markers(heap),
    listAllotment: { next: 0, end: 0 },
    allotment: { next: 0, end: 0 },
  };
}

function makeMender(heap: Allocator, size: WorkshopSize, search: kernel.Search): kernel.Mender {
  const doors = DOORS_PER_TERMINAL * size.terminals + MOST_GOALS;
  const nodes = size.tree + doors + size.terminals;
  return {
    tree: columns(heap, kernel.Tree, nodes + 1, {
      net: 0,
      nodes: columns(heap, kernel.NodeMap, nodes + 1, { heads: heap.ints(kernel.HEADS), end: 0, capacity: nodes }),
      firstNode: 0,
      walks: 0,
      stumpCount: 0,
    }),
    doors: columns(heap, kernel.Doors, doors, { end: 0, capacity: doors }),
    search,
    costs: { sharing: 0, history: 0 },
    markers: markers(heap),
    near: heap.ints(MOST_MARKERS),
    draft: draft(heap, size.pieces),
    allotment: { next: 0, end: 0 },
    viaCost: 0,
    weight: 0,
    mostWeight: 0,
    source: 0,
    budget: 0,
    bestCost: 0,
    bestSlot: 0,
    bestDoor: 0,
    closingCost: 0,
    gapFrom: 0,
    gapTo: 0,
  };
}

function makeProber(heap: Allocator, { search, draft }: kernel.Mender): kernel.Prober {
  return numbers(kernel.Prober, {
    probes: columns(heap, kernel.Probes, kernel.MOST_PROBES, { end: 0 }),
    termini: table(heap, kernel.Termini, 3 * kernel.MOST_TERMINI),
    search,
    draft,
    costs: { sharing: kernel.IMPOSSIBLE, history: 0 },
    aimStop: heap.ints(kernel.MOST_LEVELS),
    inWindow: heap.ints(kernel.MOST_LEVELS),
  });
}

export function makeWorkshop(
  heap: Allocator,
  shared: Shared,
  study: kernel.Study,
  size: WorkshopSize,
): kernel.Workshop {
  const { gcells, terminals } = shared.chip;
  const search = makeSearch(heap, size.search, gcells.wide * gcells.high);
  const mender = makeMender(heap, size, search);
  const items = Math.max(size.pieces, 8 * size.channel) * 2;
  return {
    ...shared,
    study,
    taken: 0,
    search,
    canvas: canvas(heap, true, true),
    freeTracks: heap.ints(kernel.TILE_STOPS),
    distances: heap.ints((kernel.LARGEST_SMALL_NET + 1) * terminals.stride),
    planner: numbers(kernel.Planner, {
      search,
      fares: table(heap, kernel.Fares, kernel.MOST_LEVELS),
      entries: columns(heap, kernel.Entries, MOST_ENTRIES, { count: 0 }),
      goalEntries: columns(heap, kernel.Entries, MOST_ENTRIES, { count: 0 }),
      swath: columns(heap, kernel.Swath, (kernel.MOST_STEPS + 1) * kernel.LANES, {
        level: 0,
        firstHalf: 0,
        side: 0,
        steps: 0,
        lanes: 0,
        bestWest: 0,
        bestEast: 0,
        westColumn: 0,
        eastColumn: 0,
      }),
      targets: columns(heap, kernel.Targets, MOST_TARGETS + 1, { count: 0, capacity: MOST_TARGETS }),
      finish: numbers(kernel.Finish, {}),
      goals: columns(heap, kernel.Goals, MOST_GOALS, { end: 0 }),
      allotment: { next: 0, end: 0 },
    }),
    channel: makeChannel(heap, size, shared.chip),
    prober: makeProber(heap, mender),
    mender,
    sketch: columns(heap, kernel.Sketch, items + 1, {
      items: heap.ints((items + 1) * ITEM_WORDS),
      end: 0,
      capacity: items * ITEM_WORDS,
      count: 0,
    }),
  };
}
