// Ways into a pin by a via: inside it, sticking out of it, beside it with a stub, or off the grid.

import {
  FROM_ABOVE,
  FROM_BELOW,
  SPILLS_AHEAD,
  SPILLS_BEHIND,
  SPILLS_NEXT_TRACK,
  SPILLS_PREVIOUS_TRACK,
} from "../../../assembly/chip/terminals.js";
import { type Box, boundingBox, contains, grow, type Shape } from "../../model/geometry.js";
import { requiredSpacing } from "../../model/technology.js";
import { VIA } from "../../model/wiring.js";
import { firstFrom, type Grid } from "../grid/grid.js";
import { covers, shapesNear } from "../grid/spacing.js";
import type { ViaModel } from "../grid/vias.js";
import { stubBits } from "./stubs.js";
import { isClear, joins, legalise, type Point, type Site, type Stub, stubThrough, type Way } from "./way.js";

/** Of a large pin, only the nodes this near its rim are tried. */
const RIM = 4;

/** A node of the layer above or below a pin's rectangle. */
export interface Spot {
  target: Shape;
  level: number;
  fromBelow: boolean;
  /** The vias that take no more room on the node's layer than the grid allows for. */
  vias: ViaModel[];
  x: number;
  y: number;
  /** How far the node is from the nearest point where a wire would lie inside the rectangle. */
  distance: number;
}

function placed(box: Box, layer: number, x: number, y: number): Shape {
  return { layer, x0: box.x0 + x, y0: box.y0 + y, x1: box.x1 + x, y1: box.y1 + y };
}

function pinPad({ fromBelow }: Spot, via: ViaModel, x: number, y: number): Shape {
  return fromBelow ? placed(via.lower, via.lowerLayer, x, y) : placed(via.upper, via.upperLayer, x, y);
}

function gridPad({ fromBelow }: Spot, via: ViaModel, x: number, y: number): Shape {
  return fromBelow ? placed(via.upper, via.upperLayer, x, y) : placed(via.lower, via.lowerLayer, x, y);
}

/** The multiple of `unit` in `low..high` that is nearest to `value`; or the middle, if there is none. */
function clamp(value: number, low: number, high: number, unit: number): number {
  const first = Math.ceil(low / unit) * unit;
  const last = Math.floor(high / unit) * unit;
  return (first > last ? Math.round((low + high) / 2 / unit) * unit : Math.max(first, Math.min(last, value))) | 0;
}

/** The point nearest to (x, y) at which `box` lies inside `target`. */
function pointInside(target: Box, box: Box, x: number, y: number, unit: number): Point {
  return {
    x: clamp(x, target.x0 - box.x0, target.x1 - box.x1, unit),
    y: clamp(y, target.y0 - box.y0, target.y1 - box.y1, unit),
  };
}

function wireSquare({ grid }: Site, layer: number): Box {
  return grow({ x0: 0, y0: 0, x1: 0, y1: 0 }, grid.design.technology.layers[layer].width / 2);
}

/** A grid layer above or below a pin's layer. */
interface Exit extends Pick<Spot, "level" | "fromBelow" | "vias"> {
  /** The closest spacing of its nodes. */
  step: Point;
}

const exitsOfGrid = new WeakMap<Grid, Exit[][]>();

/** Per layer of the technology. */
function exitsOf(grid: Grid): Exit[][] {
  const known = exitsOfGrid.get(grid);
  if (known) return known;
  const exits = grid.design.technology.layers.map((_, layer) =>
    grid.layers.flatMap(({ viasDown, viasUp, xTracks, yTracks }, level): Exit[] => {
      const fromBelow = viasDown[0]?.lowerLayer === layer;
      if (!fromBelow && viasUp[0]?.upperLayer !== layer) return [];
      const all = fromBelow ? viasDown : viasUp;
      const side = fromBelow ? "upper" : "lower";
      const vias = all.filter((via) => contains(all[0][side], via[side]) && contains(all[0].cut, via.cut));
      const [x, y] = [xTracks, yTracks].map((sets) => Math.min(...sets.map(({ step }) => step)));
      return [{ level, fromBelow, vias, step: { x, y } }];
    }),
  );
  exitsOfGrid.set(grid, exits);
  return exits;
}

/** The spots within `pitches` of a pin, the nearest first. */
export function findSpots(site: Site, pitches: number): Spot[] {
  const { grid } = site;
  const spots: Spot[] = [];
  for (const target of site.targets) {
    const square = wireSquare(site, target.layer);
    exitsOf(grid)[target.layer].forEach(({ level, fromBelow, vias, step }) => {
      const { xs, ys } = grid.layers[level];
      const x0 = firstFrom(xs, target.x0 - pitches * step.x);
      const x1 = firstFrom(xs, target.x1 + pitches * step.x + 1);
      const y0 = firstFrom(ys, target.y0 - pitches * step.y);
      const y1 = firstFrom(ys, target.y1 + pitches * step.y + 1);
      for (let x = x0; x < x1; x++) {
        for (let y = y0; y < y1; y++) {
          if (x >= x0 + RIM && x < x1 - RIM && y === y0 + RIM) y = Math.max(y, y1 - RIM);
          const { x: px, y: py } = pointInside(target, square, xs[x], ys[y], grid.unit);
          spots.push({ target, level, fromBelow, vias, x, y, distance: Math.abs(px - xs[x]) + Math.abs(py - ys[y]) });
        }
      }
    });
  }
  return spots.sort((a, b) => a.distance - b.distance);
}

