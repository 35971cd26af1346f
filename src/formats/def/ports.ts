// PINS: the pins of the chip itself.
import { columns } from "../../kernels/records.js";
import { Placements, PORT_NAMES, PortRows } from "../../kernels/text.js";
import type { Port } from "../../model/design.js";
import { type FixedShape, orient, type Shape, shift } from "../../model/geometry.js";
import type { Direction, Use } from "../../model/technology.js";
import { mergeTouching } from "../../model/touching.js";
import { boxBetween, type OwnSpacing, readDirection, readOwnSpacing, readUse } from "../shapes.js";
import type { DefFile } from "./file.js";

const HARMLESS = new Set("NETEXPR SUPPLYSENSITIVITY GROUNDSENSITIVITY UNPLACED PROPERTY".split(" "));

/** For one call of the kernel. */
const BATCH = 1024;
/** See `PortRows`. */
const DIRECTIONS = [undefined, "input", "output"] as const;

/** An item of PINS, with its `.extra` items. */
export interface ChipPin {
  name: string;
  direction: Direction;
  use: Use;
  isSpecial: boolean;
  /** The name of its `+ NET`, and where that stands. */
  netName?: { start: number; end: number; text: string };
  /** Its pieces of metal, as indices into `Ports.list`. */
  ports: number[];
}

export interface Ports {
  /** Their nets are filled in later. */
  list: Port[];
  /** Per port. */
  pinOf: ChipPin[];
  pins: ChipPin[];
  find(name: string): ChipPin | undefined;
}

/** Before DEF 5.7, "a.extra1" was the way to give pin "a" another port. */
const baseName = (name: string): string => name.replace(/\.extra\d+/, "");

/** A pin, and the shapes of each of its PORTs. */
type Entry = [ChipPin, FixedShape[][]];

export function readPorts(file: DefFile): Ports {
  const byName = new Map<string, Entry>();
  const spellings: [start: number, end: number, pin: ChipPin][] = [];
  const { scanner } = file;
  /** Of the name at the scanner. */
  const entryOf = (): Entry => {
    const { start, end } = scanner;
    const name = scanner.name();
    const base = baseName(name);
    const entry = byName.get(base) ?? [{ name, direction: "inout", use: "signal", isSpecial: false, ports: [] }, []];
    byName.set(base, entry);
    if (name === base) entry[0].name = name;
    spellings.push([start, end, entry[0]]);
    return entry;
  };
  file.items("PINS", () => readPin(file, ...entryOf()), plainReader(file, entryOf));
  const ports: Ports = { list: [], pinOf: [], pins: [], find: (name) => byName.get(baseName(name))?.[0] };
  for (const [pin, pieces] of byName.values()) {
    ports.pins.push(pin);
    // A pin that is not placed has one port, with no shapes.
    for (const shapes of pieces.length > 0 ? mergeTouching(pieces) : [[]]) {
      pin.ports.push(ports.list.push({ name: pin.name, net: -1, direction: pin.direction, shapes }) - 1);
      ports.pinOf.push(pin);
    }
  }
  for (const [start, end, pin] of spellings)
    if (pin.ports.length === 1) file.makeKnown(PORT_NAMES, start, end, pin.ports[0]);
  return ports;
}

/** Takes the name at the scanner for that of the pin's net. */
function nameNet({ scanner }: DefFile, pin: ChipPin): void {
  const text = scanner.shown();
  pin.netName ??= { start: scanner.start, end: scanner.end, text };
  if (pin.netName.text !== text) scanner.fail(`pin ${pin.name} is on two nets: ${pin.netName.text} and ${text}`);
}

function plainReader(file: DefFile, entryOf: () => Entry): () => void {
  const { scanner, memory } = file;
  const placements = columns(memory, Placements, BATCH, {});
  const rows = columns(memory, PortRows, BATCH, { capacity: BATCH, placements });
  return file.plainReader((plain, from) => {
    const next = memory.kernels.readPorts(plain, rows, from);
    for (let row = 0; row < rows.count[0]; row++) {
      scanner.seek(rows.name[row]);
      const [pin, pieces] = entryOf();
      scanner.seek(rows.net[row]);
      nameNet(file, pin);
      pin.direction = DIRECTIONS[rows.direction[row]] ?? pin.direction;
      if (rows.isSignal[row]) pin.use = "signal";
      const shape = {
        layer: rows.layer[row],
        ...boxBetween([rows.x0[row], rows.y0[row]], [rows.x1[row], rows.y1[row]]),
      };
      pieces.push([shift(orient(shape, placements.orientation[row]), placements.x[row], placements.y[row])]);
    }
    return next;
  });
}

/** Adds the shapes of each PORT that is placed to `pieces`. */
function readPin(file: DefFile, pin: ChipPin, pieces: FixedShape[][]): void {
  const { scanner, reading, library } = file;
  let drawn: [Shape, OwnSpacing?][] = [];
  let placement: [x: number, y: number, orientation: number] | undefined;
  const start = scanner.start;
  let hasUnplaced = false;
  const endPiece = () => {
    hasUnplaced ||= !placement && drawn.length > 0;
    if (placement && drawn.length > 0) {
      const [x, y, orientation] = placement;
      pieces.push(drawn.map(([shape, own]) => Object.assign(shift(orient(shape, orientation), x, y), own)));
    }
    drawn = [];
    placement = undefined;
  };
  file.options((keyword, at) => {
    if (keyword === "NET") {
      nameNet(file, pin);
      scanner.name();
    } else if (keyword === "PORT") endPiece();
    else if (keyword === "DIRECTION") pin.direction = readDirection(scanner);
    else if (keyword === "USE") pin.use = readUse(scanner);
    else if (keyword === "SPECIAL") pin.isSpecial = true;
    else if (keyword === "PLACED" || keyword === "FIXED" || keyword === "COVER") {
      placement = [...file.point(), scanner.orientation()];
    } else if (keyword === "LAYER" || keyword === "POLYGON") {
      const layer = file.layers.read();
      file.skipMask();
      const own = readOwnSpacing(scanner);
      for (const shape of file.shapes(keyword, layer)) drawn.push([shape, own]);
    } else if (keyword === "VIA") {
      const via = library.technology.vias[file.vias.read()];
      file.skipMask();
      const [x, y] = file.point();
      reading.expand(scanner, via.shapes.length);
      for (const shape of via.shapes) drawn.push([shift(shape, x, y)]);
    } else file.skipOption(keyword, at, HARMLESS);
  });
  endPiece();
  if (hasUnplaced && pieces.length > 0) {
    reading.warn(scanner, `a port of pin ${pin.name} is not placed, so it is left out`, start);
  }
}
