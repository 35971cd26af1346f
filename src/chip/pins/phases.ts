// How an instance stands to the tracks. Instances of a cell that stand alike share their pin access.
import { firstFrom, type Grid } from "../grid/grid.js";

/** The places, along one axis, at which cells stand. */
export class Places {
  /** Per place and grid layer: the first index of the axis at or after it. Place 0 is the grid's own origin. */
  readonly origins: number[];
  private readonly grid: Grid;
  private readonly inX: boolean;
  private readonly numbers = new Map<number, number>();
  /** Per place and grid layer: a number for its offsets to the tracks of all layers up to that one. */
  private readonly phases: number[];
  private readonly phaseNumbers = new Map<string, number>();

  constructor(grid: Grid, inX: boolean) {
    this.grid = grid;
    this.inX = inX;
    this.origins = grid.layers.map(() => 0);
    this.phases = grid.layers.map(() => 0);
  }

  /** Where the tables have the entries for a coordinate. */
  find(coordinate: number): number {
    return this.numbers.get(coordinate) ?? this.add(coordinate);
  }

  /** Near the die's edge the tracks run out, so each place there is a phase of its own. */
  phaseOf(place: number, level: number, nearEdge: boolean): number {
    return nearEdge ? 2 * (place / this.grid.layers.length) + 1 : 2 * this.phases[place + level];
  }

  originAt(place: number): number[] {
    return this.origins.slice(place, place + this.grid.layers.length);
  }

  private add(coordinate: number): number {
    const place = this.origins.length;
    let key = "";
    for (const layer of this.grid.layers) {
      this.origins.push(firstFrom(this.inX ? layer.xs : layer.ys, coordinate));
      for (const { start, step } of this.inX ? layer.xTracks : layer.yTracks) key += ` ${(coordinate - start) % step}`;
      if (!this.phaseNumbers.has(key)) this.phaseNumbers.set(key, this.phaseNumbers.size);
      this.phases.push(this.phaseNumbers.get(key) ?? 0);
    }
    this.numbers.set(coordinate, place);
    return place;
  }
}
