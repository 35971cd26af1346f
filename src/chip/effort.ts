// What each effort spends. Prices count in eighths of a track pitch of wire.
import type { Grid } from "./grid/grid.js";
import type { Effort } from "./report.js";

/** The kernels' `GREED`. A greedier search closes the wrong nodes, and ends up slower. */
export const USUAL_GREED = 20;

export interface Tuning {
  viaPrice: number;
  /** Passes of global routing over the paths that overflow. */
  globalPasses: number;
  /** Rounds of a row over the trunks that collide. */
  rowRounds: number;
  /** Passes of the maze search over all nets, to shorten them. */
  polishPasses: number;
}

const TUNINGS: Record<Effort, Tuning> = {
  fast: { viaPrice: 32, globalPasses: 2, rowRounds: 4, polishPasses: 0 },
  normal: { viaPrice: 32, globalPasses: 12, rowRounds: 16, polishPasses: 0 },
  high: { viaPrice: 28, globalPasses: 12, rowRounds: 16, polishPasses: 1 },
};

export function tuningFor({ layers }: Grid, effort: Effort = "normal"): Tuning {
  const tuning = TUNINGS[effort];
  return {
    ...tuning,
    // Where a pad takes more than its own node, a via costs the other nets more.
    viaPrice: tuning.viaPrice + (layers[1].intricate ? tuning.viaPrice >> 1 : 0),
    // A row can leave a step in a stack of vias, which is a wire where none is wanted.
    polishPasses: Math.max(tuning.polishPasses, Number(layers.some((layer) => !layer.inRange))),
  };
}
