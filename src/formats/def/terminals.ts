// The `( component pin )` entries of nets.
import { type Components, nameAt, PORT } from "../../model/design.js";
import type { Cell } from "../../model/technology.js";
import { LIMITS, withCommas } from "../limits.js";
import { IntList } from "../text/int-list.js";
import { NameCache, type NameTable } from "../text/name-table.js";
import { CLOSE, PLUS, SPACE, STAR } from "../text/scanner.js";
import type { DefFile } from "./file.js";
import { NetRuns } from "./net-runs.js";
import { NOT_PLAIN, packed } from "./plain.js";
import type { Ports } from "./ports.js";

const OPEN_SPACE = packed("( ");
const SPACE_CLOSE = packed(" )");

/** What nets can connect. */
export interface Placed {
  components: Components;
  componentNames: NameTable;
  ports: Ports;
}

/** LEF and DEF may differ in how they escape a name, and in their bus brackets. */
function plainName(name: string): string {
  return name.replaceAll("\\", "").replace(/[<{(]/g, "[").replace(/[>})]/g, "]");
}

/** A list of terminals, grouped by net in the end. */
export class TerminalList {
  private readonly runs = new NetRuns();
  private readonly component: IntList;
  private readonly pin: IntList;
  private net = -1;

  constructor(expected = 0) {
    this.component = new IntList(expected);
    this.pin = new IntList(expected);
  }

  add(net: number, component: number, pin: number): void {
    if (net !== this.net) this.runs.begin(net, this.pin.length);
    this.net = net;
    this.component.push(component);
    this.pin.push(pin);
  }

  group(netCount: number): { firstTerminal: Int32Array; component: Int32Array; pin: Int32Array } {
    const { first, columns } = this.runs.group(netCount, 1, this.component, this.pin);
    return { firstTerminal: first, component: columns[0], pin: columns[1] };
  }
}

export class TerminalReader {
  private readonly file: DefFile;
  private readonly placed: Placed;
  private readonly netNames: NameTable;
  private readonly pinsOfCell: (NameCache | undefined)[];
  /** Per component, where its pins start in `owner`. */
  private readonly firstPin: Int32Array;
  /** Per pin of a component, its net plus one. */
  private readonly owner: Int32Array;

  constructor(file: DefFile, placed: Placed, netNames: NameTable) {
    this.file = file;
    this.placed = placed;
    this.netNames = netNames;
    const { cells } = file.library.technology;
    this.pinsOfCell = cells.map(() => undefined);
    const { count, cell } = placed.components;
    const firstPin = new Int32Array(count);
    let pins = 0;
    for (let component = 0; component < count; component++) {
      firstPin[component] = pins;
      pins += cells[cell[component]].pins.length;
    }
    if (pins > LIMITS.pins) {
      const at = file.parts("COMPONENTS")[0].keyword;
      file.scanner.fail(`the components are past the limit of ${withCommas(LIMITS.pins)} pins`, at);
    }
    this.firstPin = firstPin;
    this.owner = new Int32Array(pins);
  }

  /** Reads as many plain `( component pin )` entries as follow an offset, and returns the offset of what is next. */
  readPlain(from: number, net: number, list: TerminalList): number {
    const { plain } = this.file;
    const { view } = plain;
    const { components, componentNames } = this.placed;
    for (let at = plain.spaces(from); ; ) {
      if (view.getUint16(at, true) !== OPEN_SPACE) return at;
      const end = plain.name(at + 2);
      // A name of three letters may be the keyword PIN.
      if (end === NOT_PLAIN || (end === at + 5 && (plain.bytes[at + 2] | 0x20) === 0x70)) return at;
      const component = componentNames.find(at + 2, end, plain.hash);
      const pinEnd = component < 0 ? NOT_PLAIN : plain.name(end + 1);
      if (pinEnd === NOT_PLAIN || view.getUint16(pinEnd, true) !== SPACE_CLOSE || plain.bytes[pinEnd + 2] > SPACE)
        return at;
      const pin = this.pinsOfCell[components.cell[component]]?.known(end + 1, pinEnd, plain.hash) ?? -1;
      const slot = this.firstPin[component] + pin;
      if (pin < 0 || this.owner[slot] !== 0) return at;
      this.owner[slot] = net + 1;
      list.add(net, component, pin);
      at = plain.spaces(pinEnd + 2);
    }
  }

