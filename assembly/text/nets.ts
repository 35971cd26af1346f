// The plain items of NETS: `- name ( component pin ) ... + USE SIGNAL + ROUTED ... ;`, whose pins are on no net yet.
import { divide, Ints, i32, min, prefetch } from "../arrays.js";
import { ITEM_WORDS } from "../items.js";
import { wordAt } from "./bytes.js";
import { AL, CAPITALS, CLOC, D, ED, ERTY, FIXE, K, LEF, MUST, PIN, PROP, ROUT, SIGN, USE } from "./keywords.js";
import { componentAt, FETCHED_BYTES, fetchComponents, Lookahead } from "./lookahead.js";
import { addName, findName, NameIndex } from "./names.js";
import { Paths, takePaths } from "./paths.js";
import {
  CLOSE,
  MINUS,
  NOT_PLAIN,
  OPEN,
  PIN_NAMES,
  PLUS,
  PlainText,
  PORT_NAMES,
  SEMICOLON,
  skipSource,
  takeKeyword,
  takeKnown,
  takeMark,
  takeName,
} from "./plain.js";

/** The pins of the components: see `Netlist`. */
export class PinOwners {
  ahead!: Lookahead;
  cell!: Ints;
  firstPin!: Ints;
  owner!: Ints;
}

/** What one call has read. */
export class NetRows {
  /** Per net: its number, where its terminals start in the list of all, and the offset of its semicolon. */
  net!: Ints;
  firstTerminal!: Ints;
  end!: Ints;
  isClock!: Ints;
  /** Its wiring, as `WiringStatement` has it. The start is 0 for none. */
  wiringStart!: Ints;
  wiringEnd!: Ints;
  isFixed!: Ints;
  items!: Ints;
  length!: Ints;
  vias!: Ints;
  capacity!: i32;
  /** Per terminal. `terminals` has one word: how many there are. */
  component!: Ints;
  pin!: Ints;
  terminals!: Ints;
  mostTerminals!: i32;
}

/** A terminal's place in `PinOwners.owner`. The ports come first. @inline */
function slotOf(pins: PinOwners, component: i32, pin: i32): i32 {
  return component < 0 ? pin : pins.firstPin[component] + pin;
}

/** @inline */
function takeTerminal(plain: PlainText, pins: PinOwners, rows: NetRows, net: i32, from: i32): i32 {
  const start = takeMark(plain, from, OPEN);
  let at = takeName(plain, start);
  if (at === NOT_PLAIN) return NOT_PLAIN;
  const isPort = ((wordAt(plain.text, start) << 8) & CAPITALS) === PIN << 8 && plain.nameEnd === start + 3;
  const component = isPort ? -1 : componentAt(pins.ahead, start, plain.nameEnd);
  if (component < 0 && !isPort) return NOT_PLAIN;
  at = takeMark(plain, takeKnown(plain, at, isPort ? PORT_NAMES : PIN_NAMES + pins.cell[component]), CLOSE);
  const terminal = rows.terminals[0];
  const slot = slotOf(pins, component, plain.value);
  if (at === NOT_PLAIN || terminal === rows.mostTerminals || pins.owner[slot] !== 0) return NOT_PLAIN;
  pins.owner[slot] = net + 1;
  rows.component[terminal] = component;
  rows.pin[terminal] = plain.value;
  rows.terminals[0] = terminal + 1;
  return at;
}

/** Names, and numbers with no sign. One that starts with LEF may state a rule. */
function skipProperties(plain: PlainText, from: i32): i32 {
  let at = from;
  while (at !== NOT_PLAIN && plain.text[at] !== PLUS && plain.text[at] !== SEMICOLON)
    at = (wordAt(plain.text, at) & CAPITALS) << 8 === LEF << 8 ? NOT_PLAIN : takeName(plain, at);
  return at;
}

