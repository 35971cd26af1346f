// The wire between the rows: lays it before the rows are routed, and joins it to their pieces afterwards.

import { divide, i32, max, min } from "../../arrays.js";
import { Chip, SUSPECT, UNFINISHED } from "../chip.js";
import { hasPath } from "../global/paths.js";
import { highReach, lacksArea, lowReach } from "../grid/line-ends.js";
import { firstYOfHalf } from "../grid/nodes.js";
import { highOf, lowOf, pair } from "../pairs.js";
import { countLoops, hasMisfit, mergeRuns } from "../routes/assemble.js";
import { copyPiece } from "../routes/moves.js";
import { heatCollisions, keepRoute, occupy } from "../routes/occupancy.js";
import {
  addPiece,
  Draft,
  EXCUSES,
  flagsOf,
  headOf,
  kindOf,
  laneOf,
  levelOf,
  NO_CLAIM,
  RUN,
  startDraft,
  trackOf,
} from "../routes/pieces.js";
import { sortPieces } from "../routes/sort.js";
import { Channel } from "./channel.js";

/** A branch that leaves its row surely runs from that row's last stop to the first of the row where it ends. */
function draftCrossings(chip: Chip, draft: Draft, net: i32): void {
  const terminals = chip.terminals;
  const corners = chip.corners;
  startDraft(draft);
  const end = chip.nets.endTerminal[net];
  for (let terminal = chip.nets.firstTerminal[net] + terminals.stride; terminal < end; terminal += terminals.stride) {
    if (!hasPath(chip, terminal)) draft.isBroken = 1;
    for (let at = terminals.path[terminal] + corners.stride; at < terminals.pathEnd[terminal]; at += corners.stride) {
      const a = highOf(corners.place[at - corners.stride]) >> 1;
      const b = highOf(corners.place[at]) >> 1;
      if (a === b) continue;
      const level = corners.level[at];
      const low = max(0, firstYOfHalf(chip, level, 2 * min(a, b) + 2) - 1);
      const span = pair(low, min(chip.levels.stops[level] - 1, firstYOfHalf(chip, level, 2 * max(a, b))));
      addPiece(draft, headOf(RUN, level, lowOf(corners.place[at]), 0), span, span, span);
    }
  }
}

export function layCrossings(chip: Chip, channel: Channel, net: i32): void {
  const draft = channel.draft;
  draftCrossings(chip, draft, net);
  if (occupy(chip, draft.pieces, 0, draft.end, 1)) heatCollisions(chip, channel.markers, draft.pieces, 0, draft.end);
}

/** Joins the runs that meet at the rows' edges. Together they claim what they did apart, so the grid stays as it is. */
function joinRuns(draft: Draft): void {
  const pieces = draft.pieces;
  let kept = 0;
  for (let next = pieces.stride; next < draft.end; next += pieces.stride) {
    const head = pieces.head[next];
    const meets = laneOf(head) === laneOf(pieces.head[kept]) && lowOf(pieces.span[next]) <= highOf(pieces.span[kept]);
    if (kindOf(head) === RUN && meets) {
      const a = pieces.claim[kept];
      const b = pieces.claim[next];
      if (a === NO_CLAIM || b === NO_CLAIM || lowOf(b) === highOf(a) + 1) {
        mergeRuns(pieces, kept, next);
        pieces.claim[kept] = a === NO_CLAIM ? b : b === NO_CLAIM ? a : pair(lowOf(a), highOf(b));
        continue;
      }
      draft.isBroken = 1;
    }
    kept += pieces.stride;
    copyPiece(pieces, kept, pieces, next);
  }
  draft.end = min(draft.end, kept + pieces.stride);
}

/** A short branch from one row into the next has had its area from neither. */
function hasShortRun(chip: Chip, draft: Draft): boolean {
  const pieces = draft.pieces;
  for (let at = 0; at < draft.end && kindOf(pieces.head[at]) === RUN; at += pieces.stride) {
    const level = levelOf(pieces.head[at]);
    const track = trackOf(pieces.head[at]);
    if ((flagsOf(pieces.head[at]) & EXCUSES) !== 0 || chip.levels.minSpan[level] === 0) continue;
    if (!lacksArea(chip, level, lowOf(pieces.span[at]), highOf(pieces.span[at]))) continue;
    const room =
      highReach(chip, level, track, highOf(pieces.metal[at])) - lowReach(chip, level, track, lowOf(pieces.metal[at]));
    if (room < chip.levels.minLength[level]) return true;
  }
  return false;
}

/** The rows keep clear of obstacles, and have heated their collisions. So few nets are `SUSPECT`. */
export function gatherRoute(chip: Chip, channel: Channel, net: i32): void {
  const nets = chip.nets;
  const pieces = chip.rowPieces;
  const draft = channel.draft;
  draftCrossings(chip, draft, net);
  for (let list = nets.route[net]; list !== 0; list = pieces.metal[list]) {
    draft.isBroken |= pieces.head[list];
    for (let at = list + pieces.stride; at < pieces.span[list]; at += pieces.stride)
      addPiece(draft, pieces.head[at], pieces.span[at], pieces.metal[at], pieces.claim[at]);
  }
  sortPieces(draft);
  joinRuns(draft);
  const terminals = divide(nets.endTerminal[net] - nets.firstTerminal[net], chip.terminals.stride);
  const isTree = draft.isBroken === 0 && countLoops(draft, terminals) === 0 && !hasShortRun(chip, draft);
  nets.route[net] = 0;
  keepRoute(chip, channel.allotment, net, draft);
  nets.attempts[net] = 0;
  nets.state[net] = (nets.state[net] & ~UNFINISHED) | (hasMisfit(draft) ? SUSPECT : 0) | (isTree ? 0 : UNFINISHED);
}
