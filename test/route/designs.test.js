import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { route } from "../../dist/index.js";
import { temporaryFolder } from "../support/cli.js";
import { DESIGNS, HARDER, hasReferee, hasShared, ROUTED, referee, sharedPath, source } from "../support/shared.js";
import {
  layersUsed,
  onlyAddsWiring,
  requestFor,
  routeFully,
  routeLegally,
  searchedLines,
  textOf,
  wiringByNet,
} from "./routed.js";

const REFEREED = ["mac_sog", "b12_sog", "alu_osu035", "pll_sky130", "gcd_nangate45", "ispd18_sample"];
const CHECKED = [
  "b14_sog",
  "b15_sog_channels",
  "b20_sog_mixed",
  "b22_sog_ram",
  "b12_osu050",
  "cpu_osu035",
  "spi_sky130",
  "ispd18_test1",
];

function expectWithinBounds({ name, wireMicrons, vias }, wire, viaCount) {
  const [wireBound, viaBound] = name.includes("_sog") ? [1.05, 1.2] : [1.1, 1.15];
  expect(wire / wireMicrons, "wire against the reference").toBeLessThanOrEqual(wireBound);
  expect(viaCount / vias, "vias against the reference").toBeLessThanOrEqual(viaBound);
}

describe.skipIf(!hasReferee())("the referee", () => {
  test.each(REFEREED)("calls %s clean, within the bounds on wire and vias", async (name) => {
    const request = requestFor(DESIGNS[name]);
    const { def, offGrid } = await routeFully(request);
    const path = join(temporaryFolder(), "routed.def");
    writeFileSync(path, def, "latin1");
    const verdict = referee(DESIGNS[name], path);
    expect(verdict.clean, verdict.details).toBe(true);
    expectWithinBounds(DESIGNS[name], verdict.wire_um, verdict.vias);
    expect(offGrid).toBe(0);
    expect(onlyAddsWiring(request.def, def)).toBe(true);
    expect(textOf((await route({ ...request, def })).def) === def, "a second run changes nothing").toBe(true);
  });
});

describe.skipIf(!hasShared())("shared designs", () => {
  test.each(CHECKED)("%s is clean, within the bounds on wire and vias", async (name) => {
    const { report, offGrid } = await routeFully(requestFor(DESIGNS[name]));
    expectWithinBounds(DESIGNS[name], report.wireMicrons, report.vias);
    expect(offGrid).toBe(0);
  });

  test("SkyWater's li1 is for pin access only, and rules that are not enforced are named once", async () => {
    const request = requestFor(DESIGNS.pll_sky130);
    const heard = [];
    const { def, report } = await routeFully({ ...request, onWarning: (warning) => heard.push(warning) });
    const onLi1 = [...(await wiringByNet(def, request.lef)).values()].flat().filter(({ layer }) => layer === "li1");
    const lengths = onLi1.map(({ words: [, , x0, y0, x1, y1] }) => Math.abs(x1 - x0) + Math.abs(y1 - y0));
    expect(Math.max(0, ...lengths)).toBeLessThan(2000);
    expect(heard).toEqual(report.warnings);
    expect(heard.filter((warning) => /antenna/i.test(warning))).toHaveLength(0);
  });

  test("ispd18_test1 follows the contest's guides, within the bounds on wire and vias", async () => {
    const design = DESIGNS.ispd18_test1;
    const followGuides = source(sharedPath("designs", "ispd18_test1.guide.gz"));
    const { report } = await routeFully({ ...requestFor(design), followGuides });
    expect(report.wireMicrons).toBeLessThanOrEqual(1.05 * design.wireMicrons);
    expect(report.vias).toBeLessThanOrEqual(1.1 * design.vias);
    expect(report.outsideGuides).toBeLessThan(0.2);
  });

  test.each([1, 2])("cpu_osu035 is finished with no more than %i vias on one another", async (viaStack) => {
    await routeFully({ ...requestFor(DESIGNS.cpu_osu035), viaStack });
  });

  test("b12_osu050, whose vias may not stand on one another, is finished at fast effort", async () => {
    await routeFully({ ...requestFor(DESIGNS.b12_osu050), effort: "fast" });
  });

  test("where line ends lie on a lattice, normal effort searches lines, and high effort routes the rows", async () => {
    const request = { ...requestFor(HARDER.gcd_asap7), ...HARDER.gcd_asap7.options };
    expect(searchedLines((await route(request)).report)).toBe(true);
    expect(searchedLines((await route({ ...request, effort: "high" })).report)).toBe(false);
  });

  test("a range of layers holds on a real library", async () => {
    const request = requestFor(DESIGNS.gcd_nangate45);
    const { def } = await routeFully({ ...request, layers: { low: "metal2", high: "metal6" } });
    expect((await layersUsed(def, request.lef)).filter((layer) => !/^metal[1-6]$/.test(layer))).toEqual([]);
  });
});

