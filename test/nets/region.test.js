// A small change to a routed chip is routed and checked in its own region.
import fc from "fast-check";
import { expect, test } from "vitest";
import { generate, route } from "../../dist/index.js";
import { Checker } from "../../src/check/checker.js";
import { checkDesign } from "../../src/check/design.js";
import { Focus } from "../../src/check/focus.js";
import { regionOf } from "../../src/chip/worklist/region.js";
import { listWork } from "../../src/chip/worklist/worklist.js";
import { nameAt } from "../../src/model/design.js";
import { overlaps } from "../../src/model/geometry.js";
import { wiringOfLists } from "../../src/model/wiring.js";
import { designOf, routeFully } from "../route/routed.js";
import { defText, lefText } from "../support/texts.js";

const lef = lefText();
const at = (name, x, y) => `${name} INV + PLACED ( ${x}000 ${y}000 ) N`;
const OLD = "old ( u3 Y ) ( u4 A ) + ROUTED M1 ( 302500 305500 ) ( 310500 * )";
const wide = (more = {}) =>
  defText({
    die: "( 0 0 ) ( 400000 400000 )",
    components: [at("u1", 10, 10), at("u2", 60, 10), at("u3", 300, 300), at("u4", 310, 300)],
    nets: ["a ( u1 Y ) ( u2 A )", OLD],
    ...more,
  });

async function regionIn(def) {
  const design = await designOf(def, lef);
  return regionOf(design, listWork(design, {}, expect.fail));
}

test("a map's unmarked boxes cover each unmarked square once, and no other", () => {
  const square = fc.tuple(fc.nat(7), fc.nat(7)).map(([x, y]) => ({ x0: x, y0: y, x1: x + 1, y1: y + 1 }));
  const property = fc.property(fc.array(square, { maxLength: 30 }), square, (marked, probe) => {
    const map = new Focus({ x0: 0, y0: 0, x1: 7, y1: 7 }, 1, new Uint8Array(64));
    for (const { x0, y0 } of marked) map.mark({ x0, y0, x1: x0, y1: y0 });
    const covering = map.boxesOf(0).filter((box) => overlaps(box, probe));
    expect(covering).toHaveLength(marked.some((box) => overlaps(box, probe)) ? 0 : 1);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a region follows a net's two ways with one bend, and only on a chip with wiring", async () => {
  const components = [at("u1", 10, 380), at("u2", 380, 10), at("u3", 300, 300), at("u4", 310, 300)];
  const region = await regionIn(wide({ components }));
  const holds = ([x, y]) => region.isWithin(0, 1000 * x, 1000 * y, 1000 * x, 1000 * y);
  const places = [
    [10, 200],
    [200, 10],
    [380, 200],
    [200, 380],
    [200, 200],
  ];
  expect(places.map(holds)).toEqual([true, true, true, true, false]);
  expect(await regionIn(wide({ nets: ["a ( u1 Y ) ( u2 A )"] }))).toBeUndefined();
});

test("a net whose only way leads out of its region is routed on the whole die", async () => {
  const def = wide({
    blockages: ["M1", "M2", "M3"].map((layer) => `LAYER ${layer} RECT ( 30000 0 ) ( 40000 200000 )`),
  });
  expect((await regionIn(def)).isWithin(0, 35_000, 200_000, 35_000, 400_000)).toBe(false);
  const { report } = await routeFully({ def, lef });
  expect(report.wireMicrons).toBeGreaterThan(400);
  expect(report.stages.filter(({ name }) => name === "repair")).toHaveLength(1);
});

test("a fault of old wiring far from the change is still reported", async () => {
  const def = wide({ nets: ["a ( u1 Y ) ( u2 A )", OLD.replace("310500", "312500")] });
  const { report } = await route({ def, lef, reroute: ["a"] });
  expect([report.unrouted, report.faults.map(({ kind }) => kind)]).toEqual([[], ["short"]]);
});

test("rerouted nets of a dense chip come out legal, the same on both engines, and the others keep their bytes", async () => {
  const chip = generate({ nets: 3000 });
  const whole = await routeFully(chip);
  const { nets } = await designOf(whole.def, chip.lef);
  const reroute = [5, 1500, 2900].map((net) => nameAt(nets.names, net));
  const request = { def: whole.def, lef: chip.lef, reroute };
  const { def, report } = await routeFully(request);
  expect(report.rerouted).toEqual(reroute);
  expect(report.wireMicrons).toBeLessThan(1.001 * whole.report.wireMicrons);
  const others = (text) => text.split(";").filter((item) => !reroute.includes(/^\s*- (\S+)/.exec(item)?.[1]));
  expect(others(def)).toEqual(others(whole.def));
  expect((await routeFully({ ...request, engine: "ts" })).def === def).toBe(true);
});

test.each([
  ["", "M1 ( 12500 15500 ) VIA12 ( * 17500 ) ( 60500 * ) ( * 15500 ) VIA12"],
  ["open", "M1 ( 12500 15500 ) VIA12 ( * 17500 ) ( 60500 * ) ( * 15500 )"],
  ["short", "M1 ( 12500 15500 ) ( 62500 * )"],
])("the check of one net finds what that of the chip does: %j", async (kinds, path) => {
  const design = await designOf(wide({ nets: [`a ( u1 Y ) ( u2 A ) + ROUTED ${path}`, OLD] }), lef);
  const faults = new Checker(design, wiringOfLists(design.nets.count, new Map()), Infinity).faultsOfNets([0]);
  expect(faults).toMatchObject(checkDesign(design).faults);
  expect(faults.map(({ kind }) => kind).join()).toBe(kinds);
});
