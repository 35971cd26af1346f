import { describe, expect, onTestFinished, test } from "vitest";
import { generate, InputError, route } from "../../dist/index.js";
import { nameAt } from "../../src/model/design.js";
import { touches } from "../../src/model/geometry.js";
import { terminalShapes } from "../../src/model/placed.js";
import { DESIGNS, EXAMPLE, hasShared } from "../support/shared.js";
import { defText, lefText } from "../support/texts.js";
import {
  designOf,
  expectTrees,
  layersUsed,
  onlyAddsWiring,
  requestFor,
  routeFully,
  routeLegally,
  searchedLines,
  textOf,
  wiringByNet,
} from "./routed.js";

const small = generate({ nets: 400, seed: 1 });
/** Has the pins for three threads. */
const large = generate({ nets: 3200, seed: 2 });

describe("the output", () => {
  async function expectSameBytes(request, ways) {
    const first = await route({ ...request, threads: 1 });
    for (const [engine, threads] of ways) {
      const { def, report } = await route({ ...request, engine, threads });
      expect(report).toMatchObject({ engine, threads, repairedNets: first.report.repairedNets });
      expect(Buffer.compare(def, first.def), `${engine} on ${threads}`).toBe(0);
    }
  }

  test("is the same on both engines, and on one, two and three threads", () =>
    expectSameBytes(large, [
      ["wasm", 2],
      ["wasm", 3],
      ["ts", 1],
      ["ts", 3],
    ]));

  test.skipIf(!hasShared())("is the same on a real library too", () =>
    expectSameBytes(requestFor(DESIGNS.cpu_osu035), [
      ["wasm", 3],
      ["ts", 2],
    ]),
  );

  test("is the same at high effort too", () => expectSameBytes({ ...large, effort: "high" }, [["ts", 2]]));

  test("is the same by line search too", async () => {
    await expectSameBytes({ ...large, effort: "fast" }, [
      ["wasm", 3],
      ["ts", 2],
    ]);
    if (hasShared()) await expectSameBytes({ ...requestFor(DESIGNS.cpu_osu035), effort: "fast" }, [["ts", 2]]);
  });

  test("is the same with critical nets, guides and a limit on via stacks", async () => {
    const followGuides = (await route({ ...large, guides: true })).guides;
    await expectSameBytes({ ...large, followGuides, critical: ["*100"], viaStack: 1 }, [["ts", 3]]);
  });

  test("is the same from a heap that a worker has warmed", async () => {
    const padded = { ...large, def: `${textOf(large.def)}#${" ".repeat(1 << 20)}` };
    await expectSameBytes(padded, [
      ["wasm", 2],
      ["ts", 3],
    ]);
  });

  test("of a small chip comes from one thread", async () => {
    expect((await route({ ...small, threads: 4 })).report.threads).toBe(1);
  });
});

test("every effort gives a clean chip, and high effort less wire and fewer vias", async () => {
  const reports = [];
  for (const effort of ["fast", undefined, "high"])
    reports.push((await routeFully({ ...requestFor(EXAMPLE), effort })).report);
  const [, normal, high] = reports;
  expect(reports.map(({ effort }) => effort)).toEqual(["fast", "normal", "high"]);
  expect(high.wireMicrons).toBeLessThan(normal.wireMicrons);
  expect(high.vias).toBeLessThan(normal.vias);
  expect(normal.repairedNets, "the first three stages do the bulk").toBeLessThan(0.1 * normal.nets);
});

test("fast effort searches lines, and leaves little to the maze; but not where guides are read or written", async () => {
  const request = { ...large, effort: "fast" };
  const { report } = await routeFully(request);
  expect(searchedLines(report)).toBe(true);
  expect(report.repairedNets).toBeLessThan(0.02 * report.nets);
  expect(report.wireMicrons).toBeLessThan(1.03 * (await route(large)).report.wireMicrons);
  const written = await route({ ...request, guides: true });
  expect(searchedLines(written.report)).toBe(false);
  expect(searchedLines((await route({ ...request, followGuides: written.guides })).report)).toBe(false);
});

