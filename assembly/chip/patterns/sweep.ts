// Finds the cheapest way to each cell of a swath that never turns back. It sees the swath's own level alone, and takes it
// that there is room for any trunk. `sweep.wasm.ts` is the SIMD twin.
import { abs, i32, min, pick } from "../../arrays.js";
import { Chip } from "../chip.js";
import { crossingCost, facingCost, isTaken, JOG_COST } from "../global/costs.js";
import { BLOCKED, edgeAt } from "../global/graph.js";
import { weighted, xPosition } from "../grid/nodes.js";
import { outside } from "../pairs.js";
import {
  BY_JOG,
  BY_TRUNK,
  CONSTRAINED,
  COST_SHIFT,
  columnOfLane,
  DEAD,
  LANE_BITS,
  LANES,
  NO_WAY,
  SEED_CELLS,
  Swath,
} from "./swath.js";

/** The first lane at `x` or east of it. */
export function laneFrom(swath: Swath, x: i32): i32 {
  let lane = 0;
  while (lane < swath.lanes && swath.x[lane] < x) lane++;
  return lane;
}

function loadEdges(chip: Chip, swath: Swath, step: i32): void {
  const half = swath.firstHalf + swath.side * step - ((swath.side + 1) >> 1);
  const isOnDie = half >= 0 && half + 1 < chip.halves;
  for (let lane = 0; lane < swath.lanes; lane++)
    swath.edge[step * LANES + lane] = isOnDie ? edgeAt(chip, swath.level, columnOfLane(swath, lane), half) : BLOCKED;
}

/** Fills the lanes' tables, and readies the pin's row for its seeds. `weight` is that of the trunks. */
export function startSwath(chip: Chip, swath: Swath, weight: i32): void {
  const jogWeight = chip.levels.jogWeight[swath.level];
  for (let lane = 0; lane < swath.lanes; lane++) {
    const column = columnOfLane(swath, lane);
    swath.x[lane] = xPosition(chip, swath.level, column);
    swath.along[lane] = weighted(swath.x[lane] - swath.x[0], weight) << COST_SHIFT;
    const jogs = jogWeight !== 0 && lane > 0 && columnOfLane(swath, lane - 1) + 1 === column;
    swath.jogWest[lane] = jogs
      ? (weighted(swath.x[lane] - swath.x[lane - 1], jogWeight) + JOG_COST) << COST_SHIFT
      : DEAD;
    swath.jogEast[(lane > 0 ? lane : swath.lanes) - 1] = swath.jogWest[lane];
    swath.straight[lane] = DEAD | lane;
  }
  for (let i = 0; i < 2 * swath.lanes; i++) {
    const cell = (i & 1) * LANES + (i >> 1);
    swath.seed[cell] = DEAD;
    swath.seedToJog[cell] = DEAD;
    swath.toVia[cell] = DEAD;
    swath.onward[cell] = DEAD;
  }
  for (let step = 0; step < 3; step++) loadEdges(chip, swath, step);
}

function startOfTurn(swath: Swath, cell: i32, facing: i32): i32 {
  return swath.straight[cell] + pick(isTaken(swath.edge[cell + LANES]), (facing << COST_SHIFT) | CONSTRAINED, 0);
}

function startOfJog(swath: Swath, cell: i32, facing: i32): i32 {
  return min(startOfTurn(swath, cell, facing) | BY_JOG, cell < SEED_CELLS ? swath.seedToJog[cell] : DEAD);
}

/** Offers each cell of a step the trunks and the jogs that go toward `side`. A jog passes over one empty column at most. */
function turn(chip: Chip, swath: Swath, row: i32, side: i32, leastLanes: i32): void {
  const facing = chip.levels.facingCost[swath.level];
  const vias = swath.toll[row >> LANE_BITS] + (((2 * chip.viaCost) << COST_SHIFT) | BY_TRUNK);
  const jogs = side > 0 ? swath.jogEast : swath.jogWest;
  let trunk = 2 * DEAD;
  let short = DEAD;
  let jog = DEAD;
  for (let i = 0, lane = side > 0 ? 0 : swath.lanes - 1; i < swath.lanes; i++, lane += side) {
    const cell = row + lane;
    const from = lane - side * leastLanes;
    if (i >= leastLanes) trunk = min(trunk, swath.toVia[row + from] - side * swath.along[from]);
    swath.turned[cell] = min(swath.turned[cell], min(trunk + side * swath.along[lane] + vias, jog));
    const start = startOfJog(swath, cell, facing);
    jog = min(start, (swath.edge[cell] | swath.edge[cell + LANES]) === 0 ? short : DEAD) + jogs[lane];
    short = start + jogs[lane];
  }
}

/** `weight` is that of the swath's level, and a trunk spans `leastLanes`, one or two. Returns false at a dead end. */
export function sweepSwath(chip: Chip, swath: Swath, weight: i32, leastLanes: i32): boolean {
  const facing = chip.levels.facingCost[swath.level];
  for (let step = 0, half = swath.firstHalf; ; step++, half += swath.side) {
    const row = step * LANES;
    if (row >= SEED_CELLS) loadEdges(chip, swath, step + 1);
    for (let cell = row; cell < row + swath.lanes; cell++) {
      swath.toVia[cell] = min(startOfTurn(swath, cell, facing), cell < SEED_CELLS ? swath.toVia[cell] : DEAD);
      swath.turned[cell] = DEAD;
    }
    turn(chip, swath, row, 1, leastLanes);
    turn(chip, swath, row, -1, leastLanes);
    if (step + 1 === swath.steps) return true;
    const wire = weighted(abs(chip.halfPosition[half + swath.side] - chip.halfPosition[half]), weight);
    let least = DEAD;
    for (let cell = row; cell < row + swath.lanes; cell++) {
      const turned =
        swath.turned[cell] +
        (facingCost(chip, swath.level, swath.edge[cell], (swath.turned[cell] & CONSTRAINED) !== 0) << COST_SHIFT);
      const label = min(min(swath.straight[cell], turned), cell < SEED_CELLS ? swath.onward[cell] : DEAD);
      const cost = min(NO_WAY, (label >> COST_SHIFT) + wire + crossingCost(swath.edge[cell + LANES], NO_WAY));
      swath.onward[cell] = label;
      swath.straight[cell + LANES] = (cost << COST_SHIFT) | (cell - row);
      least = min(least, cost << COST_SHIFT);
    }
    if (step > 0 && least === DEAD) return false;
  }
}

/** Sets `bestWest` and `bestEast` for a stretch of a step, as if any trunk were free. Returns true if a way there may cost less than `limit`. */
export function guessLanes(swath: Swath, row: i32, west: i32, east: i32, limit: i32): boolean {
  let least = DEAD;
  swath.bestWest = DEAD;
  swath.bestEast = DEAD;
  for (let lane = 0; lane < swath.lanes; lane++) {
    const x = swath.x[lane];
    const cost = (min(swath.toVia[row + lane], swath.turned[row + lane]) >> COST_SHIFT) + outside(x, west, east);
    const label = (cost << COST_SHIFT) | lane;
    least = min(least, label);
    if (x < west) swath.bestWest = min(swath.bestWest, label);
    if (x > east) swath.bestEast = min(swath.bestEast, label);
  }
  return least >> COST_SHIFT < limit;
}
