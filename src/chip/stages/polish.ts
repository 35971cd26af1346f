// For high effort: lets the maze search shorten each net, through free nodes alone. So it can never make a chip fail.
import { LEAST_MARGIN, PITCH, SUSPECT } from "../../kernels/chip.js";
import { inWindows, type Routing, shortestFirst } from "../routing.js";
import { repair } from "./4-repair.js";

/** An A* weight just over one: nearly exact, yet it heads for its aim where many ways cost the same. */
const WEIGHT = 17;
/** How far around each pin a pass cuts the net. */
const RADII = [3 * PITCH, 10 * PITCH];

export async function polish(routing: Routing): Promise<void> {
  const { chip, tuning, clock } = routing;
  const nets = shortestFirst(routing, routing.plainNets);
  for (let pass = 0; pass < tuning.polishPasses; pass++) {
    const onProgress = (done: number): void => clock.progress((pass + done) / tuning.polishPasses);
    await inWindows(
      routing,
      { nets, margin: LEAST_MARGIN, onProgress },
      "polishTask",
      WEIGHT,
      RADII[pass % RADII.length],
    );
  }
  // A new via can crowd another net's, or stand on one of its own.
  for (const net of nets) chip.nets.state[net] |= SUSPECT;
  await repair(routing);
}
