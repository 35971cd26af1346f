// Turns the routes into wiring.
import { POOL_USED } from "../../../assembly/chip/pool.js";
import { DRAW_ROUTE, MEASURE_ROUTE } from "../../../assembly/chip/tasks.js";
import { ITEMS, NET_WORDS } from "../../../assembly/chip/terminals.js";
import { ITEM_WORDS, type Wiring } from "../../model/wiring.js";
import { tooLarge } from "../grid/grid.js";
import { makeRoom, type Routing } from "../routing.js";
import { fillNotches } from "./patches.js";
import { WiringBuilder } from "./wiring-builder.js";

/** Turns each job's size into its place in the pool's free end. Returns where each net's items start. */
function placeItems({ chip, work, grid, nets }: Routing): Int32Array {
  const first = new Int32Array(grid.design.nets.count + 1);
  let end = chip.pool[POOL_USED];
  for (let job = 0; job < nets; job++) {
    const words = chip.nets[job * NET_WORDS + ITEMS];
    chip.nets[job * NET_WORDS + ITEMS] = end;
    first[work.net[job] + 1] += words / ITEM_WORDS;
    end += words;
  }
  if (end > chip.poolWords) throw tooLarge("its wires do not fit in memory");
  for (let net = 1; net < first.length; net++) first[net] += first[net - 1];
  return first;
}

/** The items lie in the pool, and last until the next route is made. */
export async function drawWiring(routing: Routing): Promise<Wiring> {
  const { chip, crew, nets } = routing;
  makeRoom(routing, 0.5);
  await crew.run(MEASURE_ROUTE, nets);
  const first = placeItems(routing);
  await crew.run(DRAW_ROUTE, nets);
  const start = chip.pool[POOL_USED];
  return { first, items: chip.pool.subarray(start, start + first[first.length - 1] * ITEM_WORDS) };
}

/** A copy of the wiring, with its notches filled. */
export async function patchedWiring(routing: Routing): Promise<Wiring> {
  const { grid, pins } = routing;
  const { first, items } = await drawWiring(routing);
  const out = new WiringBuilder(grid.design.nets.count, Math.ceil((1.1 * items.length) / ITEM_WORDS));
  const layers = new Set(
    grid.layers.filter((layer) => layer.intricate || !pins.catalogue.isPlain).map((layer) => layer.index),
  );
  for (let net = 0; net + 1 < first.length; net++) {
    const start = out.startNet(net);
    out.addAll(items, first[net] * ITEM_WORDS, first[net + 1] * ITEM_WORDS);
    fillNotches(grid, layers, out, start);
  }
  return out.finish();
}
