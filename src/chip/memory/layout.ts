// Lays out the kernels' records in one heap. The pools get far more room than they are likely to need, since memory that
// nothing touches costs nothing.

import { SCREEN_BYTES, screeningBytes } from "../../check/screening.js";
import * as kernel from "../../kernels/chip.js";
import { Heap, MAX_HEAP_BYTES } from "../../kernels/heap.js";
import { FRAME_WORDS } from "../../kernels/instance.js";
import { type Allocator, bytesFor, columns, copyOf, PLAIN_ARRAYS, strideOf, table } from "../../kernels/records.js";
import { ITEM_WORDS } from "../../model/wiring.js";
import { boundBytes } from "../../rules/antenna/bound.js";
import { hasAntennaRules } from "../../rules/antenna/violations.js";
import { type Grid, toPosition } from "../grid/grid.js";
import { tooLarge } from "../grid/tracks.js";
import type { Worklist } from "../worklist/worklist.js";
import { type GridTables, gridTables, shapeTables } from "./grid-records.js";
import type { Inputs } from "./inputs.js";
import { byField, copyLists } from "./lists.js";
import { makeStudy, mostOffsets, placedCells, type SharedStudy, sharedStudy, wordsForJobs } from "./study.js";
import { makeWorkshop, type Shared, type WorkshopSize } from "./workshop.js";

const MOST_VISITED = 3 << 19;
/** A gcell has at least `1 << GCELL_SHIFT` positions a side, and a die at most `MOST_GCELLS` of them. */
const GCELL_SHIFT = 8;
const MOST_GCELLS = 400;
const WINDOW_SHIFT = 11;
/** The pools leave up to this share of the heap for more threads than one. */
const THREADS_SHARE = 0.4;
/** An address in a pool must be a positive word. */
const MOST_POOL_BYTES = 2 ** 31 - 2 ** 25;
/** Few pins have access points of their own. The catalogue has room for at least so many, and at most. */
const LEAST_STUDIED = 1 << 12;
const MOST_STUDIED = 1 << 17;
const SHARED_FROM = 1 << 20;
const PATTERN_TILES = 1 << 15;
const BOARD_BYTES = 1 << 16;
/** For the arrays that a stage needs for a moment. */
const SCRATCH_BYTES = 1 << 20;
/** With so many pins, the last check starts with a screening. Room for the largest chips' routes comes first. */
const SCREENED_PINS = [1 << 14, 1 << 21];
const SCREENED_ITEMS_PER_PIN = 16;

/** For so many items of new wiring, a screening has room. */
export const screenedItems = ({ ends }: Worklist): number => SCREENED_ITEMS_PER_PIN * ends.length;

export const isScreened = ({ ends, region }: Worklist): boolean =>
  !region && ends.length >= SCREENED_PINS[0] && ends.length <= SCREENED_PINS[1];

/** In rows, but for the tiles, and for the catalogue's pins. */
type Pools = Record<"tiles" | "pieces" | "corners" | "items" | "catalogue", number>;

const ROW_BYTES: Pools = {
  tiles: kernel.TILE_BYTES,
  pieces: 4 * strideOf(kernel.Pieces),
  corners: 4 * strideOf(kernel.Corners) + 4,
  items: 4 * ITEM_WORDS,
  catalogue:
    4 * kernel.GROUPS_PER_PIN * (strideOf(kernel.AccessGroups) + strideOf(kernel.PinAccess)) +
    4 * (3 * kernel.POINTS_PER_PIN + kernel.WORDS_PER_PIN + kernel.STAMPS_PER_PIN * strideOf(kernel.Stamps)) +
    kernel.BYTES_PER_PIN,
};
/** With the words that each has for a pin. */
export const CATALOGUE_POOLS = [
  [kernel.PIN_POOL, kernel.GROUPS_PER_PIN * strideOf(kernel.PinAccess)],
  [kernel.GROUP_POOL, kernel.GROUPS_PER_PIN * strideOf(kernel.AccessGroups)],
  [kernel.POINT_POOL, kernel.POINTS_PER_PIN],
  [kernel.POINT_ITEM_POOL, kernel.WORDS_PER_PIN],
  [kernel.STAMP_POOL, kernel.STAMPS_PER_PIN * strideOf(kernel.Stamps)],
  [kernel.STAMP_BYTE_POOL, kernel.BYTES_PER_PIN],
];
const POOL_NAMES = Object.keys(ROW_BYTES) as (keyof Pools)[];
const NO_POOLS: Pools = { tiles: 0, pieces: 0, corners: 0, items: 0, catalogue: 0 };

