import type { Channel } from "../model.js";
import {
  addDensity,
  meanOf,
  neighbours,
  peakOf,
  type Segment,
  spanOf,
  type Terminal,
  terminalsOf,
  under,
} from "./segments.js";

/** Sets of terminals that are connected. */
class Groups {
  private readonly parents = new Map<Terminal, Terminal>();

  root(terminal: Terminal): Terminal {
    let root = terminal;
    for (let up = this.parents.get(root); up; up = this.parents.get(root)) root = up;
    if (root !== terminal) this.parents.set(terminal, root);
    return root;
  }

  /** Returns false if the two were connected already. */
  join(a: Terminal, b: Terminal): boolean {
    const [first, second] = [this.root(a), this.root(b)];
    if (first !== second) this.parents.set(second, first);
    return first !== second;
  }
}

/**
 * A hyperterminal is a set of terminals that are connected over the cells. This keeps, for each net, the segments that
 * connect its hyperterminals through the least crowded columns of the channel.
 */
export class Hyperterminals {
  readonly terminals: Terminal[][];
  readonly density: number[];
  private readonly inside: Segment[][];
  private readonly groups = new Groups();

  constructor(channel: Channel) {
    this.terminals = terminalsOf(channel);
    this.inside = this.terminals.map(neighbours);
    this.density = channel.top.map(() => 0);
    for (const segments of this.inside) addDensity(this.density, segments, 1);
  }

  segments(): Segment[] {
    return this.inside.flat();
  }

  connected([from, to]: Segment): boolean {
    return this.groups.root(from) === this.groups.root(to);
  }

  merge([from, to]: Segment): void {
    this.groups.join(from, to);
    this.reconnect(from.net);
  }

  /**
   * Chooses the net's segments anew: a minimum spanning tree by peak density, then span, then mean density. A segment
   * that passes a terminal is worse on those counts than each of its parts, so only neighbours need be tried.
   */
  reconnect(net: number): void {
    addDensity(this.density, this.inside[net], -1);
    const choices = neighbours(this.terminals[net]).map((segment) => {
      const columns = spanOf(segment) > 0 ? under(segment, this.density) : [];
      return { segment, peak: peakOf(columns), span: spanOf(segment), mean: meanOf(columns) };
    });
    choices.sort((a, b) => a.peak - b.peak || a.span - b.span || a.mean - b.mean);
    const tree = new Groups();
    this.inside[net] = choices
      .map(({ segment }) => segment)
      .filter(([from, to]) => tree.join(this.groups.root(from), this.groups.root(to)));
    addDensity(this.density, this.inside[net], 1);
  }
}
