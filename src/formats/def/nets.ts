// NETS and SPECIALNETS.
import { columns } from "../../kernels/records.js";
import { FETCHED_BYTES, type Lookahead, NetRows, PIN_NAMES, type PlainText, SLOT_SHIFT } from "../../kernels/text.js";
import type { Design } from "../../model/design.js";
import { IntList } from "../text/int-list.js";
import { PLUS, SEMICOLON } from "../text/scanner.js";
import { connect } from "./connections.js";
import type { DefFile } from "./file.js";
import { joinSet } from "./must-join.js";
import { Netlist, type Placed } from "./netlist.js";
import { isWiringKeyword, NO_RULE, PathReader } from "./paths.js";
import { TerminalReader } from "./terminals.js";
import type { WiringStatement } from "./text.js";

const HARMLESS = new Set("SOURCE FIXEDBUMP FREQUENCY ORIGINAL ESTCAP WEIGHT PROPERTY VOLTAGE SHAPE".split(" "));

/** For one call of the kernel. */
const BATCH_NETS = 1 << 13;
const BATCH_TERMINALS = 1 << 16;

type NetParts = Pick<
  Design,
  "nets" | "specialTerminals" | "supplies" | "wiring" | "specialWiring" | "wireLength" | "viaCount"
>;

export class NetReader {
  /** Per net of NETS, the offset of its semicolon. */
  readonly ends: IntList;
  readonly statements: WiringStatement[] = [];
  private readonly file: DefFile;
  private readonly netlist: Netlist;
  private readonly terminals: TerminalReader;
  private readonly paths: PathReader;
  private readonly specialPaths: PathReader;
  private readonly rules = new Map<number, number>();
  private readonly clocks = new IntList();
  /** Where the MUSTJOIN items go on after that word. */
  private readonly mustJoins: number[] = [];

  constructor(file: DefFile, placed: Placed) {
    const expected = file.expectedItems("NETS");
    this.file = file;
    this.ends = new IntList(expected, file.memory);
    this.netlist = new Netlist(file, placed, expected);
    file.memory.helper?.touchNewArrays();
    this.terminals = new TerminalReader(this.netlist);
    this.paths = new PathReader(file, false);
    this.specialPaths = new PathReader(file, true);
  }

  read(): NetParts {
    const { file, netlist, paths } = this;
    file.items("NETS", () => this.readNet(), this.plainReader());
    netlist.listed = netlist.names.count;
    file.items("SPECIALNETS", () => this.readSpecialNet());
    const { terminals, specialTerminals, supplies } = connect(netlist, () => this.readMustJoinNets());
    this.judgeUnknownPins();
    const { count } = netlist.names;
    const rule = new Int32Array(count).fill(NO_RULE);
    for (const [net, index] of this.rules) rule[net] = index;
    const isClock = new Uint8Array(count);
    for (const net of this.clocks.toArray()) isClock[net] = 1;
    return {
      nets: { count, listed: netlist.listed, names: netlist.toNames(), ...terminals, rule, isClock },
      supplies,
      specialTerminals,
      wiring: paths.toWiring(count),
      specialWiring: this.specialPaths.toWiring(count),
      wireLength: paths.wireLength,
      viaCount: paths.viaCount,
    };
  }

  private plainReader(): () => void {
    const { file, netlist, paths, ends } = this;
    const { memory } = file;
    const { names, wired, placed, firstPin, owner } = netlist;
    const pins = { ahead: this.lookAhead(), cell: placed.components.cell, firstPin, owner };
    const rows = columns(memory, NetRows, BATCH_TERMINALS, { capacity: BATCH_NETS, mostTerminals: BATCH_TERMINALS });
    const read = (plain: PlainText, from: number): number => {
      const next = memory.kernels.readNets(plain, names.withRoom(), pins, rows, paths.plain, wired.length, from);
      const count = names.count - ends.length;
      ends.append(rows.end, count);
      wired.append(rows, count);
      const isClock = rows.isClock.subarray(0, count);
      for (let row = isClock.indexOf(1); row >= 0; row = isClock.indexOf(1, row + 1)) this.clocks.push(rows.net[row]);
      if (paths.plain.totals[0] > 0) this.keepWiring(rows, count);
      return next;
    };
    // A library has a thousand pins or more, and each would send a whole net to the scanner.
    return file.plainReader(read, (space) => space >= PIN_NAMES && this.terminals.learnPin(space - PIN_NAMES));
  }

  /** Sends the helper ahead, if there is one. */
  private lookAhead(): Lookahead {
    const { ints, helper } = this.file.memory;
    const parts = helper ? this.file.parts("NETS") : [];
    const [start, end] = [parts.at(0)?.start ?? 0, parts.at(-1)?.end ?? 0];
    const components = this.netlist.placed.componentNames.index;
    const slots = ints(((end - start) >> SLOT_SHIFT) + 1);
    const shared = { components, start, end, slots, read: ints(1), found: ints(1) };
    helper?.sendOnErrand("findComponentsErrand", { ...shared, fetched: ints(FETCHED_BYTES) });
    return { ...shared, fetched: ints(FETCHED_BYTES) };
  }