const bytesOf = (pools: Pools): number => POOL_NAMES.reduce((sum, name) => sum + pools[name] * ROW_BYTES[name], 0);

const longerSide = (grid: Grid): number =>
  toPosition(grid, Math.max(grid.design.die.x1 - grid.design.die.x0, grid.design.die.y1 - grid.design.die.y0));

/** `border` is how far past its bounds a search can take room. */
export function sizeWindows(windows: kernel.Windows, grid: Grid, border: number): kernel.Windows {
  const shift = Math.max(WINDOW_SHIFT, Math.ceil(Math.log2(6 * (border + kernel.LEAST_MARGIN))));
  windows.shift[0] = shift;
  windows.sizes[0] = Math.max(0, Math.ceil(Math.log2(longerSide(grid))) - shift);
  windows.border[0] = border;
  return windows;
}

function workshopSize({ grid: { levels }, work: { mostEnds: terminals } }: Inputs): WorkshopSize {
  const wide = Math.max(...levels.map(({ xs }) => xs.length));
  const high = Math.max(...levels.map(({ ys }) => ys.length));
  const nodes = levels.reduce((sum, { xs, ys }) => sum + xs.length * ys.length, 0);

  // A tree over n points of a square is no longer than about the square's side times the root of n.
  const tree = Math.ceil(1.25 * Math.sqrt(terminals * wide * high)) + 32 * terminals + 12 * (wide + high) + 4096;
  return {
    search: Math.min(MOST_VISITED, 4 * nodes + 4096),
    tree,
    pieces: Math.min(tree, 32 * terminals + 12 * (wide + high) + 4096),
    terminals,
    columns: wide,
    channel: 2 * levels.length * wide + 4096,
  };
}

/** Only the tiles of a very large grid are worth the time that it takes to share them. */
const patternTiles = ({ directoryWords }: GridTables): number => (directoryWords < SHARED_FROM ? 0 : PATTERN_TILES);

