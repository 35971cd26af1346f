// Shortens a finished net: takes out one branch at a time, and looks for a cheaper way to join the two sides.
import { abs, i32, lowestBit } from "../../arrays.js";
import { Chip, MARGIN, Scratch, VIA_PRICE } from "../chip.js";
import { layerField, STEP, X_WEIGHT, Y_WEIGHT } from "../grid.js";
import { EMPTY } from "../pool.js";
import { dropSlots, LAYER, NOTES, SLOT_WORDS, startQueue } from "../search.js";
import { GATE_HEAD, gatePrice, netField, PROPOSAL, ROUTE, STRANDS, setNetField } from "../terminals.js";
import { extractRoute } from "./extract.js";
import { connect, distance, xPosition, yPosition } from "./maze.js";
import {
  ARMS,
  addArm,
  addLink,
  degree,
  drawNet,
  FIRST_LINK,
  flood,
  isTerminal,
  LINK_GATE,
  NEXT_LINK,
  PART,
  pruneAll,
  removeArm,
  removeLink,
  VISIT,
} from "./net-graph.js";
import { nearestListed } from "./reroute.js";

/** How much wiring around each end of a branch the new one may start or end on. */
const NEARBY: i32 = 60;
const BY_ARM: i32 = -1;

function isFork(scratch: Scratch, slot: i32): boolean {
  return isTerminal(scratch, slot) || degree(scratch, slot) !== 2;
}

/** Cuts the step from a slot by an arm, or else by a link. Lists the slot that it leads to, and the link's gate. */
function cutStep(chip: Chip, scratch: Scratch, slot: i32, arm: i32, link: i32): i32 {
  scratch.listC[scratch.endC++] = arm !== 0 ? BY_ARM : scratch.listB[link + LINK_GATE];
  const next = arm !== 0 ? removeArm(chip, scratch, slot, lowestBit(arm)) : removeLink(scratch, slot, link);
  scratch.listC[scratch.endC++] = next;
  return next;
}

/** Takes out the branch that starts with a step, up to the next fork or pin. `listC` keeps it. */
function cutBranch(chip: Chip, scratch: Scratch, start: i32, arm: i32, link: i32): void {
  scratch.listC[0] = start;
  scratch.endC = 1;
  let slot = cutStep(chip, scratch, start, arm, link);
  while (!isTerminal(scratch, slot) && degree(scratch, slot) === 1 && slot !== start) {
    slot = cutStep(chip, scratch, slot, scratch.slots[slot + NOTES] & ARMS, scratch.listA[slot + FIRST_LINK]);
  }
}

function restoreBranch(scratch: Scratch): void {
  const branch = scratch.listC;
  for (let at = 1; at < scratch.endC; at += 2) {
    if (branch[at] === BY_ARM) addArm(scratch, branch[at - 1], branch[at + 1]);
    else addLink(scratch, branch[at - 1], branch[at + 1], branch[at]);
  }
}

function branchCost(chip: Chip, scratch: Scratch): i32 {
  const branch = scratch.listC;
  const via = chip.settings[VIA_PRICE];
  let cost = 0;
  for (let at = 1; at < scratch.endC; at += 2) {
    const a = branch[at - 1];
    const b = branch[at + 1];
    const layer = scratch.slots[a + LAYER];
    if (branch[at] !== BY_ARM) cost += gatePrice(chip.gates[branch[at] + GATE_HEAD], via);
    else if (layer !== scratch.slots[b + LAYER]) cost += via;
    else {
      cost += abs(xPosition(chip, scratch, a) - xPosition(chip, scratch, b)) * layerField(chip, layer, X_WEIGHT);
      cost += abs(yPosition(chip, scratch, a) - yPosition(chip, scratch, b)) * layerField(chip, layer, Y_WEIGHT);
    }
  }
  return cost;
}

function label(scratch: Scratch, from: i32, end: i32, part: i32): void {
  for (let at = from; at < end; at++) scratch.listA[scratch.listD[at] + PART] = part;
}

/** All the net is part 0, but for the far side of the branch while the search runs. */
function replaceBranch(chip: Chip, scratch: Scratch, a: i32, b: i32): boolean {
  const cost = branchCost(chip, scratch);
  if (cost < chip.settings[VIA_PRICE] + STEP) return false;
  const visit = ++scratch.endD;
  const sources = flood(chip, scratch, a, 0, NEARBY, visit);
  // The branch only closed a loop.
  if (scratch.listA[b + VISIT] === visit) return true;
  const end = flood(chip, scratch, b, sources, NEARBY, ++scratch.endD);
  const source = nearestListed(chip, scratch, nearestListed(chip, scratch, a, sources, end), 0, sources);
  const target = nearestListed(chip, scratch, source, sources, end);
  label(scratch, sources, end, b);
  const found = connect(
    chip,
    scratch,
    sources,
    end,
    target,
    distance(chip, scratch, source, target) + chip.settings[MARGIN],
    cost,
  );
  label(scratch, sources, end, 0);
  return found;
}

/** Each branch is met from both ends, and tried from the one that was drawn first. */
function improve(chip: Chip, scratch: Scratch, start: i32, arm: i32, link: i32): boolean {
  cutBranch(chip, scratch, start, arm, link);
  const far = scratch.listC[scratch.endC - 1];
  if (far >= start && replaceBranch(chip, scratch, start, far)) return true;
  restoreBranch(scratch);
  return false;
}

/** Proposes a cheaper route, or `EMPTY`. It only reads the grid, so many nets can go at once. */
export function polishNet(chip: Chip, scratch: Scratch, net: i32): void {
  setNetField(chip, net, PROPOSAL, EMPTY);
  if (netField(chip, net, STRANDS) >= 0) return;
  drawNet(chip, scratch, net, netField(chip, net, ROUTE));
  startQueue(scratch);
  scratch.endD = 0;
  scratch.listA[PART] = 0;
  let better = false;
  const drawn = scratch.slotEnd;
  for (let slot = SLOT_WORDS; slot < drawn; slot += SLOT_WORDS) {
    for (let arm = 1; arm < ARMS; arm <<= 1) {
      if ((scratch.slots[slot + NOTES] & arm) !== 0 && isFork(scratch, slot) && improve(chip, scratch, slot, arm, -1))
        better = true;
    }
    if (!isTerminal(scratch, slot)) continue;
    // New and restored links go to the front, so the last is always one not yet tried.
    for (let left = degree(scratch, slot); left > 0 && degree(scratch, slot) > 0; left--) {
      let link = scratch.listA[slot + FIRST_LINK];
      while (scratch.listB[link + NEXT_LINK] >= 0) link = scratch.listB[link + NEXT_LINK];
      if (improve(chip, scratch, slot, 0, link)) better = true;
    }
  }
  if (better) {
    pruneAll(chip, scratch);
    setNetField(chip, net, PROPOSAL, extractRoute(chip, scratch));
  }
  dropSlots(scratch, SLOT_WORDS);
}
