// The names that fit inside their shapes at a zoom.
import { nameAt } from "../../model/design.js";
import { type Box, type Shape, touches } from "../../model/geometry.js";
import type { Scene } from "./scene.js";
import type { Style } from "./style.js";
import { toPixel, type Viewport, windowOf } from "./viewport.js";

/** Text of `size` pixels, centred on the pixel (x, y). */
export interface Label {
  text: string;
  kind: "cell" | "pin" | "net";
  x: number;
  y: number;
  size: number;
  /** Reads from bottom to top. */
  isUpright: boolean;
}

/** The width of a monospaced letter, as a share of its size. */
const LETTER_WIDTH = 0.62;

/** `size` is that of the letters, in pixels. No two labels overlap. */
export function labelsIn(scene: Scene, view: Viewport, { shown, hiddenLayers }: Style, size: number): Label[] {
  const { components, nets, ports, technology } = scene.design;
  const window = windowOf(view);
  const labels: Label[] = [];
  const taken: Box[] = [];
  /** Tries some places along the visible part of a box. */
  const add = (kind: Label["kind"], text: string, box: Box, places: number[]) => {
    const [left, top] = toPixel(view, Math.max(box.x0, window.x0), Math.min(box.y1, window.y1));
    const [right, bottom] = toPixel(view, Math.min(box.x1, window.x1), Math.max(box.y0, window.y0));
    const length = text.length * LETTER_WIDTH * size;
    const isUpright = length > right - left - 2;
    const [width, height] = isUpright ? [size, length + size] : [length, size];
    if (width > right - left || height > bottom - top) return;
    for (const share of places) {
      const isTall = bottom - top > right - left;
      const x0 = left + (right - left - width) * (isTall ? 0.5 : share);
      const y0 = top + (bottom - top - height) * (isTall ? share : 0.5);
      const spot = { x0: x0 - 2, y0: y0 - 2, x1: x0 + width + 2, y1: y0 + height + 2 };
      if (taken.some((other) => touches(other, spot))) continue;
      taken.push(spot);
      labels.push({ text, kind, x: x0 + width / 2, y: y0 + height / 2, size, isUpright });
      return;
    }
  };
  const legible = technology.layers.map(
    ({ width }, layer) => width * view.scale >= 0.8 * size && !hiddenLayers.includes(layer),
  );

  if (shown.pin && legible.includes(true)) {
    const addPin = (name: string, shapes: Shape[]) => {
      const visible = shapes.filter((shape) => legible[shape.layer] && touches(shape, window));
      const largest = visible.sort((a, b) => area(b) - area(a))[0];
      if (largest) add("pin", name, largest, [0.02, 0.98]);
    };
    for (const component of scene.componentsNear(window)) {
      for (const pin of scene.cellOf(component).pins) {
        if (pin.use === "signal") addPin(pin.name, scene.placed(component, pin.shapes));
      }
    }
    for (const port of new Set(scene.ports.pin.flatMap((index) => index.ownersIn(window))))
      addPin(ports[port].name, ports[port].shapes);
  }
  if (shown.cell) {
    const named = scene.rowHeight * view.scale >= 22 * size ? scene.cells : scene.blocks;
    named.visit(window, (x0, y0, x1, y1, component) => {
      const text = `${nameAt(components.names, component)} ${scene.cellOf(component).name}`;
      add("cell", text, { x0, y0, x1, y1 }, named === scene.blocks ? [0.5] : [0.1, 0.9, 0.5]);
    });
  }
  for (const { wires } of [...(shown.wire ? [scene.signals] : []), ...(shown.supply ? [scene.supplies] : [])]) {
    for (const index of wires.filter((_, layer) => legible[layer]).reverse()) {
      index.visit(window, (x0, y0, x1, y1, net) =>
        add("net", nameAt(nets.names, net), { x0, y0, x1, y1 }, [0.5, 0.25, 0.75]),
      );
    }
  }
  return labels;
}

function area({ x0, y0, x1, y1 }: Box): number {
  return (x1 - x0) * (y1 - y0);
}
