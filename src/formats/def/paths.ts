// The wiring of NETS and of SPECIALNETS.

import { putItem } from "../../kernels/shared.js";
import type { Paths } from "../../kernels/text.js";
import { ORIENTATIONS, orient, type Shape } from "../../model/geometry.js";
import { viaMetals } from "../../model/technology.js";
import { ITEM_WORDS, RECT, RULE_RECT, ruleWire, VIA, WIRE, type Wiring } from "../../model/wiring.js";
import { UNUSED_LAYER } from "../lef/library.js";
import { readArray, slantedWire } from "../shapes.js";
import { IntList } from "../text/int-list.js";
import { CLOSE, MINUS, OPEN, PLUS, SEMICOLON, STAR } from "../text/scanner.js";
import type { DefFile } from "./file.js";
import { NetRuns } from "./net-runs.js";
import { plainPaths, wrongWayWidths } from "./plain-paths.js";

/** The extension of a point that states none. */
const UNSTATED = -1;
export const NO_RULE = -1;
const MOST_EXPECTED_WORDS = 1 << 24;

export class PathReader {
  /** Only those of NETS are whole. */
  wireLength = 0;
  viaCount = 0;
  /** Where the kernels put what they read. */
  readonly plain: Paths;
  private readonly readGridPaths: () => void;
  private readonly file: DefFile;
  private readonly isSpecial: boolean;
  private readonly items: IntList;
  private readonly runs: NetRuns;
  /** Per via, its lowest and highest metal. */
  private readonly metals: [number, number][] = [];
  private netRule = NO_RULE;
  /** Whether the path is under the net's non-default rule. */
  private followsRule = false;
  /** Those of the rule that it is under. */
  private widths?: number[];
  // Where the path stands.
  private layer = 0;
  private x = 0;
  private y = 0;
  private extension = UNSTATED;
  /** The way that a segment of no length points. */
  private isVertical = false;

  constructor(file: DefFile, isSpecial: boolean) {
    this.file = file;
    this.runs = new NetRuns(file.memory);
    this.isSpecial = isSpecial;
    this.plain = plainPaths(file);
    this.readGridPaths = file.plainReader((text, from) => {
      const next = file.memory.kernels.readGridPaths(text, this.plain, from);
      this.keepPlain();
      return next;
    });
    // Room that is never written to takes no memory, and a list that grows is copied.
    const [part] = file.parts(isSpecial ? "SPECIALNETS" : "NETS");
    this.items = new IntList(part && Math.min(MOST_EXPECTED_WORDS, ((part.end - part.start) >> 5) * ITEM_WORDS));
  }

  get itemCount(): number {
    return this.items.length / ITEM_WORDS;
  }

  /** What is read from `firstItem` on belongs to `net`. */
  begin(net: number, rule = NO_RULE, firstItem = this.itemCount): void {
    this.netRule = rule;
    this.runs.begin(net, firstItem);
  }

  keepPlain(): void {
    this.items.append(this.plain.items, this.plain.totals[0]);
  }

  toWiring(netCount: number): Wiring {
    const { first, columns } = this.runs.group(netCount, ITEM_WORDS, this.items);
    return { first, items: columns[0] };
  }

  /** Reads paths joined by NEW. They have a non-default `rule`, unless they taper. */
  readPaths(rule = NO_RULE): void {
    const { scanner, layers } = this.file;
    do {
      this.layer = layers.read();
      if (this.isSpecial) this.readSpecialPath();
      else this.readRegularPath(rule);
    } while (scanner.take("NEW"));
  }

  /** The non-default rule that is named here. */
  readRule(): number {
    const { scanner, reading, library } = this.file;
    const rule = library.wireRuleIndex.get(scanner.text()) ?? NO_RULE;
    if (rule === NO_RULE && !scanner.is("DEFAULT")) scanner.fail(`unknown non-default rule ${scanner.shown()}`);
    for (const width of library.technology.wireRules[rule]?.widths ?? []) reading.half(width);
    scanner.next();
    return rule;
  }

  /** Reads a keyword, and the rule that it gives to a part of a net. Only its widths are kept. */
  readPartRule(netRule: number): number {
    const { scanner, reading } = this.file;
    const at = scanner.start;
    scanner.next();
    const rule = this.readRule();
    if (rule !== NO_RULE && rule !== netRule) {
      reading.notEnforced(scanner, "the spacings of a TAPERRULE, and of a subnet's own rule,", at);
    }
    return rule;
  }

