import { beside } from "../kernels/memory.js";
import { inSlices } from "../kernels/slices.js";
import type { Design } from "./design.js";
import { ITEM_WORDS, noWiring, type Wiring } from "./wiring.js";

const WORDS_AT_ONCE = ITEM_WORDS << 16;

/** The centre-line length and the vias of the wiring in NETS, with what is `added` to it. */
export function wiringTotals(
  design: Design,
  { first, items }: Wiring = noWiring(0),
): { wireMicrons: number; vias: number } {
  const end = first[first.length - 1] * ITEM_WORDS;
  const [length, vias] = beside(items, ({ kernels, floats }) => {
    const totals = floats(2);
    inSlices(end, WORDS_AT_ONCE, (from, to) => kernels.addUpItems(items, from, to, totals));
    return totals;
  });
  return {
    wireMicrons: Math.round((design.wireLength + length) / design.unitsPerMicron),
    vias: design.viaCount + vias,
  };
}
