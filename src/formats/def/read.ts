import type { KernelMemory } from "../../kernels/memory.js";
import type { Design } from "../../model/design.js";
import type { Library } from "../lef/library.js";
import { MASK_RULES } from "../lef/statements.js";
import { addMissingVias } from "../lef/via.js";
import type { Reading } from "../reading.js";
import { leastCommonMultiple } from "../units.js";
import { readBlockages } from "./blockages.js";
import { ComponentReader } from "./components.js";
import { readVias, readWireRules } from "./definitions.js";
import { DefFile } from "./file.js";
import { readDie, readRows, readTracks } from "./floorplan.js";
import { NetReader } from "./nets.js";
import type { DefOutline } from "./outline.js";
import { readPorts } from "./ports.js";
import type { DefText } from "./text.js";

export interface Chip {
  design: Design;
  /** What `writeDef` needs of the input. */
  text: DefText;
}

/** Parts that could bear on wiring and are not read. The other unread parts concern placement, timing or test. */
const UNREAD = {
  SLOTS: "slots are read as solid metal",
  COMPONENTMASKSHIFT: `${MASK_RULES} are not enforced`,
  BEGINEXT: "extensions (BEGINEXT) are not read",
};

/** Reads the parts in the order in which they refer to each other. */
export function readDef(
  outline: DefOutline,
  defUnit: number,
  reading: Reading,
  library: Library,
  memory: KernelMemory,
  onNets?: (count: number) => void,
): Chip {
  const file = new DefFile(outline, defUnit, reading, library, memory);
  const { technology } = library;
  if (!outline.unitsPerMicron) reading.warn(file.scanner, "there is no UNITS statement, so those of the LEF apply", 0);
  for (const [keyword, warning] of Object.entries(UNREAD)) {
    for (const part of file.parts(keyword)) reading.warn(file.scanner, warning, part.keyword);
  }

  technology.lefVias = technology.vias.length;
  // Before the DEF's vias replace those of the LEF, which macros refer to.
  const componentReader = new ComponentReader(file);
  const components = componentReader.read();
  const madeVias = addMissingVias(library, leastCommonMultiple(defUnit, technology.manufacturingGrid));
  readVias(file);
  readWireRules(file);
  library.finishWireRules();
  const rows = readRows(file);
  const tracks = readTracks(file);
  const ports = readPorts(file);
  const floor = readDie(file, { rows, components, ports: ports.list });
  const { blockages, placementBlockages } = readBlockages(file);
  onNets?.(file.expectedItems("NETS"));
  const netReader = new NetReader(file, { components, componentNames: componentReader.names, ports });
  const nets = netReader.read();

  const design: Design = {
    name: outline.name,
    technology,
    unitsPerMicron: reading.unitsPerMicron,
    defUnit,
    version: outline.version,
    ...floor,
    rows,
    tracks,
    components,
    routeHalos: componentReader.routeHalos,
    ports: ports.list,
    ...nets,
    blockages,
    placementBlockages,
    placementHalos: componentReader.placementHalos,
    warnings: reading.warnings,
  };
  const text: DefText = {
    bytes: outline.source.bytes,
    netEnds: netReader.ends.toArray(),
    wiring: netReader.statements,
    // A DEF that was routed before has replaced the vias that it defines.
    undefinedVias: madeVias.map((via) => technology.vias.indexOf(via)).filter((index) => index >= 0),
    parts: outline.parts,
  };
  return { design, text };
}
