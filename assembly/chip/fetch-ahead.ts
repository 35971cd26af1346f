// A chip's tables are far larger than the cache, and a read from memory takes as long as a dozen steps of a search.
// These loops fetch what the next few jobs will read, one link of each chain of pointers at a time.

import { abs, divide, i32, max, min, prefetch } from "../arrays.js";
import { Chip, Scratch } from "./chip.js";
import { edgeAt, FIRST_POINT, halfOf, layerOf } from "./global/edges.js";
import { atX, firstYOfHalf, isHorizontal, layerField, nodeAt, POSITION, STEP, WIDTH, xOf, yOf } from "./grid.js";
import { endOf } from "./pool.js";
import { rowsOfPath } from "./row-index.js";
import {
  END_GATE,
  END_TERMINAL,
  FIRST_GATE,
  FIRST_TERMINAL,
  NET_WORDS,
  netField,
  PARENT,
  PATH,
  PIN_X,
  PROGRESS,
  pinField,
  ROW,
  ROW_PIECES,
  STALE,
  TERMINAL_WORDS,
} from "./terminals.js";

const LINE_BYTES: i32 = 64;
const LINE_WORDS: i32 = 16;
/** In half rows times positions: about 150 cache lines of a layer. */
const SMALL_BOX: i32 = 20_000;
/** How many columns a path mostly strays from its box. */
const SLACK: i32 = 3;
/** How many jobs or connections to fetch for at once. */
export const AHEAD: i32 = 16;

/** @inline */
function fetchTerminal(chip: Chip, terminal: i32): void {
  prefetch(chip.terminals, terminal * TERMINAL_WORDS);
  prefetch(chip.terminals, (terminal + 1) * TERMINAL_WORDS - 1);
}

/** @inline */
function fetchGates(chip: Chip, terminal: i32): void {
  prefetch(chip.gates, pinField(chip, terminal, FIRST_GATE));
  prefetch(chip.gates, pinField(chip, terminal, END_GATE));
}

function fetchTerminals(chip: Chip, first: i32, end: i32): void {
  const jobs = chip.jobs;
  for (let job = first; job < end; job++) prefetch(chip.nets, jobs[job] * NET_WORDS);
  for (let job = first; job < end; job++) {
    const last = netField(chip, jobs[job], END_TERMINAL);
    for (let terminal = netField(chip, jobs[job], FIRST_TERMINAL); terminal < last; terminal++)
      fetchTerminal(chip, terminal);
  }
}

/** The terminals and the gates of the nets in `jobs[first..end]`. */
export function fetchNets(chip: Chip, first: i32, end: i32): void {
  const jobs = chip.jobs;
  fetchTerminals(chip, first, end);
  for (let job = first; job < end; job++) {
    const last = netField(chip, jobs[job], END_TERMINAL);
    for (let terminal = netField(chip, jobs[job], FIRST_TERMINAL); terminal < last; terminal++) {
      fetchGates(chip, terminal);
      prefetch(chip.pool, pinField(chip, terminal, PATH));
    }
  }
}

function fetchEdgesOfPath(chip: Chip, path: i32): void {
  const pool = chip.pool;
  const edges = chip.edges;
  for (let at = path + FIRST_POINT; at < endOf(chip, path) - 1; at++) {
    const layer = layerOf(pool[at]);
    if (layerOf(pool[at + 1]) !== layer) continue;
    const a = edgeAt(chip, layer, xOf(pool[at]), halfOf(pool[at]));
    const b = edgeAt(chip, layer, xOf(pool[at + 1]), halfOf(pool[at + 1]));
    const stride = isHorizontal(chip, layer) ? LINE_WORDS : layerField(chip, layer, WIDTH);
    for (let edge = min(a, b); edge < max(a, b); edge += stride) prefetch(edges, edge);
    if (stride === LINE_WORDS) prefetch(edges, max(a, b));
  }
}

