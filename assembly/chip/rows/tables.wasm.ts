// The SIMD twin of `tables.ts`. A cost that is carried along is the least of sums, less what all have in common.
import { Ints, i32 } from "../../arrays";
import { all, four, least, leastFromEast, leastFromWest, leastOfFour, plus, putFour, weigh, where } from "../../vectors.wasm";
import { Chip, PITCH } from "../chip";
import { NO_AHEAD, NO_VIA_DOWN, NO_VIA_UP, OCCUPIED } from "../grid/nodes";
import { lastInTile, NODES, nodeAddress } from "../grid/tiles";
import { highOf, lowOf } from "../pairs";
import { Channel, CONSTRAINT_COST, FORBIDDEN, MOST_STOPS, NO_BID, PLACES, TURN_BITS } from "./channel";

@inline export function fillRows(column: Ints, first: i32, count: i32, value: i32): void {
  for (let i = 0; i < count; i += 4) putFour(column, first + i, all(value));
}

@inline export function copyRows(column: Ints, first: i32, count: i32, from: Ints, start: i32): void {
  for (let i = 0; i < count; i += 4) putFour(column, first + i, four(from, start + i));
}

/** All ones where the four lowest of some bits are 0. */
@inline function lacks(bits: i32): v128 { return i32x4.eq(v128.and(all(bits), i32x4(1, 2, 4, 8)), all(0)); }
@inline function fourNodes(chip: Chip, address: i32): v128 {
  return i32x4.extend_low_i16x8_u(v128.load8x8_u(changetype<usize>(chip.tileBytes) + <usize>address));
}

export function sweepBranch(chip: Chip, channel: Channel, table: i32, level: i32, first: i32, count: i32, span: i32, starts: i32, startCost: i32): void {
  const tables = channel.tables, bottom = lowOf(first), positions = chip.axes.position, axis = chip.levels.stopAxis[level] + bottom;
  const weight = chip.levels.weight[level], sharing = channel.costs.sharing, zero = all(0);
  // The row may reach into a second tile.
  const inFirstTile = all(lastInTile(bottom) - bottom), firstAddress = nodeAddress(chip, NODES, level, highOf(first), bottom);
  const laterAddress = nodeAddress(chip, NODES, level, highOf(first), bottom + count - 1) - (count - 1);
  let rows = i32x4(0, 1, 2, 3), sum = zero, best = all(1 << 29), i = 0;
  for (; i < count; i += 4, starts >>= 4, rows = plus(rows, all(4))) {
    const nodes = v128.bitselect(fourNodes(chip, laterAddress + i), fourNodes(chip, firstAddress + i), i32x4.gt_s(rows, inFirstTile));
    const toll = where(nodes, OCCUPIED, sharing);
    const step = plus(toll, plus(weigh(i32x4.sub(four(positions, axis + i + 1), four(positions, axis + i)), weight), where(nodes, NO_AHEAD, FORBIDDEN)));
    const pairs = plus(step, i32x4.shuffle(zero, step, 3, 4, 5, 6));
    sum = plus(plus(pairs, i32x4.shuffle(zero, pairs, 2, 3, 4, 5)), i32x4.shuffle(sum, sum, 3, 3, 3, 3));
    const ascent = i32x4.sub(sum, step), through = plus(ascent, toll);
    const isOutside = v128.or(i32x4.gt_s(all(lowOf(span)), rows), i32x4.gt_s(rows, all(highOf(span))));
    const own = v128.and(isOutside, plus(plus(all(startCost), toll), v128.and(v128.or(lacks(starts), i32x4.gt_s(rows, all(count - 1))), all(1 << 28))));
    best = leastFromWest(best, i32x4.sub(own, through));
    putFour(tables.branchCost, table + i, least(plus(best, through), all(FORBIDDEN)));
    putFour(tables.ascent, i, ascent);
    putFour(tables.viaUpCost, table + i, plus(own, ascent));
    putFour(tables.viaDownCost, table + i, nodes);
  }
  for (best = all(1 << 29), i -= 4; i >= 0; i -= 4) {
    best = leastFromEast(four(tables.viaUpCost, table + i), best);
    const cost = least(four(tables.branchCost, table + i), i32x4.sub(best, four(tables.ascent, i)));
    const nodes = four(tables.viaDownCost, table + i), via = plus(cost, all(chip.viaCost));
    putFour(tables.branchCost, table + i, cost);
    putFour(tables.viaUpCost, table + i, least(plus(via, where(nodes, NO_VIA_UP, FORBIDDEN)), all(FORBIDDEN)));
    putFour(tables.viaDownCost, table + i, least(plus(via, where(nodes, NO_VIA_DOWN, FORBIDDEN)), all(FORBIDDEN)));
  }
}

@inline export function collectBids(channel: Channel, count: i32, open: i32, inBounds: i32, base: i32, history: i32, centre: i32, turned: i32): i32 {
  const tables = channel.tables;
  let lowest = all(NO_BID), offsets = plus(i32x4(0, 1, 2, 3), all(-centre));
  for (let i = 0; i < count; i += 4, open >>= 4, inBounds >>= 4, offsets = plus(offsets, all(4))) {
    const outward = v128.xor(offsets, all(turned)), isAcross = i32x4.shr_s(outward, 31);
    const ends = plus(four(tables.cost, i), four(tables.cost, MOST_STOPS + i));
    const extras = plus(plus(all(base), four(channel.history, history + (i & (PLACES - 1)))), plus(v128.and(isAcross, all(PITCH >> 1)), v128.and(lacks(inBounds), all(CONSTRAINT_COST))));
    const turn = v128.or(v128.and(isAcross, all(MOST_STOPS)), v128.xor(outward, isAcross));
    const isShut = v128.or(lacks(open), i32x4.gt_s(offsets, all(count - 1 - centre)));
    const bid = v128.bitselect(all(NO_BID), v128.or(i32x4.shl(least(plus(ends, extras), all(FORBIDDEN)), TURN_BITS), turn), isShut);
    putFour(tables.bid, i, bid);
    lowest = least(lowest, bid);
  }
  return leastOfFour(lowest);
}

@inline export function nextBid(channel: Channel, count: i32, withdrawn: i32): i32 {
  let lowest = all(NO_BID), rows = i32x4(0, 1, 2, 3);
  // A word that is stored by itself would stall the load of its vector.
  for (let i = 0; i < count; i += 4, rows = plus(rows, all(4))) {
    const bid = v128.bitselect(all(NO_BID), four(channel.tables.bid, i), i32x4.eq(rows, all(withdrawn)));
    putFour(channel.tables.bid, i, bid);
    lowest = least(lowest, bid);
  }
  return leastOfFour(lowest);
}
