import type { Components } from "../../model/design.js";
import { IntList } from "../text/int-list.js";
import { NameCache, NameTable } from "../text/name-table.js";
import { CLOSE, OPEN, PLUS, SEMICOLON } from "../text/scanner.js";
import type { DefFile } from "./file.js";

/** Options that only a placer needs. */
const HARMLESS = new Set("UNPLACED SOURCE EEQMASTER GENERATE FOREIGN WEIGHT REGION HALO PROPERTY".split(" "));

export function readComponents(file: DefFile): { components: Components; componentNames: NameTable } {
  const { scanner, library } = file;
  const expected = file.expectedItems("COMPONENTS");
  const names = new NameTable(scanner.bytes, expected);
  const [cell, x, y, orientation] = Array.from({ length: 4 }, () => new IntList(expected));
  const cells = new NameCache(scanner, (name) => {
    const index = library.cellIndex.get(name);
    if (index !== undefined) return index;
    throw (
      library.brokenCells.get(name)?.() ?? scanner.fail(`unknown cell ${scanner.shown()}: no LEF file has this macro`)
    );
  });
  file.items("COMPONENTS", () => {
    const start = scanner.start;
    scanner.requireName();
    if (names.add(start, scanner.end) < cell.length) scanner.fail(`component ${scanner.shown()} is defined twice`);
    scanner.next();
    cell.push(cells.read());
    while (scanner.takeMark(PLUS)) {
      if (x.length < cell.length && (scanner.take("PLACED") || scanner.take("FIXED") || scanner.take("COVER"))) {
        scanner.expectMark(OPEN);
        x.push(scanner.coordinate());
        y.push(scanner.coordinate());
        scanner.expectMark(CLOSE);
        orientation.push(scanner.orientation());
      } else if (scanner.take("SOURCE")) scanner.next();
      else {
        const at = scanner.start;
        file.skipOption(scanner.keyword(), at, HARMLESS);
      }
    }
    if (x.length < cell.length) {
      if (scanner.mark !== SEMICOLON) scanner.unexpected('"+" or ";"');
      scanner.seek(start);
      scanner.fail(`component ${scanner.shown()} is not placed: place the design before routing it`);
    }
  });
  const components = {
    count: names.count,
    names: names.toNames(),
    cell: cell.toArray(),
    x: x.toArray(),
    y: y.toArray(),
    orientation: new Uint8Array(orientation.toArray()),
  };
  return { components, componentNames: names };
}