/** The new paths of the nets in `jobs[first..end]`, and their edges. */
export function fetchPaths(chip: Chip, first: i32, end: i32): void {
  fetchTerminals(chip, first, end);
  for (let job = first; job < end; job++) {
    const last = netField(chip, chip.jobs[job], END_TERMINAL);
    for (let terminal = netField(chip, chip.jobs[job], FIRST_TERMINAL); terminal < last; terminal++)
      prefetch(chip.pool, pinField(chip, terminal, PATH));
  }
  for (let job = first; job < end; job++) {
    const last = netField(chip, chip.jobs[job], END_TERMINAL);
    for (let terminal = netField(chip, chip.jobs[job], FIRST_TERMINAL); terminal < last; terminal++)
      if ((pinField(chip, terminal, PROGRESS) & STALE) !== 0) fetchEdgesOfPath(chip, pinField(chip, terminal, PATH));
  }
}

/** The paths and the pins of the connections in `pool[first..end]`. */
export function fetchConnections(chip: Chip, first: i32, end: i32): void {
  const pool = chip.pool;
  for (let entry = first; entry < end; entry++) fetchTerminal(chip, pool[entry]);
  for (let entry = first; entry < end; entry++) {
    const terminal = pool[entry];
    prefetch(pool, pinField(chip, terminal, PATH));
    prefetch(pool, pinField(chip, terminal, PATH) + LINE_WORDS - 1);
    fetchGates(chip, terminal);
    fetchTerminal(chip, pinField(chip, terminal, PARENT));
  }
  for (let entry = first; entry < end; entry++) fetchGates(chip, pinField(chip, pool[entry], PARENT));
}

/** A row's nodes and edges. */
export function fetchRow(chip: Chip, row: i32): void {
  for (let layer = 0; layer < chip.trunkLayers; layer++) {
    const endNode = nodeAt(chip, layer, 0, firstYOfHalf(chip, layer, 2 * row + 2));
    for (let node = nodeAt(chip, layer, 0, firstYOfHalf(chip, layer, 2 * row)); node < endNode; node += LINE_BYTES)
      prefetch(chip.cells, node);
    const endEdge = edgeAt(chip, layer, 0, 2 * row + 2);
    for (let edge = edgeAt(chip, layer, 0, 2 * row); edge < endEdge; edge += LINE_WORDS) prefetch(chip.edges, edge);
  }
}

/** What the rows have laid of the nets `first..end`. */
export function fetchRowPieces(chip: Chip, first: i32, end: i32): void {
  const pool = chip.pool;
  const last = netField(chip, end - 1, END_TERMINAL);
  for (let terminal = netField(chip, first, FIRST_TERMINAL); terminal < last; terminal++) {
    const rows = rowsOfPath(chip, terminal);
    for (let row = xOf(rows); row <= yOf(rows); row++) {
      const pieces = abs(pool[pinField(chip, terminal, ROW_PIECES) + row]);
      prefetch(pool, pieces);
      prefetch(pool, pieces + LINE_WORDS - 1);
    }
  }
}

/** The edges between a terminal and the search's aim: all of them, or in a large box those along its sides. */
export function fetchEdgesToAim(chip: Chip, scratch: Scratch, terminal: i32): void {
  const x = pinField(chip, terminal, PIN_X);
  const toX = max(scratch.aimX0, min(scratch.aimX1, x));
  const from = 2 * pinField(chip, terminal, ROW);
  let low = from;
  let high = from + 1;
  while (low > 0 && chip.halfPosition[low] > scratch.aimY1) low--;
  while (high + 1 < chip.halves && chip.halfPosition[high] < scratch.aimY0) high++;
  const isSmall = (high - low + 1) * (abs(toX - x) + LINE_WORDS * STEP) < SMALL_BOX;
  const edges = chip.edges;
  for (let layer = 0; layer < chip.trunkLayers; layer++) {
    const width = layerField(chip, layer, WIDTH);
    // Columns are about evenly spaced, and a miss does no harm.
    const perPosition = divide(width << 14, max(1, atX(chip, layer, width - 1, POSITION)));
    const west = max(0, ((min(x, toX) * perPosition) >> 14) - SLACK);
    const east = max(0, min(width, ((max(x, toX) * perPosition) >> 14) + SLACK));
    for (let half = low; half <= high; half++) {
      const start = edgeAt(chip, layer, 0, half);
      const isSide = isHorizontal(chip, layer) && (half - low < 2 || high - half < 2);
      const stride = isSmall || isSide ? LINE_WORDS : width;
      for (let column = west; column < east; column += stride) prefetch(edges, start + column);
      prefetch(edges, start + east);
    }
  }
}
