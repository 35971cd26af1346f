// Stage 1: reserves each pin's access, routes the nets that have a class of their own, and joins near pins of one row.
import { PITCH, UNFINISHED } from "../../kernels/chip.js";
import { indexRows, inRows, inWindows, type Routing } from "../routing.js";
import { negotiate } from "./4-repair.js";

export const GLOBAL_MARGIN = 24 * PITCH;
/** What is still in conflict after these waits for stage 4. */
const CLASS_PASSES = 4;

/** Wide, clock and critical nets go first, while there is room for them. */
async function routeClasses(routing: Routing): Promise<void> {
  const { chip, kernels, classedNets: nets } = routing;
  if (nets.length === 0) return;
  for (const net of nets) chip.nets.state[net] |= UNFINISHED;
  await negotiate(routing, CLASS_PASSES);
  for (const net of nets) kernels.blockRoute(chip, net);
}

export async function routeSameRow(routing: Routing): Promise<void> {
  const { grid, nets, pool } = routing;
  await indexRows(routing, "pins");
  await inRows(routing, "reserveTask");
  await pool.run("boundNetsTask", nets);
  await routeClasses(routing);
  if (!routing.tuning.searchesLines && grid.levels[0].horizontal && grid.levels[0].inRange)
    await inWindows(routing, { nets: routing.plainNets, margin: GLOBAL_MARGIN }, "sameRowTask");
}
