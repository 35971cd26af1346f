import { abs, i32 } from "../../arrays.js";
import { Chip, Scratch } from "../chip.js";
import { IMPOSSIBLE } from "../grid.js";
import {
  END_GATE,
  END_TERMINAL,
  FIRST_GATE,
  FIRST_TERMINAL,
  netField,
  PARENT,
  PIN_X,
  PIN_Y,
  pinField,
  SPAN,
  setNetField,
  setPinField,
  TERMINAL_WORDS,
} from "../terminals.js";

/** Prim's algorithm takes quadratic time: nets above this size get their tree from a triangulation. */
export const LARGEST_SMALL_NET: i32 = 400;

function swapTerminals(chip: Chip, a: i32, b: i32): void {
  if (a === b) return;
  for (let field = 0; field < TERMINAL_WORDS; field++) {
    const value = pinField(chip, a, field);
    setPinField(chip, a, field, pinField(chip, b, field));
    setPinField(chip, b, field, value);
  }
}

/** Moves the terminals without a gate past the net's end. */
function dropUnreachable(chip: Chip, net: i32): void {
  let end = netField(chip, net, END_TERMINAL);
  for (let terminal = end - 1; terminal >= netField(chip, net, FIRST_TERMINAL); terminal--) {
    setPinField(chip, terminal, PARENT, -1);
    if (pinField(chip, terminal, FIRST_GATE) === pinField(chip, terminal, END_GATE))
      swapTerminals(chip, terminal, --end);
  }
  setNetField(chip, net, END_TERMINAL, end);
}

/** Orders a small net's terminals as a minimum spanning tree grows, so that each follows its parent. */
export function growTree(chip: Chip, scratch: Scratch, net: i32): void {
  dropUnreachable(chip, net);
  const first = netField(chip, net, FIRST_TERMINAL);
  const end = netField(chip, net, END_TERMINAL);
  if (end - first > LARGEST_SMALL_NET) return;
  const distance = scratch.listA;
  for (let terminal = first; terminal < end; terminal++) distance[terminal - first] = IMPOSSIBLE;
  let span = 0;
  for (let added = first; added < end - 1; added++) {
    const x = pinField(chip, added, PIN_X);
    const y = pinField(chip, added, PIN_Y);
    let nearest = added + 1;
    for (let other = added + 1; other < end; other++) {
      const gap = abs(pinField(chip, other, PIN_X) - x) + abs(pinField(chip, other, PIN_Y) - y);
      if (gap < distance[other - first]) {
        distance[other - first] = gap;
        setPinField(chip, other, PARENT, added);
      }
      if (distance[other - first] < distance[nearest - first]) nearest = other;
    }
    span += distance[nearest - first];
    distance[nearest - first] = distance[added + 1 - first];
    swapTerminals(chip, added + 1, nearest);
  }
  setNetField(chip, net, SPAN, span);
}
