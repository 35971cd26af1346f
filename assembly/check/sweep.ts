// The broad phase. Nearly all of a routed chip is plainly in order: this joins what touches, and puts a marker wherever
// a rule might find a fault between two shapes. It may mark too much, but never too little.
import { Ints, i32, max, min } from "../arrays.js";
import { joinSets, joinSharedSets } from "../sets.js";
import { ENTRY_WORDS, FIRST_JOINT, FLAGS, loadBand, OWNER, ROLE, SHAPE, STOP } from "./bands.js";
import { hideBehind, INSIDE } from "./outline.js";
import { gapOn, isNew, isShorter, isTooNear, LIST_WORDS, mark, markCorner, matters, Sweep } from "./pairs.js";
import { addFlag, CONTACT, COVERED, MERGED, OBSTRUCTION, PIN, partOf, ROUTED, spacingClassOf } from "./shapes.js";
import { judgePair, markNarrow } from "./suspects.js";

/** In a sound layout an entry has few neighbours. Far more, for long, show a heap, such as cells that are all at the origin. */
const NEIGHBOURS: i32 = 64;
const SPARE_NEIGHBOURS: i32 = 200_000;
/** Sweeps those of the bands `first..end` that see a shape from `firstShape` on. Returns the first that has a heap, or `end`. */
export function sweepBands(sweep: Sweep, first: i32, end: i32, firstShape: i32): i32 {
  const ends = sweep.bands.ends;
  for (let index = first; index < end; index++) {
    // Until a band is sorted, its shapes are in rising order.
    if (ends[index] === (index > 0 ? ends[index - 1] : 0) || sweep.bands.dealt[ends[index] - 1] < firstShape) continue;
    const count = loadBand(sweep.bands, index, sweep.watch, sweep.shapes, sweep.owner, sweep.band);
    sweep.jointsEnd = 0;
    sweep.suspectsEnd = 0;
    const hasHeap = meetNeighbours(sweep, count);
    for (let at = 0; at < sweep.suspectsEnd; at += 2) judgePair(sweep, sweep.suspects[at], sweep.suspects[at + 1]);
    markNarrow(sweep, count);
    if (hasHeap) return index;
  }
  return end;
}

function meetNeighbours(sweep: Sweep, count: i32): boolean {
  const band = sweep.band;
  const entries = band.entries;
  const starts = band.starts;
  const lows = band.lows;
  const highs = band.highs;
  let hasHeap = false;
  const neighbours = band.neighbours;
  const ownLow = band.low;
  const ownHigh = band.high;
  const mostCredit = SPARE_NEIGHBOURS + 8 * count;
  let credit = mostCredit;
  for (let i = 0; i < count; i++) {
    const a = i * ENTRY_WORDS;
    const stop = entries[a + STOP];
    const low = lows[i];
    const high = highs[i];
    // Listing the neighbours first takes no branch that the processor could guess wrong.
    let found = 0;
    for (let j = i + 1; starts[j] <= stop; j++) {
      neighbours[found] = j;
      found += ~((high - lows[j]) | (highs[j] - low)) >>> 31;
    }
    credit = min(credit + NEIGHBOURS, mostCredit) - found;
    for (let k = 0; k < found; k++) {
      const j = neighbours[k];
      // Of the bands that see both, one answers for the pair.
      const shared = max(low, lows[j]);
      meet(sweep, a, j * ENTRY_WORDS, ((shared - ownLow) | (ownHigh - shared)) >= 0);
    }
    if (credit >= 0) continue;
    for (; starts[i + 1] <= stop; i++) {
      addToHeap(sweep, (i + 1) * ENTRY_WORDS, hasHeap);
      hasHeap = true;
    }
    credit = SPARE_NEIGHBOURS;
  }
  return hasHeap;
}

function addToHeap(sweep: Sweep, a: i32, isBegun: boolean): void {
  const heap = sweep.heap;
  const entries = sweep.band.entries;
  for (let side = 0; side < 4; side++) {
    const place = entries[a + (side ^ sweep.bands.along)];
    heap[side] = !isBegun ? place : side < 2 ? min(heap[side], place) : max(heap[side], place);
  }
  heap[4] = isBegun ? min(heap[4], entries[a + ROLE]) : entries[a + ROLE];
  sweep.band.entries[a + FLAGS] |= INSIDE;
}

/** @inline */
function holds(entries: Ints, a: i32, b: i32): boolean {
  return (
    ((entries[b] - entries[a]) |
      (entries[b + 1] - entries[a + 1]) |
      (entries[a + 2] - entries[b + 2]) |
      (entries[a + 3] - entries[b + 3])) >=
    0
  );
}

/** @inline */
function meet(sweep: Sweep, a: i32, b: i32, isOwn: boolean): void {
  const entries = sweep.band.entries;
  const du = gapOn(entries, a, b, 0);
  const dv = gapOn(entries, a, b, 1);
  if (max(du, dv) > 0) {
    if (isOwn) meetApart(sweep, a, b, max(0, du), max(0, dv));
  } else if (entries[a + OWNER] === entries[b + OWNER] && max(entries[a + ROLE], entries[b + ROLE]) <= OBSTRUCTION) {
    join(sweep, a, b, isOwn);
  } else meetTouching(sweep, a, b, isOwn);
}

