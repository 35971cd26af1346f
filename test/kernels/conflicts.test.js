// Repair looks only at the nets near the collisions that the rows or line search report. Here, it is made to look at all.

import { expect, test } from "vitest";
import { netsFoundBy } from "../../src/chip/routing.js";
import { routeSameRow } from "../../src/chip/stages/1-same-row.js";
import { routeGlobally } from "../../src/chip/stages/2-global.js";
import { routeRows } from "../../src/chip/stages/3-rows.js";
import { routeByLines } from "../../src/chip/stages/line-search.js";
import { IN_CONFLICT, SUSPECT } from "../../src/kernels/chip.js";
import { chipTexts, plans } from "../route/random-chip.js";
import { requestFor } from "../route/routed.js";
import { DESIGNS, HARDER, hasShared } from "../support/shared.js";
import { forAll, range, routingOfTexts } from "./routing.js";

/** Returns how many nets are in conflict. */
async function expectAllFound({ def, lef }, effort) {
  const routing = await routingOfTexts(def, lef, "wasm", undefined, effort);
  const { state, stride } = routing.chip.nets;
  const stages = routing.tuning.searchesLines ? [routeByLines] : [routeGlobally, routeRows];
  for (const stage of [routeSameRow, ...stages]) await stage(routing);
  const found = await netsFoundBy(routing, "findConflictsTask");
  for (const net of range(routing.nets)) state[net * stride] |= SUSPECT;
  expect([...found]).toEqual([...(await netsFoundBy(routing, "findConflictsTask"))]);
  return found.filter((net) => state[net] & IN_CONFLICT).length;
}

test.each([
  ["the rows", "normal"],
  ["line search", "fast"],
])("after %s, no conflict is missed on tight chips with random rules", async (_, effort) => {
  let conflicts = 0;
  await forAll(plans(false).map(chipTexts), 100, async (chip) => {
    conflicts += await expectAllFound(chip, effort);
  });
  expect(conflicts).toBeGreaterThan(30);
});

test
  .skipIf(!hasShared())
  .each([DESIGNS.b15_sog_channels, DESIGNS.b22_sog_ram, DESIGNS.mac_osu050, DESIGNS.pll_sky130, HARDER.gcd_asap7])(
  "nor on $name",
  async (design) => {
    // At high effort, a library with a lattice gets the rows too.
    const effort = design === HARDER.gcd_asap7 ? "high" : "normal";
    expect(await expectAllFound(requestFor(design), effort)).toBeGreaterThan(10);
    await expectAllFound(requestFor(design), "fast");
  },
);
