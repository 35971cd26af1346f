// The broad phase of a large chip, in tiles and on all threads. It leaves the few places in doubt to a closer look.
import {
  BLOCK_SHAPES,
  BUNDLE_ITEMS,
  Bundles,
  type Deal,
  MARKER_BITS,
  type Screen,
  type ScreenedLayer,
  SHAPE_WORDS,
  SUPPLY,
  type Tiles,
} from "../kernels/check.js";
import { type Heap, ifRoom, OutOfMemory } from "../kernels/heap.js";
import { table } from "../kernels/records.js";
import type { ThreadPool } from "../kernels/thread-pool.js";
import type { Design } from "../model/design.js";
import { DisjointSets } from "../model/disjoint-sets.js";
import { type Box, boundingBox, FAR, type Shape } from "../model/geometry.js";
import { ITEM_WORDS } from "../model/wiring.js";
import { Focus } from "./focus.js";
import { type LayerPlan, planOf } from "./layer.js";
import type { Parts } from "./parts.js";
import { bandsIn, makeScratch, piecesIn, type Scratch, scratchBytes, sweepIn } from "./scratch.js";
import { Solids } from "./solids.js";
import { Workspace } from "./workspace.js";

/** A tile has at least so many of the finest pitches a side, and room for so many shapes of a layer. */
const TILE_PITCHES = 512;
const TILE_SHAPES = 1 << 18;
const MOST_TILES = 1 << 14;
const MOST_DOUBTS = 1 << 16;
/** How many tiles a bundle or an instance may lie in, on average. */
const COPIES = 16;
/** For the library's shapes, the layers' tables and the tiles. */
const TABLE_BYTES = 1 << 25;

/** What a screening takes of a heap: for each thread, and for a design with so many items of new wiring. */
export const SCREEN_BYTES: number = scratchBytes(TILE_SHAPES) + (1 << 20);

export function screeningBytes({ components, technology, nets, wiring, specialWiring }: Design, added: number): number {
  const parts = components.uses.reduce((sum, uses, cell) => sum + uses * (technology.cells[cell].pins.length + 1), 0);
  const given = (wiring.items.length + specialWiring.items.length) / ITEM_WORDS;
  const bundles = 3 * nets.count + (given + added) / BUNDLE_ITEMS;
  const words = 3 * (parts + given + added) + ITEM_WORDS * given + (10 + COPIES) * (bundles + components.count);
  return TABLE_BYTES + Math.ceil(4 * words);
}

export interface Screened {
  /** Every fault but the opens and those across layers lies at one of these. */
  doubts: Shape[];
  /** The parts that metal joins. */
  connected: DisjointSets;
  /** It has room for a look at a few places. */
  workspace: Workspace;
}

/** What a screening needs that does not depend on the new wiring. It serves just once. */
export interface Prepared {
  workspace: Workspace;
  plans: LayerPlan[];
}

/** With room for `added` more items than the parts have. Gives nothing if the pool's heap is too small. */
export function prepareScreening(parts: Parts, pool: ThreadPool, added = 0): Prepared | undefined {
  const { kernels, memory } = pool.assigned;
  return ifRoom(() => {
    const workspace = new Workspace(parts, memory, false, TILE_SHAPES, parts.count + added);
    kernels.countUp(workspace.connected, parts.blockages + 1);
    return { workspace, plans: parts.design.technology.layers.map((_, level) => planOf(parts, workspace, level)) };
  });
}

/** Gives nothing if the chip is too dense or too faulty for it, or the pool's heap too small. */
export async function screen(
  parts: Parts,
  pool: ThreadPool,
  prepared = prepareScreening(parts, pool),
  tilePitches = TILE_PITCHES,
): Promise<Screened | undefined> {
  if (!prepared || parts.count > prepared.workspace.owner.length) return undefined;
  try {
    return await screenLayers(parts, pool, prepared, tilePitches);
  } catch (error) {
    if (error instanceof OutOfMemory) return undefined;
    throw error;
  }
}

