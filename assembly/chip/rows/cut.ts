// Cuts the global paths that turn or end in a row into branches and two-ended trunks.
import { i32, max, min } from "../../arrays.js";
import { Chip } from "../chip.js";
import { isHorizontal, xPosition } from "../grid/nodes.js";
import { highOf, lowOf, pair } from "../pairs.js";
import { groupX } from "../pins/access.js";
import { BOTTOM, Channel, THROUGH, TOP } from "./channel.js";

function addBranch(channel: Channel, level: i32, column: i32, position: i32): i32 {
  const branches = channel.branches;
  const subnets = channel.subnets;
  const branch = branches.count;
  branches.count = branch + 1;
  branches.level[branch] = level;
  branches.column[branch] = column;
  branches.position[branch] = position;
  branches.crosses[branch] = 0;
  branches.terminal[branch] = -1;
  branches.firstEnd[branch] = -1;
  subnets.west[subnets.count] = min(subnets.west[subnets.count], position);
  subnets.east[subnets.count] = max(subnets.east[subnets.count], position);
  return branch;
}

/** The current net's branch in a column. */
function branchAt(chip: Chip, channel: Channel, level: i32, column: i32): i32 {
  const branches = channel.branches;
  for (let branch = branches.count - 1; branch >= channel.subnets.firstBranch[channel.subnets.count]; branch--)
    if (branches.column[branch] === column && branches.level[branch] === level) return branch;
  return addBranch(channel, level, column, xPosition(chip, level, column));
}

function branchOfPin(chip: Chip, channel: Channel, terminal: i32): i32 {
  const branches = channel.branches;
  for (let branch = branches.count - 1; branch >= channel.subnets.firstBranch[channel.subnets.count]; branch--)
    if (branches.terminal[branch] === terminal) return branch;
  const group = chip.terminals.assigned[terminal];
  const level = chip.groups.level[group];
  const branch = isHorizontal(chip, level)
    ? addBranch(channel, -1, 0, chip.terminals.x[terminal])
    : branchAt(chip, channel, level, groupX(chip, terminal, group));
  // A branch has one pin.
  if (branches.terminal[branch] >= 0) channel.subnets.isCutShort[channel.subnets.count] = 1;
  branches.terminal[branch] = terminal;
  return branch;
}

function attach(channel: Channel, end: i32, branch: i32): void {
  channel.ends.branch[end] = branch;
  channel.ends.next[end] = channel.branches.firstEnd[branch];
  channel.branches.firstEnd[branch] = end;
}

/** `lane` is its half row and its level. */
function addTrunk(channel: Channel, lane: i32, west: i32, east: i32): void {
  const trunks = channel.trunks;
  const trunk = trunks.count;
  trunks.count = trunk + 1;
  attach(channel, 2 * trunk, west);
  attach(channel, 2 * trunk + 1, east);
  trunks.track[trunk] = -1;
  trunks.plannedLevel[trunk] = highOf(lane);
  trunks.plannedHalf[trunk] = lowOf(lane);
  trunks.history[trunk] = 0;
}

/** Inserts a tap in order of place, starts before ends. */
function addTap(channel: Channel, lane: i32, column: i32, opens: i32, branch: i32): void {
  const taps = channel.taps;
  let at = taps.count;
  taps.count = at + 1;
  for (; at > 0; at--) {
    let later = taps.lane[at - 1] - lane;
    if (later === 0) later = 4 * (taps.column[at - 1] - column) + opens - taps.opens[at - 1];
    if (later <= 0) break;
    taps.lane[at] = taps.lane[at - 1];
    taps.column[at] = taps.column[at - 1];
    taps.opens[at] = taps.opens[at - 1];
    taps.branch[at] = taps.branch[at - 1];
  }
  taps.lane[at] = lane;
  taps.column[at] = column;
  taps.opens[at] = opens;
  taps.branch[at] = branch;
}

