import fc from "fast-check";
import { expect, test } from "vitest";
import { OCCUPANT, weighted } from "../../assembly/chip/grid/nodes.js";
import { freeSpan } from "../../assembly/chip/line-search/room.js";
import { groupAt, groupX, groupY } from "../../assembly/chip/pins/access.js";
import { JOG_COST } from "../../assembly/chip/repair/maze.js";
import { inWindows } from "../../src/chip/routing.js";
import { routeSameRow } from "../../src/chip/stages/1-same-row.js";
import { routeByLines } from "../../src/chip/stages/line-search.js";
import * as kernel from "../../src/kernels/chip.js";
import { between, ENGINES, forAll, leastCosts, list, piecesOf, range, routingOf } from "./routing.js";

const { ACCESS, JOG, NO_ACROSS, NO_AHEAD, NO_VIA_DOWN, NO_VIA_UP, NODES, PITCH, RUN, UNFINISHED, VIA } = kernel;
/** So small that no search is bounded. */
const SIDE = 12;
const EXACT = 16;

const [level, line] = [between(0, 2), between(0, SIDE - 1)];
const bar = fc
  .tuple(level, line, line, between(0, 9), fc.boolean())
  .map(([on, x, y, length, isFlat]) => [on, x, y, isFlat ? x + length : x, isFlat ? y : y + length]);
const wall = bar.map(([, ...box]) => range(3).map((on) => [on, ...box]));
const mazes = fc
  .tuple(
    fc.tuple(level, between(0, 3), line),
    fc.tuple(level, between(7, 11), line),
    list(bar, 6, 24),
    list(wall, 0, 6),
  )
  .map(([from, to, bars, walls]) => {
    const isClear = ([, x0, y0, x1, y1]) => [from, to].every(([, x, y]) => x < x0 || x > x1 || y < y0 || y > y1);
    return { width: SIDE, height: SIDE, nets: [[from, to]], blocks: [...bars, ...walls.flat()].filter(isClear) };
  });

const jogCost = (chip, on) => weighted(PITCH, chip.levels.jogWeight[on]) + JOG_COST;

/** The cheapest way between the two terminals, over the flags of the grid's nodes. Places are `[level, track, stop]`. */
function cheapestWay(chip) {
  const isOpen = (place, flag) => (kernel.nodeByte(chip, NODES, ...place) & flag) === 0;
  const steps = ([on, track, stop]) => {
    const here = [on, track, stop];
    const ways = [-1, 1].flatMap((side) => {
      const [along, across, other] = [
        [on, track, stop + side],
        [on, track + side, stop],
        [on + side, stop, track],
      ];
      const [leaving, entering] = side > 0 ? [NO_VIA_UP, NO_VIA_DOWN] : [NO_VIA_DOWN, NO_VIA_UP];
      return [
        [along, PITCH, () => isOpen(side > 0 ? here : along, NO_AHEAD)],
        [across, jogCost(chip, on), () => chip.levels.jogWeight[on] > 0 && isOpen(side > 0 ? here : across, NO_ACROSS)],
        [other, chip.viaCost, () => isOpen(here, leaving) && isOpen(other, entering)],
      ];
    });
    return ways.filter(([to, , mayGo]) => Math.min(...to) >= 0 && to[0] < 3 && Math.max(...to) < SIDE && mayGo());
  };
  const bitsOf = (word) => range(31).filter((bit) => (word >> bit) & 1);
  const doorsOf = (terminal) =>
    bitsOf(chip.terminals.openGroups[terminal]).flatMap((bit) => {
      const group = groupAt(chip, terminal, 1 << bit);
      const [on, x, y] = [chip.groups.level[group], groupX(chip, terminal, group), groupY(chip, terminal, group)];
      return bitsOf(chip.groups.ys[group]).map((i) => [
        on % 2 ? [on, x, y + i] : [on, y + i, x],
        chip.groups.cost[group],
      ]);
    });
  const costTo = leastCosts(doorsOf(0), steps);
  return Math.min(...doorsOf(chip.terminals.stride).map(([place, cost]) => costTo(place) + cost));
}

function costOfRoute(routing) {
  const { chip } = routing;
  if (chip.nets.stranded[0] >= 0) return Infinity;
  const costs = {
    [RUN]: ({ low, high }) => PITCH * (high - low),
    [JOG]: ({ level, low, high }) => jogCost(chip, level) * (high - low),
    [VIA]: () => chip.viaCost,
    [ACCESS]: ({ piece }) => chip.groups.cost[kernel.groupOfAccess(chip.pieces, piece)],
  };
  return piecesOf(routing, 0).reduce((sum, piece) => sum + (costs[piece.kind]?.(piece) ?? 0), 0);
}

