// For high effort: lets the maze search shorten every net, through the room that the others leave.
import { GREED, MARGIN, SHARING_PRICE } from "../../../assembly/chip/chip.js";
import { IMPOSSIBLE, STEP } from "../../../assembly/chip/grid.js";
import { POLISH } from "../../../assembly/chip/tasks.js";
import { allNets, inBatches, makeRoom, poolLoad, type Routing, spanOf } from "../routing.js";

const BATCHES = 600;
/** The old branch's cost bounds the search, so a high weight on the distance to go loses little. */
const HASTE = 26;

export async function polish(routing: Routing): Promise<void> {
  const { chip, kernels, crew, clock, tuning } = routing;
  const { settings } = chip;
  settings[SHARING_PRICE] = IMPOSSIBLE;
  settings[GREED] = HASTE;
  settings[MARGIN] = 12 * STEP;

  const nets = allNets(routing);
  let done = 0;
  for (let pass = 0; pass < tuning.polishPasses; pass++) {
    for (const count of inBatches(routing, nets, BATCHES, (net) => spanOf(routing, net))) {
      if (clock.isLate) return;
      makeRoom(routing);
      await crew.run(POLISH, count);
      poolLoad(routing);
      kernels.acceptImprovements(chip, count);
      done += count;
      clock.progress(done / (tuning.polishPasses * nets.length));
    }
  }
}
