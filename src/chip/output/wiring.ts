// Turns the routes into wiring.
import { POOL_START, POOL_USED } from "../../../assembly/chip/pool.js";
import { DRAW_ROUTE, FIND_NOTCH, MEASURE_ROUTE } from "../../../assembly/chip/tasks.js";
import { ITEMS, NET_WORDS, NOTCHED, ROUTE } from "../../../assembly/chip/terminals.js";
import { ITEM_WORDS, type Wiring } from "../../model/wiring.js";
import { tooLarge } from "../grid/grid.js";
import { makeRoom, netsWith, type Routing } from "../routing.js";
import { fillNotches } from "./patches.js";
import { WiringBuilder } from "./wiring-builder.js";

/** Turns each job's size into its place in the pool. Returns where the items start, and where each net's do. */
function placeItems({ chip: { nets: table, pool, poolWords }, work, grid, nets }: Routing): [number, Int32Array] {
  const first = new Int32Array(grid.design.nets.count + 1);
  let lowestRoute = pool[POOL_USED];
  for (let job = 0; job < nets; job++) {
    first[work.net[job] + 1] += table[job * NET_WORDS + ITEMS] / ITEM_WORDS;
    lowestRoute = Math.min(lowestRoute, table[job * NET_WORDS + ROUTE] || lowestRoute);
  }
  for (let net = 1; net < first.length; net++) first[net] += first[net - 1];
  const words = first[first.length - 1] * ITEM_WORDS;
  // Before the routes lie the earlier stages' lists. To write over those is quicker than to touch fresh memory.
  const start = POOL_START + words <= lowestRoute ? POOL_START : pool[POOL_USED];
  if (start + words > poolWords) throw tooLarge("its wires do not fit in memory");
  for (let job = 0, end = start; job < nets; job++) {
    const size = table[job * NET_WORDS + ITEMS];
    table[job * NET_WORDS + ITEMS] = end;
    end += size;
  }
  return [start, first];
}

/** The items lie in the pool, and last until the next route is made. */
export async function drawWiring(routing: Routing): Promise<Wiring> {
  const { chip, crew, nets } = routing;
  makeRoom(routing, 0.5);
  await crew.run(MEASURE_ROUTE, nets);
  const [start, first] = placeItems(routing);
  await crew.run(DRAW_ROUTE, nets);
  return { first, items: chip.pool.subarray(start, start + first[first.length - 1] * ITEM_WORDS) };
}

/** A copy of the wiring, with its notches filled. */
export async function patchedWiring(routing: Routing): Promise<Wiring> {
  const { grid, work, chip, crew, nets } = routing;
  const drawn = await drawWiring(routing);
  await crew.run(FIND_NOTCH, nets);
  const suspects = new Set(Array.from(netsWith(routing, NOTCHED), (job) => work.net[job]));
  // The kernel sees one job at a time.
  for (let job = 1; job < nets; job++) if (work.net[job] === work.net[job - 1]) suspects.add(work.net[job]);
  const out = new WiringBuilder(grid.design.nets.count, Math.ceil((1.1 * drawn.items.length) / ITEM_WORDS));
  let copied = 0;
  for (const net of Int32Array.from(suspects).sort()) {
    out.copyNets(drawn, copied, net + 1);
    fillNotches(grid, chip.metals.notchWidths, out, out.first[net]);
    copied = net + 1;
  }
  out.copyNets(drawn, copied, grid.design.nets.count);
  return out.finish();
}
