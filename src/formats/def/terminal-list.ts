import type { KernelMemory } from "../../kernels/memory.js";
import type { NetRows } from "../../kernels/text.js";
import type { Terminals } from "../../model/design.js";
import { IntList } from "../text/int-list.js";
import { NetRuns } from "./net-runs.js";

/** More than the nets of most chips have on average. */
const USUAL_TERMINALS = 5;

/** Terminals in any order, grouped by net in the end. */
export class TerminalList {
  private runs: NetRuns;
  private net = -1;
  private readonly component: IntList;
  private readonly pin: IntList;

  constructor(
    private readonly memory: KernelMemory,
    expectedNets = 0,
  ) {
    const expected = expectedNets * USUAL_TERMINALS;
    this.runs = new NetRuns(memory, expectedNets);
    this.component = new IntList(expected, memory);
    this.pin = new IntList(expected, memory);
  }

  add(net: number, component: number, pin: number): void {
    if (net !== this.net) this.runs.begin(net, this.pin.length);
    this.net = net;
    this.component.push(component);
    this.pin.push(pin);
  }

  get length(): number {
    return this.pin.length;
  }

  /** Adds those of new nets, as a kernel has read them. */
  append({ net, firstTerminal, component, pin, terminals }: NetRows, nets: number): void {
    this.runs.append(net, firstTerminal, nets);
    this.net = -1;
    this.component.append(component, terminals[0]);
    this.pin.append(pin, terminals[0]);
  }

  /** Moves the terminals that `moves` accepts to the end of another list. */
  moveTo(other: TerminalList, moves: (net: number, component: number, pin: number) => boolean): void {
    const { runs } = this;
    const [components, pins] = [this.component.toArray(), this.pin.toArray()];
    this.runs = new NetRuns(this.memory);
    this.net = -1;
    this.component.length = this.pin.length = 0;
    runs.forEach(pins.length, (net, start, end) => {
      for (let at = start; at < end; at++)
        (moves(net, components[at], pins[at]) ? other : this).add(net, components[at], pins[at]);
    });
  }

  /** Each net's terminals keep their order. */
  group(netCount: number): Terminals {
    const { first, columns } = this.runs.group(netCount, 1, this.component, this.pin);
    return { firstTerminal: first, component: columns[0], pin: columns[1] };
  }
}
