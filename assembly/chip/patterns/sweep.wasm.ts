// The SIMD twin of `sweep.ts`. It takes four lanes at once.
import { abs, i32 } from "../../arrays";
import { all, astride, eastOf, four, least, leastFromEast, leastFromWest, leastOfFour, plus, putFour, weigh, westOf, where } from "../../vectors.wasm";
import { Chip } from "../chip";
import { CHAIN_COST, HISTORY_COST, JOG_COST, WISH_COST } from "../global/costs";
import { BLOCKED, PINS, USES, WISHES } from "../global/graph";
import { weighted } from "../grid/nodes";
import { edgeAddress } from "../grid/tiles";
import { BY_JOG, BY_TRUNK, CONSTRAINED, COST_SHIFT, columnOfLane, DEAD, LANES, SEED_CELLS, Swath } from "./swath";

@inline export function laneFrom(swath: Swath, x: i32): i32 {
  const at = all(x);
  let count = 0;
  for (let lane = 0; lane < swath.lanes; lane += 8)
    count += popcnt(i16x8.bitmask(i16x8.narrow_i32x4_s(i32x4.lt_s(four(swath.x, lane), at), i32x4.lt_s(four(swath.x, lane + 4), at))));
  return count;
}

@inline function loadEdges(chip: Chip, swath: Swath, step: i32): void {
  const half = swath.firstHalf + swath.side * step - ((swath.side + 1) >> 1), row = step * LANES, count = swath.lanes >> 1;
  const level = swath.level, west = swath.westColumn, east = swath.eastColumn;
  if (<u32>half >= <u32>(chip.halves - 1)) for (let lane = 0; lane < swath.lanes; lane += 4) putFour(swath.edge, row + lane, all(BLOCKED));
  else for (let lane = 0; lane < count; lane += 4) {
    const a = four(chip.tileWords, edgeAddress(chip, level, west + lane, half)), b = four(chip.tileWords, edgeAddress(chip, level, east + lane, half));
    putFour(swath.edge, row + lane, a);
    putFour(swath.edge, row + count + lane, b);
  }
}

@inline function clearSeeds(swath: Swath, cell: i32): void {
  putFour(swath.seed, cell, all(DEAD));
  putFour(swath.seedToJog, cell, all(DEAD));
  putFour(swath.toVia, cell, all(DEAD));
  putFour(swath.onward, cell, all(DEAD));
}

export function startSwath(chip: Chip, swath: Swath, weight: i32): void {
  for (let step = 0; step < 3; step++) loadEdges(chip, swath, step);
  const positions = chip.axes.position, axis = chip.levels.xAxis[swath.level], jogWeight = chip.levels.jogWeight[swath.level];
  const origin = all(positions[axis + swath.westColumn]), lanes = swath.lanes;
  let west = origin;
  for (let lane = 0; lane < lanes; lane += 4) {
    const x = four(positions, axis + columnOfLane(swath, lane));
    const jog = jogWeight == 0 ? all(DEAD) : i32x4.shl(plus(weigh(i32x4.sub(x, westOf(west, x)), jogWeight), all(JOG_COST)), COST_SHIFT);
    const isFirst = lane == 0 || (2 * lane == lanes && swath.eastColumn != swath.westColumn + lane);
    putFour(swath.x, lane, x);
    putFour(swath.along, lane, i32x4.shl(weigh(i32x4.sub(x, origin), weight), COST_SHIFT));
    putFour(swath.straight, lane, plus(i32x4(0, 1, 2, 3), all(DEAD + lane)));
    putFour(swath.jogWest, lane, isFirst ? i32x4.replace_lane(jog, 0, DEAD) : jog);
    clearSeeds(swath, lane);
    clearSeeds(swath, LANES + lane);
    west = x;
  }
  for (let lane = lanes - 4, east = all(DEAD); lane >= 0; lane -= 4) {
    const own = four(swath.jogWest, lane);
    putFour(swath.jogEast, lane, eastOf(own, east));
    east = own;
  }
}

@inline function startOfTurn(swath: Swath, cell: i32, facing: i32): v128 {
  return plus(four(swath.straight, cell), where(four(swath.edge, cell + LANES), USES | PINS, facing | CONSTRAINED));
}

@inline function startOfJog(swath: Swath, cell: i32, start: v128, hasSeeds: bool): v128 {
  const own = v128.or(start, all(BY_JOG));
  return hasSeeds ? least(own, four(swath.seedToJog, cell)) : own;
}

/** The jogs that start in a cell, or that come from the last and pass over it. */
@inline function jogOn(swath: Swath, cell: i32, start: v128, short: v128): v128 {
  const isEmpty = i32x4.eq(v128.or(four(swath.edge, cell), four(swath.edge, cell + LANES)), all(0));
  return least(start, i32x4.max_s(short, v128.andnot(all(DEAD), isEmpty)));
}

