// What the kernels need to know of a technology to read plain wiring.
import { numbers } from "../../kernels/records.js";
import { Paths } from "../../kernels/text.js";
import { type Layer, viaMetals } from "../../model/technology.js";
import { ITEM_WORDS } from "../../model/wiring.js";
import { termsOf } from "../../rules/rule.js";
import { widthTable } from "../../rules/width-table.js";
import type { DefFile } from "./file.js";

/** For one call of a kernel. */
const BATCH_ITEMS = 1 << 14;
/** A via of such a name could be read as something else. */
const KEYWORD = /^(NEW|MASK|RECT|VIRTUAL|ROUTED|FIXED|COVER|NOSHIELD|END|F?[NSEW])$/i;

export function wrongWayWidths(layer: Layer): number[] {
  return termsOf(widthTable, layer).find(({ isWrongWay }) => isWrongWay)?.widths ?? [];
}

export function plainPaths({ memory, library: { technology } }: DefFile): Paths {
  const isPlain = (layer: Layer): boolean =>
    layer.kind !== "cut" &&
    layer.width % 2 === 0 &&
    (wrongWayWidths(layer).find((width) => width >= layer.width) ?? layer.width) === layer.width;
  const metals = technology.vias.map((via) => {
    const [lower, upper] = viaMetals(technology, via);
    return lower === upper || KEYWORD.test(via.name) ? [-1, -1] : [lower, upper];
  });
  return numbers(Paths, {
    isPlain: memory.intsFrom(technology.layers.map((layer) => Number(isPlain(layer)))),
    lower: memory.intsFrom(metals.map(([lower]) => lower)),
    upper: memory.intsFrom(metals.map(([, upper]) => upper)),
    viaCount: metals.length,
    items: memory.ints(BATCH_ITEMS * ITEM_WORDS),
    capacity: BATCH_ITEMS * ITEM_WORDS,
    totals: memory.ints(1),
  });
}
