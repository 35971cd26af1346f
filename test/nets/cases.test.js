// The small chips of test/cases that are about what is connected.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { listWork } from "../../src/chip/worklist/worklist.js";
import { readChip } from "../../src/formats/chip.js";
import { check, route } from "../../src/index.js";
import { textOf } from "../formats/read.js";
import { caseDesign, casePath, hasCase } from "../support/cases.js";
import { sources } from "../support/shared.js";

function files(name, def) {
  const [source, lef] = sources(caseDesign(name, def));
  return { def: source, lef };
}

const when = (name) => test.skipIf(!hasCase(name));
const kinds = ({ faults }) => faults.map(({ kind, nets }) => [kind, ...nets.toSorted()].join(" "));

async function routeClean(given, options) {
  const { def, report } = await route({ ...given, ...options });
  expect([report.unrouted, report.faults]).toEqual([[], []]);
  const verdict = await check({ ...given, def });
  expect(verdict.faults).toEqual([]);
  return { text: textOf(def), report, verdict };
}

describe("what is open until it is routed", () => {
  for (const [name, opens, hasSolution] of [
    ["tie-offs-in-specialnets", ["y", "VPWR"], true],
    ["tie-without-specialnets", ["VDD"], true],
    ["constant-nets-without-supply", ["one_", "zero_"], false],
    ["port-named-only-in-pins", ["a"], true],
    ["chip-pin-two-ports", ["a"], false],
    ["mustjoin", ["n0"], true],
    ["mustjoin-wiring-dropped", ["b"], false],
    ["unlisted-supply-pin", ["a"], false],
    ["ndr-net-written-wide", ["a", "b"], false],
  ]) {
    when(name)(name, async () => {
      expect(kinds(await check(files(name)))).toEqual(opens.map((net) => `open ${net}`));
      const { text } = await routeClean(files(name));
      expect((await routeClean({ ...files(name), def: text })).text).toBe(text);
      if (hasSolution) expect(kinds(await check(files(name, "solution.def")))).toEqual([]);
    });
  }
});

test("a pin of the chip with one of its two ports wired is open", async () => {
  expect(kinds(await check(files("chip-pin-two-ports", "routed.def")))).toEqual(["open a"]);
});

for (const [name, lastPath] of [
  ["mustjoin", /NEW met3 \( 18000.*\)/],
  ["port-named-only-in-pins", /NEW met2 \( 1610 7140 \) M2M3_PR/],
]) {
  when(name)(`${name} is open without the wire to the pin that NETS leaves out`, async () => {
    const def = readFileSync(casePath(name, "solution.def"), "utf8").replace(lastPath, "");
    expect((await check({ ...files(name), def })).counts.open).toBe(1);
  });
}

test("a wire across that of a MUSTJOIN net is a short", async () => {
  const name = "mustjoin-wiring-dropped";
  const def = readFileSync(casePath(name, "chip.def"), "utf8").replace(
    "b2 ) ;",
    "b2 ) + ROUTED M1 ( 1250 5250 ) ( 8750 * ) ;",
  );
  expect(kinds(await check({ ...files(name), def }))).toContain("short MUSTJOIN ( u1 A ) b");
});

for (const name of ["extension-at-via", "pattern-inside-name", "abutted-macro-pins"]) {
  when(name)(`${name} is clean, and needs no wire`, async () => {
    expect((await routeClean(files(name))).text).toBe(textOf(files(name).def.data));
  });
}

test("a supply's pin that PINS lacks is a warning", async () => {
  const { design } = await readChip(...sources(caseDesign("unlisted-supply-pin")));
  expect(design.warnings.join()).toContain("unknown pin vss");
});

describe.skipIf(!hasCase("ports-of-one-pin-as-feed-through"))("two ports of a cell's pin", () => {
  const name = "ports-of-one-pin-as-feed-through";
  const wired = (paths) =>
    readFileSync(casePath(name, "chip.def"), "utf8").replace("d0 ) ;", `d0 ) + ROUTED ${paths} ;`);
  const weakJoins = async (def) => {
    const { clean, warnings } = await check({ ...files(name), def });
    return [clean, warnings.filter((warning) => warning.includes("weakly"))];
  };

  test("get a warning if the signal passes through them", async () => {
    const def = wired("met3 ( 400 15300 ) ( 15400 * ) NEW met3 ( 44600 15300 ) ( 59600 * )");
    expect(await weakJoins(def)).toEqual([true, [expect.stringContaining("m/d0 (net n)")]]);
    expect(await weakJoins(files(name, "solution.def").def)).toEqual([true, []]);
  });

  test("offer only the wired one to the rest of the net", async () => {
    const { design } = await readChip(wired("met3 ( 400 15300 ) ( 15400 * )"), files(name).lef);
    const { ends, islands } = listWork(design, {}, () => {});
    const reach = (end) => Math.max(...islands[~end].targets.map(({ x1 }) => x1)) / design.unitsPerMicron;
    expect([...ends].map(reach).sort()).toEqual([15.8, 60]);
  });
});

describe.skipIf(!hasCase("eco-stale-wiring"))("old wiring with a fault", () => {
  test("is reported when nothing is left to route", async () => {
    const { report } = await route(files("old-wiring-short-exit-0"));
    expect([report.unrouted, kinds(report)]).toEqual([[], ["short k n"]]);
    expect(report.advice.join()).toContain("--reroute-faulty");
  });

  test("is named in place of the advice to move cells", async () => {
    const { report } = await route(files("eco-stale-wiring"));
    expect(kinds(report)).toContain("short k n");
    expect(report.advice).toEqual([expect.stringContaining("--reroute-faulty")]);
  });

  test.each([{ reroute: ["n"] }, { rerouteFaulty: true }])("is taken up by %o", async (options) => {
    const { report, verdict } = await routeClean(files("eco-stale-wiring"), options);
    expect([report.rerouted, report.wireMicrons, report.vias]).toEqual([["n"], verdict.wireMicrons, verdict.vias]);
  });
});
