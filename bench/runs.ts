// Whole processes, from start-up to the written file. `overcell check` judges what each one writes.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { CheckReport, Report } from "../src/index.js";
import { type Chip, inProject, inShared } from "./designs.js";
import type { Setup } from "./setup.js";
import { median } from "./table.js";

export interface Run {
  seconds: number;
  /** Peak resident memory, where GNU time is installed. */
  megabytes?: number;
  /** Overcell's alone. */
  report?: Report;
}

export interface Result extends Run {
  verdict: CheckReport;
}

/** Routes a chip into the file `output`. */
export type Router = (chip: Chip, output: string) => Run;

export const isInstalled = (program: string): boolean => spawnSync("sh", ["-c", `command -v ${program}`]).status === 0;
const hasGnuTime = spawnSync("time", ["-f", "%M", "true"]).status === 0;
const lastNumber = (text: string): number => Number(text.trim().split("\n").at(-1));

function timed(command: string[], mostStatus: number): Run & { stdout: string } {
  const [program, ...args] = hasGnuTime ? ["time", "-f", "\\n%M", ...command] : command;
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, { encoding: "utf8", maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - start) / 1000;
  if (status === null || status > mostStatus) throw new Error(`${command.join(" ")} failed: ${error ?? stderr}`);
  return { seconds, megabytes: hasGnuTime ? (lastNumber(stderr) * 1024) / 1e6 : undefined, stdout };
}

/** Exit code 1, for open nets or faults, is a result too. */
function runCli<Kind>(args: string[], { lefs }: Chip, reportFile: string): Omit<Run, "report"> & { report: Kind } {
  rmSync(reportFile, { force: true });
  const common = [...lefs.flatMap((lef) => ["--lef", lef]), "--report", reportFile, "--quiet"];
  const { seconds, megabytes } = timed([process.execPath, inProject("dist/cli.js"), ...args, ...common], 1);
  if (!existsSync(reportFile)) throw new Error(`overcell ${args.join(" ")} wrote no report`);
  return { seconds, megabytes, report: JSON.parse(readFileSync(reportFile, "utf8")) };
}

export function overcell(...flags: string[]): Router {
  return (chip, output) =>
    runCli<Report>(["route", chip.def, "-o", output, ...(chip.flags ?? []), ...flags], chip, `${output}.json`);
}

/** Its time is the one that it prints, which leaves out compiling it and unzipping the input. */
export const yardstick: Router = ({ def, lefs }, output) => ({
  seconds: lastNumber(timed([inShared("tools/yardstick"), def, output, lefs[0]], 0).stdout),
});

export const yardstickRoutes = ({ name }: Chip): boolean =>
  name.includes("_sog") && existsSync(inShared("tools/yardstick")) && isInstalled("g++");

export const qrouter: Router = ({ def, lefs }, output) => {
  const { seconds, megabytes } = timed([inShared("tools/run-qrouter"), def, output, ...lefs], 0);
  return { seconds, megabytes };
};

/** The routers take turns, so that a busy spell slows them alike. Gives each one's median time and highest peak. */
export function sideBySide({ folder, repeats }: Setup, chip: Chip, routers: Router[]): Result[] {
  const outputs = routers.map((_, i) => join(folder, `routed-${i}.def`));
  const digests: string[] = [];
  const runOnce = (router: Router, i: number): Run => {
    // To replace a file would cost later rounds more than the first.
    rmSync(outputs[i], { force: true });
    const run = router(chip, outputs[i]);
    // Only the last file is checked, and a race between threads would show in few.
    const digest = createHash("sha1").update(readFileSync(outputs[i])).digest("hex");
    digests[i] ??= digest;
    if (run.report && digest !== digests[i]) throw new Error(`two runs on ${chip.name} wrote different files`);
    return run;
  };
  // A virtual machine is slower to hand out memory that has lain free for seconds, so the order is reversed each round.
  const turns = [...routers.keys()];
  const allRuns = routers.map((): Run[] => []);
  for (let round = 0; round < repeats; round++, turns.reverse())
    for (const i of turns) allRuns[i].push(runOnce(routers[i], i));
  return outputs.map((output, i) => {
    const runs = allRuns[i].sort((a, b) => a.seconds - b.seconds);
    const verdict = runCli<CheckReport>(["check", output], chip, `${output}.json`).report;
    rmSync(output);
    const { report, megabytes } = runs[(runs.length - 1) >> 1];
    if (report && !verdict.clean) process.exitCode = 1;
    const peak = megabytes && Math.max(...runs.map((run) => run.megabytes ?? 0));
    return { seconds: median(runs.map(({ seconds }) => seconds)), megabytes: peak, report, verdict };
  });
}

export function verdictOf({ verdict }: Result): string {
  const faults = Object.entries(verdict.counts).filter(([, count]) => count > 0);
  return faults.map(([kind, count]) => `${count} ${kind}`).join(", ") || "clean";
}

/** The columns that every table of whole runs has. */
export function figures(result: Result) {
  const { seconds, megabytes, report, verdict } = result;
  return {
    seconds,
    "peak MB": megabytes,
    "wire µm": verdict.wireMicrons,
    vias: verdict.vias,
    "repaired %": report && (100 * report.repairedNets) / report.nets,
    check: verdictOf(result),
  };
}
