// Bundles the library, the command and the page into dist/. Libraries go in too, so the package has no dependencies.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { bundle, licenceNotices } from "./bundle/bundle.js";
import { pageHtml } from "./bundle/page.js";
import { solverModule } from "./bundle/solver.js";

const bundles = await Promise.all([
  bundle({ entryPoints: ["src/index.ts"], outdir: "dist", format: "esm" }),
  bundle({
    entryPoints: { cli: "src/cli/main.ts" },
    outdir: "dist",
    format: "esm",
    platform: "node",
    // Each command loads its own code alone.
    splitting: true,
    chunkNames: "cli-[name]-[hash]",
    // Commander is CommonJS.
    banner: {
      js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
    },
  }),
]);

const files = new Map(bundles.flat().map(({ path, text }) => [path, text]));
files.set(resolve("dist/web/index.html"), await pageHtml());
files.set(resolve("dist/solver.js"), solverModule());
files.set(resolve("dist/NOTICES.txt"), licenceNotices());
for (const [path, text] of files) writeIfChanged(path, text);
for (const name of readdirSync("dist")) {
  if (name.endsWith(".js") && !files.has(resolve("dist", name))) rmSync(resolve("dist", name));
}

/** Replaces a file in one step, so that a program running from dist/ never reads half of one. */
function writeIfChanged(path: string, text: string): void {
  if (existsSync(path) && readFileSync(path, "utf8") === text) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.new`, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  renameSync(`${path}.new`, path);
}