async function prepare(maze, engine) {
  const routing = await routingOf(maze, engine);
  // The estimate counts the vias to a pin's first group, so it is a lower bound only where that is the only one.
  for (const terminal of [0, routing.chip.terminals.stride]) routing.chip.terminals.openGroups[terminal] &= 1;
  await routeSameRow(routing);
  return { routing, least: cheapestWay(routing.chip) };
}

async function search(maze, engine, weight) {
  const { routing, least } = await prepare(maze, engine);
  routing.chip.nets.state[0] |= UNFINISHED;
  await inWindows(routing, { nets: Int32Array.of(0), margin: kernel.LEAST_MARGIN }, "repairTask", 0, 0, weight, weight);
  return { least, found: costOfRoute(routing) };
}

test.each(ENGINES)("on the %s engine, the maze finds what Dijkstra's algorithm finds", async (engine) => {
  const outcomes = new Set();
  await forAll(mazes, 20, async (maze) => {
    const { least, found } = await search(maze, engine, EXACT);
    expect(found).toBe(least);
    outcomes.add(least === Infinity);
  });
  expect(outcomes.size, "some mazes have a way, and some none").toBe(2);
});

test.each(ENGINES)("on the %s engine, a greedy maze is off by no more than its weight", (engine) =>
  forAll(mazes, 5, async (maze) => {
    const { least, found } = await search(maze, engine, 28);
    expect(found).toBeGreaterThanOrEqual(least);
    expect(found).toBeLessThanOrEqual((least * 28) / EXACT);
  }),
);

test.each(ENGINES)(
  "on the %s engine, line search finds most ways by itself, on average within a quarter of Dijkstra's cost",
  async (engine) => {
    const ratios = [];
    let ways = 0;
    await forAll(mazes, 40, async (maze) => {
      const { routing, least } = await prepare(maze, engine);
      await routeByLines(routing);
      const found = costOfRoute(routing);
      expect(found).toBeGreaterThanOrEqual(least);
      expect(found === Infinity).toBe(least === Infinity);
      if (least < Infinity) ways++;
      if ((routing.chip.nets.state[0] & kernel.REPAIRED) === 0) ratios.push(found / least);
    });
    expect(ratios.length).toBeGreaterThan(0.8 * ways);
    expect(ratios.reduce((sum, ratio) => sum + ratio) / ratios.length).toBeLessThan(1.25);
  },
);

test("a free span reaches as far as a walk from node to node does, across tiles too", async () => {
  const width = 200;
  const { chip } = await routingOf(
    {
      width,
      height: 4,
      nets: [
        [
          [1, 0, 3],
          [1, 5, 3],
        ],
      ],
    },
    "ts",
  );
  const stop = between(0, width - 1);
  const marks = list(fc.tuple(stop, fc.constantFrom(NO_AHEAD, OCCUPANT, NO_VIA_UP)), 0, 5);
  await forAll(fc.tuple(marks, list(stop, 3, 3), between(0, 2)), 500, async ([marked, stops, keepOut]) => {
    const nodes = range(width).map((at) => marked.reduce((byte, [on, flag]) => (on === at ? byte | flag : byte), 0));
    for (const at of range(width)) {
      chip.tileBytes[kernel.ownNode(chip, NODES, 0, 0, at)] = nodes[at];
      chip.lineEnds.keepOut[chip.levels.endAxis[0] + at] = at;
    }
    const [low, from, high] = stops.toSorted((a, b) => a - b);
    const isFree = (at) => nodes[at] < OCCUPANT;
    let [first, last] = [from, from];
    while (first > low && isFree(first - 1) && !(nodes[first - 1] & NO_AHEAD)) first--;
    while (last < high && isFree(last + 1) && !(nodes[last] & NO_AHEAD)) last++;
    expect(freeSpan(chip, 0, 0, from, low, high)).toBe(isFree(from) ? first | (last << 16) : -1);

    for (const at of range(width)) chip.lineEnds.keepOut[chip.levels.endAxis[0] + at] = at + keepOut;
    const span = freeSpan(chip, 0, 0, from, low, high);
    const isCut = span !== -1 && nodes.slice(from, (span >> 16) + keepOut + 1).some((byte) => byte & NO_AHEAD);
    if (span !== -1 && !isCut)
      expect(nodes.slice(from, (span >> 16) + keepOut + 1).every((byte) => byte < OCCUPANT)).toBe(true);
  });
});
