import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { checkDesign } from "../../src/check/design.js";
import { wholeLayer } from "../../src/check/tiles.js";
import { rect, scene, shape, via, wire } from "./scene.js";

const sieve = vi.hoisted(() => ({ isOn: true, kept: 0 }));
vi.mock("../../src/check/sieve.js", async (original) => {
  const { doubtfulBatches } = await original();
  return {
    *doubtfulBatches(inspection, shapes, ...rest) {
      if (!sieve.isOn) return yield wholeLayer(shapes);
      for (const batch of doubtfulBatches(inspection, shapes, ...rest)) {
        sieve.kept += batch.members.length;
        yield batch;
      }
    },
  };
});

const RUNS = Number(process.env.RANDOM_SCENES ?? 1200);
const between = (min, max) => fc.noBias(fc.integer({ min, max }));
const few = (arbitrary, maxLength) => fc.array(arbitrary, { maxLength });
const box = (side) =>
  fc
    .tuple(between(0, side), between(0, side), between(4, 11), between(4, 11))
    .map(([x, y, w, h]) => [x, y, x + w, y + h]);
const item = (side) =>
  fc.oneof(
    { weight: 4, arbitrary: box(side).map((corners) => rect(...corners)) },
    box(side).map(([x0, y, x1]) => wire(x0, y, x1, y)),
    box(side).map(([x, y]) => via(x, y)),
  );
const shapes = (side, most) =>
  few(
    box(side).map((corners) => shape(...corners)),
    most,
  );
const spacingTable = {
  widths: [0, 8],
  runLengths: [0, 5],
  spacings: [
    [2, 2],
    [3, 6],
  ],
};
const rules = fc.constantFrom(
  { spacing: 0 },
  { spacing: 3 },
  { spacing: 2, spacingTable },
  { spacing: 2, endOfLine: [{ spacing: 6, width: 7, within: 2 }] },
  { spacing: 1, minArea: 60 },
);

/** One net that is dense, so that most of its pairs are harmless, and sometimes others around it. */
const scenes = fc
  .record({
    rules,
    wiring: few(item(12), 5),
    special: few(item(20), 1),
    ports: shapes(20, 2),
    foreign: few(item(45), 1),
    pin: shapes(12, 2),
    obstructions: shapes(45, 1),
    placed: few(fc.tuple(between(-10, 10), between(-10, 10), between(0, 7)), 1),
    use: fc.constantFrom(undefined, "power"),
    edge: fc.constantFrom(1000, 1000, 1000, 8),
  })
  .map(({ rules, wiring, special, ports, foreign, pin, obstructions, placed, use, edge }) =>
    scene({
      rules,
      cutRules: { spacing: 3 },
      cell: { width: 20, height: 20, pins: [{ name: "A", use: "signal", shapes: pin }], obstructions },
      placed,
      nets: { a: { wiring, special, ports, use, pins: placed.map((_, i) => [i, 0]) }, b: { wiring: foreign } },
      die: { x0: -1000, y0: -1000, x1: edge, y1: 1000 },
    }),
  );

function verdict(design, isOn, manner) {
  sieve.isOn = isOn;
  const { faults, notes } = checkDesign(design, undefined, Infinity, manner);
  const summary = (list) =>
    [...new Set(list.map(({ kind, layer, nets }) => `${kind} ${layer} ${nets.toSorted()}`))].sort();
  return { faults: summary(faults), notes: summary(notes) };
}

test("the sieve hides no fault from the rules, on either engine, and passes many scenes without them", () => {
  let passed = 0;
  const property = fc.property(scenes, (design) => {
    const all = verdict(design, false, { engine: "ts" });
    sieve.kept = 0;
    // Where its squares cut through a fault, a part without new metal may become a note as well.
    expect(verdict(design, true, { engine: "wasm" })).toEqual({ ...all, notes: expect.arrayContaining(all.notes) });
    passed += sieve.kept === 0;
    expect(verdict(design, true, { engine: "ts", takesNotes: false }).faults).toEqual(all.faults);
  });
  fc.assert(property, { seed: 1, numRuns: RUNS });
  expect(Math.min(passed, RUNS - passed)).toBeGreaterThan(RUNS / 10);
});
