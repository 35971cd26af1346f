// The steps of repair that change the grid, or read it while nothing does.
import { i32 } from "../../arrays.js";
import { Chip, SHARING_PRICE } from "../chip.js";
import { IMPOSSIBLE } from "../grid.js";
import { boundRoute, claimRoute } from "../pieces.js";
import { EMPTY } from "../pool.js";
import {
  END_TERMINAL,
  IN_CONFLICT,
  netField,
  PROPOSAL,
  PROPOSAL_STRANDS,
  REPAIRED,
  ROUTE,
  STATE,
  STRANDS,
  setNetField,
  setState,
  UNFINISHED,
  WALLED,
} from "../terminals.js";
import { touchesHotTile } from "../tiles.js";
import { hasConflict } from "./conflicts.js";

export function findConflict(chip: Chip, net: i32): void {
  const suspect = (netField(chip, net, STATE) & IN_CONFLICT) !== 0 || touchesHotTile(chip, net);
  setState(chip, net, IN_CONFLICT, suspect && hasConflict(chip, netField(chip, net, ROUTE), 0));
}

/** Raises the price of the nodes where the nets in `jobs` are in conflict. */
export function blameConflicts(chip: Chip, count: i32, amount: i32): void {
  for (let job = 0; job < count; job++) hasConflict(chip, netField(chip, chip.jobs[job], ROUTE), amount);
}

function needsWork(chip: Chip, net: i32): boolean {
  return (netField(chip, net, STATE) & UNFINISHED) !== 0 || hasConflict(chip, netField(chip, net, ROUTE), 0);
}

/** Keeps in `jobs` only the nets that others have not made way for, and returns their number. */
export function dropSettled(chip: Chip, count: i32): i32 {
  let kept = 0;
  for (let job = 0; job < count; job++) if (needsWork(chip, chip.jobs[job])) chip.jobs[kept++] = chip.jobs[job];
  return kept;
}

function replaceRoute(chip: Chip, net: i32, route: i32, stranded: i32): void {
  claimRoute(chip, netField(chip, net, ROUTE), -1, false);
  claimRoute(chip, route, 1, true);
  boundRoute(chip, net, route);
  setNetField(chip, net, ROUTE, route);
  setNetField(chip, net, STRANDS, stranded);
  const walled = stranded >= 0 && chip.settings[SHARING_PRICE] < IMPOSSIBLE ? WALLED : 0;
  setNetField(chip, net, STATE, (netField(chip, net, STATE) & (IN_CONFLICT | WALLED)) | REPAIRED | walled);
}

/** Gives the nets in `jobs` their proposed routes, in order, unless an earlier one has already ended their conflict. */
export function acceptProposals(chip: Chip, count: i32): void {
  for (let job = 0; job < count; job++) {
    const net = chip.jobs[job];
    if (needsWork(chip, net))
      replaceRoute(chip, net, netField(chip, net, PROPOSAL), netField(chip, net, PROPOSAL_STRANDS));
  }
}

/** Gives the nets in `jobs` their shorter routes, unless an earlier one has taken the room. */
export function acceptImprovements(chip: Chip, count: i32): void {
  for (let job = 0; job < count; job++) {
    const net = chip.jobs[job];
    const route = netField(chip, net, ROUTE);
    const proposal = netField(chip, net, PROPOSAL);
    if (proposal === EMPTY) continue;
    claimRoute(chip, route, -1, false);
    if (claimRoute(chip, proposal, 1, false)) {
      claimRoute(chip, proposal, -1, false);
      claimRoute(chip, route, 1, false);
    } else {
      setNetField(chip, net, ROUTE, proposal);
      boundRoute(chip, net, proposal);
    }
  }
}

/** The last resort: takes up the whole of each net in `jobs` that is still in conflict or unfinished. */
export function abandon(chip: Chip, count: i32): void {
  for (let job = 0; job < count; job++) {
    const net = chip.jobs[job];
    const stranded = netField(chip, net, STRANDS);
    if (!needsWork(chip, net)) continue;
    const walled = netField(chip, net, STATE) & WALLED;
    replaceRoute(chip, net, EMPTY, stranded >= 0 ? stranded : netField(chip, net, END_TERMINAL) - 1);
    setState(chip, net, WALLED, walled !== 0);
  }
}
