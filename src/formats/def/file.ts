import type { KernelMemory } from "../../kernels/memory.js";
import { LAYER_NAMES, type PlainText, VIA_NAMES } from "../../kernels/text.js";
import type { Box, Shape } from "../../model/geometry.js";
import { warnOfEnclosure } from "../lef/enclosure.js";
import type { Library } from "../lef/library.js";
import { MASK_RULES } from "../lef/statements.js";
import { LIMITS } from "../limits.js";
import type { Reading } from "../reading.js";
import { boxBetween, type Point, polygonBoxes } from "../shapes.js";
import { NameCache, NameTable } from "../text/name-table.js";
import { CLOSE, MINUS, OPEN, PLUS, Scanner, SEMICOLON, STAR } from "../text/scanner.js";
import type { DefOutline, Part } from "./outline.js";

const MOST_SKIPPED = 64;
/** In bytes. The scanner reads less than this sooner than a kernel is called. */
const WORTH_A_CALL = 128;

/** A DEF file being read, with the pieces of syntax that all its sections use. */
export class DefFile {
  readonly scanner: Scanner;
  /** The text lies in it. */
  readonly memory: KernelMemory;
  readonly reading: Reading;
  readonly library: Library;
  /** Reads a layer's name, and gives its index or `UNUSED_LAYER`. */
  readonly layers: NameCache;
  readonly vias: NameCache;
  private readonly outline: DefOutline;
  private readonly known: NameTable;
  private sectionEnd = 0;

  constructor(outline: DefOutline, scale: number, reading: Reading, library: Library, memory: KernelMemory) {
    const scanner = new Scanner(outline.source);
    scanner.scale = scale;
    this.scanner = scanner;
    this.memory = memory;
    this.known = new NameTable(scanner.bytes, memory, 1024);
    this.reading = reading;
    this.library = library;
    this.outline = outline;
    this.layers = this.cacheOf(
      LAYER_NAMES,
      (name) => library.layerIndex.get(name) ?? scanner.fail(`unknown layer ${scanner.shown()}`),
    );
    this.vias = this.cacheOf(VIA_NAMES, (name) => {
      const via = library.viaIndex.get(name);
      if (via === undefined) throw library.brokenVias.get(name)?.() ?? scanner.fail(`unknown via ${scanner.shown()}`);
      warnOfEnclosure(this, library.technology.vias[via]);
      return via;
    });
  }

  /** Tells the kernels what the name at some bytes stands for. */
  makeKnown(space: number, start: number, end: number, value: number): void {
    const name = this.known.add(start, end, space);
    this.known.index.values[name] = value;
  }

  /** The kernels know each name that it has read. */
  cacheOf(space: number, resolve: (name: string) => number): NameCache {
    return new NameCache(this.scanner, resolve, this.known, space);
  }

  /**
   * Gives a function that lets a kernel take what is plain from the scanner's token on. `read` returns the offset after
   * that. Where little is plain, it is called less often. `learn` is called with the scanner on a name that has stopped
   * the kernel, and returns true if it has made that known.
   */
  plainReader(read: (plain: PlainText, from: number) => number, learn?: (space: number) => boolean): () => void {
    const { scanner } = this;
    const { bytes: text, scale } = scanner;
    const [limit, unknown] = [Math.floor(LIMITS.coordinate / scale), this.memory.ints(2)];
    const hasLearnt = (): boolean => {
      if (!learn || unknown[0] === 0) return false;
      scanner.seek(unknown[0]);
      return learn(unknown[1]);
    };
    let [misses, wait] = [0, 0];
    return () => {
      if (wait-- > 0) return;
      const first = scanner.start;
      let at = first;
      for (let from = -1; hasLearnt() || at !== from; ) {
        [from, unknown[0]] = [at, 0];
        at = read(
          { text, end: this.sectionEnd, known: this.known.index, scale, limit, value: 0, nameEnd: 0, unknown },
          from,
        );
      }
      unknown[0] = 0;
      misses = at - first < WORTH_A_CALL ? misses + 1 : 0;
      wait = Math.min(MOST_SKIPPED, misses >> 3);
      scanner.seek(at);
    };
  }

  parts(keyword: string): Part[] {
    return this.outline.parts.get(keyword) ?? [];
  }