  private keepWiring(rows: NetRows, count: number): void {
    const { paths } = this;
    for (let row = 0, item = paths.itemCount; row < count; row++) {
      if (rows.wiringStart[row] === 0) continue;
      const [net, items, length, vias] = [rows.net[row], rows.items[row], rows.length[row], rows.vias[row]];
      this.statements.push({
        net,
        start: rows.wiringStart[row],
        end: rows.wiringEnd[row],
        isFixed: rows.isFixed[row] === 1,
        items,
        length,
        vias,
      });
      paths.begin(net, NO_RULE, item);
      paths.wireLength += length;
      paths.viaCount += vias;
      item += items;
    }
    paths.keepPlain();
  }

  private readName(): number {
    const { scanner } = this.file;
    scanner.requireName();
    const net = this.netlist.names.add(scanner.start, scanner.end);
    scanner.next();
    return net;
  }

  /** A name that comes again adds to the same net. */
  private readNet(): void {
    const { scanner } = this.file;
    if (scanner.take("MUSTJOIN")) {
      this.mustJoins.push(scanner.start);
      scanner.skipTo(SEMICOLON);
      return;
    }
    const net = this.readName();
    this.terminals.readAll(net, this.netlist.wired);
    if (scanner.mark === PLUS) this.readOptions(net);
    if (net === this.ends.length) this.ends.push(scanner.start);
  }

  /** Their wiring belongs to whichever net has one of the pins. */
  private readMustJoinNets(): void {
    const { file, netlist, terminals } = this;
    for (const start of this.mustJoins) {
      file.scanner.seek(start);
      const net = joinSet(netlist, ...terminals.readCellPin());
      terminals.readAll(net, netlist.wired);
      this.readOptions(net);
      file.scanner.expectMark(SEMICOLON);
    }
  }

  /** Tools list a supply's pin before they make it. It has no metal, and needs no wire. */
  private judgeUnknownPins(): void {
    const { scanner, reading } = this.file;
    for (const { net, name, at } of this.terminals.unknownPins) {
      const message = `unknown pin ${name}: PINS does not list it`;
      if (this.netlist.traits.has(net)) reading.warn(scanner, `${message}, so it is left out`, at);
      else scanner.fail(message, at);
    }
  }

  private readOptions(net: number): void {
    const { file, paths } = this;
    const { scanner, library } = file;
    const rule = library.wireRuleIndex.size > 0 ? this.ruleAhead(net) : NO_RULE;
    for (let plus = scanner.start; scanner.takeMark(PLUS); plus = scanner.start) {
      const at = scanner.start;
      if (scanner.take("USE")) this.readUse(net);
      else if (isWiringKeyword(scanner)) this.readWiring(net, plus, rule, rule);
      else if (scanner.take("NONDEFAULTRULE")) paths.readRule();
      else if (scanner.take("SUBNET")) {
        scanner.name();
        this.terminals.readAll(net, this.netlist.wired);
        const own = scanner.is("NONDEFAULTRULE") ? paths.readPartRule(rule) : rule;
        while (isWiringKeyword(scanner)) this.readWiring(net, scanner.start, rule, own);
      } else file.skipOption(scanner.keyword(), at, HARMLESS);
    }
  }

  /** A net may name its rule after the wiring that it applies to. */
  private ruleAhead(net: number): number {
    const { scanner } = this.file;
    const from = scanner.start;
    while (scanner.mark !== SEMICOLON && !this.rules.has(net)) {
      if (!scanner.takeMark(PLUS)) scanner.next();
      else if (scanner.take("NONDEFAULTRULE")) this.rules.set(net, this.paths.readRule());
    }
    scanner.seek(from);
    return this.rules.get(net) ?? NO_RULE;
  }

  private readWiring(net: number, start: number, netRule: number, rule: number): void {
    const { paths } = this;
    const { scanner } = this.file;
    const isFixed = scanner.is("FIXED") || scanner.is("COVER");
    const { itemCount, wireLength, viaCount } = paths;
    scanner.next();
    paths.begin(net, netRule);
    if (scanner.mark !== PLUS && scanner.mark !== SEMICOLON) paths.readPaths(rule);
    const [items, length, vias] = [
      paths.itemCount - itemCount,
      paths.wireLength - wireLength,
      paths.viaCount - viaCount,
    ];
    this.statements.push({ net, start, end: scanner.start, isFixed, items, length, vias });
  }

  private readSpecialNet(): void {
    const { file, netlist, specialPaths: paths } = this;
    const { scanner } = file;
    const net = this.readName();
    const traits = netlist.traitsOf(net);
    traits.isSpecial = true;
    this.terminals.readAll(net, netlist.special, traits.everyPin);
    const { itemCount } = paths;
    paths.begin(net);
    file.options((keyword, at) => {
      if (keyword === "USE") this.readUse(net);
      else if (keyword === "ROUTED" || keyword === "FIXED" || keyword === "COVER" || keyword === "SHIELD") {
        if (keyword === "SHIELD") scanner.name();
        if (scanner.mark !== PLUS && scanner.mark !== SEMICOLON) paths.readPaths();
      } else if (keyword === "RECT" || keyword === "POLYGON") {
        for (const shape of file.layerShapes(keyword)) paths.addShape(shape);
      } else if (keyword === "VIA") paths.readViaList();
      else file.skipOption(keyword, at, HARMLESS);
    });
    traits.hasSpecialWiring ||= paths.itemCount > itemCount;
  }

  private readUse(net: number): void {
    const { scanner } = this.file;
    if (scanner.is("POWER")) this.netlist.traitsOf(net).use = "power";
    else if (scanner.is("GROUND")) this.netlist.traitsOf(net).use = "ground";
    else if (scanner.is("CLOCK")) this.clocks.push(net);
    scanner.requireName();
    scanner.next();
  }
}
