// What each effort spends.

import { IMPOSSIBLE, PITCH } from "../kernels/chip.js";
import { type Design, PORT } from "../model/design.js";
import type { Grid } from "./grid/grid.js";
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
  /** See `Planner` for these three. */
  patternSlack: number;
  hindsight: number;
  rebateInVias: number;
  /** The share of a level's tracks that may fill before connections move up, unless all levels need more. */
  comfortableLoad: number;
  /** What a global path pays at first for a column that another has. */
  globalSharing: number;
  /** Passes of global routing over the paths that overflow. With levels to spare, repair is cheaper than a second. */
  globalPasses: number;
  /** Rounds of a row over the trunks that collide. */
  rowRounds: number;
  /** Passes of the maze search over all nets, to shorten them. */
  polishPasses: number;
  /** Whether line search takes the place of stages 2 and 3, and of the trunks of stage 1. */
  searchesLines: boolean;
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
  rebateInVias: 0,
  comfortableLoad: 0.3,
  globalSharing: 32 * PITCH,
  globalPasses: 1,
  rowRounds: 10,
  polishPasses: 0,
  searchesLines: false,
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
  fast: { searchesLines: true, mazeWeight: 28 },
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

export function tuningFor({ levels, design }: Grid, { effort = "normal", guideBoxes, guides }: RouteOptions): Tuning {
  const isTop = isTopLevel(design);
  const tuning = { ...NORMAL, ...(levels.length <= 3 && THREE_METALS), ...EFFORTS[effort] };
  // Where line ends lie on a lattice, line search beats the rows in wire and vias too, unless polish follows.
  if (effort === "normal" && levels.some(({ hasLattice }) => hasLattice)) tuning.searchesLines = true;
  // It knows no guides, cannot get to pins under the layers to route on, and has no plan for a top level's long nets.
  if (isTop || guideBoxes || guides || !levels[0].inRange) tuning.searchesLines = false;
  // The rows leave short wires in the via stacks under the layers to route on, which only the maze can straighten.
  if (!levels[0].inRange) tuning.polishPasses = POLISH_PASSES;
  // Where a pad takes more than its own node, a via costs the other nets more.
  const isBulky = levels[0].isIntricate || levels[1].isIntricate;
  if (isBulky) tuning.viaCost *= 1.5;
  // The wires of a top level are so long that a detour which saves a via adds next to nothing, and that a search
  // must not go back over all its way at each crowded spot.
  return isTop ? { ...tuning, viaCost: 3 * tuning.viaCost, hindsight: 128 * PITCH } : tuning;
}
