// Turns routes into wiring items, as src/model/wiring.ts defines them.

import { countBits, Ints, i32 } from "../arrays.js";
import { ITEM_WORDS, RECT_ITEM, VIA_ITEM, WIRE_ITEM } from "../items.js";
import { Chip } from "./chip.js";
import { atX, atY, COORDINATE, layerField, METAL, PATCH_MARGIN, VIA_UP, xOf, yOf } from "./grid.js";
import { ACCESS, KIND_BITS, PATCH, PIECE_WORDS, VIA, WIRE } from "./pieces.js";
import { PATTERN_WORDS } from "./pins/stamp.js";
import { endOf } from "./pool.js";
import { GATE_HEAD, GATE_XY, ITEMS, LAYER_BITS, netField, PATTERN_SHIFT, ROUTE, setNetField } from "./terminals.js";

/** @inline */
function putItem(items: Ints, at: i32, kind: i32, what: i32, x0: i32, y0: i32, x1: i32, y1: i32): i32 {
  items[at] = kind;
  items[at + 1] = what;
  items[at + 2] = x0;
  items[at + 3] = y0;
  items[at + 4] = x1;
  items[at + 5] = y1;
  return at + ITEM_WORDS;
}

/** Which of its pattern's ways an access takes. */
function wayOf(chip: Chip, piece: i32): i32 {
  const gate = chip.pool[piece + 2];
  const pattern = (chip.gates[gate + GATE_HEAD] >> PATTERN_SHIFT) * PATTERN_WORDS;
  const below = ~(-1 << (yOf(chip.pool[piece + 1]) - yOf(chip.gates[gate + GATE_XY])));
  return chip.templates.patterns[pattern + 4] + countBits(chip.templates.patterns[pattern + 3] & below);
}

/** Writes the metal of a piece to `items` from `start`, and returns where it ends. */
export function drawPiece(chip: Chip, piece: i32, items: Ints, start: i32): i32 {
  const kind = chip.pool[piece] & KIND_BITS;
  if (kind !== WIRE && kind !== PATCH && kind !== VIA && kind !== ACCESS) return start;
  const layer = chip.pool[piece] & LAYER_BITS;
  const metal = layerField(chip, layer, METAL);
  const x = atX(chip, layer, xOf(chip.pool[piece + 1]), COORDINATE);
  const y = atY(chip, layer, yOf(chip.pool[piece + 1]), COORDINATE);
  if (kind === VIA) return putItem(items, start, VIA_ITEM, layerField(chip, layer, VIA_UP), x, y, metal, 0);
  if (kind !== ACCESS) {
    const toX = atX(chip, layer, xOf(chip.pool[piece + 2]), COORDINATE);
    const toY = atY(chip, layer, yOf(chip.pool[piece + 2]), COORDINATE);
    const margin = kind === PATCH ? layerField(chip, layer, PATCH_MARGIN) : 0;
    return putItem(
      items,
      start,
      margin > 0 ? RECT_ITEM : WIRE_ITEM,
      metal,
      x - margin,
      y - margin,
      toX + margin,
      toY + margin,
    );
  }
  const way = wayOf(chip, piece);
  const words = chip.templates.wayItems;
  let end = start;
  for (let at = chip.templates.ways[way]; at < chip.templates.ways[way + 1]; at += ITEM_WORDS) {
    const moves = words[at] === VIA_ITEM ? 0 : 1;
    end = putItem(
      items,
      end,
      words[at],
      words[at + 1],
      words[at + 2] + x,
      words[at + 3] + y,
      words[at + 4] + moves * x,
      words[at + 5] + moves * y,
    );
  }
  return end;
}

/** How many words a net's items take. */
export function wordsOfRoute(chip: Chip, net: i32): i32 {
  const route = netField(chip, net, ROUTE);
  let words = 0;
  for (let piece = route + 1; piece < endOf(chip, route); piece += PIECE_WORDS) {
    const kind = chip.pool[piece] & KIND_BITS;
    if (kind === WIRE || kind === PATCH || kind === VIA) words += ITEM_WORDS;
    if (kind !== ACCESS) continue;
    const way = wayOf(chip, piece);
    words += chip.templates.ways[way + 1] - chip.templates.ways[way];
  }
  return words;
}

export function measureRoute(chip: Chip, net: i32): void {
  setNetField(chip, net, ITEMS, wordsOfRoute(chip, net));
}

/** Writes a net's items to the pool, where its `ITEMS` says. */
export function drawRoute(chip: Chip, net: i32): void {
  const route = netField(chip, net, ROUTE);
  let at = netField(chip, net, ITEMS);
  for (let piece = route + 1; piece < endOf(chip, route); piece += PIECE_WORDS)
    at = drawPiece(chip, piece, chip.pool, at);
}
