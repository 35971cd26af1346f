// The part of a routed chip that a small change needs. The router neither looks at the rest nor enters it.

import { Excerpts, excerptBytes } from "../../check/excerpt.js";
import { Focus } from "../../check/focus.js";
import type { EngineName } from "../../kernels/engine.js";
import { memoryIfWorthIt } from "../../kernels/memory.js";
import type { Design } from "../../model/design.js";
import { type Box, boundingBox, grow } from "../../model/geometry.js";
import { terminalShapes, wiringShapes } from "../../model/placed.js";
import type { Wiring } from "../../model/wiring.js";
import { spanningGaps } from "./gaps.js";
import type { Worklist } from "./worklist.js";

/** In the finest pitch: how far a net may stray from its ways, and the least side of the map's squares. */
const MARGIN = 24;
const SQUARE = 8;
const MOST_SQUARES = 1 << 18;
/** A change that needs more of the die than this share may as well have it all. */
const MOST_SHARE = 0.75;
/** So much wiring is worth a heap. */
const MANY_WORDS = 1 << 16;

export class Region {
  private readonly map: Focus;
  private readonly margin: number;

  constructor(private readonly design: Design) {
    const { die } = design;
    const { layers } = design.technology;
    const metals = layers.filter(({ kind }) => kind === "routing");
    const pitch = Math.min(...metals.map(({ pitch, width, spacing }) => Math.max(pitch, width + spacing)));
    this.map = new Focus(die, SQUARE * pitch, new Uint8Array(MOST_SQUARES));
    this.margin = MARGIN * pitch;
  }

  get isSmall(): boolean {
    const { marks } = this.map.squares;
    return marks.reduce((sum, mark) => sum + mark, 0) <= MOST_SHARE * marks.length;
  }

  add(box: Box): void {
    this.map.mark(grow(box, this.margin));
  }

  /** Both ways with one bend between two places. So the region grows with a net's length, not with its area. */
  addWays(from: Box, to: Box): void {
    const box = boundingBox([from, to]);
    for (const { x0, y0, x1, y1 } of [from, to]) {
      this.add({ ...box, x0, x1 });
      this.add({ ...box, y0, y1 });
    }
  }

  isWithin(reach: number, x0: number, y0: number, x1: number, y1: number): boolean {
    return this.map.touches({ x0: x0 - reach, y0: y0 - reach, x1: x1 + reach, y1: y1 + reach });
  }

  /** Of each wiring, what lies within `reach`, and a little more. */
  excerpt(wirings: Wiring[], reach: number, engine: EngineName = "wasm"): Wiring[] {
    const { technology } = this.design;
    const memory = memoryIfWorthIt(
      engine,
      excerptBytes(technology),
      wirings.some(({ items }) => items.length > MANY_WORDS),
    );
    return new Excerpts(technology, memory).near(
      wirings,
      this.map.boxesOf(1).map((box) => grow(box, reach)),
    );
  }

  /** The rest of the die. */
  outside(): Box[] {
    return this.map.boxesOf(0);
  }
}

/** Nothing if the chip has no wiring yet, or the work is spread too widely. */
export function regionOf(design: Design, work: Worklist, guides?: Wiring): Region | undefined {
  if (design.wiring.items.length === 0) return undefined;
  const region = new Region(design);
  const boxOf = (end: number): Box[] => {
    const shapes = end < 0 ? work.islands[~end].targets : terminalShapes(design, end);
    return shapes.length > 0 ? [boundingBox(shapes)] : [];
  };
  const jobs = Array.from(work.net, (_, job) =>
    [...work.ends.subarray(work.first[job], work.first[job + 1])].flatMap(boxOf),
  );
  for (const box of jobs.flat()) region.add(box);
  if (!region.isSmall) return undefined;
  for (const ends of jobs)
    for (const [, { here, there }] of spanningGaps(ends.map((box) => [box]))) region.addWays(here, there);
  for (const net of new Set(work.net))
    for (const box of guides ? wiringShapes(design, guides, net).flat() : []) region.add(box);
  return region.isSmall ? region : undefined;
}
