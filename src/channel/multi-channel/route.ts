// Tsuchiya, Koide, Wakabayashi and Yoshida, "A Three-Layer Over-the-Cell Multi-Channel Routing Method for a New Cell Model".
import { checkMultiChannel, type MultiChannelCheck } from "../../check/multi-channel.js";
import { InputError } from "../../model/errors.js";
import { type RouterContext, workspace } from "../router.js";
import { assemble } from "./assemble.js";
import { assignChannels } from "./assignment.js";
import { CellRows } from "./cell-rows.js";
import { routeGlobally } from "./global.js";
import { type MultiChannelLayout, type MultiChannelProblem, validateRows } from "./model.js";
import { OverRowRouter } from "./over-rows.js";

export interface MultiChannelOptions {
  /** Whether the 0-1 program moves nets between channels. Without it, each channel is routed alone. The default is true. */
  assign?: boolean;
  /** Whether trunks may run over the cells. The default is true. */
  overCell?: boolean;
  /** Seeds the channel router. The default is 1. */
  seed?: number;
  /** The seconds that the 0-1 program may take. The default is 30. */
  timeLimit?: number;
}

export interface MultiChannelResult extends MultiChannelLayout {
  /** The tracks of all channels together. */
  tracks: number;
  check: MultiChannelCheck;
  /** What the router has to say of the result, such as that the 0-1 program met a limit. */
  notes: string[];
}

/**
 * Routes all the channels of a block of cell rows, in three metals, and checks the result. The `highs` package is loaded
 * only once there is an assignment to solve. Rejects with `InputError` on bad input, and with `Unroutable` where a row
 * has no vacant column for a net that must cross it, or a channel cannot be completed.
 */
export async function routeMultiChannel(
  problem: MultiChannelProblem,
  options: MultiChannelOptions = {},
): Promise<MultiChannelResult> {
  validateRows(problem);
  const { assign = true, overCell = true, seed = 1, timeLimit = 30 } = options;
  if (!Number.isSafeInteger(seed)) throw new InputError("the seed must be a whole number");
  if (!(timeLimit > 0 && Number.isFinite(timeLimit))) throw new InputError("the time limit must be above 0 seconds");
  const notes: string[] = [];
  const context: RouterContext = {
    ...workspace(),
    model: { layers: "hvh", overCell: [], overCellVias: false, jogs: true, addedColumns: false },
    seed,
    timeLimit,
    note: (text) => notes.push(text),
  };
  const rows = new CellRows(problem);
  const connections = routeGlobally(rows);
  const overRows = new OverRowRouter(rows, assign ? await assignChannels(connections, rows, context) : connections);
  if (overCell) overRows.route();
  const layout = assemble(rows, overRows, { ...context, note: () => {} });
  const tracks = layout.channelTracks.reduce((a, b) => a + b);
  return { tracks, check: checkMultiChannel(problem, layout), notes, ...layout };
}
