import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { edgeAt, usesOf } from "../../assembly/chip/global/graph.js";
import { routeSameRow } from "../../src/chip/stages/1-same-row.js";
import { routeGlobally } from "../../src/chip/stages/2-global.js";
import { highOf, lowOf, PITCH } from "../../src/kernels/chip.js";
import { between, covers, ENGINES, forAll, leastCosts, list, range, routingOf } from "./routing.js";

// Vias cost what they do among cells. These chips of ports alone would count as top levels, where they cost more.
vi.mock("../../src/chip/effort.js", async (original) => {
  const { tuningFor } = await original();
  return { tuningFor: (...given) => ({ ...tuningFor(...given), viaCost: 32 }) };
});

/** A die without rows has half rows of this many tracks. */
const TRACKS = 6;
const [WIDTH, HALVES] = [30, 8];
const die = { width: WIDTH, height: TRACKS * HALVES };

/** Blocks that fill whole half rows, so that the global graph loses nothing of them. */
const block = fc
  .tuple(
    fc.subarray([0, 1, 2], { minLength: 1 }),
    between(4, WIDTH - 8),
    between(0, HALVES - 1),
    between(1, 3),
    between(1, 6),
  )
  .map(([levels, x, half, wide, high]) =>
    levels.map((level) => [level, x, TRACKS * half, x + wide, TRACKS * (half + high) - 1]),
  );
const port = (x) => between(1, die.height - 2).map((y) => [1, x, y]);
const chips = fc
  .tuple(port(1), port(WIDTH - 2), list(block, 2, 9))
  .map(([from, to, blocks]) => ({ ...die, nets: [[from, to]], blocks: blocks.flat() }));

/** Plans with no jogs, which are a matter of the rows. Gives each connection's places `[level, column, half]`, one by one. */
async function plan(chipPlan, engine, tuning = {}) {
  const routing = await routingOf(chipPlan, engine);
  const { terminals, corners, levels } = routing.chip;
  levels.jogWeight.fill(0);
  Object.assign(routing.tuning, tuning);
  await routeSameRow(routing);
  await routeGlobally(routing);
  const paths = range(chipPlan.nets.length).map((net) => {
    const terminal = (2 * net + 1) * terminals.stride;
    const places = [];
    for (let at = terminals.path[terminal]; at < terminals.pathEnd[terminal]; at += corners.stride) {
      const corner = [corners.level[at], lowOf(corners.place[at]), highOf(corners.place[at])];
      if (places.length === 0) places.push(corner);
      while (`${places.at(-1)}` !== `${corner}`)
        places.push(places.at(-1).map((each, i) => each + Math.sign(corner[i] - each)));
    }
    return places;
  });
  return { chip: routing.chip, paths };
}

const stepsOf = (places) => places.slice(1).map((place, i) => [places[i], place]);

