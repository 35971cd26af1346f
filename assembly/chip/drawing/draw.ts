// Draws a route as wires, vias and patches.
import { divide, i32, max, min, pick } from "../../arrays.js";
import { ITEM_WORDS, KIND_BITS, RECT_ITEM, RULE_ITEM, VIA_ITEM, WIRE_ITEM } from "../../items.js";
import { Chip } from "../chip.js";
import { endRow, HIGH_GOES_ON, highReach, LOW_GOES_ON, lacksArea, lowReach } from "../grid/line-ends.js";
import { crossingStop, crossingTrack, isHorizontal, stopCoordinate, trackCoordinate } from "../grid/nodes.js";
import { highOf, lowOf } from "../pairs.js";
import { pointAt } from "../pins/access.js";
import {
  ACCESS,
  EXCUSES,
  flagsOf,
  groupOfAccess,
  headOf,
  JOG,
  kindOf,
  laneOf,
  levelOf,
  RUN,
  terminalOfAccess,
  trackOf,
  VIA,
  WIDE,
  WIDE_JOG,
  WIDE_RUN,
} from "../routes/pieces.js";
import { snapDown } from "../shapes/lines.js";
import { addWireOnce } from "./overlaps.js";
import { addItem, Sketch } from "./sketch.js";

const FAR: i32 = 0x3fffffff;
/** In a larger net, looking for wire that is there already would take too long. */
const MOST_COMPARED: i32 = 20_000 * ITEM_WORDS;

/** A wire from `from` to `to` on the line `at`. `along` is true for one in its level's direction. */
function addWire(chip: Chip, sketch: Sketch, kind: i32, level: i32, along: boolean, at: i32, from: i32, to: i32): void {
  if (from >= to) return;
  if (along === isHorizontal(chip, level)) addItem(sketch, kind, chip.levels.metal[level], from, at, to, at);
  else addItem(sketch, kind, chip.levels.metal[level], at, from, at, to);
}

function addPatch(chip: Chip, sketch: Sketch, level: i32, at: i32, from: i32, to: i32): void {
  const half = chip.levels.halfWidth[level];
  if (isHorizontal(chip, level)) addItem(sketch, RECT_ITEM, chip.levels.metal[level], from, at - half, to, at + half);
  else addItem(sketch, RECT_ITEM, chip.levels.metal[level], at - half, from, at + half, to);
}

/** Draws a run or a jog from `from` to `to`: at the class's width where the route says so, else as default wire. */
function drawLine(chip: Chip, sketch: Sketch, net: i32, piece: i32, from: i32, to: i32): void {
  const pieces = chip.pieces;
  const level = levelOf(pieces.head[piece]);
  const line = trackOf(pieces.head[piece]);
  const along = kindOf(pieces.head[piece]) === RUN;
  const at = along ? trackCoordinate(chip, level, line) : stopCoordinate(chip, level, line);
  const halfWidth = chip.classes.halfWidth[chip.nets.wireClass[net] + level];
  const lane = headOf(along ? WIDE_RUN : WIDE_JOG, level, line, 0);
  let drawn = from;
  for (let wide = piece; halfWidth !== 0 && wide < chip.nets.routeEnd[net]; wide += pieces.stride) {
    if (laneOf(pieces.head[wide]) !== lane) continue;
    const span = pieces.span[wide];
    const low = max(
      drawn,
      along ? stopCoordinate(chip, level, lowOf(span)) : trackCoordinate(chip, level, lowOf(span)),
    );
    const high = min(
      to,
      along ? stopCoordinate(chip, level, highOf(span)) : trackCoordinate(chip, level, highOf(span)),
    );
    if (low >= high) continue;
    addWire(chip, sketch, WIRE_ITEM, level, along, at, drawn, low);
    addWire(chip, sketch, RULE_ITEM | (halfWidth << KIND_BITS), level, along, at, low, high);
    drawn = high;
  }
  addWire(chip, sketch, WIRE_ITEM, level, along, at, drawn, to);
}

