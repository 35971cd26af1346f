// Finding the component that a terminal names misses the cache several times in a row. So the reader of NETS fetches many
// at once, unless another thread has gone ahead of it and found them.
import { Ints, i32, max, min, prefetch } from "../arrays.js";
import { nextByte, nextSpace } from "./bytes.js";
import { bucketOf, findName, NameIndex } from "./names.js";
import { OPEN } from "./plain.js";

/** So much of NETS has its components fetched into the cache at a time. */
export const FETCHED_BYTES: i32 = 2048;
/** The other thread does so much in one call, and starts so far ahead of the reader. */
const ERRAND_BYTES: i32 = 16 * FETCHED_BYTES;
/** Most terminals have a slot of so many bytes to themselves. */
export const SLOT_SHIFT: i32 = 4;
const IN_SLOT: i32 = (1 << SLOT_SHIFT) - 1;
const NINE: i32 = 0x39;

export class Lookahead {
  components!: NameIndex;
  /** The text that the other thread goes through, if there is one. */
  start!: i32;
  end!: i32;
  /** Per slot of that text: 0, or a component plus one, above the low bits of the offset at which it is named. */
  slots!: Ints;
  /** One word each: the offsets that the two have come to. */
  read!: Ints;
  found!: Ints;
  /** This thread's scratch, of `FETCHED_BYTES`. */
  fetched!: Ints;
}

/** The component with the name at these bytes, or -1. @inline */
export function componentAt(ahead: Lookahead, start: i32, end: i32): i32 {
  const slot = start < ahead.end ? ahead.slots[(start - ahead.start) >> SLOT_SHIFT] : 0;
  if (slot !== 0 && ((slot ^ start) & IN_SLOT) === 0) return (slot >> SLOT_SHIFT) - 1;
  return findName(ahead.components, 0, start, end);
}

/** Fetches what it takes to find the names in `from..end`. Lists likely components as `fetched`, and returns how many. */
function fetchNames(ahead: Lookahead, from: i32, end: i32): i32 {
  const index = ahead.components;
  const text = index.text;
  const fetched = ahead.fetched;
  let count = 0;
  for (let open = nextByte(text, from, end, OPEN); open < end; open = nextByte(text, open + 2, end, OPEN)) {
    // Most others are coordinates.
    if (text[open + 2] > NINE) fetched[count++] = bucketOf(index, 0, open + 2, nextSpace(text, open + 2));
  }
  for (let i = 0; i < count; i++) fetched[i] = max(0, index.buckets[fetched[i]] - 1);
  for (let i = 0; i < count; i++) {
    prefetch(text, index.starts[fetched[i]]);
    prefetch(index.ends, fetched[i]);
    prefetch(index.links, fetched[i]);
  }
  return count;
}

/** The same for the reader, which has come to `from`. */
export function fetchComponents(ahead: Lookahead, from: i32, end: i32): i32 {
  ahead.read[0] = from;
  if (end > ahead.found[0]) return fetchNames(ahead, from, end);
  let count = 0;
  for (let at = (from - ahead.start) >> SLOT_SHIFT; at < (end - ahead.start) >> SLOT_SHIFT; at++) {
    const slot = ahead.slots[at];
    ahead.fetched[count] = (slot >> SLOT_SHIFT) - 1;
    count += min(slot, 1);
  }
  return count;
}

export function findComponentsErrand(ahead: Lookahead): i32 {
  const text = ahead.components.text;
  const first = max(max(ahead.start, ahead.read[0]) + ERRAND_BYTES, ahead.found[0]);
  const last = min(first + ERRAND_BYTES, ahead.end - 2);
  for (let from = first; from < last; from += FETCHED_BYTES) {
    const end = min(last, from + FETCHED_BYTES);
    fetchNames(ahead, from, end);
    for (let open = nextByte(text, from, end, OPEN); open < end; open = nextByte(text, open + 2, end, OPEN)) {
      const start = open + 2;
      const component = text[start] > NINE ? findName(ahead.components, 0, start, nextSpace(text, start)) : -1;
      if (component >= 0)
        ahead.slots[(start - ahead.start) >> SLOT_SHIFT] = ((component + 1) << SLOT_SHIFT) | (start & IN_SLOT);
    }
  }
  ahead.found[0] = last;
  return max(0, last - first);
}
