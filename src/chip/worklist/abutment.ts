import { type Design, PORT } from "../../model/design.js";
import { type Box, boundingBox, contains, grow, place, touches } from "../../model/geometry.js";
import { terminalsOf } from "../../model/placed.js";
import { joinTouching } from "../../model/touching.js";

/** Up to this size, a net's terminals are compared in pairs, and a port is compared with every pin. */
const FEW_TERMINALS = 16;

/** A test of whether two terminals of a net may touch. It passes quickly over the pins that lie well inside standard cells. */
export function abutmentTest(design: Design): (net: number) => boolean {
  const { technology, components, nets, ports } = design;
  const { cells } = technology;
  const exposed: (Uint8Array | undefined)[] = cells.map(() => undefined);
  const exposedPins = (cell: number): Uint8Array => {
    const { isCore, width, height, mustJoin, pins } = cells[cell];
    const inside = grow({ x0: 0, y0: 0, x1: width, y1: height }, -1);
    exposed[cell] = Uint8Array.from(pins, ({ shapes }) =>
      Number(!isCore || mustJoin.length > 0 || !shapes.every((shape) => contains(inside, shape))),
    );
    return exposed[cell];
  };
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
  const isOpen = (terminal: number): boolean => {
    const cell = nets.component[terminal] === PORT ? -1 : components.cell[nets.component[terminal]];
    return cell < 0 || (exposed[cell] ?? exposedPins(cell))[nets.pin[terminal]] === 1;
  };
  const mayTouch = (terminals: number[]): boolean =>
    anyTouch((terminals.length > FEW_TERMINALS ? terminals.filter(isOpen) : terminals).map(boxOf).filter(hasMetal));
  return (net) => {
    const end = nets.firstTerminal[net + 1];
    const perPort = end - nets.firstTerminal[net] <= FEW_TERMINALS ? 2 : 1;
    let open = 0;
    for (let at = nets.firstTerminal[net]; at < end; at++)
      open += nets.component[at] === PORT ? perPort : Number(isOpen(at));
    return open > 1 && mayTouch(terminalsOf(design, net));
  };
}

function anyTouch(boxes: Box[]): boolean {
  if (boxes.length <= FEW_TERMINALS)
    return boxes.some((a, at) => boxes.some((b, other) => other < at && touches(a, b)));
  const joined = joinTouching(boxes.map(({ x0, y0, x1, y1 }) => [{ layer: 0, x0, y0, x1, y1 }]));
  return boxes.some((_, at) => joined.root(at) !== at);
}
