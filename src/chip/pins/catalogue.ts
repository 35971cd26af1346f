// The tables that instances are stamped from: what a kind of cell forbids on the grid, and the gates to its pins.
import { PATTERN_WORDS } from "../../../assembly/chip/pins/stamp.js";
import { LAYER_BITS, PATTERN_SHIFT } from "../../../assembly/chip/terminals.js";
import type { Shape } from "../../model/geometry.js";
import { ITEM_WORDS, VIA } from "../../model/wiring.js";
import { type Grid, tooLarge } from "../grid/grid.js";
import { type Mark, Obstacles } from "../grid/obstacles.js";
import type { Way } from "./way.js";

const MOST_PATTERNS = 2 ** (31 - PATTERN_SHIFT);
const GATE_HEIGHT = 31;
/** A line, its first and last node, and their flag. */
const SPAN_WORDS = 4;

/** Per grid layer, the node that a template's nodes count from. */
export interface Origin {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
}

/** Its lists become the kernels' `Templates`. */
export class Catalogue {
  readonly stamps: number[] = [];
  readonly stampBytes: Uint8Array[] = [];
  readonly patterns: number[] = [];
  readonly ways: number[] = [0];
  readonly wayItems: number[] = [];

  readonly obstacles: Obstacles;
  byteCount = 0;
  /** True while each way is a via inside its pin or a straight stub. */
  isPlain = true;
  private readonly grid: Grid;

  constructor(grid: Grid) {
    this.grid = grid;
    this.obstacles = new Obstacles(grid);
  }

  /** Returns where the shapes' stamps start and end. */
  addStamps(shapes: Shape[], origin: Origin): [number, number] {
    const first = this.stamps.length;
    const spans = this.grid.layers.map((): number[] => []);
    const mark: Mark = (level, y, x0, x1, flag) => spans[level].push(y, x0, x1, flag);
    for (const shape of shapes) this.obstacles.keepClearOf(shape, mark);
    spans.forEach((lines, level) => {
      if (lines.length === 0) return;
      let [y0, x0, x1] = lines;
      let y1 = y0;
      for (let at = 0; at < lines.length; at += SPAN_WORDS) {
        if (lines[at] < y0) y0 = lines[at];
        if (lines[at] > y1) y1 = lines[at];
        if (lines[at + 1] < x0) x0 = lines[at + 1];
        if (lines[at + 2] > x1) x1 = lines[at + 2];
      }
      const width = x1 - x0 + 1;
      const bytes = new Uint8Array(width * (y1 - y0 + 1));
      for (let at = 0; at < lines.length; at += SPAN_WORDS) {
        const start = (lines[at] - y0) * width - x0;
        for (let x = lines[at + 1]; x <= lines[at + 2]; x++) bytes[start + x] |= lines[at + 3];
      }
      this.stamps.push(level, x0 - origin.x[level], y0 - origin.y[level], width, y1 - y0 + 1, this.byteCount);
      this.stampBytes.push(bytes);
      this.byteCount += bytes.length;
    });
    return [first, this.stamps.length];
  }

  /** Groups a pin's ways into gates, the best way's first. Returns where their patterns start and end. */
  addPatterns(ways: Way[], origin: Origin): [number, number] {
    const first = this.patterns.length;
    const gates: Way[][] = [];
    for (const way of ways) {
      const fits = (gate: Way[]): boolean =>
        gate[0].head === way.head && gate[0].x === way.x && gate.every(({ y }) => Math.abs(y - way.y) < GATE_HEIGHT);
      const gate = gates.find(fits);
      if (!gate) gates.push([way]);
      else if (gate.every(({ y }) => y !== way.y)) gate.push(way);
    }
    for (const gate of gates) {
      gate.sort((a, b) => a.y - b.y);
      const [{ head, x, y }] = gate;
      const number = this.patterns.length / PATTERN_WORDS;
      if (number === MOST_PATTERNS) throw tooLarge(`its pins have more than ${MOST_PATTERNS} kinds of access`);
      const level = head & LAYER_BITS;
      const nodes = gate.reduce((bits, way) => bits | (1 << (way.y - y)), 0);
      this.patterns.push(
        head | (number << PATTERN_SHIFT),
        x - origin.x[level],
        y - origin.y[level],
        nodes,
        this.ways.length - 1,
      );
      for (const way of gate) this.addWay(way);
      this.isPlain &&= gate.every(({ items, reserved }) => items.length === ITEM_WORDS && reserved.length === 0);
    }
    return [first, this.patterns.length];
  }

  private addWay({ head, x, y, items }: Way): void {
    const { xs, ys } = this.grid.layers[head & LAYER_BITS];
    for (let at = 0; at < items.length; at += ITEM_WORDS) {
      const moves = items[at] === VIA ? 0 : 1;
      this.wayItems.push(items[at], items[at + 1], items[at + 2] - xs[x], items[at + 3] - ys[y]);
      this.wayItems.push(items[at + 4] - moves * xs[x], items[at + 5] - moves * ys[y]);
    }
    this.ways.push(this.wayItems.length);
  }
}
