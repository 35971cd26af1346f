// Times the stages, tells the caller of their progress, and keeps the time limit.
import type { Report, RouteOptions } from "./report.js";

/** By how much of itself a time limit may be passed. */
const TOLERANCE = 0.1;

export class Clock {
  readonly stages: Report["stages"] = [];
  private readonly options: RouteOptions;
  private deadline: number;
  private readonly lastMoment: number;
  private stage = "";
  private told = 0;

  constructor(options: RouteOptions) {
    this.options = options;
    this.deadline = performance.now() + 1000 * (options.timeLimit ?? Infinity);
    this.lastMoment = this.deadline + 1000 * TOLERANCE * (options.timeLimit ?? 0);
  }

  get isLate(): boolean {
    return performance.now() >= this.deadline;
  }

  get secondsLeft(): number {
    return Math.max(0, this.deadline - performance.now()) / 1000;
  }

  /** Whether so much more work would end within the limit's tolerance. Reading is not held against it. */
  canSpare(seconds: number): boolean {
    return performance.now() + 1000 * (seconds - this.secondsOf("reading")) <= this.lastMoment;
  }

  /** Does `work`, and ends it soon enough to spare `seconds` afterwards. */
  async leaving(seconds: number, work: () => Promise<void>): Promise<void> {
    const { deadline } = this;
    this.deadline -= 1000 * Math.max(0, seconds - this.secondsOf("reading"));
    await work();
    // What was given up for lack of time must not be called anything else.
    if (!this.isLate) this.deadline = deadline;
  }

  /** The moment at which a share of the time that is left will have passed. */
  afterShare(share: number): number {
    return performance.now() + 1000 * share * this.secondsLeft;
  }

  /** Does work that the run can do without, up to a moment. */
  async until(moment: number, work: () => Promise<void>): Promise<void> {
    const { deadline } = this;
    this.deadline = Math.min(deadline, moment);
    await work();
    this.deadline = deadline;
  }

  secondsOf(stage: string): number {
    return this.stages.find(({ name }) => name === stage)?.seconds ?? 0;
  }

  async time<Result>(name: string, work: () => Result | Promise<Result>): Promise<Result> {
    this.options.signal?.throwIfAborted();
    const start = performance.now();
    this.stage = name;
    this.told = -1;
    this.progress(0);
    const result = await work();
    this.progress(1);
    const stage = this.stages.find((earlier) => earlier.name === name) ?? { name, seconds: 0 };
    if (!this.stages.includes(stage)) this.stages.push(stage);
    stage.seconds = Math.round(1000 * stage.seconds + performance.now() - start) / 1000;
    return result;
  }

  /** A stage that comes too late is listed all the same. */
  timeUnlessLate(name: string, work: () => Promise<void>): Promise<void> {
    return this.time(name, () => (this.isLate ? undefined : work()));
  }

  /** Passes on each whole percent, and never goes back. */
  progress(done: number): void {
    const percent = Math.floor(100 * done);
    if (percent <= this.told) return;
    this.told = percent;
    this.options.onProgress?.({ stage: this.stage, done: percent / 100 });
    this.options.signal?.throwIfAborted();
  }
}
