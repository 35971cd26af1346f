// Every channel router on Deutsch's difficult example, and `best` in other models and on other channels.
import { existsSync } from "node:fs";
import { type ChannelOptions, channelAlgorithms, parseChannel, routeChannel } from "../src/index.js";
import { CHANNELS, measure, read } from "./over-cell.js";

/** On Deutsch's example, in each paper's own model. */
const PUBLISHED: Record<string, string> = {
  "left-edge": "31 tracks, 290 vias",
  dogleg: "21 tracks, 346 vias",
  "net-merge": "20 tracks, 403 vias",
  "net-match": "20 tracks, 403 vias",
  greedy: "20 tracks, 329 vias",
  yacr2: "19 tracks, 287 vias",
  "otc-1": "density 16",
  "otc-2": "density 12",
  pctotc: "6 tracks",
  "channel-graph": "5 tracks",
  best: "19 tracks, 287 vias",
};

type Run = [channel: string, options: ChannelOptions, published?: string];
const MORE_RUNS: Run[] = [
  ["deutsch", { layers: "hvh" }, "10 tracks"],
  ["deutsch", { layers: "vhv" }],
  ["deutsch", { layers: "hvhv" }],
  ["deutsch", { layers: "free" }],
  ["yk_ex1", { layers: "hv" }, "12 tracks"],
  ["yk_ex3a", { layers: "hv" }, "15 tracks"],
  ["burstein_difficult_channel", { layers: "free" }, "4 tracks"],
  ["joo6_16", { layers: "free" }, "6 tracks"],
];

/** One row for each run. Empty without ../shared. */
export function benchChannels() {
  if (!existsSync(CHANNELS)) return [];
  const defaults = channelAlgorithms().map(({ name }): Run => ["deutsch", { algorithm: name }, PUBLISHED[name]]);
  return [...defaults, ...MORE_RUNS].map(([channel, options, published = ""]) => {
    const problem = parseChannel(read(channel));
    const { result, seconds } = measure(() => routeChannel(problem, options));
    if (!result) throw new Error(`${options.algorithm ?? "best"} cannot route ${channel}`);
    const { algorithm, model, tracks, inserted, check } = result;
    return {
      channel,
      algorithm,
      layers: model.layers,
      tracks,
      density: check.density,
      addedColumns: inserted.length,
      vias: check.vias,
      published,
      faults: check.faults.length,
      seconds,
    };
  });
}
