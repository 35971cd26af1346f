// Random gates in the rows of a square core. Lengths are in tracks, from the core's lower left corner.
import { GATES, PITCH, ROW_HEIGHT } from "./library.js";

export const ROW_TRACKS = ROW_HEIGHT / PITCH;
/** The share of the rows that cells cover. */
const UTILISATION = 0.68;

export class Placement {
  readonly count: number;
  readonly width: number;
  /** Per cell, an index into `GATES`. */
  readonly gate: Uint8Array;
  readonly x: Int32Array;
  readonly row: Int32Array;
  /** Row r has the cells `firstOfRow[r]` up to `firstOfRow[r + 1]`, from left to right. */
  private readonly firstOfRow = [0];

  constructor(count: number, random: () => number) {
    const deck = GATES.flatMap(({ share }, gate) => Array<number>(share).fill(gate));
    this.count = count;
    this.gate = new Uint8Array(count).map(() => deck[Math.floor(random() * deck.length)]);
    this.x = new Int32Array(count);
    this.row = new Int32Array(count);
    const length = this.gate.reduce((sum, gate) => sum + GATES[gate].width, 0) / UTILISATION;
    this.width = Math.ceil(length / Math.max(1, Math.round(Math.sqrt(length / ROW_TRACKS)))) + 2;

    let x = 0;
    // The free tracks that are due and not yet left as a gap. Most cells abut, as a placer leaves them.
    let slack = 0;
    for (let cell = 0; cell < count; cell++) {
      const { width } = GATES[this.gate[cell]];
      const gap = random() < 0.5 ? 0 : Math.floor(slack);
      slack += width / UTILISATION - width - gap;
      x += gap;
      if (x + width > this.width) {
        slack = Math.max(0, slack - (this.width - x));
        x = 0;
        this.firstOfRow.push(cell);
      }
      this.x[cell] = x;
      this.row[cell] = this.firstOfRow.length - 1;
      x += width;
    }
    this.firstOfRow.push(count);
  }

  get rows(): number {
    return this.firstOfRow.length - 1;
  }

  /** The cell at or just left of a point. A point outside the core is mirrored into it. */
  cellAt(x: number, y: number): number {
    const row = Math.min(this.rows - 1, Math.floor(mirror(y / ROW_TRACKS, this.rows)));
    const inside = mirror(x, this.width);
    let low = this.firstOfRow[row];
    let high = this.firstOfRow[row + 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.x[middle] <= inside) low = middle;
      else high = middle;
    }
    return low;
  }

  centreX(cell: number): number {
    return this.x[cell] + GATES[this.gate[cell]].width / 2;
  }

  centreY(cell: number): number {
    return (this.row[cell] + 0.5) * ROW_TRACKS;
  }
}

function mirror(value: number, size: number): number {
  const folded = Math.abs(value) % (2 * size);
  return folded < size ? folded : 2 * size - folded;
}
