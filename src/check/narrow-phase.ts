// Shows the rules each place and each piece that the broad phase has put in doubt.
import Flatbush from "flatbush";
import { extraReach, sideOf } from "../kernels/check.js";
import { type Box, boundingBox, FAR, grow, touches } from "../model/geometry.js";
import { between } from "../rules/geometry/boxes.js";
import { type Edge, outline } from "../rules/geometry/outline.js";
import { isDrawn, type Site, type Solid } from "../rules/site.js";
import type { Doubts } from "./broad-phase.js";
import type { LayerInspection } from "./inspection.js";
import type { FaultKind } from "./report.js";
import { mergedSolid, type Solids } from "./solids.js";
import { addsMetal, file, reportHeap } from "./verdict.js";
import type { LayerWatch } from "./watch.js";

/** So many shapes, if they cover a site so many times over, are a heap. Judging all their pairs would take too long. */
const HEAP_SHAPES = 256;
const HEAP_DEPTH = 32;
const EVERYWHERE: Box = { x0: -FAR, y0: -FAR, x1: FAR, y1: FAR };

/** A shape, and how far from it another can be too close. */
interface Reaching {
  solid: Solid;
  reach: number;
}

/** Yields after each site. */
export function* narrowPhase(inspection: LayerInspection, watch: LayerWatch, doubts: Doubts): Generator<void> {
  for (const members of doubts.pieces) {
    const piece = members.map((shape) => ({ solid: doubts.solids.at(shape), reach: 0 }));
    judge(inspection, "checkPiece", EVERYWHERE, (window) => piece.filter(({ solid }) => touches(solid, window)));
    yield;
  }
  const cores = doubts.markers.marked();
  // Rules seldom look as far as they may, so the index grows only when one does.
  let index = { margin: -1, find: (_: Box): Reaching[] => [] };
  for (const core of cores) {
    const find = (window: Box): Reaching[] => {
      const past = Math.max(core.x0 - window.x0, core.y0 - window.y0, window.x1 - core.x1, window.y1 - core.y1, 0);
      if (Math.min(past + watch.farthest + 2, watch.siteInfluence) > index.margin) {
        const margin = Math.min(2 * (past + watch.farthest) + 2, watch.siteInfluence);
        index = { margin, find: indexNear(inspection, watch, doubts.solids, cores, margin) };
      }
      return index.find(window);
    };
    const shapes = find(core).map(({ solid }) => solid);
    if (isHeap(shapes, core))
      reportHeap(
        inspection,
        core,
        shapes.some(({ role }) => role === "routed"),
      );
    else judge(inspection, "check", core, find);
    yield;
  }
}

/** Makes a search, good for `margin` around the cores, for the shapes whose reach touches a window. */
function indexNear(
  { workspace }: LayerInspection,
  watch: LayerWatch,
  solids: Solids,
  cores: Box[],
  margin: number,
): (window: Box) => Reaching[] {
  const { memory } = workspace;
  const { shapes, list } = workspace.scratch;
  const near = workspace.focus(grow(boundingBox(cores), margin), margin, workspace.count);
  for (const core of cores) near.mark(grow(core, margin));
  const count = memory.kernels.listMarked(near.squares, shapes, workspace.count, list);
  if (count === 0) return () => [];
  const reachOf = (shape: number): number => watch.pairs.reach + extraReach(watch.pairs, shapes, shape);
  const index = new Flatbush(count);
  for (const shape of list.subarray(0, count)) {
    const reach = reachOf(shape);
    index.add(
      sideOf(shapes, shape, 0) - reach,
      sideOf(shapes, shape, 1) - reach,
      sideOf(shapes, shape, 2) + reach,
      sideOf(shapes, shape, 3) + reach,
    );
  }
  index.finish();
  return ({ x0, y0, x1, y1 }) =>
    index
      .search(x0, y0, x1, y1)
      .sort((a, b) => a - b)
      .map((at) => ({ solid: solids.at(list[at]), reach: reachOf(list[at]) }));
}

function isHeap(shapes: Solid[], core: Box): boolean {
  const areaOf = ({ x0, y0, x1, y1 }: Box): number => (x1 - x0) * (y1 - y0);
  if (shapes.length <= HEAP_SHAPES) return false;
  const covered = shapes.reduce((sum, shape) => sum + (touches(shape, core) ? areaOf(between(shape, core)) : 0), 0);
  return covered > HEAP_DEPTH * areaOf(core) || shapes.length > HEAP_DEPTH * HEAP_SHAPES;
}

function judge(
  inspection: LayerInspection,
  test: "check" | "checkPiece",
  core: Box,
  find: (window: Box) => Reaching[],
): void {
  const { setting, rules, faults, notes } = inspection;
  const { design, layer, level, itemOf, isMacroPin } = setting;
  const near = (window: Box): Solid[] =>
    find(window)
      .map(({ solid }) => solid)
      .filter((solid) => isDrawn(solid) && touches(solid, window));
  let pairs: [Solid, Solid][] | undefined;
  let known: { margin: number; edges: Edge<Solid>[] } | undefined;
  let mayNote = false;
  const site: Site<FaultKind> = {
    design,
    layer,
    level,
    itemOf,
    isMacroPin,
    core,
    near,
    shapes: near(core),
    pairs() {
      pairs ??= pairsAmong(inspection, find(core));
      return pairs;
    },
    edges(margin) {
      if (!known || known.margin < margin) known = { margin, edges: edgesOf(near(grow(core, margin))) };
      return known.edges;
    },
    merged: mergedSolid,
    addsMetal: (shapes, window) => addsMetal(inspection, site, shapes, window),
    report: (violation) => file(inspection, site, violation, mayNote),
    microns: (length) => `${Number((length / design.unitsPerMicron).toFixed(4))} µm`,
    squareMicrons: (area) => `${Number((area / design.unitsPerMicron ** 2).toFixed(6))} µm²`,
  };
  faults.startSite();
  notes.startSite();
  for (const { rule, terms } of rules) {
    mayNote = rule.notesInput ?? false;
    rule[test]?.(site, terms);
  }
}

/** Leaves out the pairs whose faults would not be filed. */
function pairsAmong({ parts, takesNotes }: LayerInspection, shapes: Reaching[]): [Solid, Solid][] {
  const isNew = ({ role }: Solid): boolean => role === "routed" || role === "contact";
  const matters = (a: Solid, b: Solid): boolean =>
    isNew(a) ||
    isNew(b) ||
    (takesNotes && (a.role !== "obstruction" || b.role !== "obstruction") && !parts.inOneCell(a.part, b.part));
  const pairs: [Solid, Solid][] = [];
  for (let i = 0; i < shapes.length; i++) {
    const a = shapes[i].solid;
    for (let j = 0; j < i; j++) {
      const b = shapes[j].solid;
      const gap = Math.max(a.x0 - b.x1, b.x0 - a.x1, a.y0 - b.y1, b.y0 - a.y1);
      if (gap < Math.max(shapes[i].reach, shapes[j].reach) && matters(a, b)) pairs.push([b, a]);
    }
  }
  return pairs;
}

function edgesOf(shapes: Solid[]): Edge<Solid>[] {
  const pieces = new Map<number, Solid[]>();
  for (const shape of shapes) {
    const isSpacedApart = shape.role === "obstruction" && shape.spacing !== undefined;
    if (!isSpacedApart && !pieces.get(shape.piece)?.push(shape)) pieces.set(shape.piece, [shape]);
  }
  return [...pieces.values()].flatMap(outline);
}
