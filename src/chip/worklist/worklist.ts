// What is to be routed. A net without wiring is one job; a net with some becomes a job for each gap in it.
import { type Design, PORT } from "../../model/design.js";
import { terminalShapes } from "../../model/placed.js";
import { netsThatMayAbut } from "./abutment.js";
import { type Island, jobsBetween } from "./gaps.js";
import { leftOut } from "./left-out.js";
import { findPieces } from "./pieces.js";
import type { Region } from "./region.js";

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
  islands: Island[];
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
  const { nets, wiring, specialWiring } = design;
  const { firstTerminal, component } = nets;
  const out = leftOut(design, options, warn);
  const supplies = new Map(design.supplies.map((supply) => [supply.net, supply]));
  const mayAbut = netsThatMayAbut(design, options.joinedNets);
  // A gap takes at most two ends, and there are no more gaps than terminals.
  const most = firstTerminal[nets.count];
  const [net, first, ends] = [new Int32Array(most), new Int32Array(most + 1), new Int32Array(2 * most)];
  const islands: Island[] = [];
  let [jobs, end, skipped] = [0, 0, 0];
  const add = (what: number | Island): void => {
    if (typeof what !== "number") ends[end++] = ~(islands.push(what) - 1);
    else if (component[what] === PORT) add({ terminal: what, targets: terminalShapes(design, what), isRail: false });
    else ends[end++] = what;
  };
  const finish = (owner: number): void => {
    net[jobs++] = owner;
    first[jobs] = end;
  };
  for (let n = 0; n < nets.count; n++) {
    const count = firstTerminal[n + 1] - firstTerminal[n];
    if (n < nets.listed) skipped += out[n];
    const supply = supplies.get(n);
    if (count < (supply ? 1 : 2) || options.joinedNets?.[n]) continue;
    const isWired = wiring.first[n + 1] > wiring.first[n] || specialWiring.first[n + 1] > specialWiring.first[n];
    if (out[n]) {
      for (let terminal = firstTerminal[n]; terminal < firstTerminal[n + 1] && !isWired; terminal++) {
        add(terminal);
        finish(n);
      }
    } else if (isWired || supply || mayAbut[n]) {
      for (const job of jobsBetween(design, findPieces(design, n, supply), supply !== undefined)) {
        job.forEach(add);
        finish(n);
      }
    } else {
      for (let terminal = firstTerminal[n]; terminal < firstTerminal[n + 1]; terminal++) add(terminal);
      finish(n);
    }
  }
  return {
    net: net.subarray(0, jobs),
    first: first.subarray(0, jobs + 1),
    ends: ends.subarray(0, end),
    islands,
    leftOut: out,
    skipped,
  };
}
