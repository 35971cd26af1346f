import {
  ITEM_WORDS,
  followsRule as isRuled,
  isWire,
  KIND_BITS,
  RECT_ITEM,
  RULE_ITEM,
  VIA_ITEM,
  WIRE_ITEM,
} from "../kernels/shared.js";
import { type Shape, shift } from "./geometry.js";
import type { Technology } from "./technology.js";

/** `[WIRE, layer, x0, y0, x1, y1]`: an axis-parallel centre line, of the layer's width, with ends extended by half of it. */
export const WIRE = WIRE_ITEM;
/** `[VIA, via, x, y, lowerLayer, followsRule]`. The last word is 1 for a via under its net's non-default rule, or 0. */
export const VIA = VIA_ITEM;
/** `[RECT, layer, x0, y0, x1, y1]`: any other metal, such as a patch or a wide wire. */
export const RECT = RECT_ITEM;
/** As `RECT`, for metal under its net's non-default rule. */
export const RULE_RECT = RULE_ITEM;
export { ITEM_WORDS, isWire };

/** The first word of a wire under its net's non-default rule, whose `width` it has. The others are those of a `WIRE`. */
export function ruleWire(width: number): number {
  return RULE_ITEM | ((width >> 1) << KIND_BITS);
}

/** How far the metal of an item, other than a via, reaches beyond its two points. */
export function halfWidth(kind: number, layerWidth: number): number {
  return kind === WIRE ? layerWidth >> 1 : kind >> KIND_BITS;
}

/** Whether an item is under its net's non-default rule. The other items of such a net are tapered. */
export function followsRule({ items }: Wiring, item: number): boolean {
  return isRuled(items, item * ITEM_WORDS);
}

/** The metal of all nets. Net n has the items `first[n]` up to `first[n + 1]`, each of `ITEM_WORDS` words. */
export interface Wiring {
  first: Int32Array;
  items: Int32Array;
}

/** The rectangles that one item stands for. */
export function itemShapes({ layers, vias }: Technology, { items }: Pick<Wiring, "items">, item: number): Shape[] {
  const at = item * ITEM_WORDS;
  const layer = items[at + 1];
  const xa = items[at + 2];
  const ya = items[at + 3];
  if (items[at] === VIA) return vias[layer].shapes.map((shape) => shift(shape, xa, ya));
  const half = halfWidth(items[at], layers[layer].width);
  const x0 = Math.min(xa, items[at + 4]) - half;
  const y0 = Math.min(ya, items[at + 5]) - half;
  return [{ layer, x0, y0, x1: Math.max(xa, items[at + 4]) + half, y1: Math.max(ya, items[at + 5]) + half }];
}

/** The nets that have any items. */
export function wiredNets({ first }: Wiring): number[] {
  const nets: number[] = [];
  const end = first[first.length - 1];
  for (let net = first.lastIndexOf(0); first[net] < end; net++) if (first[net + 1] > first[net]) nets.push(net);
  return nets;
}

export function wordsOfNet({ first, items }: Wiring, net: number): Int32Array {
  return items.subarray(first[net] * ITEM_WORDS, first[net + 1] * ITEM_WORDS);
}

/** Each net's items of both. */
export function joinWirings(a: Wiring, b: Wiring): Wiring {
  const first = a.first.map((at, net) => at + b.first[net]);
  const items = new Int32Array(first[first.length - 1] * ITEM_WORDS);
  for (let net = 0; net + 1 < first.length; net++) {
    const own = wordsOfNet(a, net);
    items.set(own, first[net] * ITEM_WORDS);
    items.set(wordsOfNet(b, net), first[net] * ITEM_WORDS + own.length);
  }
  return { first, items };
}

/** From the words of the few nets that have any. */
export function wiringOfLists(netCount: number, lists: Map<number, ArrayLike<number>>): Wiring {
  const first = new Int32Array(netCount + 1);
  for (let net = 0; net < netCount; net++) first[net + 1] = first[net] + (lists.get(net)?.length ?? 0) / ITEM_WORDS;
  const items = new Int32Array(first[netCount] * ITEM_WORDS);
  for (const [net, words] of lists) items.set(words, first[net] * ITEM_WORDS);
  return { first, items };
}

/** Gives some nets, in rising order, other words. `room` starts with the wiring's items, and must hold the result. */
export function replaceNets(wiring: Wiring, lists: Map<number, Int32Array>, room: Int32Array): void {
  const { first } = wiring;
  const nets = [...lists.keys(), first.length - 1];
  const moves: { from: number; to: number; by: number }[] = [];
  let by = 0;
  for (const [net, words] of lists) {
    by += words.length - (first[net + 1] - first[net]) * ITEM_WORDS;
    moves.push({ from: net + 1, to: nets[moves.length + 1], by });
  }
  // In this order, nothing is overwritten before it has moved.
  for (const { from, to, by } of [...moves.filter(({ by }) => by < 0), ...moves.filter(({ by }) => by > 0).reverse()])
    room.copyWithin(first[from] * ITEM_WORDS + by, first[from] * ITEM_WORDS, first[to] * ITEM_WORDS);
  for (const { from, to, by } of moves) for (let net = from; net <= to; net++) first[net] += by / ITEM_WORDS;
  for (const [net, words] of lists) room.set(words, first[net] * ITEM_WORDS);
  wiring.items = room.subarray(0, first[first.length - 1] * ITEM_WORDS);
}

/** The rectangles of the items that only one of two lists of words has. */
export function changedShapes(technology: Technology, before: Int32Array, after: Int32Array): Shape[] {
  const itemsOf = (words: Int32Array): Map<string, number> => {
    const byWords = new Map<string, number>();
    for (let at = 0; at < words.length; at += ITEM_WORDS)
      byWords.set(words.subarray(at, at + ITEM_WORDS).join(), at / ITEM_WORDS);
    return byWords;
  };
  const changed: Shape[] = [];
  const gone = itemsOf(before);
  for (const [key, item] of itemsOf(after))
    if (!gone.delete(key)) changed.push(...itemShapes(technology, { items: after }, item));
  for (const item of gone.values()) changed.push(...itemShapes(technology, { items: before }, item));
  return changed;
}

export function noWiring(netCount: number): Wiring {
  return { first: new Int32Array(netCount + 1), items: new Int32Array(0) };
}
