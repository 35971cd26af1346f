// The records that pin access works with.

import * as kernel from "../../kernels/chip.js";
import { type Allocator, bytesFrom, columns, copyOf, numbers, table } from "../../kernels/records.js";
import type { Grid } from "../grid/grid.js";
import type { CellLibrary } from "../pins/library.js";
import { MOST_PORTS, MOST_TARGETS } from "../pins/lone-pins.js";
import type { Inputs } from "./inputs.js";
import { byField, copyLists } from "./lists.js";

/** For one study. */
const MOST_POINTS = 1 << 14;
const MOST_SHAPES = 1 << 17;
const SHEET_BYTES = 1 << 22;
/** How many shapes may be kept free, for each pin and in all. */
const KEPT_PER_PIN = 16;
const MOST_KEPT = 1 << 21;
/** The smallest squares of an index have about so many pitches a side. */
const SQUARE_PITCHES = 16;
const MAP_HEADS = 1 << 15;
/** A thread that has met so many track offsets forgets them. */
const MOST_OFFSETS = 1 << 17;

/** How many track offsets there can be, with the zeros that lone pins count from. */
export const mostOffsets = ({ design }: Grid): number => 2 * design.components.count + 2;

export function canvas(heap: Allocator, isOnChip: boolean, hasEnds: boolean, bytes = 0): kernel.Canvas {
  const given = { isOnChip: Number(isOnChip), hasEnds: Number(hasEnds), bytes: heap.bytes(bytes) };
  return columns(heap, kernel.Canvas, kernel.MOST_LEVELS, given);
}

function keyMap(heap: Allocator, capacity: number, heads: number): kernel.KeyMap {
  return columns(heap, kernel.KeyMap, capacity + 1, { mask: heads - 1, heads: heap.ints(heads), count: 0 });
}

function shapeList(heap: Allocator, rows: number): kernel.ShapeList {
  const shapes = table(heap, kernel.Shapes, rows);
  return { shapes, end: 0, capacity: rows * shapes.stride };
}

function cornerIndex(heap: Allocator, { design, pitch }: Grid, count: number, likely = count): kernel.CornerIndex {
  const heads = 2 ** Math.ceil(Math.log2(likely + 64));
  return columns(heap, kernel.CornerIndex, count + 1, {
    shift: Math.round(Math.log2(SQUARE_PITCHES * pitch)),
    mask: heads - 1,
    heads: heap.ints(heads),
    grids: heap.ints(design.technology.layers.length),
  });
}

/** Enough for the largest cell, on every level. */
function sheetBytes({ levels, pitch }: Grid, { masters }: CellLibrary): number {
  const margin = 8 * Math.max(...levels.map((level) => level.pitch));
  const areas = masters.map(({ width, height, firstShape, endShape, top }) =>
    endShape > firstShape ? (top + 1) * (width + margin) * (height + margin) : 0,
  );
  return SHEET_BYTES + Math.ceil((4 * Math.max(0, ...areas)) / pitch ** 2);
}

/** The records with a row for each component. */
export function placedCells(heap: Allocator, { design: { components } }: Grid, cells: CellLibrary): kernel.Components {
  return {
    count: components.count,
    cell: copyOf(heap, components.cell),
    x: copyOf(heap, components.x),
    y: copyOf(heap, components.y),
    orientation: bytesFrom(heap, components.orientation),
    isInPlay: bytesFrom(heap, cells.isInPlay),
    routedPins: copyOf(heap, cells.routedPins),
  };
}

function surroundings(
  heap: Allocator,
  grid: Grid,
  { fixed, fixedEnd }: kernel.Obstacles,
  pins: number,
): Omit<kernel.Surroundings, "found"> {
  const { count } = grid.design.components;
  const mostKept = Math.min(MOST_KEPT, KEPT_PER_PIN * pins + 1024);
  const kept = shapeList(heap, mostKept);
  return {
    fixed: { shapes: fixed, corners: cornerIndex(heap, grid, fixedEnd / fixed.stride) },
    cells: cornerIndex(heap, grid, count),
    kept,
    keptIndex: { shapes: kept.shapes, corners: cornerIndex(heap, grid, mostKept, Math.min(pins, MAP_HEADS)) },
    owner: heap.ints(mostKept),
  };
}

