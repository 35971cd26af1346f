// The chip router: its stages, in order.

import { REPAIRED } from "../kernels/chip.js";
import { ThreadPool } from "../kernels/thread-pool.js";
import type { Design } from "../model/design.js";
import { noWiring, type Wiring } from "../model/wiring.js";
import type { Clock } from "./clock.js";
import { layerRange } from "./grid/stack.js";
import { advise } from "./output/advice.js";
import { lateNets, strandedPins, unreachablePins } from "./output/diagnosis.js";
import { collectGuides } from "./output/guides.js";
import type { OpenNet, RouteOptions } from "./report.js";
import { netsWith, type Routing } from "./routing.js";
import { setUp } from "./set-up.js";
import { routeSameRow } from "./stages/1-same-row.js";
import { routeGlobally } from "./stages/2-global.js";
import { routeRows } from "./stages/3-rows.js";
import { repair } from "./stages/4-repair.js";
import { routeByLines } from "./stages/line-search.js";

import { polish } from "./stages/polish.js";
import { prepareChecker, type SignedOff, type SignOffOptions, secondsToCheck, signOff } from "./stages/sign-off.js";
import { regionOf } from "./worklist/region.js";
import { listWork, type Worklist, type WorkOptions } from "./worklist/worklist.js";

export interface RoutedDesign extends SignedOff {
  /** Per net, the global route as `RECT` items. Only with the `guides` option. */
  guides?: Wiring;
  opens: OpenNet[];
  advice: string[];
  skippedNets: number;
  repairedNets: number;
  threads: number;
}

type Options = RouteOptions & WorkOptions & SignOffOptions;

export async function routeDesign(
  design: Design,
  options: Options,
  pool: ThreadPool,
  clock: Clock,
  warn: (warning: string) => void,
): Promise<RoutedDesign> {
  layerRange(design, options.layers);
  const work = listWork(design, options, warn);
  if (work.net.every((net) => work.leftOut[net])) {
    const wiring = noWiring(design.nets.count);
    return {
      wiring,
      guides: options.guides ? wiring : undefined,
      opens: [],
      advice: [],
      skippedNets: work.skipped,
      repairedNets: 0,
      threads: 1,
    };
  }
  const region = regionOf(design, work, options.guideBoxes);
  if (!region) return runStages(design, work, options, pool, clock, warn);

  // A small change is first tried in its own region, on one thread. A pool serves only one try.
  const warnings: string[] = [];
  const hold = (warning: string) => warnings.push(warning);
  const alone = new ThreadPool(options.signal);
  const near = await runStages(design, { ...work, region }, { ...options, threads: 1 }, alone, clock, hold);
  if (near.opens.length === 0 || clock.isLate) {
    warnings.forEach(warn);
    return near;
  }
  const far = await runStages(design, work, options, pool, clock, warn);
  return clock.isLate && near.opens.length < far.opens.length ? near : far;
}

const guidesOf = (routing: Routing): Wiring =>
  routing.pins.isCutShort ? noWiring(routing.grid.design.nets.count) : collectGuides(routing);

async function runStages(
  design: Design,
  work: Worklist,
  options: Options,
  pool: ThreadPool,
  clock: Clock,
  warn: (warning: string) => void,
): Promise<RoutedDesign> {
  const routing = await clock.time("pin access", () => setUp(design, work, options, pool, clock, warn));
  const unreachable = routing.pins.isCutShort ? [] : unreachablePins(routing);
  for (const { net, message } of unreachable) warn(`net ${net}: ${message}`);

  // The stages that line search replaces are listed all the same.
  const { searchesLines } = routing.tuning;
  await clock.timeUnlessLate("same-row nets", () => routeSameRow(routing));
  await clock.timeUnlessLate("global routing", async () => (searchesLines ? undefined : routeGlobally(routing)));
  const guides = options.guides ? guidesOf(routing) : undefined;
  const checker = options.checker ?? prepareChecker(routing);
  await clock.timeUnlessLate("channel routing", async () => (searchesLines ? undefined : routeRows(routing)));
  if (searchesLines) await clock.timeUnlessLate("line search", () => routeByLines(routing));
  const forChecking = secondsToCheck(routing);
  // Rows that are missing, or that nobody has checked, cannot be trusted. The report still lists each stage.
  const isInTime = !clock.isLate && clock.canSpare(forChecking);
  const stage = <Result>(name: string, run: () => Result) => clock.time(name, () => (isInTime ? run() : undefined));
  await clock.leaving(forChecking, async () => {
    await stage("repair", () => repair(routing));
    if (routing.tuning.polishPasses > 0) await stage("polish", () => polish(routing));
  });
  const signed = await stage("wiring", () => signOff(routing, { ...options, checker }));

  const opens = [...unreachable, ...(signed ? strandedPins(routing) : lateNets(routing))];
  const repairedNets = new Set(netsWith(routing, REPAIRED).map((net) => work.net[net / routing.chip.nets.stride])).size;
  const advice = advise(routing, opens);
  const wiring = signed?.wiring ?? noWiring(design.nets.count);
  return { ...signed, wiring, guides, opens, advice, skippedNets: work.skipped, repairedNets, threads: pool.size };
}
