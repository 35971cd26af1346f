// Finds the few nets whose own wires and vias may leave a notch between them, which TypeScript then patches.

import { i32, max, min } from "../arrays.js";
import { ITEM_WORDS, VIA_ITEM, WIRE_ITEM } from "../items.js";
import { Chip, Scratch } from "./chip.js";
import { wordsOfRoute } from "./items.js";
import { ITEMS, NOTCHED, netField, setState } from "./terminals.js";

/** The layer, then the corners. */
const BOX_WORDS: i32 = 5;
/** To try all pairs of more boxes would take longer than to look for the patches. */
const MOST_BOXES: i32 = 600;

/** Lists a box in `listA`. Returns true if it faces an earlier one across too narrow a gap. */
function addBox(chip: Chip, scratch: Scratch, layer: i32, x0: i32, y0: i32, x1: i32, y1: i32): boolean {
  const notch = chip.metals.notchWidths[layer];
  if (notch === 0) return false;
  const boxes = scratch.listA;
  const end = scratch.endA;
  for (let at = 0; at < end; at += BOX_WORDS) {
    if (boxes[at] !== layer) continue;
    const dx = max(x0, boxes[at + 1]) - min(x1, boxes[at + 3]);
    const dy = max(y0, boxes[at + 2]) - min(y1, boxes[at + 4]);
    if (min(dx, dy) < 0 && max(dx, dy) > 0 && max(dx, dy) < notch) return true;
  }
  boxes[end] = layer;
  boxes[end + 1] = x0;
  boxes[end + 2] = y0;
  boxes[end + 3] = x1;
  boxes[end + 4] = y1;
  scratch.endA = end + BOX_WORDS;
  return end > MOST_BOXES * BOX_WORDS;
}

function addItem(chip: Chip, scratch: Scratch, item: i32): boolean {
  const items = chip.pool;
  const which = items[item + 1];
  const x = items[item + 2];
  const y = items[item + 3];
  if (items[item] !== VIA_ITEM) {
    const half = items[item] === WIRE_ITEM ? chip.metals.halfWidths[which] : 0;
    const toX = items[item + 4];
    const toY = items[item + 5];
    return addBox(chip, scratch, which, min(x, toX) - half, min(y, toY) - half, max(x, toX) + half, max(y, toY) + half);
  }
  const pads = chip.metals.viaBoxes;
  for (let at = chip.metals.viaStarts[which]; at < chip.metals.viaStarts[which + 1]; at += BOX_WORDS) {
    if (addBox(chip, scratch, pads[at], pads[at + 1] + x, pads[at + 2] + y, pads[at + 3] + x, pads[at + 4] + y))
      return true;
  }
  return false;
}

/** The net must have been drawn. */
export function findNotch(chip: Chip, scratch: Scratch, net: i32): void {
  let found = false;
  scratch.endA = 0;
  const end = netField(chip, net, ITEMS) + wordsOfRoute(chip, net);
  for (let item = netField(chip, net, ITEMS); item < end && !found; item += ITEM_WORDS)
    found = addItem(chip, scratch, item);
  setState(chip, net, NOTCHED, found);
}
