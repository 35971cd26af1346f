// The over-the-cell routers on Deutsch's difficult example, and the switchbox routers on the classic boxes.
import { existsSync, readFileSync } from "node:fs";
import {
  type ChannelOptions,
  parseChannel,
  parseSwitchbox,
  routeChannel,
  routeSwitchbox,
  Unroutable,
} from "../src/index.js";

export const CHANNELS = new URL("../../shared/channels/", import.meta.url);
export const read = (name: string) => readFileSync(new URL(`${name}.txt`, CHANNELS));

/** The result, unless the method has none, and the CPU time. */
export function measure<Result>(route: () => Result): { result?: Result; seconds: number } {
  const start = process.cpuUsage();
  let result: Result | undefined;
  try {
    result = route();
  } catch (error) {
    if (!(error instanceof Unroutable)) throw error;
  }
  const { user, system } = process.cpuUsage(start);
  return { result, seconds: Math.round((user + system) / 1e4) / 100 };
}

const RUNS: [options: ChannelOptions, published?: string][] = [
  [{ algorithm: "anneal" }],
  [{ algorithm: "anneal", overCell: 5 }, "density 18"],
  [{ algorithm: "otc-1" }, "density 16"],
  [{ algorithm: "otc-2" }, "density 12"],
  [{ algorithm: "pctotc" }, "6 tracks"],
  [{ algorithm: "channel-graph" }, "5 tracks"],
  [{ layers: "hv", overCell: 5 }],
  [{ layers: "hv", overCell: 6, overCellLayers: 1 }],
  [{ layers: "hvh", overCell: 6, overCellVias: false }],
  [{ layers: "hvhv", overCell: 6, overCellVias: false }],
  [{ layers: "hvh", overCell: 7 }],
];

/** One row for each router and model. Empty without ../shared. */
export function benchOverCell() {
  if (!existsSync(CHANNELS)) return [];
  const problem = parseChannel(read("deutsch"));
  return RUNS.map(([options, published = ""]) => {
    const { result, seconds } = measure(() => routeChannel(problem, options));
    if (!result) throw new Error(`${options.algorithm} cannot route Deutsch's example`);
    const { algorithm, model, tracks, check } = result;
    const { density, vias, overCellVias, faults } = check;
    const overCell = model.overCell.join("+");
    return {
      algorithm,
      layers: model.layers,
      overCell,
      tracks,
      density,
      published,
      vias,
      overCellVias,
      faults: faults.length,
      seconds,
    };
  });
}

/** One row for each box, router and number of metals. Empty without ../shared. */
export function benchSwitchboxes() {
  if (!existsSync(CHANNELS)) return [];
  return ["burstein_difficult", "more_difficult", "pedagogical", "dense"].flatMap((box) => {
    const problem = parseSwitchbox(read(`${box}_switchbox`));
    return ["rip-up", "greedy"].flatMap((algorithm) =>
      ([2, 3] as const).map((metals) => {
        const { result, seconds } = measure(() => routeSwitchbox(problem, { algorithm, metals }));
        const { vias = null, wireLength = null, faults } = result?.check ?? {};
        return { box, algorithm, metals, complete: faults?.length === 0, vias, wireLength, seconds };
      }),
    );
  });
}
