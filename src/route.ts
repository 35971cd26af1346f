// The library's `route`: files in, files out.

import { check } from "./check.js";
import { Clock } from "./chip/clock.js";
import { findDiode } from "./chip/finishing/diodes/cells.js";
import { finish } from "./chip/finishing/finish.js";
import { warmForDef, warmForNets } from "./chip/memory/warm-up.js";
import { type RoutedDesign, routeDesign } from "./chip/pipeline.js";
import type { Report, RouteOptions } from "./chip/report.js";
import { type Metrics, metricsOf } from "./flows/metrics.js";
import { isObstruction, type Obstruction, obstruct } from "./flows/obstructions.js";
import { type Cleared, clearOldWiring, judgeOldWiring, type RerouteOptions } from "./flows/old-wiring.js";
import { shareOutsideGuides } from "./flows/outside-guides.js";
import { type Chip, readChip } from "./formats/chip.js";
import { changeCells, listCells } from "./formats/def/change-cells.js";
import { keepOnlyNets } from "./formats/def/wiring-only.js";
import { type DefText, writeDef } from "./formats/def/write.js";
import { readGuides, writeGuides } from "./formats/guides.js";
import { decodeSource, type Source, statedBytes } from "./formats/source.js";
import type { EngineName } from "./kernels/engine.js";
import { ThreadPool } from "./kernels/thread-pool.js";
import type { CellChange } from "./model/cell-change.js";
import type { Design } from "./model/design.js";
import { InputError } from "./model/errors.js";
import { NetNames } from "./model/net-names.js";
import { wiringTotals } from "./model/totals.js";
import type { Wiring } from "./model/wiring.js";
import { extractSpef } from "./spef.js";

export interface RouteRequest extends RouteOptions, RerouteOptions {
  /** The placed chip. */
  def: Source;
  /** Its technology and its cells, in one file or several. */
  lef: Source | Source[];
  /** A global router's result in the ISPD guide format. Wire outside a net's guides costs more. */
  followGuides?: Source;
  obstructions?: Obstruction[];
  /** The DEF holds only NETS and what routing defines anew, for a tool that has the placed chip already. */
  wiringOnly?: boolean;
  /** Also return each net's RC tree, as a SPEF file. */
  spef?: boolean;
  /** Also check the result, and return its figures as OpenROAD and LibreLane name them. */
  metrics?: boolean;
}

export interface RouteResult {
  /** The input's text with the wiring added. It is legal even where `report.unrouted` names open nets, but for `report.faults`. */
  def: Uint8Array;
  report: Report;
  /** The global routes in the ISPD guide format. Only with the `guides` option. */
  guides?: Uint8Array;
  /** Each only with the option of its name. */
  spef?: Uint8Array;
  metrics?: Metrics;
}

/** Callers in plain JavaScript get an error, not a silent default. */
function validate(request: RouteRequest): void {
  const { engine, effort, threads, timeLimit, only, skip, critical, viaStack, obstructions } = request;
  const demand = (name: string, value: unknown, holds: boolean, what: string): void => {
    if (value !== undefined && !holds) throw new InputError(`${name} must be ${what}, not ${String(value)}`);
  };
  demand("engine", engine, engine === "wasm" || engine === "ts", "wasm or ts");
  demand("effort", effort, effort === "fast" || effort === "normal" || effort === "high", "fast, normal or high");
  demand("threads", threads, Number.isInteger(threads) && Number(threads) > 0, "a whole number from 1");
  demand("timeLimit", timeLimit, typeof timeLimit === "number" && timeLimit >= 0, "a number of seconds");
  demand("viaStack", viaStack, Number.isInteger(viaStack) && Number(viaStack) > 0, "a whole number from 1");
  const areBoxes = Array.isArray(obstructions) && obstructions.every(isObstruction);
  demand("obstructions", obstructions, areBoxes, "a list of { layer, x0, y0, x1, y1 }");
  const { clockLayers, antenna, diode, doubleVias } = request;
  demand("diode", diode, typeof diode === "string", "the name of a cell");
  if (diode !== undefined && antenna === false)
    throw new InputError("a diode is of no use when antenna rules are turned off");
  for (const [name, flag] of Object.entries({ antenna, doubleVias })) {
    demand(name, flag, typeof flag === "boolean", "true or false");
  }
  demand("clockLayers", clockLayers, typeof clockLayers === "object" && clockLayers !== null, "{ low, high }");
  for (const [name, list] of Object.entries({ only, skip, critical, reroute: request.reroute })) {
    demand(name, list, Array.isArray(list) && list.every((net) => typeof net === "string"), "a list of net names");
  }
}

/** Fits to the design what the request says of it, and gives the router's options. */
async function applyRequest(design: Design, request: RouteRequest): Promise<RouteOptions> {
  const { followGuides, obstructions = [], critical } = request;
  obstruct(design, obstructions);
  if (request.diode !== undefined) findDiode(design.technology, request.diode);
  const names = critical && new NetNames(design);
  const unknown = critical?.find((pattern) => names?.matching(pattern).length === 0);
  if (unknown !== undefined) throw new InputError(`no critical net matches ${unknown}`);
  const guideFile = followGuides === undefined ? undefined : await decodeSource(followGuides, "guides");
  return { ...request, guideBoxes: guideFile && readGuides(guideFile, design) };
}

