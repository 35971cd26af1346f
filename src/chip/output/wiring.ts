// Turns the routes into wiring, which lies in the kernels' memory and is kept up to date there.
import { UNDRAWN } from "../../kernels/chip.js";
import type { Shape } from "../../model/geometry.js";
import { changedShapes, replaceNets, type Wiring, wordsOfNet } from "../../model/wiring.js";
import { tooLarge } from "../grid/tracks.js";
import { jobsOf, netsWith, type Routing } from "../routing.js";

/** Threads draw nets in any order. So many at a time are put in order, while they are in the cache and the next are drawn. */
const BATCH = 4096;

/** Draws `count` of `Schedule.nets`, past those `done`, at the output's end. So many words must stay `spare`. */
async function draw({ chip, shop, pool }: Routing, done: number, count: number, spare = 0): Promise<void> {
  await pool.run("drawTask", count, done, Number(chip.shapes.notch.some(Boolean)));
  if (shop.output.end[0] + spare > shop.output.capacity) throw tooLarge("its wires do not fit in 4 GiB");
}

export async function drawWiring(routing: Routing): Promise<Wiring> {
  const { chip, shop, work, kernels, pool, nets } = routing;
  const { items, end, first } = shop.output;
  kernels.listAllNets(chip, nets * chip.nets.stride);
  const owners = chip.schedule.dealt;
  owners.set(work.net);
  end[0] = 0;
  // The last turn draws nothing.
  for (let from = 0, to = 0, start = 0; from < nets; ) {
    const [count, size] = [Math.min(BATCH, nets - to), end[0] - start];
    pool.meanwhile("drawTask", () => kernels.orderItems(shop, from, to, start, size, owners));
    await draw(routing, to, count, size);
    [from, to, start] = [to, to + count, start + size];
  }
  kernels.accumulate(first, first.length);
  return { first, items: items.subarray(0, end[0]) };
}

/** Brings `wiring` up to date. Returns the design's nets whose routes have changed, and the metal that came or went. */
export async function redrawWiring(routing: Routing, wiring: Wiring): Promise<{ nets: number[]; shapes: Shape[] }> {
  const { chip, work, grid, shop } = routing;
  const { items, end, spans } = shop.output;
  const nets = [...new Set(netsWith(routing, UNDRAWN).map((net) => work.net[net / chip.nets.stride]))];
  const jobs = nets.map((net) => jobsOf(routing, net));
  const allJobs = jobs.flat();
  chip.schedule.nets.set(allJobs);
  end[0] = wiring.items.length;
  await draw(routing, 0, allJobs.length);
  const fresh = new Map<number, Int32Array>();
  let at = 0;
  for (const [i, net] of nets.entries()) {
    const parts = jobs[i].map(() => items.subarray(spans[at++], spans[at++]));
    const words = new Int32Array(parts.reduce((sum, { length }) => sum + length, 0));
    for (let part = 0, next = 0; part < parts.length; next += parts[part++].length) words.set(parts[part], next);
    fresh.set(net, words);
  }
  const shapes = [...fresh].flatMap(([net, words]) =>
    changedShapes(grid.design.technology, wordsOfNet(wiring, net), words),
  );
  replaceNets(wiring, fresh, items);
  return { nets, shapes };
}
