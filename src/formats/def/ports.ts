// PINS: the pins of the chip itself.
import type { Port } from "../../model/design.js";
import { orient, type Shape, shift } from "../../model/geometry.js";
import { OWN_SPACINGS } from "../lef/statements.js";
import type { DefFile } from "./file.js";

const HARMLESS = new Set(
  "SPECIAL DIRECTION USE NETEXPR SUPPLYSENSITIVITY GROUNDSENSITIVITY UNPLACED PROPERTY".split(" "),
);

export interface Ports {
  list: Port[];
  index: Map<string, number>;
  /** Per port, where the name of its `+ NET` stands. */
  netNames: { start: number; end: number }[];
}

/** A port that is not placed has no shapes. Nets are filled in later. */
export function readPorts(file: DefFile): Ports {
  const { scanner, reading, library } = file;
  const ports: Ports = { list: [], index: new Map(), netNames: [] };
  file.items("PINS", () => {
    const spelt = scanner.name();
    // Before DEF 5.7, "a.extra1" was the way to give pin "a" more shapes.
    const base = spelt.replace(/\.extra\d+/, "");
    const index = ports.index.get(base) ?? ports.index.get(spelt) ?? ports.list.length;
    ports.index.set(spelt, index);
    ports.list[index] ??= { name: spelt, net: -1, shapes: [] };

    let shapes: Shape[] = [];
    let placement: [x: number, y: number, orientation: number] | undefined;
    const endPiece = () => {
      if (placement) {
        const [x, y, orientation] = placement;
        for (const shape of shapes) ports.list[index].shapes.push(shift(orient(shape, orientation), x, y));
      }
      shapes = [];
      placement = undefined;
    };
    file.options((keyword, at) => {
      if (keyword === "NET") {
        ports.netNames[index] ??= { start: scanner.start, end: scanner.end };
        scanner.name();
      } else if (keyword === "PORT") endPiece();
      else if (keyword === "PLACED" || keyword === "FIXED" || keyword === "COVER") {
        placement = [...file.point(), scanner.orientation()];
      } else if (keyword === "LAYER" || keyword === "POLYGON") {
        const layer = file.layers.read();
        file.skipMask();
        if (scanner.take("SPACING") || scanner.take("DESIGNRULEWIDTH")) {
          reading.notEnforced(scanner, OWN_SPACINGS, at);
          scanner.distance();
        }
        for (const shape of file.shapes(keyword, layer)) shapes.push(shape);
      } else if (keyword === "VIA") {
        const via = library.technology.vias[file.vias.read()];
        file.skipMask();
        const [x, y] = file.point();
        reading.expand(scanner, via.shapes.length);
        for (const shape of via.shapes) shapes.push(shift(shape, x, y));
      } else file.skipOption(keyword, at, HARMLESS);
    });
    endPiece();
  });
  return ports;
}
