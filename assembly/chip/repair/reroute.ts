// Rips up the parts of one net that are in conflict, and joins what is left again.
import { abs, i32, max, min } from "../../arrays.js";
import { Chip, MARGIN, RIP_LENGTH, Scratch, SHARING_PRICE, WIDENINGS } from "../chip.js";
import { CLAIM, IMPOSSIBLE, nodeOf, onTrack, STEP, stopCount, stopOf, trackCount, trackOf } from "../grid.js";
import { clashingPads } from "../pieces.js";
import { dropSlots, findSlot, LAYER, NODE, NOTES, SLOT_WORDS, startQueue, XY } from "../search.js";
import {
  END_TERMINAL,
  FIRST_TERMINAL,
  netField,
  PARENT,
  PROPOSAL,
  PROPOSAL_STRANDS,
  pinField,
  ROUTE,
  setNetField,
} from "../terminals.js";
import { extractRoute } from "./extract.js";
import { connect, distance, xPosition, yPosition } from "./maze.js";
import {
  degree,
  detach,
  drawNet,
  flood,
  hasMetal,
  isTerminal,
  PART,
  partOf,
  prune,
  pruneAll,
  TO_CUT,
  terminalSlot,
} from "./net-graph.js";

/** How much of a net's wiring around each loose end takes part in a search. */
const NEARBY: i32 = 300;
/** Pairing loose ends takes quadratic time: with more of them, the spanning tree says what to join. */
const MOST_LOOSE_ENDS: i32 = 1000;
/** How many stops from its metal a net's claim can lie. */
const CLAIM_REACH: i32 = 4;

/** Marks the metal that is to blame for a claim on a node without any: a halo, a patch, or an off-grid via. */
function cutAround(chip: Chip, scratch: Scratch, slot: i32): void {
  const layer = scratch.slots[slot + LAYER];
  const track = trackOf(chip, layer, scratch.slots[slot + XY]);
  const stop = stopOf(chip, layer, scratch.slots[slot + XY]);
  for (let reach = 1, found = false; !found && reach <= 4 * CLAIM_REACH; reach *= 2) {
    for (let near = max(0, track - 1); near <= min(trackCount(chip, layer) - 1, track + 1); near++) {
      for (let at = max(0, stop - reach); at <= min(stopCount(chip, layer) - 1, stop + reach); at++) {
        const other = findSlot(scratch, nodeOf(chip, layer, onTrack(chip, layer, near, at)));
        if (other === 0 || !hasMetal(scratch.slots[other + NOTES])) continue;
        scratch.slots[other + NOTES] |= TO_CUT;
        found = true;
      }
    }
  }
}

function markConflicts(chip: Chip, scratch: Scratch): void {
  const slots = scratch.slots;
  for (let slot = SLOT_WORDS; slot < scratch.slotEnd; slot += SLOT_WORDS) {
    if (isTerminal(scratch, slot)) continue;
    const notes = slots[slot + NOTES];
    const shared = ((notes >> 12) & 15) > 0 && chip.cells[slots[slot + NODE]] >= 2 * CLAIM;
    if (!shared && (notes >> 16 === 0 || clashingPads(chip, slots[slot + LAYER], slots[slot + XY]) === 0)) continue;
    if (hasMetal(notes)) slots[slot + NOTES] |= TO_CUT;
    else cutAround(chip, scratch, slot);
  }
}

/** Removes the marked nodes and some wire beyond them. Leaves the loose ends in `listC`. */
function ripUp(chip: Chip, scratch: Scratch): void {
  const ends = scratch.listC;
  let count = 0;
  for (let slot = SLOT_WORDS; slot < scratch.slotEnd; slot += SLOT_WORDS) {
    if ((scratch.slots[slot + NOTES] & TO_CUT) === 0) continue;
    while (hasMetal(scratch.slots[slot + NOTES])) ends[count++] = detach(chip, scratch, slot);
  }
  for (let i = 0; i < count; i++) ends[i] = prune(chip, scratch, ends[i], chip.settings[RIP_LENGTH]);
  scratch.endC = 0;
  for (let i = 0; i < count; i++)
    if (isTerminal(scratch, ends[i]) || degree(scratch, ends[i]) > 0) ends[scratch.endC++] = ends[i];
  if (scratch.endC <= MOST_LOOSE_ENDS) return;
  scratch.endC = 0;
  pruneAll(chip, scratch);
}

function findParts(chip: Chip, scratch: Scratch): void {
  const more = scratch.listA;
  for (let slot = SLOT_WORDS; slot < scratch.slotEnd; slot += SLOT_WORDS) more[slot + PART] = 0;
  for (let slot = SLOT_WORDS; slot < scratch.slotEnd; slot += SLOT_WORDS) {
    if (more[slot + PART] !== 0 || !(isTerminal(scratch, slot) || hasMetal(scratch.slots[slot + NOTES]))) continue;
    const end = flood(chip, scratch, slot, 0, scratch.slotWords, ++scratch.endD);
    for (let at = 0; at < end; at++) more[scratch.listD[at] + PART] = slot;
  }
}

