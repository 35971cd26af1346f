// A quick first pass over a DEF file. It finds the units and where each part stands, so that parts can come in any order.
import type { KernelMemory } from "../../kernels/memory.js";
import type { Decoded } from "../source.js";
import { END_OF_FILE, Scanner, SEMICOLON } from "../text/scanner.js";
import { readUnitsPerMicron } from "../units.js";

const SECTIONS = new Set(
  `COMPONENTS PINS NETS SPECIALNETS VIAS BLOCKAGES FILLS SLOTS STYLES NONDEFAULTRULES REGIONS GROUPS SCANCHAINS
  PINPROPERTIES PROPERTYDEFINITIONS IOTIMINGS CONSTRAINTS ASSERTIONS FLOORPLANCONSTRAINTS TIMINGDISABLES PARTITIONS
  DEFAULTCAP`.split(/\s+/),
);
const STATEMENTS = new Set(
  `DIEAREA ROW TRACKS GCELLGRID DIVIDERCHAR BUSBITCHARS NAMESCASESENSITIVE TECHNOLOGY COMPONENTMASKSHIFT
  ARRAY FLOORPLAN CANPLACE CANNOTOCCUPY`.split(/\s+/),
);
const KEYWORDS = new Set([...SECTIONS, ...STATEMENTS, "DESIGN", "UNITS"]);
const LEF_ONLY = new Set(
  "LAYER MACRO VIA VIARULE SITE MANUFACTURINGGRID USEMINSPACING CLEARANCEMEASURE NOWIREEXTENSIONATPIN".split(" "),
);
const SEARCH_BYTES = 1 << 18;
const SWAPPED = "this is a LEF file, where a DEF file is expected: are the two swapped?";

/** A section or a statement, as offsets: of its keyword, of what follows that, and of its END or semicolon. */
export interface Part {
  keyword: number;
  start: number;
  end: number;
}

export interface DefOutline {
  source: Decoded;
  name: string;
  version: number;
  unitsPerMicron?: number;
  /** By keyword. A section may come more than once. END is that of the design. */
  parts: Map<string, Part[]>;
}

export function outlineDef(source: Decoded, { kernels }: KernelMemory): DefOutline {
  const scanner = new Scanner(source);
  const { bytes } = source;
  if (scanner.mark === END_OF_FILE) scanner.fail("the file is empty");
  // A call that is short lets the engine swap in faster code for the next.
  const search = (from: number): number => {
    for (let at = from; at < bytes.length; at += SEARCH_BYTES) {
      const end = Math.min(bytes.length, at + SEARCH_BYTES + 3);
      const found = kernels.findEnd(bytes, at, end);
      if (found < end) return found;
    }
    return bytes.length;
  };
  const outline: DefOutline = { source, name: "", version: 5.8, parts: new Map() };
  while (!scanner.is("END")) {
    if (scanner.takeMark(SEMICOLON)) continue;
    if (scanner.mark === END_OF_FILE) scanner.unexpected("END DESIGN");
    const keyword = scanner.text().toUpperCase();
    const part = { keyword: scanner.start, start: scanner.end, end: 0 };
    if (LEF_ONLY.has(keyword)) scanner.fail(SWAPPED);
    if (SECTIONS.has(keyword)) {
      part.end = skipSection(scanner, keyword, search);
    } else {
      readStatement(scanner, keyword, outline);
      part.end = scanner.start;
    }
    const parts = outline.parts.get(keyword) ?? [];
    parts.push(part);
    outline.parts.set(keyword, parts);
  }
  const end = scanner.start;
  scanner.next();
  if (scanner.is("LIBRARY")) scanner.fail(SWAPPED);
  scanner.expect("DESIGN");
  outline.parts.set("END", [{ keyword: end, start: end, end }]);
  while (scanner.takeMark(SEMICOLON));
  if (scanner.mark !== END_OF_FILE) scanner.unexpected("nothing after END DESIGN");
  return outline;
}

function readStatement(scanner: Scanner, keyword: string, outline: DefOutline): void {
  if (scanner.take("VERSION")) {
    outline.version = Number.parseFloat(scanner.text()) || scanner.unexpected("a version, such as 5.8");
    scanner.next();
    scanner.expectMark(SEMICOLON);
  } else if (scanner.take("DESIGN")) {
    outline.name = scanner.name();
    scanner.expectMark(SEMICOLON);
  } else if (scanner.take("UNITS")) {
    if (/^(DATABASE|TIME|CAPACITANCE|RESISTANCE|POWER|CURRENT|VOLTAGE|FREQUENCY)$/i.test(scanner.text())) {
      scanner.fail(SWAPPED);
    }
    scanner.expect("DISTANCE");
    outline.unitsPerMicron = readUnitsPerMicron(scanner);
    scanner.expectMark(SEMICOLON);
  } else if (scanner.is("HISTORY")) {
    // Free text, in which quotes and hashes mean nothing.
    const end = scanner.bytes.indexOf(SEMICOLON, scanner.end);
    scanner.seek(end < 0 ? scanner.bytes.length : end + 1);
  } else if (scanner.take("BEGINEXT")) scanner.skipPast("ENDEXT");
  else if (STATEMENTS.has(keyword)) {
    scanner.next();
    scanner.skipStatement(keyword === "ROW" ? undefined : KEYWORDS);
  } else scanner.unexpected("a DEF statement, such as DIEAREA, COMPONENTS or NETS");
}

/** Moves past `END keyword`, and gives the offset of that END. */
function skipSection(scanner: Scanner, keyword: string, search: (from: number) => number): number {
  const opening = scanner.start;
  const found = scanner.findEnd(keyword, search);
  if (found >= 0) return found;
  const line = scanner.lineAt(opening);
  return scanner.fail(
    `the file is cut off: ${keyword}, from line ${line}, has no END ${keyword}`,
    scanner.bytes.length,
  );
}
