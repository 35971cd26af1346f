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
  const { chip, shop, work, grid, kernels } = routing;
  const { items, end, spans, capacity } = shop.output;
  const nets = new Int32Array(routing.nets);
  for (let job = 0; job < nets.length; job++) nets[job] = job * chip.nets.stride;
  const first = new Int32Array(grid.design.nets.count + 1);
  let next = 0;
  for (let done = 0; done < nets.length; done += BATCH) {
    const batch = nets.subarray(done, done + BATCH);
    await draw(routing, batch, next);
    if (2 * end[0] - next > capacity) throw tooLarge("its wires do not fit in 4 GiB");
    kernels.orderItems(shop, batch.length, next);
    next = end[0];
    for (let job = 0; job < batch.length; job++) first[work.net[done + job] + 1] += spans[job];
  }
  for (let net = 1; net < first.length; net++) first[net] += first[net - 1];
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
