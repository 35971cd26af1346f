// Checks a chip from its geometry alone: a layer at a time, and then the opens.
import type { EngineName } from "../kernels/engine.js";
import { type Design, wiringTotals } from "../model/design.js";
import type { Layer } from "../model/technology.js";
import type { Wiring } from "../model/wiring.js";
import { Findings } from "./findings.js";
import { checkLayer } from "./layer.js";
import { Parts } from "./parts.js";
import type { CheckReport } from "./report.js";
import { type OffGrid, tallyOffGrid } from "./rules/off-grid.js";
import { checkOpens } from "./rules/opens.js";
import { Workspace } from "./workspace.js";

export const DEFAULT_MAX_FAULTS = 1000;

interface Manner {
  engine?: EngineName;
  /** False spares the time for the input's own faults. */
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
  const [faults, notes] = [new Findings(parts, maxFaults), new Findings(parts, maxFaults)];
  const workspace = new Workspace(parts, engine);
  const inspection = {
    parts,
    workspace,
    connected: workspace.sets(workspace.connected, parts.count),
    faults,
    notes,
    takesNotes,
  };
  const offGrid: OffGrid = { count: 0 };
  const { layers } = design.technology;
  for (const [index, layer] of layers.entries()) {
    const shapes = workspace.flatten(index);
    const onLayer = { ...inspection, layer: withMinWidth(layer) };
    tallyOffGrid(onLayer, shapes, offGrid);
    for (const done of checkLayer(onLayer, shapes)) yield (index + done) / layers.length;
  }
  const shapelessPins = checkOpens(inspection);

  const warnings = [...design.warnings];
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

function withMinWidth(layer: Layer): Layer {
  return { ...layer, minWidth: layer.minWidth || layer.width };
}