async function screenLayers(
  parts: Parts,
  pool: ThreadPool,
  { workspace, plans }: Prepared,
  tilePitches: number,
): Promise<Screened | undefined> {
  const { heap, kernels } = pool.assigned;
  const deal = dealOf(parts, workspace, heap);
  await pool.runOn("measureBundlesTask", Array(pool.size).fill(deal), deal.bundleCount);
  const tiles = tilesOf(parts.design, workspace, deal, plans, tilePitches);
  if (!kernels.dealToTiles(deal, tiles, tiles.dealt.length)) return undefined;

  const scratches = Array.from({ length: pool.size }, (_, i) =>
    i ? makeScratch(workspace.memory, TILE_SHAPES) : workspace.scratch,
  );
  const found = heap.ints(1 + 2 * MOST_DOUBTS);
  const doubts: Shape[] = [];
  for (const [level, plan] of plans.entries()) {
    const layer = layerOf(parts, workspace, plan, found.fill(0, 0, 1));
    const screens = scratches.map((scratch) => screenOf(workspace, scratch, plan, { deal, tiles, layer }));
    await pool.runOn("screenTask", screens, tiles.squares.columns * tiles.squares.rows);
    if (found[0] > MOST_DOUBTS) return undefined;
    const side = 2 ** (tiles.squares.shift - MARKER_BITS);
    for (let at = 1; at < 2 * found[0]; at += 2)
      doubts.push({ layer: level, x0: found[at], y0: found[at + 1], x1: found[at] + side, y1: found[at + 1] + side });
    const routed = boundingBox(screens.map(({ routed: [x0, y0, x1, y1] }) => ({ x0, y0, x1, y1 })));
    const suspects = suspectsOn(workspace, screens[0], plan, routed);
    if (!suspects) return undefined;
    for (const box of suspects) doubts.push({ ...box, layer: level });
  }
  return { doubts, connected: new DisjointSets(workspace.connected), workspace };
}

function dealOf(parts: Parts, workspace: Workspace, heap: Heap): Deal {
  const { instances, owner, connected, stamps } = workspace;
  const { reaches } = workspace.excerpts;
  const most = (parts.count - parts.blockages) / BUNDLE_ITEMS + parts.wirings.length * parts.design.nets.count;
  const bundles = table(heap, Bundles, Math.ceil(most));
  const { kernels, take } = workspace.memory;
  let row = 0;
  for (const [index, { wiring, firstPart }] of parts.wirings.entries()) {
    if (!wiring.first.at(-1)) continue;
    const from = row;
    row = kernels.listBundles(
      bundles,
      from,
      take(wiring.first),
      wiring.first.length - 1,
      take(wiring.items).byteOffset / 4,
      firstPart,
    );
    // Few nets are anything but signals of their own, with a router's wiring.
    for (let at = from; at < row && (index === 0 || parts.hasConstants); at += bundles.stride) {
      bundles.owner[at] = parts.ownerOfWiring(bundles.owner[at]);
      if (index === 0 && !parts.isSignal(bundles.owner[at])) bundles.role[at] = SUPPLY;
    }
  }
  const layers = heap.ints(reaches.length);
  for (const [layer, { tables }] of stamps.entries())
    for (let at = 0; at < layers.length; at++) layers[at] |= tables.shows[at] << layer;
  const extents = heap.intsFrom(extentsOf(workspace));
  const bundleCount = row / bundles.stride;
  return { words: heap.words, bundles, bundleCount, instances, extents, reaches, layers, owner, connected };
}

/** Each cell's outlines on all layers together. */
function extentsOf({ stamps }: Workspace): Int32Array {
  const extents = new Int32Array(stamps[0].tables.outlines.length);
  for (const { outlines } of stamps.map(({ tables }) => tables)) {
    for (let at = 0; at < extents.length; at += SHAPE_WORDS) {
      for (let side = at; side < at + 2; side++) {
        extents[side] = Math.min(extents[side], outlines[side]);
        extents[side + 2] = Math.max(extents[side + 2], outlines[side + 2]);
      }
    }
  }
  return extents;
}

