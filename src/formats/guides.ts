import type { Design } from "../model/design.js";
import { ITEM_WORDS, type Wiring } from "../model/wiring.js";
import { ByteWriter, INTEGER_BYTES, phrase, viewOf } from "./text/byte-writer.js";

/** The RECT items of `guides` in the ISPD guide format, rounded outward to DEF units. A net with none is left out. */
export function writeGuides({ nets, technology, defUnit }: Design, { first, items }: Wiring): Uint8Array {
  const layers = technology.layers.map(({ name }) => phrase(`${name}\n`));
  const lineBytes = 4 * INTEGER_BYTES + Math.max(...layers.map(({ length }) => length));
  const [open, close] = [phrase("\n(\n"), phrase(")\n")];
  const { bytes, start, end } = nets.names;
  const names = viewOf(bytes);
  const out = new ByteWriter((items.length / ITEM_WORDS) * lineBytes);
  for (let net = 0; net < nets.listed; net++) {
    if (first[net] === first[net + 1]) continue;
    out.copy(names, start[net], end[net]);
    out.reserve(open.length + (first[net + 1] - first[net]) * lineBytes + close.length);
    out.phrase(open);
    for (let at = first[net] * ITEM_WORDS; at < first[net + 1] * ITEM_WORDS; at += ITEM_WORDS) {
      out.integer(Math.floor(items[at + 2] / defUnit));
      out.integer(Math.floor(items[at + 3] / defUnit));
      out.integer(Math.ceil(items[at + 4] / defUnit));
      out.integer(Math.ceil(items[at + 5] / defUnit));
      out.phrase(layers[items[at + 1]]);
    }
    out.phrase(close);
  }
  return out.toBytes();
}