  /** Reads one entry, after its parenthesis, into `list`. For `( * pin )` it only returns the pin's name. */
  read(net: number, list: TerminalList): string | undefined {
    const { scanner } = this.file;
    const { components, componentNames } = this.placed;
    const at = scanner.start;
    let everyPin: string | undefined;
    const component = scanner.is("PIN") ? -1 : componentNames.find(at, scanner.end);
    if (component >= 0) {
      scanner.next();
      const cell = components.cell[component];
      this.join(net, component, (this.pinsOfCell[cell] ?? this.newPinCache(cell)).read(), list, at);
    } else if (scanner.take("PIN")) this.readPort(net, list);
    else if (scanner.takeMark(STAR)) everyPin = scanner.name();
    else if (scanner.take("VPIN")) scanner.name();
    else this.readPattern(net, list);
    if (scanner.takeMark(PLUS)) scanner.expect("SYNTHESIZED");
    scanner.expectMark(CLOSE);
    return everyPin;
  }

  /** Joins the pin of this name on each component that has one, or on those that `matches` accepts. */
  joinEvery(
    net: number,
    pinName: string,
    list: TerminalList,
    at: number,
    matches?: (component: number) => boolean,
  ): void {
    const { count, cell } = this.placed.components;
    const pinOfCell = this.file.library.technology.cells.map((each) => findPin(each, pinName));
    for (let component = 0; component < count; component++) {
      const pin = pinOfCell[cell[component]];
      if (pin >= 0 && (!matches || matches(component))) this.join(net, component, pin, list, at);
    }
  }

  /** A component's name may end in a star. */
  private readPattern(net: number, list: TerminalList): void {
    const { scanner } = this.file;
    const at = scanner.start;
    scanner.requireName();
    if (!scanner.text().endsWith("*")) scanner.fail(`unknown component ${scanner.shown()}`);
    const prefix = scanner.name().slice(0, -1);
    const { names } = this.placed.components;
    this.joinEvery(net, scanner.name(), list, at, (component) => nameAt(names, component).startsWith(prefix));
  }

  private readPort(net: number, list: TerminalList): void {
    const { scanner } = this.file;
    const { ports } = this.placed;
    scanner.requireName();
    const index =
      ports.index.get(scanner.text()) ?? scanner.fail(`unknown pin ${scanner.shown()}: PINS does not list it`);
    const port = ports.list[index];
    if (port.net < 0) list.add(net, PORT, index);
    else if (port.net !== net) this.failOnTwoNets(`pin ${port.name}`, port.net, net, scanner.start);
    port.net = net;
    scanner.next();
  }

  private join(net: number, component: number, pin: number, list: TerminalList, at: number): void {
    const slot = this.firstPin[component] + pin;
    const owner = this.owner[slot] - 1;
    if (owner < 0) {
      this.owner[slot] = net + 1;
      list.add(net, component, pin);
    } else if (owner !== net) {
      const { names, cell } = this.placed.components;
      const { name } = this.file.library.technology.cells[cell[component]].pins[pin];
      this.failOnTwoNets(`pin ${name} of component ${nameAt(names, component)}`, owner, net, at);
    }
  }

  private failOnTwoNets(pin: string, first: number, second: number, at: number): never {
    const names = this.netNames.toNames();
    return this.file.scanner.fail(`${pin} is on two nets: ${nameAt(names, first)} and ${nameAt(names, second)}`, at);
  }

  private newPinCache(index: number): NameCache {
    const { scanner, library } = this.file;
    const cell = library.technology.cells[index];
    const byName = new Map(cell.pins.map(({ name }, pin) => [name, pin]));
    const cache = new NameCache(scanner, (name) => {
      const pin = byName.get(name) ?? findPin(cell, name);
      return pin >= 0 ? pin : scanner.fail(`unknown pin ${scanner.shown()}: cell ${cell.name} has no such pin`);
    });
    this.pinsOfCell[index] = cache;
    return cache;
  }
}

function findPin({ pins }: Cell, name: string): number {
  const exact = pins.findIndex((pin) => pin.name === name);
  if (exact >= 0 || /^\w*$/.test(name)) return exact;
  const plain = plainName(name.replace(/\.extra\d+/, ""));
  return pins.findIndex((pin) => plainName(pin.name) === plain);
}
