// The checker as a router asks it: for faults alone, and again after each change to the wiring.

import type { EngineName } from "../kernels/engine.js";
import { ifRoom } from "../kernels/heap.js";
import type { ThreadPool } from "../kernels/thread-pool.js";
import type { Design } from "../model/design.js";
import type { Shape } from "../model/geometry.js";
import { terminalShapes, terminalsOf, wiringShapes } from "../model/placed.js";
import type { Wiring } from "../model/wiring.js";
import { checkAcrossLayers } from "./across-layers.js";
import { Findings, type NumberedFault } from "./findings.js";
import { type Inspection, inspect } from "./inspection.js";
import { checkLayer, checkLayerNear, lookoutFor } from "./layer.js";
import { checkOpens } from "./opens.js";
import { Parts } from "./parts.js";
import { type Prepared, prepareScreening, screen } from "./screening.js";
import { libraryOf, Workspace } from "./workspace.js";

export class Checker {
  private readonly parts: Parts;
  private room?: Workspace;
  private prepared?: Prepared;
  /** Called often during a check. It may throw, to end it. */
  onStep?: () => void;

  /**
   * `added` is further wiring by the design's net numbers. It may change between calls, but the design may not.
   * An `earlier` checker, of the same chip but for its wiring, hands over what it has made of the cells.
   */
  constructor(
    private readonly design: Design,
    private readonly added: Wiring,
    private readonly maxFaults: number,
    private readonly engine: EngineName = "wasm",
    earlier?: Checker,
  ) {
    this.parts = earlier?.parts ?? new Parts(design, added);
    if (earlier) [this.room, this.prepared, earlier.room] = [earlier.room, earlier.prepared, undefined];
  }

  private get workspace(): Workspace {
    this.room ??= new Workspace(this.parts, this.engine, false);
    return this.room;
  }

  /** Does ahead what does not depend on the wiring. */
  prepare(): void {
    libraryOf(this.parts);
  }

  /** The same for `screenedFaults`, with up to so many `items` of further wiring. */
  prepareScreening(pool: ThreadPool, items: number): void {
    this.prepared = prepareScreening(this.parts, pool, items);
  }

  faults(): NumberedFault[] {
    const inspection = this.begin(this.wirings(), true);
    for (const level of this.design.technology.layers.keys())
      for (const _ of checkLayer(inspection, level)) this.onStep?.();
    checkAcrossLayers(inspection);
    checkOpens(inspection);
    return inspection.faults.listNumbered();
  }

  /** The same, with the broad phase on all threads of a pool, in its heap. */
  async screenedFaults(pool: ThreadPool, tilePitches?: number): Promise<NumberedFault[]> {
    const { parts } = this;
    parts.number(this.wirings());
    const screened = await screen(parts, pool, this.prepared, tilePitches);
    [this.room, this.prepared] = [screened?.workspace, undefined];
    if (!screened) return this.faults();
    const whole = { parts, connected: screened.connected, faults: new Findings(parts, this.maxFaults) };
    checkAcrossLayers(whole);
    checkOpens(whole);
    const near = screened.doubts.length > 0 ? this.inspectNear(screened.doubts).faults.listNumbered() : [];
    return [...whole.faults.listNumbered(), ...near];
  }

  /** The faults other than opens that metal added or removed at `places` can have caused. Others nearby come with them. */
  faultsNear(places: Shape[]): NumberedFault[] {
    const inspection = this.inspectNear(places);
    checkAcrossLayers(inspection);
    return inspection.faults.listNumbered();
  }

  /** The faults of some nets, with their opens. Others nearby come with them. */
  faultsOfNets(nets: number[]): NumberedFault[] {
    const { design } = this;
    // A supply's rails are all over the chip.
    if (design.supplies.some(({ net }) => nets.includes(net))) return this.faults();
    const places = nets.flatMap((net) => [
      ...terminalsOf(design, net).flatMap((terminal) => terminalShapes(design, terminal)),
      ...this.wirings().flatMap((wiring) => wiringShapes(design, wiring, net).flat()),
    ]);
    const inspection = this.inspectNear(places);
    checkAcrossLayers(inspection, nets);
    checkOpens(inspection, nets);
    return inspection.faults.listNumbered();
  }

  private inspectNear(places: Shape[]): Inspection {
    const inspection = ifRoom(() => this.inspectExcerpts(places));
    if (inspection) return inspection;
    // The workspace of a screening has room for only so many cells.
    this.room = undefined;
    return this.inspectExcerpts(places);
  }

  private inspectExcerpts(places: Shape[]): Inspection {
    const { technology } = this.design;
    const lookouts = technology.layers.map((_, level) =>
      lookoutFor(
        this.parts,
        this.workspace,
        level,
        places.filter(({ layer }) => layer === level),
      ),
    );
    const seen = lookouts.flatMap((lookout) => lookout?.seen ?? []);
    const inspection = this.begin(this.workspace.excerpts.near(this.wirings(), seen), false);
    for (const [level, lookout] of lookouts.entries())
      if (lookout) for (const _ of checkLayerNear(inspection, level, lookout)) this.onStep?.();
    inspection.faults.matters = () => true;
    return inspection;
  }

  private wirings(): Wiring[] {
    return [this.design.specialWiring, this.design.wiring, this.added];
  }

  private begin(wirings: Wiring[], isWhole: boolean): Inspection {
    this.parts.number(wirings);
    if (!this.workspace.admit(this.parts, isWhole)) this.room = undefined;
    return inspect(this.parts, this.workspace, this.maxFaults);
  }
}
