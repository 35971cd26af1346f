// Over-the-cell channel routing of one row. Trunks take their tracks zone by zone, each merging onto a track whose
// trunks have ended, within its bounds. Those that still collide then move, and shun the places where they collided.

import { fillInts, i32, max } from "../../arrays.js";
import { Chip, ROUNDS, Scratch, SHARING_PRICE } from "../chip.js";
import { fetchRow } from "../fetch-ahead.js";
import { pair } from "../grid.js";
import { clashingPads } from "../pieces.js";
import { startSlots } from "../search.js";
import { boundTracks, numberOf, orderByZone } from "./bounds.js";
import { END_COLUMN, GRUDGES, STEM, STEM_WORDS, TRACK, TRUNK_LAYER, TRUNK_WORDS } from "./channel.js";
import { claimSiblings, claimStem, claimTrunk, claimTrunkPads, endHasPad, settleStem } from "./claims.js";
import { layRow } from "./lay.js";
import { chooseTrack, grudgeIndex, PLACES } from "./track-choice.js";
import { cutRow } from "./trunks.js";

/** Collisions are noted in stretches of this many columns, so that a round skips the quiet ones. */
const STRETCH_SHIFT: i32 = 3;

function collides(chip: Chip, scratch: Scratch, trunk: i32): boolean {
  const trunks = scratch.listB;
  if (trunks[trunk + TRACK] < 0) return false;
  for (let end = trunk; end < trunk + 2; end++) {
    if (claimStem(chip, scratch, trunks[end + STEM], 0)) return true;
    if (
      endHasPad(chip, scratch, end) &&
      clashingPads(chip, trunks[trunk + TRUNK_LAYER], pair(trunks[end + END_COLUMN], trunks[trunk + TRACK])) > 0
    )
      return true;
  }
  if (!claimTrunk(chip, scratch, trunk, 0)) return false;
  claimSiblings(chip, scratch, trunk, -1);
  const shared = claimTrunk(chip, scratch, trunk, 0);
  claimSiblings(chip, scratch, trunk, 1);
  return shared;
}

/** Gives a trunk its best place. Returns true if it collides there. */
function place(chip: Chip, scratch: Scratch, trunk: i32, row: i32): boolean {
  const trunks = scratch.listB;
  const west = trunks[trunk + STEM];
  const east = trunks[trunk + 1 + STEM];
  claimTrunk(chip, scratch, trunk, -1);
  claimTrunkPads(chip, scratch, trunk, -1);
  claimSiblings(chip, scratch, trunk, -1);
  claimStem(chip, scratch, west, -1);
  claimStem(chip, scratch, east, -1);
  trunks[trunk + TRACK] = -1;
  const track = chooseTrack(chip, scratch, trunk, row);
  trunks[trunk + TRACK] = track;
  settleStem(chip, scratch, west, row);
  settleStem(chip, scratch, east, row);
  let shared = claimTrunk(chip, scratch, trunk, 1);
  if (claimStem(chip, scratch, west, 1)) shared = true;
  if (claimStem(chip, scratch, east, 1)) shared = true;
  claimSiblings(chip, scratch, trunk, 1);
  claimTrunkPads(chip, scratch, trunk, 1);
  for (let end = trunk; end < trunk + 2 && track >= 0; end++) {
    if (
      endHasPad(chip, scratch, end) &&
      clashingPads(chip, trunks[trunk + TRUNK_LAYER], pair(trunks[end + END_COLUMN], track)) > 0
    )
      shared = true;
  }
  return shared;
}

function bearGrudge(chip: Chip, scratch: Scratch, trunk: i32, row: i32): void {
  const trunks = scratch.listB;
  if (trunks[trunk + GRUDGES] < 0) {
    if (scratch.endC + 3 * PLACES > scratch.listWords) return;
    trunks[trunk + GRUDGES] = scratch.endC;
    for (let i = 0; i < 3 * PLACES; i++) scratch.listC[scratch.endC++] = 0;
  }
  scratch.listC[trunks[trunk + GRUDGES] + grudgeIndex(chip, trunks[trunk + TRUNK_LAYER], trunks[trunk + TRACK], row)] +=
    chip.settings[SHARING_PRICE] >> 3;
}

function noteCollision(scratch: Scratch, number: i32, round: i32): void {
  const row = scratch.row;
  for (let at = max(0, row.left[number] - 2) >> STRETCH_SHIFT; at <= (row.right[number] + 2) >> STRETCH_SHIFT; at++)
    row.zoneOf[at] = round;
}

function isNearCollision(scratch: Scratch, number: i32, round: i32): boolean {
  const row = scratch.row;
  for (let at = row.left[number] >> STRETCH_SHIFT; at <= row.right[number] >> STRETCH_SHIFT; at++)
    if (row.zoneOf[at] >= round - 1) return true;
  return false;
}

export function routeRow(chip: Chip, scratch: Scratch, row: i32): void {
  startSlots(scratch);
  cutRow(chip, scratch, row);
  fetchRow(chip, row);
  for (let stem = 0; stem < scratch.endA; stem += STEM_WORDS) {
    settleStem(chip, scratch, stem, row);
    claimStem(chip, scratch, stem, 1);
  }
  boundTracks(chip, scratch, row);
  orderByZone(chip, scratch);
  const count = numberOf(scratch.endB);
  const order = scratch.row.order;
  fillInts(scratch.row.zoneOf, -1, chip.tilesWide * 4);
  let collisions = 1;
  for (let round = 0; round <= chip.settings[ROUNDS] && collisions > 0; round++) {
    collisions = 0;
    for (let i = 0; i < count; i++) {
      const trunk = order[i] * TRUNK_WORDS;
      if (round > 0) {
        if (!isNearCollision(scratch, order[i], round) || !collides(chip, scratch, trunk)) continue;
        bearGrudge(chip, scratch, trunk, row);
      }
      if (!place(chip, scratch, trunk, row)) continue;
      noteCollision(scratch, order[i], round);
      collisions++;
    }
  }
  layRow(chip, scratch);
}
