// Routes a net by line search, one connection after another, through free nodes alone.

import { abs, divide, i32, max, pick } from "../../arrays.js";
import { Chip, ROAMS, SUSPECT, UNFINISHED } from "../chip.js";
import { crossingStop, firstLineFrom, isHorizontal } from "../grid/nodes.js";
import { lowOf, nearestIn, pair, spanBetween } from "../pairs.js";
import { release } from "../pins/reserve.js";
import { Mender } from "../repair/mender.js";
import { reroute } from "../repair/reroute.js";
import { assemble, countLoops, hasMisfit } from "../routes/assemble.js";
import { heatCollisions, keepRoute, occupy } from "../routes/occupancy.js";
import { addAccess, addJog, addRun, addVia, startDraft } from "../routes/pieces.js";
import { isLongWay } from "../search/corridor.js";
import { setAim } from "../search/search.js";
import { searchLines } from "./line-search.js";
import { Prober } from "./prober.js";
import { listPoints, listRuns } from "./termini.js";

/** A connection sees only so many of the latest pieces, so that a huge net takes linear time. */
const RECENT_PIECES: i32 = 128;

/** Adds the via or the jog from a probe's stop to a track of a level. */
function draftTurn(chip: Chip, prober: Prober, probe: i32, stop: i32, level: i32, track: i32): void {
  const from = prober.probes.level[probe];
  const own = prober.probes.track[probe];
  if (from === level) addJog(prober.draft, level, stop, spanBetween(own, track), chip.levels.jogHasArea[level]);
  else if (from < level) addVia(prober.draft, from, own, stop, 0);
  else addVia(prober.draft, level, track, crossingStop(chip, from, own, level), 0);
}

/** From the goal back to the terminal. */
function draftPath(chip: Chip, prober: Prober, terminal: i32): void {
  const probes = prober.probes;
  const goals = prober.termini;
  const draft = prober.draft;
  const goal = prober.bestGoal;
  const level = goals.level[goal];
  const track = goals.track[goal];
  let probe = prober.bestProbe;
  let stop = prober.bestStop;
  if (level !== probes.level[probe]) {
    const there = crossingStop(chip, probes.level[probe], probes.track[probe], level);
    addRun(draft, level, track, spanBetween(there, nearestIn(goals.span[goal], there)), 0);
    draftTurn(chip, prober, probe, stop, level, track);
  }
  if (goals.group[goal] >= 0)
    addAccess(chip, draft, chip.terminals.parent[terminal], goals.group[goal], track, lowOf(goals.span[goal]));
  for (; ; probe = probes.from[probe]) {
    addRun(draft, probes.level[probe], probes.track[probe], spanBetween(probes.entry[probe], stop), 0);
    if (probes.from[probe] === 0) break;
    stop = probes.turn[probe];
    draftTurn(chip, prober, probes.from[probe], stop, probes.level[probe], probes.track[probe]);
  }
  addAccess(chip, draft, terminal, probes.turn[probe], probes.track[probe], probes.entry[probe]);
}

/** Joins a terminal to its parent, or to the wire that the net has so far. */
function connect(chip: Chip, prober: Prober, terminal: i32): void {
  const terminals = chip.terminals;
  const draft = prober.draft;
  const search = prober.search;
  const parent = terminals.parent[terminal];
  const x = terminals.x[terminal];
  const y = terminals.y[terminal];
  release(chip, terminal);
  setAim(search.aim, terminals.x[parent], terminals.y[parent], terminals.x[parent], terminals.y[parent]);
  search.aimLevel = chip.groups.level[terminals.firstGroup[parent]];
  prober.terminiEnd = 0;
  const toParent = abs(search.aim.west - x) + abs(search.aim.south - y) + chip.viaCost;
  const distance = listRuns(chip, prober, max(0, draft.end - RECENT_PIECES * draft.pieces.stride), x, y, toParent);
  // A second via into a pin may be too near its first, so the pin is a goal only where no wire is about as near.
  if (distance === toParent) listPoints(chip, prober, parent, x, y);
  prober.goalsEnd = prober.terminiEnd;
  if (prober.goalsEnd > 0) listPoints(chip, prober, terminal, search.aim.west, search.aim.south);
  if (searchLines(chip, prober)) draftPath(chip, prober, terminal);
  else {
    draft.isBroken = 1;
    // A long way that is not found lies round a macro, as a rule.
    if (search.queue.waiting > 0 && isLongWay(chip, distance)) chip.nets.state[terminals.net[terminal]] |= ROAMS;
  }
}

/** Call it when the search's window has changed. */
export function enterWindow(chip: Chip, prober: Prober): void {
  const window = prober.search.window;
  for (let level = 0; level < chip.levelCount; level++) {
    const horizontal = isHorizontal(chip, level);
    const axis = chip.levels.stopAxis[level];
    const first = firstLineFrom(chip, axis, chip.levels.stops[level], horizontal ? window.x0 : window.y0);
    const end = firstLineFrom(chip, axis, chip.levels.stops[level], (horizontal ? window.x1 : window.y1) + 1);
    prober.inWindow[level] = pair(first, max(first, end - 1));
  }
}

/** Gives a net its first route. What that lacks, or has wrong, is left to the maze search at once, while there is most room. */
export function probeNet(chip: Chip, prober: Prober, mender: Mender, net: i32): void {
  const nets = chip.nets;
  const draft = prober.draft;
  const stride = chip.terminals.stride;
  const first = nets.firstTerminal[net];
  startDraft(draft);
  release(chip, first);
  let cast = 0;
  for (let terminal = first + stride; terminal < nets.endTerminal[net]; terminal += stride) {
    // The rules between vias hold within a net too. A draft's runs claim no nodes yet, so this casts just their shadows.
    occupy(chip, draft.pieces, cast, draft.end, 1);
    cast = draft.end;
    connect(chip, prober, terminal);
  }
  occupy(chip, draft.pieces, 0, cast, -1);
  assemble(chip, prober.costs, draft);
  keepRoute(chip, mender.allotment, net, draft);
  const isTree = draft.isBroken === 0 && countLoops(draft, divide(nets.endTerminal[net] - first, stride)) === 0;
  const collides = occupy(chip, draft.pieces, 0, draft.end, 1);
  if (collides) heatCollisions(chip, mender.markers, draft.pieces, 0, draft.end);
  const state = nets.state[net] | pick(isTree, 0, UNFINISHED) | pick(collides || hasMisfit(draft), SUSPECT, 0);
  nets.state[net] = state;
  if ((state & (UNFINISHED | SUSPECT)) !== 0 && (state & ROAMS) === 0) reroute(chip, mender, net, 0, false);
}
