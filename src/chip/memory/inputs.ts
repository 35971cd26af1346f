import type { Tuning } from "../effort.js";
import type { Classes } from "../grid/classes.js";
import type { FixedShapes } from "../grid/fixed-shapes.js";
import type { Grid } from "../grid/grid.js";
import type { CellLibrary } from "../pins/library.js";
import type { Worklist } from "../worklist/worklist.js";

/** All that the kernels' memory is laid out from. */
export interface Inputs {
  grid: Grid;
  work: Worklist;
  fixed: FixedShapes;
  cells: CellLibrary;
  classes: Classes;
  guides: number;
  tuning: Tuning;
  viaStack: number;
}
