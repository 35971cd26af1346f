import { ITEM_WORDS, type Wiring } from "../../model/wiring.js";

/** Builds wiring net by net, in the order of the nets. */
export class WiringBuilder implements Wiring {
  readonly first: Int32Array;
  items: Int32Array;
  count = 0;
  private net = 0;

  constructor(nets: number, expectedItems: number) {
    this.first = new Int32Array(nets + 1);
    this.items = new Int32Array((expectedItems + 1) * ITEM_WORDS);
  }

  /** Returns the number of the next item. */
  startNet(net: number): number {
    while (this.net < net) this.first[++this.net] = this.count;
    return this.count;
  }

  add(kind: number, layer: number, x0: number, y0: number, x1: number, y1: number): void {
    const at = this.take(1);
    const { items } = this;
    items[at] = kind;
    items[at + 1] = layer;
    items[at + 2] = x0;
    items[at + 3] = y0;
    items[at + 4] = x1;
    items[at + 5] = y1;
  }

  addAll(words: number[]): void {
    const at = this.take(words.length / ITEM_WORDS);
    this.items.set(words, at);
  }

  /** Adds the nets `from` up to `to` of another wiring. */
  copyNets({ first, items }: Wiring, from: number, to: number): void {
    if (from === to) return;
    const shift = this.startNet(from) - first[from];
    while (this.net < to - 1) this.first[++this.net] = first[this.net] + shift;
    const at = this.take(first[to] - first[from]);
    this.items.set(items.subarray(first[from] * ITEM_WORDS, first[to] * ITEM_WORDS), at);
  }

  finish(): Wiring {
    this.startNet(this.first.length - 1);
    return { first: this.first, items: this.items.subarray(0, this.count * ITEM_WORDS) };
  }

  /** Makes room for more items, and returns the word at which they start. */
  private take(count: number): number {
    const at = this.count * ITEM_WORDS;
    this.count += count;
    if (this.count * ITEM_WORDS > this.items.length) {
      const more = new Int32Array(2 * this.count * ITEM_WORDS);
      more.set(this.items);
      this.items = more;
    }
    return at;
  }
}
