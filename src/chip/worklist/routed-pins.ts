// Which pins of the cells the worklist has to reach.

import type { Design } from "../../model/design.js";
import { firstPinsOf } from "../../model/technology.js";
import type { Worklist } from "./worklist.js";

export interface RoutedPins {
  /** Per cell and pin, 1 if any instance has to route it. */
  ofCell: Uint8Array[];
  /** See `Components.routedPins` in the kernels. */
  ofComponent: Int32Array;
}

export function routedPins({ technology, components, nets }: Design, { ends }: Worklist): RoutedPins {
  const { component, pin } = nets;
  const { cell } = components;
  const firstPin = firstPinsOf(technology);
  const ofPin = new Uint8Array(firstPin[technology.cells.length]);
  const ofComponent = new Int32Array(components.count);
  for (let i = 0; i < ends.length; i++) {
    const end = ends[i];
    if (end < 0) continue;
    ofPin[firstPin[cell[component[end]]] + pin[end]] = 1;
    ofComponent[component[end]] |= 1 << (pin[end] & 31);
  }
  const ofCell = technology.cells.map((_, each) => ofPin.subarray(firstPin[each], firstPin[each + 1]));
  return { ofCell, ofComponent };
}

/** The layers on which the pins to be routed have to be entered. */
export function pinLayers({ technology }: Design, { islands }: Worklist, { ofCell }: RoutedPins): Set<number> {
  const pins = technology.cells.flatMap((cell, i) => cell.pins.filter((_, pin) => ofCell[i][pin]));
  const layers = new Set<number>();
  for (const shapes of [...pins.map((pin) => pin.shapes), ...islands.map((island) => island.targets)]) {
    const metals = shapes.map(({ layer }) => layer).filter((layer) => technology.layers[layer].kind === "routing");
    if (metals.length > 0) layers.add(metals.reduce((a, b) => Math.min(a, b)));
  }
  return layers;
}