/** Draws a run whose wire lies between `low` and `high`, with the metal that its area or the lattice asks for. */
function drawRun(chip: Chip, sketch: Sketch, net: i32, run: i32, low: i32, high: i32): void {
  const levels = chip.levels;
  const head = chip.pieces.head[run];
  const span = chip.pieces.span[run];
  const metal = chip.pieces.metal[run];
  const level = levelOf(head);
  const track = trackOf(head);
  const half = levels.halfWidth[level];
  const unit = chip.shapes.unit;
  let from = low - half;
  let to = high + half;
  if (levels.hasLattice[level] !== 0) {
    if ((flagsOf(head) & LOW_GOES_ON) === 0) from = chip.lineEnds.low[endRow(chip, level, track, lowOf(metal))];
    if ((flagsOf(head) & HIGH_GOES_ON) === 0) to = chip.lineEnds.high[endRow(chip, level, track, highOf(metal))];
  } else if ((flagsOf(head) & EXCUSES) === 0 && lacksArea(chip, level, lowOf(span), highOf(span))) {
    const centred = snapDown((low + high - levels.minLength[level]) >> 1, unit);
    const latest = highReach(chip, level, track, highOf(metal)) - levels.minLength[level];
    from = max(lowReach(chip, level, track, lowOf(metal)), min(centred, latest));
    to = from + levels.minLength[level];
  }
  if (chip.shapes.hasPatches === 0) {
    drawLine(chip, sketch, net, run, min(low, snapDown(from + half, unit)), max(high, -snapDown(half - to, unit)));
    return;
  }
  drawLine(chip, sketch, net, run, low, high);
  const at = trackCoordinate(chip, level, track);
  const isBehind = from < low - half;
  const isAhead = to > high + half;
  if (isBehind && isAhead && high - low < levels.minLength[level]) addPatch(chip, sketch, level, at, from, to);
  else {
    if (isBehind) addPatch(chip, sketch, level, at, from, low + half);
    if (isAhead) addPatch(chip, sketch, level, at, high - half, to);
  }
}

function drawAccess(chip: Chip, sketch: Sketch, piece: i32, x: i32, y: i32): void {
  const pieces = chip.pieces;
  const items = chip.points.items;
  const group = groupOfAccess(pieces, piece);
  const point = pointAt(
    chip,
    terminalOfAccess(pieces, piece),
    group,
    trackOf(pieces.head[piece]),
    lowOf(pieces.span[piece]),
  );
  for (let at = chip.points.firstItem[point]; at < chip.points.endItem[point]; at += ITEM_WORDS) {
    const isVia = items[at] === VIA_ITEM;
    const x1 = items[at + 4] + (isVia ? 0 : x);
    const y1 = items[at + 5] + (isVia ? 0 : y);
    if (items[at] === WIRE_ITEM && sketch.end < MOST_COMPARED)
      addWireOnce(sketch, items[at + 1], items[at + 2] + x, items[at + 3] + y, x1, y1);
    else addItem(sketch, items[at], items[at + 1], items[at + 2] + x, items[at + 3] + y, x1, y1);
  }
}

/** Notes that something is joined to the run through a node, `offset` from that node. */
function noteJoint(
  chip: Chip,
  sketch: Sketch,
  first: i32,
  runs: i32,
  level: i32,
  track: i32,
  stop: i32,
  offset: i32,
): void {
  const pieces = chip.pieces;
  const lane = headOf(RUN, level, track, 0);
  let low = 0;
  // A binary search with no branch for the processor to guess.
  for (let left = runs; left > 1; left -= left >> 1) {
    const run = first + (low + (left >> 1) - 1) * pieces.stride;
    const rise = lane - laneOf(pieces.head[run]);
    low += pick(pick(rise === 0, stop - highOf(pieces.span[run]), rise) > 0, left >> 1, 0);
  }
  const at = stopCoordinate(chip, level, stop) + offset;
  sketch.low[low] = min(sketch.low[low], at);
  sketch.high[low] = max(sketch.high[low], at);
}

