import { type Command, InvalidArgumentError, Option } from "commander";
import type { Effort, Progress, Report, RouteOptions } from "../chip/report.js";
import type { Obstruction } from "../flows/obstructions.js";
import { roomForDef } from "../formats/def/room.js";
import { withCommas } from "../formats/limits.js";
import { inOrder } from "../formats/source.js";
import type { EngineName } from "../kernels/engine.js";
import { EXIT } from "./exit-codes.js";
import { allowInLog, asJson, printSummary, readInput, requireWritable, startReading, writeTogether } from "./files.js";
import {
  collect,
  corners,
  effortOption,
  lefOption,
  metricsOption,
  spefOption,
  threadsOption,
  timeLimitOption,
  wholeNumber,
} from "./options.js";
import { threadsWithin } from "./thread-limit.js";

/** The report has them all. */
const MOST_LISTED = 20;

interface Flags
  extends Pick<
    RouteOptions,
    "threads" | "timeLimit" | "layers" | "only" | "skip" | "viaStack" | "clockLayers" | "critical"
  > {
  lef: string[];
  output: string;
  report?: string;
  writeGuides?: string;
  writeSpef?: string;
  writeMetrics?: string;
  guides?: string;
  obstruct?: Obstruction[];
  engine: EngineName;
  effort: Effort;
  antenna: boolean;
  diode?: string;
  doubleVias?: boolean;
  reroute?: string[];
  rerouteFaulty?: boolean;
  wiringOnly?: boolean;
  quiet?: boolean;
}

function layerRange(text: string): RouteOptions["layers"] {
  const [low, high, ...more] = text.split(":");
  if (high === undefined || more.length > 0)
    throw new InvalidArgumentError("It must be LOW:HIGH, such as met1:met4 or 2:5.");
  return { low: low || undefined, high: high || undefined };
}

function netNames(text: string, earlier?: string[]): string[] {
  return text.split(",").reduce((names: string[], name) => collect(name.trim(), names), earlier ?? []);
}

function obstruction(text: string, earlier: Obstruction[] = []): Obstruction[] {
  const [, layer, box] = /^([^:]+):(.*)$/.exec(text) ?? [];
  if (!layer) throw new InvalidArgumentError("It must be LAYER:X0,Y0,X1,Y1 in microns, such as met2:0,0,120,80.");
  const [x0, y0, x1, y1] = corners(box);
  return [...earlier, { layer, x0, y0, x1, y1 }];
}

export function summary(report: Report, output: string): string {
  const done = Math.max(0, report.nets - report.skippedNets - report.unrouted.length);
  const skipped = report.skippedNets > 0 ? `, ${withCommas(report.skippedNets)} left out` : "";
  return [
    `${report.design}: ${withCommas(done)} of ${withCommas(report.nets)} nets routed${skipped}, in ${process.uptime().toFixed(2)} s`,
    `${withCommas(report.wireMicrons)} um of wire, ${withCommas(report.vias)} vias, ${withCommas(report.repairedNets)} net${report.repairedNets === 1 ? "" : "s"} repaired by maze search`,
    ...(report.outsideGuides === undefined
      ? []
      : [`${(100 * report.outsideGuides).toFixed(1)}% of the wire lies outside its guides`]),
    ...(report.rerouted.length > 0
      ? [`Nets whose old wiring was taken up: ${withCommas(report.rerouted.length)}`]
      : []),
    ...(report.diodes.length > 0
      ? [`${withCommas(report.diodes.length)} diode${report.diodes.length > 1 ? "s" : ""} added`]
      : []),
    ...(report.doubleViaShare === undefined
      ? []
      : [`${(100 * report.doubleViaShare).toFixed(1)}% of the new vias have a second cut`]),
    `Wrote ${output}`,
  ].join("\n");
}

function listed(heading: string, messages: string[]): string[] {
  if (messages.length === 0) return [];
  const lines = messages.slice(0, MOST_LISTED);
  if (messages.length > MOST_LISTED) lines.push(`and ${messages.length - MOST_LISTED} more, which --report lists`);
  return [heading, ...lines.map((line) => `  ${line}`)];
}

function openNets({ unrouted, opens }: Report): string[] {
  const heading = `${unrouted.length} ${unrouted.length === 1 ? "net is" : "nets are"} open:`;
  return listed(
    heading,
    opens.map(({ net, message }) => `${net}: ${message}`),
  );
}

function oldFaults({ faults }: Report): string[] {
  return listed(
    "Faults with wiring that was already there:",
    faults.map(({ kind, message }) => `${kind}: ${message}`),
  );
}

function antennas(report: Report, advice?: string): string[] {
  const lines = listed(
    "Antenna violations are left:",
    report.antennas.map(({ message }) => message),
  );
  return lines.length > 0 && advice ? [...lines, advice] : lines;
}

