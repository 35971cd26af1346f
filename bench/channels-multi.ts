// Seeded blocks of cell rows, routed three ways, to show what each phase of the multi-channel router saves.
import type { CellRow, MultiChannelProblem, RowObstacle, RowTerminal } from "../src/channel/multi-channel/model.js";
import { routeMultiChannel } from "../src/channel/multi-channel/route.js";
import { randomStream } from "../src/channel/random.js";

/** Terminals take about half of the columns, and obstacles lie in about a fifth. Nets have 2 to 4 terminals on two rows. */
export function randomRows(rowCount: number, columns: number, tracks: number, seed: number): MultiChannelProblem {
  const random = randomStream(seed);
  const pick = (count: number) => Math.floor(random() * count);
  const terminals = Array.from({ length: rowCount }, () => new Map<number, RowTerminal>());
  for (let net = 1; net <= (rowCount * columns) / 4; net++) {
    const [lowest, centre, reach] = [pick(rowCount + 1) - 1, pick(columns), 2 + pick(columns / 2)];
    const spots = Array.from({ length: 2 + pick(3) }, () => ({
      row: terminals[Math.max(0, Math.min(lowest + pick(2), rowCount - 1))],
      column: Math.max(0, Math.min(centre + pick(2 * reach) - reach, columns - 1)),
    })).filter(({ row, column }) => !row.has(column));
    if (spots.length > 1)
      for (const { row, column } of spots) row.set(column, { net, column, track: 1 + pick(tracks) });
  }
  const rows = terminals.map((row): CellRow => {
    const obstacles: RowObstacle[] = [];
    for (let column = 0; column < columns; column++) {
      const track = 1 + pick(tracks);
      if (random() < 0.2 && row.get(column)?.track !== track) obstacles.push([column, track, column, track]);
    }
    return { terminals: [...row.values()].sort((a, b) => a.column - b.column), obstacles };
  });
  return { columns, tracks, rows };
}

const CASES = [
  [4, 80, 6],
  [6, 120, 6],
  [8, 160, 6],
  [8, 160, 12],
];
const SEEDS = [1, 2, 3];

/** One table row for each size. Tracks are summed over the channels and the seeds. */
export async function multiChannelRows(): Promise<Record<string, string | number>[]> {
  const table = [];
  for (const [rows, columns, tracks] of CASES) {
    const totals = [0, 0, 0];
    let faults = 0;
    for (const seed of SEEDS) {
      const problem = randomRows(rows, columns, tracks, seed);
      for (const [way, options] of [{ assign: false, overCell: false }, { assign: false }, {}].entries()) {
        const result = await routeMultiChannel(problem, options);
        totals[way] += result.tracks;
        faults += result.check.faults.length;
      }
    }
    table.push({
      "rows × columns": `${rows} × ${columns}`,
      "tracks a row": tracks,
      "channels only": totals[0],
      "each alone, over the cells": totals[1],
      "all at once": totals[2],
      saved: totals[1] - totals[2],
      faults,
    });
  }
  return table;
}
