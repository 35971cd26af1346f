// Cures antennas without touching the netlist. A gate that hangs on too much of a layer gets a fence, which its net may
// cross only on higher metal. Repair then lays the jumper, and the gate is left with the little metal inside the fence.

import { PITCH, SUSPECT, UNFINISHED } from "../../kernels/chip.js";
import { boundingBox } from "../../model/geometry.js";
import { cellPin, placeShapes } from "../../model/placed.js";
import type { Wiring } from "../../model/wiring.js";
import { boundOn, type SharedBound } from "../../rules/antenna/bound.js";
import {
  type AntennaViolation,
  antennaViolations,
  hasAntennaRules,
  violationsAmong,
} from "../../rules/antenna/violations.js";
import { toPosition } from "../grid/grid.js";
import { jobsOf, type Routing, strandedNets } from "../routing.js";

/** A fence stands this many pitches around its gate, and a little farther for each level that a jumper must climb. */
const RADIUS = 6 * PITCH;
const RADIUS_PER_LEVEL = 2 * PITCH;

export class Jumpers {
  /** By component and pin. */
  private readonly fenceOf = new Map<string, number>();
  /** Per net of the design: 1 if its wiring, as last seen, keeps every limit. */
  readonly isClear: Uint8Array;

  private readonly bound?: SharedBound;

  constructor(private readonly routing: Routing) {
    const { design } = routing.grid;
    this.isClear = new Uint8Array(design.nets.count);
    if (hasAntennaRules(design.technology) && !routing.work.region) this.bound = boundOn(routing.pool, design);
  }

  forget(nets: number[]): void {
    for (const net of nets) this.isClear[net] = 0;
  }

  /** Fences the gates of some nets, or of all, that are past a limit. Returns true if any net must change. */
  async ask(wiring: Wiring, nets?: number[]): Promise<boolean> {
    const { grid, clock, engine } = this.routing;
    if (clock.isLate) return false;
    const hasLifted = this.fenceOf.size > 0 && this.liftFences();
    const violations = this.bound
      ? violationsAmong(grid.design, wiring, await this.bound(wiring, nets))
      : antennaViolations(grid.design, wiring, nets, engine);
    if (nets) for (const net of nets) this.isClear[net] = 1;
    else this.isClear.fill(1);
    this.forget(violations.map(({ net }) => net));
    return violations.filter((violation) => this.fence(violation)).length > 0 || hasLifted;
  }

  /** A net that its fences have cut apart is better whole, with a diode. */
  private liftFences(): boolean {
    const { chip, setbacks } = this.routing;
    const { firstFence, state } = chip.nets;
    const nets = strandedNets(this.routing).filter((net) => firstFence[net] !== 0);
    for (const net of nets) {
      firstFence[net] = 0;
      state[net] |= UNFINISHED;
      setbacks.delete(net);
    }
    return nets.length > 0;
  }

  private fence({ net: owner, component, pin, layer }: AntennaViolation): boolean {
    const { grid, chip, work } = this.routing;
    const { design, levels } = grid;
    const { fences, nets } = chip;
    const level = levels.findLastIndex(({ index }) => index <= layer);
    const isGate = (end: number): boolean =>
      end >= 0 && design.nets.component[end] === component && design.nets.pin[end] === pin;
    const net = jobsOf(this.routing, owner).find((job) =>
      work.ends.subarray(work.first[job / nets.stride], work.first[job / nets.stride + 1]).some(isGate),
    );
    if (net === undefined || nets.stranded[net] >= 0 || level < 0 || !levels[level + 1]?.inRange) return false;
    const key = `${component} ${pin}`;
    let fence = this.fenceOf.get(key);
    if (fence === undefined) {
      fence = (this.fenceOf.size + 1) * fences.stride;
      this.fenceOf.set(key, fence);
      fences.next[fence] = nets.firstFence[net];
      nets.firstFence[net] = fence;
    } else if (fences.level[fence] >= level) return false;
    const box = boundingBox(placeShapes(design, component, cellPin(design, component, pin).shapes));
    const radius = RADIUS + level * RADIUS_PER_LEVEL;
    fences.level[fence] = level;
    fences.x0[fence] = toPosition(grid, box.x0 - design.die.x0) - radius;
    fences.y0[fence] = toPosition(grid, box.y0 - design.die.y0) - radius;
    fences.x1[fence] = toPosition(grid, box.x1 - design.die.x0) + radius;
    fences.y1[fence] = toPosition(grid, box.y1 - design.die.y0) + radius;
    nets.state[net] |= SUSPECT;
    return true;
  }
}
