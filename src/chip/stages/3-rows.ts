import { demandRoom, indexRows, inRows, inWindows, netsToJoin, type Routing } from "../routing.js";

export async function routeRows(routing: Routing): Promise<void> {
  const { chip, pool, tuning, clock } = routing;
  const nets = netsToJoin(routing);
  routing.kernels.suspectAll(chip, routing.nets * chip.nets.stride);
  await indexRows(routing, "paths");
  await inWindows(routing, { nets, margin: 0 }, "layCrossingsTask");
  await inRows(routing, "routeRowsTask", tuning.rowRounds, Number(tuning.rowsSaveVias));
  if (clock.isLate) return;
  clock.progress(0.9);
  chip.schedule.nets.set(nets);
  await pool.run("gatherTask", nets.length);
  demandRoom(routing);
}
