import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check } from "../../src/check.js";
import { readChip } from "../../src/formats/chip.js";
import { RECT } from "../../src/model/wiring.js";
import { Etching } from "../../src/rules/antenna/etching.js";
import { exposedSize } from "../../src/rules/antenna/exposed.js";
import { NetMetal } from "../../src/rules/antenna/net-metal.js";
import { antennaViolations } from "../../src/rules/antenna/violations.js";
import { hasShared, sharedPath, source } from "../support/shared.js";
import { cell, chip, library } from "./chip.js";

const CELLS = { g: ["GATE", 0], h: ["GATE", 20], d: ["DRIVER", 10], far: ["DRIVER", 40] };
const antennas = ({ faults }) => faults.filter(({ kind }) => kind === "antenna");
const brief = (report) => antennas(report).map(({ pin, layer, ratio, limit }) => [pin, layer, ratio, limit]);
const faultsOf = async (rules, net, cells = CELLS, more) =>
  brief(await check({ def: chip({ cells, nets: { n: net } }), lef: library(rules, more) }));

// Outside the pin, this wire is 5 by 0.2: its area is 1, and its side area 5.2. The gate's area is 0.1.
const ALONE = "( g A ) + ROUTED M1 ( 0.5 1.5 ) ( 5.6 1.5 )";
// 9.6 by 0.2, from pin to pin: 1.92, and 9.8. The diffusion's area is 0.5.
const DRIVEN = "( g A ) ( d A ) + ROUTED M1 ( 0.5 1.5 ) ( 10.5 1.5 )";
// To the first wire it adds a cut of 0.04, and 3 by 0.2 on M2: 0.6, and 3.2.
const BENT = `${ALONE} V12 ( 5.6 4.3 )`;

describe("each limit", () => {
  it.each([
    ["area", "M1", "ANTENNAAREARATIO # ;", ALONE, 10],
    ["side area", "M1", "ANTENNASIDEAREARATIO # ;", ALONE, 52],
    ["a DIFF rule, without diffusion", "M1", "ANTENNADIFFAREARATIO # ;", ALONE, 10],
    ["a DIFF rule, in place of the plain one", "M1", "ANTENNAAREARATIO 1 ; ANTENNADIFFAREARATIO # ;", DRIVEN, 19.2],
    ["the plain rule, in place of the DIFF one", "M1", "ANTENNAAREARATIO # ; ANTENNADIFFAREARATIO 1 ;", ALONE, 10],
    ["a table", "M1", "ANTENNADIFFSIDEAREARATIO PWL ( ( 0 1 ) ( 0.5 # ) ( 1 999 ) ) ;", DRIVEN, 98],
    ["a table with no spaces", "M1", "ANTENNADIFFSIDEAREARATIO PWL ((0 1)(0.5 #)(1 999));", DRIVEN, 98],
    ["a cut", "V1", "ANTENNAAREARATIO # ;", BENT, 0.4],
    ["an upper layer alone", "M2", "ANTENNAAREARATIO # ;", BENT, 6],
    ["cumulative area", "M2", "ANTENNACUMAREARATIO # ;", BENT, 16],
    ["cumulative side area", "M2", "ANTENNACUMDIFFSIDEAREARATIO # ;", BENT, 84],
    ["a factor", "M1", "ANTENNAAREARATIO # ; ANTENNAAREAFACTOR 3 ; ANTENNASIDEAREAFACTOR 7 ;", ALONE, 30],
    ["a side factor", "M1", "ANTENNASIDEAREARATIO # ; ANTENNASIDEAREAFACTOR 2 ;", ALONE, 104],
    ["DIFFUSEONLY, without", "M1", "ANTENNADIFFAREARATIO # ; ANTENNAAREAFACTOR 0.5 DIFFUSEONLY ;", ALONE, 10],
    ["DIFFUSEONLY, with", "M1", "ANTENNADIFFAREARATIO # ; ANTENNAAREAFACTOR 0.5 DIFFUSEONLY ;", DRIVEN, 9.6],
    ["gate plus diffusion", "M1", "ANTENNADIFFAREARATIO # ; ANTENNAGATEPLUSDIFF 0.6 ;", DRIVEN, 4.8],
    ["area minus diffusion", "M1", "ANTENNADIFFAREARATIO # ; ANTENNAAREAMINUSDIFF 2 ;", DRIVEN, 9.2],
    ["a reduction", "M1", "ANTENNADIFFAREARATIO # ; ANTENNAAREADIFFREDUCEPWL ( ( 0 1 ) ( 1 0 ) ) ;", DRIVEN, 9.6],
    [
      "a table in a property",
      "M1",
      'ANTENNADIFFAREARATIO # ; PROPERTY LEF58_ANTENNAGATEPLUSDIFF "ANTENNAGATEPLUSDIFF OXIDE1 PWL ( ( 0 0 ) ( 0.5 0.1 ) ) ;" ;',
      DRIVEN,
      9.6,
    ],
  ])("holds on both sides: %s", async (_, layer, rule, net, ratio) => {
    const at = (limit) => faultsOf({ [layer]: rule.replace("#", limit) }, net);
    const below = Number((ratio - 0.01).toFixed(2));
    expect(await at(ratio)).toEqual([]);
    expect(await at(below)).toEqual([["g/A", layer, ratio, below]]);
  });

  it("reads a table between its points, and beyond them", async () => {
    const limitOf = async (table) => (await faultsOf({ M1: `ANTENNADIFFAREARATIO PWL ( ${table} ) ;` }, DRIVEN))[0][3];
    expect(await limitOf("( 0 2 ) ( 2 10 )")).toBe(4);
    expect(await limitOf("( 0 2 ) ( 0.25 3 )")).toBe(4);
    expect(await limitOf("( 0 2 ) ( 0.5 2 ) ( 0.5 7 ) ( 9 7 )")).toBe(7);
  });

  it("adds cuts to metal only where the LEF says so", async () => {
    const joined = "ANTENNACUMROUTINGPLUSCUT ;";
    expect(await faultsOf({ V1: joined, M2: `ANTENNACUMAREARATIO 16 ; ${joined}` }, BENT)).toEqual([
      ["g/A", "M2", 16.4, 16],
    ]);
  });
});