function listsOfJobs({ grid, work: { first, ends, net, leftOut }, classes }: Inputs) {
  const { component, pin } = grid.design.nets;
  return { first, ends, component, pin, net, leftOut, classOfNet: classes.ofNet };
}

/** What `sharedStudy` takes of its `room`. */
export function wordsForJobs(inputs: Inputs): number {
  return Object.values(listsOfJobs(inputs)).reduce((sum, { length }) => sum + length, inputs.work.ends.length + 1);
}

export type SharedStudy = ReturnType<typeof sharedStudy>;

/** What all threads' studies have in common. `room` is for the lists that only pin access needs, and `pins` is the catalogue's capacity. */
export function sharedStudy(
  heap: Allocator,
  inputs: Inputs,
  given: Pick<kernel.Study, "components" | "obstacles">,
  room: Int32Array,
  pins: number,
) {
  const { grid, cells, work } = inputs;
  let used = 0;
  const borrowed = {
    ...heap,
    ints(count: number) {
      used += count;
      return room.subarray(used - count, used);
    },
  };
  return {
    ...given,
    jobs: copyLists(borrowed, listsOfJobs(inputs)),
    lone: borrowed.ints(work.ends.length + 1),
    library: {
      masters: copyLists(heap, byField(cells.masters, kernel.Masters)),
      pins: copyLists(heap, byField(cells.pins, kernel.MasterPins)),
      ports: copyLists(heap, byField(cells.ports, kernel.Ports)),
      shapes: cells.shapes.copyTo(heap),
    },
    surroundings: surroundings(heap, grid, given.obstacles, work.ends.length),
    margins: heap.ints(kernel.MOST_LEVELS),
    catalogue: {
      pins: table(heap, kernel.PinAccess, kernel.GROUPS_PER_PIN * pins),
      uniques: keyMap(heap, grid.design.components.count, MAP_HEADS),
    },
    request: {
      ports: columns(heap, kernel.Ports, MOST_PORTS, {}),
      shapes: table(heap, kernel.Shapes, 1 + MOST_PORTS * MOST_TARGETS),
      about: table(heap, kernel.LonePin, 1),
    },
    leads: table(heap, kernel.Leads, work.ends.length),
  };
}

/** One thread's. */
export function makeStudy(heap: Allocator, { grid, cells }: Inputs, { margins, ...shared }: SharedStudy): kernel.Study {
  const list = shapeList(
    heap,
    MOST_SHAPES + kernel.POINT_SHAPES * MOST_POINTS + 2 * (cells.shapes.end / cells.shapes.stride),
  );
  const capacity = sheetBytes(grid, cells);
  const sheet = (hasEnds: boolean): kernel.Sheet =>
    numbers(kernel.Sheet, { canvas: canvas(heap, false, hasEnds, capacity), capacity, shapes: list.shapes });
  const points = table(heap, kernel.Points, MOST_POINTS);
  const whole = canvas(heap, true, true);
  grid.levels.forEach(({ tracks, stops }, level) => {
    whole.endTrack[level] = tracks.length;
    whole.endStop[level] = stops.length;
  });
  return {
    ...shared,
    list,
    site: numbers(kernel.Site, {}),
    sheet: sheet(false),
    stamp: sheet(true),
    points,
    pointsEnd: 0,
    pointCapacity: MOST_POINTS * points.stride,
    order: heap.ints(MOST_POINTS),
    orderEnd: 0,
    items: heap.ints(2 * kernel.POINT_WORDS * MOST_POINTS),
    itemsEnd: 0,
    nodes: keyMap(heap, MOST_POINTS, 1024),
    landing: numbers(kernel.Landing, {}),
    pins: columns(heap, kernel.StudiedPins, cells.pins.length, { size: 0, tries: 0 }),
    columns: columns(heap, kernel.Columns, MOST_POINTS, {}),
    surroundings: {
      ...shared.surroundings,
      found: { rows: heap.ints(MOST_SHAPES + 1), count: 0, capacity: MOST_SHAPES },
    },
    offsets: columns(heap, kernel.TrackOffsets, MOST_OFFSETS + 1, {
      known: keyMap(heap, MOST_OFFSETS, MAP_HEADS),
      capacity: MOST_OFFSETS,
      margins,
    }),
    findings: columns(heap, kernel.Findings, grid.levels.length, {}),
    canvas: whole,
  };
}
