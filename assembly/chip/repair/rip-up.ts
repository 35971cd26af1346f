// Between a route and its tree: loads all that is clear of the markers, and drafts the tree as pieces again.
import { i32, max } from "../../arrays.js";
import { Chip } from "../chip.js";
import { crossingStop, crossingTrack, nodeX, nodeY } from "../grid/nodes.js";
import { highOf, lowOf, pair } from "../pairs.js";
import {
  ACCESS,
  addAccess,
  addJog,
  addPiece,
  addRun,
  addVia,
  flagsOf,
  groupOfAccess,
  headOf,
  JOG,
  kindOf,
  levelOf,
  NO_CLAIM,
  RUN,
  startDraft,
  terminalOfAccess,
  trackOf,
  VIA,
  WIDE,
  WIDE_JOG,
  WIDE_RUN,
} from "../routes/pieces.js";
import { Mender, Tree } from "./mender.js";
import {
  AHEAD,
  ALIVE,
  aliveAt,
  BACK,
  hasTreeRoom,
  IS_WIDE,
  link,
  NEXT_TRACK,
  neighbour,
  prune,
  slotFor,
  slotOfTerminal,
  startTree,
  terminalOfSlot,
  UP,
  useDoor,
  WIDE_VIA,
} from "./tree.js";
import { claimWide } from "./wide.js";

function addStump(tree: Tree, slot: i32): void {
  if (slot === 0 || tree.stumpCount >= tree.nodes.capacity) return;
  tree.stumps[tree.stumpCount] = slot;
  tree.stumpCount += 1;
}

/** Links two nodes that the route links. Where one is gone, the other is a stump. @inline */
function linkOrCut(tree: Tree, a: i32, b: i32, way: i32): void {
  if (a !== 0 && b !== 0) link(tree, a, b, way);
  else addStump(tree, a | b);
}

function loadRun(chip: Chip, mender: Mender, level: i32, track: i32, span: i32, radius: i32): void {
  const tree = mender.tree;
  const markers = mender.markers;
  const x0 = nodeX(chip, level, track, lowOf(span)) - radius;
  const y0 = nodeY(chip, level, track, lowOf(span)) - radius;
  const x1 = nodeX(chip, level, track, highOf(span)) + radius;
  const y1 = nodeY(chip, level, track, highOf(span)) + radius;
  let near = 0;
  for (let i = 0; i < markers.count; i++)
    if (markers.x0[i] <= x1 && markers.x1[i] >= x0 && markers.y0[i] <= y1 && markers.y1[i] >= y0)
      mender.near[near++] = i;
  let last = 0;
  for (let stop = lowOf(span); stop <= highOf(span) && hasTreeRoom(tree, 1); stop++) {
    let isCut = false;
    for (let i = 0; i < near && !isCut; i++) {
      const marker = mender.near[i];
      const x = nodeX(chip, level, track, stop);
      const y = nodeY(chip, level, track, stop);
      isCut =
        max(max(markers.x0[marker] - x, x - markers.x1[marker]), max(markers.y0[marker] - y, y - markers.y1[marker])) <=
        radius;
    }
    const slot = isCut ? 0 : slotFor(chip, tree, level, pair(stop, track));
    if (!isCut) tree.links[slot] |= ALIVE;
    if (stop > lowOf(span)) linkOrCut(tree, last, slot, AHEAD);
    last = slot;
  }
}

function loadAccess(chip: Chip, mender: Mender, piece: i32, slot: i32): void {
  const doors = mender.doors;
  const owner = slotOfTerminal(chip, mender.tree, terminalOfAccess(chip.pieces, piece));
  let door = slot === 0 ? 0 : mender.tree.firstDoor[slot];
  while (door !== 0 && (doors.owner[door] !== owner || doors.group[door] !== groupOfAccess(chip.pieces, piece)))
    door = doors.next[door];
  if (door !== 0) useDoor(mender, door);
  else addStump(mender.tree, slot);
}

function widenNode(tree: Tree, level: i32, node: i32): void {
  const slot = aliveAt(tree, level, node);
  if (slot !== 0) tree.links[slot] |= IS_WIDE;
}

/**
 * Makes the tree of a net's route, without the nodes within `radius` of a marker. Where the route has a loop, the tree
 * lacks a via or an access, as those come last.
 */