export function nearestListed(chip: Chip, scratch: Scratch, to: i32, start: i32, end: i32): i32 {
  let nearest = 0;
  let least = IMPOSSIBLE;
  const x = xPosition(chip, scratch, to);
  const y = yPosition(chip, scratch, to);
  for (let at = start; at < end; at++) {
    const gap =
      abs(xPosition(chip, scratch, scratch.listD[at]) - x) + abs(yPosition(chip, scratch, scratch.listD[at]) - y);
    if (gap >= least) continue;
    least = gap;
    nearest = scratch.listD[at];
  }
  return nearest;
}

/** Searches from the wiring around `a` toward that around `b`, straying by up to `margin`. */
function tryJoin(chip: Chip, scratch: Scratch, a: i32, b: i32, margin: i32): boolean {
  const sources = flood(chip, scratch, a, 0, NEARBY, ++scratch.endD);
  const end = flood(chip, scratch, b, sources, NEARBY, ++scratch.endD);
  const source = nearestListed(chip, scratch, nearestListed(chip, scratch, a, sources, end), 0, sources);
  const target = nearestListed(chip, scratch, source, sources, end);
  return connect(chip, scratch, sources, end, target, distance(chip, scratch, source, target) + margin, IMPOSSIBLE);
}

/** Returns false if the parts of `a` and `b` stay apart. */
function join(chip: Chip, scratch: Scratch, a: i32, b: i32): boolean {
  // A bare pin is the likeliest to be hemmed in. A search from it pays for that at once; one toward it floods first.
  if (degree(scratch, b) === 0 && degree(scratch, a) > 0) return join(chip, scratch, b, a);
  let margin = chip.settings[MARGIN];
  // A search can end on a third part, and then goes on from there.
  for (let failures = 0; partOf(scratch, a) !== partOf(scratch, b); ) {
    if (tryJoin(chip, scratch, a, b, margin)) continue;
    // Walled in at `b`, a search from there fails at once, where a wider one from `a` would flood the chip.
    if (tryJoin(chip, scratch, b, a, margin * 4)) continue;
    if (scratch.strayed === 0 || ++failures > chip.settings[WIDENINGS]) return false;
    margin *= 8;
  }
  return true;
}

/** Joins loose ends of different parts, the nearest first. */
function joinLooseEnds(chip: Chip, scratch: Scratch): void {
  const ends = scratch.listC;
  for (let within = 8 * STEP, apart = true; apart; within *= 2) {
    apart = false;
    for (let i = 0; i < scratch.endC; i++) {
      let nearest = -1;
      let least = IMPOSSIBLE;
      for (let j = 0; j < scratch.endC; j++) {
        const gap = distance(chip, scratch, ends[i], ends[j]);
        if (gap >= least || partOf(scratch, ends[i]) === partOf(scratch, ends[j])) continue;
        least = gap;
        nearest = j;
      }
      if (nearest < 0) return;
      apart = true;
      if (least > within || join(chip, scratch, ends[i], ends[nearest])) continue;
      ends[i--] = ends[--scratch.endC];
    }
    if (scratch.endC === 0) return;
  }
}

function joinTerminals(chip: Chip, scratch: Scratch, first: i32, end: i32): void {
  let orphan = -1;
  for (let terminal = first + 1; terminal < end; terminal++) {
    const slot = terminalSlot(scratch, terminal);
    const parent = pinField(chip, terminal, PARENT);
    if (join(chip, scratch, slot, terminalSlot(scratch, parent))) continue;
    if (chip.settings[SHARING_PRICE] >= IMPOSSIBLE) continue;
    // No other net is in the way, so it is a wall. If that is around the parent, the rest of the net goes past it.
    const other = parent > first ? pinField(chip, parent, PARENT) : orphan;
    if (other < 0) orphan = terminal;
    else join(chip, scratch, slot, terminalSlot(scratch, other));
  }
}

/** A terminal that is not joined to the others, one without any wire if there is one; or -1. */
function strandedTerminal(scratch: Scratch, first: i32, end: i32): i32 {
  let stranded = -1;
  for (let terminal = first + 1; terminal < end; terminal++) {
    const slot = terminalSlot(scratch, terminal);
    if (partOf(scratch, slot) === partOf(scratch, terminalSlot(scratch, first))) continue;
    if (stranded < 0 || degree(scratch, slot) === 0) stranded = terminal;
  }
  return stranded;
}

/** Proposes a route without the conflicts of the present one. It only reads the grid, so many nets can go at once. */
export function reroute(chip: Chip, scratch: Scratch, net: i32): void {
  drawNet(chip, scratch, net, netField(chip, net, ROUTE));
  startQueue(scratch);
  scratch.endD = 0;
  markConflicts(chip, scratch);
  ripUp(chip, scratch);
  findParts(chip, scratch);
  joinLooseEnds(chip, scratch);
  const first = netField(chip, net, FIRST_TERMINAL);
  const end = netField(chip, net, END_TERMINAL);
  joinTerminals(chip, scratch, first, end);
  const stranded = strandedTerminal(scratch, first, end);
  pruneAll(chip, scratch);
  setNetField(chip, net, PROPOSAL, extractRoute(chip, scratch));
  setNetField(chip, net, PROPOSAL_STRANDS, stranded);
  dropSlots(scratch, SLOT_WORDS);
}
