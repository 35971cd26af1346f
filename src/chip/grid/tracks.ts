// A metal's tracks: all that its TRACKS statements give, but for those too near another to be legal.

import { beside } from "../../kernels/memory.js";
import type { Design } from "../../model/design.js";
import { InputError } from "../../model/errors.js";
import { firstFrom } from "../../model/first-from.js";
import type { Shape } from "../../model/geometry.js";
import { placeShapes } from "../../model/placed.js";
import { leastPitch, padReach, type Untracked } from "./pads.js";
import { mergeApart } from "./sorted.js";
import { thinOut } from "./thinning.js";
import { reachOf } from "./vias.js";

/** What an index of the grid can hold. */
export const MOST_LINES = 65_000;
/** How many cells show whether tracks suit the pins. */
const SAMPLE = 150;
/** Of statements that exclude each other, this many get a turn at coming first. */
const MOST_TURNS = 16;
/** The tracks are moved to the rows if that lets this much more of the pins meet one. */
const WORTH_MOVING = 0.15;

interface Statement {
  start: number;
  step: number;
  count: number;
}

export function tooLarge(what: string): InputError {
  return new InputError(`the chip is too large to route: ${what}`);
}

/** New wiring lies on multiples of this: the DEF can write them, and the foundry can make them. */
export function wiringUnit({ defUnit, technology }: Design): number {
  let unit = technology.manufacturingGrid;
  while (unit % defUnit !== 0) unit += technology.manufacturingGrid;
  return unit;
}

function statementsOf({ tracks }: Design, { index, horizontal, rules }: Untracked): Statement[] {
  const own = tracks.filter((set) => set.layer === index && set.horizontal === horizontal && set.count > 0);
  return own.map(({ start, step, count }) =>
    step > 0 ? { start, step, count } : { start, step: rules.pitch || 1, count: 1 },
  );
}

/** The LEF's tracks. Pins are drawn for tracks that start at a cell's corner. */
function fromCells(design: Design, { rules, horizontal }: Untracked, step = rules.pitch): Statement {
  const { components, rows, technology, die } = design;
  const first = components.cell.findIndex((cell) => technology.cells[cell].isCore);
  const corner = rows[0] ?? (first < 0 ? die : { x0: components.x[first], y0: components.y[first] });
  return {
    start: (horizontal ? corner.y0 : corner.x0) + rules.offset,
    step: step || rules.width + rules.spacing,
    count: 0,
  };
}

/** The mean distance between the tracks that the files give. */
export function givenPitch(design: Design, metal: Untracked): number {
  const sets = statementsOf(design, metal).filter(({ count }) => count > 1);
  return sets.length === 0 ? fromCells(design, metal).step : Math.min(...sets.map(({ step }) => step));
}

/** A statement's tracks on the die, on the manufacturing grid and far enough apart. Spread, they cover the whole die. */
function linesOf(design: Design, metal: Untracked, given: Statement, isSpread: boolean): Int32Array {
  const unit = wiringUnit(design);
  const step = Math.ceil(given.step / unit) * unit;
  const every = Math.ceil(leastPitch(metal) / step);
  const { die } = design;
  const margin = padReach(metal).across;
  const anchor = Math.round(given.start / unit) * unit;
  const low = Math.max((metal.horizontal ? die.y0 : die.x0) + margin, isSpread ? -Infinity : anchor);
  const high = Math.min(
    (metal.horizontal ? die.y1 : die.x1) - margin,
    isSpread ? Infinity : anchor + (given.count - 1) * step,
  );
  const start = anchor + Math.ceil((low - anchor) / step) * step;
  const count = Math.max(0, Math.floor((high - start) / step) + 1);
  if (count > MOST_LINES * every) throw tooLarge(`${metal.rules.name} has more than ${MOST_LINES} tracks`);
  const lines = beside(design.components.cell, ({ kernels, ints }) => {
    const even = ints(count);
    kernels.spaceEvenly(even, count, start, step);
    return even;
  });
  return every > 1 ? thinOut(design, metal, lines, every, (anchor - start) / step) : lines;
}

