// Turns the routes into wiring, which lies in the kernels' memory and is kept up to date there.
import { UNDRAWN } from "../../kernels/chip.js";
import type { Shape } from "../../model/geometry.js";
import { changedShapes, replaceNets, type Wiring, wordsOfNet } from "../../model/wiring.js";
import { tooLarge } from "../grid/tracks.js";
import { jobsOf, netsWith, type Routing } from "../routing.js";

/** Threads draw nets in any order. So many at a time are put in order, while they are in the cache. */
const BATCH = 4096;

/** Draws `nets` from the word `start` of the output on, and tells where each one's words are. */
async function draw({ chip, shop, pool }: Routing, nets: Int32Array, start: number): Promise<Int32Array> {
  const { end, spans, capacity } = shop.output;
  chip.schedule.nets.set(nets);
  end[0] = start;
  await pool.run("drawTask", nets.length, Number(chip.shapes.notch.some(Boolean)));
  if (end[0] > capacity) throw tooLarge("its wires do not fit in 4 GiB");
  return spans;
}

export async function drawWiring(routing: Routing): Promise<Wiring> {
  const { chip, shop, work, kernels } = routing;
  const { items, end, capacity, first } = shop.output;
  const nets = chip.schedule.windowOf.subarray(0, kernels.listAllNets(chip, routing.nets * chip.nets.stride));
  const owners = chip.schedule.dealt;
  owners.set(work.net);
  let next = 0;
  for (let done = 0; done < nets.length; done += BATCH) {
    const batch = nets.subarray(done, done + BATCH);
    await draw(routing, batch, next);
    if (2 * end[0] - next > capacity) throw tooLarge("its wires do not fit in 4 GiB");
    kernels.orderItems(shop, batch.length, next, owners.subarray(done));
    next = end[0];
  }
  kernels.accumulate(first, first.length);
  return { first, items: items.subarray(0, next) };
}

/** Brings `wiring` up to date. Returns the design's nets whose routes have changed, and the metal that came or went. */
export async function redrawWiring(routing: Routing, wiring: Wiring): Promise<{ nets: number[]; shapes: Shape[] }> {
  const { chip, work, grid, shop } = routing;
  const { items } = shop.output;
  const nets = [...new Set(netsWith(routing, UNDRAWN).map((net) => work.net[net / chip.nets.stride]))];
  const jobs = nets.map((net) => jobsOf(routing, net));
  const spans = await draw(routing, Int32Array.from(jobs.flat()), wiring.items.length);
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