  /** `via [+ MASK number] [orientation] points`, after `+ VIA`. */
  readViaList(): void {
    const { file } = this;
    let via = file.vias.read();
    if (file.scanner.takeMark(PLUS)) file.skipMask();
    via = this.readTurn(via);
    for (const [x, y] of file.points()) this.addVia(via, x, y);
  }

  addShape({ layer, x0, y0, x1, y1 }: Shape): void {
    this.addRect(layer, x0, y0, x1, y1);
  }

  private readRegularPath(untapered: number): void {
    const { scanner } = this.file;
    let rule = untapered;
    while (scanner.mark !== OPEN) {
      if (scanner.take("TAPER")) rule = NO_RULE;
      else if (scanner.is("TAPERRULE")) rule = this.readPartRule(this.netRule);
      else if (scanner.is("STYLE")) this.skipStyle();
      else break;
    }
    this.follow(rule);
    this.readPoints(UNSTATED, untapered);
  }

  private follow(rule: number): void {
    this.followsRule = rule !== NO_RULE && rule === this.netRule;
    this.widths = rule === NO_RULE ? undefined : this.file.library.technology.wireRules[rule].widths;
  }

  private readSpecialPath(): void {
    const { scanner } = this.file;
    const width = scanner.distance();
    while (scanner.takeMark(PLUS)) {
      if (scanner.take("SHAPE")) scanner.next();
      else if (scanner.is("STYLE")) this.skipStyle();
      else if (scanner.is("MASK")) this.file.skipMask();
      else scanner.unexpected("SHAPE or STYLE");
    }
    this.readPoints(width);
    this.readGridPaths();
  }

  private skipStyle(): void {
    const { scanner, reading } = this.file;
    reading.warn(scanner, "wires with a STYLE are read as plain wires");
    scanner.next();
    scanner.count();
  }

  private readPoints(statedWidth: number, untapered = NO_RULE): void {
    const { file } = this;
    const { scanner } = file;
    this.readPoint(false);
    this.isVertical = false;
    let isBend = false;
    for (;;) {
      const { mark } = scanner;
      if (mark === OPEN) {
        const { x, y, extension } = this;
        this.readPoint(true);
        // As in `VIA ( * * 450 ) ( * 9 )`, a point that comes again only sets how the next segment starts.
        if (x === this.x && y === this.y && (scanner.mark === OPEN || scanner.is("MASK"))) continue;
        const width = statedWidth >= 0 ? statedWidth : (this.widths?.[this.layer] ?? UNSTATED);
        this.addSegment(x, y, extension, width, isBend);
        isBend ||= x !== this.x || y !== this.y;
      } else if (mark === SEMICOLON || mark === PLUS || mark === MINUS || scanner.is("NEW")) return;
      else if (scanner.is("MASK")) file.skipMask();
      else if (scanner.take("RECT")) this.readPatch();
      else if (scanner.take("VIRTUAL")) this.readPoint(true);
      // A subnet's next wiring has no plus sign before it.
      else if (isWiringKeyword(scanner) || scanner.is("END")) return;
      else {
        this.readVia();
        // A taper holds on the layer that it is stated for.
        this.follow(untapered);
        isBend = false;
      }
    }
  }

  private readPoint(mayRepeat: boolean): void {
    const { scanner } = this.file;
    scanner.expectMark(OPEN);
    if (!(mayRepeat && scanner.takeMark(STAR))) this.x = scanner.coordinate();
    if (!(mayRepeat && scanner.takeMark(STAR))) this.y = scanner.coordinate();
    this.extension = scanner.mark === CLOSE ? UNSTATED : scanner.distance();
    scanner.expectMark(CLOSE);
  }

  private readPatch(): void {
    const { scanner } = this.file;
    scanner.expectMark(OPEN);
    const [xa, ya, xb, yb] = [this.x, this.y, this.x, this.y].map((origin) => origin + scanner.coordinate());
    scanner.expectMark(CLOSE);
    this.addRect(this.layer, Math.min(xa, xb), Math.min(ya, yb), Math.max(xa, xb), Math.max(ya, yb));
  }

