import { beside } from "../kernels/memory.js";
import type { Design } from "./design.js";
import { ITEM_WORDS, noWiring, type Wiring } from "./wiring.js";

/** A call that is short lets the engine swap in faster code for the next. */
const WORDS_AT_ONCE = ITEM_WORDS << 16;

/** The centre-line length and the vias of the wiring in NETS, with what is `added` to it. */
export function wiringTotals(
  design: Design,
  { first, items }: Wiring = noWiring(0),
): { wireMicrons: number; vias: number } {
  const end = first[first.length - 1] * ITEM_WORDS;
  const [length, vias] = beside(items, ({ kernels, floats }) => {
    const totals = floats(2);
    for (let at = 0; at < end; at += WORDS_AT_ONCE)
      kernels.addUpItems(items, at, Math.min(end, at + WORDS_AT_ONCE), totals);
    return totals;
  });
  return {
    wireMicrons: Math.round((design.wireLength + length) / design.unitsPerMicron),
    vias: design.viaCount + vias,
  };
}
