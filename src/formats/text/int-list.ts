/** A growing array of 32-bit integers. */
export class IntList {
  values: Int32Array;
  length = 0;

  constructor(capacity = 0) {
    this.values = new Int32Array(Math.max(16, capacity));
  }

  push(value: number): void {
    if (this.length === this.values.length) this.grow();
    this.values[this.length++] = value;
  }

  private grow(): void {
    const larger = new Int32Array(this.length * 2);
    larger.set(this.values);
    this.values = larger;
  }

  toArray(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}
