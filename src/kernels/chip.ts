// The records, constants and accessors that the chip router shares with its kernels.
export {
  BYTES_PER_PIN,
  GROUPS_PER_PIN,
  POINTS_PER_PIN,
  SPARE_PINS,
  STAMPS_PER_PIN,
  WORDS_PER_PIN,
} from "../../assembly/chip/access/catalogue.js";
export { POINT_SHAPES, POINT_WORDS } from "../../assembly/chip/access/points.js";
export * from "../../assembly/chip/access/study.js";
export { assignAccess } from "../../assembly/chip/access/terminals.js";
export * from "../../assembly/chip/chip.js";
export { Sketch } from "../../assembly/chip/drawing/sketch.js";
export { ALL_TRACKS } from "../../assembly/chip/global/graph.js";
export { Entries, Fares, Goals, Planner } from "../../assembly/chip/global/planner.js";
export {
  countInSpan,
  NO_ACROSS,
  NO_AHEAD,
  NO_HIGH_END,
  NO_LOW_END,
  NO_VIA_DOWN,
  NO_VIA_UP,
  OCCUPIED,
} from "../../assembly/chip/grid/nodes.js";
export { BANDS, Instances, Obstacles, Stamps, Uniques } from "../../assembly/chip/grid/obstacles.js";
export { SEEN_TILES } from "../../assembly/chip/grid/sharing.js";
export * from "../../assembly/chip/grid/tiles.js";
export { KeyMap } from "../../assembly/chip/key-map.js";
export * from "../../assembly/chip/line-search/prober.js";
export { LENGTH_STEP, LENGTH_STEPS, SPAN_SIZES } from "../../assembly/chip/net-lists.js";
export { highOf, lowOf } from "../../assembly/chip/pairs.js";
export { Finish, LANES, MOST_STEPS, Swath, Targets } from "../../assembly/chip/patterns/swath.js";
export { isLone, pointAt } from "../../assembly/chip/pins/access.js";
export { isHeldInConflict, release } from "../../assembly/chip/pins/reserve.js";
export { LARGEST_SMALL_NET, swapTerminals } from "../../assembly/chip/pins/spanning-tree.js";
export * from "../../assembly/chip/pool.js";
export { markConflicts } from "../../assembly/chip/repair/conflicts.js";
export { Doors, Mender, Tree } from "../../assembly/chip/repair/mender.js";
export { LEAST_MARGIN } from "../../assembly/chip/repair/reroute.js";
export { Markers, startMarkers } from "../../assembly/chip/routes/occupancy.js";
export {
  ACCESS,
  BLOCK_PIECES,
  Draft,
  groupOfAccess,
  JOG,
  kindOf,
  levelOf,
  RUN,
  terminalOfAccess,
  trackOf,
  VIA,
} from "../../assembly/chip/routes/pieces.js";
export { INDEX_SHARES } from "../../assembly/chip/row-index.js";
export {
  Branches,
  Channel,
  Constraints,
  Ends,
  EndTables,
  HISTORY_WORDS,
  MOST_STOPS,
  Subnets,
  Taps,
  Trunks,
} from "../../assembly/chip/rows/channel.js";
export { STRETCH_SHIFT } from "../../assembly/chip/rows/route-row.js";
export { HEADS, NodeMap } from "../../assembly/chip/search/node-map.js";
export { BUCKETS, Queue, QueueEntries } from "../../assembly/chip/search/queue.js";
export { Aim, Corridor, Search, Visits } from "../../assembly/chip/search/search.js";
export { Canvas } from "../../assembly/chip/shapes/canvas.js";
export { CornerIndex } from "../../assembly/chip/shapes/corner-index.js";
export { findShapes } from "../../assembly/chip/shapes/shape-index.js";
export { HALO, METAL, OBSTRUCTION, ShapeList, Shapes, SUPPLY } from "../../assembly/chip/shapes/shapes.js";
export { Sheet } from "../../assembly/chip/shapes/sheet.js";
export { Output, Workshop } from "../../assembly/chip/tasks.js";
export { countTilings, firstWindowOf, Windows } from "../../assembly/chip/windows.js";
export { closeJob, type DesignPins, endOfTerminal, FEW_TERMINALS } from "../../assembly/worklist.js";
