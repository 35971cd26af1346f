// Turns a subnet's branches and trunks into pieces.
import { i32 } from "../../arrays.js";
import { Chip } from "../chip.js";
import { countInSpan, isHorizontal, NO_AHEAD } from "../grid/nodes.js";
import { highOf, lowOf, NONE, spanBetween, widen } from "../pairs.js";
import { assemble } from "../routes/assemble.js";
import {
  ALL_IS_LAID,
  addAccess,
  addJog,
  addRun,
  addVia,
  HIGH_IS_LAID,
  LOW_IS_LAID,
  startDraft,
} from "../routes/pieces.js";
import { excusesOfBranch, neededSpan, pinStopFor, stopOnBranch } from "./branches.js";
import { BOTTOM, Channel, ON_BRANCH, THROUGH, TOP } from "./channel.js";

/** True when a branch's trunks have all merged on one track, and so meet without it. */
function isIdle(chip: Chip, channel: Channel, branch: i32): boolean {
  const trunks = channel.trunks;
  const first = channel.branches.firstEnd[branch];
  if (channel.branches.terminal[branch] >= 0 || channel.branches.crosses[branch] !== 0 || first < 0) return false;
  const level = trunks.level[first >> 1];
  const track = trunks.track[first >> 1];
  for (let end = channel.ends.next[first]; end >= 0; end = channel.ends.next[end])
    if (trunks.track[end >> 1] !== track || trunks.level[end >> 1] !== level) return false;
  return track >= 0 && isHorizontal(chip, level);
}

function layBranch(chip: Chip, channel: Channel, branch: i32): void {
  const branches = channel.branches;
  const draft = channel.draft;
  const level = branches.level[branch];
  let span = level < 0 ? NONE : neededSpan(chip, channel, branch);
  if (span === NONE || isIdle(chip, channel, branch)) return;
  const column = branches.column[branch];
  const crosses = branches.crosses[branch];
  const terminal = branches.terminal[branch];
  const pinStop = terminal < 0 ? lowOf(span) : pinStopFor(chip, channel, branch, span);
  span = widen(span, pinStop);
  if (countInSpan(chip, level, column, lowOf(span), highOf(span) - 1, NO_AHEAD) > 0) {
    draft.isBroken = 1;
    return;
  }
  const laid = ((crosses & BOTTOM) !== 0 ? LOW_IS_LAID : 0) | ((crosses & TOP) !== 0 ? HIGH_IS_LAID : 0);
  addRun(draft, level, column, span, excusesOfBranch(crosses) | ((crosses & THROUGH) !== 0 ? ALL_IS_LAID : laid));
  if (terminal >= 0) addAccess(chip, draft, terminal, chip.terminals.assigned[terminal], column, pinStop);
}

function layEnd(chip: Chip, channel: Channel, end: i32): void {
  const ends = channel.ends;
  const draft = channel.draft;
  const level = channel.trunks.level[end >> 1];
  const track = channel.trunks.track[end >> 1];
  const branch = ends.branch[end];
  const own = channel.branches.level[branch];
  if (ends.group[end] !== ON_BRANCH) {
    const pinTrack = ends.pinTrack[end];
    addAccess(chip, draft, channel.branches.terminal[branch], ends.group[end], pinTrack, ends.column[end]);
    if (pinTrack !== track)
      addJog(draft, level, ends.column[end], spanBetween(track, pinTrack), chip.levels.jogHasArea[level]);
  } else if (isIdle(chip, channel, branch)) return;
  else if (own > level) addVia(draft, level, track, ends.column[end], 0);
  else addVia(draft, own, channel.branches.column[branch], stopOnBranch(chip, level, track, own), 0);
}

function layTrunk(chip: Chip, channel: Channel, trunk: i32): void {
  const level = channel.trunks.level[trunk];
  const track = channel.trunks.track[trunk];
  const a = channel.ends.column[2 * trunk];
  const b = channel.ends.column[2 * trunk + 1];
  if (track < 0) channel.draft.isBroken = 1;
  else if (!isHorizontal(chip, level))
    addJog(channel.draft, level, track, spanBetween(a, b), chip.levels.jogHasArea[level]);
  else {
    addRun(channel.draft, level, track, spanBetween(a, b), 0);
    layEnd(chip, channel, 2 * trunk);
    layEnd(chip, channel, 2 * trunk + 1);
  }
}

/** Leaves the pieces in the channel's draft. */
export function laySubnet(chip: Chip, channel: Channel, subnet: i32): void {
  const subnets = channel.subnets;
  startDraft(channel.draft);
  for (let branch = subnets.firstBranch[subnet]; branch < subnets.firstBranch[subnet + 1]; branch++)
    layBranch(chip, channel, branch);
  for (let trunk = subnets.firstTrunk[subnet]; trunk < subnets.firstTrunk[subnet + 1]; trunk++)
    layTrunk(chip, channel, trunk);
  assemble(chip, channel.costs, channel.draft);
}
