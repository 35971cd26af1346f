// Finds where a net's terminals lie, and orders them so that each follows the one that it is to be joined to.
import { abs, highestBit, Ints, i32, lowestBit, max, min } from "../../arrays.js";
import { swap } from "../../swap.js";
import { Chip, IMPOSSIBLE, LACKS_PINS, LARGE, STALE } from "../chip.js";
import { halfOfY } from "../global/graph.js";
import { xPosition, yPosition } from "../grid/nodes.js";
import { groupAt, groupX, groupY, isLone } from "./access.js";

/** Prim's algorithm takes quadratic time: nets above this size get their tree from a triangulation. */
export const LARGEST_SMALL_NET: i32 = 400;

/** Only for terminals that have no reservation and no path yet. */
export function swapTerminals(chip: Chip, a: i32, b: i32): void {
  const terminals = chip.terminals;
  if (a === b) return;
  swap(terminals.identity, a, b);
  swap(terminals.firstGroup, a, b);
  swap(terminals.openGroups, a, b);
  swap(terminals.xOrigins, a, b);
  swap(terminals.yOrigins, a, b);
  swap(terminals.x, a, b);
  swap(terminals.y, a, b);
  swap(terminals.row, a, b);
  swap(terminals.parent, a, b);
}

/** Its best group gives a terminal its row and its y, and all of them its x. */
function locate(chip: Chip, terminal: i32): void {
  const terminals = chip.terminals;
  let west = IMPOSSIBLE;
  let east = 0;
  for (let open = terminals.openGroups[terminal]; open !== 0; open &= open - 1) {
    const group = groupAt(chip, terminal, open);
    const x = xPosition(chip, chip.groups.level[group], groupX(chip, terminal, group));
    west = min(west, x);
    east = max(east, x);
  }
  const best = terminals.firstGroup[terminal];
  const level = chip.groups.level[best];
  const ys = chip.groups.ys[best];
  const y = groupY(chip, terminal, best) + highestBit(ys & ~(-2 << ((lowestBit(ys) + highestBit(ys)) >> 1)));
  terminals.x[terminal] = (west + east) >> 1;
  terminals.y[terminal] = yPosition(chip, level, y);
  terminals.row[terminal] = halfOfY(chip, level, y) >> 1;
}

/** Searches run toward the root. One that starts at a port or a macro's pin gets out soon, but one that ends there floods all around it. */
function rootAtCell(chip: Chip, first: i32, end: i32): void {
  let root = first;
  while (root < end && isLone(chip, root)) root += chip.terminals.stride;
  if (root < end) swapTerminals(chip, first, root);
}

/** Moves the terminals without access past the net's end, and orders a small net's as a minimum spanning tree grows. */
export function growTree(chip: Chip, distance: Ints, net: i32): void {
  const terminals = chip.terminals;
  const stride = terminals.stride;
  const first = chip.nets.firstTerminal[net];
  let end = chip.nets.endTerminal[net];
  for (let terminal = end - stride; terminal >= first; terminal -= stride) {
    terminals.net[terminal] = net;
    terminals.parent[terminal] = -1;
    terminals.assigned[terminal] = -1;
    terminals.state[terminal] = STALE;
    if (terminals.openGroups[terminal] !== 0) locate(chip, terminal);
    else {
      end -= stride;
      swapTerminals(chip, terminal, end);
    }
  }
  if (end < chip.nets.endTerminal[net]) chip.nets.state[net] |= LACKS_PINS;
  chip.nets.endTerminal[net] = end;
  chip.nets.stranded[net] = -1;
  if (chip.nets.wireClass[net] === 0) rootAtCell(chip, first, end);
  terminals.state[first] = 0;
  if (end - first > LARGEST_SMALL_NET * stride) {
    chip.nets.state[net] |= LARGE;
    return;
  }
  for (let terminal = first; terminal < end; terminal += stride) distance[terminal - first] = IMPOSSIBLE;
  let span = 0;
  for (let added = first; added < end - stride; added += stride) {
    let nearest = added + stride;
    for (let other = added + stride; other < end; other += stride) {
      const gap = abs(terminals.x[other] - terminals.x[added]) + abs(terminals.y[other] - terminals.y[added]);
      if (gap < distance[other - first]) {
        distance[other - first] = gap;
        terminals.parent[other] = added;
      }
      if (distance[other - first] < distance[nearest - first]) nearest = other;
    }
    span += distance[nearest - first];
    distance[nearest - first] = distance[added + stride - first];
    swapTerminals(chip, added + stride, nearest);
  }
  chip.nets.span[net] = span;
}
