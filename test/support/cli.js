import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { ROOT } from "./shared.js";

/** What Node needs before the command's own arguments. */
export const OVERCELL = [join(ROOT, "dist", "cli.js")];

/** Runs the command line, and gives `{ status, stdout, stderr }`. `options` are those of `spawnSync`. */
export function overcell(args, options = {}) {
  const defaults = { encoding: "utf8", timeout: 110_000, killSignal: "SIGKILL", maxBuffer: 1 << 28 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [...OVERCELL, ...args], { ...defaults, ...options });
  return { status, stdout, stderr };
}

/** A design as the arguments of a command. */
export const chipArguments = ({ def, lefs }) => [def, ...lefs.flatMap((lef) => ["--lef", lef])];

/** A new folder, which is removed when the current test ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "overcell-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
