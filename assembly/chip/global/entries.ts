// How the global graph sees a pin.
import { abs, i32, min } from "../../arrays.js";
import { Box, Chip, PITCH, STUB_FROM_HIGH, STUB_FROM_LOW } from "../chip.js";
import { countInSpan, firstYOfHalf, isHorizontal, NO_AHEAD, xPosition } from "../grid/nodes.js";
import { highOf, lowOf, pair } from "../pairs.js";
import { groupAt, groupX, pointsFrom } from "../pins/access.js";
import { ALL_TRACKS, BLOCKED, edgeAt, openAt } from "./graph.js";
import { Entries } from "./planner.js";

/** A trunk may lie this many tracks from an access point on its level, and reach it by a jog. */
export const LONGEST_ELBOW: i32 = 3;

function addEntry(entries: Entries, level: i32, place: i32, cost: i32, tracks: i32): void {
  if (tracks === 0) return;
  let at = 0;
  while (at < entries.count && (entries.place[at] !== place || entries.level[at] !== level)) at++;
  const isNew = at === entries.count;
  entries.level[at] = level;
  entries.place[at] = place;
  entries.cost[at] = isNew ? cost : min(cost, entries.cost[at]);
  entries.tracks[at] = isNew ? tracks : tracks | entries.tracks[at];
  if (isNew) entries.count = at + 1;
}

/** A pin on a vertical level has its column, in either half of its row. */
function enterColumn(chip: Chip, entries: Entries, terminal: i32, group: i32): void {
  const level = chip.groups.level[group];
  const column = groupX(chip, terminal, group);
  const lower = 2 * chip.terminals.row[terminal];
  const isCrossable = (edgeAt(chip, level, column, lower) & BLOCKED) === 0;
  for (let half = lower; half < lower + 2; half++) {
    const bottom = firstYOfHalf(chip, level, half);
    if (
      isCrossable ||
      pointsFrom(chip, terminal, group, bottom, min(31, firstYOfHalf(chip, level, half + 1) - bottom)) !== 0
    )
      addEntry(entries, level, pair(column, half), chip.groups.cost[group], ALL_TRACKS);
  }
}

/** A reserved point blocks its track in the graph, so its own paths start at the columns beside it. */
function enterBeside(chip: Chip, entries: Entries, terminal: i32, group: i32, half: i32, column: i32): void {
  const level = chip.groups.level[group];
  const track = chip.terminals.assignedY[terminal];
  const own = groupX(chip, terminal, group);
  if (column < 0 || column >= chip.levels.stops[level]) return;
  if (countInSpan(chip, level, track, min(own, column), (own > column ? own : column) - 1, NO_AHEAD) !== 0) return;
  const tracks = openAt(chip, level, column, half) & (1 << (track - firstYOfHalf(chip, level, half)));
  const length = abs(xPosition(chip, level, column) - xPosition(chip, level, own));
  addEntry(entries, level, pair(column, half), chip.groups.cost[group] + length, tracks);
}

function enterTracks(chip: Chip, entries: Entries, terminal: i32, group: i32): void {
  const level = chip.groups.level[group];
  const column = groupX(chip, terminal, group);
  const lower = 2 * chip.terminals.row[terminal];
  const bottom = firstYOfHalf(chip, level, lower);
  const centre = firstYOfHalf(chip, level, lower + 1) - bottom;
  const open = openAt(chip, level, column, lower) | (openAt(chip, level, column, lower + 1) << centre);
  let tracks = pointsFrom(chip, terminal, group, bottom, 31) & open;
  let cost = chip.groups.cost[group] + PITCH;
  if (group === chip.terminals.assigned[terminal]) {
    const own = chip.terminals.assignedY[terminal] - bottom;
    const half = own < centre ? lower : lower + 1;
    const held = chip.terminals.held[terminal];
    if (chip.groups.kind[group] !== STUB_FROM_LOW) enterBeside(chip, entries, terminal, group, half, lowOf(held) - 1);
    if (chip.groups.kind[group] !== STUB_FROM_HIGH) enterBeside(chip, entries, terminal, group, half, highOf(held) + 1);
    tracks |= 1 << own;
    cost -= PITCH;
  }
  if (chip.levels.jogWeight[level] !== 0)
    for (let step = 1; step < LONGEST_ELBOW; step++) tracks |= ((tracks << 1) | (tracks >> 1)) & open;
  addEntry(entries, level, pair(column, lower), cost, tracks & ~(-1 << centre));
  addEntry(entries, level, pair(column, lower + 1), cost, tracks >> centre);
}

export function listEntries(chip: Chip, entries: Entries, terminal: i32, window: Box): void {
  entries.count = 0;
  if (chip.terminals.assigned[terminal] < 0) return;
  for (let open = chip.terminals.openGroups[terminal]; open !== 0; open &= open - 1) {
    const group = groupAt(chip, terminal, open);
    const level = chip.groups.level[group];
    if (isHorizontal(chip, level)) {
      const x = xPosition(chip, level, groupX(chip, terminal, group));
      if (x >= window.x0 && x <= window.x1) enterTracks(chip, entries, terminal, group);
    } else if (group === chip.terminals.assigned[terminal]) enterColumn(chip, entries, terminal, group);
  }
}
