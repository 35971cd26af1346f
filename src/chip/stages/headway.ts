// Whether the passes of repair still help.

/** They have stopped helping after this many in a row, if they also rerouted this many nets in vain. */
const IDLE_PASSES = 2;
const IDLE_WORK = 4000;
/** A pass costs as much as rerouting this many nets. */
const PASS_WORK = 20;
/** Conflicts that last through this many passes are knots. */
const KNOT_PASSES = 10;

export class Headway {
  private readonly atFirst: number;
  private fewest: number;
  private idlePasses = 0;
  private idleWork = 0;
  /** An overcrowded chip must gain more in a pass, and gets less patience. */
  private isOvercrowded = false;

  constructor(troubledNets: number) {
    this.atFirst = troubledNets;
    this.fewest = troubledNets;
  }

  /** From 0 to 1. */
  get done(): number {
    return 1 - Math.log(1 + this.fewest) / Math.log(1 + this.atFirst);
  }

  get isKnotted(): boolean {
    return this.idlePasses % KNOT_PASSES === KNOT_PASSES - 1;
  }

  get hasStalled(): boolean {
    return this.idlePasses >= IDLE_PASSES && this.idleWork >= IDLE_WORK / (this.isOvercrowded ? 10 : 1);
  }

  notePass(troubledNets: number): void {
    const hasHelped = troubledNets < (this.isOvercrowded ? 0.9 : 0.97) * this.fewest;
    if (hasHelped) this.fewest = troubledNets;
    this.idlePasses = hasHelped ? 0 : this.idlePasses + 1;
    this.idleWork = hasHelped ? 0 : this.idleWork + PASS_WORK + troubledNets;
  }

  /** Nets were put aside, and so many are still in trouble. */
  noteOvercrowding(troubledNets: number): void {
    this.isOvercrowded = true;
    this.fewest = troubledNets;
  }
}
