// Tells which side of a wall is the inside.
import * as grid from "../../../assembly/chip/grid.js";
import * as field from "../../../assembly/chip/terminals.js";
import type { Routing } from "../routing.js";

/** A pin that can reach this many nodes is out in the open. */
const OPEN_SPACE = 5000;

/** How many nodes a pin could reach if there were no other nets. */
function roomAround({ chip }: Routing, terminal: number): number {
  const { gates, cells } = chip;
  const found = new Map<number, [layer: number, xy: number]>();
  const visit = (layer: number, xy: number) => found.set(grid.nodeOf(chip, layer, xy), [layer, xy]);
  const allows = (layer: number, xy: number, bar: number) => (cells[grid.nodeOf(chip, layer, xy)] & bar) === 0;
  const end = field.pinField(chip, terminal, field.END_GATE);
  for (let gate = field.pinField(chip, terminal, field.FIRST_GATE); gate < end; gate += field.GATE_WORDS) {
    for (let up = 0, rest = gates[gate + field.GATE_NODES]; rest !== 0; up++, rest >>= 1) {
      if (rest & 1) visit(gates[gate + field.GATE_HEAD] & field.LAYER_BITS, gates[gate + field.GATE_XY] + (up << 16));
    }
  }
  for (const [layer, xy] of found.values()) {
    if (found.size >= OPEN_SPACE) return OPEN_SPACE;
    const [above, below] = [grid.ABOVE, grid.BELOW].map((side) => grid.across(chip, layer, xy, side));
    if (allows(layer, xy, grid.NO_EAST)) visit(layer, xy + 1);
    if (allows(layer, xy, grid.NO_NORTH)) visit(layer, xy + (1 << 16));
    if (grid.xOf(xy) > 0 && allows(layer, xy - 1, grid.NO_EAST)) visit(layer, xy - 1);
    if (grid.yOf(xy) > 0 && allows(layer, xy - (1 << 16), grid.NO_NORTH)) visit(layer, xy - (1 << 16));
    if (above >= 0 && allows(layer, xy, grid.NO_VIA_UP) && allows(layer + 1, above, grid.NO_VIA_DOWN))
      visit(layer + 1, above);
    if (below >= 0 && allows(layer, xy, grid.NO_VIA_DOWN) && allows(layer - 1, below, grid.NO_VIA_UP))
      visit(layer - 1, below);
  }
  return found.size;
}

/** A wall parts `stranded` from its net's first terminal. Of the two, the one with less room is walled in. */
export function walledPin(routing: Routing, job: number, stranded: number): number {
  const first = field.netField(routing.chip, job, field.FIRST_TERMINAL);
  return roomAround(routing, first) < roomAround(routing, stranded) ? first : stranded;
}
