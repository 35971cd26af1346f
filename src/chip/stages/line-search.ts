// In place of stages 2 and 3: routes net after net by line search, with no global plan.

import { WALLED } from "../../kernels/chip.js";
import { inWindows, netsWith, type Routing, shortestFirst } from "../routing.js";
import { GLOBAL_MARGIN } from "./1-same-row.js";
import { suspectUnseen } from "./4-repair.js";
import { widenWalledPins } from "./second-access.js";

/** Short nets go first, as they have the fewest ways round. */
export async function routeByLines(routing: Routing): Promise<void> {
  const { clock, tuning } = routing;
  suspectUnseen(routing);
  const nets = shortestFirst(routing, routing.plainNets);
  const onProgress = (done: number): void => clock.progress(done);
  await inWindows(routing, { nets, margin: GLOBAL_MARGIN, onProgress }, "probeTask", tuning.mostMazeWeight);
  widenWalledPins(routing, netsWith(routing, WALLED));
}
