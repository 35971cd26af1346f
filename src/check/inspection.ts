import type { DisjointSets } from "../model/disjoint-sets.js";
import { type Box, touches } from "../model/geometry.js";
import type { Layer } from "../model/technology.js";
import { between, uncovered } from "./boxes.js";
import type { Finding, Findings } from "./findings.js";
import type { Parts } from "./parts.js";
import type { FaultKind } from "./report.js";
import { CONTACT, MERGED, PIN, ROUTED, type Shapes, SUPPLY } from "./shapes.js";
import { type Batch, type Tile, tiles } from "./tiles.js";
import type { Workspace } from "./workspace.js";

/** What all the rules share during one check. */
export interface Inspection {
  parts: Parts;
  workspace: Workspace;
  /** The parts that metal joins. */
  connected: DisjointSets;
  faults: Findings;
  notes: Findings;
  /** Without it, `notes` stays incomplete. */
  takesNotes: boolean;
}

export interface LayerInspection extends Inspection {
  layer: Layer;
}

/** The tiles of some batches. A heap is not looked into; so that no wiring passes unseen, it is a fault if it has any. */
export function tilesToCheck(
  { layer, faults, notes }: LayerInspection,
  shapes: Shapes,
  batches: Iterable<Batch>,
  halo: number,
): Generator<Tile> {
  const explain = (): string => "hundreds of shapes lie in a heap, too thick to check: are the cells placed?";
  const onHeap = ({ members, region }: Batch): void => {
    const findings = members.some((shape) => shapes.role(shape) === ROUTED) ? faults : notes;
    findings.add({ kind: "short", layer, box: region, parts: [], explain });
    findings.truncated = true;
  };
  return tiles(shapes, batches, { halo, horizontal: layer.horizontal, onHeap });
}

/** A fault between shapes of a tile. */
export interface Suspect extends Pick<Finding, "box" | "explain"> {
  kind: FaultKind;
  shapes: number[];
  /** The fault is the router's if one of the shapes has new metal in here. */
  blame: Box;
}

/** Files a fault as the router's or as the input's. What lies within one cell is the library's business. */
export function file(inspection: LayerInspection, tile: Tile, { kind, shapes, box, blame, explain }: Suspect): void {
  const { parts, layer, faults, notes } = inspection;
  const atFault = shapes.map((shape) => tile.part(shape));
  const finding = { kind, layer, box, parts: atFault.toSorted((a, b) => b - a), explain };
  if (shapes.some((shape) => hasNewMetal(parts, tile, shape, blame))) faults.add(finding);
  else if (!parts.inOneCell(atFault[0], atFault[atFault.length - 1])) notes.add(finding);
}

/** The metal of the shapes' nets that touches `window`. */
export function metalOfNets({ parts: { owner } }: Inspection, tile: Tile, shapes: number[], window: Box): Box[] {
  const nets = shapes.map((shape) => owner[tile.part(shape)]);
  return tile.around(window, (shape) => tile.role(shape) <= PIN && nets.includes(owner[tile.part(shape)]));
}

/** The pins and supply wiring of a shape's net that touch `window`. */
export function givenMetal({ owner }: Parts, tile: Tile, shape: number, window: Box): Box[] {
  const net = owner[tile.part(shape)];
  return tile.around(window, (other) => {
    const role = tile.role(other);
    return (role === PIN || role === SUPPLY) && owner[tile.part(other)] === net;
  });
}

/** Wiring that lies on its own pin or rail adds no metal, and so no fault. */
function hasNewMetal(parts: Parts, tile: Tile, shape: number, window: Box): boolean {
  const role = tile.role(shape);
  if (role === CONTACT || role === MERGED) return parts.isRouted(tile.part(shape));
  if (role !== ROUTED || !touches(tile.box(shape), window)) return false;
  return uncovered(between(tile.box(shape), window), givenMetal(parts, tile, shape, window)).length > 0;
}

/** A length for a message. */
export function microns({ parts }: Inspection, length: number): string {
  return `${Number((length / parts.design.unitsPerMicron).toFixed(4))} µm`;
}