function makeChip(heap: Allocator, inputs: Inputs, tables: GridTables, pools: Pools): Shared & { study: SharedStudy } {
  const { grid, work, fixed, classes } = inputs;
  const { die, components, technology } = grid.design;
  const [nets, terminals, halves] = [work.net.length, work.ends.length, grid.halfEdges.length - 1];
  const sides = [die.x1 - die.x0, die.y1 - die.y0].map((side) => toPosition(grid, side));
  const shift = Math.max(GCELL_SHIFT, Math.ceil(Math.log2(longerSide(grid) / MOST_GCELLS)));
  const [wide, high] = sides.map((side) => (side >> shift) + 1);
  // The smallest that there can be. Pin access tells how large they must be.
  const smallest = sizeWindows(table(PLAIN_ARRAYS, kernel.Windows, 1), grid, 0);
  // What is used in full comes first, where the heap may be warm.
  const first = { terminals: table(heap, kernel.Terminals, terminals), nets: table(heap, kernel.Nets, nets) };
  const instances = table(heap, kernel.Instances, components.count);
  const placed = placedCells(heap, grid, inputs.cells);
  const firstOwnTile = kernel.FIRST_PATTERN_TILE + patternTiles(tables) * kernel.TILE_BYTES;
  const tileBytes = heap.bytes(firstOwnTile + pools.tiles * kernel.TILE_BYTES);
  // The lists of pin access, the global paths and the wiring have it in turn.
  const output = heap.ints(
    Math.max(wordsForJobs(inputs), (pools.corners + 1) * strideOf(kernel.Corners), pools.items * ITEM_WORDS),
  );
  const gcells = {
    shift,
    wide,
    high,
    hot: heap.ints(wide * high),
    hotSums: heap.ints((wide + 1) * (high + 1)),
    room: heap.ints(2 * wide * high),
  };
  const windowCount = kernel.firstWindowOf({ gcells } as kernel.Chip, smallest, kernel.countTilings(smallest));
  const chip: kernel.Chip = {
    ...first,
    layerCount: technology.layers.length,
    levelCount: grid.levels.length,
    pitch: grid.pitch,
    die: { x0: die.x0, y0: die.y0, x1: die.x1, y1: die.y1 },
    layers: copyLists(heap, tables.layers),
    spacingTables: copyOf(heap, tables.spacingTables),
    vias: copyLists(heap, tables.vias.vias),
    viaShapes: tables.vias.shapes.copyTo(heap),
    halves,
    viaCost: inputs.tuning.viaCost,
    routesRows: Number(!inputs.tuning.searchesLines),
    viaStack: inputs.viaStack,
    levels: copyLists(heap, tables.levels),
    axes: copyLists(heap, tables.axes),
    lineEnds: copyLists(heap, tables.lineEnds),
    halfStart: copyOf(heap, tables.halfStart),
    halfPosition: copyOf(heap, tables.halfPosition),
    directory: heap.ints(tables.directoryWords),
    tileBytes,
    firstOwnTile,
    seenTiles: heap.ints(kernel.SEEN_TILES),
    tileWords: new Int32Array(tileBytes.buffer, tileBytes.byteOffset, tileBytes.length >> 2),
    groups: table(heap, kernel.AccessGroups, kernel.GROUPS_PER_PIN * pools.catalogue),
    points: columns(heap, kernel.AccessPoints, kernel.POINTS_PER_PIN * pools.catalogue, {
      items: heap.ints(kernel.WORDS_PER_PIN * pools.catalogue),
    }),
    origins: heap.ints(mostOffsets(grid) * grid.levels.length),
    classes: copyLists(heap, byField(classes.rows)),
    guides: table(heap, kernel.Boxes, inputs.guides + 1),
    fences: table(heap, kernel.Boxes, terminals + 1),
    pieces: table(heap, kernel.Pieces, pools.pieces),
    corners: table({ ints: () => output }, kernel.Corners, pools.corners),
    rowPieces: table({ ints: () => output }, kernel.Pieces, 0),
    used: heap.ints(kernel.POOL_WORDS),
    capacity: heap.ints(kernel.POOL_WORDS),
    gcells,
    schedule: columns(heap, kernel.Schedule, Math.max(nets, halves, windowCount, kernel.SPAN_SIZES), {
      found: heap.ints(1),
    }),
    rowIndex: {
      first: heap.ints(halves + 2),
      entries: heap.ints(pools.corners + terminals),
      tallies: heap.ints(kernel.INDEX_SHARES * halves),
    },
    shapes: shapeTables(heap, grid),
  };
  const obstacles = {
    fixed: fixed.rows.copyTo(heap),
    fixedEnd: fixed.rows.end,
    reaches: heap.ints(technology.layers.length),
    instances,
    uniques: table(heap, kernel.Uniques, components.count + 1),
    instancesEnd: components.count * instances.stride,
    stamps: table(heap, kernel.Stamps, kernel.STAMPS_PER_PIN * pools.catalogue),
    stampBytes: heap.bytes(kernel.BYTES_PER_PIN * pools.catalogue),
  };
  return {
    chip,
    obstacles,
    study: sharedStudy(heap, inputs, { components: placed, obstacles }, output, pools.catalogue),
    windows: table(heap, kernel.Windows, 1),
    output: {
      items: output,
      capacity: output.length,
      end: heap.ints(1),
      spans: heap.ints(2 * nets),
      first: heap.ints(grid.design.nets.count + 1),
    },
  };
}

function fillIn(chip: kernel.Chip, tables: GridTables, pools: Pools): void {
  chip.directory.set(tables.header);

  for (let tile = 1; tile * kernel.TILE_BYTES < kernel.BLOCKED_EDGES_TILE; tile++)
    chip.tileBytes.fill(tile, tile * kernel.TILE_BYTES, (tile + 1) * kernel.TILE_BYTES);
  chip.tileWords.fill(kernel.ALL_TRACKS, kernel.BLOCKED_EDGES_TILE >> 2, kernel.SPARE_TILE >> 2);
  const open = (pool: number, first: number, end: number): void => {
    [chip.used[pool], chip.capacity[pool]] = [first, end];
  };
  open(kernel.TILE_POOL, chip.firstOwnTile, chip.tileBytes.length);
  open(kernel.PATTERN_POOL, kernel.FIRST_PATTERN_TILE, chip.firstOwnTile);
  open(kernel.PIECE_POOL, chip.pieces.stride, pools.pieces * chip.pieces.stride);
  open(kernel.CORNER_POOL, chip.corners.stride, pools.corners * chip.corners.stride);
  open(kernel.ORIGIN_POOL, chip.levelCount, chip.origins.length);
  for (const [pool, perPin] of CATALOGUE_POOLS) open(pool, kernel.SPARE_PINS * perPin, pools.catalogue * perPin);
}

