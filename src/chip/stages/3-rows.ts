// Stage 3: over-the-cell channel routing, row by row.
import { SUSPECT } from "../../kernels/chip.js";
import { demandRoom, indexRows, inRows, inWindows, netsToJoin, type Routing } from "../routing.js";

export async function routeRows(routing: Routing): Promise<void> {
  const { chip, pool, tuning, clock } = routing;
  const nets = netsToJoin(routing);
  for (let net = 0; net < routing.nets; net++) chip.nets.state[net * chip.nets.stride] |= SUSPECT;
  await indexRows(routing, "paths");
  await inWindows(routing, { nets, margin: 0 }, "layCrossingsTask");
  await inRows(routing, "routeRowsTask", tuning.rowRounds, Number(tuning.rowsSaveVias));
  if (clock.isLate) return;
  clock.progress(0.9);
  chip.schedule.nets.set(nets);
  await pool.run("gatherTask", nets.length);
  demandRoom(routing);
}
