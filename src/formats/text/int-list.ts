import { PLAIN_ARRAYS } from "../../kernels/records.js";
/** A growing array of 32-bit integers. */
export class IntList {
  values: Int32Array;
  length = 0;

  constructor(
    capacity = 0,
    readonly memory = PLAIN_ARRAYS,
  ) {
    this.values = memory.ints(Math.max(16, capacity));
  }

  push(value: number): void {
    if (this.length === this.values.length) this.grow();
    this.values[this.length++] = value;
  }

  /** Adds `count` values, up to 16, for the caller to fill in. Returns where they start. */
  extend(count: number): number {
    if (this.length + count > this.values.length) this.grow();
    this.length += count;
    return this.length - count;
  }

  append(values: Int32Array, count: number): void {
    while (this.length + count > this.values.length) this.grow();
    this.values.set(values.subarray(0, count), this.length);
    this.length += count;
  }

  private grow(): void {
    const larger = this.memory.ints(this.values.length * 2);
    larger.set(this.values);
    this.values = larger;
  }

  toArray(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}
