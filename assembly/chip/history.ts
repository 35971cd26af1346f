// What past conflicts have added to the price of each node. Few nodes have any, so a block of them gets its bytes only
// when it needs them. Block 0 is all zeros, and the first word of `historyBlocks` counts the others.
import { i32, min } from "../arrays.js";
import { Chip } from "./chip.js";

const BLOCK_SHIFT: i32 = 8;
export const BLOCK_NODES: i32 = 1 << BLOCK_SHIFT;

/** Where `Chip.history` has a node's byte. @inline */
export function historyAt(chip: Chip, node: i32): i32 {
  return (chip.historyBlocks[1 + (node >> BLOCK_SHIFT)] << BLOCK_SHIFT) + (node & (BLOCK_NODES - 1));
}

/** For one thread at a time. */
export function addHistory(chip: Chip, node: i32, amount: i32): void {
  const blocks = chip.historyBlocks;
  if (blocks[1 + (node >> BLOCK_SHIFT)] === 0) {
    blocks[0] += 1;
    blocks[1 + (node >> BLOCK_SHIFT)] = blocks[0];
  }
  chip.history[historyAt(chip, node)] = min(255, chip.history[historyAt(chip, node)] + amount);
}
