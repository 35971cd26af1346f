// Finds the way round macros and full channels, over gcells. A fine search then follows that corridor, leg by leg.
// Only a search that has the whole die may use one, so the room on the gcells' edges is measured when first needed.
import { abs, countBits, i32, max, min } from "../../arrays.js";
import { Chip, IMPOSSIBLE, PLAIN } from "../chip.js";
import { BLOCKED, edgeAt, PINS, roomOnTrunkEdge, tracksOfHalf, USES } from "../global/graph.js";
import { firstLineFrom, isHorizontal } from "../grid/nodes.js";
import { highOf, lowOf, pair } from "../pairs.js";
import { pop, push } from "./queue.js";
import { addVisit, Corridor, findVisit, Search, setAim, startSearch, xFromAim, yFromAim } from "./search.js";

// An edge's word in `Gcells.room`: 0 until it is measured, then one of these, or `FULL` plus the wires that it has room for.
/** No track crosses from one gcell into the other. */
const CLOSED: i32 = 1;
/** None leads from centre to centre. */
const WALLED: i32 = 2;
const FULL: i32 = 3;

// Costs of a step from one gcell to the next.
const STEP: i32 = 16;
const TURN: i32 = 24;
const SCARCE_STEP: i32 = 24;
const FULL_STEP: i32 = 12 * STEP;
const WALLED_STEP: i32 = 100 * STEP;
/** For a wary search, a step whose centre line is not clear: about as much as the longest way round. */
const DOUBTFUL_STEP: i32 = 1000 * STEP;
const SCARCE: i32 = 4;
/** The weight of the distance still to go. */
const AHEAD: i32 = 19;