/** Runs of one net can end on each other. This makes a trunk of each stretch of them between two branches. */
function joinTaps(channel: Channel): void {
  const taps = channel.taps;
  let depth = 0;
  let last = -1;
  for (let tap = 0; tap < taps.count; tap++) {
    const branch = taps.branch[tap];
    if (branch >= 0 && last >= 0 && last !== branch) addTrunk(channel, taps.lane[tap], last, branch);
    if (branch >= 0) last = branch;
    depth += taps.opens[tap];
    if (depth === 0) last = -1;
  }
  taps.count = 0;
}

function cutPath(chip: Chip, channel: Channel, terminal: i32): void {
  const corners = chip.corners;
  const stride = corners.stride;
  const row = channel.row;
  const start = chip.terminals.path[terminal];
  const last = chip.terminals.pathEnd[terminal] - stride;
  const anchor = chip.terminals.anchor[terminal];
  for (let at = start; at <= last; at += stride) {
    const level = corners.level[at];
    const next = at < last && corners.level[at + stride] === level ? at + stride : at;
    const a = corners.place[at];
    const b = corners.place[next];
    const low = min(highOf(a), highOf(b)) >> 1;
    const high = max(highOf(a), highOf(b)) >> 1;
    if (row < low || row > high) continue;
    const lane = pair(highOf(a), level);
    if (isHorizontal(chip, level)) {
      const from =
        at > start
          ? branchAt(chip, channel, corners.level[at - stride], lowOf(corners.place[at - stride]))
          : branchOfPin(chip, channel, terminal);
      let to = -1;
      if (next < last) to = branchAt(chip, channel, corners.level[next + stride], lowOf(corners.place[next + stride]));
      else if (anchor >= 0) to = branchOfPin(chip, channel, anchor);
      const eastward = lowOf(a) <= lowOf(b) ? 1 : -1;
      addTap(channel, lane, lowOf(a), eastward, from);
      addTap(channel, lane, lowOf(b), -eastward, to);
      at = next;
      continue;
    }
    if (at === start && highOf(a) >> 1 === row) branchOfPin(chip, channel, terminal);
    if (at === last && anchor >= 0) branchOfPin(chip, channel, anchor);
    const branch = branchAt(chip, channel, level, min(lowOf(a), lowOf(b)));
    const crosses = (low < row ? BOTTOM : 0) | (high > row ? TOP : 0);
    channel.branches.crosses[branch] |= crosses === (BOTTOM | TOP) ? crosses | THROUGH : crosses;
    if (lowOf(a) !== lowOf(b)) addTrunk(channel, lane, branch, branchAt(chip, channel, level, max(lowOf(a), lowOf(b))));
  }
}

function isListedBefore(chip: Chip, first: i32, entry: i32): boolean {
  const entries = chip.rowIndex.entries;
  for (let earlier = entry - 1; earlier >= first; earlier--) if (entries[earlier] === entries[entry]) return true;
  return false;
}

export function cutRow(chip: Chip, channel: Channel): void {
  const entries = chip.rowIndex.entries;
  const subnets = channel.subnets;
  channel.branches.count = 0;
  channel.trunks.count = 0;
  subnets.count = 0;
  const end = chip.rowIndex.first[channel.row + 1];
  for (let entry = chip.rowIndex.first[channel.row]; ; subnets.count += 1) {
    const subnet = subnets.count;
    subnets.firstBranch[subnet] = channel.branches.count;
    subnets.firstTrunk[subnet] = channel.trunks.count;
    if (entry === end) return;
    const net = chip.terminals.net[entries[entry]];
    subnets.net[subnet] = net;
    subnets.west[subnet] = 1 << 30;
    subnets.east[subnet] = 0;
    subnets.isCutShort[subnet] = 0;
    for (const first = entry; entry < end && chip.terminals.net[entries[entry]] === net; entry++) {
      const terminal = entries[entry];
      const corners = chip.terminals.pathEnd[terminal] - chip.terminals.path[terminal];
      const taken = max(channel.branches.count, channel.trunks.count) + channel.taps.count;
      if (taken + 2 * corners > channel.capacity) subnets.isCutShort[subnet] = 1;
      else if (!isListedBefore(chip, first, entry)) cutPath(chip, channel, terminal);
    }
    joinTaps(channel);
  }
}
