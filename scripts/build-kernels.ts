// Embeds three things in modules: assembly/ as WebAssembly, and as text for worker threads, their program and assembly/ as JavaScript.
// Does nothing when they are current.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { Records } from "./kernel-records.js";

const BINARY = "src/kernels/binary.generated.ts";
const WORKER = "src/kernels/worker.generated.ts";
const SOURCE = "src/kernels/source.generated.ts";
/** No file has this name: its text is made here. */
const IMPORTS = "singles.ts";
const flags = process.argv.slice(2);

/** Kernel files are valid TypeScript. AssemblyScript needs a file's twin, imports without `.js`, and real decorators. */
function readKernel(records: Records, name: string, folder: string): string | null {
  if (name === IMPORTS) return records.declareImports();
  const path = resolve(folder, name);
  const twin = path.replace(/\.ts$/, ".wasm.ts");
  if (!existsSync(path)) return null;
  return records
    .rewrite(readFileSync(existsSync(twin) ? twin : path, "utf8"))
    .replace(/(from "\.[^"]*)\.js"/g, '$1"')
    .replace(/@inline\s+\*\//g, "*/ @inline");
}

function sourcesIn(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.filter((name) => /(?<!generated)\.ts$/.test(name)).map((name) => `${folder}/${name}`);
}

function fingerprint(): string {
  const files = [
    "asconfig.json",
    "scripts/build-kernels.ts",
    "scripts/kernel-records.ts",
    ...sourcesIn("assembly"),
    ...sourcesIn("src/kernels"),
  ].sort();
  const hash = createHash("sha256").update(flags.join());
  for (const file of files) hash.update(readFileSync(file));
  return `// ${hash.digest("hex")}\n`;
}

async function compile(records: Records): Promise<Buffer> {
  const { default: asc } = await import("assemblyscript/asc");
  const { default: binaryen } = await import("assemblyscript/binaryen");
  // So that it may drop a load, or move it to where it is needed.
  binaryen.setTrapsNeverHappen(true);
  let binary = Buffer.alloc(0);
  const { error, stderr } = await asc.main([IMPORTS, "--outFile", "kernels.wasm", ...flags], {
    readFile: (name, folder) => readKernel(records, name, folder),
    writeFile(name, contents) {
      if (name.endsWith(".wasm")) binary = Buffer.from(contents);
    },
  });
  if (!error) return binary;
  console.error(stderr.toString());
  process.exit(1);
}

/** A script that defines one global, as a string literal. */
async function scriptOf(entry: string, globalName: string): Promise<string> {
  const { build } = await import("esbuild");
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, minify: true, globalName, write: false });
  return JSON.stringify(outputFiles[0].text);
}

function writeModule(path: string, text: string): void {
  const temporary = `${path}.${process.pid}.generated.ts`;
  writeFileSync(temporary, text);
  renameSync(temporary, path);
}

const header = fingerprint();
if (![BINARY, WORKER, SOURCE].every((path) => existsSync(path) && readFileSync(path, "utf8").startsWith(header))) {
  const records = new Records(
    sourcesIn("assembly")
      .sort()
      .map((path) => readFileSync(path, "utf8")),
  );
  const binary = await compile(records);
  const memoryImport = "\x03env\x06memory\x02";
  writeModule(
    BINARY,
    `${header}export const binary: string = "${binary.toString("base64")}";\n` +
      `export const layouts: Record<string, number> = ${JSON.stringify(records.layouts)};\n` +
      `export const importCount: number = ${records.importCount};\n` +
      `export const memoryFlagsAt: number = ${binary.indexOf(memoryImport) + memoryImport.length};\n`,
  );
  writeModule(
    WORKER,
    `${header}export const workerText: string = ${await scriptOf("src/kernels/worker.ts", "overcell")};\n`,
  );
  writeModule(
    SOURCE,
    `${header}export const sourceText: string = ${await scriptOf("assembly/index.ts", "overcellKernels")};\n`,
  );
}
