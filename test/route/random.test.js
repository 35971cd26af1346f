import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { check, route } from "../../dist/index.js";
import { plantedChip, plantedPlans } from "./planted-chip.js";
import { chipTexts, plans } from "./random-chip.js";
import { expectTrees, routeFully, routeLegally, textOf } from "./routed.js";

/** Set RANDOM_CHIPS to try more. */
const numRuns = Number(process.env.RANDOM_CHIPS ?? 40);
const TIMEOUT = 3000 * numRuns;

const forChips = (effort, roomy, seed, predicate) =>
  fc.assert(
    fc.asyncProperty(
      plans(roomy).map((plan) => ({ ...chipTexts(plan), effort })),
      predicate,
    ),
    {
      seed,
      numRuns,
      unbiased: true,
      endOnFailure: true,
    },
  );

describe.each(["normal", "fast"])("at %s effort", (effort) => {
  test(
    "a roomy chip is finished, on the manufacturing grid, and alike on both engines",
    () =>
      forChips(effort, true, 1, async (chip) => {
        const { def, offGrid } = await routeFully(chip);
        expect(offGrid).toBe(0);
        // An older DEF has wires for patches, and those may overlap.
        if (chip.def.startsWith("VERSION 5.8")) await expectTrees(def, chip.lef);
        expect(textOf((await route({ ...chip, engine: "ts" })).def)).toBe(def);
      }),
    TIMEOUT,
  );

  test(
    "a tight chip has no fault but the opens that its report names",
    () =>
      forChips(effort, false, 2, async (chip) => {
        expect((await routeLegally(chip)).offGrid).toBe(0);
      }),
    TIMEOUT,
  );

  test(
    "a roomy chip is finished in two runs, of which the first skips some nets",
    () =>
      forChips(effort, true, 3, async (chip) => {
        const { def } = await routeFully({ ...chip, skip: ["n0", "n2", "n4"] });
        await routeFully({ ...chip, def });
      }),
    TIMEOUT,
  );
});

describe("a chip with a wiring planted in it is finished at every effort, without a loop", () => {
  async function expectFinished(plan) {
    const { solution, nets, ...chip } = await plantedChip(plan);
    expect((await check({ def: solution, lef: chip.lef })).faults).toEqual([]);
    for (const effort of ["fast", "normal", "high"]) {
      const { def, offGrid } = await routeFully({ ...chip, effort });
      expect(offGrid).toBe(0);
      await expectTrees(def, chip.lef);
    }
    return nets;
  }

  test(
    "at random",
    async () => {
      const nets = [];
      const property = fc.asyncProperty(plantedPlans, async (plan) => {
        nets.push(await expectFinished(plan));
      });
      await fc.assert(property, { seed: 1, numRuns: Math.ceil(numRuns / 5), unbiased: true, endOnFailure: true });
      expect(nets.reduce((sum, count) => sum + count) / nets.length).toBeGreaterThan(4);
    },
    TIMEOUT,
  );

  const samples = fc.sample(plantedPlans, { seed: 1, numRuns: 298, unbiased: true });

  test.each([
    ["a pad on the grid would meet its pin at a neck", 87, { kind: "flush" }],
    ["macro pins are too near each other for pads side by side", 15, { kind: "under", spread: 0 }],
    ["macro pins lie nearer each other than their tracks", 39, { kind: "under", spread: 0 }],
    ["macro pins lie in an obstruction that needs the spacing of wide metal", 107, { minSpacing: "OFF" }],
    ["two macro pins of one net lie side by side", 297, { kind: "flush", spread: 0 }],
  ])("where %s", async (_, sample, block) => {
    expect(samples[sample].block).toMatchObject(block);
    await expectFinished(samples[sample]);
  });

  test.each([
    ["a pin between two others needs a via in a column of its own", 901, 1006, "( 18000 1440 )"],
    ["a pin's only stubs lead into a pocket between two leads", 901, 1796, "( 25840 1360 )"],
    ["the shortest lead would run through a thin obstruction", 901, 2342, "( 15830 960 )"],
    ["line search comes to a cell's pin that is walled in", 905, 1516, "( 15600 1200 )"],
    ["two pins that lie off their tracks both need the one between them", 902, 534, "( 20800 1120 )"],
  ])("where %s", async (_, seed, sample, place) => {
    const plan = fc.sample(plantedPlans, { seed, numRuns: sample + 1, unbiased: true }).at(-1);
    expect((await plantedChip(plan)).def).toContain(`BLOCK + FIXED ${place}`);
    await expectFinished(plan);
  });

  test("where a pin's last access lies at the end of a long lead, beyond the first search", async () => {
    const plan = fc.sample(plantedPlans, { seed: 77, numRuns: 35, unbiased: true }).at(-1);
    expect((await plantedChip(plan)).def).toContain("BLOCK + FIXED ( 27620 1040 )");
    await expectFinished(plan);
  });
});

test("a wire that crowds the last way into a port gives way", async () => {
  const plan = fc.sample(plans(true), { seed: 1, numRuns: 374, unbiased: true }).at(-1);
  const chip = chipTexts(plan);
  // Midway between two tracks.
  expect(chip.def).toContain("PLACED ( 48500 15100 )");
  await routeFully(chip);
});
