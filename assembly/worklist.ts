// The loops over all nets and all cells that come before the router has its memory: see src/chip/worklist/.
import { Bytes, Ints, i32, max } from "./arrays.js";

/** Up to this size, a net's terminals are compared in pairs, and a port is compared with every pin. */
export const FEW_TERMINALS: i32 = 16;

/** The design's nets and components. A terminal's component is negative for a port. */
export class DesignPins {
  firstTerminal!: Ints;
  component!: Ints;
  pin!: Ints;
  cell!: Ints;
  /** Per cell: its first pin among the library's. */
  firstPin!: Ints;
}

/** The worklist, as far as it is filled. */
export class JobLists {
  net!: Ints;
  first!: Ints;
  ends!: Ints;
  /** Two words: how many jobs there are, and the most ends that one has. */
  totals!: Ints;
  /** Per port that is an end: its terminal plus one. */
  terminalOfPort!: Ints;
}

/** What becomes of each net. */
export class NetTraits {
  /** As `Wiring.first`. */
  wiring!: Ints;
  specialWiring!: Ints;
  /** These are 1 or 0. Gaps are looked for in a net that `isInPieces`, as in one that has wiring. */
  isJoined!: Bytes;
  isLeftOut!: Bytes;
  isInPieces!: Bytes;
}

/** @inline */
function libraryPin(pins: DesignPins, terminal: i32): i32 {
  return pins.firstPin[pins.cell[pins.component[terminal]]] + pins.pin[terminal];
}

/** Lists the nets with two terminals that are open to others, and returns how many they are. */
export function listExposedNets(pins: DesignPins, count: i32, isExposed: Bytes, found: Ints): i32 {
  let listed = 0;
  for (let net = 0; net < count; net++) {
    const end = pins.firstTerminal[net + 1];
    const perPort = end - pins.firstTerminal[net] <= FEW_TERMINALS ? 2 : 1;
    let exposed = 0;
    for (let at = pins.firstTerminal[net]; at < end; at++)
      exposed += pins.component[at] < 0 ? perPort : isExposed[libraryPin(pins, at)];
    if (exposed > 1) found[listed++] = net;
  }
  return listed;
}

/** Port p is the island p. @inline */
export function endOfTerminal(pins: DesignPins, jobs: JobLists, terminal: i32): i32 {
  if (pins.component[terminal] >= 0) return terminal;
  jobs.terminalOfPort[pins.pin[terminal]] = terminal + 1;
  return ~pins.pin[terminal];
}

/** Makes a job of the `size` ends that follow the last job's. @inline */
export function closeJob(jobs: JobLists, net: i32, size: i32): void {
  const job = jobs.totals[0];
  jobs.net[job] = net;
  jobs.first[job + 1] = jobs.first[job] + size;
  jobs.totals[0] = job + 1;
  jobs.totals[1] = max(jobs.totals[1], size);
}

/** Lists the jobs of the nets `from..end`, up to the first whose gaps must be looked for. Returns that, or `end`. */
export function listBareNets(pins: DesignPins, traits: NetTraits, jobs: JobLists, from: i32, end: i32): i32 {
  for (let net = from; net < end; net++) {
    const first = pins.firstTerminal[net];
    const count = pins.firstTerminal[net + 1] - first;
    if (count < 2 - traits.isInPieces[net] || traits.isJoined[net] !== 0) continue;
    const isWired =
      traits.wiring[net + 1] > traits.wiring[net] || traits.specialWiring[net + 1] > traits.specialWiring[net];
    const isLeftOut = traits.isLeftOut[net] !== 0;
    if (!isLeftOut && (isWired || traits.isInPieces[net] !== 0)) return net;
    const size = isLeftOut ? 1 : count;
    for (let terminal = first; terminal < first + count && !isWired; closeJob(jobs, net, size)) {
      const start = jobs.first[jobs.totals[0]];
      for (let at = start; at < start + size; at++) jobs.ends[at] = endOfTerminal(pins, jobs, terminal++);
    }
  }
  return end;
}

/** Flags the library's pins that are among `count` ends, and gives each component its bits for them. */
export function markRoutedPins(pins: DesignPins, ends: Ints, count: i32, ofPin: Bytes, ofComponent: Ints): void {
  for (let at = 0; at < count; at++) {
    const end = ends[at];
    if (end < 0) continue;
    ofPin[libraryPin(pins, end)] = 1;
    ofComponent[pins.component[end]] |= 1 << (pins.pin[end] & 31);
  }
}
