import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { Checker } from "../../src/check/checker.js";
import { checkDesign } from "../../src/check/design.js";
import { Parts } from "../../src/check/parts.js";
import { screen } from "../../src/check/screening.js";
import { placeOf } from "../../src/chip/stages/blame.js";
import { grow, touches } from "../../src/model/geometry.js";
import { noWiring, RULE_RECT } from "../../src/model/wiring.js";
import { withPool } from "../support/pool.js";
import { CUT, rect, scene, shape, via, wire } from "./scene.js";

// Turned off, the broad phase still joins the metal, but doubts every place and every piece.
const broad = vi.hoisted(() => ({ isOn: true, doubts: 0 }));
vi.mock("../../src/check/broad-phase.js", async (original) => {
  const { broadPhase } = await original();
  return {
    *broadPhase(inspection, watch) {
      const { solids, markers, pieces } = yield* broadPhase(inspection, watch);
      broad.doubts += pieces.length + markers.marked().length;
      if (broad.isOn) return { solids, markers, pieces };
      markers.squares.marks.fill(1);
      const all = new Map();
      for (let at = 0; at < inspection.workspace.count; at++) {
        const { role, isMerged, piece } = solids.at(at);
        if (!isMerged && role !== "obstruction" && role !== "contact") all.set(piece, [...(all.get(piece) ?? []), at]);
      }
      return { solids, markers, pieces: [...all.values()] };
    },
  };
});

const RUNS = Number(process.env.RANDOM_SCENES ?? 60);
const between = (min, max) => fc.noBias(fc.integer({ min, max }));
const few = (arbitrary, maxLength) => fc.array(arbitrary, { maxLength });
const box = (side) => fc.tuple(between(0, side), between(0, side), between(2, 11), between(3, 11));
const corners = ([x, y, width, height], dx, dy) => [x + dx, y + dy, x + dx + width, y + dy + height];
const DRAW = {
  rect: (...sides) => rect(...sides),
  ruled: (...sides) => [RULE_RECT, ...rect(...sides).slice(1)],
  wire: (x0, y, x1) => wire(x0, y, x1, y),
  via: (x, y) => via(x, y),
  cut: (x, y) => rect(x, y, x + 2, y + 2, CUT),
};
const item = (side) =>
  fc.tuple(fc.constantFrom("rect", "rect", "rect", "ruled", "wire", "via", "via", "cut"), box(side));

/** One net that is dense, so that most of its pairs are harmless, and sometimes others around it. */
const spot = fc.record({
  wiring: few(item(12), 6),
  special: few(item(20), 1),
  ports: few(box(20), 1),
  foreign: few(item(30), 2),
  placed: few(fc.tuple(between(-10, 10), between(-10, 10), between(0, 7)), 1),
  blockages: few(fc.tuple(box(40), fc.constantFrom({}, {}, { spacing: 7 }, { designRuleWidth: 9 })), 1),
  use: fc.constantFrom(undefined, undefined, "power"),
  rule: fc.constantFrom(-1, -1, -1, 0),
});
const EMPTY = { wiring: [], special: [], ports: [], foreign: [], placed: [], blockages: [], rule: -1 };
const cell = {
  width: 20,
  height: 20,
  pins: [{ name: "A", use: "signal", shapes: [shape(2, 2, 9, 12), shape(2, 8, 14, 12)] }],
  obstructions: [shape(17, 0, 20, 20)],
};
const wireRule = { name: "R", widths: [4, 2, 4], spacings: [6, 0, 6], minCuts: [1, 1, 1], vias: [] };