/** Where the pools cannot all have what they would like, each gets what it is likely to need, and a like share of the rest. */
function sizePools({ grid, work }: Inputs, tables: GridTables, room: number, forThreads: number): Pools {
  const pins = work.ends.length;
  const liked: Pools = {
    tiles: Math.min(tables.directoryWords + 4096, MOST_POOL_BYTES / kernel.TILE_BYTES - PATTERN_TILES),
    pieces: Math.min(200 * pins + (1 << 19), 60 * pins + (1 << 24)),
    corners: Math.min(160 * pins + (1 << 18), 32 * pins + (1 << 23)),
    items: Math.min(60 * pins + (1 << 18), 16 * pins + (1 << 22)),
    catalogue: LEAST_STUDIED + Math.min(pins + grid.design.components.count, MOST_STUDIED),
  };
  const likely: Pools = {
    tiles: Math.min(liked.tiles, pins / 4),
    pieces: 6 * pins,
    corners: 14 * pins,
    items: 4 * pins,
    catalogue: LEAST_STUDIED,
  };
  if (bytesOf(likely) > room) throw tooLarge(`its ${pins} pins need more than 4 GiB`);
  const share = Math.min(
    1,
    Math.max((room - bytesOf(likely)) / 2, room - forThreads - bytesOf(likely)) / (bytesOf(liked) - bytesOf(likely)),
  );
  return Object.fromEntries(
    POOL_NAMES.map((name) => [name, Math.floor(likely[name] + share * (liked[name] - likely[name]))]),
  ) as Pools;
}

/** There is a workshop for each of the `threads` that there is room for. */
export function layOutMemory(
  inputs: Inputs,
  threads: number,
  warmHeap?: Heap,
): { heap: Heap; shops: kernel.Workshop[] } {
  const tables = gridTables(inputs.grid);
  const size = workshopSize(inputs);
  let bare: ReturnType<typeof makeChip>;
  const makeShop = (heap: Allocator, { study, ...shared }: typeof bare): kernel.Workshop =>
    makeWorkshop(heap, shared, makeStudy(heap, inputs, study), size);
  const { design } = inputs.grid;
  const screens = isScreened(inputs.work);
  const forScreening = screens ? screeningBytes(design, screenedItems(inputs.work)) : 0;
  const [forAntennas, eachForAntennas] =
    hasAntennaRules(design.technology) && !inputs.work.region ? boundBytes(design) : [0, 0];
  const fixedBytes =
    BOARD_BYTES +
    SCRATCH_BYTES +
    forScreening +
    forAntennas +
    bytesFor((heap) => (bare = makeChip(heap, inputs, tables, NO_POOLS)));
  const shopBytes =
    16 * FRAME_WORDS + eachForAntennas + (screens ? SCREEN_BYTES : 0) + bytesFor((heap) => makeShop(heap, bare));
  const left = MAX_HEAP_BYTES - fixedBytes - shopBytes - 2 * BOARD_BYTES;
  const pools = sizePools(inputs, tables, left, Math.min((threads - 1) * shopBytes, THREADS_SHARE * left));
  const poolBytes = bytesOf(pools);
  const count = Math.min(threads, 1 + Math.floor((left - poolBytes) / shopBytes));
  const heapBytes = fixedBytes + poolBytes + count * shopBytes;
  const heap = warmHeap?.grow(heapBytes) ?? new Heap(heapBytes, count > 1);
  const shared = makeChip(heap, inputs, tables, pools);
  fillIn(shared.chip, tables, pools);
  return { heap, shops: Array.from({ length: count }, () => makeShop(heap, shared)) };
}
