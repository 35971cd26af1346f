export { type AntennaBound, type AntennaLibrary, type AntennaRules, NetShapes } from "../../assembly/check/antennas.js";
export { type Band, type Bands, COPIES, ENTRY_WORDS, fitBands, RADIX, raiseBands } from "../../assembly/check/bands.js";
export { BUNDLE_ITEMS, Bundles, type Deal, type Tiles } from "../../assembly/check/bundles.js";
export { BLOCK_SHAPES, type Instances, RAIL_SLOTS, type Stamps } from "../../assembly/check/flatten.js";
export { LIST_WORDS, type Sweep } from "../../assembly/check/pairs.js";
export { MAY_BE_FAULTY, MAY_BE_WIDE, MOST_MEMBERS, type Pieces, type PieceWatch } from "../../assembly/check/pieces.js";
export { MARKER_BITS, type Screen, type ScreenedLayer } from "../../assembly/check/screen.js";
export {
  CONTACT,
  COVERED,
  EXPOSED,
  hasFlag,
  MERGED,
  MERGED_ROUTED,
  NOBODY,
  OBSTRUCTION,
  PIN,
  PORT,
  partOf,
  putShape,
  ROUTED,
  roleOf,
  SHAPE_WORDS,
  SIGNAL,
  SUPPLY,
  sideOf,
  spacingClassOf,
  traitsOf,
  WIRED_ROLES,
} from "../../assembly/check/shapes.js";
export { markBox, type Squares, spreadSquares, touchesMark } from "../../assembly/check/squares.js";
export { ALL_METAL, CORNERS, extraReach, FACING_EDGES, type PairWatch } from "../../assembly/check/watch.js";
