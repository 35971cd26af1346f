import { LayoutBuilder } from "../layout.js";
import { type ChannelLayout, LAYERS, type LayerModel } from "../model.js";
import type { Branch, Decomposition } from "./cycle-breaking.js";

const BRANCH_LAYER = 2;
const OVER_CELL_LAYER = 3;
/** The cost of a step of vertical wire. An overlap costs 1. */
const LENGTH_COST = 0.01;
/** The cost of each further grid point in an overlap, which shows the search the way out of it. */
const DEPTH_COST = 0.1;

/** The state that annealing changes: a lane for each trunk, and the cost of the overlaps and the vertical wire. */
export class Placement {
  /** The places for a trunk, from the top down: a track, and a layer on it. */
  readonly lanes: { y: number; layer: number }[] = [];
  /** -1 until the trunk is placed. */
  readonly laneOf: Int32Array;
  /** The pairs of trunks or branches of different nets that touch. */
  overlaps = 0;
  private readonly parts: Decomposition;
  private readonly tracks: number;
  /** For each trunk, those of other nets that share a column with it, and the columns that it ends in. */
  private readonly rivals: number[][];
  private readonly ends: number[][];
  private readonly leaves: boolean[];
  private readonly columnCost: Float64Array;
  private readonly columnOverlaps: Int32Array;

  constructor(parts: Decomposition, layers: LayerModel, tracks: number, overCell: number) {
    const { trunks, columns } = parts;
    this.parts = parts;
    this.tracks = tracks;
    for (let y = tracks + 1 + overCell; y >= -overCell; y--) {
      if (y < 0 || y > tracks + 1) this.lanes.push({ y, layer: OVER_CELL_LAYER });
      else if (y > 0 && y <= tracks) for (const layer of LAYERS[layers].horizontal) this.lanes.push({ y, layer });
    }
    this.laneOf = new Int32Array(trunks.length).fill(-1);
    this.rivals = trunks.map(({ net, left, right }) =>
      [...trunks.keys()].filter((i) => trunks[i].net !== net && trunks[i].left <= right && left <= trunks[i].right),
    );
    this.ends = trunks.map(({ left, right }) => [left, right].filter((x) => x >= 0 && x < columns.length));
    this.leaves = trunks.map((_, trunk) => this.ends[trunk].length < 2);
    this.columnCost = new Float64Array(columns.length);
    this.columnOverlaps = new Int32Array(columns.length);
  }

  /** Returns the change in cost. */
  move(trunk: number, to: number): number {
    const { laneOf } = this;
    const from = laneOf[trunk];
    if (from === to) return 0;
    let change = 0;
    for (const rival of this.rivals[trunk]) {
      const lane = laneOf[rival];
      if (lane < 0 || (lane !== to && lane !== from)) continue;
      const sign = lane === to ? 1 : -1;
      const [a, b] = [this.parts.trunks[trunk], this.parts.trunks[rival]];
      this.overlaps += sign;
      change += sign * (1 + DEPTH_COST * (Math.min(a.right, b.right) - Math.max(a.left, b.left)));
    }
    laneOf[trunk] = to;
    for (const x of this.ends[trunk]) change += this.rate(x);
    return change;
  }

  /** A net must leave by a track of the channel itself. */
  allows(trunk: number, lane: number): boolean {
    return !this.leaves[trunk] || (this.lanes[lane].y > 0 && this.lanes[lane].y <= this.tracks);
  }

  /** One of the trunks that this one would meet on a lane, or -1. `choice` runs from 0 up to 1. */
  rivalOn(trunk: number, lane: number, choice: number): number {
    const rivals = this.rivals[trunk];
    const start = Math.floor(choice * rivals.length);
    for (let i = 0; i < rivals.length; i++) {
      const rival = rivals[(start + i) % rivals.length];
      if (this.laneOf[rival] === lane) return rival;
    }
    return -1;
  }

  layout(names: readonly string[]): ChannelLayout {
    const builder = new LayoutBuilder(names);
    for (const [trunk, { net, left, right }] of this.parts.trunks.entries()) {
      const { y, layer } = this.lanes[this.laneOf[trunk]];
      builder.horizontal(net, layer, y, left, right);
    }
    for (const branch of this.parts.columns.flat()) {
      builder.vertical(branch.net, BRANCH_LAYER, branch.x, -this.reach(branch, -1), this.reach(branch, 1));
      for (const { y, layer } of branch.trunks.map((trunk) => this.lanes[this.laneOf[trunk]])) {
        builder.via(branch.net, BRANCH_LAYER, layer, branch.x, y);
      }
    }
    return builder.finish(this.tracks);
  }

  /** The highest `direction * y` on a branch. */
  private reach({ trunks, top, bottom }: Branch, direction: number): number {
    let reach = Math.max(top ? direction * (this.tracks + 1) : -Infinity, bottom ? 0 : -Infinity);
    for (const trunk of trunks) {
      if (this.laneOf[trunk] >= 0) reach = Math.max(reach, direction * this.lanes[this.laneOf[trunk]].y);
    }
    return reach;
  }

  /** Prices a column anew, and returns the change. */
  private rate(x: number): number {
    const branches = this.parts.columns[x];
    let cost = 0;
    let overlaps = 0;
    let floor = Infinity;
    for (const branch of branches) {
      const [low, high] = [-this.reach(branch, -1), this.reach(branch, 1)];
      if (low > high) continue;
      cost += LENGTH_COST * (high - low);
      if (high >= floor) {
        overlaps++;
        cost += 1 + DEPTH_COST * (high - floor);
      }
      floor = low;
    }
    const change = cost - this.columnCost[x];
    this.overlaps += overlaps - this.columnOverlaps[x];
    this.columnCost[x] = cost;
    this.columnOverlaps[x] = overlaps;
    return change;
  }
}
