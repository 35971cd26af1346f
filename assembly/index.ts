// Every kernel that TypeScript may call.

export { boundAntennasTask } from "./check/antennas.js";
export { dealToBands } from "./check/bands.js";
export { boundDeal, dealToTiles, listBundles, measureBundlesTask } from "./check/bundles.js";
export {
  flattenCells,
  flattenItems,
  indexRails,
  landOnPins,
  markCells,
  pickInstances,
  pickItems,
} from "./check/flatten.js";
export { listPieces } from "./check/pieces.js";
export { flattenRouted, screenTask } from "./check/screen.js";
export { boundShapes, listOffGrid } from "./check/shapes.js";
export { keepMarked, listMarked, markShapes } from "./check/squares.js";
export { sweepBands } from "./check/sweep.js";
export { planLonePin, studyLonePin, studyPinAgain } from "./chip/access/lone-pins.js";
export { indexCells } from "./chip/access/surroundings.js";
export { listLonePins } from "./chip/access/terminals.js";
export { findUniques, startPinAccess } from "./chip/access/unique-instances.js";
export { blockRoute } from "./chip/global/graph.js";
export * from "./chip/grid/axes.js";
export {
  addToNodes,
  clearAround,
  countAlikeEdges,
  countFlagged,
  mergeFlags,
  setFlag,
  sweepFreeTracks,
} from "./chip/grid/scans.js";
export { shareTiles } from "./chip/grid/sharing.js";
export { sumHotspots } from "./chip/hotspots.js";
export { addKey, clearKeys, findKey } from "./chip/key-map.js";
export {
  listAllNets,
  listNetsToJoin,
  listNetsWith,
  listStrandedNets,
  sortBySpan,
  surveyConnections,
} from "./chip/net-lists.js";
export { abandon } from "./chip/repair/reroute.js";
export { sumRowIndex } from "./chip/row-index.js";
export { lineFrom } from "./chip/shapes/lines.js";
export { fileShape, findShapes } from "./chip/shapes/shape-index.js";
export { addShape, cutOut } from "./chip/shapes/shapes.js";
export * from "./chip/tasks.js";
export { heaviestChords } from "./classic/chords.js";
export { negotiate, polish, sweepNets } from "./classic/negotiate.js";
export { connectNets, tidyNets } from "./classic/rip-up.js";
export { linkConstraints, longestPaths } from "./constraints.js";
export { addUpItems } from "./items.js";
export { leftEdge } from "./left-edge.js";
export * from "./lists.js";
export { countUp } from "./sets.js";
export { findEnd } from "./text/bytes.js";
export { readComponents } from "./text/components.js";
export { findComponentsErrand } from "./text/lookahead.js";
export { readNets } from "./text/nets.js";
export { readGridPaths } from "./text/paths.js";
export { readPorts } from "./text/ports.js";
export { writeNets } from "./text/write.js";
export { listBareNets, listExposedNets, markRoutedPins } from "./worklist.js";
export { sweepDensity, sweepZones } from "./zones.js";
