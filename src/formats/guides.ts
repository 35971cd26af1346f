// The ISPD guide format: each net's name, then `(`, a line `x0 y0 x1 y1 LAYER` for each box in DEF units, and `)`.
import type { Design } from "../model/design.js";
import { NetNames } from "../model/net-names.js";
import { ITEM_WORDS, RECT, type Wiring } from "../model/wiring.js";
import type { Decoded } from "./source.js";
import { ByteWriter, INTEGER_BYTES, phrase } from "./text/byte-writer.js";
import { IntList } from "./text/int-list.js";
import { NameCache } from "./text/name-table.js";
import { CLOSE, END_OF_FILE, OPEN, Scanner } from "./text/scanner.js";

/** Each net's guides, as RECT items. */
export function readGuides(source: Decoded, design: Design): Wiring {
  const scanner: Scanner = new Scanner(source);
  scanner.scale = design.defUnit;
  if (scanner.mark === END_OF_FILE) scanner.fail("the file has no guides");
  const names = new NetNames(design);
  const metals = new NameCache(scanner, (wanted) => {
    const layer = design.technology.layers.findIndex(({ name, kind }) => name === wanted && kind === "routing");
    return layer >= 0 ? layer : scanner.fail(`the LEF has no routing layer ${scanner.shown()}`);
  });
  const [nets, words] = [new IntList(), new IntList()];
  while (scanner.mark !== END_OF_FILE) {
    const [at, name, shown] = [scanner.start, scanner.text(), scanner.shown()];
    scanner.next();
    scanner.expectMark(OPEN);
    const net = names.find(name) ?? scanner.fail(`the DEF has no net ${shown}: are the guides another design's?`, at);
    while (!scanner.takeMark(CLOSE)) {
      if (!scanner.isNumber()) scanner.unexpected('a number or ")"');
      const [xa, ya, xb, yb] = [scanner.coordinate(), scanner.coordinate(), scanner.coordinate(), scanner.coordinate()];
      const item = [RECT, metals.read(), Math.min(xa, xb), Math.min(ya, yb), Math.max(xa, xb), Math.max(ya, yb)];
      for (const word of item) words.push(word);
      nets.push(net);
    }
  }
  return byNet(design.nets.count, nets.toArray(), words.values);
}

function byNet(count: number, nets: Int32Array, words: Int32Array): Wiring {
  const first = new Int32Array(count + 1);
  for (const net of nets) first[net + 1]++;
  for (let net = 0; net < count; net++) first[net + 1] += first[net];
  const [next, items] = [first.slice(), new Int32Array(nets.length * ITEM_WORDS)];
  nets.forEach((net, item) => {
    items.set(words.subarray(item * ITEM_WORDS, (item + 1) * ITEM_WORDS), next[net]++ * ITEM_WORDS);
  });
  return { first, items };
}

/** The RECT items of `guides` in the ISPD guide format, rounded outward to DEF units. A net with none is left out. */
export function writeGuides({ nets, technology, defUnit }: Design, { first, items }: Wiring): Uint8Array {
  const layers = technology.layers.map(({ name }) => phrase(`${name}\n`));
  const lineBytes = 4 * INTEGER_BYTES + Math.max(...layers.map(({ length }) => length));
  const [open, close] = [phrase("\n(\n"), phrase(")\n")];
  const { bytes, start, end } = nets.names;
  const out = new ByteWriter((items.length / ITEM_WORDS) * lineBytes);
  for (let net = 0; net < nets.listed; net++) {
    if (first[net] === first[net + 1]) continue;
    out.append(bytes, start[net], end[net]);
    out.append(open);
    for (let at = first[net] * ITEM_WORDS; at < first[net + 1] * ITEM_WORDS; at += ITEM_WORDS) {
      out.integer(Math.floor(items[at + 2] / defUnit));
      out.integer(Math.floor(items[at + 3] / defUnit));
      out.integer(Math.ceil(items[at + 4] / defUnit));
      out.integer(Math.ceil(items[at + 5] / defUnit));
      out.append(layers[items[at + 1]]);
    }
    out.append(close);
  }
  return out.toBytes();
}
