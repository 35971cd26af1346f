// The little of a chip's wiring that a check of a few places needs.
import { type Box, boundingBox } from "../model/geometry.js";
import { ITEM_WORDS, type Wiring } from "../model/wiring.js";
import type { Focus } from "./focus.js";
import { WINDOW_ITEMS, type Workspace } from "./workspace.js";

/** So few stay in the cache. */
const SQUARES = 1 << 16;

/** Of each wiring, the items that touch one of the `boxes` on any layer, and some more around them. */
export function excerptNear(workspace: Workspace, wirings: Wiring[], boxes: Box[]): Wiring[] {
  const near = workspace.focus(boundingBox(boxes), 1, SQUARES);
  for (const box of boxes) near.mark(box);
  return wirings.map((wiring) => (wiring.first.at(-1) ? excerpt(workspace, wiring, near) : wiring));
}

function excerpt(workspace: Workspace, { first, items }: Wiring, { squares }: Focus): Wiring {
  const { memory, window, reaches } = workspace;
  const picked = workspace.scratch.suspects;
  const end = first[first.length - 1];
  const kept: number[] = [];
  for (let start = 0; start < end; start += WINDOW_ITEMS) {
    const length = Math.min(WINDOW_ITEMS, end - start);
    window.set(items.subarray(start * ITEM_WORDS, (start + length) * ITEM_WORDS));
    const found = memory.kernels.pickItems(squares, reaches, window, length, picked);
    for (let i = 0; i < found; i++) kept.push(start + picked[i]);
  }
  return { first: startsAmong(kept, first), items: wordsOf(kept, items) };
}

/** Per net, how many of the `kept` items come before its own. */
function startsAmong(kept: number[], first: Int32Array): Int32Array {
  const starts = new Int32Array(first.length);
  for (let net = 0, before = 0; net < first.length; net++) {
    while (before < kept.length && kept[before] < first[net]) before++;
    starts[net] = before;
  }
  return starts;
}

function wordsOf(kept: number[], items: Int32Array): Int32Array {
  const words = new Int32Array(kept.length * ITEM_WORDS);
  for (let i = 0; i < kept.length; i++)
    for (let word = 0; word < ITEM_WORDS; word++) words[i * ITEM_WORDS + word] = items[kept[i] * ITEM_WORDS + word];
  return words;
}
