// What each effort spends.

import { IMPOSSIBLE, PITCH } from "../kernels/chip.js";
import { type Design, PORT } from "../model/design.js";
import type { Grid } from "./grid/grid.js";
import { hasEndRules } from "./grid/pads.js";
import type { Effort, RouteOptions } from "./report.js";

export interface Tuning {
  viaCost: number;
  /** The A* weights of the global and of the maze search, in sixteenths. */
  globalWeight: number;
  mazeWeight: number;
  /** What the second rises to in a search that floods. */
  mostMazeWeight: number;
  /** How long the first global search keeps to a free way before it looks at others: see `Planner.haste`. */
  haste: number;
  /** How far from its aim a global search still looks once it has been there, as the wire that so many vias cost. */
  closeRangeInVias: number;
  /** See `Planner` for these four. */
  patternSlack: number;
  hindsight: number;
  climbWeight: number;
  rebateInVias: number;
  /** The share of a level's tracks that may fill before connections move up, unless all levels need more. */
  comfortableLoad: number;
  /** What a global path pays at first for a column that another has. */
  globalSharing: number;
  /** Passes of global routing over the paths that overflow. With levels to spare, repair is cheaper than a second. */
  globalPasses: number;
  /** Whether stages 1 to 3 enter each pin only where it has its reservation. */
  keepsReserved: boolean;
  /** Rounds of a row over the trunks that collide. */
  rowRounds: number;
  /** Whether a trunk that has room on its level tries the others too. */
  rowsSaveVias: boolean;
  /** Passes of the maze search over all nets, to shorten them. */
  polishPasses: number;
}

const POLISH_PASSES = 2;

const NORMAL: Tuning = {
  viaCost: 4 * PITCH,
  globalWeight: 18,
  mazeWeight: 20,
  mostMazeWeight: 40,
  haste: 0,
  closeRangeInVias: 4,
  patternSlack: 12 * PITCH,
  hindsight: IMPOSSIBLE,
  climbWeight: 4,
  rebateInVias: 0,
  comfortableLoad: 0.3,
  globalSharing: 32 * PITCH,
  globalPasses: 1,
  keepsReserved: false,
  rowRounds: 10,
  rowsSaveVias: true,
  polishPasses: 0,
};

/** With one vertical level, columns are what is scarce, and a path has no other level to weigh against its own. */
const THREE_METALS: Partial<Tuning> = {
  haste: 6,
  rebateInVias: 1,
  globalSharing: 48 * PITCH,
  globalPasses: 12,
  rowRounds: 20,
};

const EFFORTS: Record<Effort, Partial<Tuning>> = {
  fast: {
    mazeWeight: 28,
    haste: 16,
    climbWeight: 12,
    rebateInVias: 1,
    patternSlack: 40 * PITCH,
    globalSharing: 80 * PITCH,
    keepsReserved: true,
    rowRounds: 5,
    rowsSaveVias: false,
  },
  normal: {},
  high: {
    mostMazeWeight: 24,
    haste: 0,
    rebateInVias: 0,
    closeRangeInVias: 16,
    globalPasses: 12,
    rowRounds: 32,
    polishPasses: POLISH_PASSES,
  },
};

/** Most of its pins are those of macros and ports. */
function isTopLevel({ nets, components, ports, technology }: Design): boolean {
  if (technology.cells.every(({ isCore }) => isCore) && 2 * ports.length <= nets.component.length) return false;
  let ofCells = 0;
  for (let i = 0; i < nets.component.length && 2 * ofCells < nets.component.length; i++) {
    const component = nets.component[i];
    if (component !== PORT && technology.cells[components.cell[component]].isCore) ofCells++;
  }
  return 2 * ofCells < nets.component.length;
}

export function tuningFor({ levels, design }: Grid, { effort = "normal", guideBoxes }: RouteOptions): Tuning {
  const isTop = isTopLevel(design);
  // Haste leaves more to the maze search. That costs more than it saves where nets are long, or line ends have rules.
  const spent = effort === "fast" && (isTop || levels.some(hasEndRules)) ? "normal" : effort;
  const tuning = { ...NORMAL, ...(levels.length <= 3 && THREE_METALS), ...EFFORTS[spent] };
  // A greedier search would cut across the bends of its guides.
  if (guideBoxes) tuning.climbWeight = NORMAL.climbWeight;
  // The rows leave short wires in the via stacks under the layers to route on, which only the maze can straighten.
  if (!levels[0].inRange) tuning.polishPasses = POLISH_PASSES;
  // Where a pad takes more than its own node, a via costs the other nets more.
  const isBulky = levels[0].isIntricate || levels[1].isIntricate;
  if (isBulky) tuning.viaCost *= 1.5;
  // The wires of a top level are so long that a detour which saves a via adds next to nothing, and that a search
  // must not go back over all its way at each crowded spot.
  return isTop ? { ...tuning, viaCost: 3 * tuning.viaCost, hindsight: 128 * PITCH } : tuning;
}
