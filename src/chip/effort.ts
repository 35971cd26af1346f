// What each effort spends. Prices count in eighths of a track pitch of wire.
import type { Effort } from "./report.js";

export interface Tuning {
  viaPrice: number;
  /** The weight of the distance still to go, in sixteenths. Above 16, searches are quicker and less exact. */
  greed: number;
  /** Passes of global routing over the paths that overflow. */
  globalPasses: number;
  /** Rounds of a row over the trunks that collide. */
  rowRounds: number;
  /** Passes of the maze search over all nets, to shorten them. */
  polishPasses: number;
}

export const TUNINGS: Record<Effort, Tuning> = {
  fast: { viaPrice: 32, greed: 26, globalPasses: 3, rowRounds: 6, polishPasses: 0 },
  normal: { viaPrice: 32, greed: 20, globalPasses: 12, rowRounds: 16, polishPasses: 0 },
  high: { viaPrice: 28, greed: 20, globalPasses: 12, rowRounds: 16, polishPasses: 1 },
};
