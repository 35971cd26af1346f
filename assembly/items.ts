// The wiring items that src/model/wiring.ts describes.
import { abs, Floats, Ints, i32, pick, toFloat } from "./arrays.js";

export const WIRE_ITEM: i32 = 0;
export const VIA_ITEM: i32 = 1;
export const RECT_ITEM: i32 = 2;
/** Its first word also holds half its width, above `KIND_BITS`. That is 0 for a rectangle. */
export const RULE_ITEM: i32 = 3;
export const KIND_BITS: i32 = 2;
export const ITEM_WORDS: i32 = 6;

/** @inline */
export function putItem(items: Ints, at: i32, kind: i32, what: i32, x0: i32, y0: i32, x1: i32, y1: i32): void {
  items[at] = kind;
  items[at + 1] = what;
  items[at + 2] = x0;
  items[at + 3] = y0;
  items[at + 4] = x1;
  items[at + 5] = y1;
}

/** Whether an item with this first word is a centre line, under a non-default rule or not. @inline */
export function isWire(kind: i32): boolean {
  return kind === WIRE_ITEM || kind > RULE_ITEM;
}

/** Whether the item at a word is under its net's non-default rule. @inline */
export function followsRule(items: Ints, at: i32): boolean {
  return items[at] === VIA_ITEM ? items[at + 5] === 1 : items[at] >= RULE_ITEM;
}

/** Adds the length of the centre lines among the words `first..end`, and the number of vias, to two `totals`. */
export function addUpItems(items: Ints, first: i32, end: i32, totals: Floats): void {
  let length = toFloat(0);
  let vias = 0;
  for (let at = first; at < end; at += ITEM_WORDS) {
    const kind = items[at];
    const span = abs(items[at + 4] - items[at + 2]) + abs(items[at + 5] - items[at + 3]);
    vias += pick(kind === VIA_ITEM, 1, 0);
    length += toFloat(pick(kind === WIRE_ITEM, span, pick(kind > RULE_ITEM, span, 0)));
  }
  totals[0] += length;
  totals[1] += toFloat(vias);
}
