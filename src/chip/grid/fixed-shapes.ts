// The metal that is there before routing, other than that of the cells.
import Flatbush from "flatbush";
import type { Design } from "../../model/design.js";
import type { Box, Shape } from "../../model/geometry.js";
import { itemShapes } from "../../model/wiring.js";

const SHAPE_WORDS = 5;

/** A routed chip has millions, so they are kept as numbers. */
export class FixedShapes {
  count = 0;
  private words = new Int32Array(1024 * SHAPE_WORDS);
  private readonly index?: Flatbush;

  constructor(design: Design) {
    for (const shape of design.blockages) this.add(shape);
    for (const port of design.ports) for (const shape of port.shapes) this.add(shape);
    for (const wiring of [design.specialWiring, design.wiring]) {
      for (let item = 0; item < wiring.first[design.nets.count]; item++) {
        for (const shape of itemShapes(design.technology, wiring, item)) this.add(shape);
      }
    }
    if (this.count === 0) return;
    this.index = new Flatbush(this.count, undefined, Int32Array);
    const { words } = this;
    for (let at = 0; at < this.count * SHAPE_WORDS; at += SHAPE_WORDS) {
      this.index.add(words[at + 1], words[at + 2], words[at + 3], words[at + 4]);
    }
    this.index.finish();
  }

  at(number: number): Shape {
    const { words } = this;
    const at = number * SHAPE_WORDS;
    return { layer: words[at], x0: words[at + 1], y0: words[at + 2], x1: words[at + 3], y1: words[at + 4] };
  }

  /** The shapes that touch a window, on the layers `low..high`, in the order of the input. */
  within({ x0, y0, x1, y1 }: Box, low: number, high: number): Shape[] {
    const onLayer = (number: number): boolean => {
      const layer = this.words[number * SHAPE_WORDS];
      return layer >= low && layer <= high;
    };
    const found = this.index?.search(x0, y0, x1, y1, onLayer) ?? [];
    return found.sort((a, b) => a - b).map((number) => this.at(number));
  }

  private add({ layer, x0, y0, x1, y1 }: Shape): void {
    if (this.words.length === this.count * SHAPE_WORDS) {
      const more = new Int32Array(2 * this.words.length);
      more.set(this.words);
      this.words = more;
    }
    this.words.set([layer, x0, y0, x1, y1], this.count++ * SHAPE_WORDS);
  }
}
