// The library as a guest in a long-lived process.
import { expect, test } from "vitest";
import { generate, route } from "../../dist/index.js";
import { ROOT } from "../support/shared.js";
import { run } from "./project.js";

/** Runs a module in a new process, which must end by itself, and gives the JSON that it prints. */
const evaluate = (text) => JSON.parse(run(ROOT, process.execPath, "--expose-gc", "--input-type=module", "-e", text));

const same = (a, b) => Buffer.compare(a.def, b.def) === 0;

test("importing starts nothing and defines no global", () => {
  const found = evaluate(`
    const used = [];
    const watch = (owner, name) => (owner[name] = () => used.push(name));
    for (const name of ["Module", "Instance", "Memory", "compile", "instantiate"]) watch(WebAssembly, name);
    for (const name of ["fetch", "setTimeout", "setInterval", "atob"]) watch(globalThis, name);
    process.on("worker", () => used.push("worker"));
    const before = Reflect.ownKeys(globalThis);
    const { route } = await import("overcell");
    await new Promise(setImmediate);
    console.log(JSON.stringify([typeof route, used, Reflect.ownKeys(globalThis).filter((key) => !before.includes(key))]));`);
  expect(found).toEqual(["function", [], []]);
});

test("finished, aborted and refused calls keep no memory and no thread", () => {
  const { memories, kept, workers, running, growth } = evaluate(`
    import { generate, route } from "overcell";
    const memories = [];
    WebAssembly.Memory = class extends WebAssembly.Memory {
      constructor(size) {
        super(size);
        memories.push(new WeakRef(this));
      }
    };
    let [workers, running] = [0, 0];
    process.on("worker", (worker) => {
      workers++;
      running++;
      const poll = setInterval(() => worker.threadId < 0 && (running--, clearInterval(poll)), 10).unref();
    });
    async function round(seed) {
      const chip = generate({ nets: 3000, seed });
      await route({ ...chip, threads: 2 });
      const stop = new AbortController();
      const onProgress = ({ stage }) => stage === "global routing" && stop.abort();
      await route({ ...chip, threads: 2, signal: stop.signal, onProgress }).catch(() => {});
      await route({ ...chip, def: chip.def.subarray(0, 50_000) }).catch(() => {});
    }
    async function settledBytes() {
      for (let turn = 0; turn < 3 || (running > 0 && turn < 300); turn++) {
        await new Promise((resume) => setTimeout(resume, 50));
        gc();
      }
      const { heapUsed, arrayBuffers } = process.memoryUsage();
      return heapUsed + arrayBuffers;
    }
    for (let seed = 0; seed < 2; seed++) await round(seed);
    const before = await settledBytes();
    for (let seed = 2; seed < 8; seed++) await round(seed);
    const growth = (await settledBytes()) - before;
    const kept = memories.filter((memory) => memory.deref()).length;
    console.log(JSON.stringify({ memories: memories.length, kept, workers, running, growth }));`);
  expect(memories).toBeGreaterThanOrEqual(16);
  expect(workers).toBeGreaterThan(0);
  expect({ kept, running }).toEqual({ kept: 0, running: 0 });
  // Less than the text of the six routed chips. The rest is compiled code.
  expect(growth).toBeLessThan(3_000_000);
});

test("calls at once give what each gives alone, even when one of them is aborted", async () => {
  const requests = [
    { ...generate({ nets: 3000, seed: 1 }), threads: 2 },
    { ...generate({ nets: 2000, seed: 2 }), effort: "fast" },
    { ...generate({ nets: 500, seed: 3 }), engine: "ts" },
    { ...generate({ nets: 600, seed: 4 }), engine: "ts" },
  ];
  const alone = [];
  for (const request of requests) alone.push(await route(request));

  const stop = new AbortController();
  const onProgress = ({ stage }) => stage === "channel routing" && stop.abort(new Error("stopped"));
  const aborted = route({ ...requests[0], signal: stop.signal, onProgress }).catch(({ message }) => message);
  const turns = [];
  const together = await Promise.all(
    requests.map((request, i) => route({ ...request, onProgress: () => turns.push(i) })),
  );
  expect(await aborted).toBe("stopped");
  expect(turns).not.toEqual(turns.toSorted());
  expect(together.map((result, i) => same(result, alone[i]))).toEqual(requests.map(() => true));
});