export function loadTree(chip: Chip, mender: Mender, net: i32, radius: i32): void {
  const pieces = chip.pieces;
  const tree = mender.tree;
  startTree(chip, mender, net);
  for (let at = chip.nets.route[net]; at < chip.nets.routeEnd[net]; at += pieces.stride) {
    const kind = kindOf(pieces.head[at]);
    const level = levelOf(pieces.head[at]);
    const track = trackOf(pieces.head[at]);
    const low = lowOf(pieces.span[at]);
    const high = highOf(pieces.span[at]);
    if (kind === RUN) loadRun(chip, mender, level, track, pieces.span[at], radius);
    else if (kind === ACCESS) loadAccess(chip, mender, at, aliveAt(tree, level, pair(low, track)));
    else if (kind === VIA) {
      const lower = aliveAt(tree, level, pair(low, track));
      const above = pair(crossingStop(chip, level, track, level + 1), crossingTrack(chip, level, low, level + 1));
      const upper = aliveAt(tree, level + 1, above);
      linkOrCut(tree, lower, upper, UP);
      if (lower === 0 || upper === 0 || (flagsOf(pieces.head[at]) & WIDE) === 0) continue;
      tree.links[lower] |= IS_WIDE | WIDE_VIA;
      tree.links[upper] |= IS_WIDE;
    } else if (kind === JOG) {
      for (let from = low; from < high; from++)
        linkOrCut(
          tree,
          aliveAt(tree, level, pair(track, from)),
          aliveAt(tree, level, pair(track, from + 1)),
          NEXT_TRACK,
        );
    } else if (kind >= WIDE_RUN) {
      for (let i = low; i <= high; i++) widenNode(tree, level, kind === WIDE_RUN ? pair(i, track) : pair(track, i));
    }
  }
}

/** Cuts back the stumps by up to `most` nodes, so that a new path need not keep to the old one. */
export function pruneStumps(chip: Chip, mender: Mender, most: i32): void {
  const tree = mender.tree;
  for (let i = 0; i < tree.stumpCount; i++) tree.stumps[i] = prune(chip, mender, tree.stumps[i], most);
}

function draftRuns(chip: Chip, mender: Mender, first: i32): void {
  const tree = mender.tree;
  const level = tree.nodes.level[first];
  const track = highOf(tree.nodes.node[first]);
  let stop = lowOf(tree.nodes.node[first]);
  let wideFrom = -1;
  for (let slot = first; ; stop++) {
    const isWide = (tree.links[slot] & IS_WIDE) !== 0;
    if (isWide && wideFrom < 0) wideFrom = stop;
    const next = (tree.links[slot] & AHEAD) === 0 ? 0 : neighbour(chip, tree, slot, AHEAD);
    if (isWide && (next === 0 || (tree.links[next] & IS_WIDE) === 0)) {
      const span = pair(wideFrom, stop);
      addPiece(mender.draft, headOf(WIDE_RUN, level, track, 0), span, span, NO_CLAIM);
      claimWide(chip, mender, level, track, span, false);
      wideFrom = -1;
    }
    if (next === 0) break;
    slot = next;
  }
  addRun(mender.draft, level, track, pair(lowOf(tree.nodes.node[first]), stop), 0);
}

/** Prunes the tree, and leaves its pieces in the draft. */
export function draftTree(chip: Chip, mender: Mender): void {
  const tree = mender.tree;
  const draft = mender.draft;
  const doors = mender.doors;
  for (let slot = tree.firstNode; slot < tree.nodes.end; slot++) prune(chip, mender, slot, tree.nodes.end);
  startDraft(draft);
  for (let slot = tree.firstNode; slot < tree.nodes.end; slot++) {
    const links = tree.links[slot];
    if ((links & ALIVE) === 0) continue;
    const level = tree.nodes.level[slot];
    const track = highOf(tree.nodes.node[slot]);
    const stop = lowOf(tree.nodes.node[slot]);
    if ((links & BACK) === 0) draftRuns(chip, mender, slot);
    if ((links & NEXT_TRACK) !== 0) {
      const tracks = pair(track, track + 1);
      addJog(draft, level, stop, tracks, chip.levels.jogHasArea[level]);
      if ((links & tree.links[neighbour(chip, tree, slot, NEXT_TRACK)] & IS_WIDE) !== 0)
        addPiece(draft, headOf(WIDE_JOG, level, stop, 0), tracks, tracks, NO_CLAIM);
    }
    if ((links & UP) === 0) continue;
    addVia(draft, level, track, stop, (links & WIDE_VIA) !== 0 ? WIDE : 0);
    if ((links & WIDE_VIA) === 0) continue;
    const above = crossingStop(chip, level, track, level + 1);
    claimWide(chip, mender, level, track, pair(stop, stop), true);
    claimWide(chip, mender, level + 1, crossingTrack(chip, level, stop, level + 1), pair(above, above), true);
  }
  for (let door = 1; door < doors.end; door++) {
    if (doors.isUsed[door] === 0) continue;
    const node = tree.nodes.node[doors.slot[door]];
    addAccess(chip, draft, terminalOfSlot(chip, tree, doors.owner[door]), doors.group[door], highOf(node), lowOf(node));
  }
}
