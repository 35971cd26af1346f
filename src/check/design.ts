// Checks a chip from its geometry alone: a layer at a time, and then the opens.

import type { EngineName } from "../kernels/engine.js";
import type { Design } from "../model/design.js";
import { wiringTotals } from "../model/totals.js";
import type { Wiring } from "../model/wiring.js";
import { checkAcrossLayers } from "./across-layers.js";
import { inspect } from "./inspection.js";
import { checkLayer, type OffGrid } from "./layer.js";
import { checkOpens } from "./opens.js";
import { Parts } from "./parts.js";
import type { CheckReport } from "./report.js";
import { warnOfWeakJoins } from "./weak-joins.js";
import { Workspace } from "./workspace.js";

export const DEFAULT_MAX_FAULTS = 1000;

interface Manner {
  engine?: EngineName;
  /** False spares the time for the input's own faults, and for the cells' shapes that are far from any wiring. */
  takesNotes?: boolean;
}

/** Checks a design, with `added` as further wiring by the same net numbers. */
export function checkDesign(design: Design, added?: Wiring, maxFaults?: number, manner?: Manner): CheckReport {
  const steps = checkInSteps(design, added, maxFaults, manner);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The same, for a caller that must stay responsive: it often yields how much is done, from 0 to 1. */
export function* checkInSteps(
  design: Design,
  added?: Wiring,
  maxFaults = DEFAULT_MAX_FAULTS,
  { engine = "wasm", takesNotes = true }: Manner = {},
): Generator<number, CheckReport> {
  const parts = new Parts(design, added);
  const inspection = inspect(parts, new Workspace(parts, engine, takesNotes), maxFaults);
  const { faults, notes } = inspection;
  const offGrid: OffGrid = { count: 0 };
  const { layers } = design.technology;
  for (const level of layers.keys()) {
    for (const done of checkLayer(inspection, level, offGrid)) yield (level + done) / layers.length;
  }
  checkAcrossLayers(inspection);
  const shapelessPins = checkOpens(inspection);

  const warnings = [...design.warnings, ...(takesNotes ? warnOfWeakJoins(parts) : [])];
  if (offGrid.count > 0) {
    warnings.push(`shapes off the manufacturing grid: ${offGrid.count}, the first of ${offGrid.example}`);
  }
  if (shapelessPins > 0) warnings.push(`pins not checked for opens, as they have no metal: ${shapelessPins}`);
  return {
    design: design.name,
    clean: Object.values(faults.counts).every((count) => count === 0),
    nets: design.nets.listed,
    counts: faults.counts,
    faults: faults.list(),
    noteCounts: notes.counts,
    notes: notes.list(),
    truncated: faults.truncated || notes.truncated,
    offGrid: offGrid.count,
    warnings,
    ...wiringTotals(design, added),
  };
}
