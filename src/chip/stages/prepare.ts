import { BANDS } from "../../../assembly/chip/pins/stamp.js";
import { FENCE_HALF, OPEN_GATES, STAMP_BAND } from "../../../assembly/chip/tasks.js";
import type { Mark } from "../grid/obstacles.js";
import type { Routing } from "../routing.js";

/** From this many nodes, a call of a kernel pays. */
const LONG_SPAN = 64;

export async function prepareGrid({ grid, pins, work, chip, kernels, crew }: Routing): Promise<void> {
  const { cells } = chip;
  const mark: Mark = (level, y, x0, x1, flag) => {
    const { firstNode, xs } = grid.layers[level];
    const start = firstNode + y * xs.length;
    if (x1 - x0 > LONG_SPAN) kernels.setFlag(cells, start + x0, x1 - x0 + 1, flag);
    else for (let node = start + x0; node <= start + x1; node++) cells[node] |= flag;
  };
  await crew.run(FENCE_HALF, chip.halves);
  const { obstacles } = pins.catalogue;
  const { fixed } = pins.surroundings;
  for (let shape = 0; shape < fixed.count; shape++) obstacles.keepClearOf(fixed.at(shape), mark);
  for (const shape of pins.reserved) obstacles.keepClearOf(shape, mark);
  for (const area of grid.design.offDie) obstacles.keepOutOf(area, mark);
  await crew.run(STAMP_BAND, BANDS);
  await crew.run(OPEN_GATES, work.ends.length);
}
