// Cuts the global paths that visit a row into stems and two-ended trunks.

import { i32, max, min } from "../../arrays.js";
import { Chip, Scratch } from "../chip.js";
import { AHEAD, fetchConnections } from "../fetch-ahead.js";
import { ANCHOR, FIRST_POINT, halfOf, layerOf } from "../global/edges.js";
import { atX, isHorizontal, POSITION, xOf } from "../grid.js";
import { gateNodesInRow } from "../pins/homes.js";
import { endOf } from "../pool.js";
import { firstOfRow } from "../row-index.js";
import { GATE_HEAD, GATE_XY, HOME, LAYER_BITS, NET, PATH, PIN_X, pinField, ROW_PIECES } from "../terminals.js";
import {
  BOTTOM,
  COLUMN,
  CROSSES,
  END_GATE_USED,
  FIRST_END,
  GRUDGES,
  NEXT_END,
  NO_SPAN,
  ON_STEM,
  OWNER,
  PIN,
  PIN_STOPS,
  PLANNED_DIRECT,
  PLANNED_HALF,
  PLANNED_LAYER,
  STEM,
  STEM_LAYER,
  STEM_METAL,
  STEM_POSITION,
  STEM_SPAN,
  STEM_WORDS,
  TOP,
  TRACK,
  TRUNK_WORDS,
} from "./channel.js";

// A tap in `listD`: an end of a horizontal run. Runs of one net can end on each other, so they are sorted and rejoined.
const TAP_WORDS: i32 = 4;
const PLACE: i32 = 0;
/** 1 where a run starts, -1 where it ends. */
const OPENS: i32 = 1;
/** -1 where the run ends on another. */
const TAP_STEM: i32 = 2;
const TAP_GATE: i32 = 3;

function addStem(scratch: Scratch, layer: i32, column: i32, position: i32): i32 {
  const stems = scratch.listA;
  const stem = scratch.endA;
  scratch.endA = stem + STEM_WORDS;
  stems[stem + STEM_LAYER] = layer;
  stems[stem + COLUMN] = column;
  stems[stem + STEM_POSITION] = position;
  stems[stem + CROSSES] = 0;
  stems[stem + PIN] = -1;
  stems[stem + FIRST_END] = -1;
  stems[stem + STEM_SPAN] = NO_SPAN;
  stems[stem + STEM_METAL] = NO_SPAN;
  return stem;
}

/** The net's stem in a column. Its stems start at `first`. */
function stemAt(chip: Chip, scratch: Scratch, first: i32, layer: i32, column: i32): i32 {
  const stems = scratch.listA;
  for (let stem = scratch.endA - STEM_WORDS; stem >= first; stem -= STEM_WORDS) {
    if (stems[stem + COLUMN] === column && stems[stem + STEM_LAYER] === layer) return stem;
  }
  return addStem(scratch, layer, column, atX(chip, layer, column, POSITION));
}

function stemOfPin(chip: Chip, scratch: Scratch, first: i32, terminal: i32, row: i32): i32 {
  const stems = scratch.listA;
  for (let stem = scratch.endA - STEM_WORDS; stem >= first; stem -= STEM_WORDS)
    if (stems[stem + PIN] === terminal) return stem;
  const home = pinField(chip, terminal, HOME);
  const stem =
    home < 0
      ? addStem(scratch, -1, 0, pinField(chip, terminal, PIN_X))
      : stemAt(chip, scratch, first, chip.gates[home + GATE_HEAD] & LAYER_BITS, xOf(chip.gates[home + GATE_XY]));
  stems[stem + PIN] = terminal;
  stems[stem + PIN_STOPS] = home < 0 ? 0 : gateNodesInRow(chip, home, row);
  return stem;
}

function attach(scratch: Scratch, end: i32, stem: i32, gate: i32): void {
  scratch.listB[end + STEM] = stem;
  scratch.listB[end + END_GATE_USED] = gate;
  scratch.listB[end + NEXT_END] = scratch.listA[stem + FIRST_END];
  scratch.listA[stem + FIRST_END] = end;
}

function addTrunk(scratch: Scratch, place: i32, west: i32, westGate: i32, east: i32, eastGate: i32): void {
  const trunks = scratch.listB;
  const trunk = scratch.endB;
  scratch.endB = trunk + TRUNK_WORDS;
  attach(scratch, trunk, west, westGate);
  attach(scratch, trunk + 1, east, eastGate);
  trunks[trunk + TRACK] = -1;
  trunks[trunk + PLANNED_LAYER] = layerOf(place);
  trunks[trunk + PLANNED_HALF] = halfOf(place);
  trunks[trunk + GRUDGES] = -1;
}

