import { type Shape, shift } from "./geometry.js";
import type { Technology } from "./technology.js";

/** `[WIRE, layer, x0, y0, x1, y1]`: an axis-parallel centre line, of the layer's width, with ends extended by half of it. */
export const WIRE = 0;
/** `[VIA, via, x, y, lowerLayer, 0]`. */
export const VIA = 1;
/** `[RECT, layer, x0, y0, x1, y1]`: any other metal, such as a patch or a wide wire. */
export const RECT = 2;
export const ITEM_WORDS = 6;

/** The metal of all nets. Net n has the items `first[n]` up to `first[n + 1]`, each of `ITEM_WORDS` words. */
export interface Wiring {
  first: Int32Array;
  items: Int32Array;
}

/** The rectangles that one item stands for. */
export function itemShapes({ layers, vias }: Technology, { items }: Wiring, item: number): Shape[] {
  const [kind, layer, xa, ya, xb, yb] = items.subarray(item * ITEM_WORDS, (item + 1) * ITEM_WORDS);
  if (kind === VIA) return vias[layer].shapes.map((shape) => shift(shape, xa, ya));
  const half = kind === WIRE ? layers[layer].width / 2 : 0;
  const [x0, x1] = xa < xb ? [xa, xb] : [xb, xa];
  const [y0, y1] = ya < yb ? [ya, yb] : [yb, ya];
  return [{ layer, x0: x0 - half, y0: y0 - half, x1: x1 + half, y1: y1 + half }];
}
