// Where a few nets keep colliding, wires that merely pass by often hem them in. This finds the nodes around such knots.
import { historyAt } from "../../../assembly/chip/history.js";
import { CLAIMED, KIND_BITS, PIECE_WORDS } from "../../../assembly/chip/pieces.js";
import { LAYER_BITS, NET_WORDS, ROUTE } from "../../../assembly/chip/terminals.js";
import { firstFrom } from "../grid/grid.js";
import type { Routing } from "../routing.js";

/** How many layers above and below a knot belong to it. */
const LAYERS = 2;

/** The place on a net's route that has been fought over the most. */
function knotOf({ chip, grid }: Routing, net: number): { level: number; x: number; y: number } {
  const { pool, nets, history } = chip;
  const route = nets[net * NET_WORDS + ROUTE];
  let knot = { level: 0, x: 0, y: 0 };
  let most = -1;
  for (let piece = route + 1; piece <= route + pool[route]; piece += PIECE_WORDS) {
    if ((pool[piece] & KIND_BITS) !== CLAIMED) continue;
    const level = pool[piece] & LAYER_BITS;
    const { xs, ys, firstNode, horizontal } = grid.layers[level];
    for (let xy = pool[piece + 1]; xy <= pool[piece + 2]; xy += horizontal ? 1 : 1 << 16) {
      const past = history[historyAt(chip, firstNode + (xy >> 16) * xs.length + (xy & 0xffff))];
      if (past > most) knot = { level, x: xs[xy & 0xffff], y: ys[xy >> 16] };
      most = Math.max(most, past);
    }
  }
  return knot;
}

export function nodesAroundKnots(routing: Routing, nets: Int32Array, pitches: number): Set<number> {
  const { layers } = routing.grid;
  const nodes = new Set<number>();
  for (const net of nets) {
    const { level, x, y } = knotOf(routing, net);
    const reach = pitches * layers[level].tracks.step;
    for (const { xs, ys, firstNode } of layers.slice(Math.max(0, level - LAYERS), level + LAYERS + 1)) {
      for (let row = firstFrom(ys, y - reach); ys[row] <= y + reach; row++) {
        for (let column = firstFrom(xs, x - reach); xs[column] <= x + reach; column++)
          nodes.add(firstNode + row * xs.length + column);
      }
    }
  }
  return nodes;
}