/** Inserts a tap in order of place, starts before ends. */
function addTap(scratch: Scratch, place: i32, opens: i32, stem: i32, gate: i32): void {
  const taps = scratch.listD;
  let at = scratch.endD;
  scratch.endD = at + TAP_WORDS;
  while (
    at > 0 &&
    (taps[at - TAP_WORDS + PLACE] > place ||
      (taps[at - TAP_WORDS + PLACE] === place && taps[at - TAP_WORDS + OPENS] < opens))
  ) {
    for (let word = 0; word < TAP_WORDS; word++) taps[at + word] = taps[at - TAP_WORDS + word];
    at -= TAP_WORDS;
  }
  taps[at + PLACE] = place;
  taps[at + OPENS] = opens;
  taps[at + TAP_STEM] = stem;
  taps[at + TAP_GATE] = gate;
}

/** Makes a trunk of each stretch of run between two stems. */
function joinTaps(scratch: Scratch): void {
  const taps = scratch.listD;
  let depth = 0;
  let last = -1;
  for (let tap = 0; tap < scratch.endD; tap += TAP_WORDS) {
    const stem = taps[tap + TAP_STEM];
    if (stem >= 0) {
      if (last >= 0 && taps[last + TAP_STEM] !== stem)
        addTrunk(scratch, taps[tap + PLACE], taps[last + TAP_STEM], taps[last + TAP_GATE], stem, taps[tap + TAP_GATE]);
      last = tap;
    }
    depth += taps[tap + OPENS];
    if (depth === 0) last = -1;
  }
  scratch.endD = 0;
}

function cutPath(chip: Chip, scratch: Scratch, first: i32, terminal: i32, row: i32): void {
  const pool = chip.pool;
  const path = pinField(chip, terminal, PATH);
  const start = path + FIRST_POINT;
  const last = endOf(chip, path) - 1;
  const anchor = pool[path + ANCHOR];
  for (let at = start; at <= last; at++) {
    const a = pool[at];
    const layer = layerOf(a);
    const next = at < last && layerOf(pool[at + 1]) === layer ? at + 1 : at;
    const b = pool[next];
    const low = min(halfOf(a), halfOf(b)) >> 1;
    const high = max(halfOf(a), halfOf(b)) >> 1;
    if (row < low || row > high) continue;
    if (isHorizontal(chip, layer)) {
      const from =
        at > start
          ? stemAt(chip, scratch, first, layerOf(pool[at - 1]), xOf(pool[at - 1]))
          : stemOfPin(chip, scratch, first, terminal, row);
      let to = -1;
      if (next < last) to = stemAt(chip, scratch, first, layerOf(pool[next + 1]), xOf(pool[next + 1]));
      else if (anchor >= 0) to = stemOfPin(chip, scratch, first, anchor, row);
      addTap(scratch, a, a <= b ? 1 : -1, from, at > start ? ON_STEM : PLANNED_DIRECT);
      addTap(scratch, b, a <= b ? -1 : 1, to, next < last ? ON_STEM : PLANNED_DIRECT);
      at = next;
      continue;
    }
    if (at === start && halfOf(a) >> 1 === row) stemOfPin(chip, scratch, first, terminal, row);
    if (at === last && anchor >= 0) stemOfPin(chip, scratch, first, anchor, row);
    const stem = stemAt(chip, scratch, first, layer, min(xOf(a), xOf(b)));
    scratch.listA[stem + CROSSES] |= (low < row ? BOTTOM : 0) | (high > row ? TOP : 0);
    if (xOf(a) !== xOf(b))
      addTrunk(scratch, a, stem, ON_STEM, stemAt(chip, scratch, first, layer, max(xOf(a), xOf(b))), ON_STEM);
  }
}

/** Builds the row's channel problem. A net's stems stand together, and so do its trunks. */
export function cutRow(chip: Chip, scratch: Scratch, row: i32): void {
  scratch.endA = 0;
  scratch.endB = 0;
  scratch.endC = 0;
  scratch.endD = 0;
  const end = firstOfRow(chip, row + 1);
  let entry = firstOfRow(chip, row);
  let fetched = entry;
  while (entry < end) {
    if (entry + AHEAD > fetched) {
      fetchConnections(chip, fetched, min(end, fetched + 2 * AHEAD));
      fetched += 2 * AHEAD;
    }
    const owner = chip.pool[entry];
    const net = pinField(chip, owner, NET);
    const first = scratch.endA;
    for (; entry < end && pinField(chip, chip.pool[entry], NET) === net; entry++)
      cutPath(chip, scratch, first, chip.pool[entry], row);
    joinTaps(scratch);
    for (let stem = first; stem < scratch.endA; stem += STEM_WORDS)
      scratch.listA[stem + OWNER] = pinField(chip, owner, ROW_PIECES) + row;
  }
}
