// The grid models the rules closely, but not every shape that a pin, a stub and a via can make together. So where the
// rules are intricate, the checker judges the wiring, and what it faults is forbidden and routed again.

import { NO_EAST, NO_NORTH, NO_VIA_UP } from "../../../assembly/chip/grid.js";
import { ACCESS, KIND_BITS, PIECE_WORDS, VIA } from "../../../assembly/chip/pieces.js";
import { POOL_USED } from "../../../assembly/chip/pool.js";
import * as field from "../../../assembly/chip/terminals.js";
import { checkDesign, faultsNear } from "../../check/design.js";
import type { Fault } from "../../check/report.js";
import { type Design, nameAt } from "../../model/design.js";
import { type Box, grow, type Shape, touches } from "../../model/geometry.js";
import { changedShapes, ITEM_WORDS, itemShapes, type Wiring } from "../../model/wiring.js";
import { widestSpacing } from "../grid/spacing.js";
import { drawWiring, patchedWiring } from "../output/wiring.js";
import type { Routing } from "../routing.js";
import { abandon, repair, vacate } from "./4-repair.js";

/** After this many rounds, a net that is still at fault is left open. */
const MOST_ROUNDS = 8;
const MOST_FAULTS = 20_000;

interface Suspect {
  job: number;
  piece: number;
}

/** The pieces of the jobs that have metal in a box. */
function piecesIn(routing: Routing, jobs: number[], layer: number, box: Box): Suspect[] {
  const { chip, kernels, grid } = routing;
  const { pool, nets } = chip;
  const scrap = { first: new Int32Array(0), items: pool.subarray(pool[POOL_USED]) };
  const suspects: Suspect[] = [];
  for (const job of jobs) {
    const route = nets[job * field.NET_WORDS + field.ROUTE];
    for (let piece = route + 1; piece <= route + pool[route]; piece += PIECE_WORDS) {
      const length = kernels.drawPiece(chip, piece, scrap.items, 0) / ITEM_WORDS;
      const shapes = Array.from({ length }, (_, item) => itemShapes(grid.design.technology, scrap, item));
      if (shapes.flat().some((shape) => shape.layer === layer && touches(shape, box))) suspects.push({ job, piece });
    }
  }
  return suspects;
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

function placeOf({ technology, unitsPerMicron }: Design, { layer, box }: Fault): Shape {
  const [x0, y0, x1, y1] = [box.x0, box.y0, box.x1, box.y1].map((at) => Math.round(at * unitsPerMicron));
  return { layer: technology.layers.findIndex(({ name }) => name === layer), x0, y0, x1, y1 };
}

interface Verdict {
  wiring: Wiring;
  faults: Fault[];
}

/** After a verdict that listed every fault, one can only be where it was, or where the wiring has changed. */
function faultsOf(design: Design, wiring: Wiring, last?: Verdict): Fault[] {
  if (!last || last.faults.length >= MOST_FAULTS) return checkDesign(design, wiring, MOST_FAULTS).faults;
  const places = changedShapes(design.technology, last.wiring, wiring);
  for (const fault of last.faults) places.push(placeOf(design, fault));
  return faultsNear(design, wiring, places, MOST_FAULTS);
}

/** Finds the new wiring that is to blame for a fault: a way into a pin before a via, and a via before a wire. */
function blame(routing: Routing, fault: Fault, jobs: number[]): { job: number; nodes: number[] } | undefined {
  const { technology } = routing.grid.design;
  const place = placeOf(routing.grid.design, fault);
  const { layer } = place;
  const kindOf = ({ piece }: Suspect): number => routing.chip.pool[piece] & KIND_BITS;
  for (const margin of [0, widestSpacing(technology.layers[layer])]) {
    const box = grow(place, margin);
    const suspects = piecesIn(routing, jobs, layer, box).sort((a, b) => kindOf(b) - kindOf(a));
    for (const suspect of suspects) {
      const nodes = forbid(routing, suspect, box);
      if (nodes.length > 0) return { job: suspect.job, nodes };
    }
    if (suspects.length > 0) return { job: suspects[0].job, nodes: [] };
  }
  return undefined;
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
  const isPlain = pins.plain && grid.layers.every((layer) => !layer.intricate) && grid.design.wiring.first.at(-1) === 0;
  if (isPlain) return drawWiring(routing);
  const jobs = jobsByName(routing);
  const jobsOf = (fault: Fault): number[] => fault.nets.flatMap((net) => jobs.get(net) ?? []);
  let last: Verdict | undefined;
  for (let round = 0; ; round++) {
    const wiring = await patchedWiring(routing);
    await crew.breathe();
    const found = faultsOf(grid.design, wiring, last);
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
