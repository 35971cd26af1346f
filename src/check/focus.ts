// A coarse map of a layer, on which some places are marked.
import { markBox, type Squares, spreadSquares, touchesMark } from "../kernels/check.js";
import type { Box } from "../model/geometry.js";

export class Focus {
  readonly squares: Squares;

  /** Covers `region` with squares of at least `side`, as many as `marks` has room for, and no more than `most`. */
  constructor(region: Box, side: number, marks: Uint8Array, most = marks.length) {
    const squares = { x0: 0, y0: 0, shift: 0, columns: 0, rows: 0, marks };
    spreadSquares(squares, region.x0, region.y0, region.x1, region.y1, Math.ceil(side), Math.min(most, marks.length));
    this.squares = { ...squares, marks: marks.subarray(0, squares.columns * squares.rows).fill(0) };
  }

  mark({ x0, y0, x1, y1 }: Box): void {
    markBox(this.squares, x0, y0, x1, y1);
  }

  touches({ x0, y0, x1, y1 }: Box): boolean {
    return touchesMark(this.squares, x0, y0, x1, y1);
  }

  /** The marked squares, row by row. */
  marked(): Box[] {
    const { shift, columns, marks } = this.squares;
    const side = 2 ** shift;
    const boxes: Box[] = [];
    for (let square = marks.indexOf(1); square >= 0; square = marks.indexOf(1, square + 1)) {
      const x0 = this.squares.x0 + (square % columns) * side;
      const y0 = this.squares.y0 + Math.floor(square / columns) * side;
      boxes.push({ x0, y0, x1: x0 + side, y1: y0 + side });
    }
    return boxes;
  }

  /** The squares that have a `mark`, 1 or 0, in few boxes: each run of a row goes on upward for as long as it stays the same. */
  boxesOf(mark: number): Box[] {
    const { x0, y0, shift, columns, rows, marks } = this.squares;
    const side = 2 ** shift;
    const boxes: Box[] = [];
    const lastAt: (Box | undefined)[] = [];
    for (let row = 0; row < rows; row++) {
      const line = marks.subarray(row * columns, (row + 1) * columns);
      for (let from = line.indexOf(mark), to = 0; from >= 0; from = line.indexOf(mark, to)) {
        to = line.includes(1 - mark, from) ? line.indexOf(1 - mark, from) : columns;
        const run = { x0: x0 + from * side, y0: y0 + row * side, x1: x0 + to * side, y1: y0 + (row + 1) * side };
        const below = lastAt[from];
        if (below?.x1 === run.x1 && below.y1 === run.y0) below.y1 = run.y1;
        else lastAt[from] = boxes[boxes.push(run) - 1];
      }
    }
    return boxes;
  }
}
