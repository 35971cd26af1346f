// Lays out a channel for the kernels in assembly/channel/, and carries wiring in and out.
import {
  BOUNDARY,
  EAST,
  ENTRY_SHIFT,
  type Grid,
  LEFT_EXIT,
  NORTH,
  RANDOM,
  RIGHT_EXIT,
  STATE_WORDS,
  UP,
} from "../../../assembly/channel/grid.js";
import { LayoutBuilder } from "../layout.js";
import { type Channel, type ChannelLayout, LAYERS, LONGEST_JOG, VACANT } from "../model.js";
import type { RouterContext } from "../router.js";
import { netColumns } from "../trunks/trunks.js";

/** The cost of a step along a layer, of one against it, and of a via. */
interface Costs {
  wire: number;
  jog: number;
  via: number;
}
/** While nets still meet, a detour must not cost too much. */
const SEARCH_COSTS: Costs = { wire: 2, jog: 6, via: 8 };
/** Afterwards a via is worth a jog of two steps, but not of three. */
const FINAL_COSTS: Costs = { wire: 2, jog: 12, via: 22 };

/** A larger grid would not fit the workspace. */
const MOST_NODES = 2_000_000;
/** The kernels count their work in 32 bits. */
const MOST_WORK = 1e9;

/** A channel of a fixed number of tracks, whose nets can be ripped up and rerouted. Budgets count steps of work. */
export class ChannelGrid {
  private readonly grid: Grid;
  /** The channel's number for each net of the grid. Nets with a single terminal are left out. */
  private readonly nets: number[];
  private readonly lowestLayer: number;

  static fits(channel: Channel, tracks: number, { model }: RouterContext): boolean {
    const { horizontal, vertical } = LAYERS[model.layers];
    return (channel.top.length + 2) * (tracks + 2) * (horizontal.length + vertical.length) <= MOST_NODES;
  }

  /** Takes its arrays from the context's heap. */
  constructor(
    private readonly channel: Channel,
    private readonly tracks: number,
    private readonly context: RouterContext,
  ) {
    const { heap, model, seed } = context;
    const { horizontal, vertical } = LAYERS[model.layers];
    const [width, height, layers] = [channel.top.length + 2, tracks + 2, horizontal.length + vertical.length];
    const nodes = width * height * layers;
    const free = model.layers === "free";
    this.lowestLayer = Math.min(...horizontal, ...vertical);
    const carriesTrunks = Array.from({ length: layers }, (_, layer) => horizontal.includes(layer + this.lowestLayer));

    const pins = channel.names.map((): number[] => []);
    channel.top.forEach((net, x) => {
      pins[channel.bottom[x]].push((x + 1) * height * layers);
      pins[net].push(((x + 2) * height - 1) * layers);
    });
    const columns = netColumns(channel);
    const span = (net: number) => columns[net][columns[net].length - 1] - columns[net][0];
    this.nets = [...pins.keys()].filter((net) => net !== VACANT && (columns[net].length > 1 || pins[net].length > 1));
    const exitsOf = (net: number) =>
      (columns[net][0] < 0 ? LEFT_EXIT : 0) | (columns[net].at(-1) === width - 2 ? RIGHT_EXIT : 0);
    const starts = (sizeOf: (net: number) => number) => {
      const first = heap.ints(this.nets.length + 1);
      for (const [i, net] of this.nets.entries()) first[i + 1] = first[i] + sizeOf(net);
      return first;
    };
    const firstEntry = starts((net) => Math.min(nodes, 4 * span(net) + (pins[net].length + 4) * (height + 2 * layers)));
    this.grid = {
      width,
      height,
      layers,
      nets: this.nets.length,
      trunkLayers: carriesTrunks.reduce((bits, carries, layer) => bits | (Number(carries) << layer), 0),
      longestJog: free ? width + height : model.jogs ? LONGEST_JOG : 0,
      step: heap.intsFrom([height * layers, layers, 1].flatMap((step) => [step, -step])),
      stepCost: heap.ints(3 * layers),
      moves: fillMoves(heap.bytes(nodes), width, height, layers),
      usage: heap.ints(nodes),
      history: heap.ints(nodes),
      firstTerminal: starts((net) => pins[net].length),
      terminals: heap.intsFrom(this.nets.flatMap((net) => pins[net])),
      exits: heap.intsFrom(this.nets.map(exitsOf)),
      firstEntry,
      size: heap.ints(this.nets.length),
      entries: heap.ints(firstEntry[this.nets.length]),
      draft: heap.ints(nodes),
      links: heap.bytes(nodes),
      state: heap.ints(STATE_WORDS),
      distance: heap.ints(nodes),
      arrival: heap.ints(nodes),
      // A node enters the queue at most once from each neighbour.
      queue: heap.ints(12 * nodes),
      stack: heap.ints(nodes),
    };
    this.grid.state[RANDOM] = seed;
    this.setCosts(SEARCH_COSTS);
  }