describe.each(ENGINES)("on the %s engine, global routing", (engine) => {
  test("finds a path just where Dijkstra's algorithm does, and one that is nearly as cheap", async () => {
    const ratios = [];
    await forAll(chips, 16, async (chipPlan) => {
      const { chip, paths } = await plan(chipPlan, engine, { globalWeight: 16 });
      const isFree = ([level, x, half]) =>
        Math.min(level, x, half, 2 - level, WIDTH - 1 - x, HALVES - 1 - half) >= 0 &&
        !chipPlan.blocks.some((each) => covers(each, [level, x, TRACKS * half]));
      const steps = ([level, x, half]) =>
        [-1, 1]
          .flatMap((side) => [
            [[level + side, x, half], chip.viaCost],
            level === 1 ? [[level, x, half + side], TRACKS * PITCH] : [[level, x + side, half], PITCH],
          ])
          .filter(([place]) => isFree(place));
      const [[from, to], [path]] = [chipPlan.nets[0].map(([level, x, y]) => [level, x, Math.floor(y / TRACKS)]), paths];
      expect(path.length > 0).toBe(leastCosts([[from, 0]], steps)(to) < Infinity);
      if (path.length === 0) return ratios.push(Number.NaN) > 0;
      // It starts and ends at the pins, in their rows.
      const ends = [path[0], path.at(-1)].sort((a, b) => a[1] - b[1]);
      [from, to].forEach(([, x, half], i) => {
        expect(Math.abs(ends[i][1] - x)).toBeLessThanOrEqual(1);
        expect(ends[i][2] >> 1).toBe(half >> 1);
      });
      const costs = stepsOf(path).map(([a, b]) => steps(a).find(([next]) => `${next}` === `${b}`)?.[1]);
      expect(costs, "each step is one of the graph").not.toContain(undefined);
      ratios.push(costs.reduce((sum, cost) => sum + cost) / leastCosts([[path[0], 0]], steps)(path.at(-1)));
    });
    const found = ratios.filter(Boolean);
    expect(found.length, "some chips have no path").toBeLessThan(ratios.length);
    // Its estimate and its strides are not exact.
    expect(Math.max(...found)).toBeLessThan(1.25);
    expect(found.reduce((sum, ratio) => sum + ratio) / found.length).toBeLessThan(1.03);
  });

  test("takes the cheapest way that never turns back, where there is one and any trunk has room", async () => {
    const [width, halves] = [16, 12];
    const wall = fc
      .tuple(between(0, width - 1), between(2, halves - 3), between(0, 5))
      .map(([x, half, wide]) => [1, x, TRACKS * half, x + wide, TRACKS * half + TRACKS - 1]);
    const ends = fc.tuple(between(1, width - 2), between(1, width - 2));
    let turns = 0;
    await forAll(fc.tuple(ends, list(wall, 3, 7)), 12, async ([[a, b], blocks]) => {
      const nets = [
        [
          [1, a, 1],
          [1, b, TRACKS * halves - 2],
        ],
      ];
      const { chip, paths } = await plan({ width, height: TRACKS * halves, nets, blocks }, engine, {
        patternSlack: 1 << 16,
      });
      const [path] = paths;
      const side = Math.sign(path.at(-1)[2] - path[0][2]);
      const isFree = ([level, x, half]) =>
        x >= 0 &&
        x < width &&
        half >= 0 &&
        half < halves &&
        !blocks.some((each) => covers(each, [level, x, TRACKS * half]));
      const steps = ([level, x, half]) =>
        (level === 1
          ? [
              [[1, x, half + side], TRACKS * PITCH],
              [[0, x, half], chip.viaCost],
              [[2, x, half], chip.viaCost],
            ]
          : [
              [[level, x - 1, half], PITCH],
              [[level, x + 1, half], PITCH],
              [[1, x, half], chip.viaCost],
            ]
        ).filter(([place]) => isFree(place));
      const costs = stepsOf(path).map(([from, to]) => steps(from).find(([next]) => `${next}` === `${to}`)?.[1]);
      expect(costs, "no step turns back").not.toContain(undefined);
      expect(costs.reduce((sum, cost) => sum + cost)).toBe(leastCosts([[path[0], 0]], steps)(path.at(-1)));
      turns += costs.filter((cost) => cost === chip.viaCost).length / 2;
    });
    expect(turns, "walls force more than one trunk").toBeGreaterThan(12);
  });

  test("shares out the gaps in a wall, and its edges count just the paths that they have", async () => {
    // Two gaps of six tracks on M1, for twelve nets that all start beside the lower one.
    const blocks = [
      [0, 14, 6, 15, 35],
      [0, 14, 42, 15, 47],
      [1, 14, 0, 15, 47],
    ];
    const nets = range(12).map((i) => [
      [1, i, 1 + i],
      [1, 18 + i, 1 + i],
    ]);
    const { chip, paths } = await plan({ ...die, metals: 2, nets, blocks }, engine);
    const uses = new Map();
    for (const [a, b] of paths.flatMap(stepsOf)) {
      const edge = `${a.map((each, i) => Math.min(each, b[i]))}`;
      if (a[0] === b[0]) uses.set(edge, (uses.get(edge) ?? 0) + 1);
    }
    expect([uses.get("0,14,0"), uses.get("0,14,6")]).toEqual([6, 6]);
    for (const half of range(HALVES))
      for (const x of range(WIDTH)) {
        const counted = [edgeAt(chip, 0, x, half), edgeAt(chip, 1, x, half)].map(usesOf);
        expect(counted).toEqual([0, 1].map((level) => uses.get(`${[level, x, half]}`) ?? 0));
        expect(counted[1]).toBeLessThanOrEqual(1);
      }
  });
});
