// What each effort spends. Prices count in eighths of a track pitch of wire.
import type { Effort } from "./report.js";

export interface Tuning {
  viaPrice: number;
  /** The weight of the distance still to go, in sixteenths: in global routing, and in repair. */
  globalGreed: number;
  mazeGreed: number;
  /** Passes of global routing over the paths that overflow. */
  globalPasses: number;
  /** Rounds of a row over the trunks that collide. */
  rowRounds: number;
  /** Passes of the maze search over all nets, to shorten them. */
  polishPasses: number;
}

const env = (name: string, value: number): number => Number(globalThis.process?.env[name] ?? value);
export const knob = env;

export const TUNINGS: Record<Effort, Tuning> = {
  fast: { viaPrice: 24, globalGreed: 26, mazeGreed: 26, globalPasses: 6, rowRounds: 8, polishPasses: 0 },
  normal: {
    viaPrice: env("VIA", 32),
    globalGreed: env("GG", 20),
    mazeGreed: env("MG", 20),
    globalPasses: env("GP", 12),
    rowRounds: env("RR", 16),
    polishPasses: env("PO", 0),
  },
  high: { viaPrice: 32, globalGreed: 18, mazeGreed: 18, globalPasses: 20, rowRounds: 24, polishPasses: 2 },
};
