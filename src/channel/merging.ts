// What Yoshimura and Kuh's two algorithms share: chains of merged trunks, the choice of a merge, and the walk over the zones.
import { assignLeftEdge } from "./assign.js";
import {
  type Constraint,
  findZones,
  levelsOf,
  overlap,
  requireAcyclic,
  reversed,
  successorsOf,
  verticalConstraints,
} from "./constraints.js";
import type { Channel, ChannelLayout } from "./model.js";
import type { RouterContext, Workspace } from "./router.js";
import { doglegTrunks, lanesOf, layTrunks, rowsOf, type Trunk } from "./trunks.js";

export const NONE = -1;
/** Makes the longest path outweigh every other term of a merge's cost. */
const PATH_WEIGHT = 100;

/** Trunks merged into chains, each of which will share a track. Directions are those of the walk over the zones. */
export class Chains {
  next: number[];
  previous: number[];

  constructor(
    private readonly trunks: readonly Trunk[],
    private readonly constraints: readonly Constraint[],
    private readonly space: Workspace,
  ) {
    this.next = trunks.map(() => NONE);
    this.previous = trunks.map(() => NONE);
  }

  turnAround(): void {
    [this.next, this.previous] = [this.previous, this.next];
  }

  merge(ended: number, begun: number): void {
    this.next[ended] = begun;
    this.previous[begun] = ended;
  }

  /** Undoes the merge of a trunk with the one before it, and returns that one. */
  release(begun: number): number {
    const ended = this.previous[begun];
    if (ended !== NONE) this.next[ended] = NONE;
    this.previous[begun] = NONE;
    return ended;
  }

  /** The vertical constraint graph with each chain shrunk to one node. */
  shrink(): { chains: Trunk[]; chainOf: number[]; constraints: Constraint[] } {
    const chains: Trunk[] = [];
    const chainOf = this.trunks.map(() => NONE);
    this.trunks.forEach(({ left, right }, head) => {
      if (this.previous[head] !== NONE) return;
      const chain = { net: chains.length, left, right };
      for (let trunk = head; trunk !== NONE; trunk = this.next[trunk]) {
        chainOf[trunk] = chains.length;
        chain.left = Math.min(chain.left, this.trunks[trunk].left);
        chain.right = Math.max(chain.right, this.trunks[trunk].right);
      }
      chains.push(chain);
    });
    return { chains, chainOf, constraints: this.constraints.map(([above, below]) => [chainOf[above], chainOf[below]]) };
  }

  /** Judges merges on the graph as it stands. */
  survey() {
    const { chains, chainOf, constraints } = this.shrink();
    const graphs = [constraints, reversed(constraints)];
    const [above, below] = graphs.map((edges) => levelsOf(chains.length, edges, this.space).level);
    const neighbours = graphs.map((edges) => successorsOf(chains.length, edges));
    const paths = (trunk: number) => [above[chainOf[trunk]] + 1, below[chainOf[trunk]] + 1];
    return {
      /** Highest for a trunk on the longest path, far from its middle. */
      urgency(trunk: number): number {
        const [up, down] = paths(trunk);
        return PATH_WEIGHT * (up + down) + Math.max(up, down);
      },
      /** The trunks of `ended` that can merge with `begun`, starting with the one that lengthens the paths least. */
      partners: (begun: number, ended: readonly number[]): number[] => {
        const related = new Set<number>();
        for (const graph of neighbours) {
          const reached = new Set([chainOf[begun]]);
          for (const chain of reached) for (const other of graph[chain]) reached.add(other);
          for (const chain of reached) related.add(chain);
        }
        const [up, down] = paths(begun);
        const cost = (trunk: number) => {
          const [otherUp, otherDown] = paths(trunk);
          const growth = Math.max(up, otherUp) + Math.max(down, otherDown) - Math.max(up + down, otherUp + otherDown);
          return PATH_WEIGHT * growth - Math.sqrt(up * otherUp) - Math.sqrt(down * otherDown);
        };
        const fits = (trunk: number) =>
          !related.has(chainOf[trunk]) && !overlap(this.trunks[trunk], this.trunks[begun]);
        return ended.filter(fits).sort((a, b) => cost(a) - cost(b));
      },
    };
  }

  /** Merges as many of `begun` as it can with unmerged trunks of `ended`, the most urgent first. Returns the rest. */
  mergeGreedily(ended: readonly number[], begun: readonly number[]): number[] {
    const waiting = [...begun];
    const rest: number[] = [];
    while (waiting.length > 0) {
      const { urgency, partners } = this.survey();
      const trunk = waiting.sort((a, b) => urgency(a) - urgency(b)).pop() as number;
      const [partner] = partners(
        trunk,
        ended.filter((other) => this.next[other] === NONE),
      );
      if (partner === undefined) rest.push(trunk);
      else this.merge(partner, trunk);
    }
    return rest;
  }
}

/** The step from one zone into the next. */
export interface Border {
  /** The trunks that end in the zone behind. */
  ending: number[];
  /** The trunks that begin in the zone ahead. */
  beginning: number[];
}

/** The starting zone sways the result, so several are tried: as many as this many merges allow. */
const MERGES = 2500;

/** Merges from a dense zone to the right end, then from there to the left end, and gives each chain a track. */
export function routeByMerging(
  channel: Channel,
  context: RouterContext,
  walk: (chains: Chains, borders: Border[]) => void,
): ChannelLayout {
  const { layers } = context.model;
  const lanes = lanesOf(layers);
  const trunks = doglegTrunks(channel);
  const constraints = verticalConstraints(channel, trunks, layers);
  requireAcyclic(channel, trunks, constraints, context);
  // In half columns, so that a net's next trunk begins just after the last one ends.
  const halves = trunks.map(({ net, left, right }, i) => ({
    net,
    left: 2 * left + 2 + Number(trunks[i - 1]?.net === net),
    right: 2 * right + 2,
  }));
  const { count, first, last } = findZones(halves, 2 * channel.top.length + 3, context);
  const zones = Array.from({ length: count }, (_, zone) => zone);
  const group = (zoneOf: number[]) =>
    successorsOf(
      count,
      zoneOf.map((zone, trunk) => [zone, trunk]),
    );
  const [opening, closing] = [group(first), group(last)];
  const sizes = zones.map((zone) => first.filter((start, trunk) => start <= zone && zone <= last[trunk]).length);
  const starts = zones.toSorted((a, b) => sizes[b] - sizes[a]).slice(0, Math.ceil(MERGES / trunks.length));

  let best: number[] = [];
  for (const start of starts) {
    const chains = new Chains(trunks, constraints, context);
    walk(
      chains,
      zones.slice(start + 1).map((zone) => ({ ending: closing[zone - 1], beginning: opening[zone] })),
    );
    chains.turnAround();
    const back = zones
      .slice(0, start)
      .reverse()
      .map((zone) => ({ ending: opening[zone + 1], beginning: closing[zone] }));
    // Chains that begin to the right of the start have room on their left, too.
    if (back.length > 0)
      back[0].ending = opening
        .slice(start)
        .flat()
        .filter((trunk) => chains.next[trunk] === NONE);
    walk(chains, back);
    const shrunk = chains.shrink();
    const chainSlots = assignLeftEdge(shrunk.chains, shrunk.constraints, lanes, context);
    const slots = shrunk.chainOf.map((chain) => chainSlots[chain]);
    if (best.length === 0 || rowsOf(slots, lanes) < rowsOf(best, lanes)) best = slots;
    if (rowsOf(best, lanes) * lanes < sizes[starts[0]] + lanes) break;
  }
  return layTrunks(channel, trunks, best, layers);
}
