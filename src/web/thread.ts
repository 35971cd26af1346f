import { type Remote as Proxied, wrap } from "comlink";
import type { Services } from "./worker/main.js";

/** The bundle of worker/main.ts, put here by the build. */
declare const WORKER_SOURCE: string;

/** A worker's services, as the page calls them. */
export type Remote = { [Name in keyof Services]: Proxied<Services[Name]> };

let workerUrl: string | undefined;

/** Rejects the calls of a thread that was stopped. */
export class Cancelled extends Error {}

/** A worker of the page. Stopping it ends its work at once and frees its memory. */
export class Thread {
  private readonly worker: Worker;
  private readonly services: Remote;
  private readonly pending = new Set<(error: Error) => void>();
  private ended?: Error;

  constructor() {
    workerUrl ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
    this.worker = new Worker(workerUrl);
    this.worker.onerror = ({ message }) =>
      this.stop(new Error(`the worker stopped: ${message ?? "it could not start"}`));
    this.services = wrap(this.worker) as unknown as Remote;
  }

  /** Aborting the signal during the call stops the thread. */
  call<Result>(request: (services: Remote) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const stop = () => this.stop();
    if (signal?.aborted) stop();
    if (this.ended) return Promise.reject(this.ended);
    signal?.addEventListener("abort", stop);
    return new Promise((resolve, reject) => {
      this.pending.add(reject);
      request(this.services)
        .then(resolve, reject)
        .finally(() => {
          this.pending.delete(reject);
          signal?.removeEventListener("abort", stop);
        });
    });
  }

  stop(reason: Error = new Cancelled()): void {
    this.ended ??= reason;
    this.worker.terminate();
    for (const reject of this.pending) reject(reason);
  }
}

/** Runs a job on a thread of its own. */
export function runJob<Result>(signal: AbortSignal, job: (services: Remote) => Promise<Result>): Promise<Result> {
  const thread = new Thread();
  return thread.call(job, signal).finally(() => thread.stop());
}
