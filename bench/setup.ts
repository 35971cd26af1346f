import type { Tables } from "./table.js";

/** What every part of the benchmark is given. */
export interface Setup {
  tables: Tables;
  /** A scratch folder, removed at the end. */
  folder: string;
  /** A time is the median of so many runs. */
  repeats: number;
  /** Only the designs whose names match, in place of each part's own choice. */
  designs?: RegExp;
  /** Larger chips are left out. */
  maxNets: number;
}
