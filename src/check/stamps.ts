// What the cells, the vias, the ports and the blockages have on one layer, as the kernels take it.
import {
  BLOCK_SHAPES,
  CONTACT,
  EXPOSED,
  OBSTRUCTION,
  PIN,
  PORT,
  putShape,
  ROUTED,
  SHAPE_WORDS,
  SIGNAL,
  type Stamps,
  sideOf,
  traitsOf,
} from "../kernels/check.js";
import { type Box, boundingBox, contains, type FixedShape, ORIENTATIONS, place } from "../model/geometry.js";
import type { Cell, Layer } from "../model/technology.js";
import { hasArea } from "../rules/geometry/boxes.js";
import { maximalRectangles } from "../rules/geometry/union.js";
import type { Solid } from "../rules/site.js";
import type { Parts } from "./parts.js";

/** A pin of up to so many shapes is redrawn as its largest rectangles, one of which then holds any pad that lies on it. */
const MOST_REDRAWN = 24;

/** What a shape has in place of the layer's spacing, or on top of it. */
export type SpacingClass = Pick<Solid, "spacing" | "designRuleWidth" | "wireRule">;

export interface LayerStamps {
  tables: Omit<Stamps, "layer">;
  /** The ports and the blockages, in place. */
  fixed: Int32Array;
  /** None, then those of the non-default rules, then those of single shapes. */
  classes: SpacingClass[];
}

interface Stamp {
  box: Box;
  part: number;
  traits: number;
}

const NONE: Stamp[] = [];

/** A cell that the chip has, and the layers that it has shapes on. */
interface UsedCell {
  index: number;
  layers: number[];
}

/** Per layer. `kindUses` has a count for each cell and orientation. */
export function makeStamps(parts: Parts, kindUses: Int32Array): LayerStamps[] {
  const { cells, layers } = parts.design.technology;
  const used = cells.flatMap(({ pins, obstructions }, index) => {
    if (!kindUses.subarray(index * ORIENTATIONS.length, (index + 1) * ORIENTATIONS.length).some(Boolean)) return [];
    const own = new Set<number>();
    for (const { shapes } of [...pins, { shapes: obstructions }]) for (const { layer } of shapes) own.add(layer);
    return { index, layers: [...own] };
  });
  return layers.map((_, layer) => stampsOnLayer(parts, layer, kindUses, used));
}