  /** From (x, y) to where the path stands. A special wire ends flush, except at a bend. */
  private addSegment(x: number, y: number, extension: number, width: number, isBend: boolean): void {
    const { scanner, reading, library } = this.file;
    const { layer, isSpecial } = this;
    this.wireLength += Math.abs(this.x - x) + Math.abs(this.y - y);
    if (width === 0) return;
    if (layer < 0) {
      reading.warn(scanner, "wires on layers that are not for routing, such as poly, are left out");
      return;
    }
    const rules = library.technology.layers[layer];
    if (rules.kind === "cut") scanner.fail(`a wire cannot run on cut layer ${rules.name}`);
    const half = width < 0 ? rules.width >> 1 : reading.half(width);
    if (x !== this.x && y !== this.y) {
      for (const box of slantedWire(scanner, reading, [x, y], [this.x, this.y], half)) this.addShape({ layer, ...box });
      return;
    }
    const before = extension >= 0 ? extension : isSpecial && !isBend ? 0 : half;
    const after = this.extension >= 0 ? this.extension : isSpecial ? 0 : half;
    const x0 = Math.min(x, this.x);
    const y0 = Math.min(y, this.y);
    const x1 = Math.max(x, this.x);
    const y1 = Math.max(y, this.y);
    if (x0 < x1 || y0 < y1) this.isVertical = y0 < y1;
    const isWrongWay = !isSpecial && (rules.horizontal ? y0 < y1 : x0 < x1);
    const side = isWrongWay ? this.wrongWayHalf(half) : half;
    if ((this.followsRule || half * 2 === rules.width) && before === half && after === half && side === half) {
      this.add(this.followsRule ? ruleWire(width) : WIRE, layer, x0, y0, x1, y1);
      return;
    }
    const [low, high] = x0 === x && y0 === y ? [before, after] : [after, before];
    if (x0 === x1 && y0 === y1 && low + high === 0) return;
    if (this.isVertical) this.addRect(layer, x0 - side, y0 - low, x1 + side, y1 + high);
    else this.addRect(layer, x0 - low, y0 - side, x1 + high, y1 + side);
  }

  /** A wire across its layer's direction grows to the next width that the layer's table allows there. */
  private wrongWayHalf(half: number): number {
    const { reading, library } = this.file;
    const width = wrongWayWidths(library.technology.layers[this.layer]).find((each) => each >= half * 2);
    return width === undefined ? half : reading.half(width);
  }

  /** The path goes on along the via's other metal. */
  private readVia(): void {
    const { scanner, reading, vias } = this.file;
    const via = this.readTurn(vias.read());
    if (this.isSpecial && scanner.is("DO")) {
      for (const [dx, dy] of readArray(scanner, reading, 1)) this.addVia(via, this.x + dx, this.y + dy);
    } else this.addVia(via, this.x, this.y);
    const [lower, upper] = this.metalsOf(via);
    if (this.layer !== lower) this.layer = lower;
    // A via with one metal leads out of the stack, as down to poly.
    else this.layer = upper === lower ? UNUSED_LAYER : upper;
    this.isVertical = this.file.library.technology.layers[this.layer]?.horizontal === false;
    this.extension = UNSTATED;
  }

  /** A via with an orientation becomes a via of its own, whose name is how DEF spells it. */
  private readTurn(via: number): number {
    const { scanner, reading, library } = this.file;
    const orientation = scanner.mark === SEMICOLON || scanner.mark === OPEN ? -1 : scanner.optionalOrientation();
    if (orientation <= 0) return via;
    const { name, shapes } = library.technology.vias[via];
    const turned = `${name} ${ORIENTATIONS[orientation]}`;
    const known = library.viaIndex.get(turned);
    if (known !== undefined) return known;
    reading.expand(scanner, shapes.length);
    return library.addVia({
      name: turned,
      isDefault: false,
      shapes: shapes.map((shape) => orient(shape, orientation)),
    });
  }

  private metalsOf(via: number): [number, number] {
    const { technology } = this.file.library;
    this.metals[via] ??= viaMetals(technology, technology.vias[via]);
    return this.metals[via];
  }

  private addVia(via: number, x: number, y: number): void {
    this.viaCount++;
    const lower = this.metalsOf(via)[0];
    if (lower >= 0) this.add(VIA, via, x, y, lower, this.followsRule ? 1 : 0);
  }

  private addRect(layer: number, x0: number, y0: number, x1: number, y1: number): void {
    this.add(this.followsRule ? RULE_RECT : RECT, layer, x0, y0, x1, y1);
  }

  private add(kind: number, what: number, a: number, b: number, c: number, d: number): void {
    if (what < 0) return;
    const { items } = this;
    const at = items.extend(ITEM_WORDS);
    putItem(items.values, at, kind, what, a, b, c, d);
  }
}

export function isWiringKeyword(scanner: DefFile["scanner"]): boolean {
  return scanner.is("ROUTED") || scanner.is("FIXED") || scanner.is("COVER") || scanner.is("NOSHIELD");
}
