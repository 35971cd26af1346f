import { columns } from "../../kernels/records.js";
import { CELL_NAMES, ComponentRows, Placements, type PlainText } from "../../kernels/text.js";
import type { Components, RouteHalo } from "../../model/design.js";
import { IntList } from "../text/int-list.js";
import { type NameCache, NameTable } from "../text/name-table.js";
import { CLOSE, OPEN, PLUS, SEMICOLON } from "../text/scanner.js";
import type { DefFile } from "./file.js";

/** Options that only a placer needs. */
const HARMLESS = new Set("UNPLACED SOURCE EEQMASTER GENERATE FOREIGN WEIGHT REGION PROPERTY".split(" "));

/** For one call of the kernel. */
const BATCH = 1 << 13;

export class ComponentReader {
  readonly names: NameTable;
  readonly placementHalos = new Map<number, number>();
  readonly routeHalos: RouteHalo[] = [];
  private readonly file: DefFile;
  private readonly cells: NameCache;
  private readonly cell: IntList;
  private readonly x: IntList;
  private readonly y: IntList;
  private readonly orientation: IntList;
  private readonly isFixed: IntList;
  private readonly rows: ComponentRows;

  constructor(file: DefFile) {
    const { scanner, library } = file;
    const expected = file.expectedItems("COMPONENTS");
    this.file = file;
    this.names = new NameTable(scanner.bytes, file.memory, expected, false);
    this.cell = new IntList(expected, file.memory);
    this.x = new IntList(expected, file.memory);
    this.y = new IntList(expected, file.memory);
    this.orientation = new IntList(expected);
    this.isFixed = new IntList(expected);
    this.rows = columns(file.memory, ComponentRows, BATCH, {
      capacity: BATCH,
      placements: columns(file.memory, Placements, BATCH, {}),
    });
    file.memory.helper?.touchNewArrays();
    this.cells = file.cacheOf(
      CELL_NAMES,
      (name) =>
        library.macros.find(name) ?? scanner.fail(`unknown cell ${scanner.shown()}: no LEF file has this macro`),
    );
  }

  read(): Components {
    this.file.items(
      "COMPONENTS",
      () => this.readComponent(),
      this.file.plainReader((plain, from) => this.readPlain(plain, from)),
    );
    const uses = this.file.memory.ints(this.file.library.technology.cells.length);
    this.file.memory.kernels.tally(uses, this.cell.values, this.cell.length);
    return {
      count: this.names.count,
      uses,
      names: this.names.toNames(),
      cell: this.cell.toArray(),
      x: this.x.toArray(),
      y: this.y.toArray(),
      orientation: new Uint8Array(this.orientation.toArray()),
      isFixed: new Uint8Array(this.isFixed.toArray()),
    };
  }

  private readComponent(): void {
    const { file, cell, x } = this;
    const { scanner } = file;
    const start = scanner.start;
    scanner.requireName();
    if (this.names.add(start, scanner.end) < cell.length) scanner.fail(`component ${scanner.shown()} is defined twice`);
    scanner.next();
    cell.push(this.cells.read());
    while (scanner.takeMark(PLUS)) {
      if (x.length < cell.length && (scanner.is("PLACED") || scanner.is("FIXED") || scanner.is("COVER"))) {
        this.isFixed.push(Number(!scanner.is("PLACED")));
        scanner.next();
        scanner.expectMark(OPEN);
        x.push(scanner.coordinate());
        this.y.push(scanner.coordinate());
        scanner.expectMark(CLOSE);
        this.orientation.push(scanner.orientation());
      } else if (scanner.take("SOURCE")) scanner.name();
      else if (scanner.take("HALO")) this.readHalo(cell.length - 1);
      else if (scanner.take("ROUTEHALO")) this.readRouteHalo(cell.length - 1);
      else {
        const at = scanner.start;
        file.skipOption(scanner.keyword(), at, HARMLESS);
      }
    }
    if (x.length === cell.length) return;
    if (scanner.mark !== SEMICOLON) scanner.unexpected('"+" or ";"');
    scanner.seek(start);
    scanner.fail(`component ${scanner.shown()} is not placed: place the design before routing it`);
  }

  private readHalo(component: number): void {
    const { scanner } = this.file;
    const isSoft = scanner.take("SOFT");
    const distance = Math.max(...[0, 1, 2, 3].map(() => scanner.coordinate()));
    if (!isSoft) this.placementHalos.set(component, distance);
  }

  private readRouteHalo(component: number): void {
    const { scanner, layers } = this.file;
    const [distance, first, second] = [scanner.distance(), layers.read(), layers.read()];
    const high = Math.max(first, second);
    if (high >= 0) this.routeHalos.push({ component, distance, low: Math.max(0, Math.min(first, second)), high });
  }

  private readPlain(plain: PlainText, from: number): number {
    const { names, rows } = this;
    const next = this.file.memory.kernels.readComponents(plain, names.withRoom(), rows, from);
    const count = names.count - this.cell.length;
    this.cell.append(rows.cell, count);
    for (const field of ["x", "y", "orientation", "isFixed"] as const)
      this[field].append(rows.placements[field], count);
    return next;
  }
}
