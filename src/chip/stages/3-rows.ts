import { SUSPECT } from "../../kernels/chip.js";
import { demandRoom, indexRows, inRows, inWindows, type Routing } from "../routing.js";

/** The rows do not see how high a stack of vias grows, nor that a cut makes a crowd of two that were there before. */
const hasUnseenRules = ({ chip }: Routing): boolean => chip.viaStack !== 0 || chip.levels.crowdSpacing.some(Boolean);

export async function routeRows(routing: Routing): Promise<void> {
  const { chip, pool, tuning, clock, plainNets: nets, classedNets } = routing;
  for (const net of classedNets) chip.nets.state[net] |= SUSPECT;
  if (hasUnseenRules(routing)) for (const net of nets) chip.nets.state[net] |= SUSPECT;
  await indexRows(routing, "paths");
  await inWindows(routing, { nets, margin: 0 }, "layCrossingsTask");
  await inRows(routing, "routeRowsTask", tuning.rowRounds, Number(tuning.rowsSaveVias));
  if (clock.isLate) return;
  clock.progress(0.9);
  chip.schedule.nets.set(nets);
  await pool.run("gatherTask", nets.length);
  demandRoom(routing);
}
