// The shapes of a VIA, a PORT or an OBS.
import { type Box, grow, type Shape, shift } from "../../model/geometry.js";
import { boxBetween, type Point, polygonBoxes, readArray, slantedWire } from "../shapes.js";
import { OPEN, SEMICOLON } from "../text/scanner.js";
import type { LefFile } from "./file.js";
import { MASK_RULES, OWN_SPACINGS } from "./statements.js";

export class Geometry {
  readonly shapes: Shape[] = [];
  private readonly file: LefFile;
  private layer?: number;
  private pathWidth = 0;

  constructor(file: LefFile) {
    this.file = file;
  }

  /** Reads the statement after `keyword`. */
  read(keyword: string, at: number): void {
    const { file } = this;
    if (keyword === "RECT" || keyword === "POLYGON" || keyword === "PATH" || keyword === "VIA")
      this.readShape(keyword, at);
    else if (keyword === "LAYER") this.readLayer(at);
    else if (keyword === "WIDTH") this.pathWidth = file.last(file.scanner.distance());
    else file.skip(keyword, at);
  }

  private readLayer(at: number): void {
    const { scanner, reading, library } = this.file;
    this.layer = this.file.layer();
    this.pathWidth = library.technology.layers[this.layer]?.width ?? 0;
    // EXCEPTPGNET lets supply wiring through, and still blocks signals.
    scanner.take("EXCEPTPGNET");
    if (scanner.take("SPACING") || scanner.take("DESIGNRULEWIDTH")) {
      reading.notEnforced(scanner, OWN_SPACINGS, at);
      scanner.distance();
    }
    scanner.expectMark(SEMICOLON);
  }

  private readShape(keyword: string, at: number): void {
    const { file } = this;
    const { scanner, reading } = file;
    let isArray = scanner.take("ITERATE");
    if (scanner.take("MASK")) {
      reading.notEnforced(scanner, MASK_RULES, at);
      scanner.name();
    }
    isArray ||= scanner.take("ITERATE");
    const shapes = keyword === "VIA" ? this.readVia() : this.readBoxes(keyword, at);
    if (isArray) {
      for (const [dx, dy] of readArray(scanner, reading, shapes.length)) {
        for (const shape of shapes) this.shapes.push(shift(shape, dx, dy));
      }
    } else for (const shape of shapes) this.shapes.push(shape);
    scanner.expectMark(SEMICOLON);
  }

  private readVia(): Shape[] {
    const { file } = this;
    const [x, y] = file.point();
    const via = file.known("via", file.library.viaIndex);
    const shapes = via === undefined ? [] : file.library.technology.vias[via].shapes;
    file.reading.expand(file.scanner, shapes.length);
    return shapes.map((shape) => shift(shape, x, y));
  }

  private readBoxes(keyword: string, at: number): Shape[] {
    const { file } = this;
    const { scanner, reading } = file;
    const layer = this.layer ?? scanner.fail(`${keyword} needs a LAYER before it`, at);
    const points = [file.point()];
    if (keyword === "RECT") points.push(file.point());
    else while (scanner.isNumber() || scanner.mark === OPEN) points.push(file.point());
    if (layer < 0) return [];
    const boxes =
      keyword === "RECT"
        ? [boxBetween(points[0], points[1])]
        : keyword === "PATH"
          ? this.pathBoxes(points)
          : polygonBoxes(scanner, reading, points);
    return boxes.map(({ x0, y0, x1, y1 }) => ({ layer, x0, y0, x1, y1 }));
  }

  private pathBoxes(points: Point[]): Box[] {
    const { scanner, reading } = this.file;
    const half = reading.half(this.pathWidth);
    return (points.length > 1 ? points.slice(1) : points).flatMap((to, at) => {
      const from = points[at];
      const isSlanted = from[0] !== to[0] && from[1] !== to[1];
      return isSlanted ? slantedWire(scanner, reading, from, to, half) : grow(boxBetween(from, to), half);
    });
  }
}