/** The spots side by side, so that the bands and the squares cut through them anyhow. */
function chip(spots, rules, cutRules, obstructionsAreMinWidth) {
  const [nets, placed, blockages] = [{}, [], []];
  for (const [i, each] of spots.entries()) {
    const [dx, dy] = [(i % 17) * 71, Math.floor(i / 17) * 71];
    const drawn = (items) => items.map(([kind, sides]) => DRAW[kind](...corners(sides, dx, dy)));
    const pins = each.placed.map(([x, y, turn]) => [placed.push([x + dx, y + dy, turn]) - 1, 0]);
    const ports = each.ports.map((sides) => shape(...corners(sides, dx, dy)));
    nets[`a${i}`] = {
      wiring: drawn(each.wiring),
      special: drawn(each.special),
      ports,
      pins,
      use: each.use,
      rule: each.rule,
    };
    nets[`b${i}`] = { wiring: drawn(each.foreign) };
    blockages.push(...each.blockages.map(([sides, own]) => ({ ...shape(...corners(sides, dx, dy)), ...own })));
  }
  const die = { x0: -1000, y0: -1000, x1: 16 * 71, y1: 1e5 };
  return scene({
    rules,
    cutRules,
    cell,
    placed,
    nets,
    blockages,
    die,
    technology: { wireRules: [wireRule], obstructionsAreMinWidth },
  });
}

function verdict(design, isOn, manner) {
  broad.isOn = isOn;
  const { faults, notes } = checkDesign(design, undefined, Infinity, manner);
  const summary = (list) =>
    [...new Set(list.map(({ kind, layer, nets }) => `${kind} ${layer} ${nets.toSorted()}`))].sort();
  return { faults: summary(faults), notes: summary(notes) };
}

const TABLE = "SPACINGTABLE PARALLELRUNLENGTH 0 12 WIDTH 0 1 1 WIDTH 8 3 6 ;";

const RULE_SETS = [
  ["notch", "SPACING 3 ;", "SPACING 3 ;"],
  ["parallel-run", TABLE, "SPACING 5 CENTERTOCENTER ;"],
  ["parallel-run", "SPACINGTABLE TWOWIDTHS WIDTH 0 1 2 WIDTH 7 PRL 3 2 7 ; SPACING 3 SAMENET ;", "SPACING 4 SAMENET ;"],
  ["parallel-run", "SPACINGTABLE PARALLELRUNLENGTH 0 9 14 WIDTH 0 1 1 3 WIDTH 6 1 5 5 WIDTH 9 2 5 8 ;", ""],
  ["end-of-line", "SPACING 6 ENDOFLINE 7 WITHIN 2 ;", "SPACING 4 ADJACENTCUTS 2 WITHIN 7 ;"],
  ["end-of-line", "SPACING 3 ENDOFLINE 7 WITHIN 4 ENDTOEND 8 PARALLELEDGE 9 WITHIN 5 ;", ""],
  ["end-keep-out", "EOLKEEPOUT 6 EXTENSION 3 4 5 CORNERONLY ; EOLKEEPOUT 5 EXTENSION 0 1 7 ;", ""],
  ["corner-spacing", "CORNERSPACING CONVEXCORNER EXCEPTEOL 5 WIDTH 0 SPACING 6 WIDTH 8 SPACING 11 ;", ""],
  ["min-step", "AREA 60 ; MINENCLOSEDAREA 30 ; MINSTEP 3 MAXEDGES 1 ;", ""],
  ["minimum-cut", "MINSIZE 5 9 ; MAXWIDTH 11 ; MINIMUMCUT 2 WIDTH 8 ;", ""],
  ["width-table", "WIDTHTABLE 4 6 9 ; RIGHTWAYONGRIDONLY ;", ""],
  ["rect-only", "RECTONLY ;", ""],
];

test.each(RULE_SETS)("the broad phase hides no fault, such as %s, on either engine", (kind, lef, cutRules) => {
  const seed = lef.length + Number(process.env.SEED ?? 0);
  const design = chip(fc.sample(spot, { seed, numRuns: 2 * RUNS }), { spacing: 1, lef }, cutRules, seed % 2 === 0);
  const all = verdict(design, false, { engine: "ts" });
  expect(all.faults.some((fault) => fault.startsWith(kind))).toBe(true);
  const { faults, notes } = verdict(design, true, { engine: "wasm" });
  expect(faults).toEqual(all.faults);
  expect(all.notes).toEqual(expect.arrayContaining(notes));
  expect(verdict(design, true, { engine: "ts", takesNotes: false }).faults).toEqual(all.faults);
});