/** True when the via's cut, and the given metal on the node's layer, are clear of everything. */
function hasRoom({ grid, own, others }: Site, via: ViaModel, x: number, y: number, metal: Shape[]): boolean {
  const fits = (shape: Shape): boolean => isClear(grid, shape, others) && isClear(grid, shape, own);
  return metal.every(fits) && fits(placed(via.cut, via.cutLayer, x, y));
}

/** The next cell keeps half a spacing from the edge that they share, and new metal must keep the rest. */
function roomIn({ grid, bold }: Site, outline: Box, layer: number): Box {
  const rules = grid.design.technology.layers[layer];
  const most = Math.max(requiredSpacing(rules, 3 * rules.width, 0), ...rules.endOfLine.map(({ spacing }) => spacing));
  return grow(outline, rules.spacing / 2 - (bold ? rules.spacing : most));
}

/** The via at (x, y), with a stub on the pin's layer if one is given. */
function enter(site: Site, spot: Spot, via: ViaModel, x: number, y: number, stub?: Stub): Way | undefined {
  const { grid, own, outline } = site;
  const pad = pinPad(spot, via, x, y);
  const metal = shapesNear(own, pad.layer, stub ? boundingBox(stub.shapes.concat(pad)) : pad, 1);
  const head = spot.level | (spot.fromBelow ? FROM_BELOW : FROM_ABOVE);
  const items = [VIA, via.index, x, y, via.lowerLayer, 0];
  if (covers(metal, pad)) return { head, x: spot.x, y: spot.y, items, reserved: [] };
  const shapes = stub ? [pad].concat(stub.shapes) : [pad];
  if (!shapes.some((shape) => joins(grid, shape, spot.target))) return undefined;
  const room = outline && roomIn(site, outline, pad.layer);
  if (room && !shapes.every((shape) => contains(room, shape) || covers([room, ...metal], shape))) return undefined;
  const fitted = legalise(site, { items: stub ? items.concat(stub.items) : items, shapes }, true);
  return fitted && { head, x: spot.x, y: spot.y, items: fitted.items, reserved: fitted.shapes };
}

/** A via on the node itself. Unless it `mayStickOut`, its pad lies inside the pin. */
export function viaOnGrid(site: Site, spot: Spot, mayStickOut: boolean): Way | undefined {
  const { grid } = site;
  const x = grid.layers[spot.level].xs[spot.x];
  const y = grid.layers[spot.level].ys[spot.y];
  const standard = spot.vias[0];
  if (!hasRoom(site, standard, x, y, [gridPad(spot, standard, x, y)])) return undefined;
  const { layer } = spot.target;
  const metal = site.own.filter((shape) => shape.layer === layer);
  const inside = spot.vias.find((via) => covers(metal, pinPad(spot, via, x, y)));
  if (inside || !mayStickOut) return inside && enter(site, spot, inside, x, y);
  const { x: px, y: py } = pointInside(spot.target, wireSquare(site, layer), x, y, grid.unit);
  const stubs = [
    stubThrough(grid, layer, { x, y }, { x: px, y }, { x: px, y: py }),
    stubThrough(grid, layer, { x, y }, { x, y: py }, { x: px, y: py }),
  ];
  for (const stub of [undefined, ...stubs]) {
    for (const via of spot.vias) {
      const way = enter(site, spot, via, x, y, stub);
      if (way) return { ...way, head: way.head | (stub ? stubBits(site, spot.distance) : 0) };
    }
  }
  return undefined;
}

/** A via inside the pin, less than a stop from the node, and a stub between the two on the node's layer. */
export function viaOffGrid(site: Site, spot: Spot): Way | undefined {
  const { grid } = site;
  const { xs, ys, horizontal, index } = grid.layers[spot.level];
  const x = xs[spot.x];
  const y = ys[spot.y];
  const { target } = spot;
  const isTooLarge = (via: ViaModel): number => {
    const { x0, y0, x1, y1 } = pinPad(spot, via, 0, 0);
    return Number(x1 - x0 > target.x1 - target.x0 || y1 - y0 > target.y1 - target.y0);
  };
  for (const via of spot.vias.length > 1 ? spot.vias.toSorted((a, b) => isTooLarge(a) - isTooLarge(b)) : spot.vias) {
    const { x: px, y: py } = pointInside(target, pinPad(spot, via, 0, 0), x, y, grid.unit);
    const east = Math.sign(px - x);
    const north = Math.sign(py - y);
    const isNear =
      Math.abs(px - x) <= Math.abs(xs[spot.x + east] - x) && Math.abs(py - y) <= Math.abs(ys[spot.y + north] - y);
    if (!isNear || (east === 0 && north === 0)) continue;
    const stub = stubThrough(grid, index, { x, y }, horizontal ? { x: px, y } : { x, y: py }, { x: px, y: py });
    const way =
      hasRoom(site, via, px, py, [gridPad(spot, via, px, py), ...stub.shapes]) && enter(site, spot, via, px, py);
    if (!way) continue;
    const [along, across] = horizontal ? [east, north] : [north, east];
    const spills =
      [SPILLS_BEHIND, 0, SPILLS_AHEAD][along + 1] | [SPILLS_PREVIOUS_TRACK, 0, SPILLS_NEXT_TRACK][across + 1];
    return { ...way, head: way.head | spills, items: [...way.items, ...stub.items] };
  }
  return undefined;
}
