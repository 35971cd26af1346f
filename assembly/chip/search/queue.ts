// A bucket queue. Of items that cost the same, the newest comes first, which keeps a search on its way.
import { firstNonZero, Ints, i32, min } from "../../arrays.js";

export const BUCKETS: i32 = 1 << 21;

/** Row 0 stands for none. */
export class QueueEntries {
  stride!: i32;
  item!: Ints;
  next!: Ints;
  bucket!: Ints;
}

/** @single */
export class Queue {
  /** Per bucket: its newest entry. */
  buckets!: Ints;
  entries!: QueueEntries;
  /** How many items have been pushed, and how many of those are still there. */
  pushed!: i32;
  waiting!: i32;
  lowest!: i32;
}

export function clearQueue(queue: Queue): void {
  const entries = queue.entries;
  for (let entry = queue.pushed * entries.stride; entry > 0; entry -= entries.stride)
    queue.buckets[entries.bucket[entry]] = 0;
  queue.pushed = 0;
  queue.waiting = 0;
  queue.lowest = BUCKETS;
}

/** @inline */
export function push(queue: Queue, item: i32, priority: i32): void {
  const entries = queue.entries;
  const bucket = min(priority >> 1, BUCKETS - 1);
  queue.pushed += 1;
  const entry = queue.pushed * entries.stride;
  entries.item[entry] = item;
  entries.next[entry] = queue.buckets[bucket];
  entries.bucket[entry] = bucket;
  queue.buckets[bucket] = entry;
  queue.lowest = min(queue.lowest, bucket);
  queue.waiting += 1;
}

/** The queue must not be empty. @inline */
export function pop(queue: Queue): i32 {
  const bucket = firstNonZero(queue.buckets, queue.lowest);
  const entry = queue.buckets[bucket];
  queue.buckets[bucket] = queue.entries.next[entry];
  queue.lowest = bucket;
  queue.waiting -= 1;
  return queue.entries.item[entry];
}

/** After a `pop`: its item's priority, or 1 less. @inline */
export function lowestPriority(queue: Queue): i32 {
  return queue.lowest << 1;
}
