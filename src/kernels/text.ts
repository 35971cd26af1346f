// The records, constants and accessors that the formats share with their kernels.

export { putBytes, putInteger } from "../../assembly/text/bytes.js";
export { ComponentRows } from "../../assembly/text/components.js";
export { FETCHED_BYTES, type Lookahead, SLOT_SHIFT } from "../../assembly/text/lookahead.js";
export { addName, bucketOf, findName, type NameIndex } from "../../assembly/text/names.js";
export { NetRows, type PinOwners } from "../../assembly/text/nets.js";
export { Paths } from "../../assembly/text/paths.js";
export { Placements } from "../../assembly/text/placement.js";
export {
  CELL_NAMES,
  LAYER_NAMES,
  PIN_NAMES,
  type PlainText,
  PORT_NAMES,
  VIA_NAMES,
} from "../../assembly/text/plain.js";
export { PortRows } from "../../assembly/text/ports.js";
export { type NetBatch, type Phrases, SLANTED } from "../../assembly/text/write.js";
