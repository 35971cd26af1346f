// VIAS and NONDEFAULTRULES: what a DEF adds to the library.
import type { Shape } from "../../model/geometry.js";
import { NON_DEFAULT_RULES } from "../lef/statements.js";
import { PLUS, SEMICOLON } from "../text/scanner.js";
import { ViaArray } from "../via-array.js";
import type { DefFile } from "./file.js";

const HARMLESS = new Set(["PATTERNNAME"]);

export function readVias(file: DefFile): void {
  const { scanner, reading, library } = file;
  file.items("VIAS", () => {
    const name = scanner.name();
    const array = new ViaArray(scanner, reading, () => file.layers.read());
    const parts: Shape[][] = [];
    file.options((keyword, at) => {
      if (keyword === "RECT" || keyword === "POLYGON") parts.push(file.layerShapes(keyword));
      else if (!array.read(keyword)) file.skipOption(keyword, at, HARMLESS);
    });
    library.addVia({ name, isDefault: false, shapes: [...parts.flat(), ...array.shapes()] });
  });
}

/** Their widths are needed for wiring that is already there. */
export function readNonDefaultRules(file: DefFile): void {
  const { scanner, reading, library } = file;
  file.items("NONDEFAULTRULES", () => {
    reading.notEnforced(scanner, NON_DEFAULT_RULES);
    const widths = new Map<number, number>();
    library.ruleWidths.set(scanner.name(), widths);
    file.options((keyword) => {
      if (keyword === "LAYER") {
        const layer = file.layers.read();
        scanner.expect("WIDTH");
        widths.set(layer, scanner.distance());
      }
      while (scanner.mark !== PLUS && scanner.mark !== SEMICOLON) scanner.next();
    });
  });
}
