import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bindKernels } from "../../src/kernels/engine.js";
import { Heap } from "../../src/kernels/heap.js";
import { copyOf } from "../../src/kernels/records.js";
import { ENGINES } from "./routing.js";

const heap = new Heap(1 << 20);
const inHeap = (values) => copyOf(heap, Int32Array.from(values));

const holds = (arbitraries, predicate) =>
  fc.assert(
    fc.property(...arbitraries, (...values) => heap.scope(() => predicate(...values))),
    { seed: 1, numRuns: 200 },
  );
const rising = (values) => values.toSorted((a, b) => a - b);
const lines = fc.uniqueArray(fc.integer({ min: -200, max: 200 }), { minLength: 2, maxLength: 30 }).map(rising);
const distance = fc.integer({ min: 1, max: 40 });

describe.each(ENGINES)("on the %s engine", (engine) => {
  const kernels = bindKernels(engine, heap);

  test("the closest and the farthest neighbours are found", () => {
    holds([lines], (all) => {
      const gaps = all.slice(1).map((line, i) => line - all[i]);
      expect(kernels.closestLines(inHeap(all), all.length)).toBe(Math.min(...gaps));
      expect(kernels.widestGap(inHeap(all), all.length)).toBe(Math.max(...gaps));
    });
  });

  test("a line is merged in unless it is too near one that is there", () => {
    holds([lines, lines, distance], (kept, more, gap) => {
      const expected = [...kept];
      for (const line of more) if (expected.every((other) => Math.abs(other - line) >= gap)) expected.push(line);
      const merged = heap.ints(kept.length + more.length);
      const count = kernels.mergeLines(merged, inHeap(kept), kept.length, inHeap(more), more.length, gap);
      expect([...merged.subarray(0, count)]).toEqual(rising(expected));
    });
  });

  test("each line is found among others", () => {
    holds([lines, lines], (all, more) => {
      const others = rising([...new Set([...more, ...all.filter((line) => line % 3 === 0)])]);
      const indices = heap.ints(all.length);
      kernels.matchLines(indices, inHeap(all), all.length, inHeap(others), others.length);
      expect([...indices]).toEqual(all.map((line) => others.indexOf(line)));
    });
  });

  test("a keep-out reaches the last stop at which a wire would start too near", () => {
    holds([lines, fc.nat(10), distance], (stops, pad, gap) => {
      const [low, high] = [-pad, pad].map((shift) => stops.map((stop) => stop + shift));
      const keepOut = heap.ints(stops.length);
      kernels.findKeepOuts(keepOut, inHeap(low), inHeap(high), stops.length, gap);
      expect([...keepOut]).toEqual(high.map((end) => low.findLastIndex((start) => start < end + gap)));
      const reaches = stops.map((stop, i) => stops[keepOut[i]] - stop);
      expect(kernels.longestKeepOut(keepOut, inHeap(stops), stops.length)).toBe(Math.max(...reaches));
    });
  });

  test("loosened ends cover their pads, and keep the gap wherever the pads did", () => {
    holds([lines, fc.nat(10), distance, fc.constantFrom(1, 5)], (stops, pad, gap, unit) => {
      const [low, high, keepOut] = [0, 1, 2].map(() => heap.ints(stops.length));
      kernels.loosenEnds(low, high, keepOut, inHeap(stops), stops.length, pad, gap, unit);
      stops.forEach((stop, i) => {
        for (const growth of [stop - pad - low[i], high[i] - stop - pad]) expect(growth % unit).toBe(0);
        expect(Math.min(stop - low[i], high[i] - stop)).toBeGreaterThanOrEqual(pad);
        const facing = low.filter((_, j) => stops[j] - stop >= 2 * pad + gap);
        expect(Math.min(...facing) - high[i]).toBeGreaterThanOrEqual(gap);
      });
    });
  });
});
