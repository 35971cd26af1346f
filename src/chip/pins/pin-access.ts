// Pin access for a whole chip: has the kernels study its unique instances and its lone pins, and gives each terminal its points.

import { assignAccess, type Chip, type Findings, type Study, type Workshop } from "../../kernels/chip.js";
import type { Kernels } from "../../kernels/engine.js";
import { inSlices } from "../../kernels/slices.js";
import type { ThreadPool } from "../../kernels/thread-pool.js";
import { firstFrom } from "../../model/first-from.js";
import type { Clock } from "../clock.js";
import type { Grid } from "../grid/grid.js";
import { tooLarge } from "../grid/tracks.js";
import { CATALOGUE_POOLS } from "../memory/layout.js";
import type { Worklist } from "../worklist/worklist.js";
import { type LonePin, lonePin, request } from "./lone-pins.js";

const AT_ONCE = 1 << 15;

/** A lone pin, with its terminal. */
type Waiting = LonePin & { terminal: number };

export class PinAccess {
  /** The time limit ran out before all pins had their points. */
  isCutShort = false;
  /** The calling thread's. */
  readonly study: Study;
  private readonly chip: Chip;
  private readonly kernels: Kernels;
  /** How many lone pins have had their points. */
  private owners = 0;

  /** The `pool` has the `shops`. */
  constructor(
    private readonly grid: Grid,
    private readonly work: Worklist,
    private readonly shops: Workshop[],
    private readonly pool: ThreadPool,
    private readonly clock: Clock,
  ) {
    ({ chip: this.chip, study: this.study } = shops[0]);
    this.kernels = pool.assigned.kernels;
  }

  /** Per level, the most that any thread has found: see `Findings`. */
  finding(name: keyof Findings): number[] {
    return this.grid.levels.map((_, level) => Math.max(...this.shops.map(({ study }) => study.findings[name][level])));
  }

  /** True while every point is a via or a straight stub on the grid, with no metal of its own beside the pin. */
  get isPlain(): boolean {
    return !this.finding("isIrregular").includes(1);
  }

  /** Lone pins take room from each other, so the calling thread studies them in turn, while the others see to the cells. */
  async findAll(): Promise<void> {
    const { chip, study, kernels, pool, work, isLate } = this;
    const { count } = study.components;
    let lone: Waiting[] = [];
    kernels.startPinAccess(chip, study);
    pool.meanwhile("placeInstancesTask", () => {
      inSlices(count, AT_ONCE, (first, end) => kernels.indexCells(study, first, end));
      inSlices(work.ends.length, AT_ONCE, (first, end) => kernels.listLonePins(study, first, end));
      lone = this.planLonePins();
    });
    await pool.runUntil(isLate, "placeInstancesTask", count);
    if (isLate()) return;
    const uniques = inSlices(count, AT_ONCE, (first, end) => kernels.findUniques(study, first, end));
    pool.meanwhile("studyInstancesTask", () => this.studyLonePins(lone));
    await pool.runUntil(isLate, "studyInstancesTask", uniques);
    if (isLate()) return;
    await pool.run("startNetsTask", work.net.length);
    // A cell's pin that has no access by itself may have some through the room around it.
    this.studyLonePins(this.planLonePins());
    if (this.isFull) throw tooLarge("its pins' access points do not fit in 4 GiB");
  }

  /** Every point that a cell's pin can have where it really stands, as a row for `assign`; or nothing if there is none. */
  studyAgain(terminal: number, isWalled: boolean): number | undefined {
    const { chip, study, kernels } = this;
    request(study.request, ~terminal, this.lonePinAt(chip.terminals.identity[terminal]));
    const access = kernels.studyPinAgain(chip, study, Number(isWalled));
    return study.catalogue.pins.groups[access] > 0 && !this.isFull ? access : undefined;
  }

  /** Gives a terminal the access of a lone pin. */
  assign(terminal: number, access: number): void {
    assignAccess(this.chip, this.study, terminal, access, 0, 0);
  }

  private readonly isLate = (): boolean => {
    this.isCutShort ||= this.clock.isLate;
    return this.isCutShort;
  };

  private get isFull(): boolean {
    return CATALOGUE_POOLS.some(([pool]) => this.chip.used[pool] > this.chip.capacity[pool]);
  }

  /** A place is an index into the worklist's ends. */
  private lonePinAt(place: number): LonePin {
    const { grid, work } = this;
    return lonePin(grid, work, firstFrom(work.first, place + 1) - 1, work.ends[place]);
  }

  /** The first pass over those of `Study.lone`, which it empties. */
  private planLonePins(): Waiting[] {
    const { chip, study, kernels } = this;
    const pins: Waiting[] = [];
    for (const place of study.lone.slice(1, study.lone[0] + 1).sort()) {
      if (this.isLate()) break;
      const pin = Object.assign(this.lonePinAt(place), { terminal: place * chip.terminals.stride });
      request(study.request, this.owners + pins.push(pin) - 1, pin);
      kernels.planLonePin(chip, study);
    }
    study.lone[0] = 0;
    return pins;
  }

  private studyLonePins(pins: Waiting[]): void {
    const { chip, study, kernels } = this;
    for (const pin of pins) {
      if (this.isLate()) return;
      request(study.request, this.owners++, pin);
      this.assign(pin.terminal, kernels.studyLonePin(chip, study));
    }
  }
}
