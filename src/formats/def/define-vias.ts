import type { Design } from "../../model/design.js";
import { ITEM_WORDS, VIA, type Wiring } from "../../model/wiring.js";
import { concatenate } from "../source.js";
import { Scanner } from "../text/scanner.js";
import type { DefText } from "./write.js";

/** The sections that VIAS must come before. */
const LATER = "STYLES NONDEFAULTRULES REGIONS COMPONENTMASKSHIFT COMPONENTS PINS BLOCKAGES FILLS SPECIALNETS NETS";

/** The text with a definition of each via that Overcell made and the wiring uses. */
export function defineVias(text: DefText, design: Design, { first, items }: Wiring, newline: string): DefText {
  if (text.undefinedVias.length === 0) return text;
  const isUsed = new Uint8Array(design.technology.vias.length);
  for (let at = 0; at < first[design.nets.count] * ITEM_WORDS; at += ITEM_WORDS) {
    if (items[at] === VIA) isUsed[items[at + 1]] = 1;
  }
  const vias = text.undefinedVias.filter((via) => isUsed[via]);
  if (vias.length === 0) return text;
  const definitions = vias.map((via) => `${newline}${definition(design, via, newline)}`).join("");

  const [section] = text.parts.get("VIAS") ?? [];
  if (!section) {
    const at = Math.min(...LATER.split(" ").map((keyword) => text.parts.get(keyword)?.[0].keyword ?? Infinity));
    return replace(text, at, at, `VIAS ${vias.length} ;${definitions}${newline}END VIAS${newline}`);
  }
  const scanner = new Scanner({ name: "", bytes: text.bytes });
  scanner.seek(section.start);
  const count = scanner.isNumber() ? scanner.count() : 0;
  const end = scanner.is(";") ? scanner.end : scanner.start;
  return replace(text, section.start, end, ` ${count + vias.length} ;${definitions}${scanner.is(";") ? "" : newline}`);
}

function definition({ technology, defUnit }: Design, via: number, newline: string): string {
  const { name, shapes } = technology.vias[via];
  const point = (x: number, y: number) => `( ${x / defUnit} ${y / defUnit} )`;
  const rectangles = shapes.map(
    ({ layer, x0, y0, x1, y1 }) =>
      `${newline}  + RECT ${technology.layers[layer].name} ${point(x0, y0)} ${point(x1, y1)}`,
  );
  return `- ${name}${rectangles.join("")} ;`;
}

function replace(text: DefText, start: number, end: number, replacement: string): DefText {
  const bytes = concatenate([
    text.bytes.subarray(0, start),
    new TextEncoder().encode(replacement),
    text.bytes.subarray(end),
  ]);
  const growth = bytes.length - text.bytes.length;
  return { ...text, bytes, netEnds: text.netEnds.map((offset) => (offset < start ? offset : offset + growth)) };
}
