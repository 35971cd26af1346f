import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { spreadWave } from "../../assembly/chip/pins/same-row.js";
import * as scans from "../../assembly/chip/scans.js";
import { Heap } from "../../src/kernels/heap.js";
import { compileKernels } from "./private-kernels.js";

const heap = new Heap(1 << 20);
const ENGINES = {
  ts: { ...scans, spreadWave },
  wasm: await compileKernels(
    `export { ${Object.keys(scans)} } from "./chip/scans"; export { spreadWave } from "./chip/pins/same-row";`,
    heap,
  ),
};

const holds = (arbitraries, predicate) =>
  fc.assert(
    fc.property(...arbitraries, (...values) => heap.scope(() => predicate(...values))),
    { seed: 1, numRuns: 300 },
  );
const range = (length) => Array.from({ length }, (_, i) => i);
const wordOf = (tracks) => tracks.reduce((word, track) => word | (1 << track), 0);
const has = (word, track) => ((word >> track) & 1) === 1;

function inHeap(values) {
  const array = heap.bytes(values.length);
  array.set(values);
  return array;
}

const byte = fc.nat(255);
const bytes = (length) => fc.uint8Array({ minLength: length, maxLength: length });
const flags = fc.oneof(byte, fc.constantFrom(...range(8).map((bit) => 1 << bit)));
const [start, count] = [fc.nat(20), fc.nat(70)];

/** The tracks of each column that a search finds, node by node, going north, south and east. */
function flood(columns, from, first) {
  const seen = columns.map(() => new Set());
  const visit = (x, track) => {
    if (x === columns.length || seen[x].has(track) || !has(columns[x].free, track)) return;
    seen[x].add(track);
    if (has(columns[x].north, track)) visit(x, track + 1);
    if (track > 0 && has(columns[x].north, track - 1)) visit(x, track - 1);
    if (has(columns[x].east, track)) visit(x + 1, track);
  };
  for (const track of range(31)) if (has(first, track)) visit(from, track);
  return seen.map((tracks) => wordOf([...tracks]));
}

describe.each(Object.keys(ENGINES))("on the %s engine", (engine) => {
  const kernels = ENGINES[engine];

  test("a wave reaches the nodes that a search reaches", () => {
    const word = fc.noBias(fc.nat());
    const dense = fc.tuple(word, word).map(([a, b]) => a | b);
    const row = fc.array(fc.record({ east: dense, north: dense, free: dense }), {
      minLength: 1,
      maxLength: 24,
      size: "max",
    });
    const outcomes = new Set();
    holds([row, fc.nat(), word], (columns, pick, first) => {
      const [from, to] = [pick % columns.length, columns.length - 1];
      const words = ["east", "north", "free"].map((key) => heap.intsFrom(columns.map((column) => column[key])));
      const reached = heap.ints(columns.length);
      const expected = flood(columns, from, first);
      expect(kernels.spreadWave(...words, from, to, first, reached)).toBe(expected[to]);
      expect([...reached]).toEqual(expected);
      outcomes.add(expected[to] === 0);
    });
    expect(outcomes.size).toBe(2);
  });

  test("the sweep gives each column's free tracks, and writes at most three words more", () => {
    const [widths, heights] = [fc.integer({ min: 1, max: 21 }), fc.integer({ min: 1, max: 31 })];
    holds([bytes(700), start, widths, heights, flags], (cells, at, columns, tracks, wanted) => {
      const free = heap.ints(columns + 8).fill(-7);
      kernels.sweepFreeTracks(inHeap(cells), at, columns, tracks, wanted, free);
      const freeIn = (x) => wordOf(range(tracks).filter((track) => !(cells[at + track * columns + x] & wanted)));
      expect([...free.subarray(0, columns)]).toEqual(range(columns).map(freeIn));
      expect([...free.subarray(columns + 3)]).toEqual([-7, -7, -7, -7, -7]);
    });
  });

  test("flagged cells are counted in their range alone", () => {
    holds([bytes(110), start, count, flags], (cells, at, length, wanted) => {
      const flagged = cells.slice(at, at + length).filter((cell) => cell & wanted);
      expect(kernels.countFlagged(inHeap(cells), at, length, wanted)).toBe(flagged.length);
    });
  });

  test("a stamp's flags are merged into their range alone", () => {
    holds([bytes(110), start, bytes(110), start, count], (cells, at, stamp, stampAt, length) => {
      const merged = inHeap(cells);
      kernels.mergeFlags(merged, at, inHeap(stamp), stampAt, length);
      const expected = cells.map((cell, i) => (i >= at && i < at + length ? cell | stamp[stampAt + i - at] : cell));
      expect([...merged]).toEqual([...expected]);
    });
  });

  test("an amount is added to its range alone, and a flag in any sum is noticed", () => {
    holds(
      [start, count, fc.nat(109), byte, fc.constantFrom(16, -16), flags],
      (at, length, odd, value, amount, wanted) => {
        const cells = new Uint8Array(110).fill(-amount).with(odd, value);
        const sums = inHeap(cells);
        const noticed = kernels.addToCells(sums, at, length, amount, wanted);
        const expected = cells.map((cell, i) => (i >= at && i < at + length ? cell + amount : cell));
        expect([...sums]).toEqual([...expected]);
        expect(Boolean(noticed)).toBe(expected.subarray(at, at + length).some((sum) => sum & wanted));
      },
    );
  });
});