@inline function turnEast(swath: Swath, row: i32, facing: i32, vias: i32, leastLanes: i32, hasSeeds: bool): void {
  let trunks = all(2 * DEAD), shorts = all(DEAD), jogs = shorts;
  for (let lane = 0; lane < swath.lanes; lane += 4) {
    const cell = row + lane, start = startOfTurn(swath, cell, facing), along = four(swath.along, lane), step = four(swath.jogEast, lane);
    const toVia = hasSeeds ? least(start, four(swath.toVia, cell)) : start, toJog = startOfJog(swath, cell, start, hasSeeds);
    const trunk = leastFromWest(trunks, i32x4.sub(toVia, along));
    const short = plus(toJog, step), jog = plus(jogOn(swath, cell, toJog, westOf(shorts, short)), step);
    const arrived = leastLanes == 1 ? westOf(trunks, trunk) : astride(trunks, trunk);
    putFour(swath.toVia, cell, toVia);
    putFour(swath.turned, cell, least(plus(plus(arrived, along), all(vias)), westOf(jogs, jog)));
    trunks = trunk, shorts = short, jogs = jog;
  }
}

@inline function turnWest(swath: Swath, row: i32, facing: i32, vias: i32, leastLanes: i32, hasSeeds: bool): void {
  let trunks = all(2 * DEAD), shorts = all(DEAD), jogs = shorts;
  for (let lane = swath.lanes - 4; lane >= 0; lane -= 4) {
    const cell = row + lane, along = four(swath.along, lane), step = four(swath.jogWest, lane);
    const toJog = startOfJog(swath, cell, startOfTurn(swath, cell, facing), hasSeeds);
    const trunk = leastFromEast(plus(four(swath.toVia, cell), along), trunks);
    const short = plus(toJog, step), jog = plus(jogOn(swath, cell, toJog, eastOf(short, shorts)), step);
    const arrived = leastLanes == 1 ? eastOf(trunk, trunks) : astride(trunk, trunks);
    const turned = least(plus(i32x4.sub(arrived, along), all(vias)), eastOf(jog, jogs));
    putFour(swath.turned, cell, least(least(turned, all(DEAD)), four(swath.turned, cell)));
    trunks = trunk, shorts = short, jogs = jog;
  }
}

@inline function goOn(swath: Swath, cell: i32, facing: i32, wire: i32, hasSeeds: bool): v128 {
  const turned = four(swath.turned, cell), straight = four(swath.straight, cell), ahead = four(swath.edge, cell + LANES);
  const back = plus(all(facing), where(turned, CONSTRAINED, CHAIN_COST << COST_SHIFT));
  const isFree = i32x4.eq(v128.and(four(swath.edge, cell), all(USES | PINS)), all(0));
  let label = least(straight, plus(turned, v128.andnot(back, isFree)));
  if (hasSeeds) label = least(label, four(swath.onward, cell));
  const history = i32x4.mul(i32x4.shr_s(ahead, 24), all(HISTORY_COST << COST_SHIFT));
  const crossing = plus(plus(history, where(ahead, WISHES, WISH_COST << COST_SHIFT)), where(ahead, BLOCKED | PINS | USES, DEAD));
  const next = least(all(DEAD), plus(plus(v128.and(label, all(-1 << COST_SHIFT)), all(wire)), crossing));
  putFour(swath.onward, cell, label);
  putFour(swath.straight, cell + LANES, v128.or(next, v128.and(straight, all(LANES - 1))));
  return next;
}

export function sweepSwath(chip: Chip, swath: Swath, weight: i32, leastLanes: i32): boolean {
  const facing = chip.levels.facingCost[swath.level] << COST_SHIFT, vias = (2 * chip.viaCost << COST_SHIFT) | BY_TRUNK;
  for (let step = 0, half = swath.firstHalf; ; step++, half += swath.side) {
    const row = step * LANES, hasSeeds = row < SEED_CELLS;
    if (!hasSeeds) loadEdges(chip, swath, step + 1);
    turnEast(swath, row, facing, vias + swath.toll[step], leastLanes, hasSeeds);
    turnWest(swath, row, facing, vias + swath.toll[step], leastLanes, hasSeeds);
    if (step + 1 == swath.steps) break;
    const wire = weighted(abs(chip.halfPosition[half + swath.side] - chip.halfPosition[half]), weight) << COST_SHIFT;
    let best = all(DEAD);
    for (let cell = row; cell < row + swath.lanes; cell += 4) best = least(best, goOn(swath, cell, facing, wire, hasSeeds));
    if (step > 0 && i32x4.all_true(i32x4.eq(best, all(DEAD)))) return false;
  }
  return true;
}

@inline export function guessLanes(swath: Swath, row: i32, west: i32, east: i32, limit: i32): boolean {
  const dead = all(DEAD), zero = all(0);
  let best = dead, bestWest = dead, bestEast = dead, numbers = i32x4(0, 1, 2, 3);
  for (let lane = 0; lane < swath.lanes; lane += 4, numbers = plus(numbers, all(4))) {
    const x = four(swath.x, lane), before = i32x4.sub(all(west), x), after = i32x4.sub(x, all(east));
    const cost = i32x4.shr_s(least(four(swath.toVia, row + lane), four(swath.turned, row + lane)), COST_SHIFT);
    const label = v128.or(i32x4.shl(plus(cost, i32x4.max_s(zero, i32x4.max_s(before, after))), COST_SHIFT), numbers);
    best = least(best, label);
    bestWest = least(bestWest, i32x4.max_s(label, v128.andnot(dead, i32x4.gt_s(before, zero))));
    bestEast = least(bestEast, i32x4.max_s(label, v128.andnot(dead, i32x4.gt_s(after, zero))));
  }
  swath.bestWest = leastOfFour(bestWest);
  swath.bestEast = leastOfFour(bestEast);
  return leastOfFour(best) >> COST_SHIFT < limit;
}