/** What makes a run fail, and what would help. Empty if nothing does. */
export function problemsOf(report: Report, onAntennas?: string): string {
  const problems = [...openNets(report), ...oldFaults(report), ...antennas(report, onAntennas)];
  return problems.length === 0 ? "" : [...problems, ...report.advice].join("\n");
}

async function run(def: string, flags: Flags): Promise<void> {
  const {
    lef,
    output,
    report: reportFile,
    writeGuides,
    writeSpef,
    writeMetrics,
    guides: guideFile,
    obstruct,
    quiet,
    ...options
  } = flags;
  const inHeap = (bytes: number): Uint8Array => roomForDef(bytes, options.threads !== 1);
  const placed = startReading(def, options.engine === "wasm" && !/\.gz$/i.test(def) ? inHeap : undefined);
  const libraries = lef.map((path) => startReading(path));
  const followGuides = guideFile === undefined ? undefined : readInput(guideFile);
  const others = [reportFile, writeGuides, writeSpef, writeMetrics];
  requireWritable([output, ...others], lef.concat(guideFile ?? []));
  requireWritable(others, [def]);
  allowInLog(reportFile);
  const status = (text: string): void => {
    if (!quiet && process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
  };
  let warnings = 0;
  const onWarning = (warning: string): void => {
    status("");
    if (!quiet && ++warnings <= 2 * MOST_LISTED) console.error(`warning: ${warning}`);
  };
  const onProgress = ({ stage, done }: Progress): void => status(`${stage} ${Math.round(100 * done)}%`);
  // The router loads while the DEF is read.
  const { routeAndWrite, writeDefInPieces } = await import("./router.js");
  const request = {
    ...options,
    def: await placed,
    lef: await inOrder(libraries),
    followGuides,
    threads: await threadsWithin(options.threads),
    obstructions: obstruct,
    guides: writeGuides !== undefined,
    spef: writeSpef !== undefined,
    metrics: writeMetrics !== undefined,
    onProgress,
    onWarning,
  };
  const report = await writeTogether(async (write) => {
    const result = await routeAndWrite(request, (...routed) => write(output, writeDefInPieces(...routed)));
    if (writeGuides && result.guides) await write(writeGuides, result.guides);
    if (writeSpef && result.spef) await write(writeSpef, result.spef);
    if (writeMetrics) await write(writeMetrics, asJson(result.metrics));
    if (reportFile) await write(reportFile, asJson(result.report));
    return result.report;
  }).finally(() => status(""));
  if (warnings > 2 * MOST_LISTED)
    console.error(`warning: and ${warnings - 2 * MOST_LISTED} more, which --report lists`);

  if (!quiet) printSummary(summary(report, output));
  const problems = problemsOf(report, options.diode ? undefined : "--diode CELL adds diodes.");
  if (!problems) return;
  console.error(problems);
  process.exitCode = EXIT.incomplete;
}

export function addRouteCommand(program: Command): void {
  program
    .command("route")
    .description("route a placed chip")
    .argument("<placed.def>", "the placed chip; it may be gzipped, and partly routed")
    .addOption(lefOption())
    .requiredOption("-o, --output <file>", "the routed DEF; gzipped if its name ends in .gz")
    .option("--report <file>", "write a JSON report")
    .option("--write-guides <file>", "write the global routes in the ISPD guide format")
    .addOption(spefOption())
    .addOption(metricsOption())
    .option("--layers <low:high>", "the layers to route on, by name or by number from 1", layerRange)
    .option("--only <nets>", "route only these nets: names, or patterns with * and ?, between commas", netNames)
    .option("--skip <nets>", "leave these nets as they are", netNames)
    .option("--reroute <nets>", "take up these nets' ROUTED wiring, and route them again", netNames)
    .option("--reroute-faulty", "the same for the nets whose wiring is open or has a fault")
    .option("--wiring-only", "write a DEF of just NETS and any new vias and diodes")
    .option("--critical <nets>", "route these nets first, for low delay and little coupling", netNames)
    .option("--clock-layers <low:high>", "the layers for the trunks of clock nets", layerRange)
    .option("--guides <file>", "follow a global router's guides, in the ISPD format")
    .option("--via-stack <n>", "the most vias that may stand on one another", wholeNumber(1))
    .option("--obstruct <layer:x0,y0,x1,y1>", "keep clear of a rectangle, in microns; it may be repeated", obstruction)
    .option("--no-antenna", "leave the antenna rules unkept")
    .option("--diode <cell>", "add this diode cell where an antenna is left")
    .option("--double-vias", "give each new via a second cut, wherever that is legal")
    .addOption(effortOption())
    .addOption(threadsOption())
    .addOption(new Option("--engine <name>", "what runs the kernels").choices(["wasm", "ts"]).default("wasm"))
    .addOption(timeLimitOption())
    .option("-q, --quiet", "print nothing but errors and open nets")
    .addHelpText("after", "\nExit codes: 0 all routed and legal, 1 incomplete or faulty, 2 bad input or usage.")
    .action(run);
}
