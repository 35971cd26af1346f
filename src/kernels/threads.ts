// Starts worker threads, in Node and in browsers.

import type * as NodeThreads from "node:worker_threads";
import type { EngineName } from "./engine.js";
import { workerText } from "./worker.generated.js";
import type { Message } from "./worker.js";

export interface Thread {
  send(message: Message): void;
  end(): void;
}

/** Each thread takes its share of WebAssembly's 4 GiB, and there is no room for many more. */
const MOST_BY_DEFAULT = 16;

export const inNode: boolean = typeof process !== "undefined" && process.versions?.node !== undefined;

/** The name is put together at run time, so that a bundler for browsers does not look for the module. */
async function nodeModule<Module>(name: string): Promise<Module> {
  const id = `node:${name}`;
  return (process.getBuiltinModule?.(id) ?? (await import(/* @vite-ignore */ /* webpackIgnore: true */ id))) as Module;
}

/** How many threads can share memory here: `wanted`, by default one for each core. */
export async function availableThreads(wanted?: number): Promise<number> {
  if (!inNode && !(globalThis.crossOriginIsolated && typeof Worker !== "undefined")) return 1;
  const cores = inNode
    ? (await nodeModule<{ availableParallelism(): number }>("os")).availableParallelism()
    : navigator.hardwareConcurrency;
  return wanted ?? Math.min(cores, MOST_BY_DEFAULT);
}

export async function startThread(engine: EngineName, onDeath: (cause: string) => void): Promise<Thread> {
  const program = engine === "ts" ? (await import("./source.generated.js")).sourceText + workerText : workerText;
  if (inNode) {
    const { Worker } = await nodeModule<typeof NodeThreads>("worker_threads");
    const start = `process.getBuiltinModule ? process.getBuiltinModule("worker_threads") : require("worker_threads")`;
    const worker = new Worker(`${program}(${start}).parentPort.on("message", overcell.serve)`, {
      eval: true,
      execArgv: [],
    });
    worker.on("error", (error) => onDeath(error.message)).on("exit", (code) => onDeath(`exit code ${code}`));
    return {
      send: (message) => worker.postMessage(message),
      end: () => void worker.removeAllListeners("exit").terminate(),
    };
  }
  const text = `${program}onmessage = (event) => overcell.serve(event.data)`;
  const url = URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
  const worker = new Worker(url);
  // An error without a message means that the page does not allow the worker. It has drawn no work item, so others go on.
  worker.onerror = ({ message }) => message && onDeath(message);
  return {
    send: (message) => worker.postMessage(message),
    end() {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}