test("no net has a loop, or a path that is written twice", async () => {
  const real = hasShared() ? [DESIGNS.pll_sky130, DESIGNS.gcd_nangate45] : [];
  for (const request of [EXAMPLE, ...real].map(requestFor))
    await expectTrees((await routeFully(request)).def, request.lef);
});

test("no via leads to nowhere", async () => {
  const request = requestFor(EXAMPLE);
  const { def } = await routeFully(request);

  const idle = [...(await wiringByNet(def, request.lef))].filter(([, items]) =>
    items.some((via) => {
      const pad = via.shapes.find(({ layer }) => layer === 2);
      const isMet = (other) => other !== via && other.shapes.some((shape) => shape.layer === 2 && touches(shape, pad));
      return via.layer === undefined && via.words[4] === 2 && !items.some(isMet);
    }),
  );
  expect(idle.map(([name]) => name)).toEqual([]);
});

test("a net of 1,500 pins is routed", async () => {
  await routeFully(generate({ nets: 2000, seed: 3, largeNetPins: 1500 }));
});

test.each([
  [{ engine: "js" }, /engine must be wasm or ts/],
  [{ effort: "low" }, /effort must be/],
  [{ threads: 0 }, /threads must be/],
  [{ timeLimit: Number.NaN }, /timeLimit must be/],
  [{ only: "n1" }, /only must be a list/],
  [{ only: ["nothing*"] }, /no net to route matches nothing\*/],
  [{ layers: { low: "M9" } }, /no routing layer M9; the LEF has/],
  [{ layers: { low: 3, high: 1 } }, /two layers or more, the lower first/],
])("%j is refused", async (options, message) => {
  const error = await route({ ...small, ...options }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

describe("a run", () => {
  const STAGES = ["reading", "pin access", "same-row nets", "global routing", "channel routing", "repair", "writing"];

  test.each(["normal", "fast"])(
    "at %s effort tells the progress of each stage of its report, in order, from 0 up to 1",
    async (effort) => {
      const told = new Map();
      const onProgress = ({ stage, done }) => told.set(stage, [...(told.get(stage) ?? []), done]);
      const { report } = await route({ ...small, effort, onProgress });
      expect([...told.keys()]).toEqual(report.stages.map(({ name }) => name));
      expect([...told.keys()]).toEqual(expect.arrayContaining(STAGES));
      for (const steps of told.values()) {
        expect([steps[0], steps.at(-1)]).toEqual([0, 1]);
        expect(steps).toEqual(steps.toSorted((a, b) => a - b));
      }
    },
  );

  test.each(STAGES)("that is aborted during %s goes no further", async (wanted) => {
    const [stop, reason] = [new AbortController(), new Error("stopped")];
    let last;
    const onProgress = ({ stage }) => {
      last = stage;
      if (stage === wanted) stop.abort(reason);
    };
    await expect(route({ ...small, signal: stop.signal, onProgress })).rejects.toBe(reason);
    expect(last).toBe(wanted);
  });

  test("whose worker dies gives an error", async () => {
    const kill = (worker) => worker.once("online", () => worker.terminate());
    process.once("worker", kill);
    onTestFinished(() => process.off("worker", kill));
    const chip = generate({ nets: 30_000, seed: 4 });
    await expect(route({ ...chip, threads: 2, engine: "ts" })).rejects.toThrow(/a worker thread died/);
  });

  test.each([
    ["pin access", {}],
    ["channel routing", {}],
    ["line search", { effort: "fast" }],
    // With this limit, the rows leave some nets to repair.
    ["repair", { viaStack: 1 }],
  ])("whose time runs out at %s is legal, and a second run goes on from it", async (wanted, options) => {
    const now = performance.now.bind(performance);
    onTestFinished(() => delete performance.now);
    const onProgress = ({ stage }) => {
      if (stage === wanted) performance.now = () => now() + 2e6;
    };
    const request = { ...large, ...options };
    const late = await routeLegally({ ...request, timeLimit: 1000, onProgress });
    expect(new Set(late.report.opens.map(({ cause }) => cause))).toEqual(new Set(["time-limit"]));
    expect(late.report.advice.join()).toMatch(/Raise the time limit/);
    const again = await routeLegally({ ...request, def: late.def });
    expect(again.open.length).toBeLessThan(late.open.length);
    expect(onlyAddsWiring(late.def, again.def)).toBe(true);
  });

  test("whose time runs out in its own check writes no wire that is unchecked", async () => {
    const now = performance.now.bind(performance);
    onTestFinished(() => delete performance.now);
    const onProgress = ({ stage }) => {
      if (stage === "wiring") performance.now = () => now() + 2e6;
    };
    const lef = lefText({ rules: { M1: "SPACING 0.5 ENDOFLINE 0.5 WITHIN 0.1 ;" } });
    const { report } = await route({ def: defText(), lef, timeLimit: 1000, onProgress });
    expect([report.opens.map(({ cause }) => cause), report.wireMicrons]).toEqual([["time-limit"], 0]);
    expect((await route({ def: defText(), lef, timeLimit: 1000 })).report.opens).toEqual([]);
  });

  test("that has no time at all names each net once, and has no guides", async () => {
    const { report, guides } = await route({ ...large, timeLimit: 0, guides: true });
    expect(report.opens.map(({ net }) => net)).toEqual(report.unrouted);
    expect([report.unrouted.length, report.vias]).toEqual([report.nets, 0]);
    expect(new TextDecoder().decode(guides)).not.toMatch(/\d+ \d+ \d+ \d+/);
    expect(report.stages.map(({ name }) => name)).toEqual(
      expect.arrayContaining(["global routing", "repair", "wiring"]),
    );
  });
});

describe("only and skip", () => {
  const NAMES = ["clk", "d\\[0\\]", "d\\[1\\]", "d\\[10\\]", "q.a"];
  const chip = {
    lef: lefText(),
    def: defText({
      components: [...NAMES, 0].map((_, i) => `u${i} INV + PLACED ( ${4000 + 5000 * i} 10000 ) N`),
      nets: NAMES.map((name, i) => `${name} ( u${i} Y ) ( u${i + 1} A )`),
    }),
  };

  test.each([
    [{ only: ["clk", "d[1]"] }, [0, 2]],
    [{ only: ["d\\[?\\]"] }, [1, 2]],
    [{ skip: ["d*"] }, [0, 4]],
    [{ only: ["d*", "*.a"], skip: ["*0]"] }, [2, 4]],
  ])("%j routes the nets %j", async (options, wanted) => {
    const { def, report } = await routeFully({ ...chip, ...options });
    const wired = [...(await wiringByNet(def, chip.lef))].flatMap(([name, items]) => (items.length > 0 ? [name] : []));
    expect(wired).toEqual(wanted.map((net) => NAMES[net]));
    expect(report.skippedNets).toBe(NAMES.length - wanted.length);
  });

  test("a pattern to skip that matches nothing gives a warning", async () => {
    expect((await routeFully({ ...chip, skip: ["rst"] })).report.warnings).toEqual(["no net to skip matches rst"]);
  });

  const halves = (design) => async () => {
    const request = requestFor(design);
    const first = await routeFully({ ...request, only: ["*1?", "*4?", "*7?"] });
    expect(first.open.length).toBeGreaterThan(first.report.nets / 3);
    const rest = await routeFully({ ...request, def: first.def });
    expect(onlyAddsWiring(first.def, rest.def)).toBe(true);
  };
  test("some nets first and then the rest finish the example", halves(EXAMPLE));
  test.skipIf(!hasShared())("and so they do on a real library", halves(DESIGNS.alu_osu035));
});

describe("a range of layers", () => {
  const lef = lefText({ metals: 6 });
  const def = defText({
    components: ["u1 INV + PLACED ( 4000 2000 ) N", "u2 INV + PLACED ( 30000 16000 ) N"],
    nets: ["a ( u1 Y ) ( u2 A )", "b ( u1 A ) ( u2 Y )"],
  });

  test.each([
    [{ high: "M2" }, ["M1", "M2"]],
    [{ low: "M2", high: 3 }, ["M2", "M3"]],
    [{ low: 2, high: "m3" }, ["M2", "M3"]],
  ])("%j keeps the wires on %j", async (layers, wanted) => {
    expect(await layersUsed((await routeFully({ def, lef, layers })).def, lef)).toEqual(wanted);
  });

  test("holds in line search too, on the way to a port above it", async () => {
    const pins = ["p + NET a + LAYER M6 ( -200 -200 ) ( 200 200 ) + PLACED ( 38500 2500 ) N"];
    const far = defText({
      pins,
      components: ["u1 INV + PLACED ( 4000 2000 ) N", "u2 INV + PLACED ( 30000 16000 ) N"],
      nets: ["a ( PIN p ) ( u1 Y ) ( u2 A )", "b ( u1 A ) ( u2 Y )"],
    });
    const { def: routed, report } = await routeFully({ def: far, lef, layers: { high: "M2" }, effort: "fast" });
    expect(searchedLines(report)).toBe(true);
    const above = [...(await wiringByNet(routed, lef)).values()].flat().filter(({ layer }) => layer > "M2");
    const { unitsPerMicron } = await designOf(far, lef);
    const length = above.reduce(
      (sum, { words: [, , x0, y0, x1, y1] }) => sum + Math.abs(x1 - x0) + Math.abs(y1 - y0),
      0,
    );
    expect(length / unitsPerMicron).toBeLessThan(3);
  });

  test.each([
    [12.8, false],
    [0.2, true],
  ])("with a bottom layer of %d ohms a square includes it: %s", async (ohms, isUsed) => {
    const rules = { M1: `RESISTANCE RPERSQ ${ohms} ;`, M2: "RESISTANCE RPERSQ 0.125 ;" };
    const resistive = lefText({ rules });
    const near = defText({ components: ["u1 INV + PLACED ( 4000 10000 ) N", "u2 INV + PLACED ( 12000 10000 ) N"] });
    const used = await layersUsed((await routeFully({ def: near, lef: resistive })).def, resistive);
    expect(used.includes("M1")).toBe(isUsed);
  });
});

describe("the guides", () => {
  async function expectCovering(request) {
    const design = await designOf(request.def, request.lef);
    const { nets, technology, defUnit } = design;
    const { def, guides } = await route({ ...request, guides: true });
    expect(Buffer.compare(def, (await route(request)).def)).toBe(0);
    const boxOf = (line) => {
      const words = line.split(" ");
      const [x0, y0, x1, y1] = words.map((word) => word * defUnit);
      return { x0, y0, x1, y1, layer: technology.layers.findIndex(({ name }) => name === words[4]) };
    };
    const entries = [...textOf(guides).matchAll(/^(\S+)\n\(\n([^)]*)\n\)$/gm)];
    const byNet = new Map(entries.map(([, name, lines]) => [name, lines.split("\n").map(boxOf)]));
    const faults = [];
    for (let net = 0; net < nets.listed; net++) {
      const [name, first, end] = [nameAt(nets.names, net), nets.firstTerminal[net], nets.firstTerminal[net + 1]];
      if (end - first < 2) continue;
      const boxes = byNet.get(name) ?? [];
      const joined = new Set(boxes.slice(0, 1));
      for (const a of joined)
        for (const b of boxes) if (Math.abs(a.layer - b.layer) <= 2 && touches(a, b)) joined.add(b);
      if (joined.size < boxes.length) faults.push(`${name} is in pieces`);
      for (let terminal = first; terminal < end; terminal++) {
        const isCovered = (shape) => boxes.some((box) => box.layer === shape.layer && touches(box, shape));
        if (!terminalShapes(design, terminal).some(isCovered)) faults.push(`${name} misses a pin`);
      }
    }
    expect(faults).toEqual([]);
  }

  test("cover each net's pins, are connected, and change no wire", () => expectCovering(requestFor(EXAMPLE)));
  test("do so for a net of many pins", () => expectCovering(generate({ nets: 800, seed: 5, largeNetPins: 500 })));
  test.skipIf(!hasShared()).each(["pll_sky130", "gcd_nangate45"])("do so on %s", (name) =>
    expectCovering(requestFor(DESIGNS[name])),
  );
});
