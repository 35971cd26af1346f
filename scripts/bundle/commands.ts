// The commands as one script for src/cli/launch.ts, and that script's bytecode.
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Script } from "node:vm";
import type { Plugin } from "esbuild";
import { bundle } from "./bundle.js";

const STAND_INS: Record<string, string> = {
  // Commander wants it only for commands that are programs of their own, and it is slow to load.
  "node:child_process": "",
  highs: 'export default async (options) => (await importModule("./solver.js")).default(options);',
};

const standIns: Plugin = {
  name: "stand-ins",
  setup(build) {
    build.onResolve({ filter: /^(node:child_process|highs)$/ }, ({ path }) => ({ path, namespace: "stand-in" }));
    build.onLoad({ filter: /./, namespace: "stand-in" }, ({ path }) => ({ contents: STAND_INS[path] }));
  },
};

export async function commandsScript(): Promise<string> {
  const [{ text }] = await bundle({
    entryPoints: ["src/cli/main.ts"],
    format: "iife",
    globalName: "commands",
    platform: "node",
    alias: {},
    plugins: [standIns],
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "moduleUrl" },
  });
  if (/[^\0-\x7f]/u.test(text)) throw new Error("the commands are read as Latin-1, and so must be ASCII");
  return `(function (require, moduleUrl, importModule) {"use strict";${text}return commands.main})`;
}

/** The bytecode of the functions that routing and checking the example call. That of all would be slow to load. */
export async function bytecodeOf(text: string): Promise<Buffer> {
  const script = new Script(text, { filename: "commands.js" });
  const folder = mkdtempSync(join(tmpdir(), "overcell-"));
  const [routed, lef] = [join(folder, "routed.def"), "examples/sog3.lef"];
  const require = createRequire(import.meta.url);
  // V8 accepts bytecode only under the flags that it was saved with.
  const keepingFlags = (id: string): unknown => (id === "node:v8" ? { setFlagsFromString() {} } : require(id));
  try {
    const main: (args: string[]) => Promise<void> = script.runInThisContext()(keepingFlags, import.meta.url);
    await main(["route", "examples/mac_sog.def.gz", "--lef", lef, "-o", routed, "--quiet"]);
    await main(["check", routed, "--lef", lef, "--quiet"]);
  } finally {
    rmSync(folder, { recursive: true });
  }
  return script.createCachedData();
}
