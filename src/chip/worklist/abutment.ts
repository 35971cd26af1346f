import { type Design, PORT } from "../../model/design.js";
import { type Box, boundingBox, contains, grow, place, touches } from "../../model/geometry.js";
import { terminalsOf } from "../../model/placed.js";
import { firstPinsOf, type Technology } from "../../model/technology.js";
import { joinTouching } from "../../model/touching.js";

/** Up to this size, a net's terminals are compared in pairs, and a port is compared with every pin. */
const FEW_TERMINALS = 16;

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

/** Per net, 1 if two of its terminals may touch. The nets that are `joined` already are passed over. */
export function netsThatMayAbut(design: Design, joined?: Uint8Array): Uint8Array {
  const { technology, components, nets, ports } = design;
  const { cells } = technology;
  const [firstPin, isExposed] = [firstPinsOf(technology), exposedPins(technology)];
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
  const mayAbut = new Uint8Array(nets.count);
  for (const net of exposedNets(design, firstPin, isExposed).filter((net) => !joined?.[net])) {
    const terminals = terminalsOf(design, net);
    mayAbut[net] = Number(
      anyTouch((terminals.length > FEW_TERMINALS ? terminals.filter(isOpen) : terminals).map(boxOf).filter(hasMetal)),
    );
  }
  return mayAbut;
}

/** The nets with two terminals that are open to others. */
function exposedNets({ nets, components: { cell } }: Design, firstPin: Int32Array, isExposed: Uint8Array): number[] {
  const { firstTerminal, component, pin, count } = nets;
  const found: number[] = [];
  for (let net = 0; net < count; net++) {
    const end = firstTerminal[net + 1];
    const perPort = end - firstTerminal[net] <= FEW_TERMINALS ? 2 : 1;
    let exposed = 0;
    for (let at = firstTerminal[net]; at < end; at++)
      exposed += component[at] === PORT ? perPort : isExposed[firstPin[cell[component[at]]] + pin[at]];
    if (exposed > 1) found.push(net);
  }
  return found;
}

function anyTouch(boxes: Box[]): boolean {
  if (boxes.length <= FEW_TERMINALS)
    return boxes.some((a, at) => boxes.some((b, other) => other < at && touches(a, b)));
  const joined = joinTouching(boxes.map(({ x0, y0, x1, y1 }) => [{ layer: 0, x0, y0, x1, y1 }]));
  return boxes.some((_, at) => joined.root(at) !== at);
}
