import { LIMITS, withCommas } from "./limits.js";
import type { Scanner } from "./text/scanner.js";

/** What the LEF and DEF readers of one chip share: its units, its warnings and its budget of shapes. */
export class Reading {
  readonly unitsPerMicron: number;
  /** Set when an odd length had to be halved. The chip is then read again, in units half as large. */
  needsFinerUnits = false;
  private readonly warned = new Map<string, string>();
  private expandedShapes = 0;

  constructor(unitsPerMicron: number) {
    this.unitsPerMicron = unitsPerMicron;
  }

  half(length: number): number {
    if (length % 2 !== 0) this.needsFinerUnits = true;
    return Math.ceil(length / 2);
  }

  /** Records a warning once, with the place where its cause first stands. */
  warn(scanner: Scanner, message: string, offset = scanner.start): void {
    if (this.warned.has(message) || this.warned.size > LIMITS.warnings) return;
    const text = this.warned.size < LIMITS.warnings ? message : "further warnings are left out";
    this.warned.set(message, `${scanner.file}:${scanner.lineAt(offset)}: ${text}`);
  }

  /** `rules` is a plural, such as "antenna rules". */
  notEnforced(scanner: Scanner, rules: string, offset = scanner.start): void {
    this.warn(scanner, `${rules} are not enforced`, offset);
  }

  get warnings(): string[] {
    return [...this.warned.values()];
  }

  /** To be called before a few words of input are expanded to `count` shapes. */
  expand(scanner: Scanner, count: number): void {
    this.expandedShapes += count;
    if (this.expandedShapes > LIMITS.expandedShapes) {
      scanner.fail(`arrays and polygons expand past the limit of ${withCommas(LIMITS.expandedShapes)} shapes`);
    }
  }
}
