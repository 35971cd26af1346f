// How threads share the die. A net belongs to the smallest window that holds it with a margin. The windows of one
// tiling do not overlap, so a thread can change the grid in its own as it likes, and any number of threads gives the
// same result. Each size has four tilings, shifted by half a window. The last tiling is the whole die.
import { fillInts, Ints, i32, max } from "../arrays.js";
import { Box, Chip, PITCH, ROAMS } from "./chip.js";
import { setBox } from "./search/search.js";

const SHIFTS: i32 = 4;
const EVERYWHERE: i32 = 1 << 29;
/** A net's margin grows by this much with each attempt. */
const MARGIN_STEP: i32 = PITCH;
const WIDEST_MARGIN: i32 = 40 * PITCH;

/** One row, which the driver fills once pin access is done. */
export class Windows {
  stride!: i32;
  /** The smallest have `1 << shift` positions a side. */
  shift!: Ints;
  sizes!: Ints;
  /** What a search takes reaches this far past its bounds. */
  border!: Ints;
}

/** @inline */
function windowsAcross(chip: Chip, gcells: i32, shift: i32): i32 {
  return ((gcells << chip.gcells.shift) >> shift) + 2;
}

export function countTilings(windows: Windows): i32 {
  return SHIFTS * windows.sizes[0] + 1;
}

/** Windows are numbered through all tilings. */
export function firstWindowOf(chip: Chip, windows: Windows, tiling: i32): i32 {
  let first = 0;
  for (let earlier = 0; earlier < tiling; earlier++) {
    const shift = windows.shift[0] + (earlier >> 2);
    const isWhole = earlier === SHIFTS * windows.sizes[0];
    first += isWhole ? 1 : windowsAcross(chip, chip.gcells.wide, shift) * windowsAcross(chip, chip.gcells.high, shift);
  }
  return first;
}

/** @inline */
function xOffset(tiling: i32, shift: i32): i32 {
  return (tiling & 1) << (shift - 1);
}

/** @inline */
function yOffset(tiling: i32, shift: i32): i32 {
  return ((tiling ^ (tiling >> 1)) & 1) << (shift - 1);
}

export function marginOf(chip: Chip, net: i32, least: i32): i32 {
  const margin = least + MARGIN_STEP * chip.nets.attempts[net];
  return margin < WIDEST_MARGIN ? margin : WIDEST_MARGIN;
}

export function windowOfNet(chip: Chip, windows: Windows, net: i32, least: i32): i32 {
  const nets = chip.nets;
  const margin = marginOf(chip, net, least) + windows.border[0];
  const x0 = max(0, nets.x0[net] - margin);
  const y0 = max(0, nets.y0[net] - margin);
  let first = 0;
  for (let tiling = 0; tiling < SHIFTS * windows.sizes[0]; tiling++) {
    const shift = windows.shift[0] + (tiling >> 2);
    const wide = windowsAcross(chip, chip.gcells.wide, shift);
    const column = (x0 + xOffset(tiling, shift)) >> shift;
    const row = (y0 + yOffset(tiling, shift)) >> shift;
    const fits =
      (nets.x1[net] + margin + xOffset(tiling, shift)) >> shift === column &&
      (nets.y1[net] + margin + yOffset(tiling, shift)) >> shift === row;
    if (fits && (nets.state[net] & ROAMS) === 0) return first + row * wide + column;
    first += wide * windowsAcross(chip, chip.gcells.high, shift);
  }
  return first;
}

/** Deals the first `count` of `Schedule.nets` out to their `Schedule.windowOf`, and keeps their order in each. */
export function dealToWindows(chip: Chip, windows: Windows, count: i32): void {
  const schedule = chip.schedule;
  const total = firstWindowOf(chip, windows, countTilings(windows));
  fillInts(schedule.end, 0, total);
  for (let i = 0; i < count; i++) schedule.end[schedule.windowOf[i]] += 1;
  let first = 0;
  for (let window = 0; window < total; window++) {
    schedule.next[window] = first;
    first += schedule.end[window];
    schedule.end[window] = schedule.next[window];
  }
  for (let i = 0; i < count; i++) {
    const window = schedule.windowOf[i];
    schedule.dealt[schedule.end[window]] = schedule.nets[i];
    schedule.end[window] += 1;
  }
}

/** Lists a tiling's windows that have nets left as `Schedule.jobs`, the fullest first, and returns how many there are. */
export function listBusyWindows(chip: Chip, windows: Windows, tiling: i32): i32 {
  const schedule = chip.schedule;
  const jobs = schedule.jobs;
  const end = firstWindowOf(chip, windows, tiling + 1);
  let count = 0;
  for (let window = firstWindowOf(chip, windows, tiling); window < end; window++) {
    const left = schedule.end[window] - schedule.next[window];
    if (left === 0) continue;
    let at = count++;
    // Only a short list needs sorting to even out the threads' work.
    for (; count <= 64 && at > 0 && schedule.end[jobs[at - 1]] - schedule.next[jobs[at - 1]] < left; at--)
      jobs[at] = jobs[at - 1];
    jobs[at] = window;
  }
  return count;
}

/** Sets `box` to where searches may go in the window of a tiling that holds a net. */
export function boundWindow(chip: Chip, windows: Windows, tiling: i32, net: i32, box: Box): void {
  if (tiling === SHIFTS * windows.sizes[0]) {
    setBox(box, -EVERYWHERE, -EVERYWHERE, EVERYWHERE, EVERYWHERE);
    return;
  }
  const shift = windows.shift[0] + (tiling >> 2);
  const x0 = (((chip.nets.x0[net] + xOffset(tiling, shift)) >> shift) << shift) - xOffset(tiling, shift);
  const y0 = (((chip.nets.y0[net] + yOffset(tiling, shift)) >> shift) << shift) - yOffset(tiling, shift);
  const far = (1 << shift) - 1 - windows.border[0];
  setBox(box, x0 <= 0 ? 0 : x0 + windows.border[0], y0 <= 0 ? 0 : y0 + windows.border[0], x0 + far, y0 + far);
}

/** @inline */
export function isWholeDie(window: Box): boolean {
  return window.x1 === EVERYWHERE;
}
