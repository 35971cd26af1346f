// Sets up small chips for the kernels, reads their routes, and has the brute force that they are compared with.
import fc from "fast-check";
import { Clock } from "../../src/chip/clock.js";
import { setUp } from "../../src/chip/set-up.js";
import { listWork } from "../../src/chip/worklist/worklist.js";
import { readChip } from "../../src/formats/chip.js";
import { highOf, kindOf, levelOf, lowOf, trackOf } from "../../src/kernels/chip.js";
import { ThreadPool } from "../../src/kernels/thread-pool.js";
import { defText, lefText } from "../support/texts.js";

export const ENGINES = ["wasm", "ts"];
export const range = (length, first = 0) => Array.from({ length }, (_, i) => first + i);
export const between = (min, max) => fc.integer({ min, max });
export const list = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: "max" });

export const forAll = (arbitrary, numRuns, predicate) =>
  fc.assert(fc.asyncProperty(arbitrary, predicate), { seed: 1, numRuns, unbiased: true, endOnFailure: true });

/**
 * The router's state before stage 1, for a chip in which everything counts in pitches. `nets` are lists of ports
 * `[level, x, y]`, each on a node, and `blocks` are `[level, x0, y0, x1, y1]`: the nodes that a blockage covers.
 */
export async function routingOf(
  { width, height, nets, blocks = [], metals = 3, lef = lefText({ metals }) },
  engine,
  pool = new ThreadPool(),
) {
  const at = (x, y, shift = 0) => `( ${1000 * x + 500 + shift} ${1000 * y + 500 + shift} )`;
  const def = defText({
    die: `( 0 0 ) ${at(width, height, -500)}`,
    components: [],
    pins: nets.flatMap((ports, n) =>
      ports.map(
        ([level, x, y], i) =>
          `p${n}_${i} + NET n${n} + LAYER M${level + 1} ( -200 -200 ) ( 200 200 ) + PLACED ${at(x, y)} N`,
      ),
    ),
    blockages: blocks.map(
      ([level, x0, y0, x1, y1]) => `LAYER M${level + 1} RECT ${at(x0, y0, -200)} ${at(x1, y1, 200)}`,
    ),
    nets: nets.map((ports, n) => `n${n} ${ports.map((_, i) => `( PIN p${n}_${i} )`).join(" ")}`),
  });
  return routingOfTexts(def, lef, engine, pool);
}

export async function routingOfTexts(def, lef, engine, pool = new ThreadPool(), effort = "normal") {
  const { design } = await readChip(def, [lef].flat());
  const [options, ignore] = [{ engine, effort, threads: 1 }, () => {}];
  return setUp(design, listWork(design, options, ignore), options, pool, new Clock(options), ignore);
}

/** Net n's route. */
export function piecesOf({ chip: { nets, pieces } }, n) {
  const [first, end] = [nets.route[n * nets.stride], nets.routeEnd[n * nets.stride]];
  return range((end - first) / pieces.stride).map((i) => {
    const piece = first + i * pieces.stride;
    const [head, span] = [pieces.head[piece], pieces.span[piece]];
    return {
      piece,
      kind: kindOf(head),
      level: levelOf(head),
      track: trackOf(head),
      low: lowOf(span),
      high: highOf(span),
    };
  });
}

/** Dijkstra's algorithm. `starts` and what `steps` gives are lists of `[place, cost]`. Returns a place's least cost. */
export function leastCosts(starts, steps) {
  const settled = new Map();
  const waiting = [...starts];
  while (waiting.length > 0) {
    const cheapest = waiting.reduce((best, [, cost], i) => (cost < waiting[best][1] ? i : best), 0);
    const [[place, cost]] = waiting.splice(cheapest, 1);
    if (settled.has(`${place}`)) continue;
    settled.set(`${place}`, cost);
    for (const [next, more] of steps(place)) if (!settled.has(`${next}`)) waiting.push([next, cost + more]);
  }
  return (place) => settled.get(`${place}`) ?? Infinity;
}

export const covers = ([on, x0, y0, x1, y1], [level, x, y]) => on === level && x >= x0 && x <= x1 && y >= y0 && y <= y1;