  /** Routes every net, with no regard yet for nets that meet. */
  sweep(): void {
    this.context.kernels.sweepNets(this.grid);
  }

  /** Reroutes whole nets, without jogs, to part those that meet. Returns how many nets still meet. */
  reassign(budget: number): number {
    return this.context.kernels.negotiate(this.grid, 0, Math.min(budget, MOST_WORK));
  }

  /** Reroutes nets within `reach` columns of where they meet. Returns how many nets still meet. */
  repair(reach: number, budget: number): number {
    return this.context.kernels.negotiate(this.grid, reach, Math.min(budget, MOST_WORK));
  }

  /** Takes out vias and wire. No nets may meet. */
  polish(budget: number): void {
    this.setCosts(FINAL_COSTS);
    this.context.kernels.polish(this.grid, Math.min(budget, MOST_WORK));
  }

  private setCosts({ wire, jog, via }: Costs): void {
    const against = this.context.model.layers === "free" ? wire + 1 : jog;
    for (let layer = 0; layer < this.grid.layers; layer++) {
      this.grid.stepCost.set(
        (this.grid.trunkLayers >> layer) & 1 ? [wire, against, via] : [against, wire, via],
        3 * layer,
      );
    }
  }

  /** Takes in a layout of the grid's size, in which nets may meet. The grid must be empty. */
  load(layout: ChannelLayout): void {
    const { height, layers, step, firstEntry, entries, size, usage, firstTerminal, terminals } = this.grid;
    const nodeAt = (layer: number, x: number, y: number) => ((x + 1) * height + y) * layers + layer - this.lowestLayer;
    this.nets.forEach((net, i) => {
      const links = new Map<number, number>();
      const link = (from: number, to: number, direction: number) => {
        for (let node = from, next = from + step[direction]; node < to; node = next, next += step[direction]) {
          links.set(node, (links.get(node) ?? 0) | (1 << direction));
          links.set(next, (links.get(next) ?? 0) | (2 << direction));
        }
      };
      const { wires, vias } = layout.nets[net - 1];
      for (const [layer, x0, y0, x1, y1] of wires)
        link(nodeAt(layer, x0, y0), nodeAt(layer, x1, y1), x0 < x1 ? EAST : NORTH);
      for (const [layer, x, y] of vias) link(nodeAt(layer, x, y), nodeAt(layer + 1, x, y), UP);
      for (const node of terminals.subarray(firstTerminal[i], firstTerminal[i + 1])) link(node, node + layers - 1, UP);
      for (const [node, bits] of links) {
        entries[firstEntry[i] + size[i]++] = (node << ENTRY_SHIFT) | bits;
        usage[node]++;
      }
    });
  }

  layout(): ChannelLayout {
    const { height, layers, moves, firstEntry, entries, size } = this.grid;
    const builder = new LayoutBuilder(this.channel.names);
    this.nets.forEach((net, i) => {
      for (const entry of entries.subarray(firstEntry[i], firstEntry[i] + size[i])) {
        const node = entry >> ENTRY_SHIFT;
        const layer = (node % layers) + this.lowestLayer;
        const [x, y] = [Math.floor(node / layers / height) - 1, Math.floor(node / layers) % height];
        if (entry & (1 << EAST)) builder.horizontal(net, layer, y, x, x + 1);
        if (entry & (1 << NORTH)) builder.vertical(net, layer, x, y, y + 1);
        if (entry & (1 << UP) && !(moves[node] & BOUNDARY)) builder.via(net, layer, layer + 1, x, y);
      }
    });
    return builder.finish(this.tracks);
  }
}

/** No wire runs along the boundary, and no via lies on it. */
function fillMoves(moves: Uint8Array, width: number, height: number, layers: number): Uint8Array {
  const along = (at: number, size: number, direction: number) =>
    ((at < size - 1 ? 1 : 0) | (at > 0 ? 2 : 0)) << direction;
  let node = 0;
  for (let x = 0; x < width; x++) {
    for (let y = 0; y < height; y++) {
      const [inColumn, onTrack] = [x > 0 && x < width - 1, y > 0 && y < height - 1];
      const flat = (onTrack ? along(x, width, EAST) : 0) | (inColumn ? along(y, height, NORTH) : 0);
      for (let layer = 0; layer < layers; layer++) {
        moves[node++] = flat | (inColumn && onTrack ? along(layer, layers, UP) : BOUNDARY);
      }
    }
  }
  return moves;
}