/** The tiles cover all that two shapes can meet in. */
function tilesOf(design: Design, { memory }: Workspace, deal: Deal, plans: LayerPlan[], tilePitches: number): Tiles {
  const { die, ports, technology } = design;
  const given = boundingBox([die, ...ports.flatMap(({ shapes }) => shapes)]);
  const bounds = memory.intsFrom([given.x0, given.y0, given.x1, given.y1]);
  const routedLayers = memory.kernels.boundDeal(deal, bounds);
  // A layer without wiring has no faults, and needs only to be joined.
  const margin = 2 * Math.max(1, ...plans.map(({ watch }, level) => ((routedLayers >> level) & 1) * watch.influence));
  const [x0, y0, x1, y1] = bounds;
  const metals = technology.layers.filter(({ kind }) => kind === "routing");
  const pitch = Math.min(...metals.map(({ width, spacing }) => width + spacing));
  const side = Math.max(tilePitches * pitch, 4 * margin, 1 << MARKER_BITS);
  return {
    squares: new Focus({ x0, y0, x1, y1 }, side, memory.bytes(MOST_TILES)).squares,
    margin,
    ends: memory.ints(MOST_TILES + 2),
    last: memory.ints(MOST_TILES),
    dealt: memory.ints(COPIES * (deal.bundleCount + deal.instances.count) + MOST_TILES),
  };
}

function layerOf(
  parts: Parts,
  workspace: Workspace,
  { stamps, watch, setting }: LayerPlan,
  doubts: Int32Array,
): ScreenedLayer {
  const { fixed } = workspace.stamps[setting.level];
  return {
    stamps,
    fixed: workspace.memory.intsFrom(fixed),
    fixedCount: fixed.length / SHAPE_WORDS,
    pieceWatch: watch.pieces,
    influence: watch.influence,
    wireWidth: setting.layer.width,
    dropsLandings: Number(setting.level === 0 && !watch.seesLandings),
    needsAllSupplies: Number(parts.hasTies),
    doubts,
    mostDoubts: MOST_DOUBTS,
  };
}

function screenOf(
  workspace: Workspace,
  scratch: Scratch,
  { setting, watch }: LayerPlan,
  shared: Pick<Screen, "deal" | "tiles" | "layer">,
): Screen {
  const { memory, owner, connected, classOfNet } = workspace;
  const [across, shift] = [1 << MARKER_BITS, shared.tiles.squares.shift - MARKER_BITS];
  const markers = { x0: 0, y0: 0, shift, columns: across, rows: across, marks: memory.bytes(across ** 2) };
  const run = { firstWord: 0, count: 0, firstPart: 0, role: 0, isClipped: 1 };
  const near = { ...markers, marks: scratch.marks };
  const room = TILE_SHAPES - BUNDLE_ITEMS * BLOCK_SHAPES;
  return {
    ...shared,
    sweep: sweepIn(workspace, scratch, watch.pairs, bandsIn(scratch, setting.layer, watch.pairs), markers),
    pieces: piecesIn(workspace, scratch),
    covers: { owner, connected, first: scratch.list, next: scratch.pieces },
    items: { ...run, words: shared.deal.words, owner, classOfNet, showing: scratch.suspects, near, room },
    picked: scratch.picked,
    capacity: TILE_SHAPES,
    mostSquares: scratch.marks.length,
    seen: memory.ints(4),
    routed: memory.intsFrom([FAR, FAR, -FAR, -FAR]),
  };
}

/** Asks the rules that have a test of their own about each routed shape. Gives nothing if room runs out. */
function suspectsOn(
  workspace: Workspace,
  screen: Screen,
  { rules, setting }: LayerPlan,
  routed: Box,
): Box[] | undefined {
  const tests = rules.flatMap(({ rule, terms }) => rule.suspect?.(terms, setting, routed) ?? []);
  const { kernels } = workspace.memory;
  const solids = new Solids({ workspace, setting });
  const suspects: Box[] = [];
  const atOnce = TILE_SHAPES / (2 * BUNDLE_ITEMS * BLOCK_SHAPES);
  for (let first = 0; first < screen.deal.bundleCount && tests.length > 0; ) {
    const end = Math.min(screen.deal.bundleCount, first + atOnce);
    const count = kernels.flattenRouted(screen, first, end);
    if (count < 0) return undefined;
    for (let shape = 0; shape < count; shape++) {
      const solid = solids.at(shape);
      if (solid.role === "routed") for (const test of tests) for (const box of test(solid)) suspects.push(box);
    }
    first = end;
  }
  return suspects;
}
