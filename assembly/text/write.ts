// Writes new wiring into the text of NETS.
import { Bytes, divide, Ints, i32, pick } from "../arrays.js";
import { followsRule, ITEM_WORDS, isWire, VIA_ITEM } from "../items.js";
import { putBytes, putInteger, putWord } from "./bytes.js";

// What `writeNets` returns if it cannot.
export const SLANTED: i32 = -1;
export const OFF_UNIT: i32 = -2;

// Short texts: see `wordAt`.
const CLOSE: i32 = 0x2029;
const CLOSE_OPEN: i32 = 0x20282029;
const STAR: i32 = 0x202a;
const SPACE: i32 = 0x20;

/** Phrase p is `text[starts[p]..starts[p + 1]]`. The first ones are the vias' names. */
export class Phrases {
  text!: Bytes;
  starts!: Ints;
  /** What comes before a patch's size. */
  patch!: i32;
  /** Per layer: what comes before the first coordinate of a net's first path, and of its later ones. Then the same with TAPER. */
  routed!: i32;
  later!: i32;
  layers!: i32;
  /** Per via: its metals. */
  lower!: Ints;
  upper!: Ints;
}

/** Some nets in a row, and room for their text. Offsets and items count from `firstByte` and `firstItem`. */
export class NetBatch {
  text!: Bytes;
  firstByte!: i32;
  items!: Ints;
  firstItem!: i32;
  /** Per net: its first item, the offset of its semicolon, and its non-default rule or -1. */
  first!: Ints;
  ends!: Ints;
  rules!: Ints;
  /** Database units in one of the file's; and where a length is no multiple of that, any bit. */
  unit!: i32;
  remainders!: i32;
  out!: Bytes;
}

/** @inline */
function putPhrase(out: Bytes, at: i32, phrases: Phrases, phrase: i32): i32 {
  return putBytes(out, at, phrases.text, phrases.starts[phrase], phrases.starts[phrase + 1]);
}

/** @inline */
function putLength(batch: NetBatch, at: i32, length: i32): i32 {
  if (batch.unit === 1) return putInteger(batch.out, at, length);
  const units = divide(length, batch.unit);
  batch.remainders |= length - units * batch.unit;
  return putInteger(batch.out, at, units);
}

/** Whether the item at a word is a via that needs no path of its own after the wire before it. @inline */
function endsWire(phrases: Phrases, items: Ints, via: i32, hasRule: boolean): boolean {
  const wire = via - ITEM_WORDS;
  if (((items[via] ^ VIA_ITEM) | (items[via + 2] ^ items[wire + 4]) | (items[via + 3] ^ items[wire + 5])) !== 0)
    return false;
  if (hasRule && followsRule(items, via) !== followsRule(items, wire)) return false;
  return phrases.lower[items[via + 1]] === items[wire + 1] || phrases.upper[items[via + 1]] === items[wire + 1];
}

function writeWiring(batch: NetBatch, phrases: Phrases, from: i32, net: i32): i32 {
  const items = batch.items;
  const out = batch.out;
  const hasRule = batch.rules[net] >= 0;
  const end = (batch.first[net + 1] - batch.firstItem) * ITEM_WORDS;
  let starts = phrases.routed;
  let at = from;
  for (let item = (batch.first[net] - batch.firstItem) * ITEM_WORDS; item < end; item += ITEM_WORDS) {
    const kind = items[item];
    const x = items[item + 2];
    const y = items[item + 3];
    let via = kind === VIA_ITEM ? items[item + 1] : -1;
    const taper = hasRule && !followsRule(items, item) ? phrases.layers : 0;
    at = putPhrase(out, at, phrases, starts + taper + (via < 0 ? items[item + 1] : phrases.lower[via]));
    starts = phrases.later;
    at = putLength(batch, putLength(batch, at, x), y);
    if (isWire(kind)) {
      const isVertical = items[item + 4] === x;
      if (!isVertical && items[item + 5] !== y) return SLANTED;
      putWord(out, at, CLOSE_OPEN);
      putWord(out, at + 4, STAR);
      at = putLength(batch, at + pick(isVertical, 6, 4), items[item + pick(isVertical, 5, 4)]);
      putWord(out, at, STAR);
      at += pick(isVertical, 0, 2);
      if (item + ITEM_WORDS < end && endsWire(phrases, items, item + ITEM_WORDS, hasRule)) {
        item += ITEM_WORDS;
        via = items[item + 1];
      }
    } else if (via < 0) {
      at = putLength(batch, putPhrase(out, at, phrases, phrases.patch), items[item + 4] - x);
      at = putLength(batch, at, items[item + 5] - y);
    }
    putWord(out, at, CLOSE);
    at = via < 0 ? at + 1 : putPhrase(out, at + 2, phrases, via);
  }
  return at;
}

/** Writes the text up to the last net's semicolon, with each net's wiring after its last word. Returns its size. */
export function writeNets(batch: NetBatch, phrases: Phrases, count: i32): i32 {
  let copied = 0;
  let at = 0;
  for (let net = 0; net < count; net++) {
    if (batch.first[net] === batch.first[net + 1]) continue;
    const semicolon = batch.ends[net] - batch.firstByte;
    let end = semicolon;
    while (end > 0 && batch.text[end - 1] <= SPACE) end--;
    at = writeWiring(batch, phrases, putBytes(batch.out, at, batch.text, copied, end), net);
    if (at < 0) return at;
    // A semicolon that touched the net's last word needs a space now.
    batch.out[at] = SPACE;
    at = end === semicolon ? at + 1 : putBytes(batch.out, at, batch.text, end, semicolon);
    copied = semicolon;
  }
  return batch.remainders === 0 ? at : OFF_UNIT;
}