/** Earlier statements come first. Where they leave part of the die bare, they are carried on over it if the rules allow. */
function combine(design: Design, metal: Untracked, sets: Statement[]): Int32Array {
  let tracks: Int32Array = new Int32Array(0);
  const gap = leastPitch(metal);
  const isGiven = sets[0].count > 0;
  for (const set of sets) tracks = mergeApart(tracks, linesOf(design, metal, set, !isGiven), gap);
  if (!isGiven || metal.limits.onTracks) return tracks;
  for (const set of sets.filter(({ count }) => count > 1 || sets.length === 1))
    tracks = mergeApart(
      tracks,
      linesOf(design, metal, set, true),
      Math.max(gap, Math.min(set.step, givenPitch(design, metal))),
    );
  return tracks;
}

/** The shapes of some cells' signal pins that the `lowest` metal enters. */
function samplePins(design: Design, lowest: Untracked): Shape[][] {
  const { components, technology } = design;
  const below = lowest.viasDown[0]?.lowerLayer;
  const isEntered = ({ layer }: Shape): boolean => layer === lowest.index || layer === below;
  const pins: Shape[][] = [];
  for (let component = 0; component < components.count; component += Math.ceil(components.count / SAMPLE / 4)) {
    const cell = technology.cells[components.cell[component]];
    if (pins.length >= 4 * SAMPLE) break;
    for (const { use, shapes } of cell.isCore ? cell.pins : []) {
      const entered = use === "signal" ? shapes.filter(isEntered) : [];
      if (entered.length > 0) pins.push(placeShapes(design, component, entered));
    }
  }
  return pins;
}

/** The share of the pins that a track crosses with `margin` to spare on each side. */
function shareCrossed(tracks: Int32Array, horizontal: boolean, pins: Shape[][], margin: number): number {
  const crosses = (shape: Shape): boolean =>
    tracks[firstFrom(tracks, (horizontal ? shape.y0 : shape.x0) + margin)] <=
    (horizontal ? shape.y1 : shape.x1) - margin;
  return pins.filter((shapes) => shapes.some(crosses)).length / Math.max(1, pins.length);
}

/** `lowest` is the stack's lowest metal, for the two metals whose tracks must suit the cells' pins. */
export function chooseTracks(
  design: Design,
  metal: Untracked,
  lowest: Untracked | undefined,
  warn: (warning: string) => void,
): Int32Array {
  const { name, width } = metal.rules;
  const given = statementsOf(design, metal);
  const sets = given.length > 0 ? given : [fromCells(design, metal)];
  let tracks = combine(design, metal, sets);
  const pins = lowest ? samplePins(design, lowest) : [];
  const via = lowest?.viasDown[0] ?? lowest?.viasUp[0];
  const pinFit = (lines: Int32Array): number =>
    shareCrossed(lines, metal.horizontal, pins, via ? reachOf(via.cut, metal.horizontal).across : 0);
  const ports = design.ports
    .map(({ shapes }) => shapes.filter(({ layer }) => layer === metal.index))
    .filter((shapes) => shapes.length > 0);
  // A wire cannot jog to a port on a layer that allows no wire off its tracks.
  const merit = (lines: Int32Array): number =>
    pinFit(lines) + shareCrossed(lines, metal.horizontal, ports, width / 2) * (metal.limits.onTracks ? 1 : 0.1);
  for (let turn = 1; turn < Math.min(MOST_TURNS, sets.length); turn++) {
    const other = combine(design, metal, [...sets.slice(turn), ...sets.slice(0, turn)]);
    if (merit(other) * other.length > 1.05 * merit(tracks) * tracks.length || other.length > 1.2 * tracks.length)
      tracks = other;
  }
  const fit = pinFit(tracks);
  if (given.length > 0 && pins.length > 0 && !metal.limits.onTracks && fit + WORTH_MOVING < 1) {
    const usual = fromCells(design, metal, given.length === 1 ? given[0].step : undefined);
    const shifts = [0, usual.step / 2].map((shift) =>
      combine(design, metal, [{ ...usual, start: usual.start + shift }]),
    );
    const moved = pinFit(shifts[1]) > pinFit(shifts[0]) + WORTH_MOVING ? shifts[1] : shifts[0];
    if (pinFit(moved) > fit + WORTH_MOVING && moved.length > 0.9 * tracks.length) {
      warn(`the rows lie off the TRACKS of ${name}, so its wires follow tracks that are moved to meet the cells' pins`);
      tracks = moved;
    }
  }
  if (tracks.length === 0) throw new InputError(`the die has no room for a track on ${name}`);
  return tracks;
}
