// Pin access for a whole chip: has the kernels study its unique instances and its lone pins, and gives each terminal its points.

import { assignAccess, type Chip, type Study } from "../../kernels/chip.js";
import type { Kernels } from "../../kernels/engine.js";
import { wordsOf } from "../../kernels/records.js";
import type { Clock } from "../clock.js";
import type { Grid } from "../grid/grid.js";
import { tooLarge } from "../grid/tracks.js";
import type { Worklist } from "../worklist/worklist.js";
import { type LonePin, lonePin, request } from "./lone-pins.js";

/** Between looks at the clock. */
const COMPONENTS_AT_ONCE = 256;

export class PinAccess {
  /** The time limit ran out before all pins had their points. */
  isCutShort = false;

  /** The `kernels` must keep the `study` from call to call. */
  constructor(
    private readonly grid: Grid,
    private readonly work: Worklist,
    private readonly chip: Chip,
    readonly study: Study,
    private readonly kernels: Kernels,
  ) {}

  /** True while every point is a via or a straight stub on the grid, with no metal of its own beside the pin. */
  get isPlain(): boolean {
    return this.study.catalogue.findings.isIrregular[0] === 0;
  }

  /** The terminals must have their identities. */
  findAll(clock: Clock): void {
    const { grid, work, chip, study, kernels } = this;
    const isLate = (): boolean => {
      this.isCutShort ||= clock.isLate;
      return this.isCutShort;
    };
    kernels.startPinAccess(chip, study);
    for (let first = 0; first < study.components.count; first += COMPONENTS_AT_ONCE) {
      if (isLate()) return;
      kernels.placeInstances(chip, study, first, Math.min(study.components.count, first + COMPONENTS_AT_ONCE));
    }
    const lone = this.assignCellPins();
    const pins: LonePin[] = [];
    for (const [owner, [job, terminal]] of lone.entries()) {
      if (isLate()) return;
      pins.push(lonePin(grid, work, job, work.ends[chip.terminals.identity[terminal]]));
      request(study.request, owner, pins[owner]);
      kernels.planLonePin(chip, study);
    }
    for (const [owner, [, terminal]] of lone.entries()) {
      if (isLate()) return;
      request(study.request, owner, pins[owner]);
      this.assign(terminal, kernels.studyLonePin(chip, study), 0, 0);
    }
    if (study.catalogue.findings.isFull[0]) throw tooLarge("its pins' access points do not fit in 4 GiB");
  }

  /** Every point that a cell's pin can have where it really stands, as a row for `assign`; or nothing if there is none. */
  studyAgain(terminal: number, isWalled: boolean): number | undefined {
    const { grid, work, chip, study, kernels } = this;
    const job = chip.terminals.net[terminal] / chip.nets.stride;
    request(study.request, ~terminal, lonePin(grid, work, job, work.ends[chip.terminals.identity[terminal]]));
    const access = kernels.studyPinAgain(chip, study, Number(isWalled));
    return study.catalogue.pins.groups[access] > 0 ? access : undefined;
  }

  assign(terminal: number, access: number, xOrigins: number, yOrigins: number): void {
    assignAccess(this.chip, this.study, terminal, access, xOrigins, yOrigins);
  }

  /** Returns the jobs and the terminals that are left. A cell's pin that has no access by itself may have some through the room around it. */
  private assignCellPins(): [number, number][] {
    const { grid, work, chip, study, kernels } = this;
    const { component, pin } = grid.design.nets;
    // No path has its corners there yet.
    let free = wordsOf(chip.corners);
    const [ends, components, pins] = [work.ends, component, pin].map((values) => {
      const copy = free.subarray(0, values.length);
      copy.set(values);
      free = free.subarray(values.length);
      return copy;
    });
    const count = kernels.assignCellPins(chip, study, ends.length, ends, components, pins, free);
    let job = 0;
    return Array.from(free.subarray(0, count), (place) => {
      while (work.first[job + 1] <= place) job++;
      return [job, place * chip.terminals.stride];
    });
  }
}