function firstHalfFrom(chip: Chip, position: i32): i32 {
  let low = 0;
  let high = chip.halves;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (chip.halfPosition[middle] < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

function firstColumnFrom(chip: Chip, level: i32, position: i32): i32 {
  const count = isHorizontal(chip, level) ? chip.levels.stops[level] : chip.levels.tracks[level];
  return firstLineFrom(chip, chip.levels.xAxis[level], count, position);
}

function measureEast(chip: Chip, x: i32, y: i32, side: i32): i32 {
  let word = CLOSED;
  const endHalf = firstHalfFrom(chip, y + side);
  for (let level = 0; level < chip.levelCount; level++) {
    if (!isHorizontal(chip, level) || chip.levels.weight[level] > 2 * PLAIN) continue;
    const last = chip.levels.stops[level] - 1;
    const west = firstColumnFrom(chip, level, x + (side >> 1));
    const border = min(last, firstColumnFrom(chip, level, x + side));
    const east = min(last, firstColumnFrom(chip, level, x + side + (side >> 1)));
    for (let half = firstHalfFrom(chip, y); half < endHalf; half++) {
      const all = tracksOfHalf(chip, level, half);
      let through = all & ~edgeAt(chip, level, border, half);
      if (through !== 0) word = max(word, WALLED);
      let room = countBits(through);
      for (let column = west; column < east && through !== 0; column++) {
        const edge = edgeAt(chip, level, column, half);
        through &= ~edge;
        room = min(room, roomOnTrunkEdge(edge, all));
      }
      if (through !== 0) word = max(word, FULL) + max(0, room);
    }
  }
  return word;
}

function measureNorth(chip: Chip, x: i32, y: i32, side: i32): i32 {
  let word = CLOSED;
  const south = firstHalfFrom(chip, y + (side >> 1));
  const border = max(0, firstHalfFrom(chip, y + side) - 1);
  const north = min(chip.halves - 1, firstHalfFrom(chip, y + side + (side >> 1)));
  for (let level = 0; level < chip.levelCount; level++) {
    if (isHorizontal(chip, level) || chip.levels.weight[level] > 2 * PLAIN) continue;
    const end = firstColumnFrom(chip, level, x + side);
    for (let column = firstColumnFrom(chip, level, x); column < end; column++) {
      let seen = edgeAt(chip, level, column, border);
      if ((seen & BLOCKED) === 0) word = max(word, WALLED);
      for (let half = south; half < north && (seen & BLOCKED) === 0; half++) seen |= edgeAt(chip, level, column, half);
      if ((seen & BLOCKED) === 0) word = max(word, FULL) + ((seen & (USES | PINS)) === 0 ? 1 : 0);
    }
  }
  return word;
}

/** The edge between two gcells that lie side by side. */
function edgeBetween(chip: Chip, a: i32, b: i32): i32 {
  const gcells = chip.gcells;
  const column = min(lowOf(a), lowOf(b));
  const row = min(highOf(a), highOf(b));
  const isNorth = lowOf(a) === lowOf(b);
  const edge = 2 * (row * gcells.wide + column) + (isNorth ? 1 : 0);
  if (gcells.room[edge] === 0) {
    const x = column << gcells.shift;
    const y = row << gcells.shift;
    gcells.room[edge] = isNorth
      ? measureNorth(chip, x, y, 1 << gcells.shift)
      : measureEast(chip, x, y, 1 << gcells.shift);
  }
  return edge;
}

function gcellAt(chip: Chip, x: i32, y: i32): i32 {
  const gcells = chip.gcells;
  return pair(max(0, min(gcells.wide - 1, x >> gcells.shift)), max(0, min(gcells.high - 1, y >> gcells.shift)));
}

/** Whether some level has nothing fixed on a straight line east or north. Such lines, unlike tracks, cannot leak past a wall's corner. */
function isClear(chip: Chip, x0: i32, y0: i32, x1: i32, y1: i32): boolean {
  const south = min(chip.halves - 1, firstHalfFrom(chip, min(y0, y1)));
  const north = min(chip.halves - 1, firstHalfFrom(chip, max(y0, y1)));
  for (let level = 0; level < chip.levelCount; level++) {
    const horizontal = isHorizontal(chip, level);
    if (horizontal !== (y0 === y1) || chip.levels.weight[level] > 2 * PLAIN) continue;
    const last = (horizontal ? chip.levels.stops[level] : chip.levels.tracks[level]) - 1;
    const west = min(last, firstColumnFrom(chip, level, min(x0, x1)));
    const east = min(last, firstColumnFrom(chip, level, max(x0, x1)));
    const all = horizontal ? tracksOfHalf(chip, level, south) : BLOCKED;
    let seen = 0;
    for (let column = west; column < east; column++) seen |= edgeAt(chip, level, column, south);
    for (let half = south; half < north; half++) seen |= edgeAt(chip, level, west, half);
    if (all !== 0 && (seen & all) === 0) return true;
  }
  return false;
}

/** @inline */
function centreOf(chip: Chip, line: i32): i32 {
  return (2 * line + 1) << (chip.gcells.shift - 1);
}

/** A point's own gcell, or the next one where a wall stands between the point and the centre. */
function gcellFacing(chip: Chip, x: i32, y: i32): i32 {
  const side = 1 << chip.gcells.shift;
  const ownX = centreOf(chip, x >> chip.gcells.shift);
  const ownY = centreOf(chip, y >> chip.gcells.shift);
  const nextX = x < ownX ? ownX - side : ownX + side;
  const nextY = y < ownY ? ownY - side : ownY + side;
  const centreX = !isClear(chip, x, y, ownX, y) && isClear(chip, x, y, nextX, y) ? nextX : ownX;
  const centreY = !isClear(chip, centreX, y, centreX, ownY) && isClear(chip, centreX, y, centreX, nextY) ? nextY : ownY;
  return gcellAt(chip, centreX, centreY);
}

function waryStepCost(chip: Chip, from: i32, to: i32, isAtPin: boolean): i32 {
  const x = centreOf(chip, lowOf(from));
  const y = centreOf(chip, highOf(from));
  if (isClear(chip, x, y, centreOf(chip, lowOf(to)), centreOf(chip, highOf(to)))) return STEP;
  const word = chip.gcells.room[edgeBetween(chip, from, to)];
  return word >= FULL ? DOUBTFUL_STEP : word === WALLED || isAtPin ? 4 * DOUBTFUL_STEP : IMPOSSIBLE;
}

/** @inline */
function distance(a: i32, b: i32): i32 {
  return abs(lowOf(a) - lowOf(b)) + abs(highOf(a) - highOf(b));
}

function stepCost(chip: Chip, from: i32, to: i32, start: i32, goal: i32, isWary: boolean): i32 {
  if (isWary) return waryStepCost(chip, from, to, from === start || to === goal);
  const word = chip.gcells.room[edgeBetween(chip, from, to)];
  if (word >= FULL) return word === FULL ? FULL_STEP : word < FULL + SCARCE ? SCARCE_STEP : STEP;
  // A pin's gcell may lie mostly in its macro.
  const isAtPin = from === start || to === goal;
  if (word === WALLED) return isAtPin ? SCARCE_STEP : WALLED_STEP;
  return isAtPin ? WALLED_STEP : IMPOSSIBLE;
}

/** Returns the goal's slot, or 0. */
function searchGcells(chip: Chip, search: Search, start: i32, goal: i32, isWary: boolean): i32 {
  const visits = search.visits;
  startSearch(search);
  const first = addVisit(search, 0, start);
  search.visits.cost[first] = 0;
  search.visits.from[first] = 0;
  push(search.queue, first, AHEAD * distance(start, goal));
  while (search.queue.waiting > 0) {
    const slot = pop(search.queue);
    const cost = search.visits.cost[slot];
    const here = visits.node[slot];
    if (here === goal) return slot;
    if (cost < 0) continue;
    search.visits.cost[slot] = ~cost;
    const heading = slot === first ? 0 : here - visits.node[search.visits.from[slot]];
    for (let way = 0; way < 4; way++) {
      const column = lowOf(here) + (way === 0 ? 1 : way === 1 ? -1 : 0);
      const row = highOf(here) + (way === 2 ? 1 : way === 3 ? -1 : 0);
      if (column < 0 || row < 0 || column >= chip.gcells.wide || row >= chip.gcells.high) continue;
      const next = pair(column, row);
      let other = findVisit(search, 0, next);
      if (other !== 0 && search.visits.cost[other] < 0) continue;
      const total = cost + stepCost(chip, here, next, start, goal, isWary) + (next - here === heading ? 0 : TURN);
      if (total >= IMPOSSIBLE || (other !== 0 && search.visits.cost[other] <= total)) continue;
      if (other === 0) other = addVisit(search, 0, next);
      search.visits.cost[other] = total;
      search.visits.from[other] = slot;
      push(search.queue, other, total + AHEAD * distance(next, goal));
    }
  }
  return 0;
}

/** Gives a leg the gcells around one that no later leg has. */
function surround(chip: Chip, search: Search, gcell: i32, leg: i32): void {
  const corridor = search.corridor;
  const gcells = chip.gcells;
  for (let row = max(0, highOf(gcell) - 1); row <= min(gcells.high - 1, highOf(gcell) + 1); row++) {
    for (let column = max(0, lowOf(gcell) - 1); column <= min(gcells.wide - 1, lowOf(gcell) + 1); column++) {
      const at = row * gcells.wide + column;
      if (corridor.legOf[at] !== 0) continue;
      corridor.legOf[at] = leg;
      corridor.gcells[corridor.count] = at;
      corridor.count += 1;
    }
  }
}

/** Moves the near side of a leg's last gcell to its centre, which lies past any wall that the leg goes by. */
function endPastCentre(corridor: Corridor, leg: i32, before: i32, here: i32, half: i32): void {
  if (lowOf(here) > lowOf(before)) corridor.x0[leg] += half;
  if (lowOf(here) < lowOf(before)) corridor.x1[leg] -= half;
  if (highOf(here) > highOf(before)) corridor.y0[leg] += half;
  if (highOf(here) < highOf(before)) corridor.y1[leg] -= half;
}

/**
 * Lays a corridor from a point to the search's aim. Returns its length, or -1 if there is none. A wall that is thinner
 * than a gcell looks like a narrow channel, so only a wary corridor is sure to go round it. That one may run back
 * along the other side of the wall, so its legs are taken in turn, and not by where the search is.
 */
export function findCorridor(chip: Chip, search: Search, x: i32, y: i32, isWary: boolean): i32 {
  const corridor = search.corridor;
  const aim = search.aim;
  const side = 1 << chip.gcells.shift;
  const goal = isWary
    ? gcellFacing(chip, (aim.west + aim.east) >> 1, (aim.south + aim.north) >> 1)
    : gcellAt(chip, max(aim.west, min(aim.east, x)), max(aim.south, min(aim.north, y)));
  let slot = searchGcells(chip, search, isWary ? gcellFacing(chip, x, y) : gcellAt(chip, x, y), goal, isWary);
  if (slot === 0) return -1;
  let leg = 1;
  corridor.x0[leg] = aim.west;
  corridor.y0[leg] = aim.south;
  corridor.x1[leg] = aim.east;
  corridor.y1[leg] = aim.north;
  corridor.rest[leg] = 0;
  let length = 0;
  for (let after = goal; slot !== 0; slot = search.visits.from[slot]) {
    const here = search.visits.node[slot];
    const before = search.visits.from[slot] === 0 ? here : search.visits.node[search.visits.from[slot]];
    surround(chip, search, here, leg);
    if (before === here) break;
    const edge = edgeBetween(chip, before, here);
    if (chip.gcells.room[edge] > FULL) chip.gcells.room[edge] -= 1;
    if (here !== goal && here - before !== after - here) {
      leg++;
      corridor.x0[leg] = lowOf(here) * side;
      corridor.y0[leg] = highOf(here) * side;
      corridor.x1[leg] = corridor.x0[leg] + side - 1;
      corridor.y1[leg] = corridor.y0[leg] + side - 1;
      if (isWary) endPastCentre(corridor, leg, before, here, side >> 1);
      // A little more than the distance, so that a search gains by passing from one leg to the next.
      corridor.rest[leg] = length + 2 * side * (leg - 1);
    }
    length += side;
    after = here;
  }
  corridor.turn = isWary ? leg : 0;
  return length;
}

/** Whether a search over such a distance should follow a corridor from the first. @inline */
export function isLongWay(chip: Chip, length: i32): boolean {
  return length > 8 << chip.gcells.shift;
}

export function clearCorridor(search: Search): void {
  const corridor = search.corridor;
  for (let i = 0; i < corridor.count; i++) corridor.legOf[corridor.gcells[i]] = 0;
  corridor.count = 0;
}

/** @inline */
function aimAtLeg(search: Search, leg: i32): void {
  const corridor = search.corridor;
  setAim(search.aim, corridor.x0[leg], corridor.y0[leg], corridor.x1[leg], corridor.y1[leg]);
  search.aimRest = corridor.rest[leg];
}

function aimAlongLeg(chip: Chip, search: Search, x: i32, y: i32): boolean {
  const corridor = search.corridor;
  const gcell = gcellAt(chip, x, y);
  const leg = corridor.legOf[highOf(gcell) * chip.gcells.wide + lowOf(gcell)];
  if (leg === 0) return false;
  aimAtLeg(search, corridor.turn === 0 ? leg : corridor.turn);
  if (corridor.turn > 1 && xFromAim(search, x) + yFromAim(search, y) === 0) {
    corridor.turn -= 1;
    aimAtLeg(search, corridor.turn);
  }
  return true;
}

/** Where there is a corridor: aims at the end of a point's leg, or returns false if the point lies outside. @inline */
export function followCorridor(chip: Chip, search: Search, x: i32, y: i32): boolean {
  return search.corridor.count === 0 || aimAlongLeg(chip, search, x, y);
}
