// Plain wiring: paths of default width, with vias and patches.
import { abs, Ints, i32, max, min } from "../arrays.js";
import { ITEM_WORDS, putItem, RECT_ITEM, VIA_ITEM, WIRE_ITEM } from "../items.js";
import { E, NEW, RECT, SHAP } from "./keywords.js";
import {
  CLOSE,
  LAYER_NAMES,
  NOT_PLAIN,
  OPEN,
  PLUS,
  PlainText,
  SEMICOLON,
  STAR,
  takeCoordinate,
  takeKeyword,
  takeKnown,
  takeMark,
  takeName,
  VIA_NAMES,
} from "./plain.js";

/** So that a sum of lengths stays a word. */
const LONGEST: i32 = 1 << 29;

export class Paths {
  /** Per layer: 1 if a wire of its own width is just a centre line there. */
  isPlain!: Ints;
  /** Per via, up to `viaCount`: its metals, or -1 for one that is not plain. */
  lower!: Ints;
  upper!: Ints;
  viaCount!: i32;
  /** What one call has read. `totals` has one word: where that ends. */
  items!: Ints;
  capacity!: i32;
  totals!: Ints;
  /** What the wiring at hand adds, and where it stands. */
  length!: i32;
  vias!: i32;
  layer!: i32;
  x!: i32;
  y!: i32;
}

/** @inline */
function add(paths: Paths, kind: i32, what: i32, x0: i32, y0: i32, x1: i32, y1: i32): void {
  putItem(paths.items, paths.totals[0], kind, what, x0, y0, x1, y1);
  paths.totals[0] += ITEM_WORDS;
}

function takePoint(plain: PlainText, paths: Paths, from: i32, mayRepeat: boolean): i32 {
  let at = takeMark(plain, from, OPEN);
  for (let axis = 0; axis < 2; axis++) {
    const repeats = mayRepeat && plain.text[at] === STAR;
    at = repeats ? takeMark(plain, at, STAR) : takeCoordinate(plain, at);
    if (repeats) continue;
    if (axis === 0) paths.x = plain.value;
    else paths.y = plain.value;
  }
  return takeMark(plain, at, CLOSE);
}

function takeWire(plain: PlainText, paths: Paths, from: i32): i32 {
  const x = paths.x;
  const y = paths.y;
  const at = takePoint(plain, paths, from, true);
  if ((x === paths.x) === (y === paths.y) || paths.isPlain[paths.layer] === 0) return NOT_PLAIN;
  add(paths, WIRE_ITEM, paths.layer, min(x, paths.x), min(y, paths.y), max(x, paths.x), max(y, paths.y));
  paths.length += abs(x - paths.x) + abs(y - paths.y);
  return at;
}

function takePatch(plain: PlainText, paths: Paths, from: i32): i32 {
  let at = takeCoordinate(plain, takeMark(plain, from, OPEN));
  const xa = paths.x + plain.value;
  at = takeCoordinate(plain, at);
  const ya = paths.y + plain.value;
  at = takeCoordinate(plain, at);
  const xb = paths.x + plain.value;
  at = takeCoordinate(plain, at);
  const yb = paths.y + plain.value;
  add(paths, RECT_ITEM, paths.layer, min(xa, xb), min(ya, yb), max(xa, xb), max(ya, yb));
  return takeMark(plain, at, CLOSE);
}

/** The path goes on along the via's other metal. */
function takeVia(plain: PlainText, paths: Paths, from: i32): i32 {
  const at = takeKnown(plain, from, VIA_NAMES);
  const via = plain.value;
  if (at === NOT_PLAIN || via >= paths.viaCount || paths.lower[via] < 0) return NOT_PLAIN;
  add(paths, VIA_ITEM, via, paths.x, paths.y, paths.lower[via], 0);
  paths.vias++;
  paths.layer = paths.layer === paths.lower[via] ? paths.upper[via] : paths.lower[via];
  return at;
}

/** Paths joined by NEW, up to a plus sign or a semicolon. */
export function takePaths(plain: PlainText, paths: Paths, from: i32): i32 {
  paths.length = 0;
  paths.vias = 0;
  for (let at = from, start = from; at !== NOT_PLAIN; ) {
    if (start !== NOT_PLAIN) {
      at = takeKnown(plain, start, LAYER_NAMES);
      paths.layer = plain.value;
      at = takePoint(plain, paths, at, false);
    }
    if (at === NOT_PLAIN || paths.totals[0] >= paths.capacity || paths.length > LONGEST) break;
    const first = plain.text[at];
    if (first === PLUS || first === SEMICOLON) return at;
    start = takeKeyword(plain, at, 3, NEW, 0);
    if (start !== NOT_PLAIN) continue;
    const patch = takeKeyword(plain, at, 4, RECT, 0);
    at =
      first === OPEN
        ? takeWire(plain, paths, at)
        : patch === NOT_PLAIN
          ? takeVia(plain, paths, at)
          : takePatch(plain, paths, patch);
  }
  return NOT_PLAIN;
}

/** A special wire from where the path stands. It ends flush. */
function takeStripe(plain: PlainText, paths: Paths, layer: i32, width: i32, from: i32): i32 {
  const x = paths.x;
  const y = paths.y;
  const at = takePoint(plain, paths, from, true);
  if (
    at === NOT_PLAIN ||
    (x === paths.x) === (y === paths.y) ||
    paths.isPlain[layer] === 0 ||
    width === 0 ||
    (width & 1) !== 0
  )
    return NOT_PLAIN;
  const dx = x === paths.x ? width >> 1 : 0;
  const dy = (width >> 1) - dx;
  add(paths, RECT_ITEM, layer, min(x, paths.x) - dx, min(y, paths.y) - dy, max(x, paths.x) + dx, max(y, paths.y) + dy);
  return at;
}

/** Most of a power grid: `NEW layer width + SHAPE STRIPE ( x y )`, a via or a second point, and another NEW. Returns the offset after those. */
export function readGridPaths(plain: PlainText, paths: Paths, from: i32): i32 {
  paths.totals[0] = 0;
  let done = from;
  while (paths.totals[0] < paths.capacity) {
    const end = paths.totals[0];
    let at = takeKnown(plain, takeKeyword(plain, done, 3, NEW, 0), LAYER_NAMES);
    const layer = plain.value;
    at = takeCoordinate(plain, at);
    const width = plain.value;
    if (width < 0) break;
    if (plain.text[at] === PLUS) at = takeName(plain, takeKeyword(plain, takeMark(plain, at, PLUS), 5, SHAP, E));
    at = takePoint(plain, paths, at, false);
    at = plain.text[at] === OPEN ? takeStripe(plain, paths, layer, width, at) : takeVia(plain, paths, at);
    if (takeKeyword(plain, at, 3, NEW, 0) === NOT_PLAIN) {
      paths.totals[0] = end;
      break;
    }
    done = at;
  }
  return done;
}
