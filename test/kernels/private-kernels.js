import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import asc from "assemblyscript/asc";
import { ROOT } from "../support/shared.js";

const ENTRY = "assembly/under-test.ts";

/** Compiles kernels that assembly/index.ts does not export, as the build would, and binds them to a heap. */
export async function compileKernels(entryText, heap) {
  let binary;
  const { options } = JSON.parse(readFileSync(resolve(ROOT, "asconfig.json"), "utf8"));
  const { error, stderr } = await asc.main(["--outFile", "kernels.wasm"], {
    readFile(name) {
      if (name === "asconfig.json") return JSON.stringify({ entries: [ENTRY], options });
      return name === ENTRY ? entryText : readKernel(name, ROOT);
    },
    writeFile(name, contents) {
      if (name.endsWith(".wasm")) binary = contents;
    },
  });
  if (error) throw new Error(stderr.toString());
  const { instance } = await WebAssembly.instantiate(binary, { env: { memory: heap.memory } });
  const lowered =
    (kernel) =>
    (...values) =>
      kernel(...values.map((value) => value.byteOffset ?? value));
  return Object.fromEntries(Object.entries(instance.exports).map(([name, kernel]) => [name, lowered(kernel)]));
}

function readKernel(name, folder) {
  const path = [name.replace(/\.ts$/, ".wasm.ts"), name].map((each) => resolve(folder, each)).find(existsSync);
  if (!path) return null;
  return readFileSync(path, "utf8").replaceAll('.js"', '"').replaceAll("@inline */", "*/ @inline");
}
