// The check of one layer: its shapes, the broad phase, and then the rules where that leaves doubt.

import { partOf, type Stamps, sideOf } from "../kernels/check.js";
import { OutOfMemory } from "../kernels/heap.js";
import { type Box, boundingBox, grow } from "../model/geometry.js";
import { ITEM_WORDS, isWire, VIA } from "../model/wiring.js";
import { RULES } from "../rules/list.js";
import { termsOf } from "../rules/rule.js";
import type { Item, Setting } from "../rules/site.js";
import { broadPhase } from "./broad-phase.js";
import { flattenSurroundings, flattenWiring, loadStamps } from "./flatten.js";
import { Focus } from "./focus.js";
import type { Inspection, LayerInspection } from "./inspection.js";
import { narrowPhase } from "./narrow-phase.js";
import type { Parts } from "./parts.js";
import { type LayerWatch, watchOn } from "./watch.js";
import type { Workspace } from "./workspace.js";

const FOCUS_SQUARES = 1 << 18;

/** The wiring that has an edge off the manufacturing grid. */
export interface OffGrid {
  count: number;
  /** Where the first one is. */
  example?: string;
}

/** The squares of a layer that are judged, and what must be seen for that. */
export interface Lookout {
  judged: Focus;
  seen: Box[];
}

export interface LayerPlan extends Pick<LayerInspection, "setting" | "rules"> {
  stamps: Stamps;
  watch: LayerWatch;
}

/** A plan's tables stay in its workspace, from check to check. */
const plans = /* @__PURE__ */ new WeakMap<Workspace, LayerPlan[]>();

/** Yields how much of the layer is done, from 0 to 1. */
export function* checkLayer(whole: Inspection, level: number, offGrid?: OffGrid): Generator<number> {
  const { stamps, watch, ...layer } = planOf(whole.parts, whole.workspace, level);
  const inspection = { ...whole, ...layer };
  flattenWiring(inspection, stamps);
  if (offGrid) tallyOffGrid(inspection, offGrid);
  flattenSurroundings(inspection, stamps, watch, whole.workspace.instances);
  yield* judge(inspection, watch);
}

export function lookoutFor(parts: Parts, workspace: Workspace, level: number, places: Box[]): Lookout | undefined {
  if (places.length === 0) return undefined;
  const { influence } = planOf(parts, workspace, level).watch;
  const judged = new Focus(grow(boundingBox(places), 2 * influence), influence, new Uint8Array(FOCUS_SQUARES));
  for (const place of places) judged.mark(grow(place, influence));
  return { judged, seen: places.map((place) => grow(place, 2 * influence + 2 ** judged.squares.shift)) };
}

/** Finds the faults in a lookout's squares. Those further off may be false, as not all shapes are seen there. */
export function* checkLayerNear(whole: Inspection, level: number, { judged, seen }: Lookout): Generator<number> {
  const { parts, workspace, faults } = whole;
  const { kernels } = workspace.memory;
  const { stamps, watch, ...layer } = planOf(parts, workspace, level);
  const inspection = { ...whole, ...layer };
  const map = workspace.focus(boundingBox(seen), watch.influence, FOCUS_SQUARES);
  for (const box of seen) map.mark(box);
  faults.matters = ({ box }) => judged.touches(box);

  flattenWiring(inspection, stamps);
  workspace.count = kernels.keepMarked(map.squares, workspace.scratch.shapes, 0, workspace.count);
  const count = kernels.pickInstances(
    stamps,
    workspace.instances,
    map.squares,
    workspace.scratch.picked,
    workspace.roomForCells(level),
  );
  if (count < 0) throw new OutOfMemory();
  flattenSurroundings(inspection, stamps, watch, { ...workspace.scratch.picked, count });
  yield* judge(inspection, watch);
}

function* judge(inspection: LayerInspection, watch: LayerWatch): Generator<number> {
  if (inspection.workspace.count === 0) return;
  const doubts = yield* broadPhase(inspection, watch);
  for (const _ of narrowPhase(inspection, watch, doubts)) yield 1;
}

export function planOf(parts: Parts, workspace: Workspace, level: number): LayerPlan {
  const known = plans.get(workspace) ?? [];
  plans.set(workspace, known);
  known[level] ??= makePlan(parts, workspace, level);
  return known[level];
}

function makePlan(parts: Parts, workspace: Workspace, level: number): LayerPlan {
  const { design } = parts;
  const { components, technology } = design;
  const setting: Setting = {
    design,
    level,
    layer: technology.layers[level],
    itemOf: (part) => itemOf(parts, part),
    isMacroPin: (part) => part < parts.firstPort && !technology.cells[components.cell[parts.componentOf(part)]].isCore,
  };
  const rules = RULES.filter(({ on }) => !on || on === setting.layer.kind).flatMap((rule) =>
    (rule.implied?.(setting) ?? termsOf(rule, setting.layer)).map((terms) => ({ rule, terms })),
  );
  return { setting, rules, stamps: loadStamps(workspace, level), watch: watchOn(workspace, { setting, rules }) };
}

function itemOf({ wirings, design }: Parts, part: number): Item {
  let found = wirings.length - 1;
  while (found >= 0 && wirings[found].firstPart > part) found--;
  if (found < 0) return {};
  const { items } = wirings[found].wiring;
  const at = (part - wirings[found].firstPart) * ITEM_WORDS;
  const x = items[at + 2];
  const y = items[at + 3];
  if (items[at] === VIA) return { via: { shapes: design.technology.vias[items[at + 1]].shapes, x, y } };
  if (!isWire(items[at])) return {};
  const toX = items[at + 4];
  const toY = items[at + 5];
  return { line: { x0: Math.min(x, toX), y0: Math.min(y, toY), x1: Math.max(x, toX), y1: Math.max(y, toY) } };
}

function tallyOffGrid({ parts, workspace, setting }: LayerInspection, tally: OffGrid): void {
  const { unitsPerMicron, technology } = parts.design;
  const { memory } = workspace;
  const { shapes, list } = workspace.scratch;
  const count = memory.kernels.listOffGrid(shapes, workspace.count, technology.manufacturingGrid, list);
  tally.count += count;
  if (count === 0) return;
  const [x, y] = [0, 1].map((side) => sideOf(shapes, list[0], side) / unitsPerMicron);
  tally.example ??= `${parts.describe(partOf(shapes, list[0]))} on ${setting.layer.name} at (${x}, ${y})`;
}
