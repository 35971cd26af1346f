// Finds the piece of a route that a fault is due to, and forbids it.
import { NO_EAST, NO_NORTH, NO_VIA_UP } from "../../../assembly/chip/grid.js";
import { ACCESS, KIND_BITS, PIECE_WORDS, VIA } from "../../../assembly/chip/pieces.js";
import { POOL_USED } from "../../../assembly/chip/pool.js";
import * as field from "../../../assembly/chip/terminals.js";
import type { Fault } from "../../check/report.js";
import type { Design } from "../../model/design.js";
import { type Box, grow, type Shape, touches } from "../../model/geometry.js";
import { ITEM_WORDS, itemShapes } from "../../model/wiring.js";
import type { Routing } from "../routing.js";

interface Suspect {
  job: number;
  piece: number;
}

function piecesOf({ chip: { pool, nets } }: Routing, job: number): number[] {
  const route = nets[job * field.NET_WORDS + field.ROUTE];
  const pieces: number[] = [];
  for (let piece = route + 1; piece <= route + pool[route]; piece += PIECE_WORDS) pieces.push(piece);
  return pieces;
}

function shapesOfPiece({ chip, kernels, grid }: Routing, piece: number): Shape[] {
  const scrap = { first: new Int32Array(0), items: chip.pool.subarray(chip.pool[POOL_USED]) };
  const length = kernels.drawPiece(chip, piece, scrap.items, 0) / ITEM_WORDS;
  return Array.from({ length }, (_, item) => itemShapes(grid.design.technology, scrap, item)).flat();
}

/** The pieces of the jobs that have metal in a box. */
function piecesIn(routing: Routing, jobs: number[], layer: number, box: Box): Suspect[] {
  const isInside = (shape: Shape): boolean => shape.layer === layer && touches(shape, box);
  return jobs.flatMap((job) =>
    piecesOf(routing, job).flatMap((piece) => (shapesOfPiece(routing, piece).some(isInside) ? [{ job, piece }] : [])),
  );
}

/** Closes a way into a pin, unless it is the last. */
function closeWay({ chip: { gates, pool, nets, terminals } }: Routing, { job, piece }: Suspect): boolean {
  const gate = pool[piece + 2];
  let at = nets[job * field.NET_WORDS + field.FIRST_TERMINAL] * field.TERMINAL_WORDS;
  while (gate < terminals[at + field.FIRST_GATE] || gate >= terminals[at + field.END_GATE]) at += field.TERMINAL_WORDS;
  const rest = gates[gate + field.GATE_NODES] & ~(1 << ((pool[piece + 1] >> 16) - (gates[gate + field.GATE_XY] >> 16)));
  let others = rest;
  for (
    let other = terminals[at + field.FIRST_GATE];
    other < terminals[at + field.END_GATE];
    other += field.GATE_WORDS
  ) {
    if (other !== gate) others |= gates[other + field.GATE_NODES];
  }
  if (others !== 0) gates[gate + field.GATE_NODES] = rest;
  return others !== 0;
}

/** Forbids a piece, or its steps in a box, and returns the nodes to rip up; none if it is indispensable. */
function forbid(routing: Routing, suspect: Suspect, box: Box): number[] {
  const { pool, cells } = routing.chip;
  const [head, a, b] = pool.subarray(suspect.piece);
  const { xs, ys, firstNode, rules } = routing.grid.layers[head & field.LAYER_BITS];
  const nodeOf = (xy: number): number => firstNode + (xy >> 16) * xs.length + (xy & 0xffff);
  if ((head & KIND_BITS) === ACCESS) return closeWay(routing, suspect) ? [nodeOf(a)] : [];
  if ((head & KIND_BITS) === VIA) {
    cells[nodeOf(a)] |= NO_VIA_UP;
    return [nodeOf(a)];
  }
  const step = a >> 16 === b >> 16 ? 1 : 1 << 16;
  const nodes: number[] = [];
  for (let xy = a; xy < b; xy += step) {
    const line = { x0: xs[xy & 0xffff], y0: ys[xy >> 16], x1: xs[(xy + step) & 0xffff], y1: ys[(xy + step) >> 16] };
    if (!touches(grow(line, rules.width / 2), box)) continue;
    cells[nodeOf(xy)] |= step === 1 ? NO_EAST : NO_NORTH;
    nodes.push(nodeOf(xy), nodeOf(xy + step));
  }
  return nodes;
}

export function placeOf({ technology, unitsPerMicron }: Design, { layer, box }: Fault): Shape {
  const [x0, y0, x1, y1] = [box.x0, box.y0, box.x1, box.y1].map((at) => Math.round(at * unitsPerMicron));
  return { layer: technology.layers.findIndex(({ name }) => name === layer), x0, y0, x1, y1 };
}

/** Finds the new wiring that is to blame for a fault: a way into a pin before a via, and a via before a wire. */
export function blame(routing: Routing, fault: Fault, jobs: number[]): { job: number; nodes: number[] } | undefined {
  const place = placeOf(routing.grid.design, fault);
  const { layer } = place;
  const kindOf = ({ piece }: Suspect): number => routing.chip.pool[piece] & KIND_BITS;
  let indispensable: Suspect | undefined;
  for (const margin of [0, routing.grid.reaches[layer]]) {
    const box = grow(place, margin);
    const suspects = piecesIn(routing, jobs, layer, box).sort((a, b) => kindOf(b) - kindOf(a));
    for (const suspect of suspects) {
      const nodes = forbid(routing, suspect, box);
      if (nodes.length > 0) return { job: suspect.job, nodes };
    }
    // A pin's last way must stay, but a wire beside it may give way.
    indispensable ??= suspects[0];
  }
  return indispensable && { job: indispensable.job, nodes: [] };
}
