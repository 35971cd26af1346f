// Narrows the check of a layer to the surroundings of some boxes.
import { type Box, boundingBox } from "../model/geometry.js";
import type { Layer } from "../model/technology.js";
import { endOfLineReach } from "./rules/end-of-line.js";
import { SHAPE_WORDS, Shapes } from "./shapes.js";

const MOST_SQUARES_ACROSS = 512;
// What becomes of a square: its shapes are seen, and its faults may count too.
const SEEN = 1;
const JUDGED = 2;

/** How far from a shape it can cause a fault, or cure one. */
function influence(layer: Layer): number {
  const { widths = [], runLengths = [], spacings = [] } = layer.spacingTable ?? {};
  const lineWidths = layer.endOfLine.map(({ width }) => width);
  const gap = Math.max(layer.spacing, endOfLineReach(layer), ...spacings.flat());
  const metal = Math.max(
    layer.minWidth,
    layer.minArea / (layer.minWidth || 1),
    ...widths,
    ...runLengths,
    ...lineWidths,
  );
  return Math.ceil(gap + metal) + 3;
}

/** A coarse map of a layer. Each judged square has seen ones all around, so no fault in it is for want of a shape. */
export class Focus {
  private readonly squares: Uint8Array;
  private readonly side: number;
  private readonly x0: number;
  private readonly y0: number;
  private readonly columns: number;
  private readonly rows: number;

  constructor(layer: Layer, boxes: Box[]) {
    const { x0, y0, x1, y1 } = boundingBox(boxes);
    this.side = Math.max(influence(layer), Math.ceil(Math.max(x1 - x0, y1 - y0) / MOST_SQUARES_ACROSS));
    this.x0 = x0 - 2 * this.side;
    this.y0 = y0 - 2 * this.side;
    this.columns = this.column(x1) + 3;
    this.rows = this.row(y1) + 3;
    this.squares = new Uint8Array(this.columns * this.rows);
    for (const box of boxes) this.mark(box, 2, SEEN);
    for (const box of boxes) this.mark(box, 1, JUDGED);
  }

  judges({ x0, y0, x1, y1 }: Box): boolean {
    return this.reaches(x0, y0, x1, y1, JUDGED);
  }

  /** `kept` may lie over `shapes`. */
  seen(shapes: Shapes, kept = new Shapes()): Shapes {
    const { words, count } = shapes;
    for (let shape = 0, at = 0; shape < count; shape++, at += SHAPE_WORDS) {
      if (this.reaches(words[at], words[at + 1], words[at + 2], words[at + 3], SEEN)) kept.copy(shapes, shape);
    }
    return kept;
  }

  private column(x: number): number {
    return Math.floor((x - this.x0) / this.side);
  }

  private row(y: number): number {
    return Math.floor((y - this.y0) / this.side);
  }

  private mark({ x0, y0, x1, y1 }: Box, margin: number, level: number): void {
    for (let row = this.row(y0) - margin; row <= this.row(y1) + margin; row++) {
      const first = row * this.columns;
      this.squares.fill(level, first + this.column(x0) - margin, first + this.column(x1) + margin + 1);
    }
  }

  private reaches(x0: number, y0: number, x1: number, y1: number, level: number): boolean {
    const left = Math.max(this.column(x0), 0);
    const right = Math.min(this.column(x1), this.columns - 1);
    const top = Math.min(this.row(y1), this.rows - 1);
    for (let row = Math.max(this.row(y0), 0); row <= top; row++) {
      for (let column = left; column <= right; column++) {
        if (this.squares[row * this.columns + column] >= level) return true;
      }
    }
    return false;
  }
}
