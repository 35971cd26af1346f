// Bundles the library, the command and the page into dist/. Libraries go in too, so the package has no dependencies.

import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { BuildOptions } from "esbuild";
import { bundle, licenceNotices } from "./bundle/bundle.js";
import { pageHtml } from "./bundle/page.js";
import { solverModule } from "./bundle/solver.js";

const COMMAND: BuildOptions = {
  outdir: "dist",
  format: "esm",
  platform: "node",
  splitting: true,
  // Less to parse at each start. Names stay, for profiles and stack traces.
  minifyWhitespace: true,
  chunkNames: "cli-[name]-[hash]",
  // Commander is CommonJS, and requires Node's modules.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module";const require = requireFrom(import.meta.url);',
  },
};

const bundles = await Promise.all([
  bundle({ entryPoints: ["src/index.ts"], outdir: "dist", format: "esm" }),
  bundle({
    ...COMMAND,
    entryPoints: { cli: "src/cli/launch.ts", qrouter: "src/cli/qrouter.ts" },
    external: ["./route-main.js"],
  }),
  bundle({ ...COMMAND, entryPoints: ["src/cli/route-main.ts"] }),
]);

const files = new Map<string, string | Buffer>(bundles.flat().map(({ path, text }) => [path, text]));
files.set(resolve("dist/web/index.html"), await pageHtml());
files.set(resolve("dist/solver.js"), solverModule());
files.set(resolve("dist/NOTICES.txt"), licenceNotices());
for (const [path, content] of files) writeIfChanged(path, Buffer.from(content));
for (const name of readdirSync("dist")) {
  if (name.includes(".") && !files.has(resolve("dist", name))) rmSync(resolve("dist", name));
}

/** Replaces a file in one step, so that a program running from dist/ never reads half of one. */
function writeIfChanged(path: string, content: Buffer): void {
  if (existsSync(path) && readFileSync(path).equals(content)) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.new`, content, { mode: content.toString("latin1", 0, 2) === "#!" ? 0o755 : 0o644 });
  renameSync(`${path}.new`, path);
}