  /** Calls `read` after each `keyword` that starts a statement. */
  statements(keyword: string, read: () => void): void {
    for (const { start } of this.parts(keyword)) {
      this.scanner.seek(start);
      read();
    }
  }

  /** A guess at how many items a section has. Tools write wrong counts, so it serves only to size arrays. */
  expectedItems(section: string): number {
    const [part] = this.parts(section);
    if (!part) return 0;
    this.scanner.seek(part.start);
    return Math.min(this.scanner.isNumber() ? this.scanner.count() : 0, (part.end - part.start) >> 3);
  }

  /**
   * Calls `read` after the dash of each item of a section. It must stop on the item's semicolon. Before that,
   * `readPlain` may take whole items.
   */
  items(section: string, read: () => void, readPlain?: () => void): void {
    const { scanner } = this;
    for (const { start, end } of this.parts(section)) {
      this.sectionEnd = end;
      scanner.seek(start);
      if (scanner.isNumber()) scanner.count();
      while (scanner.start < end) {
        readPlain?.();
        if (scanner.start === end || scanner.takeMark(SEMICOLON)) continue;
        if (!scanner.takeMark(MINUS)) scanner.unexpected(`"-" or END ${section}`);
        read();
        if (scanner.start > end) scanner.fail(`expected ";" before END ${section}`, end);
        scanner.expectMark(SEMICOLON);
      }
    }
  }

  /** Calls `read` after the keyword of each `+ OPTION`. */
  options(read: (keyword: string, at: number) => void): void {
    const { scanner } = this;
    while (scanner.takeMark(PLUS)) {
      const at = scanner.start;
      read(scanner.keyword(), at);
    }
  }

  /** Skips the values of an option, with a warning unless it is one of the `harmless`. */
  skipOption(keyword: string, at: number, harmless: ReadonlySet<string>): void {
    const { scanner, reading } = this;
    if (keyword.startsWith("ANTENNA")) reading.notEnforced(scanner, "the antenna areas of ports", at);
    else if (keyword.startsWith("MASK")) reading.notEnforced(scanner, MASK_RULES, at);
    else if (!harmless.has(keyword)) reading.notEnforced(scanner, `${keyword} options`, at);
    while (scanner.mark !== PLUS && scanner.mark !== SEMICOLON) {
      if (scanner.mark === MINUS) scanner.unexpected('";"');
      if (keyword === "PROPERTY" && /^LEF\d\d_/i.test(scanner.text())) {
        reading.notEnforced(scanner, `${scanner.shown().toUpperCase()} rules`, at);
      }
      scanner.next();
    }
  }

  /** Skips `MASK number`, if it is there. */
  skipMask(): void {
    const { scanner } = this;
    if (!scanner.is("MASK")) return;
    this.reading.notEnforced(scanner, MASK_RULES);
    scanner.next();
    scanner.name();
  }

  /** `( x y )`, where a star repeats a coordinate of `previous`. */
  point(previous?: Point): Point {
    const { scanner } = this;
    scanner.expectMark(OPEN);
    const coordinate = (axis: number) => (previous && scanner.takeMark(STAR) ? previous[axis] : scanner.coordinate());
    const point: Point = [coordinate(0), coordinate(1)];
    scanner.expectMark(CLOSE);
    return point;
  }

  /** One point, and as many more as follow. */
  points(): Point[] {
    const points = [this.point()];
    while (this.scanner.mark === OPEN) points.push(this.point(points.at(-1)));
    return points;
  }

  /** The points of a RECT or of a POLYGON, as shapes on `layer`. */
  shapes(kind: string, layer: number): Shape[] {
    let boxes: Box[];
    if (kind === "POLYGON") boxes = polygonBoxes(this.scanner, this.reading, this.points());
    else {
      const corner = this.point();
      boxes = [boxBetween(corner, this.point(corner))];
    }
    return layer < 0 ? [] : boxes.map(({ x0, y0, x1, y1 }) => ({ layer, x0, y0, x1, y1 }));
  }

  /** `layer [+ MASK number] points`, after `+ RECT` or `+ POLYGON`. */
  layerShapes(kind: string): Shape[] {
    const layer = this.layers.read();
    if (this.scanner.takeMark(PLUS)) this.skipMask();
    return this.shapes(kind, layer);
  }
}
