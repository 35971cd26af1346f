// Stage 1: joins near pins of one row on the lowest layer, and gives each other pin a column of its own.
import { GROW_TREE, JOIN_SAME_ROW, MEASURE_HALF } from "../../../assembly/chip/tasks.js";
import type { Routing } from "../routing.js";
import { claimLandings } from "./landings.js";
import { growLargeTrees } from "./large-nets.js";

export async function routeSameRow(routing: Routing): Promise<void> {
  const { grid, work, nets, chip, kernels, crew } = routing;
  await crew.run(GROW_TREE, nets);
  growLargeTrees(chip);
  if (grid.layers[0].inRange) {
    kernels.indexRows(chip, work.ends.length, 0);
    await crew.run(JOIN_SAME_ROW, chip.halves / 2);
  }
  claimLandings(routing);
  await crew.run(MEASURE_HALF, chip.halves);
  kernels.generatePins(chip, work.ends.length);
}
