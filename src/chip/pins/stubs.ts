// Ways into a pin on its own layer: a straight wire from the nearest node that is clear of it.
import { STEP } from "../../../assembly/chip/grid.js";
import { CROSSWISE, LONGEST_STUB, STUB_SHIFT } from "../../../assembly/chip/terminals.js";
import { contains, grow, type Shape } from "../../model/geometry.js";
import { firstFrom, toCost } from "../grid/grid.js";
import { shapesNear } from "../grid/spacing.js";
import { isClear, joins, legalise, type Point, type Site, stubThrough, type Way } from "./way.js";

const MOST_STOPS = 3;

/** A stub's length as a gate's head holds it. */
export function stubBits(site: Site, length: number): number {
  return Math.min(LONGEST_STUB, Math.round((2 * toCost(site.grid, length)) / STEP)) << STUB_SHIFT;
}

/** The stub on `line`, a y if `inX` and else an x, that enters `target` from its low side (-1) or its high side (1). */
function stubOnLine(
  site: Site,
  level: number,
  target: Shape,
  inX: boolean,
  line: number,
  side: number,
): Way | undefined {
  const { grid, own, others, outline } = site;
  const { xs, ys, rules, horizontal, index } = grid.layers[level];
  const half = rules.width / 2;
  const stops = inX ? xs : ys;
  const low = inX ? target.x0 : target.y0;
  const high = inX ? target.x1 : target.y1;
  const pointAt = (along: number): Point => (inX ? { x: along, y: ys[line] } : { x: xs[line], y: along });
  const squareAt = (stop: number): Shape => {
    const x = inX ? stops[stop] : xs[line];
    const y = inX ? ys[line] : stops[stop];
    return { layer: index, x0: x - half, y0: y - half, x1: x + half, y1: y + half };
  };
  const first = side > 0 ? firstFrom(stops, high + 1) : firstFrom(stops, low) - 1;
  let stop = first - side;
  let square: Shape;
  do {
    stop += side;
    if (stop < 0 || stop >= stops.length || Math.abs(stop - first) > MOST_STOPS) return undefined;
    square = squareAt(stop);
    for (let i = 0; i < own.length; i++) if (contains(own[i], square)) return undefined;
  } while (!isClear(grid, square, own));
  if (!isClear(grid, square, others)) return undefined;
  // Farther out, a shape of the next cell could lie between the node and the pin.
  if (outline && !contains(grow(outline, rules.width + rules.spacing), square)) return undefined;
  const edge = side > 0 ? high : low;
  const far = side > 0 ? low : high;
  for (const depth of [0, half]) {
    const wanted = side > 0 ? Math.floor((edge - depth) / grid.unit) : Math.ceil((edge + depth) / grid.unit);
    const deepest = side > 0 ? Math.ceil((far + half) / grid.unit) : Math.floor((far - half) / grid.unit);
    const end = (grid.unit * (side > 0 ? Math.max(wanted, deepest) : Math.min(wanted, deepest))) | 0;
    const stub = stubThrough(grid, index, pointAt(stops[stop]), pointAt(end));
    if (stub.shapes.length === 0 || !joins(grid, stub.shapes[0], target) || !legalise(site, stub, false)) continue;
    const head = level | (inX === horizontal ? 0 : CROSSWISE) | stubBits(site, Math.abs(stops[stop] - end));
    return { head, x: inX ? stop : line, y: inX ? line : stop, items: stub.items, reserved: [] };
  }
  return undefined;
}

export function findStubs(site: Site): Way[] {
  const ways: Way[] = [];
  for (const target of site.targets) {
    const level = site.grid.layers.findIndex(({ index, inRange }) => index === target.layer && inRange);
    if (level < 0) continue;
    const { xs, ys, rules, horizontal } = site.grid.layers[level];
    const reach = MOST_STOPS * site.grid.layers[level].tracks.step + site.grid.reaches[target.layer];
    const own = shapesNear(site.own, target.layer, target, reach);
    const others = shapesNear(site.others, target.layer, target, reach);
    const near = { ...site, own, others };
    for (const inX of [horizontal, !horizontal]) {
      const lines = inX ? ys : xs;
      const [low, high] = inX ? [target.y0, target.y1] : [target.x0, target.x1];
      // Along a track it may overlap the pin in part. Across, nothing but the pin keeps other nets away.
      const slack = inX === horizontal ? rules.width / 2 - 1 : -rules.width / 2;
      for (let line = firstFrom(lines, low - slack); lines[line] <= high + slack; line++) {
        for (let side = -1; side <= 1; side += 2) {
          const way = stubOnLine(near, level, target, inX, line, side);
          if (way) ways.push(way);
        }
      }
    }
  }
  return ways;
}
