import { ROLE_BITS, ROLE_MASK, SHAPE_WORDS } from "../../assembly/check/shapes.js";
import type { Box } from "../model/geometry.js";

export { CONTACT, MERGED, OBSTACLE, PIN, ROUTED, SHAPE_WORDS, SUPPLY } from "../../assembly/check/shapes.js";

/** Rectangles, as assembly/check/shapes.ts describes them. */
export class Shapes {
  words: Int32Array;
  count = 0;

  constructor(room: Int32Array = new Int32Array(4 * SHAPE_WORDS)) {
    this.words = room;
  }

  add(x0: number, y0: number, x1: number, y1: number, part: number, role: number): void {
    const at = this.count++ * SHAPE_WORDS;
    if (at === this.words.length) {
      const full = this.words;
      this.words = new Int32Array(Math.ceil(1.5 * this.count) * SHAPE_WORDS);
      this.words.set(full);
    }
    const { words } = this;
    words[at] = x0;
    words[at + 1] = y0;
    words[at + 2] = x1;
    words[at + 3] = y1;
    words[at + 4] = (part << ROLE_BITS) | role;
  }

  copy(from: Shapes, shape: number): void {
    const { words } = from;
    const at = shape * SHAPE_WORDS;
    this.add(words[at], words[at + 1], words[at + 2], words[at + 3], from.part(shape), from.role(shape));
  }

  box(shape: number): Box {
    const { words } = this;
    const at = shape * SHAPE_WORDS;
    return { x0: words[at], y0: words[at + 1], x1: words[at + 2], y1: words[at + 3] };
  }

  part(shape: number): number {
    return this.words[shape * SHAPE_WORDS + 4] >>> ROLE_BITS;
  }

  role(shape: number): number {
    return this.words[shape * SHAPE_WORDS + 4] & ROLE_MASK;
  }

  /** The shorter side. */
  width(shape: number): number {
    const { words } = this;
    const at = shape * SHAPE_WORDS;
    return Math.min(words[at + 2] - words[at], words[at + 3] - words[at + 1]);
  }
}
