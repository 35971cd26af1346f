// Puts a layer's shapes in the workspace: the wiring first, and then as much of the cells and the supplies as it can meet.
import {
  type Instances,
  RAIL_SLOTS,
  ROUTED,
  SHAPE_WORDS,
  type Squares,
  type Stamps,
  SUPPLY,
  WIRED_ROLES,
} from "../kernels/check.js";
import { grow } from "../model/geometry.js";
import { ITEM_WORDS } from "../model/wiring.js";
import type { LayerInspection } from "./inspection.js";
import type { LayerWatch } from "./watch.js";
import { WINDOW_ITEMS, type Workspace } from "./workspace.js";

/** With notes to take, or a pin that is tied to a supply, the supplies' wiring matters even far from any other. */
function needsAllSupplies({ parts, takesNotes }: LayerInspection): boolean {
  return takesNotes || parts.hasTies;
}

/** Adds the items with one of the `roles`. Given a map, it adds only the shapes that touch a mark. */
function flattenItems(
  { parts, workspace, setting }: LayerInspection,
  stamps: Stamps,
  roles: number[],
  map?: Squares,
): void {
  const { memory, window, owner, classOfNet } = workspace;
  const { shapes, marks, suspects: showing } = workspace.scratch;
  const noMap = { x0: 0, y0: 0, shift: 0, columns: 0, rows: 0, marks };
  for (const [index, { wiring, firstPart }] of parts.wirings.entries()) {
    if (workspace.shapesOfWiring(index, setting.level) === 0) continue;
    // Only special wiring changes its role from net to net.
    const runs = index === 0 ? wiring.first : [0, wiring.first.at(-1) ?? 0];
    for (let run = 0; run + 1 < runs.length; run++) {
      for (let item = runs[run]; item < runs[run + 1]; item += WINDOW_ITEMS) {
        const role = parts.isRouted(firstPart + item) ? ROUTED : SUPPLY;
        if (!roles.includes(role)) break;
        const length = Math.min(WINDOW_ITEMS, runs[run + 1] - item);
        window.set(wiring.items.subarray(item * ITEM_WORDS, (item + length) * ITEM_WORDS));
        const items = {
          words: window,
          firstWord: 0,
          count: length,
          firstPart: firstPart + item,
          role,
          owner,
          classOfNet,
          showing,
          near: map ?? noMap,
          isClipped: Number(map !== undefined),
          room: workspace.capacity,
        };
        const end = memory.kernels.flattenItems(stamps, items, shapes, workspace.count);
        workspace.count = map ? memory.kernels.keepMarked(map, shapes, workspace.count, end) : end;
      }
    }
  }
}

/** The wiring, the ports and the blockages. */
export function flattenWiring(inspection: LayerInspection, stamps: Stamps): void {
  const { workspace, setting } = inspection;
  workspace.count = 0;
  flattenItems(inspection, stamps, needsAllSupplies(inspection) ? [ROUTED, SUPPLY] : [ROUTED]);
  const { fixed } = workspace.stamps[setting.level];
  workspace.scratch.shapes.set(fixed, workspace.count * SHAPE_WORDS);
  workspace.count += fixed.length / SHAPE_WORDS;
}

/** The cells, and the supplies if they are not there yet. */
export function flattenSurroundings(
  inspection: LayerInspection,
  stamps: Stamps,
  watch: LayerWatch,
  instances: Instances,
): void {
  const { workspace, setting, takesNotes } = inspection;
  const { owner, connected } = workspace;
  const { shapes, list, pieces } = workspace.scratch;
  const { kernels } = workspace.memory;
  const hasCells = stamps.ofVia[0] > 0;
  const lacksSupplies = !needsAllSupplies(inspection) && workspace.shapesOfWiring(0, setting.level) > 0;
  if (!hasCells && !lacksSupplies) return;
  const bounds = workspace.bounds();
  if (hasCells && setting.level === 0 && !watch.seesLandings && workspace.count > 0) {
    const { squares } = workspace.focus(bounds, 1, 2 * workspace.count + 4);
    const landings = { owner, connected, first: list, next: pieces };
    workspace.count = kernels.landOnPins(stamps, instances, squares, landings, shapes, workspace.count);
  }
  const { squares } = workspace.focus(grow(bounds, watch.influence), watch.influence, Infinity);
  if (!takesNotes) kernels.markShapes(squares, shapes, workspace.count, WIRED_ROLES, watch.influence);
  if (lacksSupplies) flattenItems(inspection, stamps, [SUPPLY], squares);
  if (!hasCells) return;
  const rails = { owner, connected, first: list.subarray(0, RAIL_SLOTS), next: pieces };
  kernels.indexRails(rails, shapes, workspace.count);
  workspace.count = kernels.flattenCells(
    stamps,
    instances,
    squares,
    Number(takesNotes),
    rails,
    shapes,
    workspace.count,
  );
}

/** The layer's stamps, in the kernels' memory. */
export function loadStamps(workspace: Workspace, layer: number): Stamps {
  const { tables } = workspace.stamps[layer];
  const [shapes, ofCell, ofVia, halfWidths, shows, outlines, blocks] = [
    tables.shapes,
    tables.ofCell,
    tables.ofVia,
    tables.halfWidths,
    tables.shows,
    tables.outlines,
    tables.blocks,
  ].map(workspace.memory.intsFrom);
  return { layer, shapes, ofCell, ofVia, halfWidths, shows, outlines, blocks };
}
