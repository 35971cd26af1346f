// Pin generation: each pin that a global path needs gets one column of a vertical layer, at most one pin to a column.
import { countBits, i32, min } from "../../arrays.js";
import { Chip } from "../chip.js";
import { edgeAt, PIN_COLUMN } from "../global/edges.js";
import { firstYOfHalf, isHorizontal, xOf } from "../grid.js";
import {
  CROSSWISE,
  END_GATE,
  END_TERMINAL,
  FIRST_GATE,
  FIRST_TERMINAL,
  GATE_HEAD,
  GATE_WORDS,
  GATE_XY,
  gateNodesFrom,
  HOME,
  JOINED,
  LAYER_BITS,
  NEEDS_PATH,
  NET,
  netField,
  PARENT,
  PROGRESS,
  pinField,
  ROW,
  SPILLS,
  STALE,
  setPinField,
} from "../terminals.js";

/** A gate's nodes in a row, as bits from the row's first y on its layer. */
export function gateNodesInRow(chip: Chip, gate: i32, row: i32): i32 {
  const layer = chip.gates[gate + GATE_HEAD] & LAYER_BITS;
  const bottom = firstYOfHalf(chip, layer, 2 * row);
  return gateNodesFrom(chip, gate, bottom, min(31, firstYOfHalf(chip, layer, 2 * row + 2) - bottom));
}

/** A stem holds one pin, so two of a net cannot share a column of a row. */
function isHomeInNet(chip: Chip, terminal: i32, gate: i32): boolean {
  const net = pinField(chip, terminal, NET);
  for (let other = netField(chip, net, FIRST_TERMINAL); other < netField(chip, net, END_TERMINAL); other++) {
    const home = pinField(chip, other, HOME);
    if (home < 0 || pinField(chip, other, ROW) !== pinField(chip, terminal, ROW)) continue;
    if (xOf(chip.gates[home + GATE_XY]) === xOf(chip.gates[gate + GATE_XY])) return true;
  }
  return false;
}

/** Keeps the free column with the most ways into the pin, if the pin has at most `mostChoices` columns. */
function chooseHome(chip: Chip, terminal: i32, mostChoices: i32, taken: i32): void {
  const row = pinField(chip, terminal, ROW);
  let best = -1;
  let bestEdge = 0;
  let mostNodes = 0;
  let choices = 0;
  for (let gate = pinField(chip, terminal, FIRST_GATE); gate < pinField(chip, terminal, END_GATE); gate += GATE_WORDS) {
    const head = chip.gates[gate + GATE_HEAD];
    const layer = head & LAYER_BITS;
    if (layer >= chip.trunkLayers || isHorizontal(chip, layer) || (head & CROSSWISE) !== 0) continue;
    const edge = edgeAt(chip, layer, xOf(chip.gates[gate + GATE_XY]), 2 * row);
    const nodes = countBits(gateNodesInRow(chip, gate, row)) << ((head & SPILLS) === 0 ? 5 : 0);
    if (nodes === 0 || (chip.edges[edge] & taken) !== 0) continue;
    if ((head & SPILLS) !== 0 && mostChoices <= 2) continue;
    if (taken === 0 && isHomeInNet(chip, terminal, gate)) continue;
    choices++;
    if (nodes <= mostNodes) continue;
    best = gate;
    bestEdge = edge;
    mostNodes = nodes;
  }
  if (best < 0 || choices > mostChoices) return;
  chip.edges[bestEdge] |= PIN_COLUMN;
  setPinField(chip, terminal, HOME, best);
}

export function generatePins(chip: Chip, terminals: i32): void {
  for (let terminal = 0; terminal < terminals; terminal++) {
    const parent = pinField(chip, terminal, PARENT);
    if (parent < 0 || (pinField(chip, terminal, PROGRESS) & JOINED) !== 0) continue;
    setPinField(chip, terminal, PROGRESS, NEEDS_PATH | STALE);
    setPinField(chip, parent, PROGRESS, pinField(chip, parent, PROGRESS) | NEEDS_PATH);
  }
  // The pins with the fewest columns choose first. Those that find none free, as pins above one another do, share one.
  for (let round = 0; round < 4; round++) {
    for (let terminal = 0; terminal < terminals; terminal++) {
      const waits = (pinField(chip, terminal, PROGRESS) & NEEDS_PATH) !== 0 && pinField(chip, terminal, HOME) < 0;
      if (waits) chooseHome(chip, terminal, round < 2 ? round + 1 : 1 << 30, round < 3 ? PIN_COLUMN : 0);
    }
  }
}
