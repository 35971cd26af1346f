import { LayoutBuilder } from "../../layout.js";
import { type Channel, type ChannelLayout, VACANT } from "../../model.js";
import type { ChannelRouter } from "../../router.js";
import { channelDensity } from "../../trunks/constraints.js";
import { foldTracks } from "../../trunks/fold.js";
import { netColumns } from "../../trunks/trunks.js";
import { GreedyColumn, type Outlook } from "./column.js";

/** The paper's three parameters. */
export interface GreedySettings {
  initialTracks: number;
  shortestJog: number;
  /** A net is steady if it has terminals on both sides within this many columns of its next one. */
  steadyColumns: number;
}

/** Settings are tried until this many grid points have been scanned. */
const POINTS = 200_000;

/** Rivest and Fiduccia's router. As they advise, it runs with several settings and keeps the narrowest result. */
export const greedy: ChannelRouter = {
  name: "greedy",
  method: "Rivest and Fiduccia: column by column, with spillover",
  layers: ["hv", "hvh", "hvhv", "free"],
  addsColumns: true,
  route(channel, context) {
    const density = channelDensity(channel, context);
    const jogs = new Set([4, 3, 6, 10, Infinity].map((part) => Math.max(1, Math.round(density / part))));
    const settings = [10, 5, 2].flatMap((steadyColumns) =>
      [1, 0, 2].flatMap((spare) =>
        [...jogs].map((shortestJog) => ({ initialTracks: density + spare, shortestJog, steadyColumns })),
      ),
    );
    return settings
      .slice(0, Math.ceil(POINTS / channel.top.length / (density + 1)))
      .map((setting) => foldTracks(scanColumns(channel, setting), channel.names, context.model.layers))
      .sort((a, b) => a.tracks - b.tracks || a.inserted.length - b.inserted.length)[0];
  },
};

/** One scan, in `hv`. It always completes: nets that are still split at the right end are joined in added columns. */
export function scanColumns(
  channel: Channel,
  { initialTracks, shortestJog, steadyColumns }: GreedySettings,
): ChannelLayout {
  const { top, bottom } = channel;
  const columnsOf = netColumns(channel);
  const outlookFrom = (x: number): Outlook => ({
    continues: (net) => columnsOf[net][columnsOf[net].length - 1] > Math.min(x, top.length - 1),
    trend(net) {
      const ahead = columnsOf[net].filter((column) => column > x && column < top.length);
      const near = ahead.filter((column) => column <= ahead[0] + steadyColumns);
      return Number(near.some((column) => top[column] === net)) - Number(near.some((column) => bottom[column] === net));
    },
  });
  const wired = (net: number, x: number) => (columnsOf[net].length > 1 || top[x] === bottom[x] ? net : VACANT);

  const { trend } = outlookFrom(-1);
  const arriving = channel.left.filter((net) => columnsOf[net].length > 1).sort((a, b) => trend(a) - trend(b));
  const spare = Math.max(0, initialTracks - arriving.length);
  const vacant = (count: number) => new Array<number>(count + 1).fill(VACANT);
  let leaving = [...vacant(spare >> 1), ...arriving, ...vacant(spare - (spare >> 1))];
  const isSplit = () => leaving.some((net, y) => net !== VACANT && leaving.indexOf(net) < y);

  // Tracks are added on the way, so each column remembers which tracks its heights meant.
  let tracks = [...leaving.keys()];
  const columns: { column: GreedyColumn; tracks: number[] }[] = [];
  for (let x = 0; x < top.length || isSplit(); x++) {
    const column = new GreedyColumn([...leaving], outlookFrom(x), shortestJog);
    column.route(wired(top[x] ?? VACANT, x), wired(bottom[x] ?? VACANT, x));
    for (const y of column.widened) tracks = tracks.toSpliced(y, 0, tracks.length);
    columns.push({ column, tracks });
    leaving = column.leaving;
  }

  const used = new Set([tracks[0], tracks[tracks.length - 1]]);
  for (const { column, tracks } of columns) {
    for (const [y, track] of tracks.entries()) if (column.entering[y] || column.leaving[y]) used.add(track);
  }
  const heights = new Map(tracks.filter((track) => used.has(track)).map((track, y) => [track, y]));
  const builder = new LayoutBuilder(channel.names);
  columns.forEach(({ column: { entering, leaving, branches }, tracks }, x) => {
    const heightOf = (y: number) => heights.get(tracks[y]) as number;
    for (const y of tracks.keys()) {
      if (x === 0 && entering[y] !== VACANT) builder.horizontal(entering[y], 1, heightOf(y), -1, 0);
      if (leaving[y] !== VACANT) builder.horizontal(leaving[y], 1, heightOf(y), x, x + 1);
    }
    for (const { net, low, high } of branches) {
      const stops: number[] = [];
      for (let y = low; y <= high; y++) {
        const onTrunk = entering[y] === net || leaving[y] === net;
        if (onTrunk) builder.via(net, 1, 2, x, heightOf(y));
        if (onTrunk || y === 0 || y === tracks.length - 1) stops.push(heightOf(y));
      }
      builder.vertical(net, 2, x, stops[0], stops[stops.length - 1]);
    }
  });
  return builder.finish(heights.size - 2, [...columns.keys()].slice(top.length));
}
