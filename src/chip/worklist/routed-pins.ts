// Which pins of the cells the worklist has to reach.

import type { DesignPins } from "../../kernels/chip.js";
import { beside, type KernelMemory, takeAll } from "../../kernels/memory.js";
import type { Design } from "../../model/design.js";
import { firstPinsOf } from "../../model/technology.js";
import type { Worklist } from "./worklist.js";

export interface RoutedPins {
  /** Per cell and pin, 1 if any instance has to route it. */
  ofCell: Uint8Array[];
  /** See `Components.routedPins` in the kernels. */
  ofComponent: Int32Array;
}

export function designPins({ technology, components: { cell }, nets }: Design, memory: KernelMemory): DesignPins {
  const { firstTerminal, component, pin } = nets;
  return takeAll(memory, { firstTerminal, component, pin, cell, firstPin: firstPinsOf(technology) });
}

export function routedPins(design: Design, { ends }: Worklist): RoutedPins {
  const { cells } = design.technology;
  return beside(ends, (memory) => {
    const pins = designPins(design, memory);
    const [ofPin, ofComponent] = [memory.bytes(pins.firstPin[cells.length]), memory.ints(design.components.count)];
    memory.kernels.markRoutedPins(pins, ends, ends.length, ofPin, ofComponent);
    return {
      ofCell: cells.map((_, cell) => ofPin.subarray(pins.firstPin[cell], pins.firstPin[cell + 1])),
      ofComponent,
    };
  });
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
