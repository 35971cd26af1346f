// The little of a chip's wiring that lies at a few places.
import type { KernelMemory } from "../kernels/memory.js";
import { type Box, boundingBox } from "../model/geometry.js";
import type { Technology } from "../model/technology.js";
import { ITEM_WORDS, type Wiring } from "../model/wiring.js";
import { Focus } from "./focus.js";

/** So few stay in the cache. */
const SQUARES = 1 << 16;
const WINDOW_ITEMS = 1 << 12;

/** What `Excerpts` take of a memory. */
export const excerptBytes = ({ layers, vias }: Technology): number =>
  SQUARES + 4 * (ITEM_WORDS + 2) * WINDOW_ITEMS + 8 * (layers.length + vias.length);

export class Excerpts {
  /** For `pickItems`. */
  readonly reaches: Int32Array;
  private readonly marks: Uint8Array;
  private readonly window: Int32Array;
  private readonly picked: Int32Array;

  constructor(
    technology: Technology,
    private readonly memory: KernelMemory,
  ) {
    this.reaches = memory.take(reachesOf(technology));
    this.marks = memory.bytes(SQUARES);
    this.window = memory.ints(WINDOW_ITEMS * ITEM_WORDS);
    this.picked = memory.ints(WINDOW_ITEMS);
  }

  /** Of each wiring, the items that touch one of the `boxes` on any layer, and some more around them. */
  near(wirings: Wiring[], boxes: Box[]): Wiring[] {
    const map = new Focus(boundingBox(boxes), 1, this.marks);
    for (const box of boxes) map.mark(box);
    return wirings.map((wiring) => (wiring.first.at(-1) ? this.excerpt(wiring, map) : wiring));
  }

  private excerpt({ first, items }: Wiring, { squares }: Focus): Wiring {
    const { memory, window, reaches, picked } = this;
    const end = first[first.length - 1];
    const kept: number[] = [];
    for (let start = 0; start < end; start += WINDOW_ITEMS) {
      const length = Math.min(WINDOW_ITEMS, end - start);
      const words = items.subarray(start * ITEM_WORDS, (start + length) * ITEM_WORDS);
      if (!memory.holds(items)) window.set(words);
      const found = memory.kernels.pickItems(squares, reaches, memory.holds(items) ? words : window, length, picked);
      for (let i = 0; i < found; i++) kept.push(start + picked[i]);
    }
    return { first: startsAmong(kept, first), items: wordsOf(kept, items) };
  }
}

function reachesOf({ layers, vias }: Technology): Int32Array {
  const reaches = new Int32Array(2 * Math.max(layers.length, vias.length));
  for (const [layer, { width }] of layers.entries()) reaches[2 * layer] = width >> 1;
  for (const [via, { shapes }] of vias.entries())
    reaches[2 * via + 1] = shapes.reduce((most, { x0, y0, x1, y1 }) => Math.max(most, -x0, -y0, x1, y1), 0);
  return reaches;
}

/** Per net, how many of the `kept` items come before its own. */
function startsAmong(kept: number[], first: Int32Array): Int32Array {
  const starts = new Int32Array(first.length);
  for (let net = 0, before = 0; net < first.length; net++) {
    while (before < kept.length && kept[before] < first[net]) before++;
    starts[net] = before;
  }
  return starts;
}

function wordsOf(kept: number[], items: Int32Array): Int32Array {
  const words = new Int32Array(kept.length * ITEM_WORDS);
  for (let i = 0; i < kept.length; i++)
    for (let word = 0; word < ITEM_WORDS; word++) words[i * ITEM_WORDS + word] = items[kept[i] * ITEM_WORDS + word];
  return words;
}
