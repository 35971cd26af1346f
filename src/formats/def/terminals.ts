// The `( component pin )` entries of nets.
import { PIN_NAMES } from "../../kernels/text.js";
import { nameAt } from "../../model/design.js";
import { matches } from "../../model/net-names.js";
import type { NameCache } from "../text/name-table.js";
import { CLOSE, OPEN, PLUS, STAR } from "../text/scanner.js";
import type { DefFile } from "./file.js";
import { findPin, type Netlist } from "./netlist.js";
import type { TerminalList } from "./terminal-list.js";

export class TerminalReader {
  /** The `( PIN name )` entries that PINS does not list. */
  readonly unknownPins: { net: number; name: string; at: number }[] = [];
  private readonly file: DefFile;
  private readonly netlist: Netlist;
  private readonly pinsOfCell: (NameCache | undefined)[];

  constructor(netlist: Netlist) {
    this.file = netlist.file;
    this.netlist = netlist;
    this.pinsOfCell = this.file.library.technology.cells.map(() => undefined);
  }

  /** Reads the entries that follow into `list`. With `everyPin`, the pins of `( * pin )` entries go there, by name. */
  readAll(net: number, list: TerminalList, everyPin?: string[]): void {
    const { scanner } = this.file;
    while (scanner.takeMark(OPEN)) this.read(net, list, everyPin);
  }

  /** Lets the kernels know the name at the scanner, if a cell has a pin that is spelt just so. */
  learnPin(cell: number): boolean {
    const name = this.file.scanner.text();
    if (!this.file.library.technology.cells[cell].pins.some((pin) => pin.name === name)) return false;
    (this.pinsOfCell[cell] ?? this.newPinCache(cell)).read();
    return true;
  }

  /** Reads one `( component pin )`, and puts it on no net. */
  readCellPin(): [component: number, pin: number] {
    const { scanner } = this.file;
    scanner.expectMark(OPEN);
    const component = this.netlist.placed.componentNames.find(scanner.start, scanner.end);
    if (component < 0) scanner.fail(`unknown component ${scanner.shown()}`);
    const pin = this.readPinOf(component);
    this.readEnd();
    return [component, pin];
  }

  private read(net: number, list: TerminalList, everyPin?: string[]): void {
    const { netlist } = this;
    const { scanner } = this.file;
    const at = scanner.start;
    const component = scanner.is("PIN") ? -1 : netlist.placed.componentNames.find(at, scanner.end);
    if (component >= 0) netlist.join(net, component, this.readPinOf(component), list, at);
    else if (scanner.take("PIN")) this.readChipPin(net, list);
    else if (scanner.take("VPIN")) scanner.name();
    else if (!scanner.takeMark(STAR)) this.readPattern(net, list);
    else if (everyPin) everyPin.push(scanner.name());
    else netlist.forEveryPin(scanner.name(), (each, pin) => netlist.join(net, each, pin, list, at));
    this.readEnd();
  }

  private readEnd(): void {
    const { scanner } = this.file;
    if (scanner.takeMark(PLUS)) scanner.expect("SYNTHESIZED");
    scanner.expectMark(CLOSE);
  }

  /** In a component's name, `*` stands for any characters and `%` for one, unless they are escaped. */
  private readPattern(net: number, list: TerminalList): void {
    const { netlist } = this;
    const { scanner, reading } = this.file;
    const at = scanner.start;
    scanner.requireName();
    const shown = scanner.shown();
    if (!/[*%]/.test(scanner.text())) scanner.fail(`unknown component ${shown}`);
    const pattern = scanner.name();
    const literal = /(?<!\\)[*%]/.test(pattern) ? undefined : pattern.replace(/\\([*%])/g, "$1");
    let hasMatch = false;
    netlist.forEveryPin(scanner.name(), (component, pin) => {
      const name = nameAt(netlist.placed.components.names, component);
      if (literal === undefined ? !matches(pattern, name, "%") : name !== literal) return;
      hasMatch = true;
      netlist.join(net, component, pin, list, at);
    });
    if (!hasMatch) reading.warn(scanner, `no component that matches ${shown} has this pin`, at);
  }

  private readChipPin(net: number, list: TerminalList): void {
    const { scanner } = this.file;
    scanner.requireName();
    const pin = this.netlist.placed.ports.find(scanner.text());
    if (pin) this.netlist.joinChipPin(net, pin, list, scanner.start);
    else this.unknownPins.push({ net, name: scanner.shown(), at: scanner.start });
    scanner.next();
  }

  /** Moves past the component's name, and reads its pin's. */
  private readPinOf(component: number): number {
    const cell = this.netlist.placed.components.cell[component];
    this.file.scanner.next();
    return (this.pinsOfCell[cell] ?? this.newPinCache(cell)).read();
  }

  private newPinCache(index: number): NameCache {
    const { scanner, library } = this.file;
    const cell = library.technology.cells[index];
    const byName = new Map(cell.pins.map(({ name }, pin) => [name, pin]));
    const cache = this.file.cacheOf(PIN_NAMES + index, (name) => {
      const pin = byName.get(name) ?? findPin(cell, name);
      return pin >= 0 ? pin : scanner.fail(`unknown pin ${scanner.shown()}: cell ${cell.name} has no such pin`);
    });
    this.pinsOfCell[index] = cache;
    return cache;
  }
}
