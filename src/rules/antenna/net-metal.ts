// One net's metal, joined up a layer at a time as the chip is made.
import { countUp, joinSets, rootOf } from "../../kernels/shared.js";
import { type Design, PORT } from "../../model/design.js";
import { type Box, place, type Shape } from "../../model/geometry.js";
import type { CellPin } from "../../model/technology.js";
import { halfWidth, ITEM_WORDS, VIA, type Wiring } from "../../model/wiring.js";

/** A rectangle is `[along0, across0, along1, across1, part]`, by the direction of its layer. */
const RECTANGLE_WORDS = 5;
/** The sweep sorts keys of a coordinate and an index. A coordinate has 31 bits, and a double has 53. */
const KEY_SCALE = 2 ** 22;

export interface NetPin {
  component: number;
  pin: number;
  cellPin: CellPin;
}

/** A layer's rectangles. */
class Rectangles {
  words = new Int32Array(64 * RECTANGLE_WORDS);
  count = 0;

  constructor(private readonly horizontal: boolean) {}

  add(x0: number, y0: number, x1: number, y1: number, part: number): void {
    if (x0 === x1 || y0 === y1) return;
    const at = this.count++ * RECTANGLE_WORDS;
    if (at === this.words.length) {
      const full = this.words;
      this.words = new Int32Array(2 * at);
      this.words.set(full);
    }
    const { words, horizontal } = this;
    words[at] = horizontal ? x0 : y0;
    words[at + 1] = horizontal ? y0 : x0;
    words[at + 2] = horizontal ? x1 : y1;
    words[at + 3] = horizontal ? y1 : x1;
    words[at + 4] = part;
  }

  part(rectangle: number): number {
    return this.words[rectangle * RECTANGLE_WORDS + 4];
  }

  /** With the layer's direction as x. */
  lengthwise(rectangle: number): Box {
    const { words } = this;
    const at = rectangle * RECTANGLE_WORDS;
    return { x0: words[at], y0: words[at + 1], x1: words[at + 2], y1: words[at + 3] };
  }

  box(rectangle: number): Box {
    const { x0, y0, x1, y1 } = this.lengthwise(rectangle);
    return this.horizontal ? { x0, y0, x1, y1 } : { x0: y0, y0: x0, x1: y1, y1: x1 };
  }
}

/** A part is a cell's pin or an item of wiring, and the pins come first. A piece is the parts that are joined so far. */
export class NetMetal {
  readonly layers: Rectangles[];
  pins: NetPin[] = [];
  parts = 0;
  private parent = new Int32Array(0);
  private keys = new Float64Array(0);
  private order = new Int32Array(0);

  constructor(
    private readonly design: Design,
    private readonly wirings: Wiring[],
  ) {
    this.layers = design.technology.layers.map(({ horizontal }) => new Rectangles(horizontal));
  }

  /** Takes up a net's rectangles as far as the layer `top`. */
  load(net: number, top: number): void {
    for (const layer of this.layers) layer.count = 0;
    this.loadPins(net, top);
    this.parts = this.pins.length;
    for (const wiring of this.wirings) this.loadWiring(wiring, net, top);
    if (this.parent.length < this.parts) this.parent = new Int32Array(2 * this.parts);
    this.separate();
  }

  /** Makes each part a piece of its own. */
  separate(): void {
    countUp(this.parent, this.parts);
  }

  /** A piece is named by its least part, which is a pin if it has one. */
  pieceOf(part: number): number {
    return rootOf(this.parent, part);
  }

  /** Joins the parts that touch on a layer, by a sweep across its tracks. */
  join(layer: number): void {
    const { words, count } = this.layers[layer];
    const order = this.sortAcross(words, count);
    for (let i = 0; i < count; i++) {
      const a = order[i];
      for (let j = i + 1; j < count && words[order[j] + 1] <= words[a + 3]; j++) {
        const b = order[j];
        if (words[a] <= words[b + 2] && words[b] <= words[a + 2]) joinSets(this.parent, words[a + 4], words[b + 4]);
      }
    }
  }

  /** The shapes of a piece, its pins' too, up to the layer `top`. */
  shapesOf(piece: number, top: number): Shape[] {
    const shapes: Shape[] = [];
    for (const [layer, rectangles] of this.layers.slice(0, top + 1).entries()) {
      for (let at = 0; at < rectangles.count; at++) {
        if (this.pieceOf(rectangles.part(at)) === piece) shapes.push({ layer, ...rectangles.box(at) });
      }
    }
    return shapes;
  }

  /** The offsets of the rectangles, by their lower sides. */
  private sortAcross(words: Int32Array, count: number): Int32Array {
    if (this.order.length < count) [this.keys, this.order] = [new Float64Array(2 * count), new Int32Array(2 * count)];
    const { keys, order } = this;
    for (let i = 0; i < count; i++) keys[i] = words[i * RECTANGLE_WORDS + 1] * KEY_SCALE + i;
    keys.subarray(0, count).sort();
    for (let i = 0; i < count; i++) order[i] = (keys[i] & (KEY_SCALE - 1)) * RECTANGLE_WORDS;
    return order;
  }

  private loadPins(net: number, top: number): void {
    const { nets, components, technology } = this.design;
    this.pins = [];
    for (let terminal = nets.firstTerminal[net]; terminal < nets.firstTerminal[net + 1]; terminal++) {
      const component = nets.component[terminal];
      if (component === PORT) continue;
      const cell = technology.cells[components.cell[component]];
      const pin = nets.pin[terminal];
      const part = this.pins.push({ component, pin, cellPin: cell.pins[pin] }) - 1;
      for (const shape of cell.pins[pin].shapes) {
        if (shape.layer > top || technology.layers[shape.layer].kind === "cut") continue;
        const box = place(
          shape,
          cell,
          components.orientation[component],
          components.x[component],
          components.y[component],
        );
        this.layers[shape.layer].add(box.x0, box.y0, box.x1, box.y1, part);
      }
    }
  }

  private loadWiring({ first, items }: Wiring, net: number, top: number): void {
    const { layers, vias } = this.design.technology;
    for (let at = first[net] * ITEM_WORDS, end = first[net + 1] * ITEM_WORDS; at < end; at += ITEM_WORDS) {
      const what = items[at + 1];
      const x = items[at + 2];
      const y = items[at + 3];
      const part = this.parts++;
      if (items[at] === VIA) {
        for (const { layer, x0, y0, x1, y1 } of vias[what].shapes) {
          if (layer <= top) this.layers[layer].add(x + x0, y + y0, x + x1, y + y1, part);
        }
      } else if (what <= top) {
        const half = halfWidth(items[at], layers[what].width);
        const toX = items[at + 4];
        const toY = items[at + 5];
        const x0 = Math.min(x, toX) - half;
        const y0 = Math.min(y, toY) - half;
        this.layers[what].add(x0, y0, Math.max(x, toX) + half, Math.max(y, toY) + half, part);
      }
    }
  }
}
