import { fillInts, Ints, i32 } from "./arrays.js";

/** Intervals sorted by their left ends, and the constraints among them as `linkConstraints` groups them. */
export class Intervals {
  count!: i32;
  left!: Ints;
  right!: Ints;
  /** Intervals of one net may share an end. */
  net!: Ints;
  first!: Ints;
  successors!: Ints;
}

/**
 * The constrained left-edge method. Fills `lanes` lanes on each row, from row 0 on, with the intervals whose predecessors
 * all lie on earlier rows, and writes `row * lanes + lane` to `slot`. Returns the number of rows, or -1 on a cycle.
 */
export function leftEdge(intervals: Intervals, lanes: i32, slot: Ints, waiting: Ints): i32 {
  const count = intervals.count;
  const first = intervals.first;
  const successors = intervals.successors;
  fillInts(slot, -1, count);
  fillInts(waiting, 0, count);
  for (let edge = 0; edge < first[count]; edge++) waiting[successors[edge]] += 1;
  let rows = 0;
  for (let placed = 0; placed < count; rows++) {
    const before = placed;
    for (let lane = 0; lane < lanes; lane++) placed += fillLane(intervals, rows * lanes + lane, slot, waiting);
    if (placed === before) return -1;
    for (let i = 0; i < count; i++) {
      if (slot[i] < rows * lanes) continue;
      for (let edge = first[i]; edge < first[i + 1]; edge++) waiting[successors[edge]] -= 1;
    }
  }
  return rows;
}

function fillLane(intervals: Intervals, lane: i32, slot: Ints, waiting: Ints): i32 {
  let placed = 0;
  let last = -1;
  for (let i = 0; i < intervals.count; i++) {
    if (slot[i] >= 0 || waiting[i] > 0) continue;
    if (last >= 0) {
      const shared: i32 = intervals.net[i] === intervals.net[last] ? 1 : 0;
      if (intervals.left[i] + shared <= intervals.right[last]) continue;
    }
    slot[i] = lane;
    last = i;
    placed++;
  }
  return placed;
}
