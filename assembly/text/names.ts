// Numbers the distinct names of a text in the order that they come, by hashing their bytes in place.
import { Bytes, Ints, i32, max, wrappingMultiply } from "../arrays.js";
import { areSame, wordAt } from "./bytes.js";

/** Names in different `spaces` are different. A bucket, and a link, is a name's number plus one. */
export class NameIndex {
  text!: Bytes;
  starts!: Ints;
  ends!: Ints;
  spaces!: Ints;
  links!: Ints;
  /** What each stands for, where that is not just its number. */
  values!: Ints;
  buckets!: Ints;
  /** One less than the number of buckets, which is a power of two. */
  mask!: i32;
  capacity!: i32;
  /** One word. */
  count!: Ints;
}

/** The last two bytes are hardly mixed. So names that count up land side by side, and mostly in the cache. @inline */
export function bucketOf(index: NameIndex, space: i32, start: i32, end: i32): i32 {
  const text = index.text;
  const tail = max(start, end - 2);
  let hash = space;
  let at = start;
  for (; at + 4 <= tail; at += 4) hash = wrappingMultiply(hash ^ (hash >>> 15) ^ wordAt(text, at), 0x2c1b3c6d);
  hash = wrappingMultiply(hash ^ (hash >>> 15) ^ (wordAt(text, at) & ~(-1 << (8 * (tail - at)))), 0x297a2d39);
  return ((hash ^ (hash >>> 15)) + 10 * text[tail] + text[end - 1]) & index.mask;
}

/** Its number, or -1. @inline */
export function findName(index: NameIndex, space: i32, start: i32, end: i32): i32 {
  let name = index.buckets[bucketOf(index, space, start, end)] - 1;
  for (; name >= 0; name = index.links[name] - 1) {
    const other = index.starts[name];
    if (index.ends[name] - other !== end - start || (space !== 0 && index.spaces[name] !== space)) continue;
    if (areSame(index.text, start, other, end - start)) break;
  }
  return name;
}

/** Or -1. An index has space 0 alone, or only others. */
export function valueOfName(index: NameIndex, space: i32, start: i32, end: i32): i32 {
  const name = findName(index, space, start, end);
  return name < 0 ? -1 : index.values[name];
}

/** There must be room. An empty name only takes a number. */
export function addName(index: NameIndex, space: i32, start: i32, end: i32): i32 {
  const name = index.count[0];
  index.count[0] = name + 1;
  index.starts[name] = start;
  index.ends[name] = end;
  if (space !== 0) index.spaces[name] = space;
  if (start === end) return name;
  const bucket = bucketOf(index, space, start, end);
  index.links[name] = index.buckets[bucket];
  index.buckets[bucket] = name + 1;
  return name;
}
