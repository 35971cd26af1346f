import { expect, test } from "vitest";
import { Checker } from "../../src/check/checker.js";
import { checkDesign } from "../../src/check/design.js";
import { Parts } from "../../src/check/parts.js";
import { screen } from "../../src/check/screening.js";
import { readChip } from "../../src/formats/chip.js";
import { noWiring } from "../../src/model/wiring.js";
import { withPool } from "../support/pool.js";
import { defText, lefText } from "../support/texts.js";

const CUTS = 10_001;
const PITCH = 2000;
const RULE =
  "VIARULE R GENERATE LAYER M1 ; ENCLOSURE 0 0 ; LAYER M2 ; ENCLOSURE 0 0 ; LAYER V1 ; RECT -0.1 -0.1 0.1 0.1 ; END R";

/** A rail's one via has a cut every 2 µm, and a signal's cut lies too near some of them. */
async function railWithFaultsAt(cuts) {
  const def = defText({
    die: `( -1000 0 ) ( ${CUTS * PITCH} 30000 )`,
    vias: [
      `RAIL + VIARULE R + CUTSIZE 200 200 + LAYERS M1 V1 M2 + CUTSPACING 1800 1800 + ENCLOSURE 0 0 0 0 + ROWCOL 1 ${CUTS}`,
    ],
    components: [],
    specialNets: [`VDD + USE POWER + ROUTED M1 0 ( ${((CUTS - 1) / 2) * PITCH} 5000 ) RAIL`],
    nets: cuts.map((cut) => `n${cut} + ROUTED M1 ( ${cut * PITCH} 5500 ) VIA12`),
  });
  return (await readChip(def, [lefText({ more: RULE })])).design;
}

test("each cut of a via with thousands counts, for a whole check and for a screening", async () => {
  const cuts = [0, 29, 30, 31, 32, 33, 5000, 9983, 9984, CUTS - 1];
  const design = await railWithFaultsAt(cuts);
  const found = (faults) =>
    faults.flatMap(({ layer, nets }) => (layer === "V1" ? nets.filter((net) => net !== "VDD") : [])).sort();
  const wanted = cuts.map((cut) => `n${cut}`).sort();
  const checker = () => new Checker(design, noWiring(design.nets.count), Infinity);
  expect(found(checkDesign(design).faults)).toEqual(wanted);
  expect(found(checker().faults())).toEqual(wanted);
  expect(await withPool("ts", 1, (pool) => screen(new Parts(design), pool))).toBeDefined();
  expect(found(await withPool("wasm", 2, (pool) => checker().screenedFaults(pool)))).toEqual(wanted);
});

test("a screening's doubts are judged where they lie among more cell shapes than a tile has room for", async () => {
  const bars = Array.from({ length: 400 }, (_, bar) => `RECT 0 ${bar / 100} 1 ${(bar + 1) / 100} ;`);
  const more = `MACRO DENSE CLASS CORE ; SIZE 4 BY 10 ; OBS LAYER M1 ; ${bars.join(" ")} END END DENSE`;
  const xs = Array.from({ length: 500 }, (_, cell) => 20_000 * cell);
  const def = defText({
    die: "( 0 0 ) ( 10000000 30000 )",
    components: xs.map((x) => `u${x} DENSE + PLACED ( ${x} 0 ) N`),
    nets: xs.map((x) => `n${x} + ROUTED M1 ( ${x + 500} 4300 ) ( * 9000 )`),
  });
  const { design } = await readChip(def, [lefText({ more })]);
  const checker = new Checker(design, noWiring(design.nets.count), Infinity);
  const faults = await withPool("wasm", 1, (pool) => checker.screenedFaults(pool));
  expect(new Set(faults.flatMap(({ nets }) => nets)).size).toBe(xs.length);
});
