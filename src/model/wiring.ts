import { ITEM_WORDS, RECT_ITEM, VIA_ITEM, WIRE_ITEM } from "../../assembly/items.js";
import { type Shape, shift } from "./geometry.js";
import type { Technology } from "./technology.js";

/** `[WIRE, layer, x0, y0, x1, y1]`: an axis-parallel centre line, of the layer's width, with ends extended by half of it. */
export const WIRE = WIRE_ITEM;
/** `[VIA, via, x, y, lowerLayer, 0]`. */
export const VIA = VIA_ITEM;
/** `[RECT, layer, x0, y0, x1, y1]`: any other metal, such as a patch or a wide wire. */
export const RECT = RECT_ITEM;
export { ITEM_WORDS };

/** The metal of all nets. Net n has the items `first[n]` up to `first[n + 1]`, each of `ITEM_WORDS` words. */
export interface Wiring {
  first: Int32Array;
  items: Int32Array;
}

/** The rectangles that one item stands for. */
export function itemShapes({ layers, vias }: Technology, { items }: Wiring, item: number): Shape[] {
  const at = item * ITEM_WORDS;
  const layer = items[at + 1];
  const xa = items[at + 2];
  const ya = items[at + 3];
  if (items[at] === VIA) return vias[layer].shapes.map((shape) => shift(shape, xa, ya));
  const half = items[at] === WIRE ? layers[layer].width / 2 : 0;
  const x0 = Math.min(xa, items[at + 4]) - half;
  const y0 = Math.min(ya, items[at + 5]) - half;
  return [{ layer, x0, y0, x1: Math.max(xa, items[at + 4]) + half, y1: Math.max(ya, items[at + 5]) + half }];
}

/** The rectangles of the items that only one of two wirings of the same nets has. */
export function changedShapes(technology: Technology, before: Wiring, after: Wiring): Shape[] {
  const changed: Shape[] = [];
  const wordsOf = ({ items }: Wiring, from: number, to: number) => items.subarray(from * ITEM_WORDS, to * ITEM_WORDS);
  const itemsOf = (wiring: Wiring, net: number): Map<string, number> => {
    const byWords = new Map<string, number>();
    for (let item = wiring.first[net]; item < wiring.first[net + 1]; item++) {
      byWords.set(wordsOf(wiring, item, item + 1).join(), item);
    }
    return byWords;
  };
  for (let net = 0; net + 1 < after.first.length; net++) {
    const old = wordsOf(before, before.first[net], before.first[net + 1]);
    const now = wordsOf(after, after.first[net], after.first[net + 1]);
    if (old.length === now.length && old.every((word, at) => word === now[at])) continue;
    const gone = itemsOf(before, net);
    for (const [key, item] of itemsOf(after, net)) {
      if (!gone.delete(key)) changed.push(...itemShapes(technology, after, item));
    }
    for (const item of gone.values()) changed.push(...itemShapes(technology, before, item));
  }
  return changed;
}
