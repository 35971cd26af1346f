// Gives the cells' pins that are still fought over, or walled in, every access point that they can have.
import {
  isLone,
  type Markers,
  markConflicts,
  PITCH,
  release,
  SUSPECT,
  startMarkers,
  UNFINISHED,
  WALLED,
} from "../../kernels/chip.js";
import type { Routing } from "../routing.js";

/** A conflict this near a pin may be over its access. */
const NEAR = 4 * PITCH;

function isMarked({ x0, y0, x1, y1, count }: Markers, x: number, y: number): boolean {
  return x0.subarray(0, count).some((_, i) => Math.max(x0[i] - x, x - x1[i], y0[i] - y, y - y1[i]) <= NEAR);
}

/** Returns false if the pin has had its turn, or finds no points. */
export function widenPin({ pins, chip }: Routing, net: number, terminal: number): boolean {
  const { nets } = chip;
  if (isLone(chip, terminal)) return false;
  const access = pins.studyAgain(terminal, (nets.state[net] & WALLED) !== 0);
  if (access === undefined) return false;
  release(chip, terminal);
  pins.assign(terminal, access);
  nets.state[net] |= SUSPECT | UNFINISHED;
  return true;
}

export function widenAccess(routing: Routing, troubled: Int32Array): void {
  const { chip, shop } = routing;
  const { nets, terminals } = chip;
  const { markers } = shop.mender;
  for (const net of troubled) {
    startMarkers(markers, 0);
    markConflicts(chip, markers, net);
    for (let terminal = nets.firstTerminal[net]; terminal < nets.endTerminal[net]; terminal += terminals.stride)
      if (isMarked(markers, terminals.x[terminal], terminals.y[terminal])) widenPin(routing, net, terminal);
  }
}

export function widenWalledPins(routing: Routing, rerouted: Int32Array): void {
  const { state, stranded } = routing.chip.nets;
  for (const net of rerouted) {
    if (state[net] & WALLED && stranded[net] >= 0 && !routing.setbacks.has(net)) widenPin(routing, net, stranded[net]);
  }
}
