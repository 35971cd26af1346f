// What follows routing: diodes, second cuts, and the antennas that are left.
import { ThreadPool } from "../../kernels/thread-pool.js";
import type { AddedCell, CellChange } from "../../model/cell-change.js";
import { type Design, nameAt } from "../../model/design.js";
import type { Wiring } from "../../model/wiring.js";
import { describeViolation } from "../../rules/antenna/describe.js";
import { type AntennaViolation, antennaViolations, hasAntennaRules } from "../../rules/antenna/violations.js";
import { Clock } from "../clock.js";
import { type RoutedDesign, routeDesign } from "../pipeline.js";
import type { AntennaFault, Report, RouteOptions } from "../report.js";
import { leftOut } from "../worklist/left-out.js";
import { addDiodes } from "./diodes/add-diodes.js";
import { findDiode } from "./diodes/cells.js";
import { doubleVias } from "./vias/double-vias.js";

const ignore = (): void => {};

export interface Finished<Chip> {
  chip: Chip;
  wiring: Wiring;
  /** The diodes, and the fillers beside them. */
  addedCells: AddedCell[];
  /** The vias that were added to the technology, and that the DEF must define if it uses them. */
  madeVias: number[];
  /** Why antennas are left. */
  advice: string[];
  report: Pick<Report, "antennas" | "diodes" | "doubleViaShare">;
}

/** `change` gives the chip as it came, with a change to its cells. */
export async function finish<Chip extends { design: Design }>(
  chip: Chip,
  routed: Pick<RoutedDesign, "wiring" | "opens" | "isAntennaClear">,
  options: RouteOptions,
  clock: Clock,
  change: (change: CellChange) => Promise<Chip>,
): Promise<Finished<Chip>> {
  const { design } = chip;
  const result: Finished<Chip> = {
    chip,
    wiring: routed.wiring,
    addedCells: [],
    madeVias: [],
    advice: [],
    report: { antennas: [], diodes: [] },
  };
  let violations: AntennaViolation[] = [];
  if (options.antenna !== false && hasAntennaRules(design.technology)) {
    const out = leftOut(design, options, ignore);
    const nets: number[] = [];
    const wirings = [design.wiring, routed.wiring];
    const isWired = (net: number): boolean => wirings.some(({ first }) => first[net + 1] > first[net]);
    for (let net = 0; net < out.length; net++)
      if (!out[net] && !routed.isAntennaClear?.[net] && isWired(net)) nets.push(net);
    violations = await clock.time("antenna check", () =>
      antennaViolations(design, routed.wiring, nets, options.engine),
    );
  }
  const ailing = [...new Set(violations.map(({ net }) => net))];
  const open = new Set(routed.opens.map(({ net }) => net));
  const { listed, names } = design.nets;
  // A diode's pin is added to the net's own item in NETS.
  const mayHaveDiode = (net: number): boolean => net < listed && !names.made?.has(net) && !open.has(nameAt(names, net));
  if (options.diode !== undefined && ailing.length > 0) {
    const nets = ailing.filter(mayHaveDiode);
    const cell = findDiode(design.technology, options.diode);
    const route = (wired: Design, some: number[]) => joinUp(wired, some, options, clock);
    const cured = await clock.time("diodes", () => addDiodes(result, nets, cell, { change, route, clock }));
    Object.assign(result, { chip: cured.chip, wiring: cured.wiring, addedCells: cured.added });
    result.report.diodes = cured.diodes;
  }
  const wasLate = clock.isLate;
  if (options.doubleVias) {
    const doubled = await clock.time("double vias", () =>
      doubleVias(result.chip.design, result.wiring, options, clock),
    );
    [result.wiring, result.madeVias, result.report.doubleViaShare] = [doubled.wiring, doubled.madeVias, doubled.share];
  }
  if (result.wiring !== routed.wiring) violations = antennaViolations(result.chip.design, result.wiring, ailing);
  result.report.antennas = violations.map((violation) => askForDiode(result.chip.design, violation));
  const tried = violations.map(({ net }) => mayHaveDiode(net));
  if (wasLate && violations.length > 0) result.advice.push("The time limit ran out before the antennas were cured.");
  else if (options.diode !== undefined) {
    if (tried.includes(true)) result.advice.push(`No ${options.diode} could be placed and wired so as to cure them.`);
    if (tried.includes(false)) result.advice.push("A net that is open, or has no item in NETS, gets no diode.");
  }
  return result;
}

/** Runs the router again, on some nets, without a word to the caller. */
async function joinUp(design: Design, nets: number[], options: RouteOptions, clock: Clock) {
  const { engine, threads, layers, viaStack, signal } = options;
  const only = nets.map((net) => nameAt(design.nets.names, net));
  const again = { engine, threads, layers, viaStack, signal, only, antenna: false, timeLimit: clock.secondsLeft };
  const pool = new ThreadPool(signal);
  const routed = await routeDesign(design, again, pool, new Clock(again), ignore).finally(() => pool.end());
  return { wiring: routed.wiring, open: new Set(routed.opens.map(({ net }) => net)) };
}

function askForDiode(design: Design, violation: AntennaViolation): AntennaFault {
  const { box, message, ...rest } = describeViolation(design, violation);
  const metal = design.technology.layers.findLast(({ kind }, layer) => kind === "routing" && layer <= violation.layer);
  const [x, y] = [box.x0 + box.x1, box.y0 + box.y1].map((sum) => Number((sum / 2).toFixed(4)));
  return { ...rest, x, y, message: `${message}; it needs a diode, joined to it on ${metal?.name} or below` };
}