describe("what a gate reaches", () => {
  const rules = { M1: "ANTENNADIFFAREARATIO 2 ;" };

  it("shares the charge among joined gates", async () => {
    expect(await faultsOf(rules, "( g A ) ( h A ) + ROUTED M1 ( 0.5 1.5 ) ( 20.5 1.5 )")).toEqual([
      ["g/A", "M1", 19.6, 2],
      ["h/A", "M1", 19.6, 2],
    ]);
  });

  it("ends at a jumper", async () => {
    const jumper = "M1 ( 0.5 1.5 ) ( 1.5 1.5 ) V12 ( 2.5 1.5 ) V12 ( 40.5 1.5 )";
    expect(await faultsOf(rules, `( g A ) ( far A ) + ROUTED ${jumper}`)).toEqual([]);
  });

  it("counts metal that overlaps once", async () => {
    expect(await faultsOf(rules, `${ALONE} NEW M1 ( 2 1.5 ) ( 4 1.5 )`)).toEqual([["g/A", "M1", 10, 2]]);
  });

  it("holds only inputs and the first oxide to a limit", async () => {
    const other = (pin) => faultsOf(rules, ALONE, { g: ["OTHER", 0] }, cell("OTHER", "CORE", 1, pin));
    expect(await other("DIRECTION OUTPUT ; ANTENNAGATEAREA 0.1 ;")).toEqual([]);
    expect(await other("ANTENNAGATEAREA 0.2 LAYER M1 ; ANTENNAMODEL OXIDE2 ; ANTENNAGATEAREA 9 ;")).toEqual([
      ["g/A", "M1", 5, 2],
    ]);
  });
});

describe("check", () => {
  const def = chip({ cells: CELLS, nets: { n: ALONE } });
  const lef = library({ M1: "ANTENNASIDEAREARATIO 40 ;" });

  it("names the net, the pin, the layer, the ratio and the limit", async () => {
    const { clean, counts, faults, warnings } = await check({ def, lef });
    expect([clean, counts.antenna, warnings]).toEqual([false, 1, []]);
    expect(faults).toEqual([
      {
        kind: "antenna",
        layer: "M1",
        nets: ["n"],
        pin: "g/A",
        ratio: 52,
        limit: 40,
        box: { x0: 0.3, y0: 1.3, x1: 0.7, y1: 1.7 },
        message: "M1 at (0.5, 1.5): pin g/A (net n) has an antenna side-area ratio of 52, and the limit is 40",
      },
    ]);
    expect(await check({ def, lef, maxFaults: 0 })).toMatchObject({ clean: false, faults: [], truncated: true });
  });

  it("can leave antennas out", async () => {
    expect(await check({ def, lef, antenna: false })).toMatchObject({ clean: true, faults: [] });
    await expect(check({ def, lef, antenna: "no" })).rejects.toThrow("antenna must be true or false");
  });

  it.each([
    ["ANTENNAMODEL OXIDE2 ; ANTENNAAREARATIO 1 ;", "other oxides than OXIDE1"],
    ["THICKNESS 0 ; ANTENNASIDEAREARATIO 1 ;", "without a THICKNESS"],
  ])("warns of what it cannot judge: %s", async (M1, warning) => {
    const { clean, warnings } = await check({ def, lef: library({ M1 }) });
    expect([clean, warnings]).toEqual([true, [expect.stringContaining(warning)]]);
  });

  it.each([
    ["ANTENNAAREARATIO -1 ;", "a number of at least 0"],
    ["ANTENNAMODEL THIN ;", "an oxide"],
    ["ANTENNADIFFAREARATIO PWL ( ( 0 1 ) ( 2 ) ) ;", "expected a table"],
    ["ANTENNADIFFAREARATIO PWL ( ( 2 1 ) ( 1 2 ) ) ;", "must rise"],
  ])("refuses %s", async (M1, reason) => {
    await expect(check({ def, lef: library({ M1 }) })).rejects.toThrow(new RegExp(`^LEF:4: .*${reason}`));
  });
});

