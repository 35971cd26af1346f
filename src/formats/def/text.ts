// A DEF file as text, and changes to it.
import { concatenate } from "../source.js";
import { LINE_FEED, RETURN, Scanner, SEMICOLON } from "../text/scanner.js";
import type { Part } from "./outline.js";

/** One statement of wiring in NETS, such as `+ ROUTED ...`. */
export interface WiringStatement {
  net: number;
  /** Offsets: of its plus sign, and of whatever follows it. */
  start: number;
  end: number;
  /** FIXED or COVER. */
  isFixed: boolean;
  /** What it adds to `Design.wiring`, `wireLength` and `viaCount`. */
  items: number;
  length: number;
  vias: number;
}

/** A DEF file, and the places in it where wiring can be added or taken out. */
export interface DefText {
  bytes: Uint8Array;
  /** Per net of NETS, the offset of its semicolon. */
  netEnds: Int32Array;
  /** In the order in which they were read. */
  wiring: WiringStatement[];
  /** The vias that Overcell made from a via rule. Neither the LEF nor the DEF defines them. */
  undefinedVias: number[];
  parts: Map<string, Part[]>;
}

/** The bytes from `start` up to `end` give way to `text`. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** The order of the sections that wiring has to do with. */
const SECTIONS =
  "VIAS STYLES NONDEFAULTRULES REGIONS COMPONENTMASKSHIFT COMPONENTS PINS BLOCKAGES FILLS SPECIALNETS NETS SCANCHAINS GROUPS END".split(
    " ",
  );

/** How the file's first line ends. */
export function newlineOf(bytes: Uint8Array): string {
  const at = bytes.findIndex((byte) => byte === LINE_FEED || byte === RETURN);
  return bytes[at] !== RETURN ? "\n" : bytes[at + 1] === LINE_FEED ? "\r\n" : "\r";
}

/** Applies edits that do not overlap. An offset at the place of an insertion moves past it. */
export function editText(text: DefText, unsorted: Edit[]): DefText {
  if (unsorted.length === 0) return text;
  const edits = unsorted.toSorted((a, b) => a.start - b.start);
  const pieces: Uint8Array[] = [];
  const growth = [0];
  const encoder = new TextEncoder();
  edits.forEach(({ start, end, text: words }, at) => {
    const inserted = encoder.encode(words);
    pieces.push(text.bytes.subarray(edits[at - 1]?.end ?? 0, start), inserted);
    growth.push(growth[at] + inserted.length - (end - start));
  });
  pieces.push(text.bytes.subarray(edits[edits.length - 1].end));
  const moved = (offset: number): number => {
    let [low, high] = [0, edits.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (edits[middle].end <= offset) low = middle + 1;
      else high = middle;
    }
    return offset + growth[low];
  };
  const movePart = ({ keyword, start, end }: Part): Part => ({
    keyword: moved(keyword),
    start: moved(keyword) + start - keyword,
    end: moved(end),
  });
  return {
    ...text,
    bytes: concatenate(pieces),
    netEnds: text.netEnds.map(moved),
    wiring: text.wiring.map(({ net, start, end, isFixed, items, length, vias }) => ({
      net,
      start: moved(start),
      end: moved(end),
      isFixed,
      items,
      length,
      vias,
    })),
    parts: new Map([...text.parts].map(([keyword, parts]) => [keyword, parts.map(movePart)])),
  };
}

/** The edit that changes the count at the head of a section. */
export function recount({ bytes }: DefText, { start }: Part, by: number): Edit {
  const scanner = new Scanner({ name: "", bytes });
  scanner.seek(start);
  if (!scanner.isNumber())
    return { start, end: start, text: ` ${Math.max(0, by)}${scanner.mark === SEMICOLON ? "" : " ;"}` };
  return { start: scanner.start, end: scanner.end, text: String(Math.max(0, scanner.count() + by)) };
}

/** Adds items, each from its dash to its semicolon, to the end of a section. If there is no such section, it is made. */
export function addItems(text: DefText, section: string, items: string[]): Edit[] {
  const newline = newlineOf(text.bytes);
  const lines = items.map((item) => item + newline).join("");
  const part = text.parts.get(section)?.at(-1);
  if (part) return [recount(text, part, items.length), { start: part.end, end: part.end, text: lines }];
  const later = SECTIONS.slice(SECTIONS.indexOf(section) + 1);
  const at = Math.min(...later.map((keyword) => text.parts.get(keyword)?.[0].keyword ?? Infinity));
  return [{ start: at, end: at, text: `${section} ${items.length} ;${newline}${lines}END ${section}${newline}` }];
}
