import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bindKernels } from "../../src/kernels/engine.js";
import { Heap } from "../../src/kernels/heap.js";
import { ENGINES, range } from "./routing.js";

const heap = new Heap(1 << 20);

const holds = (arbitraries, predicate) =>
  fc.assert(
    fc.property(...arbitraries, (...values) => heap.scope(() => predicate(...values))),
    { seed: 1, numRuns: 300 },
  );
const wordOf = (tracks) => tracks.reduce((word, track) => word | (1 << track), 0);

function inHeap(values) {
  const array = heap.bytes(values.length);
  array.set(values);
  return array;
}

const byte = fc.nat(255);
const bytes = (length) => fc.uint8Array({ minLength: length, maxLength: length });
const flags = fc.oneof(byte, fc.constantFrom(...range(8).map((bit) => 1 << bit)));
const [start, count] = [fc.nat(20), fc.nat(70)];

describe.each(ENGINES)("on the %s engine", (engine) => {
  const kernels = bindKernels(engine, heap);

  test("the sweep gives each column's free tracks, and writes at most three words more", () => {
    const [widths, heights] = [fc.integer({ min: 1, max: 21 }), fc.integer({ min: 1, max: 31 })];
    holds([bytes(700), start, widths, heights, flags], (nodes, at, columns, tracks, wanted) => {
      const free = heap.ints(columns + 8).fill(-7);
      kernels.sweepFreeTracks(inHeap(nodes), at, columns, columns, tracks, wanted, free);
      const freeIn = (x) => wordOf(range(tracks).filter((track) => !(nodes[at + track * columns + x] & wanted)));
      expect([...free.subarray(0, columns)]).toEqual(range(columns).map(freeIn));
      expect([...free.subarray(columns + 3)]).toEqual([-7, -7, -7, -7, -7]);
    });
  });

  test("flagged nodes are counted in their range alone", () => {
    holds([bytes(128), fc.nat(127), fc.nat(63), flags], (nodes, at, more, wanted) => {
      const length = 1 + Math.min(more, 63 - (at % 64));
      const flagged = nodes.slice(at, at + length).filter((node) => node & wanted);
      expect(kernels.countFlagged(inHeap(nodes), at, length, wanted)).toBe(flagged.length);
    });
  });

  test("the clear nodes around one end at the first flagged ones, or with its track of a tile", () => {
    const sparse = fc.array(fc.oneof({ arbitrary: fc.constant(0), weight: 30 }, byte), {
      minLength: 192,
      maxLength: 192,
    });
    holds([sparse, fc.nat(63), flags], (nodes, at, wanted) => {
      const flagged = range(64).filter((i) => nodes[64 + i] & wanted);
      const around = kernels.clearAround(inHeap(nodes), 64 + at, wanted);
      expect([around & 0xffff, around >> 16]).toEqual([
        (flagged.findLast((i) => i < at) ?? -1) + 1,
        flagged.find((i) => i >= at) ?? 64,
      ]);
    });
  });

  test("edges are alike up to the first that differs in more than a few uses", () => {
    const edge = fc.oneof(
      { arbitrary: fc.constantFrom(5, 0x10005), weight: 12 },
      fc.constantFrom(4, 0x30005, 0x1000005),
    );
    const edges = fc.array(edge, { minLength: 60, maxLength: 60 });
    holds([edges, fc.constantFrom(1, -1), fc.nat(22), fc.integer({ min: -1, max: 3 })], (words, side, more, uses) => {
      const ahead = range(2 + more).map((i) => words[30 + side * i]);
      const isAlike = (word) => word === ahead[0] || (word % 0x10000 === ahead[0] % 0x10000 && word >> 16 <= uses);
      const expected = [...ahead.map(isAlike), false].indexOf(false);
      expect(kernels.countAlikeEdges(heap.intsFrom(words), 30, side, ahead.length, uses)).toBe(expected);
    });
  });

  test("a stamp's flags are merged into their range alone", () => {
    holds([bytes(110), start, bytes(110), start, count], (nodes, at, stamp, stampAt, length) => {
      const merged = inHeap(nodes);
      kernels.mergeFlags(merged, at, inHeap(stamp), stampAt, length);
      const expected = nodes.map((node, i) => (i >= at && i < at + length ? node | stamp[stampAt + i - at] : node));
      expect([...merged]).toEqual([...expected]);
    });
  });

  // Writing back a byte that is unchanged could undo another thread's change. Past the memory's end, it traps.
  test("nothing past a track's last node is written, not even unchanged", () => {
    const track = new Uint8Array(heap.memory.buffer, heap.memory.buffer.byteLength - 64);
    const stamp = inHeap(new Uint8Array(64).fill(1));
    for (const first of range(64)) {
      track.fill(0);
      kernels.mergeFlags(track, first, stamp, 0, 64 - first);
      kernels.setFlag(track, first, 64 - first, 2);
      kernels.addToNodes(track, first, 64 - first, 16, 0);
      expect([...track]).toEqual(range(64).map((stop) => (stop < first ? 0 : 19)));
    }
  });

  test("a flag is set in its range alone", () => {
    holds([bytes(110), start, count, flags], (nodes, at, length, flag) => {
      const flagged = inHeap(nodes);
      kernels.setFlag(flagged, at, length, flag);
      expect([...flagged]).toEqual([...nodes.map((node, i) => (i >= at && i < at + length ? node | flag : node))]);
    });
  });

  test("an amount is added to its range alone, and a flag in any sum is noticed", () => {
    holds(
      [start, count, fc.nat(109), byte, fc.constantFrom(16, -16), flags],
      (at, length, odd, value, amount, wanted) => {
        const nodes = new Uint8Array(110).fill(-amount).with(odd, value);
        const sums = inHeap(nodes);
        const noticed = kernels.addToNodes(sums, at, length, amount, wanted);
        const expected = nodes.map((node, i) => (i >= at && i < at + length ? node + amount : node));
        expect([...sums]).toEqual([...expected]);
        expect(Boolean(noticed)).toBe(expected.subarray(at, at + length).some((sum) => sum & wanted));
      },
    );
  });
});
