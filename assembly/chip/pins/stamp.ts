// Copies what was worked out once for a kind of cell to each of its instances.
import { divide, highestBit, i32, lowestBit, max, min } from "../../arrays.js";
import { Chip, Templates } from "../chip.js";
import {
  atX,
  atY,
  firstYOfHalf,
  HALF,
  HEIGHT,
  layerField,
  NO_EAST,
  NO_NORTH,
  NO_VIA_DOWN,
  NO_VIA_UP,
  nodeAt,
  POSITION,
  pair,
  WIDTH,
  xOf,
  yOf,
} from "../grid.js";
import { mergeFlags, setFlag } from "../scans.js";
import {
  BY_VIA,
  END_GATE,
  FIRST_GATE,
  FROM_BELOW,
  GATE_HEAD,
  GATE_NODES,
  GATE_WORDS,
  GATE_XY,
  HOME,
  LAYER_BITS,
  PIN_X,
  PIN_Y,
  pinField,
  ROW,
  SPILLS,
  setPinField,
} from "../terminals.js";

const STAMP_WORDS: i32 = 6;
export const PATTERN_WORDS: i32 = 5;
export const INSTANCE_WORDS: i32 = 4;

/** Forbids the steps off the grid's east and north edges. As the first to touch its pages, it is worth sharing out. */
export function fenceHalf(chip: Chip, half: i32): void {
  for (let layer = 0; layer < chip.layerCount; layer++) {
    const width = layerField(chip, layer, WIDTH);
    for (let y = firstYOfHalf(chip, layer, half); y < firstYOfHalf(chip, layer, half + 1); y++) {
      chip.cells[nodeAt(chip, layer, width - 1, y)] = NO_EAST;
      if (y === layerField(chip, layer, HEIGHT) - 1) setFlag(chip.cells, nodeAt(chip, layer, 0, y), width, NO_NORTH);
    }
  }
}

export const BANDS: i32 = 4;
/** How far past its end a merge may touch bytes. */
const OVERRUN: i32 = 16;

function stampLines(chip: Chip, stamp: i32, x: i32, y: i32, band: i32): void {
  const stamps = chip.templates.stamps;
  const bytes = chip.templates.stampBytes;
  const layer = stamps[stamp];
  const width = stamps[stamp + 3];
  const first = max(y, firstYOfHalf(chip, layer, divide(band * chip.halves, BANDS)));
  const end = min(y + stamps[stamp + 4], firstYOfHalf(chip, layer, divide((band + 1) * chip.halves, BANDS)));
  for (let line = first; line < end; line++) {
    const node = nodeAt(chip, layer, x, line);
    const from = stamps[stamp + 5] + (line - y) * width;
    // The next line may be another thread's.
    if (x + width + OVERRUN <= layerField(chip, layer, WIDTH)) mergeFlags(chip.cells, node, bytes, from, width);
    else for (let i = 0; i < width; i++) chip.cells[node + i] |= bytes[from + i];
  }
}

/** Marks on one band of the grid what the instances' shapes forbid. */
export function stampBand(chip: Chip, band: i32): void {
  const templates = chip.templates;
  const stamps = templates.stamps;
  const instances = templates.instances;
  for (let instance = 0; instance < templates.instanceCount * INSTANCE_WORDS; instance += INSTANCE_WORDS) {
    for (let stamp = instances[instance]; stamp < instances[instance + 1]; stamp += STAMP_WORDS) {
      const x = templates.origins[instances[instance + 2] + stamps[stamp]] + stamps[stamp + 1];
      const y = templates.origins[instances[instance + 3] + stamps[stamp]] + stamps[stamp + 2];
      stampLines(chip, stamp, x, y, band);
    }
  }
}

/** True when a wire or a via can leave the node. */
function hasExit(chip: Chip, layer: i32, x: i32, y: i32): boolean {
  const node = nodeAt(chip, layer, x, y);
  const cells = chip.cells;
  if ((cells[node] & (NO_EAST | NO_NORTH)) !== (NO_EAST | NO_NORTH)) return true;
  if (x > 0 && (cells[node - 1] & NO_EAST) === 0) return true;
  return y > 0 && (cells[node - layerField(chip, layer, WIDTH)] & NO_NORTH) === 0;
}

function isUsable(chip: Chip, head: i32, x: i32, y: i32): boolean {
  const layer = head & LAYER_BITS;
  if ((head & BY_VIA) === 0) return hasExit(chip, layer, x, y);
  // An off-grid via is rare, and has been checked against its real surroundings.
  if ((head & SPILLS) !== 0) return true;
  return (chip.cells[nodeAt(chip, layer, x, y)] & ((head & FROM_BELOW) !== 0 ? NO_VIA_DOWN : NO_VIA_UP)) === 0;
}

/** Gives a terminal its gates, less the nodes that its surroundings block, and a place. */
export function openGates(chip: Chip, templates: Templates, terminal: i32): void {
  const gates = chip.gates;
  const patterns = templates.patterns;
  const instance = templates.sources[2 * terminal + 1] * INSTANCE_WORDS;
  const firstGate = pinField(chip, terminal, FIRST_GATE);
  let pattern = templates.sources[2 * terminal];
  let gate = firstGate;
  for (let left = pinField(chip, terminal, END_GATE) - gate; left > 0; left -= GATE_WORDS) {
    const head = patterns[pattern];
    const layer = head & LAYER_BITS;
    const x = templates.origins[templates.instances[instance + 2] + layer] + patterns[pattern + 1];
    const y = templates.origins[templates.instances[instance + 3] + layer] + patterns[pattern + 2];
    let nodes = patterns[pattern + 3];
    for (let rest = nodes; rest !== 0; rest &= rest - 1) {
      if (!isUsable(chip, head, x, y + lowestBit(rest))) nodes ^= rest & -rest;
    }
    pattern += PATTERN_WORDS;
    if (nodes === 0) continue;
    gates[gate + GATE_HEAD] = head;
    gates[gate + GATE_XY] = pair(x, y);
    gates[gate + GATE_NODES] = nodes;
    gate += GATE_WORDS;
  }
  setPinField(chip, terminal, END_GATE, gate);
  setPinField(chip, terminal, HOME, -1);
  if (gate > firstGate) locate(chip, terminal, firstGate);
}

function locate(chip: Chip, terminal: i32, gate: i32): void {
  const layer = chip.gates[gate + GATE_HEAD] & LAYER_BITS;
  const xy = chip.gates[gate + GATE_XY];
  const low = yOf(xy) + lowestBit(chip.gates[gate + GATE_NODES]);
  const high = yOf(xy) + highestBit(chip.gates[gate + GATE_NODES]);
  setPinField(chip, terminal, PIN_X, atX(chip, layer, xOf(xy), POSITION));
  setPinField(chip, terminal, PIN_Y, (atY(chip, layer, low, POSITION) + atY(chip, layer, high, POSITION)) >> 1);
  setPinField(chip, terminal, ROW, atY(chip, layer, low, HALF) >> 1);
}
