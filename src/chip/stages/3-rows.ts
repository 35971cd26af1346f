// Stage 3: over-the-cell channel routing, row by row.
import { ROUNDS, SHARING_PRICE } from "../../../assembly/chip/chip.js";
import { STEP } from "../../../assembly/chip/grid.js";
import { GATHER_ROUTE, ROUTE_ROW } from "../../../assembly/chip/tasks.js";
import { poolLoad, type Routing } from "../routing.js";

/** A row's wire ends can reach into the rows next to it, so rows that go at once have two between them. */
const COLOURS = 3;

export async function routeRows(routing: Routing): Promise<void> {
  const { chip, kernels, crew, tuning, clock, work } = routing;
  chip.settings[ROUNDS] = tuning.rowRounds;
  chip.settings[SHARING_PRICE] = 32 * STEP;
  kernels.indexRows(chip, work.ends.length, 1);
  poolLoad(routing);
  for (let colour = 0; colour < COLOURS; colour++) {
    let count = 0;
    for (let row = colour; row < chip.halves / 2; row += COLOURS) chip.jobs[count++] = row;
    await crew.run(ROUTE_ROW, count);
    clock.progress((colour + 1) / (COLOURS + 1));
  }
  await crew.run(GATHER_ROUTE, routing.nets);
  poolLoad(routing);
}
