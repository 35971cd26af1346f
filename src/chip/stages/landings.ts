// Keeps a via's room free on each pin of a net that is left out, so that a later run can still reach it.
import { lowestBit } from "../../../assembly/arrays.js";
import { ABOVE, across, CLAIM, NO_VIA_UP, nodeOf, onTrack, stopOf, trackOf } from "../../../assembly/chip/grid.js";
import * as field from "../../../assembly/chip/terminals.js";
import { firstFrom } from "../grid/grid.js";
import type { Routing } from "../routing.js";

/** The nodes that a via at `xy` would claim, with enough wire for its area. The via's own comes first. */
function landingAt({ grid, chip }: Routing, level: number, xy: number): number[] {
  const { xs, ys, horizontal, clearance, minLength } = grid.layers[level];
  const stops = horizontal ? xs : ys;
  const [track, first] = [trackOf(chip, level, xy), stopOf(chip, level, xy)];
  const last = Math.min(stops.length - 1, firstFrom(stops, stops[first] + minLength));
  const length = firstFrom(stops, stops[last] + clearance) - first;
  return Array.from({ length }, (_, i) => nodeOf(chip, level, onTrack(chip, level, track, first + i)));
}

/** A free landing, if there is one: at best a via on the grid, with a way on up. */
function bestLanding(routing: Routing, terminal: number): number[] {
  const { chip } = routing;
  const { gates, cells } = chip;
  const isFree = (nodes: number[]): boolean => nodes.every((node) => cells[node] < CLAIM);
  let [best, bestRank] = [[] as number[], -1];
  const end = field.pinField(chip, terminal, field.END_GATE);
  for (let gate = field.pinField(chip, terminal, field.FIRST_GATE); gate < end; gate += field.GATE_WORDS) {
    const head = gates[gate + field.GATE_HEAD];
    for (let rest = gates[gate + field.GATE_NODES]; rest !== 0; rest &= rest - 1) {
      const [level, xy] = [head & field.LAYER_BITS, gates[gate + field.GATE_XY] + (lowestBit(rest) << 16)];
      const nodes = landingAt(routing, level, xy);
      if (!isFree(nodes)) continue;
      const above = cells[nodes[0]] & NO_VIA_UP ? -1 : across(chip, level, xy, ABOVE);
      const exit = above < 0 ? undefined : landingAt(routing, level + 1, above);
      const leadsUp = exit !== undefined && isFree(exit);
      const rank = (head & field.BY_VIA ? 4 : 0) + (head & field.SPILLS ? 0 : 2) + Number(leadsUp);
      if (rank > bestRank) [best, bestRank] = [leadsUp ? [...nodes, ...exit] : nodes, rank];
    }
  }
  return best;
}

export function claimLandings(routing: Routing): void {
  const { work, chip, landings } = routing;
  work.net.forEach((net, job) => {
    for (const node of work.leftOut[net] ? bestLanding(routing, work.first[job]) : []) {
      chip.cells[node] += CLAIM;
      landings.add(node);
    }
  });
}

/** The nets to be routed come first: they get the nodes that they could not do without. */
export function yieldLandings({ chip, landings }: Routing): void {
  for (const node of landings) {
    if (chip.cells[node] < 2 * CLAIM) continue;
    chip.cells[node] -= CLAIM;
    landings.delete(node);
  }
}
