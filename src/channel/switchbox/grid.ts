// Lays out a switchbox for the maze kernel, and reads the wiring back.
import { BOUNDARY, EAST, ENTRY_SHIFT, type Grid, NORTH, STATE_WORDS, UP } from "../../../assembly/channel/grid.js";
import { LayoutBuilder } from "../layout.js";
import { type ChannelLayout, type Switchbox, VACANT } from "../model.js";
import type { SwitchboxContext } from "./router.js";

/** A net and its terminals, in the grid's coordinates: the left edge is column 0. */
export interface BoxNet {
  net: number;
  terminals: [x: number, y: number][];
}

export function netsOf({ names, top, bottom, left, right }: Switchbox): BoxNet[] {
  const nets = names.map((_, net): BoxNet => ({ net, terminals: [] }));
  for (const [row, net] of left.entries()) nets[net].terminals.push([0, row + 1]);
  for (const [column, net] of bottom.entries()) nets[net].terminals.push([column + 1, 0]);
  for (const [column, net] of top.entries()) nets[net].terminals.push([column + 1, left.length + 1]);
  for (const [row, net] of right.entries()) nets[net].terminals.push([top.length + 1, row + 1]);
  return nets.filter(({ net, terminals }) => net !== VACANT && terminals.length > 0);
}

export function makeGrid(box: Switchbox, nets: readonly BoxNet[], { heap, metals: layers }: SwitchboxContext): Grid {
  const [width, height] = [box.top.length + 2, box.left.length + 2];
  const nodes = width * height * layers;
  const offsets = (sizeOf: (net: BoxNet) => number) => {
    const first = heap.ints(nets.length + 1);
    for (const [i, net] of nets.entries()) first[i + 1] = first[i] + sizeOf(net);
    return first;
  };
  const firstEntry = offsets(({ terminals }) => Math.min(nodes, 2 * terminals.length * (width + height)));
  const moves = heap.bytes(nodes).fill(BOUNDARY);
  const step = [height * layers, layers, 1].flatMap((size) => [size, -size]);
  for (let node = 0; node < nodes; node++) {
    const [layer, x, y] = placeOf(node, height, layers);
    if (x === 0 || x === width - 1 || y === 0 || y === height - 1) continue;
    moves[node] = (3 << EAST) | (3 << NORTH) | (layer < layers - 1 ? 1 << UP : 0) | (layer > 0 ? 2 << UP : 0);
    for (let direction = EAST; direction < UP; direction++) moves[node + step[direction]] |= 1 << (direction ^ 1);
  }
  return {
    width,
    height,
    layers,
    nets: nets.length,
    trunkLayers: 0b101,
    longestJog: width + height,
    step: heap.intsFrom(step),
    stepCost: heap.ints(9),
    moves,
    usage: heap.ints(nodes),
    history: heap.ints(nodes),
    firstTerminal: offsets(({ terminals }) => terminals.length),
    terminals: heap.intsFrom(nets.flatMap(({ terminals }) => terminals.map(([x, y]) => (x * height + y) * layers))),
    exits: heap.ints(nets.length),
    firstEntry,
    size: heap.ints(nets.length),
    entries: heap.ints(firstEntry[nets.length]),
    draft: heap.ints(nodes),
    links: heap.bytes(nodes),
    state: heap.ints(STATE_WORDS),
    distance: heap.ints(nodes),
    arrival: heap.ints(nodes),
    queue: heap.ints(12 * nodes),
    stack: heap.ints(nodes),
  };
}

/** M1 and M3 prefer to run along the rows and M2 along the columns, but any of them may turn. */
export function setCosts(grid: Grid, along: number, against: number, via: number): void {
  grid.stepCost.set([along, against, via, against, along, via, along, against, via]);
}

export function readGrid(grid: Grid, nets: readonly BoxNet[], names: readonly string[]): ChannelLayout {
  const builder = new LayoutBuilder(names);
  for (const [i, { net }] of nets.entries()) {
    for (const entry of grid.entries.subarray(grid.firstEntry[i], grid.firstEntry[i] + grid.size[i])) {
      const node = entry >> ENTRY_SHIFT;
      const [layer, x, y] = placeOf(node, grid.height, grid.layers);
      if (entry & (1 << EAST)) builder.horizontal(net, layer + 1, y, x - 1, x);
      if (entry & (1 << NORTH)) builder.vertical(net, layer + 1, x - 1, y, y + 1);
      if (entry & (1 << UP) && !(grid.moves[node] & BOUNDARY)) builder.via(net, layer + 1, layer + 2, x - 1, y);
    }
  }
  return builder.finish(grid.height - 2);
}

function placeOf(node: number, height: number, layers: number): [layer: number, x: number, y: number] {
  const point = Math.floor(node / layers);
  return [node % layers, Math.floor(point / height), point % height];
}
