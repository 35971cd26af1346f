// What would help a chip that could not be finished.

import { countInSpan, NO_AHEAD, OCCUPIED, PITCH } from "../../kernels/chip.js";
import type { Design } from "../../model/design.js";
import { firstFrom } from "../../model/first-from.js";
import type { Box } from "../../model/geometry.js";
import type { OpenNet } from "../report.js";
import type { Routing } from "../routing.js";

/** Crowded spots are looked for on a grid of this many squares a side. */
const SQUARES = 4;
/** From this share of the die in cells, the placement is to blame. */
const DENSE = 0.7;
/** The load around a point is that within this many pitches. */
const AROUND = 16;
/** A layer's load is sampled on this many tracks. */
const SAMPLED_TRACKS = 256;
/** Cells that fill gaps, and that a denser placement would leave out. */
const FILLERS = ["SPACER", "WELLTAP", "FEEDTHRU"];

/** The share of a level's open nodes in a box that wires take. */
function loadIn({ grid, chip }: Routing, number: number, { x0, y0, x1, y1 }: Box): number {
  const { tracks, stops, horizontal } = grid.levels[number];
  const [first, end] = (horizontal ? [y0, y1] : [x0, x1]).map((at) => firstFrom(tracks, at));
  const [from, to] = (horizontal ? [x0, x1] : [y0, y1]).map((at) => firstFrom(stops, at));
  let [taken, open] = [0, 0];
  for (let track = first; track < end; track += Math.ceil((end - first) / SAMPLED_TRACKS)) {
    taken += countInSpan(chip, number, track, from, to - 1, OCCUPIED);
    open += to - from - countInSpan(chip, number, track, from, to - 1, NO_AHEAD);
  }
  return Math.min(1, taken / Math.max(1, open));
}

/** The mean load of the levels around a position. */
export function loadAround(routing: Routing, x: number, y: number): number {
  const { pitch, design, levels } = routing.grid;
  const [left, bottom] = [design.die.x0 + (x / PITCH - AROUND) * pitch, design.die.y0 + (y / PITCH - AROUND) * pitch];
  const box = { x0: left, y0: bottom, x1: left + 2 * AROUND * pitch, y1: bottom + 2 * AROUND * pitch };
  return levels.reduce((sum, _, level) => sum + loadIn(routing, level, box), 0) / levels.length;
}

function crowdedSpots({ die, unitsPerMicron }: Design, opens: OpenNet[]): string {
  const [x0, y0, x1, y1] = [die.x0, die.y0, die.x1, die.y1].map((value) => value / unitsPerMicron);
  const [width, height] = [(x1 - x0) / SQUARES, (y1 - y0) / SQUARES];
  const counts = new Map<string, number>();
  for (const { x, y } of opens) {
    const left = x0 + width * Math.min(SQUARES - 1, Math.floor((x - x0) / width));
    const bottom = y0 + height * Math.min(SQUARES - 1, Math.floor((y - y0) / height));
    const spot = `(${left.toFixed(0)}, ${bottom.toFixed(0)}) to (${(left + width).toFixed(0)}, ${(bottom + height).toFixed(0)}) um`;
    counts.set(spot, (counts.get(spot) ?? 0) + 1);
  }
  const worst = [...counts].sort((a, b) => b[1] - a[1]).slice(0, 3);
  return `The chip is most crowded from ${worst.map(([spot, count]) => `${spot} (${count} open)`).join(", from ")}.`;
}

function remedy(routing: Routing): string {
  const { design, levels } = routing.grid;
  const { components, technology, die } = design;
  const areas = technology.cells.map(({ width, height, subclass, pins }) =>
    FILLERS.includes(subclass) || pins.every(({ use }) => use !== "signal") ? 0 : width * height,
  );
  const density = components.cell.reduce((sum, cell) => sum + areas[cell], 0) / ((die.x1 - die.x0) * (die.y1 - die.y0));
  const loads = levels.map(({ rules }, level) => `${rules.name} ${Math.round(100 * loadIn(routing, level, die))}%`);
  const spread =
    density >= DENSE
      ? "Place the cells less densely, or leave channels between the rows"
      : "Spread the cells out there";
  const top = levels.findLast(({ inRange }) => inRange)?.index ?? 0;
  const more = top < technology.layers.length - 1 ? "allow more layers" : "use a process with more metal layers";
  return `Cells cover ${Math.round(100 * density)}% of the die, and wires fill ${loads.join(", ")}. ${spread}, or ${more}.`;
}

export function advise(routing: Routing, opens: OpenNet[]): string[] {
  const has = (cause: OpenNet["cause"]): boolean => opens.some((open) => open.cause === cause);
  const crowded = opens.filter(({ cause }) => cause === "congestion");
  return [
    ...(crowded.length > 0 ? [crowdedSpots(routing.grid.design, crowded), remedy(routing)] : []),
    ...(has("unreachable-pin") || has("blocked")
      ? ["Move the blocked cells or ports, or what covers their pins."]
      : []),
    ...(has("pin-access") || has("rule")
      ? ["Leave a site free beside the cells that are named, or put their rows on the tracks."]
      : []),
    ...(has("time-limit") ? ["Raise the time limit, or route this result again: finished nets stay as they are."] : []),
  ];
}
