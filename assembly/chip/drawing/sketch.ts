// One net's wiring items, as a thread draws them.
import { Ints, i32 } from "../../arrays.js";
import { ITEM_WORDS, putItem } from "../../items.js";

/** @single */
export class Sketch {
  items!: Ints;
  end!: i32;
  capacity!: i32;
  /** Per run: the coordinates between which things are really joined to it. */
  low!: Ints;
  high!: Ints;
  /** The rectangles of the items, and those in order of layer and x. */
  layer!: Ints;
  x0!: Ints;
  y0!: Ints;
  x1!: Ints;
  y1!: Ints;
  order!: Ints;
  count!: i32;
}

/** @inline */
export function addItem(sketch: Sketch, kind: i32, layer: i32, x0: i32, y0: i32, x1: i32, y1: i32): void {
  const at = sketch.end;
  putItem(sketch.items, at, kind, layer, x0, y0, x1, y1);
  if (at < sketch.capacity) sketch.end = at + ITEM_WORDS;
}