/** Two drawn shapes of one net touch, or two obstructions. @inline */
function join(sweep: Sweep, a: i32, b: i32, isOwn: boolean): void {
  const entries = sweep.band.entries;
  const watch = sweep.watch;
  if (isOwn) joinSets(sweep.pieces, entries[a + SHAPE], entries[b + SHAPE]);
  const holdsB = holds(entries, a, b);
  const holdsA = holds(entries, b, a);
  if (holdsA || holdsB) {
    // Of two that are the same, the router's gives way.
    const isALess =
      entries[a + ROLE] === entries[b + ROLE]
        ? entries[a + SHAPE] > entries[b + SHAPE]
        : entries[a + ROLE] < entries[b + ROLE];
    const inner = holdsA && (!holdsB || isALess) ? a : b;
    if (cover(sweep, inner, a + b - inner)) return;
  }
  addJoint(sweep, a, b);
  addJoint(sweep, b, a);
  if (watch.endWidth > 0) {
    hideBehind(watch, entries, a, b);
    hideBehind(watch, entries, b, a);
  }
  if (!isOwn) return;
  if (watch.isCut !== 0 && matters(sweep, a, b)) mark(sweep, a, b);
  else if (isStaggered(entries, a, b) && isStaggered(entries, a + 1, b + 1)) suspect(sweep, a, b);
}

/** Lets `outer` answer for `inner`, unless that has a spacing of its own. */
function cover(sweep: Sweep, inner: i32, outer: i32): boolean {
  const entries = sweep.band.entries;
  const spacingClass = spacingClassOf(sweep.shapes, entries[inner + SHAPE]);
  if (spacingClass !== spacingClassOf(sweep.shapes, entries[outer + SHAPE])) return false;
  entries[inner + FLAGS] |= INSIDE;
  addFlag(sweep.shapes, entries[inner + SHAPE], COVERED);
  return true;
}

/** Whether `a` starts and ends before `b` on an axis, or both after. @inline */
function isStaggered(entries: Ints, a: i32, b: i32): boolean {
  return (
    (entries[a] < entries[b] && entries[a + 2] < entries[b + 2]) ||
    (entries[a] > entries[b] && entries[a + 2] > entries[b + 2])
  );
}

/** @inline */
function addJoint(sweep: Sweep, a: i32, b: i32): void {
  const link = sweep.jointsEnd;
  if (link === LIST_WORDS) return;
  sweep.joints[link] = b;
  sweep.joints[link + 1] = sweep.band.entries[a + FIRST_JOINT];
  sweep.band.entries[a + FIRST_JOINT] = link;
  sweep.jointsEnd = link + 2;
}

/** Shapes of two owners touch, or one of the two is no drawn shape. */
function meetTouching(sweep: Sweep, a: i32, b: i32, isOwn: boolean): void {
  const entries = sweep.band.entries;
  const lower = min(entries[a + ROLE], entries[b + ROLE]);
  const higher = max(entries[a + ROLE], entries[b + ROLE]);
  if (!isOwn || lower > PIN || higher >= MERGED) return;
  if (higher <= PIN) joinSets(sweep.pieces, entries[a + SHAPE], entries[b + SHAPE]);
  if (higher === CONTACT)
    joinSharedSets(sweep.connected, partOf(sweep.shapes, entries[a + SHAPE]), partOf(sweep.shapes, entries[b + SHAPE]));
  if (entries[a + OWNER] === entries[b + OWNER] || !matters(sweep, a, b)) return;
  // A blockage may lie over a whole power grid. One look is enough for a note.
  if (lower !== ROUTED && higher === OBSTRUCTION) markCorner(sweep, a, b);
  else mark(sweep, a, b);
}

/** @inline */
function meetApart(sweep: Sweep, a: i32, b: i32, du: i32, dv: i32): void {
  const entries = sweep.band.entries;
  const watch = sweep.watch;
  if (entries[a + ROLE] === CONTACT || entries[b + ROLE] === CONTACT) return;
  if (isShorter(du, dv, watch.crowdGap)) {
    const hasNew = isNew(entries[a + ROLE]) || isNew(entries[b + ROLE]);
    crowd(sweep, a, hasNew);
    crowd(sweep, b, hasNew);
  }
  if ((watch.endWidth > 0 || isTooNear(watch, entries, a, b, du, dv)) && matters(sweep, a, b)) suspect(sweep, a, b);
}

function crowd(sweep: Sweep, a: i32, hasNew: boolean): void {
  const at = 2 * sweep.band.entries[a + SHAPE];
  sweep.crowds[at] += 1;
  if (hasNew) sweep.crowds[at + 1] = 1;
  if (sweep.crowds[at] >= sweep.watch.crowdCount && sweep.crowds[at + 1] !== 0) mark(sweep, a, a);
}

/** @inline */
function suspect(sweep: Sweep, a: i32, b: i32): void {
  const at = sweep.suspectsEnd;
  if (at === LIST_WORDS) mark(sweep, a, b);
  else {
    sweep.suspects[at] = a;
    sweep.suspects[at + 1] = b;
    sweep.suspectsEnd = at + 2;
  }
}