/** An access point can lie off its node, and its run then ends there. */
function findJoints(chip: Chip, sketch: Sketch, first: i32, runsEnd: i32, end: i32): void {
  const pieces = chip.pieces;
  const runs = divide(runsEnd - first, pieces.stride);
  for (let run = 0; run < runs; run++) {
    sketch.low[run] = FAR;
    sketch.high[run] = -FAR;
  }
  for (let at = runsEnd; at < end; at += pieces.stride) {
    const kind = kindOf(pieces.head[at]);
    const level = levelOf(pieces.head[at]);
    const track = trackOf(pieces.head[at]);
    const stop = lowOf(pieces.span[at]);
    if (kind === JOG) {
      for (let i = stop; i <= highOf(pieces.span[at]); i++) noteJoint(chip, sketch, first, runs, level, i, track, 0);
    } else if (kind === VIA) {
      noteJoint(chip, sketch, first, runs, level, track, stop, 0);
      const above = crossingTrack(chip, level, stop, level + 1);
      noteJoint(chip, sketch, first, runs, level + 1, above, crossingStop(chip, level, track, level + 1), 0);
    } else if (kind === ACCESS) {
      const point = pointAt(chip, terminalOfAccess(pieces, at), groupOfAccess(pieces, at), track, stop);
      noteJoint(chip, sketch, first, runs, level, track, stop, chip.points.offset[point]);
    }
  }
}

export function drawRoute(chip: Chip, sketch: Sketch, net: i32): void {
  const pieces = chip.pieces;
  const first = chip.nets.route[net];
  const end = chip.nets.routeEnd[net];
  sketch.end = 0;
  let runsEnd = first;
  while (runsEnd < end && kindOf(pieces.head[runsEnd]) === RUN) runsEnd += pieces.stride;
  findJoints(chip, sketch, first, runsEnd, end);
  for (let at = first, run = 0; at < end; at += pieces.stride, run++) {
    const kind = kindOf(pieces.head[at]);
    const level = levelOf(pieces.head[at]);
    const low = lowOf(pieces.span[at]);
    const high = highOf(pieces.span[at]);
    if (kind === RUN) {
      const from = stopCoordinate(chip, level, low);
      const to = stopCoordinate(chip, level, high);
      // A wire that owes its area to its length keeps that length.
      const isCutShort =
        sketch.high[run] - sketch.low[run] < chip.levels.minSpan[level] && !lacksArea(chip, level, low, high);
      const keeps = (isCutShort && low < high) || sketch.low[run] === FAR;
      drawRun(
        chip,
        sketch,
        net,
        at,
        keeps ? min(from, sketch.low[run]) : sketch.low[run],
        keeps ? max(to, sketch.high[run]) : sketch.high[run],
      );
    } else if (kind === JOG)
      drawLine(chip, sketch, net, at, trackCoordinate(chip, level, low), trackCoordinate(chip, level, high));
    else if (kind <= ACCESS) {
      const along = stopCoordinate(chip, level, low);
      const across = trackCoordinate(chip, level, trackOf(pieces.head[at]));
      const x = isHorizontal(chip, level) ? along : across;
      const y = isHorizontal(chip, level) ? across : along;
      const row = chip.nets.wireClass[net] + level;
      const isRuled = (flagsOf(pieces.head[at]) & WIDE) !== 0 && chip.classes.halfWidth[row] !== 0;
      if (kind === ACCESS) drawAccess(chip, sketch, at, x, y);
      else
        addItem(
          sketch,
          VIA_ITEM,
          isRuled ? chip.classes.viaUp[row] : chip.levels.viaUp[level],
          x,
          y,
          chip.levels.metal[level],
          isRuled ? 1 : 0,
        );
    }
  }
}
