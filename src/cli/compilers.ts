// Node 20 optimises code as suits a long-lived program, but a small chip is done within a second.
import { setFlagsFromString } from "node:v8";

/** Of a DEF's text. */
const SMALL_FILE = 1 << 20;

/** Call it before anything is hot: a flag must not change under a compiler that is at work. */
export async function tuneCompilers(defBytes: number): Promise<void> {
  // Later versions have other flags, and a quicker compiler.
  if (!process.versions.v8.startsWith("11.3.") || defBytes >= SMALL_FILE) return;
  // Node's own modules load more slowly once a flag has changed.
  await Promise.all([import("node:zlib"), import("node:os")]);
  // JavaScript would mostly be done before its optimised code is.
  setFlagsFromString("--interrupt-budget=400000");
  // One thread optimises all the kernels while pin access is worked out.
  setFlagsFromString("--no-wasm-dynamic-tiering --no-wasm-lazy-compilation --wasm-num-compilation-tasks=1");
}