function stampsOnLayer(parts: Parts, layer: number, kindUses: Int32Array, used: UsedCell[]): LayerStamps {
  const { blockages, ports, technology } = parts.design;
  const { cells, layers, vias, wireRules } = technology;
  const shows = layers.map((_, other) => other === layer || isCutNextTo(layers, other, layer));
  const classes: SpacingClass[] = [{}, ...wireRules.map((wireRule) => ({ wireRule }))];
  const classOf = ({ spacing, designRuleWidth }: FixedShape): number => {
    if (spacing === undefined && designRuleWidth === undefined) return 0;
    const known = classes.findIndex((each) => each.spacing === spacing && each.designRuleWidth === designRuleWidth);
    return known >= 0 ? known : classes.push({ spacing, designRuleWidth }) - 1;
  };
  /** Those of a part's shapes that count on the layer. */
  const showing = (drawn: FixedShape[], part: number, role: number, flags = 0): Stamp[] => {
    if (!drawn.some((shape) => shows[shape.layer])) return NONE;
    let own = drawn.filter((shape) => shape.layer === layer && hasArea(shape));
    const isBare = (cut: FixedShape): boolean =>
      role !== OBSTRUCTION && cut.layer !== layer && shows[cut.layer] && !own.some((metal) => contains(metal, cut));
    const contacts = drawn.filter(isBare).map((box) => ({ box, part, traits: traitsOf(CONTACT, 0, 0) }));
    if (
      flags & SIGNAL &&
      layer === 0 &&
      own.length > 1 &&
      own.length <= MOST_REDRAWN &&
      own.every((shape) => classOf(shape) === 0)
    ) {
      own = maximalRectangles(own).map(({ x0, y0, x1, y1 }) => ({ layer, x0, y0, x1, y1 }));
    }
    return [...own.map((box) => ({ box, part, traits: traitsOf(role, flags, classOf(box)) })), ...contacts];
  };
  const ofPins = (cell: Cell, isSignal: boolean): Stamp[] =>
    cell.pins.flatMap(({ use, shapes }, part) => {
      if ((use === "signal") !== isSignal) return [];
      return showing(shapes, part, PIN, isSignal ? SIGNAL | (mayAbut(cell, shapes) ? EXPOSED : 0) : 0);
    });

  const drawnOf = cells.map((): Stamp[] => NONE);
  for (const { index, layers } of used) {
    if (!layers.some((own) => shows[own])) continue;
    const cell = cells[index];
    drawnOf[index] = [
      ...ofPins(cell, true),
      ...ofPins(cell, false),
      ...showing(cell.obstructions, cell.pins.length, OBSTRUCTION),
    ];
  }
  const ofVias = vias.map((via) => showing(via.shapes, 0, ROUTED));
  const ofKind = (kind: number): Stamp[] =>
    kindUses[kind] > 0 ? drawnOf[Math.floor(kind / ORIENTATIONS.length)] : NONE;
  const ofCell = starts(0, kindUses.length, (kind) => ofKind(kind).length);
  const ofVia = starts(ofCell[kindUses.length], vias.length, (via) => ofVias[via].length);
  const shapes = new Int32Array(ofVia[vias.length] * SHAPE_WORDS);
  const outlines = new Int32Array(kindUses.length * SHAPE_WORDS);
  drawnOf.forEach((drawn, index) => {
    if (drawn.length === 0) return;
    const isExposed = drawn.some(({ traits }) => traits & EXPOSED);
    const outline = {
      box: boundingBox(drawn.map(({ box }) => box)),
      part: 0,
      traits: traitsOf(PIN, isExposed ? EXPOSED : 0, 0),
    };
    for (let turn = 0, kind = index * ORIENTATIONS.length; turn < ORIENTATIONS.length; turn++, kind++) {
      if (kindUses[kind] === 0) continue;
      const placed = (box: Box): Box => place(box, cells[index], turn, 0, 0);
      put(shapes, ofCell[kind], ofKind(kind), placed);
      put(outlines, kind, [outline], placed);
    }
  });
  put(shapes, ofVia[0], ofVias.flat());
  const ofPorts = ports.flatMap((port, index) => showing(port.shapes, parts.firstPort + index, PORT));
  const inPlace = ofPorts.concat(showing(blockages, parts.blockages, OBSTRUCTION));
  const fixed = new Int32Array(inPlace.length * SHAPE_WORDS);
  put(fixed, 0, inPlace);
  const showsItems = Int32Array.from({ length: 2 * Math.max(layers.length, vias.length) }, (_, at) =>
    Number(at % 2 === 0 ? (shows[at / 2] ?? false) : ofVias[(at - 1) / 2]?.length > 0),
  );
  const blocks = blocksOf(shapes, ofVia[0]);
  const halfWidths = Int32Array.from(layers, ({ width }) => width >> 1);
  return { tables: { shapes, ofCell, ofVia, halfWidths, shows: showsItems, outlines, blocks }, fixed, classes };
}

/** Only the vias, which start at `first`, need them. */
function blocksOf(shapes: Int32Array, first: number): Int32Array {
  const count = shapes.length / SHAPE_WORDS;
  const blocks = new Int32Array(Math.ceil(count / BLOCK_SHAPES) * SHAPE_WORDS);
  for (let shape = first; shape < count; shape++) {
    const at = Math.floor(shape / BLOCK_SHAPES) * SHAPE_WORDS;
    const opens = shape === first || shape % BLOCK_SHAPES === 0;
    for (let side = 0; side < 4; side++) {
      const own = sideOf(shapes, shape, side);
      blocks[at + side] = opens ? own : (side < 2 ? Math.min : Math.max)(blocks[at + side], own);
    }
  }
  return blocks;
}

function starts(first: number, count: number, lengthOf: (index: number) => number): Int32Array {
  const result = new Int32Array(count + 1);
  result[0] = first;
  for (let i = 0; i < count; i++) result[i + 1] = result[i] + lengthOf(i);
  return result;
}

function put(shapes: Int32Array, first: number, stamps: Stamp[], placed = (box: Box): Box => box): void {
  for (let i = 0; i < stamps.length; i++) {
    const { x0, y0, x1, y1 } = placed(stamps[i].box);
    putShape(shapes, first + i, x0, y0, x1, y1, stamps[i].part, stamps[i].traits);
  }
}

/** Whether a pin may touch one of another instance, and so be joined to it with no wiring. */
function mayAbut({ isCore, width, height }: Cell, pin: Box[]): boolean {
  return !isCore || pin.some(({ x0, y0, x1, y1 }) => x0 <= 0 || y0 <= 0 || x1 >= width || y1 >= height);
}

function isCutNextTo(layers: Layer[], cut: number, metal: number): boolean {
  return Math.abs(cut - metal) === 1 && layers[cut].kind === "cut" && layers[metal].kind === "routing";
}
