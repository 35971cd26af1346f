// Compiles assembly/ to WebAssembly, and embeds the binary in a module. Does nothing when that module is current.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

const OUTPUT = "src/kernels/binary.generated.ts";
const flags = process.argv.slice(2);

/** Kernel files are valid TypeScript. AssemblyScript needs a file's twin, imports without `.js`, and real decorators. */
function readKernel(name: string, folder: string): string | null {
  const path = resolve(folder, name);
  const twin = path.replace(/\.ts$/, ".wasm.ts");
  if (!existsSync(path)) return null;
  return readFileSync(existsSync(twin) ? twin : path, "utf8")
    .replace(/(from "\.[^"]*)\.js"/g, '$1"')
    .replace(/@inline\s+\*\//g, "*/ @inline");
}

function fingerprint(): string {
  const kernels = readdirSync("assembly", { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
  const files = ["asconfig.json", "scripts/build-kernels.ts", ...kernels.sort().map((name) => `assembly/${name}`)];
  const hash = createHash("sha256").update(flags.join());
  for (const file of files) hash.update(readFileSync(file));
  return `// ${hash.digest("hex")}\n`;
}

async function compile(): Promise<Buffer> {
  const { default: asc } = await import("assemblyscript/asc");
  let binary = Buffer.alloc(0);
  const { error, stderr } = await asc.main(["--outFile", "kernels.wasm", ...flags], {
    readFile: readKernel,
    writeFile(name, contents) {
      if (name.endsWith(".wasm")) binary = Buffer.from(contents);
    },
  });
  if (!error) return binary;
  console.error(stderr.toString());
  process.exit(1);
}

const header = fingerprint();
if (!existsSync(OUTPUT) || !readFileSync(OUTPUT, "utf8").startsWith(header)) {
  const binary = await compile();
  const memoryImport = "\x03env\x06memory\x02";
  const temporary = `${OUTPUT}.${process.pid}.generated.ts`;
  writeFileSync(
    temporary,
    `${header}export const binary: string = "${binary.toString("base64")}";\n` +
      `export const memoryFlagsAt: number = ${binary.indexOf(memoryImport) + memoryImport.length};\n`,
  );
  renameSync(temporary, OUTPUT);
}