describe.skipIf(!hasShared())("harder designs", () => {
  test.each(Object.values(HARDER))("$name is clean, with no antenna left", async (design) => {
    const { report } = await routeFully({ ...requestFor(design), ...design.options });
    expect(report.antennas).toEqual([]);
    expect(report.wireMicrons).toBeLessThanOrEqual(1.05 * (design.wireMicrons ?? Infinity));
    expect(report.vias).toBeLessThanOrEqual(1.1 * (design.vias ?? Infinity));
  });

  describe.each([DESIGNS.pll_sky130, DESIGNS.gcd_nangate45, DESIGNS.ispd18_test1, HARDER.sdr_ihp, HARDER.gcd_asap7])(
    "$name",
    (design) => {
      test.each(["fast", "high"])("is clean at %s effort", async (effort) => {
        const { report } = await routeFully({ ...requestFor(design), ...design.options, effort });
        expect(report.effort).toBe(effort);
      });
    },
  );
});

describe.skipIf(!hasShared())("other routers' results", () => {
  const finished = Object.values(ROUTED).filter(({ name }) => !name.endsWith(".bad"));

  /** Passes the wiring of each net in NETS through `change`, as a list of paths. */
  function withPaths(def, change) {
    let net = 0;
    const rewire = (_, paths) => {
      const kept = change(paths.split(/\bNEW\b/), net++);
      return kept.length > 0 ? `+ ROUTED ${kept.join("NEW")}` : "";
    };
    return def.replace(/^NETS[\s\S]*^END NETS/m, (nets) => nets.replace(/\+ ROUTED([^;+]*)/g, rewire));
  }

  test.each(finished)("$name is left as it is", async (routed) => {
    const request = requestFor(routed);
    const { def, report } = await route(request);
    expect(textOf(def) === request.def).toBe(true);
    expect(report).toMatchObject({ unrouted: [], repairedNets: 0, vias: routed.placed.vias });
  });

  const DAMAGE = {
    "every fifth net": (paths, net) => (net % 5 === 0 ? [] : paths),
    "one wire of every fifth net": (paths, net) => (net % 5 === 0 ? paths.toSpliced(longest(paths), 1) : paths),
  };
  const span = (path) => {
    const [a, b] = [...path.matchAll(/\( (\S+) (\S+)/g)];
    return b ? Math.abs(b[1] - a[1] || 0) + Math.abs(b[2] - a[2] || 0) : 0;
  };
  const longest = (paths) => paths.map(span).indexOf(Math.max(...paths.map(span)));

  describe.each(Object.keys(DAMAGE))("without %s", (damage) => {
    test.each(finished)("$name is finished around what is left", async (routed) => {
      const { def: whole, lef } = requestFor(routed);
      const def = withPaths(whole, DAMAGE[damage]);
      const result = await routeLegally({ def, lef });
      // qrouter's wires cover some pins that it entered off the grid.
      const isExcused = ({ cause }) => routed.name.endsWith("qrouter") && cause !== "congestion";
      expect(result.report.opens.filter((open) => !isExcused(open))).toEqual([]);
      expect(result.open.length).toBeLessThanOrEqual(3);
      expect(result.def.length).toBeGreaterThan(def.length);
      expect(onlyAddsWiring(def, result.def)).toBe(true);
    });
  });
});

describe.skipIf(!hasShared())("an overcrowded chip", () => {
  test("ends by itself with opens alone, and with advice", async () => {
    const { report } = await routeLegally({ ...requestFor(DESIGNS.alu_osu035), layers: { high: 2 } });
    expect(report.unrouted.length).toBeGreaterThan(0);
    expect(report.advice.join("\n")).toMatch(/most crowded from \(.*\n.*allow more layers/);
  });
});
