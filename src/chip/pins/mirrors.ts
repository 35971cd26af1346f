// A mirrored cell mostly meets the tracks as the cell itself does. Then its ways are the same ones, mirrored.
import {
  LAYER_BITS,
  SPILLS_AHEAD,
  SPILLS_BEHIND,
  SPILLS_NEXT_TRACK,
  SPILLS_PREVIOUS_TRACK,
} from "../../../assembly/chip/terminals.js";
import { type Box, orient, type Shape } from "../../model/geometry.js";
import type { Via } from "../../model/technology.js";
import { ITEM_WORDS, VIA } from "../../model/wiring.js";
import { firstFrom, type Grid } from "../grid/grid.js";
import type { Point, Way } from "./way.js";

/** An instance: the box in which the tracks matter to it, and per axis 1, or -1 if it is mirrored. */
export interface Frame {
  window: Box;
  sense: Point;
}

export function frameOf(window: Box, orientation: number): Frame {
  const { x0, y0 } = orient({ x0: 1, y0: 1, x1: 1, y1: 1 }, orientation);
  return { window, sense: { x: x0, y: y0 } };
}

/** The tracks up to a grid layer as the cell sees them. It is the same text for instances that can share their ways. */
export function tracksSeen({ layers, unit }: Grid, level: number, { window, sense }: Frame): string {
  const seen = (points: Int32Array, low: number, high: number, sign: number): string => {
    const inside = points.subarray(firstFrom(points, low), firstFrom(points, high + 1));
    return `${(((sign > 0 ? low : -high) % unit) + unit) % unit} ${inside.map((at) => (sign > 0 ? at - low : high - at)).sort()}`;
  };
  const axes = layers
    .slice(0, level + 1)
    .flatMap(({ xs, ys }) => [seen(xs, window.x0, window.x1, sense.x), seen(ys, window.y0, window.y1, sense.y)]);
  return axes.join(";");
}

function isSymmetric({ shapes }: Via): boolean {
  return shapes.every(({ x0, y0, x1, y1 }) => x0 === -x1 && y0 === -y1);
}

export function canMirror({ design }: Grid, { items }: Way): boolean {
  return items.every(
    (word, at) => at % ITEM_WORDS !== 0 || word !== VIA || isSymmetric(design.technology.vias[items[at + 1]]),
  );
}

function swapFlags(head: number, one: number, other: number): number {
  return head & (one | other) ? head ^ (one | other) : head;
}

/** A way into the instance `from`, as a way into `to`. */
export function mirrorWay({ layers }: Grid, way: Way, from: Frame, to: Frame): Way {
  const inX = from.sense.x !== to.sense.x;
  const inY = from.sense.y !== to.sense.y;
  const moveX = (x: number): number => (inX ? to.window.x1 - x + from.window.x0 : to.window.x0 + x - from.window.x0);
  const moveY = (y: number): number => (inY ? to.window.y1 - y + from.window.y0 : to.window.y0 + y - from.window.y0);
  const move = (layer: number, x0: number, y0: number, x1: number, y1: number): Shape => ({
    layer,
    x0: moveX(inX ? x1 : x0),
    y0: moveY(inY ? y1 : y0),
    x1: moveX(inX ? x0 : x1),
    y1: moveY(inY ? y0 : y1),
  });
  const items = way.items.slice();
  for (let at = 0; at < items.length; at += ITEM_WORDS) {
    const corner = items[at] === VIA ? at + 2 : at + 4;
    const { x0, y0, x1, y1 } = move(0, items[at + 2], items[at + 3], items[corner], items[corner + 1]);
    items.splice(at + 2, 2, x0, y0);
    items.splice(corner, 2, x1, y1);
  }
  const { xs, ys, horizontal } = layers[way.head & LAYER_BITS];
  let { head } = way;
  if (horizontal ? inX : inY) head = swapFlags(head, SPILLS_AHEAD, SPILLS_BEHIND);
  if (horizontal ? inY : inX) head = swapFlags(head, SPILLS_NEXT_TRACK, SPILLS_PREVIOUS_TRACK);
  const reserved = way.reserved.map(({ layer, x0, y0, x1, y1 }) => move(layer, x0, y0, x1, y1));
  return { head, x: firstFrom(xs, moveX(xs[way.x])), y: firstFrom(ys, moveY(ys[way.y])), items, reserved };
}
