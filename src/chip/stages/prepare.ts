// Before stage 1: marks the obstacles on the grid, and opens the gates to the pins.
import { NO_EAST, NO_NORTH } from "../../../assembly/chip/grid.js";
import { OPEN_GATES } from "../../../assembly/chip/tasks.js";
import type { Mark } from "../grid/obstacles.js";
import type { Routing } from "../routing.js";

export async function prepareGrid({ grid, pins, work, chip, kernels, crew }: Routing): Promise<void> {
  const { cells } = chip;
  const mark: Mark = (level, y, x0, x1, flag) => {
    const { firstNode, xs } = grid.layers[level];
    const start = firstNode + y * xs.length;
    for (let node = start + x0; node <= start + x1; node++) cells[node] |= flag;
  };
  grid.layers.forEach(({ xs, ys }, level) => {
    for (let y = 0; y < ys.length; y++) mark(level, y, xs.length - 1, xs.length - 1, NO_EAST);
    mark(level, ys.length - 1, 0, xs.length - 1, NO_NORTH);
  });
  const { obstacles } = pins.catalogue;
  const { fixed } = pins.surroundings;
  for (let shape = 0; shape < fixed.count; shape++) obstacles.keepClearOf(fixed.at(shape), mark);
  for (const shape of pins.reserved) obstacles.keepClearOf(shape, mark);
  for (const area of grid.design.offDie) obstacles.keepOutOf(area, mark);
  kernels.stampInstances(chip, grid.design.components.count);
  await crew.run(OPEN_GATES, work.ends.length);
}
