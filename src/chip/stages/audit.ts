// The grid models the rules closely, but not every shape that a pin, a stub and a via can make together. So where the
// rules are intricate, the checker judges the wiring, and what it faults is forbidden and routed again.

import * as field from "../../../assembly/chip/terminals.js";
import { checkDesign, faultsNear } from "../../check/design.js";
import type { Fault } from "../../check/report.js";
import { nameAt } from "../../model/design.js";
import { changedShapes, type Wiring } from "../../model/wiring.js";
import { drawWiring, patchedWiring } from "../output/wiring.js";
import type { Routing } from "../routing.js";
import { abandon, repair, vacate } from "./4-repair.js";
import { blame, placeOf } from "./blame.js";

/** After this many rounds, a net that is still at fault is left open. */
const MOST_ROUNDS = 8;
const MOST_FAULTS = 20_000;

interface Verdict {
  wiring: Wiring;
  faults: Fault[];
}

/** After a verdict that listed every fault, one can only be where it was, or where the wiring has changed. */
function faultsOf({ grid: { design }, engine }: Routing, wiring: Wiring, last?: Verdict): Fault[] {
  if (!last || last.faults.length >= MOST_FAULTS)
    return checkDesign(design, wiring, MOST_FAULTS, { engine, takesNotes: false }).faults;
  const places = changedShapes(design.technology, last.wiring, wiring);
  for (const fault of last.faults) places.push(placeOf(design, fault));
  return faultsNear(design, wiring, places, MOST_FAULTS, engine);
}

/** True for a job that the router takes to be finished. */
function isFinished({ chip: { nets }, work }: Routing, job: number): boolean {
  const at = job * field.NET_WORDS;
  return (
    !work.leftOut[work.net[job]] &&
    nets[at + field.STRANDS] < 0 &&
    nets[at + field.END_TERMINAL] === work.first[job + 1]
  );
}

function jobsByName({ grid, work }: Routing): Map<string, number[]> {
  const jobs = new Map<string, number[]>();
  work.net.forEach((net, job) => {
    const name = nameAt(grid.design.nets.names, net);
    if (!jobs.get(name)?.push(job)) jobs.set(name, [job]);
  });
  return jobs;
}

/** Returns wiring in which the checker finds no fault but opens. Faults of the wiring that was there get a warning. */
export async function auditedWiring(routing: Routing, warn: (warning: string) => void): Promise<Wiring> {
  const { grid, pins, clock, crew } = routing;
  const isFresh = grid.design.wiring.first.at(-1) === 0;
  if (isFresh && pins.catalogue.isPlain && grid.layers.every((layer) => !layer.intricate)) return drawWiring(routing);
  let jobs: Map<string, number[]> | undefined;
  const jobsOf = (fault: Fault): number[] => {
    jobs ??= jobsByName(routing);
    return fault.nets.flatMap((net) => jobs?.get(net) ?? []);
  };
  let last: Verdict | undefined;
  for (let round = 0; ; round++) {
    const wiring = await patchedWiring(routing);
    await crew.breathe();
    const found = faultsOf(routing, wiring, last);
    const faults = found.filter(({ kind }) => kind !== "open");
    last = { wiring, faults };
    const opens = found.filter(({ kind }) => kind === "open").map(jobsOf);
    const broken = opens.filter((ofNet) => ofNet.every((job) => isFinished(routing, job))).flat();
    const blamed = faults.flatMap((fault) => blame(routing, fault, jobsOf(fault)) ?? []);
    if (blamed.length === 0 && broken.length === 0) {
      if (faults.length > 0)
        warn(`faults in the wiring that was there: ${faults.length}, such as ${faults[0].message}`);
      return wiring;
    }
    const hopeless = blamed.filter(({ nodes }) => nodes.length === 0 || round >= MOST_ROUNDS || clock.isLate);
    abandon(routing, Int32Array.from(new Set([...broken, ...hopeless.map(({ job }) => job)])));
    await vacate(routing, new Set(blamed.flatMap(({ nodes }) => nodes)));
    await repair(routing);
  }
}