function takeOption(plain: PlainText, rows: NetRows, paths: Paths, row: i32, plus: i32): i32 {
  const keyword = takeMark(plain, plus, PLUS);
  const use = takeKeyword(plain, keyword, 3, USE, 0);
  if (use !== NOT_PLAIN) {
    const clock = takeKeyword(plain, use, 5, CLOC, K);
    if (clock === NOT_PLAIN) return takeKeyword(plain, use, 6, SIGN, AL);
    rows.isClock[row] = 1;
    return clock;
  }
  const properties = takeKeyword(plain, keyword, 8, PROP, ERTY);
  if (properties !== NOT_PLAIN) return skipProperties(plain, properties);
  const sourced = skipSource(plain, plus);
  if (sourced !== plus || rows.wiringStart[row] !== 0) return sourced === plus ? NOT_PLAIN : sourced;
  const routed = takeKeyword(plain, keyword, 6, ROUT, ED);
  const before = paths.totals[0];
  const end = takePaths(plain, paths, routed === NOT_PLAIN ? takeKeyword(plain, keyword, 5, FIXE, D) : routed);
  rows.wiringStart[row] = plus;
  rows.wiringEnd[row] = end;
  rows.isFixed[row] = routed === NOT_PLAIN ? 1 : 0;
  rows.items[row] = divide(paths.totals[0] - before, ITEM_WORDS);
  rows.length[row] = paths.length;
  rows.vias[row] = paths.vias;
  return paths.totals[0] === before ? NOT_PLAIN : end;
}

function readNet(
  plain: PlainText,
  names: NameIndex,
  pins: PinOwners,
  rows: NetRows,
  paths: Paths,
  row: i32,
  from: i32,
): i32 {
  const start = takeMark(plain, from, MINUS);
  let at = takeName(plain, start);
  const end = plain.nameEnd;
  if (at === NOT_PLAIN || (wordAt(plain.text, start) & CAPITALS) === MUST || findName(names, 0, start, end) >= 0)
    return NOT_PLAIN;
  rows.isClock[row] = 0;
  rows.wiringStart[row] = 0;
  while (at !== NOT_PLAIN && plain.text[at] === OPEN) at = takeTerminal(plain, pins, rows, names.count[0], at);
  while (at !== NOT_PLAIN && plain.text[at] === PLUS) at = takeOption(plain, rows, paths, row, at);
  rows.end[row] = at;
  at = takeMark(plain, at, SEMICOLON);
  if (at !== NOT_PLAIN) rows.net[row] = addName(names, 0, start, end);
  return at;
}

function fetchPins(pins: PinOwners, from: i32, end: i32): void {
  const count = fetchComponents(pins.ahead, from, end);
  for (let i = 0; i < count; i++) {
    const component = pins.ahead.fetched[i];
    prefetch(pins.cell, component);
    prefetch(pins.owner, pins.firstPin[component]);
  }
}

/** Reads as many as there is room for, after `listed` terminals, and returns the offset after them. `names` tells how many that were. */
export function readNets(
  plain: PlainText,
  names: NameIndex,
  pins: PinOwners,
  rows: NetRows,
  paths: Paths,
  listed: i32,
  from: i32,
): i32 {
  const room = min(rows.capacity, names.capacity - names.count[0]);
  rows.terminals[0] = 0;
  paths.totals[0] = 0;
  let at = from;
  for (let row = 0, fetched = from + FETCHED_BYTES; row < room; row++) {
    if (at >= fetched) {
      fetched = at + FETCHED_BYTES;
      fetchPins(pins, at, min(fetched, plain.end - 2));
    }
    const terminals = rows.terminals[0];
    const words = paths.totals[0];
    rows.firstTerminal[row] = listed + terminals;
    const next = readNet(plain, names, pins, rows, paths, row, at);
    if (next === NOT_PLAIN) {
      for (let i = terminals; i < rows.terminals[0]; i++) pins.owner[slotOf(pins, rows.component[i], rows.pin[i])] = 0;
      rows.terminals[0] = terminals;
      paths.totals[0] = words;
      break;
    }
    at = next;
  }
  return at;
}
