import { type DesignPins, FEW_TERMINALS } from "../../kernels/chip.js";
import type { KernelMemory } from "../../kernels/memory.js";
import { type Design, PORT } from "../../model/design.js";
import { type Box, boundingBox, contains, grow, place, touches } from "../../model/geometry.js";
import { terminalsOf } from "../../model/placed.js";
import type { Technology } from "../../model/technology.js";
import { joinTouching } from "../../model/touching.js";

/** Per pin of the library, as `firstPinsOf` numbers them: 1 unless it lies well inside a standard cell. */
function exposedPins({ cells }: Technology): Uint8Array {
  return Uint8Array.from(
    cells.flatMap(({ isCore, width, height, mustJoin, pins }) => {
      const inside = grow({ x0: 0, y0: 0, x1: width, y1: height }, -1);
      return pins.map(({ use, shapes }) =>
        Number(!isCore || mustJoin.length > 0 || use !== "signal" || !shapes.every((shape) => contains(inside, shape))),
      );
    }),
  );
}

/** The nets that have two terminals that may touch. Those that are `joined` already are passed over. */
export function netsThatMayAbut(design: Design, memory: KernelMemory, pins: DesignPins, joined?: Uint8Array): number[] {
  const { technology, components, nets, ports } = design;
  const { cells } = technology;
  const [{ firstPin }, isExposed] = [pins, memory.take(exposedPins(technology))];
  const boxOf = (terminal: number): Box => {
    const owner = nets.component[terminal];
    const pin = nets.pin[terminal];
    if (owner === PORT) return boundingBox(ports[pin].shapes);
    const { cell, orientation, x, y } = components;
    return place(
      boundingBox(cells[cell[owner]].pins[pin].shapes),
      cells[cell[owner]],
      orientation[owner],
      x[owner],
      y[owner],
    );
  };
  const hasMetal = ({ x0, x1 }: Box): boolean => x0 <= x1;
  const isOpen = (terminal: number): boolean =>
    nets.component[terminal] === PORT ||
    isExposed[firstPin[components.cell[nets.component[terminal]]] + nets.pin[terminal]] === 1;
  const found = memory.ints(nets.count);
  return [...found.subarray(0, memory.kernels.listExposedNets(pins, nets.count, isExposed, found))].filter((net) => {
    const terminals = joined?.[net] ? [] : terminalsOf(design, net);
    return anyTouch(
      (terminals.length > FEW_TERMINALS ? terminals.filter(isOpen) : terminals).map(boxOf).filter(hasMetal),
    );
  });
}

function anyTouch(boxes: Box[]): boolean {
  if (boxes.length <= FEW_TERMINALS)
    return boxes.some((a, at) => boxes.some((b, other) => other < at && touches(a, b)));
  const joined = joinTouching(boxes.map(({ x0, y0, x1, y1 }) => [{ layer: 0, x0, y0, x1, y1 }]));
  return boxes.some((_, at) => joined.root(at) !== at);
}