const small = (max) => fc.integer({ min: 0, max });

it("measures wiring outside pins as counting squares does", () => {
  const box = fc
    .tuple(small(9), small(9), small(5), small(5))
    .map(([x0, y0, width, height]) => ({ x0, y0, x1: x0 + width + 1, y1: y0 + height + 1 }));
  const property = fc.property(fc.array(box), fc.array(box, { maxLength: 3 }), (wiring, pins) => {
    const covers = (boxes, x, y) => boxes.some(({ x0, y0, x1, y1 }) => x0 <= x && x < x1 && y0 <= y && y < y1);
    const at = (x, y) => Number(covers(wiring, x, y) && !covers(pins, x, y));
    const size = { area: 0, outline: 0 };
    for (let x = 0; x < 17; x++) {
      for (let y = 0; y < 17; y++) {
        size.area += at(x, y);
        size.outline += (at(x, y) ^ at(x - 1, y)) + (at(x, y) ^ at(x, y - 1));
      }
    }
    expect(exposedSize(wiring, pins)).toEqual(size);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("loses no violation to its bounds", async () => {
  const lef = library({
    M1: "ANTENNASIDEAREARATIO 30 ; ANTENNADIFFAREARATIO PWL ( ( 0 9 ) ( 1 2 ) ) ; ANTENNAAREAFACTOR 2 DIFFUSEONLY ;",
    M2: "ANTENNACUMDIFFSIDEAREARATIO 45 ; ANTENNAAREADIFFREDUCEPWL ( ( 0 1 ) ( 1 3 ) ) ;",
  });
  const cells = { g: ["GATE", 0], h: ["GATE", 1], d: ["DRIVER", 3] };
  const wiring = "( g A ) ( h A ) ( d A ) + ROUTED M1 ( 0.5 1.5 ) V12";
  const { design } = await readChip(chip({ cells, nets: { n: wiring } }), [lef]);
  const item = fc
    .tuple(small(1), small(30), small(6), small(20), small(4))
    .map(([metal, x, y, dx, dy]) => [RECT, 2 * metal, ...[x, 11 + y, x + dx + 1, 12 + y + dy].map((at) => 100 * at)]);
  let found = 0;
  const property = fc.property(fc.array(item, { maxLength: 70, size: "max" }), small(69), (all, count) => {
    const items = all.slice(0, 1 + count);
    const added = { first: Int32Array.of(0, items.length), items: Int32Array.from(items.flat()) };
    const metal = new NetMetal(design, [design.wiring, added]);
    const etching = new Etching(design, metal);
    metal.load(0, 4);
    etching.start();
    const exact = [0, 1, 2, 3, 4].flatMap((layer) => etching.etch(layer).map(({ ratio }) => [layer, ratio]));
    expect(antennaViolations(design, added).map(({ layer, ratio }) => [layer, ratio])).toEqual(exact);
    expect(antennaViolations(design, added, [])).toEqual([]);
    found += Math.sign(exact.length);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(found).toBeGreaterThan(50);
  expect(found).toBeLessThan(250);
});

describe.skipIf(!hasShared())("OpenROAD's figures", () => {
  const both = (pins, ...rest) => pins.map((pin) => [pin, ...rest]);
  const GATES = ["output50/A", "_264_/B2"];

  it.each([
    [
      "ant_check",
      "ant_check.lef",
      [["output50/A", "met1", 275.2, 10], ...both(GATES, "met2", 209.46, 10), ...both(GATES, "met3", 43.22, 15.15)],
    ],
    ["check_disjoint_stubs", "ant_check.lef", both(["u1/A", "u2/A"], "li1", 20.08, 5)],
    ["check_output_pin_bridge", "ant_check.lef", both(["u2/A", "u3/A"], "li1", 26.83, 10.24)],
    ["sw130_random", "merged_spacing.lef.gz", [["output50/A", "met2", 421.83, 400]]],
  ])("are those of %s", async (name, lef, expected) => {
    const file = (path) => source(sharedPath("antenna", path));
    expect(brief(await check({ def: file(`${name}.def`), lef: file(lef) }))).toEqual(expected);
  });

  it.each([
    ["mgmt_gf180.openlane", "gf180", 17, 1125.66],
    ["sdr_ihp.librelane", "ihp", 0, 0],
  ])("are those of the flow's %s", async (name, technology, nets, worst) => {
    const lefs = ["tech", "cells"].map((part) => source(sharedPath("tech", `${technology}_${part}.lef.gz`)));
    const { design } = await readChip(source(sharedPath("designs", "routed", `${name}.def.gz`)), lefs);
    const violations = antennaViolations(design);
    expect(new Set(violations.map(({ net }) => net)).size).toBe(nets);
    expect(Math.max(0, ...violations.map(({ ratio }) => ratio))).toBeCloseTo(worst, 2);
  });
});
