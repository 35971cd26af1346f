import { demandRoom, indexRows, inRows, inWindows, type Routing } from "../routing.js";
import { suspectUnseen } from "./4-repair.js";

export async function routeRows(routing: Routing): Promise<void> {
  const { chip, pool, tuning, clock, plainNets: nets } = routing;
  suspectUnseen(routing);
  await indexRows(routing, "paths");
  await inWindows(routing, { nets, margin: 0 }, "layCrossingsTask");
  await inRows(routing, "routeRowsTask", tuning.rowRounds);
  if (clock.isLate) return;
  clock.progress(0.9);
  chip.schedule.nets.set(nets);
  await pool.run("gatherTask", nets.length);
  demandRoom(routing);
}