async function readAndRoute(
  request: RouteRequest,
  pool: ThreadPool,
  clock: Clock,
  warn: (warning: string) => void,
): Promise<Cleared & { options: RouteOptions; routed: RoutedDesign }> {
  const lefs = Array.isArray(request.lef) ? request.lef : [request.lef];
  const chip = await clock.time("reading", async () => {
    const { def, diode, engine } = request;
    const bytes = statedBytes(def);
    // First, since reading lets nothing else run. A change mostly needs one thread, and little memory.
    if (!request.reroute?.length && !request.rerouteFaulty) await warmForDef(pool, bytes, request);
    const onNets = (count: number): void => warmForNets(pool, count, bytes);
    return readChip(def, lefs, { allCells: diode !== undefined, engine, helper: pool.helper, onNets });
  });
  chip.design.warnings.forEach(warn);
  const options = await applyRequest(chip.design, request);
  const clear = () => clearOldWiring(chip, request);
  const cleared = chip.text.wiring.length > 0 ? await clock.time("old wiring", clear) : clear();
  const { design, joinedNets, checker } = cleared;
  const routed = await routeDesign(design, { ...options, joinedNets, checker }, pool, clock, warn);
  return { ...cleared, options, routed };
}

/** Adds diodes and second cuts. `text` is the whole DEF that the wiring goes into, and `written` the part that was asked for. */
async function finishChip(chip: Chip, routed: RoutedDesign, request: RouteRequest, clock: Clock) {
  const change = (cells: CellChange) => changeCells(chip, [request.lef].flat(), cells);
  const { wiring, addedCells, madeVias, ...finished } = await finish(chip, routed, request, clock, change);
  const { design } = finished.chip;
  const text = { ...finished.chip.text, undefinedVias: [...finished.chip.text.undefinedVias, ...madeVias] };
  const written = request.wiringOnly ? listCells(keepOnlyNets(text), design, addedCells) : text;
  return { design, text, written, wiring, finishing: finished.report, onAntennas: finished.advice };
}

/** These come from the routed text, as another tool would read it. */
async function measure(
  { lef, spef, metrics, antenna, signal }: RouteRequest,
  routedText: () => Uint8Array,
  onWarning: (warning: string) => void,
): Promise<Pick<RouteResult, "spef" | "metrics">> {
  if (!spef && !metrics) return {};
  const def = routedText();
  return {
    ...(spef && { spef: await extractSpef({ def, lef, onWarning }) }),
    ...(metrics && { metrics: metricsOf(await check({ def, lef, maxFaults: 0, antenna, signal })) }),
  };
}

/**
 * Routes a placed chip. Bad input rejects with an `InputError`; a chip that cannot be finished does not, but names its
 * open nets in the report.
 */
export function route(request: RouteRequest): Promise<RouteResult> {
  return routeAndWrite(request, writeDef);
}

/** The same, for a caller that writes the DEF in a way of its own. */
export async function routeAndWrite<Def>(
  request: RouteRequest,
  write: (text: DefText, design: Design, wiring: Wiring, engine?: EngineName) => Def | Promise<Def>,
): Promise<Omit<RouteResult, "def"> & { def: Def }> {
  validate(request);
  const clock = new Clock(request);
  const warnings: string[] = [];
  const warn = (warning: string): void => {
    warnings.push(warning);
    request.onWarning?.(warning);
  };
  const pool = new ThreadPool(request.signal);
  const first = await readAndRoute(request, pool, clock, warn).finally(() => pool.end());
  const { options, routed, rerouted } = first;
  const { opens, faults, advice } = judgeOldWiring(first, routed, request);
  const { design, text, written, wiring, finishing, onAntennas } = await finishChip(
    first,
    { ...routed, opens },
    request,
    clock,
  );
  const files = await clock.time("writing", async () => ({
    ...(await measure(request, () => writeDef(text, design, wiring), warn)),
    def: await write(written, design, wiring, request.engine),
    ...(routed.guides && { guides: writeGuides(design, routed.guides) }),
  }));
  const report: Report = {
    design: design.name,
    nets: design.nets.listed,
    unrouted: [...new Set(opens.map(({ net }) => net))],
    opens,
    faults,
    rerouted,
    advice: [...onAntennas, ...advice],
    skippedNets: routed.skippedNets,
    repairedNets: routed.repairedNets,
    ...wiringTotals(design, wiring),
    ...finishing,
    ...(options.guideBoxes && { outsideGuides: shareOutsideGuides(routed.wiring, options.guideBoxes) }),
    stages: clock.stages,
    engine: request.engine ?? "wasm",
    threads: routed.threads,
    effort: request.effort ?? "normal",
    warnings,
  };
  return { ...files, report };
}
