// What is to be routed. A net without wiring is one job; a net with some becomes a job for each gap in it.
import { closeJob, endOfTerminal } from "../../kernels/chip.js";
import { beside, type KernelMemory, takeAll } from "../../kernels/memory.js";
import type { Design } from "../../model/design.js";
import { terminalShapes } from "../../model/placed.js";
import { netsThatMayAbut } from "./abutment.js";
import { type Island, jobsBetween } from "./gaps.js";
import { leftOut } from "./left-out.js";
import { findPieces } from "./pieces.js";
import type { Region } from "./region.js";
import { designPins } from "./routed-pins.js";

export type { Island };

/**
 * A job is a set of ends for one tree of new wiring to join. Jobs come in the order of their nets, and a net that is
 * joined already has none. The jobs of one net may touch each other, and the rest of the net's metal.
 */
export interface Worklist {
  /** Per job: its net in the design. It may be one that NETS does not list, such as a supply with pins tied to it. */
  net: Int32Array;
  /** Job j joins `ends[first[j]..first[j + 1]]`. */
  first: Int32Array;
  /**
   * A terminal of the design that is a cell's pin, or ~island. Such a pin has nothing on it yet, and is in one job only.
   * New wiring is to use just one of its `CellPin.ports`.
   */
  ends: Int32Array;
  /** The first are the ports, in their order. One that is no end has no targets. */
  islands: Island[];
  /** The most ends that a job has. */
  mostEnds: number;
  /** Per net, 1 if it is left out. If it has no wiring, each of its pins is a job of its own, which only keeps it free. */
  leftOut: Uint8Array;
  /** How many nets of NETS are left out. */
  skipped: number;
  /** Where the new wiring is to stay, if not on the whole die. */
  region?: Region;
}

export interface WorkOptions {
  only?: string[];
  skip?: string[];
  /** Per net, 1 if its terminals are known to be joined. That spares tracing its wiring. */
  joinedNets?: Uint8Array;
}

export function listWork(design: Design, options: WorkOptions, warn: (warning: string) => void): Worklist {
  const out = leftOut(design, options, warn);
  const skipped = out.includes(1) ? out.subarray(0, design.nets.listed).reduce((sum, each) => sum + each, 0) : 0;
  return {
    ...beside(design.nets.pin, (memory) => listJobs(design, memory, out, options.joinedNets)),
    leftOut: out,
    skipped,
  };
}

function listJobs(design: Design, memory: KernelMemory, isLeftOut: Uint8Array, isJoined?: Uint8Array) {
  const { nets, ports } = design;
  const { kernels, ints } = memory;
  const pins = designPins(design, memory);
  const supplies = new Map(design.supplies.map((supply) => [supply.net, supply]));
  const traits = takeAll(memory, {
    wiring: design.wiring.first,
    specialWiring: design.specialWiring.first,
    isJoined: isJoined ?? memory.bytes(nets.count),
    isLeftOut,
    isInPieces: memory.bytes(nets.count),
  });
  for (const net of [...supplies.keys(), ...netsThatMayAbut(design, memory, pins, isJoined)])
    traits.isInPieces[net] = 1;

  // A gap takes at most two ends, and there are no more gaps than terminals.
  const most = nets.firstTerminal[nets.count];
  const jobs = {
    net: ints(most),
    first: ints(most + 1),
    ends: ints(2 * most),
    totals: ints(2),
    terminalOfPort: ints(ports.length),
  };
  const islands: Island[] = [];
  const endOf = (what: number | Island): number =>
    typeof what === "number" ? endOfTerminal(pins, jobs, what) : ~(ports.length + islands.push(what) - 1);
  const listFrom = (net: number): number => kernels.listBareNets(pins, traits, jobs, net, nets.count);
  for (let net = listFrom(0); net < nets.count; net = listFrom(net + 1)) {
    for (const job of jobsBetween(design, findPieces(design, net, supplies.get(net)), supplies.has(net))) {
      jobs.ends.set(job.map(endOf), jobs.first[jobs.totals[0]]);
      closeJob(jobs, net, job.length);
    }
  }
  const ofPorts = ports.map((_, port): Island => {
    const terminal = jobs.terminalOfPort[port] - 1;
    return { terminal, targets: terminal < 0 ? [] : terminalShapes(design, terminal), isRail: false };
  });
  const [count, mostEnds] = jobs.totals;
  return {
    net: jobs.net.subarray(0, count),
    first: jobs.first.subarray(0, count + 1),
    ends: jobs.ends.subarray(0, jobs.first[count]),
    islands: ofPorts.concat(islands),
    mostEnds,
  };
}