test.each(RULE_SETS)(
  "a screening in small tiles doubts where there is %s, and joins what is joined",
  async (_, lef, cutRules) => {
    const spots = fc.sample(spot, { seed: lef.length, numRuns: RUNS }).flatMap((each) => [each, EMPTY, EMPTY]);
    const design = chip(spots, { spacing: 1, lef }, cutRules, lef.length % 2 === 0);
    const added = noWiring(design.nets.count);
    broad.isOn = true;
    const all = new Checker(design, added, Infinity).faults();
    const summary = (faults) =>
      [...new Set(faults.map(({ kind, layer, nets }) => `${kind} ${layer} ${nets.toSorted()}`))].sort();
    expect(all.filter(({ kind }) => kind === "open").length).toBeGreaterThan(0);

    const { doubts } = await withPool("ts", 1, (pool) => screen(new Parts(design, added), pool, undefined, 1));
    const isDoubted = (fault) => doubts.some((doubt) => touches(grow(doubt, 1), placeOf(design, fault)));
    expect(all.filter((fault) => fault.kind !== "open" && !isDoubted(fault))).toEqual([]);
    const hasWiring = ({ x0, y0 }) => Math.floor((x0 + 15) / 71 + 17 * Math.floor((y0 + 15) / 71)) % 3 === 0;
    expect(doubts.filter(hasWiring).length).toBeGreaterThan(0.9 * doubts.length);

    const screened = await withPool("wasm", 2, (pool) => new Checker(design, added, Infinity).screenedFaults(pool, 1));
    expect(summary(screened)).toEqual(summary(all));
  },
);

test("the broad phase doubts nothing in plain wiring under 7 nm rules", () => {
  const lef = `SPACING 4 ENDOFLINE 5 WITHIN 5 ENDTOEND 7 ; EOLKEEPOUT 5 EXTENSION 0 3 7 CORNERONLY ; AREA 30 ;
    CORNERSPACING CONVEXCORNER WIDTH 0 SPACING 5 ; RECTONLY ; WIDTHTABLE 4 20 ; MINENCLOSEDAREA 99 ;`;
  const nets = {};
  for (let i = 0; i < 900; i++) {
    const [x, y] = [(i % 30) * 40 + (i % 60 < 30 ? 0 : 16), Math.floor(i / 30) * 8];
    nets[`n${i}`] = { wiring: [wire(x, y, x + 20, y), wire(x + 10, y, x + 26, y), rect(x + 4, y - 2, x + 10, y + 2)] };
  }
  broad.doubts = 0;
  expect(verdict(scene({ rules: lef, nets }), true)).toEqual({ faults: [], notes: [] });
  expect(broad.doubts).toBe(0);
});

test("the broad phase doubts no pad near a wide rail, until its run is long enough to matter", () => {
  const rules = "SPACINGTABLE PARALLELRUNLENGTH 0 12 WIDTH 0 2 2 WIDTH 8 2 6 ;";
  const stubTo = (x) => [rect(20, 14, 24, 24), rect(18, 14, 26, 18), rect(22, 14, x, 18)];
  const check = (x) =>
    verdict(scene({ rules, nets: { rail: { wiring: [rect(0, 0, 90, 10)] }, a: { wiring: stubTo(x) } } }), true);
  broad.doubts = 0;
  expect([check(30).faults, broad.doubts]).toEqual([[], 0]);
  expect(check(31).faults).toEqual([expect.stringMatching(/^parallel-run/)]);
});

test("without notes, the supplies that are left out hide no fault", () => {
  const spots = fc.sample(spot, { seed: 5, numRuns: 2 * RUNS });
  // With no pin tied to a supply, only the special wiring near other wiring is looked at.
  const grid = spots.map((each, i) =>
    i % 2 === 0
      ? { ...each, use: undefined }
      : { ...each, use: "power", special: each.wiring, wiring: [], ports: [], placed: [], rule: -1 },
  );
  const design = chip(grid, { spacing: 1, lef: TABLE }, "SPACING 4 ADJACENTCUTS 2 WITHIN 7 ;", false);
  expect(new Parts(design).hasTies).toBe(false);
  const { faults } = verdict(design, true);
  expect(faults.filter((fault) => /a\d*[13579],/.test(fault)).length).toBeGreaterThan(5);
  expect(verdict(design, true, { takesNotes: false }).faults).toEqual(faults);
});
