// A via that is given by the parameters of a VIARULE. LEF and DEF spell them alike.
import { type Box, type Shape, shift } from "../model/geometry.js";
import type { Reading } from "./reading.js";
import { requireReach } from "./shapes.js";
import type { Scanner } from "./text/scanner.js";

/** How many lengths follow each keyword. */
const LENGTHS = new Map(Object.entries({ CUTSIZE: 2, CUTSPACING: 2, ENCLOSURE: 4, ORIGIN: 2, OFFSET: 4 }));

export class ViaArray {
  private readonly scanner: Scanner;
  private readonly reading: Reading;
  private readonly readLayer: () => number;
  private readonly values = new Map<string, number[]>();
  private pattern?: string;

  constructor(scanner: Scanner, reading: Reading, readLayer: () => number) {
    this.scanner = scanner;
    this.reading = reading;
    this.readLayer = readLayer;
  }

  /** Reads the values after `keyword`. False if it is no parameter. */
  read(keyword: string): boolean {
    const { scanner, values } = this;
    const several = (length: number, read: () => number) => values.set(keyword, Array.from({ length }, read));
    const lengths = LENGTHS.get(keyword);
    if (lengths) several(lengths, () => (keyword.startsWith("CUT") ? scanner.distance() : scanner.coordinate()));
    else if (keyword === "LAYERS") several(3, this.readLayer);
    else if (keyword === "ROWCOL") several(2, () => scanner.count());
    else if (keyword === "PATTERN") this.pattern = scanner.name();
    else if (keyword === "VIARULE") scanner.name();
    else return false;
    return true;
  }

  /** None if no parameter was read. */
  shapes(): Shape[] {
    const { scanner, reading, values } = this;
    if (values.size === 0) return [];
    const needed = (keyword: string) => values.get(keyword) ?? scanner.fail(`this generated via has no ${keyword}`);
    const [below, cut, above] = needed("LAYERS");
    const [width, height] = needed("CUTSIZE");
    const [gapX, gapY] = needed("CUTSPACING");
    const enclosure = needed("ENCLOSURE");
    const [rows, columns] = values.get("ROWCOL") ?? [1, 1];
    const [x, y] = values.get("ORIGIN") ?? [0, 0];
    const offset = values.get("OFFSET") ?? [0, 0, 0, 0];
    if (rows * columns === 0) scanner.fail("this generated via has no cuts");
    reading.expand(scanner, rows * columns);
    const halfX = reading.half(columns * (width + gapX) - gapX);
    const halfY = reading.half(rows * (height + gapY) - gapY);
    requireReach(scanner, Math.max(halfX, halfY) * 2);

    const metal = (at: number): Box => {
      const [dx, dy] = [Math.max(0, halfX + enclosure[at]), Math.max(0, halfY + enclosure[at + 1])];
      return shift({ x0: -dx, y0: -dy, x1: dx, y1: dy }, x + offset[at], y + offset[at + 1]);
    };
    const shapes = [{ layer: below, ...metal(0) }];
    const present = this.pattern === undefined ? undefined : this.patternRows(this.pattern, rows);
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        if (present && !(Number.parseInt(present[row][column >> 2], 16) & (8 >> (column & 3)))) continue;
        const [x0, y0] = [x - halfX + column * (width + gapX), y - halfY + row * (height + gapY)];
        shapes.push({ layer: cut, x0, y0, x1: x0 + width, y1: y0 + height });
      }
    }
    shapes.push({ layer: above, ...metal(2) });
    return shapes.filter(({ layer }) => layer >= 0);
  }

  /** Per row from the bottom, its cuts as hexadecimal digits. `2_F0_1_R4F` is two rows of F0, then one of FFFF. */
  private patternRows(pattern: string, rows: number): string[] {
    // The suffix tells how the cuts are shared among masks.
    const parts = pattern.replace(/_M[RC]$/i, "").split("_");
    if (parts.length % 2 !== 0 || parts.some((part) => !/^[\da-fr]+$/i.test(part))) {
      this.scanner.fail(`${pattern} is not a cut pattern`);
    }
    const result: string[] = [];
    for (let at = 1; at < parts.length; at += 2) {
      const digits = parts[at].replace(/R(.)(.)/gi, (_, times, digit) => digit.repeat(Number.parseInt(times, 16) || 0));
      for (let left = Number.parseInt(parts[at - 1], 16); left > 0 && result.length < rows; left--) result.push(digits);
    }
    while (result.length < rows) result.push("");
    return result;
  }
}
