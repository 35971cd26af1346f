// Nets for a placement, with the pin counts and lengths of real placed netlists. Lengths are in tracks.
// Only arithmetic that every JavaScript engine rounds alike is used, so that a seed gives one chip everywhere.
import { GATES } from "./library.js";
import { type Placement, ROW_TRACKS } from "./placement.js";

/** Input k of cell c is the slot `c * MAX_INPUTS + k`. */
export const MAX_INPUTS = 4;

/** A pin of the chip, at a point on the edge of the core. */
export interface EdgePort {
  net: number;
  isInput: boolean;
  /** Below, right of, above or left of the core. */
  side: number;
  track: number;
}

/** Cell c drives net c. The nets after those are driven by ports. */
export interface Netlist {
  /** Per slot, its net, or -1. */
  netOfInput: Int32Array;
  ports: EdgePort[];
}

/** The shares of nets with many sinks, and of those with a few. The others have one. */
const WIDE_SHARE = 0.085;
const BRANCHING_SHARE = 0.75;
const MAX_FANOUT = 120;
/** Typical steps from one pin of a net to the next. */
const FIRST_STEP = 11;
const BRANCH_STEP = 13;
const WIDE_STEP = 28;
const MAX_STEP = 1500;
/** How many places are tried for a pin before its net does without it. */
const TRIES = 8;

/** How many ports drive nets of their own, by Rent's rule. */
export function inputPortCount(nets: number): number {
  return Math.floor(Math.sqrt(nets) / 2);
}

export class NetlistBuilder {
  private readonly placement: Placement;
  private readonly random: () => number;
  private readonly netOfInput: Int32Array;
  private readonly ports: EdgePort[] = [];
  private readonly portTracks = new Set<number>();

  constructor(placement: Placement, random: () => number) {
    this.placement = placement;
    this.random = random;
    this.netOfInput = new Int32Array(placement.count * MAX_INPUTS).fill(-1);
  }

  /** With `largeNetPins`, the last net has that many pins, all over the chip. */
  build(nets: number, largeNetPins: number): Netlist {
    const { placement, random } = this;
    const cells = placement.count;
    if (largeNetPins > 0) this.addLargeNet(nets - 1, largeNetPins);
    for (let net = cells; net < nets - Math.sign(largeNetPins); net++) this.addInput(net);

    const draws = new Float32Array(cells).map(random);
    const hasPort = new Set<number>();
    for (let cell = 0; cell < cells; cell++) {
      if (this.addSink(cell, cell, FIRST_STEP) >= 0) continue;
      this.addPort(cell, false, cell);
      hasPort.add(cell);
    }
    for (let left = inputPortCount(nets); left > 0; left--) {
      const cell = this.cellOnEdge();
      if (!hasPort.has(cell)) this.addPort(cell, false, cell);
      hasPort.add(cell);
    }
    for (let cell = 0; cell < cells; cell++) if (draws[cell] < WIDE_SHARE) this.widen(cell);
    for (let cell = 0; cell < cells; cell++) this.driveFreeInputs(cell, draws);
    return { netOfInput: this.netOfInput, ports: this.ports };
  }

  /** A cell a random step away. Most steps are near `typical`, and the chance of a long one falls with its square. */
  private stepFrom(cell: number, typical: number): number {
    const { placement, random } = this;
    const length = Math.min(MAX_STEP, typical * (0.3 + 2.4 * (1 / Math.sqrt(1 - random()) - 1)));
    const across = length * random();
    const dx = random() < 0.5 ? across - length : length - across;
    const dy = random() < 0.5 ? across : -across;
    return placement.cellAt(placement.centreX(cell) + dx, placement.centreY(cell) + dy);
  }

  /** Gives `net` a free input of `cell`, unless the cell is on that net already. */
  private claim(net: number, cell: number): boolean {
    const { netOfInput } = this;
    const inputs = GATES[this.placement.gate[cell]].inputs.length;
    const turn = Math.floor(this.random() * inputs);
    let free = -1;
    for (let input = 0; input < inputs; input++) {
      const slot = cell * MAX_INPUTS + ((input + turn) % inputs);
      if (netOfInput[slot] === net) return false;
      if (netOfInput[slot] < 0) free = slot;
    }
    if (free < 0 || cell === net) return false;
    netOfInput[free] = net;
    return true;
  }

  /** Adds a sink a step from a cell, and gives the sink's cell, or -1. */
  private addSink(net: number, from: number, typical: number): number {
    for (let tries = 0; tries < TRIES * 2; tries++) {
      const cell = this.stepFrom(from, typical);
      if (this.claim(net, cell)) return cell;
    }
    return -1;
  }

  /** A net with many sinks wanders from one to the next. */
  private widen(net: number): void {
    const draw = 1 - this.random();
    const sinks = Math.min(MAX_FANOUT, Math.floor(3.6 / Math.sqrt(draw * Math.sqrt(draw))));
    for (let left = sinks, at = net; left > 0 && at >= 0; left--) at = this.addSink(net, at, WIDE_STEP);
  }

  private driveFreeInputs(cell: number, draws: Float32Array): void {
    let free = 0;
    const inputs = GATES[this.placement.gate[cell]].inputs.length;
    for (let input = 0; input < inputs; input++) if (this.netOfInput[cell * MAX_INPUTS + input] < 0) free++;
    for (let tries = TRIES * 2 * free; free > 0 && tries > 0; tries--) {
      const driver = this.stepFrom(cell, BRANCH_STEP);
      if (draws[driver] < BRANCHING_SHARE && this.claim(driver, cell)) free--;
    }
  }

  /** Selection sampling over all inputs, one cell at a time, so that the pins are spread evenly. */
  private addLargeNet(net: number, pins: number): void {
    const cells = this.placement.count;
    let left = pins - 1;
    for (let cell = 0; cell < cells; cell++) if (this.random() * (cells - cell) < left && this.claim(net, cell)) left--;
    this.addPort(net, true, this.cellOnEdge());
  }

  private addInput(net: number): void {
    const near = this.cellOnEdge();
    const { count } = this.placement;
    // Only on a tiny chip can the steps find no free input.
    if (this.addSink(net, near, FIRST_STEP) < 0) for (let cell = 0; cell < count && !this.claim(net, cell); ) cell++;
    this.addPort(net, true, near);
  }

  private cellOnEdge(): number {
    const { placement, random } = this;
    const [width, height] = [placement.width, placement.rows * ROW_TRACKS];
    const edge = random() < 0.5 ? 0 : 0.9999;
    return random() < 0.5
      ? placement.cellAt(random() * width, edge * height)
      : placement.cellAt(edge * width, random() * height);
  }

  /** On the side nearest to a cell, on an even track that no other port has. */
  private addPort(net: number, isInput: boolean, near: number): void {
    const { placement, portTracks } = this;
    const [width, height] = [placement.width, placement.rows * ROW_TRACKS];
    const [x, y] = [placement.centreX(near), placement.centreY(near)];
    const distances = [y, width - x, height - y, x];
    for (let side = distances.indexOf(Math.min(...distances)); ; side = (side + 1) % 4) {
      const places = (side % 2 === 0 ? width : height) >> 1;
      for (let step = 0; step < places; step++) {
        const track = ((((side % 2 === 0 ? x : y) >> 1) + step) % places) * 2;
        if (portTracks.has(track * 4 + side)) continue;
        portTracks.add(track * 4 + side);
        this.ports.push({ net, isInput, side, track });
        return;
      }
    }
  }
}
