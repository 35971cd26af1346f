// Stage 2: finds each net a tree over the half rows, and reroutes what overflows at rising costs.
import { inWindows, netsFoundBy, type Routing, shortestFirst } from "../routing.js";
import { GLOBAL_MARGIN } from "./1-same-row.js";
import { assignLayers } from "./layer-assignment.js";

/** The first pass takes this share of the time, as a rule. */
const FIRST_PASS = 0.85;
/** Once a pass leaves more than this share of the overflow, more of them only move it about. */
const NO_CONVERGENCE = 0.5;
/** For so few nets, another pass costs next to nothing. */
const FEW = 16;

/** Under a time limit, later passes end once the stage has had this share of what was left. Paths that overflow are better than no wire. */
const OWN_SHARE = 0.3;

async function plan(routing: Routing, nets: Int32Array, sharing: number, pass: number): Promise<void> {
  const { chip, tuning, clock } = routing;
  chip.gcells.room.fill(0);
  const onProgress = pass === 0 ? (done: number) => clock.progress(FIRST_PASS * done) : undefined;
  await inWindows(
    routing,
    { nets, margin: GLOBAL_MARGIN, largeFirst: pass === 0, onProgress },
    "planTask",
    sharing,
    tuning.globalWeight,
    pass === 0 ? tuning.haste : 0,
    tuning.closeRangeInVias * tuning.viaCost,
    tuning.hindsight,
    tuning.rebateInVias * tuning.viaCost,
    tuning.patternSlack,
    pass,
  );
}

async function relieveOverflow(routing: Routing): Promise<void> {
  const { chip, tuning, clock } = routing;
  const isPlain = (net: number): boolean => chip.nets.wireClass[net] === 0;
  let sharing = tuning.globalSharing;
  for (let pass = 1, before = routing.nets; pass <= tuning.globalPasses && !clock.isLate; pass++) {
    const crowded = (await netsFoundBy(routing, "findOverflowTask")).filter(isPlain);
    if (crowded.length === 0 || (pass > 2 && crowded.length > Math.max(FEW, NO_CONVERGENCE * before))) break;
    before = crowded.length;
    sharing += sharing >> 2;
    await plan(routing, shortestFirst(routing, crowded), sharing, pass);
    clock.progress(FIRST_PASS + ((1 - FIRST_PASS) * pass) / tuning.globalPasses);
  }
}

export async function routeGlobally(routing: Routing): Promise<void> {
  const { chip, kernels, tuning, clock } = routing;
  assignLayers(routing);
  const end = clock.afterShare(OWN_SHARE);
  // Long nets are planned first, while the way is clear, and short ones moved first, as that is cheap.
  await plan(routing, shortestFirst(routing, routing.plainNets).reverse(), tuning.globalSharing, 0);
  await clock.until(end, () => relieveOverflow(routing));
  kernels.sumHotspots(chip);
}
