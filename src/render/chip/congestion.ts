// How full the tracks are, measured on the wiring itself, so it means the same for any router's output.
import type { Box } from "../../model/geometry.js";
import type { Scene } from "./scene.js";

const TRACKS_PER_BIN = 16;
const MOST_BINS_ACROSS = 160;
/** Keeps a few wires in a bin that is nearly all blocked from counting as a hot spot. */
const LEAST_FREE_SHARE = 0.25;

/** Square bins over the die, row by row from its lower left corner. */
export class Congestion {
  readonly binSize: number;
  readonly columns: number;
  readonly rows: number;
  /** Per layer that carries signals, and per bin: the length of wire, and of track that nothing fixed blocks. */
  private readonly layers: { layer: number; horizontal: boolean; used: Float32Array; free: Float32Array }[] = [];
  private readonly die: Box;

  constructor(scene: Scene) {
    const { die, technology } = scene.design;
    const [width, height] = [die.x1 - die.x0, die.y1 - die.y0];
    const finestPitch = Math.min(...technology.layers.map(({ pitch }) => pitch || Infinity));
    this.die = die;
    this.binSize = Math.max(TRACKS_PER_BIN * finestPitch, Math.max(width, height) / MOST_BINS_ACROSS);
    this.columns = Math.max(1, Math.ceil(width / this.binSize));
    this.rows = Math.max(1, Math.ceil(height / this.binSize));
    const shapes = scene.shapesIn(die, { vias: false, cellShapes: true });
    for (const [layer, { kind, horizontal, pitch, width: wireWidth }] of technology.layers.entries()) {
      if (kind !== "routing" || scene.signals.wires[layer].size === 0) continue;
      const [used, free] = [0, 1].map(() => new Float32Array(this.columns * this.rows));
      // A shape takes its own width and a wire's clearance out of the tracks.
      const clearance = (pitch - wireWidth) / 2;
      const [dx, dy] = horizontal ? [0, clearance] : [clearance, 0];
      const take = (bins: Float32Array, sign: number) => (x0: number, y0: number, x1: number, y1: number) =>
        this.spread(bins, x0 - dx, y0 - dy, x1 + dx, y1 + dy, sign / pitch);
      this.spread(free, die.x0, die.y0, die.x1, die.y1, 1 / pitch);
      const least = free.map((length) => length * LEAST_FREE_SHARE);
      for (const fixed of ["obstruction", "supply", "pin"] as const) shapes(layer, fixed, take(free, -1));
      shapes(layer, "wire", take(used, 1));
      this.layers.push({ layer, horizontal, used, free: free.map((length, bin) => Math.max(length, least[bin])) });
    }
  }

  /** The share of free track that wires take in a bin, on the layers not hidden, in the fuller direction. */
  usage(bin: number, hiddenLayers: readonly number[] = []): number {
    const [used, free] = [
      [0, 0],
      [0, 0],
    ];
    for (const layer of this.layers) {
      if (hiddenLayers.includes(layer.layer)) continue;
      used[Number(layer.horizontal)] += layer.used[bin];
      free[Number(layer.horizontal)] += layer.free[bin];
    }
    return Math.min(1, Math.max(used[0] / free[0] || 0, used[1] / free[1] || 0));
  }

  /** The bin that holds a point, or -1 off the die. */
  binAt(x: number, y: number): number {
    const { die, binSize } = this;
    if (x < die.x0 || x >= die.x1 || y < die.y0 || y >= die.y1) return -1;
    return Math.floor((y - die.y0) / binSize) * this.columns + Math.floor((x - die.x0) / binSize);
  }

  boxOf(bin: number): Box {
    const { die, binSize } = this;
    const x0 = die.x0 + (bin % this.columns) * binSize;
    const y0 = die.y0 + Math.floor(bin / this.columns) * binSize;
    return { x0, y0, x1: Math.min(die.x1, x0 + binSize), y1: Math.min(die.y1, y0 + binSize) };
  }

  /** Adds to each bin the area that a rectangle has in it, times `weight`. */
  private spread(bins: Float32Array, x0: number, y0: number, x1: number, y1: number, weight: number): void {
    const { die, binSize, columns } = this;
    const left = (Math.max(x0, die.x0) - die.x0) / binSize;
    const right = Math.min(columns, (Math.min(x1, die.x1) - die.x0) / binSize);
    const bottom = (Math.max(y0, die.y0) - die.y0) / binSize;
    const top = Math.min(this.rows, (Math.min(y1, die.y1) - die.y0) / binSize);
    if (left >= right || bottom >= top) return;
    for (let row = bottom | 0; row < top; row++) {
      const strip = (Math.min(top, row + 1) - Math.max(bottom, row)) * binSize * binSize * weight;
      for (let column = left | 0; column < right; column++) {
        bins[row * columns + column] += (Math.min(right, column + 1) - Math.max(left, column)) * strip;
      }
    }
  }
}
