import type { Design } from "../../model/design.js";
import { viaMetals } from "../../model/technology.js";
import { ITEM_WORDS, VIA, WIRE, type Wiring } from "../../model/wiring.js";
import { ascii, ByteWriter, type Phrase, phrase } from "../text/byte-writer.js";
import { LINE_FEED, RETURN, SPACE } from "../text/scanner.js";
import { defineVias } from "./define-vias.js";
import type { Part } from "./outline.js";

/** A DEF file, and the places in it where wiring can be added. */
export interface DefText {
  bytes: Uint8Array;
  /** Per net of NETS, the offset of its semicolon. */
  netEnds: Int32Array;
  /** The vias that Overcell made from a via rule. Neither the LEF nor the DEF defines them. */
  undefinedVias: number[];
  parts: Map<string, Part[]>;
}

/** The input text, unchanged, with `added` written into NETS. New lines end as the input's first line does. */
export function writeDef(input: DefText, design: Design, added: Wiring): Uint8Array {
  const { first } = added;
  const { listed, count } = design.nets;
  if (first[count] > first[listed]) throw new Error("wiring was added to a net that NETS does not list");
  const newline = newlineOf(input.bytes);
  const { bytes, netEnds } = defineVias(input, design, added, newline);
  const writer = new WiringWriter(design, added, newline, bytes.length);
  const { out } = writer;
  let copied = 0;
  for (let net = 0; net < listed; net++) {
    if (first[net] === first[net + 1]) continue;
    let end = netEnds[net];
    while (bytes[end - 1] <= SPACE) end--;
    out.copy(bytes, copied, end);
    writer.writeNet(first[net], first[net + 1]);
    // Wiring ends in a space, so the input's own can go, unless the semicolon touches the last word.
    if (end < netEnds[net]) out.unwrite(1);
    copied = end;
  }
  out.copy(bytes, copied, bytes.length);
  return out.toBytes();
}

function newlineOf(bytes: Uint8Array): string {
  const at = bytes.findIndex((byte) => byte === LINE_FEED || byte === RETURN);
  return bytes[at] !== RETURN ? "\n" : bytes[at + 1] === LINE_FEED ? "\r\n" : "\r";
}

const CLOSE_OPEN = /* @__PURE__ */ ascii(") ( ");
const CLOSE = /* @__PURE__ */ ascii(") ");
const STAR = /* @__PURE__ */ ascii("* ");

class WiringWriter {
  readonly out: ByteWriter;
  private readonly items: Int32Array;
  private readonly unit: number;
  /** Per layer, what comes before the first coordinate of a net's first path, and of its later ones. */
  private readonly routed: Phrase[];
  private readonly later: Phrase[];
  private readonly viaNames: Phrase[];
  private readonly viaLower: Int32Array;
  private readonly viaUpper: Int32Array;
  private readonly patch = phrase(") RECT ( 0 0 ");

  constructor({ technology, defUnit, nets }: Design, { first, items }: Wiring, newline: string, textBytes: number) {
    const { layers, vias } = technology;
    this.items = items;
    this.unit = defUnit;
    this.routed = layers.map(({ name }) => phrase(`${newline}  + ROUTED ${name} ( `));
    this.later = layers.map(({ name }) => phrase(`${newline}  NEW ${name} ( `));
    this.viaNames = vias.map(({ name }) => phrase(`${name} `));
    const metals = vias.map((via) => viaMetals(technology, via));
    this.viaLower = Int32Array.from(metals, ([lower]) => lower);
    this.viaUpper = Int32Array.from(metals, ([, upper]) => upper);
    let room = textBytes;
    for (let at = 0; at < first[nets.count] * ITEM_WORDS; at += ITEM_WORDS) {
      if (items[at] === VIA)
        room += this.routed[this.viaLower[items[at + 1]]].length + this.viaNames[items[at + 1]].length + 26;
      else room += this.routed[items[at + 1]].length + (items[at] === WIRE ? 44 : 63);
    }
    this.out = new ByteWriter(room);
  }

  /** Writes the items `from` up to `to`, and a space. */
  writeNet(from: number, to: number): void {
    const { out, items, viaLower } = this;
    const end = to * ITEM_WORDS;
    for (let at = from * ITEM_WORDS; at < end; at += ITEM_WORDS) {
      const kind = items[at];
      const what = items[at + 1];
      const x = items[at + 2];
      const y = items[at + 3];
      const isFirst = at === from * ITEM_WORDS;
      if (!isFirst) out.unwrite(1);
      out.phrase((isFirst ? this.routed : this.later)[kind === VIA ? viaLower[what] : what]);
      this.coordinate(x);
      this.coordinate(y);
      if (kind === VIA) {
        out.short(CLOSE, 2);
        out.phrase(this.viaNames[what]);
        continue;
      }
      const toX = items[at + 4];
      const toY = items[at + 5];
      if (kind === WIRE) {
        if (toX !== x && toY !== y) throw new Error("a wire must be horizontal or vertical");
        out.short(CLOSE_OPEN, 4);
        if (toX === x) out.short(STAR, 2);
        else this.coordinate(toX);
        if (toY === y) out.short(STAR, 2);
        else this.coordinate(toY);
      } else {
        out.phrase(this.patch);
        this.coordinate(toX - x);
        this.coordinate(toY - y);
      }
      out.short(CLOSE, 2);
      // A via at the end of a wire needs no path of its own.
      const next = at + ITEM_WORDS;
      if (kind !== WIRE || next === end || items[next] !== VIA || items[next + 2] !== toX || items[next + 3] !== toY)
        continue;
      const via = items[next + 1];
      if (viaLower[via] !== what && this.viaUpper[via] !== what) continue;
      out.phrase(this.viaNames[via]);
      at = next;
    }
  }

  private coordinate(value: number): void {
    const { unit } = this;
    if (unit !== 1 && value % unit !== 0)
      throw new Error(`wiring at ${value} is not a multiple of the DEF's unit, ${unit}`);
    this.out.integer(unit === 1 ? value : value / unit);
  }
}
