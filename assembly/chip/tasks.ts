// The work that threads share out. A task's jobs never write what another of its jobs reads.

import { i32, min } from "../arrays.js";
import { Chip, Scratch } from "./chip.js";
import { AHEAD, fetchNets, fetchRowPieces } from "./fetch-ahead.js";
import { measureHalf } from "./global/edges.js";
import { findOverflow } from "./global/negotiation.js";
import { planNet } from "./global/path-search.js";
import { drawRoute, measureRoute } from "./items.js";
import { findNotch } from "./notches.js";
import { joinSameRow } from "./pins/same-row.js";
import { growTree } from "./pins/spanning-tree.js";
import { fenceHalf, openGates, stampBand } from "./pins/stamp.js";
import { findConflict } from "./repair/commit.js";
import { polishNet } from "./repair/polish.js";
import { reroute } from "./repair/reroute.js";
import { gatherRoute } from "./rows/gather.js";
import { routeRow } from "./rows/route-row.js";
import { NET_WORDS, STATE } from "./terminals.js";

// For each terminal, net, row, half row or band of the chip.
export const OPEN_GATES: i32 = 0;
export const GROW_TREE: i32 = 1;
export const JOIN_SAME_ROW: i32 = 2;
export const MEASURE_HALF: i32 = 3;
export const FIND_OVERFLOW: i32 = 4;
export const GATHER_ROUTE: i32 = 5;
export const FIND_CONFLICT: i32 = 6;
export const FENCE_HALF: i32 = 7;
export const MEASURE_ROUTE: i32 = 8;
export const DRAW_ROUTE: i32 = 9;
export const STAMP_BAND: i32 = 10;
export const FIND_NOTCH: i32 = 11;
// For each net or row in `Chip.jobs`.
export const PLAN_NET: i32 = 12;
export const ROUTE_ROW: i32 = 13;
export const REROUTE: i32 = 14;
export const POLISH: i32 = 15;

function fetchAhead(chip: Chip, task: i32, first: i32, end: i32): void {
  if (task === PLAN_NET) fetchNets(chip, first, end);
  else if (task === GATHER_ROUTE) fetchRowPieces(chip, first, end);
}

export function runTask(chip: Chip, scratch: Scratch, task: i32, first: i32, end: i32): void {
  for (let job = first; job < end; job++) {
    if ((job - first) % AHEAD === 0) fetchAhead(chip, task, job, min(end, job + AHEAD));
    if (task === OPEN_GATES) openGates(chip, chip.templates, job);
    else if (task === FENCE_HALF) fenceHalf(chip, job);
    else if (task === STAMP_BAND) stampBand(chip, job);
    else if (task === GROW_TREE) growTree(chip, scratch, job);
    else if (task === JOIN_SAME_ROW) joinSameRow(chip, scratch, job);
    else if (task === MEASURE_HALF) measureHalf(chip, scratch, job);
    else if (task === FIND_OVERFLOW) findOverflow(chip, job);
    else if (task === GATHER_ROUTE) gatherRoute(chip, scratch, job);
    else if (task === FIND_CONFLICT) findConflict(chip, job);
    else if (task === MEASURE_ROUTE) measureRoute(chip, job);
    else if (task === DRAW_ROUTE) drawRoute(chip, job);
    else if (task === FIND_NOTCH) findNotch(chip, scratch, job);
    else if (task === PLAN_NET) planNet(chip, scratch, chip.jobs[job]);
    else if (task === ROUTE_ROW) routeRow(chip, scratch, chip.jobs[job]);
    else if (task === REROUTE) reroute(chip, scratch, chip.jobs[job]);
    else if (task === POLISH) polishNet(chip, scratch, chip.jobs[job]);
  }
}

/** Lists in `jobs` the nets with any of the state `bits`, and returns their number. */
export function listNets(chip: Chip, nets: i32, bits: i32): i32 {
  let count = 0;
  for (let net = 0; net < nets; net++) if ((chip.nets[net * NET_WORDS + STATE] & bits) !== 0) chip.jobs[count++] = net;
  return count;
}
