// After Shin and Sangiovanni-Vincentelli, "Mighty: A 'rip-up and re-route' detailed router", 1986.
import { RANDOM } from "../../../assembly/channel/grid.js";
import { Unroutable } from "../router.js";
import { type BoxNet, makeGrid, netsOf, readGrid, setCosts } from "./grid.js";
import type { SwitchboxRouter } from "./router.js";

/** Steps of work for one attempt: so many for each grid point, up to a limit. */
const [WORK_PER_POINT, MOST_WORK] = [200_000, 5e8];
const ATTEMPTS = 3;
const TIDY_PASSES = 4;

/**
 * Connects the nets with maze searches, the cheapest first. A net that is in another's way is pushed aside if it can be,
 * and ripped up if not. Any metal may run in either direction. Use it for every switchbox that has to be completed.
 */
export const ripUp: SwitchboxRouter = {
  name: "rip-up",
  method: "Mighty-style maze routing with push-aside and rip-up",
  route(box, context) {
    const { heap, kernels, seed } = context;
    const nets = netsOf(box).sort((a, b) => halfPerimeter(a) - halfPerimeter(b));
    const budget = Math.min(WORK_PER_POINT * box.top.length * box.left.length, MOST_WORK);
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const layout = heap.scope(() => {
        const grid = makeGrid(box, nets, context);
        grid.state[RANDOM] = ATTEMPTS * seed + attempt;
        // Vias are cheap while nets still fight for room, and dear afterwards.
        setCosts(grid, 2, 5, 3);
        if (kernels.connectSwitchbox(grid, budget) > 0) return undefined;
        setCosts(grid, 2, 2, 8);
        kernels.tidySwitchbox(grid, TIDY_PASSES);
        return readGrid(grid, nets, box.names);
      });
      if (layout) return layout;
    }
    throw new Unroutable("some nets still block each other");
  },
};

function halfPerimeter({ terminals }: BoxNet): number {
  const extent = (values: number[]) => Math.max(...values) - Math.min(...values);
  return extent(terminals.map(([x]) => x)) + extent(terminals.map(([, y]) => y));
}
